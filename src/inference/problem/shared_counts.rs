//! The transitions on which all models of one count can be compared.

use super::Transition;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::inputs::adjacent_censuses::AdjacentCensuses;

/// What a zero is forecast from, so that a recovery has some chance: half an animal, or among other
/// numbers than whole ones half the smallest.
pub fn in_place_of_zero(counts: impl Iterator<Item = f64> + Clone) -> f64 {
    let positive = counts.filter(|&count| count > 0.0);
    match positive.clone().any(|count| count.fract() > 0.0) {
        true => positive.fold(f64::INFINITY, f64::min) / 2.0,
        false => 0.5,
    }
}

/// Keeps the counts that have two censuses before them, up to each culture's last fall to zero.
/// Every pair is kept. `stages` counts the model's lag, if it has one.
pub fn keep_shared(transitions: &mut Vec<Transition>, dataset: &Dataset, stages: usize) {
    transitions.retain(|step| step.now[0].is_finite() && step.next[0].is_finite());
    if dataset.shape != Shape::Pairs {
        let adjacent = AdjacentCensuses::new(dataset);
        let counts = &dataset.numbers[0].values;
        let mut kept = Vec::new();
        for culture in transitions.chunk_by(|a, b| a.culture == b.culture) {
            let living = culture.iter().rposition(|step| step.now[0] > 0.0 || step.next[0] > 0.0);
            let has_earlier = |step: &&Transition| {
                adjacent.shifted(step.rows.from, -1).is_some_and(|row| counts[row].is_some())
            };
            let steps = culture.iter().take(living.map_or(0, |last| last + 1));
            kept.extend(steps.filter(has_earlier).cloned());
        }
        *transitions = kept;
    }
    let counts = transitions.iter().flat_map(|step| [step.now[0], step.next[0]]);
    let is_whole = counts.clone().all(|count| count.fract() == 0.0);
    let least = in_place_of_zero(counts);
    for step in transitions {
        // Only a whole count has a chance of being exactly zero.
        let next = step.next.iter_mut().take(usize::from(!is_whole));
        let zeros = step.now[..stages].iter_mut().chain(next).filter(|count| **count == 0.0);
        zeros.for_each(|count| *count = least);
    }
}
