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
    Tanh,
    Floor,
    Ceil,
    Log10,
    /// 1 above zero, and otherwise 0.
    Positive,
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
            Self::Tanh => libm::tanh(x),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Log10 => libm::log10(x),
            Self::Positive if x.is_nan() => x,
            Self::Positive => f64::from(u8::from(x > 0.0)),
        }
    }

    pub fn slope(self, x: f64) -> f64 {
        match self {
            Self::Ln => 1.0 / x,
            Self::Sqrt => 0.5 / x.sqrt(),
            Self::Abs => x.signum(),
            Self::Round | Self::Floor | Self::Ceil | Self::Positive => 0.0,
            Self::Tanh => 1.0 - libm::tanh(x) * libm::tanh(x),
            Self::Log10 => std::f64::consts::LOG10_E / x,
            Self::Sin => libm::cos(x),
            Self::Cos => -libm::sin(x),
        }
    }
}
