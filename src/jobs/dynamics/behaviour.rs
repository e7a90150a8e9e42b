//! The long-run behaviour of a setup.

use serde::{Deserialize, Serialize};

use crate::dynamics::attractors::behaviour::Behaviour;
use crate::jobs::Job;
use crate::model::setup::Setup;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Classify(pub Setup);

impl Job for Classify {
    type Output = Behaviour;

    fn run(self) -> Behaviour {
        Behaviour::of(&self.0)
    }
}
