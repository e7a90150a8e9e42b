//! R₀ of an infection, or of an enemy that lives on the other variables, at the state without it.
//!
//! The slopes of its own stages at that state are split into T, which they keep with nothing else
//! present, and the new cases F. R₀ is the spectral radius of F(I − T)⁻¹ (Allen and van den
//! Driessche 2008).

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::dynamics::SPECK;
use crate::dynamics::cycles::periodic_orbit::{EDGE, distance, size_of};
use crate::dynamics::stability::linearisation::{eigenvalues, linearise, spectral_radius};
use crate::model::setup::Setup;
use crate::model::species::Species;
use crate::model::{MAX_STATES, Model};

/// Steps in which the other variables must come to rest.
const SETTLING: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invasion {
    pub invader: String,
    /// Where the model rests without it.
    pub state: Vec<f64>,
    pub r0: f64,
}

/// For each group of variables that cannot last alone, and that the others can rest without.
pub fn invasions(setup: &Setup) -> Vec<Invasion> {
    let groups = setup.model.groups().iter().filter(|_| !setup.model.uses_time());
    groups.filter_map(|group| invasion(setup, group)).collect()
}

fn invasion(Setup { model, parameters, start, .. }: &Setup, group: &Species) -> Option<Invasion> {
    let size = model.dimension();
    let stages: Vec<_> = group.stages.members().collect();
    let slopes = |state: &[f64]| linearise(model, parameters, state, 1, None).jacobian;
    let own = |all: &DMatrix<f64>| {
        DMatrix::from_fn(stages.len(), stages.len(), |i, j| all[(stages[i], stages[j])])
    };
    let alone: Vec<_> = (0..size).map(|i| if group.stages.has(i) { SPECK } else { 0.0 }).collect();
    let alone = slopes(&alone);
    let staying = own(&alone);
    if spectral_radius(&eigenvalues(&staying)) >= 1.0 - EDGE {
        return None;
    }
    let mut state = [0.0; MAX_STATES];
    (0..size).filter(|&i| !group.stages.has(i)).for_each(|i| state[i] = start[i]);
    // Where the total is fixed, the infected go back to the class that infection draws on.
    if model.is_closed() {
        let beside = slopes(&state[..size]);
        let gain =
            |i: &usize| stages.iter().map(|&j| beside[(*i, j)] - alone[(*i, j)]).sum::<f64>();
        let susceptible = (0..size).min_by(|a, b| gain(a).total_cmp(&gain(b)))?;
        state[susceptible] += group.stages.total(start);
    }
    model.advance(parameters, &mut state, SETTLING, |_| {});
    let next = model.forecast(parameters, &state);
    let state = &state[..size];
    if !(0.0..EDGE * size_of(state)).contains(&distance(state, &next)) {
        return None;
    }
    let new_cases = own(&slopes(state)) - &staying;
    let lifetime = DMatrix::identity(stages.len(), stages.len()) - staying;
    let r0 = spectral_radius(&eigenvalues(&lifetime.lu().solve(&new_cases)?));
    let only_gains = new_cases.iter().all(|&slope| slope > -EDGE);
    (only_gains && r0 > EDGE && r0.is_finite()).then(|| Invasion {
        invader: group.name.clone(),
        state: state.to_vec(),
        r0,
    })
}
