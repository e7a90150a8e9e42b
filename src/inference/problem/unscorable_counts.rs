//! Leaves out the counts that cannot be scored, and finds those that the model makes impossible.

use std::collections::BTreeMap;

use super::{Problem, State};
use crate::data::dataset::Dataset;
use crate::inference::error::{FitError, Impossible};
use crate::inference::likelihood::Support;
use crate::model::Spec;
use crate::text::{self, counted};

const MOST_IMPOSSIBLE_LISTED: usize = 500;

#[derive(Default)]
pub struct LeftOut {
    pub impossible: Vec<ImpossibleCount>,
    /// Counts whose forecast is zero for every parameter value, which the method cannot score.
    pub unscored: usize,
    /// Those among them in which animals were found.
    pub unscored_with_animals: usize,
}

/// A count outside what the census before allows.
pub struct ImpossibleCount {
    row: usize,
    stage: usize,
    before: State,
    count: f64,
    limit: f64,
}

/// Takes out the counts that the problem's likelihood cannot score.
pub fn drop_unscorable(problem: &mut Problem, probes: &[Vec<f64>]) -> LeftOut {
    problem.likelihood.clone().drop_unscorable(problem, probes)
}

/// Drops each count that is missing, whose forecast needs a missing one, or that has no chance.
/// A count is blamed only if none of the `probes`, which are values of the unknowns, allows it:
/// one poor guess can make a forecast underflow.
pub fn drop_step_by_step(problem: &mut Problem, probes: &[Vec<f64>]) -> LeftOut {
    let plain = problem.all_parameters(&probes[0]);
    let mut transitions = std::mem::take(&mut problem.transitions);
    let mut left_out = LeftOut::default();
    for transition in &mut transitions {
        let original = transition.clone();
        let forecast = problem.step(&plain, &original).forecast();
        let first = problem.likelihood.supports(problem, &plain[original.treatment], &original);
        for stage in original.stages() {
            let count = original.next[stage];
            // A typed-in model can give NaN for poor parameters too, which the search will leave.
            let is_missing = count.is_nan()
                || (forecast[stage].is_nan() && original.now.iter().any(|x| x.is_nan()));
            let allows = |probe: &Vec<f64>| {
                let parameters = problem.parameters(original.treatment, probe);
                problem.likelihood.supports(problem, &parameters, &original)[stage].allows(count)
                    && problem.one_step_forecast(&parameters, &original)[stage].is_finite()
            };
            if !is_missing && (first[stage].allows(count) || probes[1..].iter().any(allows)) {
                continue;
            }
            transition.observed &= !(1 << stage);
            match first[stage] {
                _ if is_missing => {}
                Support::Unscored => {
                    left_out.unscored += 1;
                    left_out.unscored_with_animals += usize::from(count > 0.0);
                }
                Support::Between { fewest, most } => {
                    let limit = if count > most { most } else { fewest };
                    let row = original.rows.to;
                    let before = original.now;
                    left_out.impossible.push(ImpossibleCount { row, stage, before, count, limit });
                }
            }
        }
    }
    transitions.retain(|transition| transition.observed != 0);
    problem.transitions = transitions;
    left_out
}

impl LeftOut {
    pub fn refuse_impossible(&self, dataset: &Dataset, spec: &Spec) -> Result<(), FitError> {
        if self.impossible.is_empty() {
            return Ok(());
        }
        let mut kinds = BTreeMap::<String, usize>::new();
        for breach in &self.impossible {
            let comparison = if breach.count > breach.limit { "more" } else { "fewer" };
            let name = spec.stages[breach.stage].noun();
            let kind = format!("{comparison} {name} than the census before allows");
            *kinds.entry(kind).or_default() += 1;
        }
        let reason =
            |(kind, &n): (&String, &usize)| format!("{} with {kind}", counted(n, "census"));
        let cases = self.impossible.iter().take(MOST_IMPOSSIBLE_LISTED);
        Err(FitError::Impossible {
            total: self.impossible.len(),
            reasons: kinds.iter().map(reason).collect(),
            cases: cases.map(|breach| breach.in_words(dataset, spec)).collect(),
        })
    }
}

impl ImpossibleCount {
    fn in_words(&self, dataset: &Dataset, spec: &Spec) -> Impossible {
        let Self { row, stage, count, limit, .. } = *self;
        let shown = |count: f64| if count.is_nan() { "?".into() } else { text::exact(count) };
        let before = spec.stages.iter().zip(self.before);
        let before: Vec<_> =
            before.map(|(stage, n)| format!("{} = {}", stage.symbol, shown(n))).collect();
        let name = spec.stages[stage].noun();
        let side = if count > limit { "at most" } else { "at least" };
        let reason = format!("{count} {name}, where {} can give {side} {limit}", before.join(", "));
        Impossible { row, stage, place: dataset.place(row), reason }
    }
}
