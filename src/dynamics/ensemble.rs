//! Quantile bands over replicates of a noisy run.

use serde::{Deserialize, Serialize};

use crate::model::Model;
use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;

pub const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

/// For one stage, the series of each of the [`LEVELS`].
pub type Band = [Vec<f64>; 5];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ensemble {
    pub replicates: usize,
    pub bands: Vec<Band>,
    /// How many replicates had no animals left at the end.
    pub extinct: usize,
}

/// The replicates advance together, so memory does not grow with replicates × steps. The bands
/// end where a replicate diverges.
pub fn ensemble(setup: &Setup, replicates: usize, first_step: usize, steps: usize) -> Ensemble {
    let mut runs: Vec<_> = (0..replicates as u64).map(|i| Process::new(setup, i)).collect();
    let mut bands = vec![Band::default(); setup.model.dimension()];
    let mut counts = Vec::with_capacity(replicates);
    for step in 0..=steps {
        if step > 0 {
            runs.iter_mut().for_each(Process::advance);
        }
        if runs.iter().any(|run| has_diverged(run.state())) {
            break;
        }
        if step < first_step {
            continue;
        }
        for (stage, band) in bands.iter_mut().enumerate() {
            counts.clear();
            counts.extend(runs.iter().map(|run| run.state()[stage]));
            counts.sort_unstable_by(f64::total_cmp);
            for (series, level) in band.iter_mut().zip(LEVELS) {
                series.push(quantile(&counts, level));
            }
        }
    }
    let extinct = runs.iter().filter(|run| run.state().iter().all(|&count| count == 0.0)).count();
    Ensemble { replicates, bands, extinct }
}

/// Interpolates between order statistics, as R and NumPy do by default.
pub fn quantile(sorted: &[f64], level: f64) -> f64 {
    let position = level * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    below + position.fract() * (above - below)
}
