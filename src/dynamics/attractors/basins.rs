//! Which attractor each start leads to, and which phase of it.
//!
//! The phases of a p-cycle are p fixed points of the map applied p times, each with its own basin.

use serde::{Deserialize, Serialize};

use super::classification::AttractorKind;
use super::coexistence::FoundAttractor;
use super::steady_trend::runs_away;
use crate::dynamics::cycles::periodic_orbit::trace;
use crate::dynamics::simd::block::{self, WIDTH};
use crate::model::process::has_diverged;
use crate::model::setup::Setup;
use crate::model::{Model, with_model};

const ROUND: usize = 250;
const MOST_ROUNDS: usize = 24;
/// A start that has reached no cycle by then is given to an aperiodic attractor that it is near.
/// The points kept of one have gaps, so a start that is near none is asked again at each round.
const APERIODIC_ROUNDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Basin {
    pub attractor: usize,
    /// The point of the cycle that the start itself stands in for.
    pub phase: usize,
}

/// `None` for a start that is still undetermined after 6,000 steps, or that has a missing count.
pub fn basins(
    model: &impl Model,
    parameters: &[f64],
    members: &[FoundAttractor],
    starts: &[Vec<f64>],
) -> Vec<Option<Basin>> {
    let lanes = block::splat(parameters);
    let unbounded = members.iter().position(|m| m.attractor.kind == AttractorKind::Diverged);
    let mut found = vec![None; starts.len()];
    let mut open: Vec<_> =
        starts.iter().cloned().enumerate().filter(|start| !has_diverged(&start.1)).collect();
    for round in 1..=MOST_ROUNDS {
        for group in open.chunks_mut(WIDTH) {
            let mut states = block::gather(&group.iter().map(|entry| &entry.1).collect::<Vec<_>>());
            block::run(model, &lanes, &mut states, ROUND);
            // Slow growth would never pass the limit of divergence.
            let grows = unbounded.filter(|_| round == APERIODIC_ROUNDS).map(|attractor| {
                (Basin { attractor, phase: 0 }, runs_away(model, &lanes, &states))
            });
            for (lane, (index, state)) in group.iter_mut().enumerate() {
                *state = block::lane(&states[..model.dimension()], lane);
                found[*index] = arrival(members, state, round * ROUND).or_else(|| {
                    (round >= APERIODIC_ROUNDS)
                        .then(|| aperiodic(model, parameters, members, state))?
                });
                let growth = grows.filter(|(_, lanes)| lanes[lane]).map(|(basin, _)| basin);
                found[*index] = found[*index].or(growth);
            }
        }
        open.retain(|(index, _)| found[*index].is_none());
    }
    found
}

fn arrival(members: &[FoundAttractor], state: &[f64], steps: usize) -> Option<Basin> {
    members.iter().enumerate().filter(|(_, member)| member.is_periodic()).find_map(
        |(attractor, member)| {
            if member.attractor.kind == AttractorKind::Diverged {
                return has_diverged(state).then_some(Basin { attractor, phase: 0 });
            }
            let (point, gap) = member.shape.nearest(state);
            let period = member.shape.period();
            (gap <= member.reach)
                .then(|| Basin { attractor, phase: (point + period - steps % period) % period })
        },
    )
}

fn aperiodic(
    model: &impl Model,
    parameters: &[f64],
    members: &[FoundAttractor],
    state: &[f64],
) -> Option<Basin> {
    let probes = trace(model, parameters, state, 3);
    let near = |member: &FoundAttractor| {
        !member.is_periodic() && member.is_within(4.0 * member.reach, &probes)
    };
    members.iter().position(near).map(|attractor| Basin { attractor, phase: 0 })
}

/// The positions at which a series has jumped to another attractor or phase since the last census
/// that has one.
pub fn switches(members: &[FoundAttractor], basins: &[Option<Basin>]) -> Vec<usize> {
    let known: Vec<_> = basins.iter().enumerate().filter_map(|(t, d)| Some((t, (*d)?))).collect();
    let jumps = |pair: &&[(usize, Basin)]| {
        let ((then, before), (now, after)) = (pair[0], pair[1]);
        let member = &members[before.attractor];
        let period = if member.is_periodic() { member.shape.period().max(1) } else { 1 };
        after != Basin { phase: (before.phase + now - then) % period, ..before }
    };
    known.windows(2).filter(jumps).map(|pair| pair[1].0).collect()
}

/// The phases of longer cycles are not told apart.
pub const MOST_PHASES: usize = 30;

/// Where each start ends up.
pub fn basins_of(
    setup: &Setup,
    members: &[FoundAttractor],
    starts: &[Vec<f64>],
) -> Vec<Option<Basin>> {
    with_model!(&setup.model, model => basins(model, &setup.parameters, members, starts))
}
