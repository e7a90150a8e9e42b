//! Turns a dataset and the user's settings into a [`Problem`].

use std::collections::BTreeSet;
use std::rc::Rc;

use super::holdout::hold_out;
use super::transitions::{Coverage, coverage, transitions};
use super::unscorable_counts::{LeftOut, drop_unscorable};
use super::{Problem, RowPair, covariates, unknowns};
use crate::data::dataset::Dataset;
use crate::inference::effects::factors;
use crate::inference::error::FitError;
use crate::inference::inputs::culture_selection::CultureSelection;
use crate::inference::likelihood;
use crate::inference::search::multistart;
use crate::inference::settings::{Settings, Zeros};
use crate::model::{Model, ModelKind};
use crate::text;

pub struct Design {
    pub problem: Problem,
    /// Counts of zero that were replaced or dropped.
    pub zeros: usize,
    /// Steps after a culture died out that were left out.
    pub extinct: usize,
    pub left_out: LeftOut,
    pub coverage: Coverage,
}

impl Design {
    /// The rules for zeros that would be as reasonable as the one in use: one animal, half of one,
    /// and leaving them out. Among numbers that are not whole, the smallest stands for one animal.
    pub fn other_zero_rules(&self) -> Vec<Zeros> {
        let in_use = self.problem.likelihood.describe().zeros.filter(|_| self.zeros > 0);
        let Some(in_use) = in_use else { return Vec::new() };
        let size = self.problem.model.variables();
        let counts = || self.problem.schedule.iter().flat_map(|t| &t.next[..size]).copied();
        let smallest = counts().filter(|&count| count > 0.0).fold(f64::INFINITY, f64::min);
        let one = if counts().any(|count| count.fract() > 0.0) { smallest } else { 1.0 };
        let rules = [Zeros::Replace(one), Zeros::Drop, Zeros::Replace(one / 2.0)];
        rules.into_iter().filter(|&rule| rule != in_use).take(2).collect()
    }
}

pub fn design(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
) -> Result<Design, FitError> {
    let spec = model.spec();
    if model.variables() != dataset.shape.dimension() {
        let counts = text::listed(
            dataset.counts()[..dataset.shape.dimension()].iter().map(|column| &column.name),
        );
        return Err(FitError::Shape { model: spec.name.into(), states: model.variables(), counts });
    }
    let selection = CultureSelection::new(dataset, spec, settings)?;
    let likelihood = likelihood::chosen_by(settings, spec);
    let mut problem = Problem {
        model: model.clone(),
        likelihood: likelihood.clone(),
        shared_sigma: settings.shared_sigma,
        transitions: transitions(dataset, spec, &selection, settings, &*likelihood)?,
        held_out: Vec::new(),
        schedule: Rc::new([]),
        ignore_ranges: settings.ignore_ranges,
        skip_extinct: settings.skip_extinct,
        treatments: Vec::new(),
        covariates: Vec::new(),
        reported: Rc::default(),
        unknowns: Vec::new(),
        counted: Vec::new(),
        groups: selection.groups.clone(),
    };
    problem.likelihood.admit(&problem, dataset)?;
    if settings.effects {
        factors::admit(&problem, dataset, settings)?;
    }
    unknowns::assign(&mut problem, dataset, &selection, settings)?;
    covariates::summarise(&mut problem);
    problem.count_deaths();
    problem.schedule = problem.transitions.clone().into();
    let extinct = problem.drop_extinct();
    let zeros = zeros_touched(&problem);
    problem.prepare();
    let probes = multistart::probes(&problem);
    let left_out = drop_unscorable(&mut problem, &probes);
    if !settings.drop_impossible {
        left_out.refuse_impossible(dataset, spec)?;
    }
    hold_out(&mut problem, dataset, &selection, &settings.holdout)?;
    let observations = problem.observations();
    let unknowns = problem.unknowns.len();
    if observations <= unknowns && left_out.unscored + observations > unknowns {
        return Err(FitError::Unscored { total: left_out.unscored });
    }
    if observations <= unknowns {
        return Err(FitError::TooFew { observations, unknowns });
    }
    let coverage = coverage(dataset, &selection, settings, problem.held_out.len())?;
    Ok(Design { problem, zeros, extinct, left_out, coverage })
}

/// How many distinct counts a rule for zeros touches.
fn zeros_touched(problem: &Problem) -> usize {
    let Some(rule) = problem.likelihood.describe().zeros else { return 0 };
    let size = problem.model.variables();
    let mut touched = BTreeSet::new();
    for transition in &problem.transitions {
        let RowPair { from, to } = transition.rows;
        // The two counts of a pair are in one row, but in different columns.
        let shift = if from == to { size } else { 0 };
        for stage in 0..size {
            if transition.next[stage] == 0.0 {
                touched.insert((to, stage + shift));
            }
            if transition.now[stage] == 0.0 && rule.replacement().is_some() {
                touched.insert((from, stage));
            }
        }
    }
    touched.len()
}
