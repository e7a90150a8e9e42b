//! Will it fall this low? The share of runs that are at or below a threshold at some census.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::draws::Draws;
use super::error::DecisionError;
use super::origin::Origin;
use super::runs::Runs;
use super::sources::Role;
use crate::data::numbers::read_typed;
use crate::dynamics::runs::ensemble::quantile;
use crate::inference::result::Fit;
use crate::inference::testing::statistics::mean;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::number::whole_animals;
use crate::model::process::has_diverged;
use crate::model::species::Subset;
use crate::text::exact;
use crate::value_error::ValueError;

pub const RUNS_A_DRAW: usize = 200;
pub const PLUG_IN_RUNS: usize = 100_000;
/// The range holds the risks of 95% of the draws.
const TAIL: f64 = 0.025;

/// Written `20` or `50%`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Threshold {
    Count(f64),
    /// The percentage of the last count that is lost.
    Decline(f64),
}

impl FromStr for Threshold {
    type Err = ValueError;

    fn from_str(written: &str) -> Result<Self, ValueError> {
        match (written.trim().strip_suffix('%').map(read_typed), read_typed(written)) {
            (Some(Ok(percent @ 0.0..=100.0)), _) => Ok(Self::Decline(percent)),
            (None, Ok(count @ 0.0..)) => Ok(Self::Count(count)),
            _ => Err(ValueError::Expected("a count such as 20, or a decline such as 50%")),
        }
    }
}

impl fmt::Display for Threshold {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Count(count) => out.write_str(&exact(count)),
            Self::Decline(percent) => write!(out, "{}%", exact(percent)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RiskQuestion {
    pub threshold: Threshold,
    pub horizon: usize,
    /// The symbols of those that are added up. None means all, unless there are several species.
    pub stages: Vec<String>,
    /// Numbers of animals to add before each census, each as a case to compare with adding none.
    pub added: Vec<f64>,
}

/// One case of a question, ready to run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Case {
    /// Its place among the origins.
    pub origin: usize,
    pub stages: Subset,
    pub last_count: f64,
    pub threshold: f64,
    pub horizon: usize,
    /// A negative number is a removal.
    pub added: f64,
}

/// For each draw of one source, its risk at each step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Falls {
    case: Case,
    role: Role,
    risks: Vec<Vec<f64>>,
}

/// Each series has a value for the steps from 1 to the horizon.
#[derive(Clone, Debug, PartialEq)]
pub struct Chances {
    /// The mean over the draws.
    pub probability: Vec<f64>,
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    /// Behind `probability`.
    pub runs: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Risk {
    pub case: Case,
    pub chances: Chances,
    /// With the estimates taken as true.
    pub plug_in: Vec<f64>,
    /// If regulation is in doubt.
    pub unregulated: Option<Chances>,
}

impl RiskQuestion {
    /// The first adds no animals.
    pub fn cases(
        &self,
        fit: &Fit,
        origins: &[Origin],
        culture: usize,
    ) -> Result<Vec<Case>, DecisionError> {
        let origin = Origin::place(origins, culture)?;
        let stages = self.subset(fit)?;
        let last_count = stages.total(&origins[origin].counts);
        let threshold = match self.threshold {
            Threshold::Count(count) => count,
            Threshold::Decline(percent) => last_count * (100.0 - percent) / 100.0,
        };
        if last_count == 0.0 {
            return Err(DecisionError::AlreadyGone);
        }
        if threshold >= last_count {
            return Err(DecisionError::ThresholdReached { last: last_count });
        }
        if threshold <= 0.0 && fit.method.noise == Noise::Log {
            return Err(DecisionError::ZeroThreshold);
        }
        let mut all = vec![0.0];
        self.added.iter().for_each(|added| all.extend((!all.contains(added)).then_some(*added)));
        let horizon = self.horizon;
        let case = |added| Case { origin, stages, last_count, threshold, horizon, added };
        Ok(all.into_iter().map(case).collect())
    }

    fn subset(&self, fit: &Fit) -> Result<Subset, DecisionError> {
        let variables = fit.model.spec().variables();
        let stages = || variables.iter().map(|stage| stage.symbol.clone()).collect();
        let place = |typed: &String| {
            let place = variables.iter().position(|stage| stage.symbol == *typed);
            place.ok_or_else(|| DecisionError::NotAStage { typed: typed.clone(), stages: stages() })
        };
        match &self.stages[..] {
            [] if fit.model.species().is_empty() => Ok(Subset::of(0..variables.len())),
            [] => Err(DecisionError::SeveralSpecies { stages: stages() }),
            named => Ok(Subset::of(named.iter().map(place).collect::<Result<Vec<_>, _>>()?)),
        }
    }
}

impl Case {
    /// All cases share their random numbers, so that their differences are not luck.
    pub fn run(self, draws: &Draws) -> Falls {
        let count = if draws.role == Role::Estimate { PLUG_IN_RUNS } else { RUNS_A_DRAW };
        let is_whole = draws.setup.counts_whole_animals();
        let risks = draws.sample.iter().map(|draw| {
            self.risks(Runs::new(draws, draw, self.origin, draw.number), count, is_whole)
        });
        Falls { case: self, role: draws.role, risks: risks.collect() }
    }

    /// Of so many runs, the share that has fallen by each step.
    fn risks(&self, mut runs: Runs, count: usize, is_whole: bool) -> Vec<f64> {
        let members: Vec<_> = self.stages.members().collect();
        let mut falls = vec![0_usize; self.horizon];
        for _ in 0..count {
            runs.restart();
            for fell in &mut falls {
                runs.process.advance();
                if self.added != 0.0 {
                    runs.process.set_state(&self.changed(runs.process.state(), is_whole));
                }
                let state = runs.process.state();
                if has_diverged(state) {
                    break;
                }
                if members.iter().map(|&stage| state[stage]).sum::<f64>() <= self.threshold {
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
    fn changed(&self, state: &[f64], is_whole: bool) -> Vec<f64> {
        let total = self.stages.total(state);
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

impl Risk {
    /// From the falls of this case under every source.
    pub fn new(case: Case, all: &[&Falls]) -> Result<Self, DecisionError> {
        let of = |role: Role| {
            let falls = all.iter().filter(|falls| falls.case == case && falls.role == role);
            Chances::new(&falls.flat_map(|falls| &falls.risks).collect::<Vec<_>>())
        };
        let (chances, at_estimate) =
            of(Role::Sample).zip(of(Role::Estimate)).ok_or(DecisionError::AtEdge)?;
        let plug_in = at_estimate.probability;
        Ok(Self { case, chances, plug_in, unregulated: of(Role::Unregulated) })
    }
}

impl Chances {
    fn new(of_draws: &[&Vec<f64>]) -> Option<Self> {
        let sorted = |step: usize| {
            let mut risks: Vec<_> = of_draws.iter().map(|risks| risks[step]).collect();
            risks.sort_unstable_by(f64::total_cmp);
            risks
        };
        let by_step: Vec<_> = (0..of_draws.first()?.len()).map(sorted).collect();
        let at = |level| by_step.iter().map(|risks| quantile(risks, level)).collect();
        Some(Self {
            probability: by_step.iter().map(|risks| mean(risks)).collect(),
            low: at(TAIL),
            high: at(1.0 - TAIL),
            runs: RUNS_A_DRAW * of_draws.len(),
        })
    }
}
