//! Keeps some transitions from the fit, to judge its predictions.

use std::collections::{BTreeMap, BTreeSet};

use super::{Problem, Slot, Transition};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::inputs::culture_selection::CultureSelection;
use crate::inference::settings::Holdout;
use crate::model::process::{generator, uniform};

pub fn hold_out(
    problem: &mut Problem,
    dataset: &Dataset,
    selection: &CultureSelection,
    holdout: &Holdout,
) -> Result<(), FitError> {
    let cultures = match holdout {
        Holdout::Cultures(list) => selection.select(list)?,
        Holdout::Half(seed) => half_of_each_treatment(problem, dataset.cultures.len(), *seed),
        Holdout::None | Holdout::Times(..) => vec![false; dataset.cultures.len()],
    };
    let is_held = |transition: &Transition| match *holdout {
        Holdout::Times(from, to) => {
            dataset.times[transition.rows.from] >= from && dataset.times[transition.rows.to] <= to
        }
        _ => cultures[transition.culture],
    };
    (problem.held_out, problem.transitions) = problem.transitions.drain(..).partition(is_held);
    problem.schedule = problem.schedule.iter().filter(|step| !is_held(step)).cloned().collect();
    problem.count_deaths();
    let used = |transitions: &[Transition]| -> BTreeSet<usize> {
        transitions.iter().map(|transition| transition.treatment).collect()
    };
    let fitted = used(&problem.transitions);
    for slot in used(&problem.held_out).into_iter().flat_map(|held| &problem.treatments[held]) {
        let unknown = match *slot {
            Slot::Fixed(_) => continue,
            Slot::Unknown(index) => &problem.unknowns[index],
            Slot::Counted(index) => &problem.counted[index].unknown,
        };
        if !fitted.iter().any(|&treatment| problem.treatments[treatment].contains(slot)) {
            return Err(FitError::OnlyHeldOut { name: unknown.name.clone() });
        }
    }
    Ok(())
}

/// A culture's treatment is that of its last step. An odd one out stays in the fit.
fn half_of_each_treatment(problem: &Problem, cultures: usize, seed: u64) -> Vec<bool> {
    let last: BTreeMap<_, _> =
        problem.transitions.iter().map(|t| (t.culture, t.treatment)).collect();
    let mut generator = generator(seed, 0);
    let mut drawn: Vec<_> =
        last.into_iter().map(|(c, t)| (t, uniform(&mut generator), c)).collect();
    drawn.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut held = vec![false; cultures];
    for members in drawn.chunk_by(|a, b| a.0 == b.0) {
        members[..members.len() / 2].iter().for_each(|member| held[member.2] = true);
    }
    held
}
