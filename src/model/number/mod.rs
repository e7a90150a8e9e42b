//! The number types that a model's equations run on.
//!
//! Every operation is an IEEE 754 basic operation or portable software, so a result has the same
//! bits on every platform, and a SIMD lane has the same bits as the scalar.

mod dual;
mod exp;
mod function;
mod lanes;
mod tangent;

use std::ops::{Add, Div, Mul, Neg, Sub};

pub use dual::Dual;
pub use exp::{exp, exp_groups};
pub use function::Function;
pub use lanes::{Block, Lanes};
pub use tangent::Tangent;

/// A real number, a block of them, or one that carries derivatives.
///
/// The functions are not named `exp` and `ln` because `f64`'s own methods, which call the
/// platform's library, would silently take precedence.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    fn constant(value: f64) -> Self;
    fn exponential(self) -> Self;
    /// `self` to a real power, for `self` ≥ 0.
    fn power(self, exponent: Self) -> Self;
    fn apply(self, function: Function) -> Self;
    /// The smaller, or NaN if either is.
    fn least(self, other: Self) -> Self;
    /// `otherwise` where `self` is 0, NaN where it is NaN, and elsewhere `then`.
    fn choose(self, then: Self, otherwise: Self) -> Self;
    /// Zero where it is negative by more than rounding.
    fn floored(self) -> Self;
}

/// A solver leaves an absent species within this of zero, and must keep its slope there.
const BELOW_ZERO: f64 = -1e-9;

impl Real for f64 {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn exponential(self) -> Self {
        exp(self)
    }

    fn power(self, exponent: Self) -> Self {
        libm::pow(self, exponent)
    }

    fn apply(self, function: Function) -> Self {
        function.value(self)
    }

    fn least(self, other: Self) -> Self {
        if other < self || other.is_nan() { other } else { self }
    }

    fn choose(self, then: Self, otherwise: Self) -> Self {
        match self {
            0.0 => otherwise,
            _ if self.is_nan() => self,
            _ => then,
        }
    }

    fn floored(self) -> Self {
        if self < BELOW_ZERO { 0.0 } else { self }
    }
}

/// The natural logarithm, with the same bits everywhere.
pub fn ln(x: f64) -> f64 {
    libm::log(x)
}

/// Halves round up, also those that binary fractions put just short, such as 5 × (1 − 0.9).
pub fn whole_animals(animals: f64) -> f64 {
    const JUST_SHORT: f64 = 1e-10;
    (animals + (0.5 + JUST_SHORT)).floor()
}
