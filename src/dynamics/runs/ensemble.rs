//! Quantile bands over replicates of a noisy run.

use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use crate::dynamics::persistence::survivors::present;
use crate::model::covariance::Covariance;
use crate::model::number::exp;
use crate::model::process::{Bookmark, Process, generator, has_diverged, standard_normal};
use crate::model::setup::Setup;
use crate::model::species::Subset;
use crate::model::{MAX_STATES, Model};

pub const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

/// For one stage, the series of each of the [`LEVELS`].
pub type Band = [Vec<f64>; 5];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ensemble {
    pub replicates: usize,
    pub bands: Vec<Band>,
    /// How many replicates had no animals left at the end.
    pub extinct: usize,
    /// Of several species, each set that was left at the end, and in how many replicates.
    pub survivors: Vec<(Subset, usize)>,
}

impl Ensemble {
    /// Adds the steps that come next.
    pub fn append(&mut self, later: Self) {
        let pairs = self.bands.iter_mut().flatten().zip(later.bands.into_iter().flatten());
        pairs.for_each(|(series, more)| series.extend(more));
        self.extinct = later.extinct;
        self.survivors = later.survivors;
    }
}

/// Replicates that have steps still to run. They advance together, so memory does not grow with
/// replicates × steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replicates {
    setup: Setup,
    count: usize,
    /// The first and last steps of the bands.
    kept: (usize, usize),
    next_step: usize,
    /// None before the start.
    bookmarks: Vec<Bookmark>,
}

impl Replicates {
    pub fn new(setup: &Setup, count: usize, first_step: usize, last_step: usize) -> Self {
        let kept = (first_step, last_step);
        Self { setup: setup.clone(), count, kept, next_step: 0, bookmarks: Vec::new() }
    }

    /// The same from starts whose logs have this covariance.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "for the command line"))]
    pub fn scattered(self, spread: &Covariance) -> Self {
        let factor = spread.factor().unwrap_or_default();
        let start = |replicate: u64| {
            // A stream of its own, so that the start does not repeat the run's first noise.
            let mut generator = generator(self.setup.seed, u64::MAX - replicate);
            let mut run = Process::new(&self.setup, replicate);
            run.set_state(&scatter(run.state(), &factor, &mut generator));
            run.bookmark()
        };
        Self { bookmarks: (0..self.count as u64).map(start).collect(), ..self }
    }

    pub fn share_done(&self) -> f64 {
        self.next_step as f64 / (self.kept.1 + 1) as f64
    }

    /// Runs about `work` replicates × steps, and gives their bands and what is left to run. The
    /// bands end where a replicate diverges.
    pub fn advance(self, work: usize) -> (Ensemble, Option<Self>) {
        let Self { ref setup, count, kept: (first, last), next_step, .. } = self;
        let mut runs: Vec<_> = (0..count as u64).map(|i| Process::new(setup, i)).collect();
        runs.iter_mut().zip(self.bookmarks).for_each(|(run, bookmark)| run.resume(bookmark));
        let mut bands = vec![Band::default(); setup.model.dimension()];
        let mut end = next_step.saturating_add((work / count).max(1)).min(last + 1);
        for step in next_step..end {
            if step > 0 {
                runs.iter_mut().for_each(Process::advance);
            }
            if runs.iter().any(|run| has_diverged(run.state())) {
                end = last + 1;
                break;
            }
            if step >= first {
                add_quantiles(&mut bands, &runs);
            }
        }
        let is_extinct = |run: &&Process| run.state().iter().all(|&count| count == 0.0);
        let extinct = runs.iter().filter(is_extinct).count();
        let mut survivors = Vec::<(Subset, usize)>::new();
        let is_bounded = !runs.iter().any(|run| has_diverged(run.state()));
        for run in runs.iter().filter(|_| is_bounded && !setup.model.species().is_empty()) {
            let left = present(setup, run.state());
            match survivors.iter_mut().find(|(known, _)| *known == left) {
                Some((_, times)) => *times += 1,
                None => survivors.push((left, 1)),
            }
        }
        let bookmarks = runs.into_iter().map(Process::bookmark).collect();
        let rest = (end <= last).then_some(Self { next_step: end, bookmarks, ..self });
        (Ensemble { replicates: count, bands, extinct, survivors }, rest)
    }

    pub fn finish(self) -> Ensemble {
        self.advance(usize::MAX).0
    }
}

/// `state` with lognormal error. `factor` is that of the covariance of its logs.
pub fn scatter(state: &[f64], factor: &[[f64; MAX_STATES]], generator: &mut Pcg64) -> Vec<f64> {
    let normals: Vec<_> = state.iter().map(|_| standard_normal(generator)).collect();
    let shifted = |(count, weights): (&f64, &[f64; MAX_STATES])| {
        count * exp(weights.iter().zip(&normals).map(|(weight, normal)| weight * normal).sum())
    };
    state.iter().zip(factor).map(shifted).collect()
}

fn add_quantiles(bands: &mut [Band], runs: &[Process]) {
    for (stage, band) in bands.iter_mut().enumerate() {
        let mut counts: Vec<_> = runs.iter().map(|run| run.state()[stage]).collect();
        counts.sort_unstable_by(f64::total_cmp);
        for (series, level) in band.iter_mut().zip(LEVELS) {
            series.push(quantile(&counts, level));
        }
    }
}

/// Interpolates between order statistics, as R and NumPy do by default.
pub fn quantile(sorted: &[f64], level: f64) -> f64 {
    let position = level * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    below + position.fract() * (above - below)
}
