//! The slow checks, which workers take side by side.

use serde::{Deserialize, Serialize};

use super::finding::Check;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Balance,
    Window,
    Cultures,
    Zeros,
    Forms,
    Periods,
    Simulation,
    Regulation,
    RegulationWithError,
    CountingError,
    Modes,
    Approximation,
    /// Of the treatment at this place in the fit, with the variance of the estimates multiplied.
    Regime {
        place: usize,
        excess: f64,
    },
    /// The same for the core of an unbalanced experiment.
    CoreRegime {
        place: usize,
    },
}

impl Part {
    pub fn check(self) -> Check {
        match self {
            Self::Balance => Check::Balance,
            Self::Window => Check::Window,
            Self::Cultures => Check::Cultures,
            Self::Zeros => Check::Zeros,
            Self::Forms => Check::Form,
            Self::Periods => Check::Periods,
            Self::Simulation => Check::Simulation,
            Self::Regulation | Self::RegulationWithError => Check::Regulation,
            Self::CountingError => Check::Counting,
            Self::Modes => Check::Modes,
            Self::Approximation => Check::Approximation,
            Self::Regime { .. } | Self::CoreRegime { .. } => Check::Regime,
        }
    }
}
