//! Which species are left in the long run, from a state that is past its transient.
//!
//! Exclusion can be too slow for a run to finish. So a species also counts as lost if it is in
//! steady decline, and would go on declining however rare it became.

use crate::dynamics::attractors::classification::{Attractor, AttractorKind};
use crate::dynamics::attractors::steady_trend::{PERCEPTIBLE, scaled_trend, trends};
use crate::dynamics::simd::block::{self, Block, States, WIDTH};
use crate::model::Model;
use crate::model::ModelKind;
use crate::model::setup::Setup;
use crate::model::species::Subset;

/// A species that stays under this share of its usual number is gone, as a real one would be.
const VANISHED: f64 = 1e-12;
/// A species is made this much rarer, to see whether it would recover.
const RARER: f64 = 1e-30;
/// A decline under this share of that of a rare species is an approach to some other level.
const SHARE_OF_RARE: f64 = 0.1;
/// A steady change in the log of a species' number that shows it to be still on its way.
const MOVING: f64 = 1e-3;
/// A few animals, as a share of the usual number.
pub const FEW: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survival {
    /// By their places among the model's species.
    pub survivors: Subset,
    /// Whether none of them is steadily rising or falling.
    pub is_settled: bool,
}

/// The typed start of some stages, which shows their unit. 1 if they start at zero.
pub fn usual_number(model: &ModelKind, stages: Subset) -> f64 {
    Some(stages.total(model.usual_start())).filter(|&total| total > 0.0).unwrap_or(1.0)
}

/// Of each lane.
pub fn survival(model: &ModelKind, parameters: &[Block], states: &States) -> [Survival; WIDTH] {
    let sets: Vec<_> = model.species().iter().map(|species| species.stages).collect();
    let mut found = [Survival { survivors: Subset::NONE, is_settled: true }; WIDTH];
    let trends = trends(model, parameters, *states, &sets);
    for (index, (trend, &stages)) in trends.iter().zip(&sets).enumerate() {
        let least = VANISHED * usual_number(model, stages);
        let mut when_rare = None;
        for (lane, found) in found.iter_mut().enumerate() {
            let growth = trend.growth(lane);
            let mut goes_on_falling = || {
                let rare = when_rare
                    .get_or_insert_with(|| scaled_trend(model, parameters, states, stages, RARER));
                let stays_rare = rare.greatest(lane) < VANISHED * trend.greatest(lane);
                stays_rare && rare.growth(lane) < 0.0 && growth < SHARE_OF_RARE * rare.growth(lane)
            };
            let is_lost =
                trend.greatest(lane) < least || growth < -PERCEPTIBLE && goes_on_falling();
            if !is_lost {
                found.survivors = Subset::of(found.survivors.members().chain([index]));
                found.is_settled &= growth.is_nan() || growth.abs() < MOVING;
            }
        }
    }
    found
}

/// Gives each attractor its survivors, if the model has several species. Each comes with its
/// parameters.
pub fn name_survivors<'a>(
    model: &ModelKind,
    attractors: impl IntoIterator<Item = (Vec<f64>, &'a mut Attractor)>,
) {
    if model.species().is_empty() {
        return;
    }
    let is_bounded =
        |(_, attractor): &(_, &mut Attractor)| attractor.kind != AttractorKind::Diverged;
    let mut bounded: Vec<_> = attractors.into_iter().filter(is_bounded).collect();
    for group in bounded.chunks_mut(WIDTH) {
        let parameter = |index| block::across(group, |(values, _)| values[index]);
        let parameters: Vec<_> = (0..group[0].0.len()).map(parameter).collect();
        let states: Vec<_> = group.iter().map(|(_, attractor)| &attractor.state).collect();
        let found = survival(model, &parameters, &block::gather(&states));
        for ((_, attractor), Survival { survivors, .. }) in group.iter_mut().zip(found) {
            attractor.survivors = Some(survivors);
        }
    }
}

/// The species that a census finds. Noise that multiplies never gives exactly zero, so a species
/// must have half an animal, or a few of its start if that is less.
pub fn present(Setup { model, start, .. }: &Setup, state: &[f64]) -> Subset {
    let is_there = |stages: Subset| stages.total(state) > (FEW * stages.total(start)).min(0.5);
    let species = model.species().iter().enumerate();
    Subset::of(species.filter(|(_, species)| is_there(species.stages)).map(|(index, _)| index))
}
