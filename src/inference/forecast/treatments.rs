//! The whole experiment: for each treatment, its censuses and what the fit predicts of them.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::from_census::from_census;
use crate::data::dataset::{Dataset, Shape};
use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::runs::orbit::Orbit;
use crate::inference::result::{Fit, Treatment};
use crate::inference::true_numbers::Latent;
use crate::inference::verdict::regime::attractor_of;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

/// Points drawn of an attractor that is not a short cycle.
const CLOUD: usize = 800;
/// Censuses drawn of one treatment.
pub const MOST_CENSUSES: usize = 2_000;

/// The censuses of one culture that begin or end a transition under one treatment.
#[derive(Clone, Debug, PartialEq)]
pub struct Replicate {
    pub culture: usize,
    pub rows: Vec<usize>,
}

/// Of each leading treatment, up to [`MOST_CENSUSES`].
pub fn replicates(fit: &Fit) -> Vec<Vec<Replicate>> {
    let of = |treatment: &Treatment| {
        let mut rows = BTreeMap::<_, BTreeSet<_>>::new();
        for forecast in
            fit.forecasts.iter().filter(|forecast| forecast.treatment as usize == treatment.index)
        {
            rows.entry(forecast.culture as usize)
                .or_default()
                .extend([forecast.rows.from, forecast.rows.to]);
        }
        let mut room = MOST_CENSUSES;
        let within_room = |(culture, rows): (usize, BTreeSet<usize>)| {
            let rows: Vec<_> = rows.into_iter().take(room).collect();
            room -= rows.len();
            (!rows.is_empty()).then_some(Replicate { culture, rows })
        };
        rows.into_iter().map_while(within_room).collect()
    };
    fit.leading_treatments().iter().map(of).collect()
}

/// Pairs have no orbit, and a portrait needs two stages that were counted.
pub fn has_portraits(fit: &Fit, dataset: &Dataset) -> bool {
    let is_one_count = |latent: &Latent| latent.is_exploratory(fit.model.variables());
    dataset.shape != Shape::Pairs && !fit.latent.as_ref().is_some_and(is_one_count)
}

/// The same two stages, or in place of a hidden one another that was counted.
pub fn counted_plane(fit: &Fit, [across, up]: [usize; 2]) -> [usize; 2] {
    let is_seen = |stage: &usize| fit.latent.iter().all(|latent| !latent.hidden.contains(stage));
    let mut seen = [across, up].into_iter().chain(0..fit.model.variables()).filter(is_seen);
    let first = seen.next().unwrap_or(across);
    [first, seen.find(|&stage| stage != first).unwrap_or(up)]
}

/// The attractor of one treatment, and a noisy run beside each of its replicates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Predict {
    skeleton: Setup,
    runs: Vec<ReplicateRun>,
}

/// A run from a replicate's first complete census to its last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct ReplicateRun {
    setup: Setup,
    culture: usize,
    origin: f64,
    steps: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    /// The counts of each stage. A cycle ends on the point that it began with.
    pub attractor: Vec<Vec<f64>>,
    pub is_periodic: bool,
    /// None if the method has no noise.
    pub runs: Vec<NoisyRun>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NoisyRun {
    /// The time of its start.
    pub origin: f64,
    pub stages: Vec<Vec<f64>>,
}

impl Predict {
    pub fn all(fit: &Fit, dataset: &Dataset, seed: u64) -> Vec<Self> {
        let job = |(treatment, replicates): (&Treatment, Vec<Replicate>)| {
            let replicate_run = |Replicate { culture, rows }: &Replicate| {
                let start = |&row: &usize| Some((row, from_census(fit, dataset, treatment, row)?));
                let (first, setup) = rows.iter().find_map(start)?;
                let [from, to] = [first, *rows.last()?].map(|row| dataset.steps_into_culture(row));
                Some(ReplicateRun {
                    setup: Setup { seed, ..setup },
                    culture: *culture,
                    origin: dataset.times[first],
                    steps: ((to - from) as usize).min(MOST_CENSUSES),
                })
            };
            let noisy = replicates.iter().filter(|_| fit.method.noise != Noise::None);
            Self { skeleton: fit.setup(treatment), runs: noisy.filter_map(replicate_run).collect() }
        };
        fit.leading_treatments().iter().zip(replicates(fit)).map(job).collect()
    }
}

impl Predict {
    pub fn compute(self) -> Prediction {
        let Setup { model, parameters, start, .. } = &self.skeleton;
        let attractor = attractor_of(model, parameters, start);
        let is_extinct = attractor.kind == AttractorKind::Extinct;
        let period = attractor.period.or(is_extinct.then_some(1)).filter(|&period| period < CLOUD);
        let settled = Setup { start: attractor.state, ..self.skeleton.clone() };
        let counted = |orbit: Orbit| orbit.stages.into_iter().take(model.variables()).collect();
        let run = |ReplicateRun { setup, culture, origin, steps }: &ReplicateRun| NoisyRun {
            origin: *origin,
            stages: counted(Orbit::run(setup, *culture as u64, 0, *steps)),
        };
        Prediction {
            attractor: match attractor.kind {
                AttractorKind::Diverged => vec![Vec::new(); model.variables()],
                _ => counted(Orbit::run(&settled, 0, 0, period.unwrap_or(CLOUD))),
            },
            is_periodic: period.is_some(),
            runs: self.runs.iter().map(run).collect(),
        }
    }
}

/// Points of a portrait on two stages. One stage alone is drawn against its next count.
pub fn in_plane(stages: &[Vec<f64>], [across, up]: [usize; 2]) -> Vec<(f64, f64)> {
    let lag = usize::from(stages.len() == 1);
    stages[across].iter().copied().zip(stages[up].iter().copied().skip(lag)).collect()
}
