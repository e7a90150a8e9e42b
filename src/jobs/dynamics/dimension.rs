//! All the Lyapunov exponents of the skeleton's attractor, and the dimension that they give it.

use serde::{Deserialize, Serialize};

use crate::dynamics::lyapunov::spectrum::{dimension, spectrum};
use crate::jobs::Job;
use crate::model::Model;
use crate::model::process::Process;
use crate::model::setup::Setup;

const STEPS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dimension(pub Setup);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AttractorDimension {
    pub exponents: Vec<f64>,
    pub dimension: f64,
}

impl Job for Dimension {
    /// `None` if the run diverges.
    type Output = Option<AttractorDimension>;

    fn run(self) -> Self::Output {
        let setup = self.0.skeleton();
        let mut exponents =
            spectrum(&setup.model, &mut Process::new(&setup, 0), STEPS, setup.model.dimension());
        exponents.sort_by(|a, b| b.total_cmp(a));
        let is_known = !exponents.iter().any(|exponent| exponent.is_nan());
        is_known.then(|| AttractorDimension { dimension: dimension(&exponents), exponents })
    }
}
