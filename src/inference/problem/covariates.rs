//! Parameters that a column sets afresh at each census.
//!
//! Each of their values is a treatment to the likelihood. To the reader, treatments that differ
//! only in them are one, at their means.

use std::collections::{BTreeMap, BTreeSet};

use super::{Problem, Slot};
use crate::model::Model;
use crate::text::round_significant;

/// An experimenter's schedule has few levels. A culture with more values than this has weather.
const MOST_LEVELS: usize = 4;

/// Finds the covariates, and adds the treatments that are reported in place of theirs.
pub fn summarise(problem: &mut Problem) {
    let Problem { model, transitions, treatments, .. } = &*problem;
    let fixed = |treatment: usize, parameter: usize| match treatments[treatment][parameter] {
        Slot::Fixed(value) => Some(value),
        Slot::Unknown(_) | Slot::Counted(_) => None,
    };
    let is_covariate = |&parameter: &usize| {
        let is_declared = model.spec().parameters[parameter].covariate.is_some();
        transitions.chunk_by(|a, b| a.culture == b.culture).any(|culture| {
            let values = culture.iter().filter_map(|step| fixed(step.treatment, parameter));
            let levels = values.map(f64::to_bits).collect::<BTreeSet<_>>().len();
            levels > if is_declared { 1 } else { MOST_LEVELS }
        })
    };
    let covariates: Vec<_> = (0..model.spec().parameters.len()).filter(is_covariate).collect();
    if covariates.is_empty() {
        return;
    }
    let mut alike = BTreeMap::<_, Vec<usize>>::new();
    for step in transitions {
        let slots = treatments[step.treatment].iter().enumerate();
        let rest = slots.filter(|(i, _)| !covariates.contains(i)).map(|(_, slot)| slot.identity());
        alike.entry((step.group, rest.collect::<Vec<_>>())).or_default().push(step.treatment);
    }
    let mut reported = BTreeMap::new();
    let mut added = Vec::new();
    for members in alike.into_values() {
        let mut slots = treatments[members[0]].clone();
        for &parameter in &covariates {
            let values: Vec<_> =
                members.iter().filter_map(|&member| fixed(member, parameter)).collect();
            if !values.is_empty() {
                slots[parameter] = Slot::Fixed(round_significant(
                    crate::inference::testing::statistics::mean(&values),
                    6,
                ));
            }
        }
        reported.extend(members.into_iter().map(|member| (member, treatments.len() + added.len())));
        added.push(slots);
    }
    problem.treatments.extend(added);
    problem.covariates = covariates;
    problem.reported = reported.into();
}
