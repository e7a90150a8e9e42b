//! Attractors that coexist: along a sweep, or at one set of parameters.

use serde::{Deserialize, Serialize};

use crate::dynamics::diagrams::coexistence::{
    Coexist, Coexistence, CoexistingAttractor, attractors_from,
};
use crate::jobs::Job;
use crate::model::setup::Setup;

/// The attractors at one set of parameters that are reached from these states, the simplest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SideBySide {
    pub setup: Setup,
    pub states: Vec<Vec<f64>>,
}

impl Job for Coexist {
    type Output = Coexistence;

    fn run(self) -> Coexistence {
        self.compute()
    }
}

impl Job for SideBySide {
    type Output = Vec<CoexistingAttractor>;

    fn run(self) -> Self::Output {
        attractors_from(&self.setup, &self.states)
    }
}
