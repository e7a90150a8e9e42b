//! What a fit of counts with error finds beyond its parameters.

use serde::{Deserialize, Serialize};

use super::likelihood::latent_process::{LatentProcess, Moment, Reconstruction, Variance};
use super::problem::Problem;
use super::search::levenberg_marquardt::{Objective, Optimum};
use super::settings::Settings;
use super::uncertainty::profile::{Interval, covariance};
use super::verdict::finding::Finding;
use super::verdict::reason::{Level, Reason, Remedy};
use crate::model::Model;

/// An estimate whose standard error is more than this share of it is not identified by one count.
const LOOSE: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Latent {
    pub noise: Vec<NoiseEstimate>,
    /// The peaks that are nearly as high as the fit's own.
    pub rivals: Vec<Optimum>,
    pub series: Vec<Reconstruction>,
    /// The stages that no count is of.
    pub hidden: Vec<usize>,
    /// Whether the counts in the place of the last stage are the sum of all.
    pub is_total: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NoiseEstimate {
    pub of: Variance,
    /// "σ of L (controls)", or "τ".
    pub name: String,
    /// Its group, if there are several.
    pub group: Option<String>,
    /// The place of its variance among the values of the fit.
    pub index: usize,
    /// The least variance that the search allows, which stands for none.
    least: f64,
    /// Of the standard deviation.
    pub interval: Option<Interval>,
}

impl NoiseEstimate {
    /// The standard deviation, among these values of a fit.
    pub fn sd(&self, values: &[f64]) -> f64 {
        if values[self.index] <= self.least { 0.0 } else { values[self.index].sqrt() }
    }
}

impl Latent {
    /// `peaks` has the best first.
    pub fn new(
        problem: &Problem,
        process: &dyn LatentProcess,
        settings: &Settings,
        peaks: &[Optimum],
    ) -> Self {
        let stages = problem.model.spec().variables();
        let bounds = problem.bounds();
        let variances = process.variances(problem);
        let has_groups =
            variances.iter().filter(|variance| **variance != Variance::Counting).count()
                > stages.len();
        let estimate = |(index, &of): (usize, &Variance)| {
            let (name, group) = match of {
                Variance::Counting => ("τ".into(), None),
                Variance::Process { sigma, stage } => {
                    let name = if stages.len() > 1 {
                        format!("σ of {}", stages[stage].symbol)
                    } else {
                        "σ".into()
                    };
                    (name, has_groups.then(|| problem.groups[sigma].clone()))
                }
            };
            let name = group.iter().fold(name, |name, group| format!("{name} ({group})"));
            NoiseEstimate { of, name, group, index, least: bounds[index].0, interval: None }
        };
        let is_total = stages.len() > 1
            && stages.iter().all(|stage| settings.hidden().contains(&stage.symbol));
        let counted = problem.transitions.iter().fold(0, |mask, step| mask | step.observed);
        Self {
            noise: (problem.unknowns.len()..).zip(&variances).map(estimate).collect(),
            rivals: peaks[1..].to_vec(),
            series: process.reconstruct(problem, &peaks[0].values),
            hidden: (0..stages.len())
                .filter(|stage| is_total || counted >> stage & 1 == 0)
                .collect(),
            is_total,
        }
    }

    pub fn counting(&self) -> Option<&NoiseEstimate> {
        self.noise.iter().find(|noise| noise.of == Variance::Counting)
    }

    /// The census in this row, with its series.
    pub fn at(&self, row: usize) -> Option<(&Reconstruction, &Moment)> {
        self.series.iter().find_map(|series| {
            let place =
                series.moments.binary_search_by_key(&(row, 0), |moment| (moment.row, moment.later));
            Some((series, &series.moments[place.ok()?]))
        })
    }

    /// Whether a model of several stages is fitted to one count.
    pub fn is_exploratory(&self, stages: usize) -> bool {
        stages > 1 && self.hidden.len() + 1 >= stages
    }

    /// Withdraws from `identified` what one count cannot hold, and says so.
    pub fn exploratory(
        &self,
        problem: &Problem,
        values: &[f64],
        identified: &mut [bool],
    ) -> Reason {
        let spread = covariance(problem, values);
        let bounds = problem.bounds();
        for (index, is_known) in identified.iter_mut().enumerate() {
            // A mortality near 1 is as loose as its survival.
            let size = values[index].abs().min(bounds[index].1 - values[index]);
            *is_known &=
                spread.as_ref().is_some_and(|spread| spread[(index, index)].sqrt() < LOOSE * size);
        }
        let lost = problem.unknowns.iter().zip(identified).filter(|(_, is_known)| !**is_known);
        let unidentified = lost.map(|(unknown, _)| unknown.name.clone()).collect();
        Reason {
            finding: Finding::Exploratory { is_total: self.is_total, unidentified },
            level: Level::Unreliable,
            remedy: Remedy::ShowResiduals,
        }
    }
}
