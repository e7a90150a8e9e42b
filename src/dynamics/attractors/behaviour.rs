//! The long-run behaviour of a setup: its attractor with and without rounding, and how the run gets
//! there.

use serde::{Deserialize, Serialize};

use super::classification::{
    Attractor, AttractorKind, classify_and_time, classify_on_lattice, lattice_settling_step,
};
use super::lost_digits::lost_digits;
use super::rotation_number::rotation_number;
use crate::dynamics::lyapunov::stochastic::{StochasticExponent, stochastic_exponent};
use crate::dynamics::persistence::invasion::{Invasion, invasions};
use crate::dynamics::persistence::outcome::other_survivors;
use crate::dynamics::persistence::survivors::{name_survivors, present};
use crate::dynamics::simd::block::{self, WIDTH};
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::model::species::Subset;
use crate::model::{MAX_STATES, Model};

/// Steps for each species to invade the others in.
const INVASION_STEPS: usize = 3_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Behaviour {
    /// Of the deterministic, continuous model.
    pub skeleton: Attractor,
    /// Of the deterministic lattice, if the setup is on it.
    pub lattice: Option<Attractor>,
    /// Along noisy runs, if the setup has noise.
    pub stochastic: Option<StochasticExponent>,
    pub reproductive_number: Option<f64>,
    /// The Allee threshold and the step that first falls below it, where that ends the run.
    pub crash: Option<(f64, usize)>,
    /// The stage and the step at which the equations first go below zero, where that ends the run.
    pub overshoot: Option<(usize, usize)>,
    /// The step from which the run is seen to rest or repeat.
    pub settles_at: Option<usize>,
    /// Turns in a step, on an invariant loop.
    pub rotation: Option<f64>,
    /// The step at which chaos ends because the arithmetic has run out of digits.
    pub digits_end: Option<usize>,
    /// Who is left from some other start, if that differs from the skeleton's survivors.
    pub other_survivors: Option<Subset>,
    pub invasions: Vec<Invasion>,
}

impl Behaviour {
    /// The attractor that the setup reaches with its noise off.
    pub fn attractor(&self) -> &Attractor {
        self.lattice.as_ref().unwrap_or(&self.skeleton)
    }

    pub fn of(setup: &Setup) -> Self {
        let model = &setup.model;
        let parameters = &setup.parameters;
        let held = Setup { lattice: false, ..setup.without_noise() }.with_sum_held().model;
        let (mut skeleton, settles_at) = classify_and_time(&held, parameters, &setup.start);
        name_survivors(model, [(parameters.clone(), &mut skeleton)]);
        let other_survivors = skeleton.survivors.and_then(|known| {
            let lanes = block::splat(parameters);
            other_survivors(model, &lanes, &setup.start, [known; WIDTH], INVASION_STEPS)[0]
        });
        let threshold =
            model.allee_threshold(parameters).filter(|_| skeleton.kind == AttractorKind::Extinct);
        let crash = threshold.and_then(|threshold| {
            let mut run = Process::new(&Setup { lattice: false, ..setup.without_noise() }, 0);
            let is_below = |_: &usize| {
                let count = run.state()[0];
                run.advance();
                count < threshold
            };
            Some((threshold, (0..=100_000).find(is_below)?))
        });
        let lattice = (setup.lattice && !model.uses_time()).then(|| on_lattice(setup));
        let settling =
            |attractor: &Attractor| Some(lattice_settling_step(setup, attractor.period?));
        let is_loop = skeleton.kind == AttractorKind::Loop && !model.uses_time();
        Self {
            settles_at: lattice.as_ref().map_or(settles_at, settling),
            rotation: is_loop
                .then(|| rotation_number(model, parameters, &skeleton.state))
                .flatten(),
            overshoot: (skeleton.kind == AttractorKind::Extinct)
                .then(|| overshoot(setup))
                .flatten(),
            digits_end: (skeleton.kind == AttractorKind::Chaos)
                .then(|| Some(lost_digits(model, parameters, &setup.start)?.states.len()))
                .flatten(),
            other_survivors,
            invasions: invasions(setup),
            lattice,
            reproductive_number: model.reproductive_number(parameters),
            stochastic: stochastic_exponent(setup),
            skeleton,
            crash,
        }
    }
}

/// A species that has no whole animal at one step of a cycle has none at the next.
fn on_lattice(setup: &Setup) -> Attractor {
    let attractor = classify_on_lattice(setup);
    let is_known = !setup.model.species().is_empty() && attractor.kind != AttractorKind::Diverged;
    Attractor { survivors: is_known.then(|| present(setup, &attractor.state)), ..attractor }
}

fn overshoot(Setup { model, parameters, start, .. }: &Setup) -> Option<(usize, usize)> {
    let mut state = [0.0; MAX_STATES];
    state[..start.len()].copy_from_slice(start);
    (1..=100_000).take_while(|_| model.can_overshoot()).find_map(|step| {
        state = model.forecast(parameters, &state);
        Some((state[..start.len()].iter().position(|&count| count < 0.0)?, step))
    })
}
