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
    /// Weighs the models of one count.
    Behaviour,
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
    /// The weighing has tried counting error and no regulation already. And a simulated run cannot
    /// recover from zero, as the weighing lets a count do.
    pub fn bears_on_weighed_model(self, has_zeros: bool) -> bool {
        match self {
            Self::CountingError | Self::Regulation | Self::RegulationWithError => false,
            Self::Simulation => !has_zeros,
            _ => true,
        }
    }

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
            Self::Behaviour => Check::Models,
            Self::Modes => Check::Modes,
            Self::Approximation => Check::Approximation,
            Self::Regime { .. } | Self::CoreRegime { .. } => Check::Regime,
        }
    }
}
