//! The functions that only typed-in models use.

use super::ln;
use super::whole_animals;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Function {
    Ln,
    Sqrt,
    Abs,
    Round,
    Sin,
    Cos,
}

impl Function {
    pub fn value(self, x: f64) -> f64 {
        match self {
            Self::Ln => ln(x),
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
            Self::Round => whole_animals(x),
            Self::Sin => libm::sin(x),
            Self::Cos => libm::cos(x),
        }
    }

    pub fn slope(self, x: f64) -> f64 {
        match self {
            Self::Ln => 1.0 / x,
            Self::Sqrt => 0.5 / x.sqrt(),
            Self::Abs => x.signum(),
            Self::Round => 0.0,
            Self::Sin => libm::cos(x),
            Self::Cos => -libm::sin(x),
        }
    }
}
