//! One simulated experiment of a plan, and what its fit finds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Design, Difference, Plan};
use crate::experiments::simulated::{Arm, Experiment};
use crate::inference::analysis::{FitModel, SolvedFit};
use crate::inference::error::FitError;
use crate::inference::fit::fit;
use crate::inference::settings::{Named, Settings};
use crate::inference::testing::significance::LEVEL;
use crate::inference::uncertainty::profile::Interval;
use crate::model::Model;
use crate::model::process::generator;
use crate::model::setup::Setup;

const EXPERIMENTS: u64 = 200;
/// Where each fit takes a filter.
const SLOW_EXPERIMENTS: u64 = 40;
const TREATMENTS: [&str; 2] = ["control", "treated"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub design: Design,
    /// For each estimated parameter, unless its fit failed. Or else why there was no fit at all.
    pub intervals: Result<Vec<Option<Interval>>, FitError>,
    /// Whether the comparison of the treatments found the difference, and the right way round.
    pub finds_difference: bool,
}

impl Plan {
    pub fn experiments(&self) -> u64 {
        if self.pilot.counting.is_some() { SLOW_EXPERIMENTS } else { EXPERIMENTS }
    }

    /// Each `number` has its own random numbers.
    pub fn trial(&self, design: Design, number: u64) -> Trial {
        let finds = |difference| self.finds(difference, design, number).unwrap_or(false);
        Trial {
            design,
            intervals: self.intervals(&self.simulated(design, None, number)),
            finds_difference: self.difference.is_some_and(finds),
        }
    }

    fn simulated(&self, design: Design, difference: Option<Difference>, number: u64) -> FitModel {
        let pilot = &self.pilot;
        let seed = pilot.setup.seed.wrapping_mul(EXPERIMENTS).wrapping_add(number);
        let changes = difference.map(|changed| vec![(changed.parameter, changed.value)]);
        let arms = TREATMENTS.into_iter().zip([Vec::new()].into_iter().chain(changes));
        let experiment = Experiment {
            setup: Setup { seed, ..pilot.setup.clone() },
            arms: arms.map(|(name, set)| Arm { name: name.into(), set }).collect(),
            replicates: design.cultures,
            steps: design.censuses - 1,
            rounded: false,
            counting_error: 0.0,
        };
        let mut dataset = experiment.dataset();
        if let Some(counting) = pilot.counting {
            let mut counter = generator(seed, u64::MAX / 2);
            let stages = &mut dataset.numbers[..pilot.setup.model.variables()];
            let counts = stages.iter_mut().flat_map(|stage| &mut stage.values).flatten();
            counts.for_each(|count| *count = counting.draw(*count, &mut counter));
        }
        let model = pilot.setup.model.clone();
        FitModel { dataset: Arc::new(dataset), model, settings: self.settings() }
    }

    fn intervals(&self, request: &FitModel) -> Result<Vec<Option<Interval>>, FitError> {
        let is_slow = self.pilot.counting.is_some();
        let fit = fit(&request.dataset, &request.model, &request.settings, !is_slow)?;
        let interval = |&parameter: &usize| {
            let estimate = fit.estimates.iter().find(|estimate| estimate.parameter == parameter)?;
            match is_slow {
                _ if fit.has_failed() => None,
                true => Some(SolvedFit::new(request, &fit).interval(estimate.index)),
                false => estimate.interval,
            }
        };
        Ok(self.estimated.iter().map(interval).collect())
    }

    /// By the comparison that the Fit view makes, with the culture as the replicate.
    fn finds(&self, difference: Difference, design: Design, number: u64) -> Option<bool> {
        let mut request = self.simulated(design, Some(difference), number);
        let groups =
            TREATMENTS.map(|name| Named { name: name.into(), cultures: format!("{name}*") });
        request.settings = Settings { effects: true, groups: groups.into(), ..request.settings };
        let mut fit = fit(&request.dataset, &request.model, &request.settings, false).ok()?;
        let solved = SolvedFit::new(&request, &fit);
        let deletions = solved.deletions(0..fit.cultures);
        solved.with_problem(|problem| fit.add_deletions(problem, &request.dataset, &deletions));
        let rows = fit.effects?.rows;
        let effect = rows.iter().find(|effect| effect.parameter == difference.parameter)?;
        let rises = difference.value > self.pilot.setup.parameters[difference.parameter];
        Some(effect.p.ok()? < LEVEL && (effect.estimates[0]? > effect.estimates[1]?) == rises)
    }
}
