//! The same data, with the estimated parameters shared among the transitions in another way.

use std::collections::HashMap;

use crate::inference::problem::{Problem, Slot, Transition, Unknown};
use crate::inference::search::levenberg_marquardt::{Optimum, minimise_to};

/// Past this many, a fit for each culture would take minutes.
pub const MOST_UNKNOWNS: usize = 200;

pub struct SharedFit {
    pub problem: Problem,
    pub optimum: Optimum,
}

/// Transitions with the same number for a parameter share its value.
pub type Split<'a> = dyn Fn(usize, &Transition) -> usize + 'a;

/// The split that the problem has now.
pub fn as_fitted(problem: &Problem) -> impl Fn(usize, &Transition) -> usize {
    let separate = problem.unknowns.iter().filter(|unknown| unknown.group.is_some());
    let separate: Vec<_> = separate.map(|unknown| unknown.parameter).collect();
    move |parameter, transition| if separate.contains(&parameter) { transition.group } else { 0 }
}

/// Fitted from `optimum`. The noise and counted mortalities are shared as before, so that the
/// models are nested.
pub fn refit(
    problem: &Problem,
    optimum: &Optimum,
    split: &Split,
    tolerance: f64,
) -> Option<SharedFit> {
    let mut other = problem.with_transitions(problem.transitions.clone());
    other.treatments = Vec::new();
    other.unknowns = Vec::new();
    other.reported = Default::default();
    let mut start = Vec::new();
    let mut unknowns = HashMap::new();
    let mut treatments = HashMap::new();
    for transition in &mut other.transitions {
        let mut slots = problem.treatments[transition.treatment].clone();
        let mut key = vec![transition.treatment];
        for (parameter, slot) in slots.iter_mut().enumerate() {
            let Slot::Unknown(old) = *slot else { continue };
            let index =
                *unknowns.entry((parameter, split(parameter, transition))).or_insert_with(|| {
                    start.push(optimum.values[old]);
                    other.unknowns.push(Unknown { parameter, group: None, name: String::new() });
                    start.len() - 1
                });
            *slot = Slot::Unknown(index);
            key.push(index);
        }
        transition.treatment = *treatments.entry(key).or_insert_with(|| {
            other.treatments.push(slots);
            other.treatments.len() - 1
        });
    }
    start.extend(&optimum.values[problem.unknowns.len()..]);
    let is_feasible = other.unknowns.len() <= MOST_UNKNOWNS;
    let optimum = is_feasible.then(|| minimise_to(&other, &start, &[], tolerance))?;
    Some(SharedFit { problem: other, optimum })
}
