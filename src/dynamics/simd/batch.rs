//! Names the attractors of many orbits together, in SIMD lanes, with the bits that each has alone.

use super::block::{self, Block, WIDTH};
use crate::dynamics::attractors::classification::{
    Attractor, Effort, Judgement, Unsettled, is_plain_chaos, judge,
};
use crate::dynamics::attractors::orbit_history::{History, ROUND};
use crate::dynamics::lyapunov::largest::{largest_exponent, largest_exponents};
use crate::model::{Model, ModelKind, with_model};

/// A block costs about as much as four single orbits, however few of its lanes are used.
const FEWEST: usize = 4;
/// A block's histories take 13 MB for each variable, so larger models run one orbit at a time.
const MOST_VARIABLES: usize = 6;

#[derive(Clone)]
pub struct Run {
    pub parameters: Vec<f64>,
    pub start: Vec<f64>,
}

pub fn classify_all(model: &ModelKind, runs: &[Run], effort: Effort) -> Vec<Attractor> {
    with_model!(model, model => in_lanes(model, runs, effort))
}

#[inline(never)]
fn in_lanes(model: &impl Model, runs: &[Run], effort: Effort) -> Vec<Attractor> {
    let mut named = vec![None; runs.len()];
    let mut unsettled = Vec::new();
    let begin = |(index, run): (usize, &Run)| (index, History::new(model.dimension(), &run.start));
    let mut waiting = runs.iter().enumerate().map(begin);
    let mut going = Vec::new();
    loop {
        let mut goes_on = |(index, history): &(usize, History)| {
            match judge(model, &runs[*index].parameters, history, effort) {
                Judgement::GoOn => return true,
                Judgement::Named(attractor) => named[*index] = Some(attractor),
                Judgement::Unsettled(orbit) => unsettled.push((*index, orbit)),
            }
            false
        };
        going.retain(&mut goes_on);
        let room = WIDTH - going.len();
        going.extend(waiting.by_ref().filter(&mut goes_on).take(room));
        if going.is_empty() {
            break;
        } else if going.len() < FEWEST || model.dimension() > MOST_VARIABLES {
            for mut alone in going.drain(..) {
                loop {
                    let (index, history) = &mut alone;
                    history.extend(model, &runs[*index].parameters);
                    if !goes_on(&alone) {
                        break;
                    }
                }
            }
        } else {
            extend(model, runs, &mut going);
        }
    }
    for tried in effort.is_for_kind.then_some(Effort::GLANCE).into_iter().chain([effort]) {
        unsettled.retain(|(index, _)| named[*index].is_none());
        for group in unsettled.chunks(WIDTH) {
            let found = group.iter().zip(exponents(model, runs, group, tried));
            let is_final = |(_, exponent): &(_, f64)| tried == effort || is_plain_chaos(*exponent);
            for ((index, orbit), exponent) in found.filter(is_final) {
                named[*index] = Some(orbit.name(model, &runs[*index].parameters, exponent, tried));
            }
        }
    }
    named.into_iter().flatten().collect()
}

fn parameters<T>(runs: &[Run], group: &[(usize, T)]) -> Vec<Block> {
    let of = |index: usize| block::across(group, |(run, _)| runs[*run].parameters[index]);
    (0..runs[0].parameters.len()).map(of).collect()
}

/// Adds a round to each history.
#[inline(never)]
fn extend(model: &impl Model, runs: &[Run], group: &mut [(usize, History)]) {
    let parameters = parameters(runs, group);
    let size = model.dimension();
    let mut states =
        block::gather(&group.iter().map(|lane_run| lane_run.1.slots).collect::<Vec<_>>());
    let mut rooms: Vec<_> = group.iter_mut().map(|(_, history)| history.open_round()).collect();
    let mut at = 0;
    model.advance_block(&parameters, &mut states, ROUND, |now| {
        for (lane, room) in rooms.iter_mut().enumerate().take(WIDTH) {
            let slots = room[at..at + size].iter_mut().zip(now);
            slots.for_each(|(slot, stage)| *slot = stage.as_slice()[lane]);
        }
        at += size;
        true
    });
    for (lane, (_, history)) in group.iter_mut().enumerate() {
        history.close_round(std::array::from_fn(|slot| states[slot].as_slice()[lane]));
    }
}

fn exponents(
    model: &impl Model,
    runs: &[Run],
    group: &[(usize, Unsettled)],
    effort: Effort,
) -> Vec<f64> {
    let steps = effort.exponent_steps;
    if group.len() < FEWEST {
        let alone = |(index, orbit): &(usize, Unsettled)| {
            largest_exponent(model, &runs[*index].parameters, &orbit.slots, steps)
        };
        return group.iter().map(alone).collect();
    }
    let starts = block::gather(&group.iter().map(|lane_run| lane_run.1.slots).collect::<Vec<_>>());
    largest_exponents(model, &parameters(runs, group), &starts, steps).into()
}
