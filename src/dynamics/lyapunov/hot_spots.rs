//! Hot spots: the states on an attractor at which one step most magnifies a small change.

use serde::{Deserialize, Serialize};

use super::spectrum::local_exponent;
use crate::dynamics::runs::orbit::settled;
use crate::model::setup::Setup;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spot {
    pub state: Vec<f64>,
    pub exponent: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sensitivity {
    pub spots: Vec<Spot>,
    /// The least and the greatest exponent of a longer run. NaN if it diverges.
    pub least: f64,
    pub greatest: f64,
}

impl Sensitivity {
    pub fn of(setup: &Setup) -> Self {
        let spot = |state: Vec<f64>| Spot {
            exponent: local_exponent(&setup.model, &setup.parameters, &state),
            state,
        };
        let mut spots: Vec<_> = settled(setup, 12_000).into_iter().map(spot).collect();
        let [least, greatest] = [f64::min, f64::max]
            .map(|pick| spots.iter().map(|spot| spot.exponent).fold(f64::NAN, pick));
        spots.truncate(1_200);
        Self { spots, least, greatest }
    }
}
