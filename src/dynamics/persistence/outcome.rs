//! Whether the start decides who persists.
//!
//! This is the test of mutual invasibility (Turelli 1978). Each species in turn is left out while
//! the others settle, and then a few of it are added. If two such runs end with different
//! survivors, the start decides.

use serde::{Deserialize, Serialize};

use super::survivors::{FEW, Survival, survival, usual_number};
use crate::dynamics::attractors::classification::Attractor;
use crate::dynamics::simd::block::{self, Block, WIDTH};
use crate::model::number::Real;
use crate::model::process::has_diverged;
use crate::model::species::{Species, Subset};
use crate::model::{Model, ModelKind};

/// Times that a few of every species are added. A parasitoid dies out with its host, and cannot
/// return until the host has.
pub const ARRIVALS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    /// From every start that was tried.
    Survivors(Subset),
    StartDecides,
}

impl Outcome {
    /// Of all the attractors at one set of parameters. `None` for a model of one species.
    pub fn among(attractors: &[Attractor]) -> Option<Self> {
        let mut all = attractors.iter().filter_map(|attractor| attractor.survivors);
        let first = all.next()?;
        Some(if all.all(|other| other == first) {
            Self::Survivors(first)
        } else {
            Self::StartDecides
        })
    }
}

/// A start, with the usual number of any species that it lacks.
pub fn with_every_species(model: &ModelKind, start: &[f64]) -> Vec<f64> {
    let mut state = start.to_vec();
    for species in model.species().iter().filter(|species| species.stages.total(start) == 0.0) {
        let each = usual_number(model, species.stages) / species.stages.count() as f64;
        species.stages.members().for_each(|stage| state[stage] = each);
    }
    state
}

/// The same, but for one species.
pub fn without(model: &ModelKind, start: &[f64], absent: &Species) -> Vec<f64> {
    let mut state = with_every_species(model, start);
    absent.stages.members().for_each(|stage| state[stage] = 0.0);
    state
}

/// For each lane, who else can be left than its `known` survivors. Each run has `steps`.
pub fn other_survivors(
    model: &ModelKind,
    parameters: &[Block],
    start: &[f64],
    known: [Subset; WIDTH],
    steps: usize,
) -> [Option<Subset>; WIDTH] {
    let mut others = [None; WIDTH];
    let usual = with_every_species(model, start);
    for invader in model.species() {
        let mut states = block::gather(&[without(model, start, invader)]);
        for _ in 0..ARRIVALS {
            block::run(model, parameters, &mut states, steps / 4);
            for (count, usual) in states.iter_mut().zip(&usual) {
                *count = count.raised_to(Block::constant(FEW * usual));
            }
        }
        block::run(model, parameters, &mut states, steps / 2);
        let found = survival(model, parameters, &states);
        for (lane, Survival { survivors, is_settled }) in found.into_iter().enumerate() {
            // An invasion that is still under way shows nothing, unless it has cost a species.
            let has_lost = known[lane].members().any(|species| !survivors.has(species));
            let is_bounded = !has_diverged(&block::lane(&states[..model.dimension()], lane));
            if is_bounded && survivors != known[lane] && (is_settled || has_lost) {
                others[lane] =
                    others[lane].filter(|&other| other != Subset::NONE).or(Some(survivors));
            }
        }
    }
    others
}
