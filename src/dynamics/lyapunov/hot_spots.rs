//! Hot spots: the states on an attractor at which one step most magnifies a small change.

use serde::{Deserialize, Serialize};

use super::spectrum::local_exponent;
use crate::dynamics::EMPTY;
use crate::dynamics::attractors::classification::{AttractorKind, Effort, classify_with};
use crate::dynamics::attractors::lost_digits::pieces_of_chaos;
use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::dynamics::runs::orbit::settled;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

const STEPS: usize = 12_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spot {
    pub state: Vec<f64>,
    pub exponent: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sensitivity {
    pub spots: Vec<Spot>,
    /// The least and the greatest exponent of a longer run. NaN if it diverges or dies out.
    pub least: f64,
    pub greatest: f64,
    pub has_died: bool,
}

impl Sensitivity {
    pub fn of(setup: &Setup) -> Self {
        let spot = |state: Vec<f64>| Spot {
            exponent: local_exponent(&setup.model, &setup.parameters, &state),
            state,
        };
        let pieces = (setup.noise == Noise::None && !setup.lattice)
            .then(|| pieces_of_chaos(&setup.model, &setup.parameters, &setup.start, STEPS));
        let mut run = pieces.flatten().unwrap_or_else(|| settled(setup, STEPS));
        let is_gone = |state: &Vec<f64>| size_of(state) <= EMPTY * size_of(&setup.start);
        let has_died = setup.model.counts_animals()
            && run.len() == STEPS
            && run[STEPS / 2..].iter().all(is_gone);
        let runs_away = || {
            classify_with(&setup.model, &setup.parameters, &setup.start, Effort::GLANCE).kind
                == AttractorKind::Diverged
        };
        if has_died || run.len() < STEPS || runs_away() {
            run.clear();
        }
        let mut spots: Vec<_> = run.into_iter().map(spot).collect();
        let [least, greatest] = [f64::min, f64::max]
            .map(|pick| spots.iter().map(|spot| spot.exponent).fold(f64::NAN, pick));
        spots.truncate(1_200);
        // What is left of a species that is dying out would set the scale of its axis.
        for Spot { state, .. } in &mut spots {
            let dust = EMPTY * size_of(state);
            state.iter_mut().filter(|count| count.abs() < dust).for_each(|count| *count = 0.0);
        }
        Self { spots, least, greatest, has_died }
    }
}
