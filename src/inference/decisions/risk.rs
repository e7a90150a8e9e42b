//! Will it fall this low? The share of runs that are at or below a threshold at some census.

use super::draws::{Draw, Draws};
use super::error::DecisionError;
use super::origin::Origin;
use crate::dynamics::runs::ensemble::quantile;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::number::whole_animals;
use crate::model::process::has_diverged;
use crate::model::species::Subset;

const RUNS_A_DRAW: usize = 200;
const PLUG_IN_RUNS: usize = 100_000;
/// The range holds the risks of 95% of the draws.
const TAIL: f64 = 0.025;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Threshold {
    Count(f64),
    /// A share of the last count that is lost.
    Decline(f64),
}

#[derive(Clone, Copy)]
pub struct RiskQuestion {
    pub threshold: Threshold,
    pub horizon: usize,
    /// Those that are added up. All of them, unless the model has several species.
    pub stages: Option<Subset>,
    /// Animals that are added before each census, or removed if it is negative.
    pub added: f64,
}

/// Each series has a value for the steps from 1 to the horizon.
#[derive(Clone, Debug, PartialEq)]
pub struct Risk {
    pub threshold: f64,
    pub last_count: f64,
    pub stages: Subset,
    pub added: f64,
    /// The mean over the draws.
    pub probability: Vec<f64>,
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    /// With the estimates taken as true.
    pub plug_in: Vec<f64>,
    /// Behind `probability`.
    pub runs: usize,
}

impl Risk {
    pub fn of(
        origin: &Origin,
        draws: &Draws,
        question: RiskQuestion,
    ) -> Result<Self, DecisionError> {
        let setup = &origin.setup;
        let variables = setup.model.spec().variables();
        let stages = match question.stages {
            Some(stages) => stages,
            None if !setup.model.species().is_empty() => {
                let stages = variables.iter().map(|stage| stage.symbol.clone()).collect();
                return Err(DecisionError::SeveralSpecies { stages });
            }
            None => Subset::of(0..variables.len()),
        };
        let last_count = stages.total(&setup.start);
        let threshold = match question.threshold {
            Threshold::Count(count) => count,
            Threshold::Decline(share) => last_count * (1.0 - share),
        };
        if threshold >= last_count {
            return Err(DecisionError::ThresholdReached { last: last_count });
        }
        if threshold <= 0.0 && setup.noise == Noise::Log && question.added >= 0.0 {
            return Err(DecisionError::ZeroThreshold);
        }
        let RiskQuestion { horizon, added, .. } = question;
        let trial = Trial { origin, stages, threshold, horizon, added };
        let of_draws: Vec<_> = (1..)
            .zip(&draws.sample)
            .map(|(number, draw)| trial.shares(draw, number, RUNS_A_DRAW))
            .collect();
        let sorted = |step: usize| {
            let mut risks: Vec<_> = of_draws.iter().map(|shares| shares[step]).collect();
            risks.sort_unstable_by(f64::total_cmp);
            risks
        };
        let by_step: Vec<_> = (0..horizon).map(sorted).collect();
        let each =
            |summary: &dyn Fn(&[f64]) -> f64| by_step.iter().map(|risks| summary(risks)).collect();
        Ok(Self {
            threshold,
            last_count,
            stages,
            added,
            probability: each(&|risks| risks.iter().sum::<f64>() / risks.len() as f64),
            low: each(&|risks| quantile(risks, TAIL)),
            high: each(&|risks| quantile(risks, 1.0 - TAIL)),
            plug_in: trial.shares(&draws.estimate, 0, PLUG_IN_RUNS),
            runs: RUNS_A_DRAW * of_draws.len(),
        })
    }
}

struct Trial<'a> {
    origin: &'a Origin<'a>,
    stages: Subset,
    threshold: f64,
    horizon: usize,
    added: f64,
}

impl Trial<'_> {
    /// Of so many runs, those that have fallen by each step.
    fn shares(&self, draw: &Draw, number: u64, count: usize) -> Vec<f64> {
        let mut runs = self.origin.runs(draw, number);
        let mut falls = vec![0_usize; self.horizon];
        for _ in 0..count {
            runs.restart();
            for fell in &mut falls {
                runs.process.advance();
                if self.added != 0.0 {
                    runs.process.set_state(&self.changed(runs.process.state()));
                }
                if has_diverged(runs.process.state()) {
                    break;
                }
                if self.stages.total(runs.process.state()) <= self.threshold {
                    *fell += 1;
                    break;
                }
            }
        }
        let mut fallen = 0;
        let share = |fell: usize| {
            fallen += fell;
            fallen as f64 / count as f64
        };
        falls.into_iter().map(share).collect()
    }

    /// The stages share the change in proportion to their counts, or equally if they have none.
    fn changed(&self, state: &[f64]) -> Vec<f64> {
        let total = self.stages.total(state);
        let is_whole = self.origin.setup.counts_whole_animals();
        let mut state = state.to_vec();
        for stage in self.stages.members() {
            let share =
                if total > 0.0 { state[stage] / total } else { 1.0 / self.stages.count() as f64 };
            let count = (state[stage] + share * self.added).max(0.0);
            state[stage] = if is_whole { whole_animals(count) } else { count };
        }
        state
    }
}
