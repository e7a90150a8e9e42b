//! What a state-space fit does where counts are missing: at missed censuses, and for hidden stages.

use std::collections::BTreeSet;

use crate::data::dataset::Dataset;
use crate::inference::notes::Note;
use crate::inference::problem::{Problem, Transition};
use crate::inference::settings::Settings;
use crate::model::{Model, Spec};

/// After more steps than this without a census, a series begins afresh.
pub const LONGEST_GAP: usize = 50;

/// Joins each census that no step leaves to the next that none reaches, if that is a whole number
/// of steps on.
pub fn bridges(dataset: &Dataset, steps: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let (left, mut reached): (BTreeSet<_>, BTreeSet<_>) = steps.iter().copied().unzip();
    let moments = dataset.moments();
    let single: Vec<_> =
        moments.iter().filter(|rows| rows.len() == 1).map(|rows| rows.start).collect();
    let bridge = |(place, &from): (usize, &usize)| {
        let length = |to: usize| dataset.times[to] - dataset.times[from];
        let mut later = single[place + 1..].iter().copied().take_while(|&to| {
            dataset.culture_of[to] == dataset.culture_of[from]
                && length(to) < (LONGEST_GAP as f64 + 0.5) * dataset.timing.mean_step()
        });
        let is_whole =
            |to: usize| dataset.timing.steps_in(length(to)).is_some_and(|steps| steps > 1);
        let to = later.find(|&to| !reached.contains(&to) && is_whole(to))?;
        reached.insert(to);
        Some((from, to))
    };
    single.iter().enumerate().filter(|(_, from)| !left.contains(from)).filter_map(bridge).collect()
}

/// A hidden stage keeps only a first count, which the experimenter may have set.
pub fn hide(transitions: &mut [Transition], spec: &Spec, hidden: &[String]) {
    let mut stages: Vec<_> = hidden.iter().filter_map(|name| spec.stage_index(name)).collect();
    stages.sort_unstable();
    stages.dedup();
    // A total stands in the place of the last stage.
    stages.truncate(spec.variables().len() - 1);
    for (lag, stage) in spec.stages.iter().enumerate() {
        if stage.lag_of.is_some_and(|later| stages.contains(&later)) {
            stages.push(lag);
        }
    }
    for transition in transitions {
        for &stage in &stages {
            transition.next[stage] = f64::NAN;
            transition.now[stage] =
                if transition.is_first { transition.now[stage] } else { f64::NAN };
        }
    }
}

pub fn notes(problem: &Problem, settings: &Settings) -> Vec<Note> {
    let stages = problem.model.spec().variables();
    let counted = problem.transitions.iter().fold(0, |mask, step| mask | step.observed);
    let hidden = stages.iter().enumerate().filter(|(index, _)| counted >> index & 1 == 0);
    let hidden: Vec<_> = hidden.map(|(_, stage)| stage.name_in_sentence()).collect();
    let is_total = stages.iter().all(|stage| settings.hidden().contains(&stage.symbol));
    let missed =
        problem.transitions.iter().map(|step| step.steps - usize::from(step.observed != 0)).sum();
    let notes = [
        is_total.then_some(Note::CountsAreTotals),
        (!hidden.is_empty() && !is_total).then_some(Note::HiddenStages(hidden)),
        (missed > 0).then_some(Note::Bridged { steps: missed }),
    ];
    notes.into_iter().flatten().collect()
}
