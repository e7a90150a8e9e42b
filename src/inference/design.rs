//! Turns a dataset and the user's settings into a [`Problem`].

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use super::error::FitError;
use super::holdout::hold_out;
use super::problem::RowPair;
use super::problem::{Problem, State, Transition};
use super::roster::Roster;
use super::screen::{Screened, screen};
use super::settings::{Named, Settings, Zeros};
use super::{likelihood, starts, unknowns};
use crate::data::dataset::{DEAD_ADULTS, Dataset, Shape};
use crate::model::{CLOCK, MAX_STATES, Model, ModelKind, Spec};
use crate::text;

pub struct Design {
    pub problem: Problem,
    /// Counts of zero that were replaced or dropped.
    pub zeros: usize,
    /// Steps after a culture died out that were left out.
    pub extinct: usize,
    pub left_out: Screened,
}

impl Design {
    /// The rules for zeros that would be as reasonable as the one in use: one animal, half of one,
    /// and leaving them out. Among numbers that are not whole, the smallest stands for one animal.
    pub fn other_zero_rules(&self) -> Vec<Zeros> {
        let own = self.problem.likelihood.describe().zeros.filter(|_| self.zeros > 0);
        let Some(own) = own else { return Vec::new() };
        let size = self.problem.model.dimension();
        let counts = || self.problem.schedule.iter().flat_map(|t| &t.next[..size]).copied();
        let smallest = counts().filter(|&count| count > 0.0).fold(f64::INFINITY, f64::min);
        let one = if counts().any(|count| count.fract() > 0.0) { smallest } else { 1.0 };
        let rules = [Zeros::Replace(one), Zeros::Drop, Zeros::Replace(one / 2.0)];
        rules.into_iter().filter(|&rule| rule != own).take(2).collect()
    }
}

/// The model that suits a dataset: `preferred` if it can, and otherwise the plainest.
pub fn model_for(shape: Shape, preferred: &ModelKind) -> ModelKind {
    match shape {
        _ if preferred.is_custom() || preferred.dimension() == shape.dimension() => {
            preferred.clone()
        }
        Shape::Variables(_) => preferred.clone(),
        Shape::Stages => ModelKind::Lpa,
        Shape::Series | Shape::Pairs => ModelKind::Ricker,
    }
}

/// The column that holds each state variable, if one can be told.
pub fn state_columns(dataset: &Dataset, spec: &Spec, chosen: &[Named]) -> Vec<Option<String>> {
    let states: Vec<_> = spec.stages.iter().map(|stage| stage.symbol.as_str()).collect();
    dataset.columns_for(&states, |state| {
        Some(chosen.iter().rfind(|own| own.name == state)?.cultures.clone())
    })
}

/// The dataset with a typed-in model's variables as its counts.
pub fn adapted(
    dataset: &Arc<Dataset>,
    model: &ModelKind,
    chosen: &[Named],
) -> Result<Arc<Dataset>, String> {
    if !model.is_custom() && !dataset.counts().is_empty() {
        return Ok(dataset.clone());
    }
    let states: Vec<_> = model.spec().stages.iter().map(|stage| stage.symbol.as_str()).collect();
    let changed = dataset.with_variables(&states, &state_columns(dataset, model.spec(), chosen))?;
    Ok(changed.map_or_else(|| dataset.clone(), Arc::new))
}

pub fn design(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
) -> Result<Design, FitError> {
    let spec = model.spec();
    if model.dimension() != dataset.shape.dimension() {
        let counts = text::listed(
            dataset.counts()[..dataset.shape.dimension()].iter().map(|column| &column.name),
        );
        return Err(FitError::Shape { model: spec.name.into(), states: model.dimension(), counts });
    }
    let roster = Roster::new(dataset, spec, settings)?;
    let mut problem = Problem {
        model: model.clone(),
        likelihood: likelihood::chosen_by(settings),
        shared_sigma: settings.shared_sigma,
        transitions: transitions(dataset, spec, &roster, settings)?,
        held_out: Vec::new(),
        schedule: Rc::new([]),
        ignore_ranges: settings.ignore_ranges,
        skip_extinct: settings.skip_extinct,
        treatments: Vec::new(),
        unknowns: Vec::new(),
        counted: Vec::new(),
        groups: roster.groups.clone(),
    };
    problem.likelihood.admit(&problem, dataset)?;
    unknowns::assign(&mut problem, dataset, &roster, settings)?;
    problem.count_deaths();
    problem.schedule = problem.transitions.clone().into();
    let extinct = problem.drop_extinct();
    let zeros = zeros_touched(&problem);
    problem.prepare();
    let probes = starts::probes(&problem);
    let left_out = screen(&mut problem, &probes);
    if !settings.drop_impossible {
        left_out.refuse_impossible(dataset, spec)?;
    }
    hold_out(&mut problem, dataset, &roster, &settings.holdout)?;
    let (observations, unknowns) = (problem.observations(), problem.unknowns.len());
    if observations <= unknowns && left_out.unscored + observations > unknowns {
        return Err(FitError::Unscored { total: left_out.unscored });
    }
    if observations <= unknowns {
        return Err(FitError::TooFew { observations, unknowns });
    }
    Ok(Design { problem, zeros, extinct, left_out })
}

fn transitions(
    dataset: &Dataset,
    spec: &Spec,
    roster: &Roster,
    settings: &Settings,
) -> Result<Vec<Transition>, FitError> {
    let size = spec.stages.len();
    let chosen = roster.select(settings.cultures.as_deref().unwrap_or(super::settings::ALL))?;
    let mut wanted = vec![(1_u8 << size) - 1; chosen.len()];
    for omitted in &settings.omitted {
        let stage = spec.stage_index(&omitted.name).ok_or_else(|| FitError::NoSuchName {
            kind: "stage".into(),
            name: omitted.name.clone(),
            known: spec.stages.iter().map(|stage| stage.symbol.clone()).collect(),
        })?;
        for (wanted, named) in wanted.iter_mut().zip(roster.select(&omitted.cultures)?) {
            *wanted &= !(u8::from(named) << stage);
        }
    }
    let state = |row: usize, first: usize| -> State {
        let count = |stage: usize| dataset.numbers[first + stage].values[row].unwrap_or(f64::NAN);
        let clock = dataset.steps_into_culture(row);
        std::array::from_fn(|slot| {
            if slot < size {
                count(slot)
            } else if slot == CLOCK {
                clock
            } else {
                0.0
            }
        })
    };
    let dead = dataset.column(DEAD_ADULTS).filter(|_| !settings.ignore_dead);
    // Where a step spans several censuses, the dead of each are added.
    let deaths = |from: usize, to: usize| {
        let dead = dead?[from + 1..=to].iter().copied().sum::<Option<f64>>()?;
        Some((dead, dataset.column("A")?[from]?))
    };
    let steps = dataset.steps();
    let span = settings.from.unwrap_or(f64::MIN)..=settings.to.unwrap_or(f64::MAX);
    let transition = |&(from, to): &(usize, usize)| {
        let culture = dataset.culture_of[from] as usize;
        let within = span.contains(&dataset.times[from]) && span.contains(&dataset.times[to]);
        (chosen[culture] && within).then(|| Transition {
            culture,
            rows: RowPair { from, to },
            now: state(from, 0),
            next: state(to, usize::from(dataset.shape == Shape::Pairs)),
            target: [0.0; MAX_STATES],
            width: [0.0; MAX_STATES],
            observed: wanted[culture],
            treatment: 0,
            group: roster.group_of_row(from),
            deaths: (to > from).then(|| deaths(from, to)).flatten(),
        })
    };
    let found: Vec<_> = steps.iter().filter_map(transition).collect();
    let reason = match () {
        () if !found.is_empty() => return Ok(found),
        () if steps.is_empty() => "the dataset has no transitions",
        () if !chosen.contains(&true) => "no culture is chosen",
        () => "the chosen cultures have no transitions in the chosen times",
    };
    let step = dataset.timing.unit.length(dataset.timing.step);
    Err(FitError::NoTransitions { reason: reason.into(), step })
}

/// How many distinct counts a rule for zeros touches.
fn zeros_touched(problem: &Problem) -> usize {
    let Some(rule) = problem.likelihood.describe().zeros else { return 0 };
    let size = problem.model.dimension();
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
