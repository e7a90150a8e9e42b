//! The period at which a treatment's cultures swing, beside that of the fitted model.

use serde::{Deserialize, Serialize};

use crate::data::dataset::Shape;
use crate::dynamics::attractors::classification::{Attractor, AttractorKind};
use crate::dynamics::runs::ensemble::quantile;
use crate::dynamics::runs::orbit::Orbit;
use crate::inference::problem::Transition;
use crate::inference::result::Treatment;
use crate::inference::testing::periodogram::peak_period;
use crate::inference::verdict::Case;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

/// More cultures, or more censuses of one, would add time and tell no more.
const MOST_CULTURES: usize = 40;
const LONGEST: usize = 400;
const NOISY_RUNS: u64 = 40;
/// Periods that differ by less than this factor are the same.
const ALIKE: f64 = 1.05;
/// Cultures whose periods lie within this factor show a real rhythm. Noise peaks anywhere.
const STEADY: f64 = 1.25;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SeenPeriods {
    pub stage: usize,
    /// The shortest and the longest, in steps.
    pub range: [f64; 2],
    pub disagreement: Option<Disagreement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Disagreement {
    /// The model swings as the cultures do only with its noise. Without, it has this period, or
    /// else settles.
    WithoutNoise { period: Option<f64> },
    /// Even with its noise, whose runs have this period.
    Always { period: f64 },
}

/// In the roots of the first stage that was counted. `None` if no culture has censuses enough in a
/// row.
pub fn seen_periods(
    case: &Case,
    treatment: &Treatment,
    attractor: &Attractor,
) -> Option<SeenPeriods> {
    let problem = &case.design.problem;
    let is_treated = |step: &&Transition| problem.reported_treatment(step) == treatment.index;
    let steps: Vec<_> = problem.schedule.iter().filter(is_treated).collect();
    let is_counted = |&stage: &usize| steps.iter().any(|step| step.next[stage].is_finite());
    let stage = (0..problem.model.variables()).find(is_counted)?;
    let cultures = steps.chunk_by(|a, b| a.culture == b.culture).take(MOST_CULTURES);
    let cultures = cultures.filter(|_| case.dataset.shape != Shape::Pairs);
    let seen = cultures.filter_map(|culture| {
        let counts = longest_run(culture, stage);
        Some((period_of_roots(&counts)?, counts.len()))
    });
    let (mut periods, mut lengths): (Vec<_>, Vec<_>) = seen.unzip();
    periods.sort_unstable_by(f64::total_cmp);
    lengths.sort_unstable();
    let range = [*periods.first()?, *periods.last()?];
    let is_steady = periods.len() > 1 && range[1] < STEADY * range[0];
    let model = FittedRuns {
        skeleton: case.fit.setup(treatment),
        noisy: case.fit.noisy_setup(treatment),
        stage,
        censuses: lengths[lengths.len() / 2],
    };
    let disagreement = is_steady.then(|| model.disagreement(range, attractor)).flatten();
    Some(SeenPeriods { stage, range, disagreement })
}

/// The counts of a culture's longest stretch with no census missing.
fn longest_run(culture: &[&Transition], stage: usize) -> Vec<f64> {
    let is_whole = |step: &Transition| {
        step.steps == 1 && step.now[stage].is_finite() && step.next[stage].is_finite()
    };
    let runs = culture.chunk_by(|a, b| a.rows.to == b.rows.from && is_whole(a) && is_whole(b));
    let longest = runs.max_by_key(|run| run.len()).unwrap_or_default();
    let first = longest.first().map(|step| step.now[stage]);
    first.into_iter().chain(longest.iter().map(|step| step.next[stage])).take(LONGEST).collect()
}

fn period_of_roots(counts: &[f64]) -> Option<f64> {
    peak_period(&counts.iter().map(|count| count.signum() * count.abs().sqrt()).collect::<Vec<_>>())
}

/// Runs of the fitted model as long as the cultures, measured as they are.
struct FittedRuns {
    skeleton: Setup,
    noisy: Setup,
    stage: usize,
    censuses: usize,
}

impl FittedRuns {
    fn period(&self, setup: &Setup, replicate: u64) -> Option<f64> {
        period_of_roots(&Orbit::run(setup, replicate, 0, self.censuses - 1).stages[self.stage])
    }

    fn disagreement(&self, [low, high]: [f64; 2], attractor: &Attractor) -> Option<Disagreement> {
        let overlaps = |from: f64, to: f64| from < ALIKE * high && low < ALIKE * to;
        let runs = (0..NOISY_RUNS).filter(|_| self.noisy.noise != Noise::None);
        let mut noisy: Vec<_> = runs.filter_map(|run| self.period(&self.noisy, run)).collect();
        noisy.sort_unstable_by(f64::total_cmp);
        let noisy = (!noisy.is_empty()).then(|| [0.05, 0.5, 0.95].map(|at| quantile(&noisy, at)));
        if let Some([_, period, _]) = noisy.filter(|&[from, _, to]| !overlaps(from, to)) {
            return Some(Disagreement::Always { period });
        }
        let swings = [AttractorKind::Cycle, AttractorKind::Loop, AttractorKind::Chaos];
        let settled = Setup { start: attractor.state.clone(), ..self.skeleton.clone() };
        let period = swings.contains(&attractor.kind).then(|| self.period(&settled, 0)).flatten();
        match period {
            Some(period) if overlaps(period, period) => None,
            _ if noisy.is_some() => Some(Disagreement::WithoutNoise { period }),
            _ => period.map(|period| Disagreement::Always { period }),
        }
    }
}
