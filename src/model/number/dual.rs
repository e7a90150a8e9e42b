//! Forward-mode derivatives.
//!
//! `num-dual` would call the platform's `exp`, and a chaotic orbit would then part from the
//! scalar one within a few hundred steps.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{BELOW_ZERO, Function, Real, exp, ln};

/// A value with its derivatives in `N` directions.
#[derive(Clone, Copy, Debug)]
pub struct Dual<const N: usize> {
    pub value: f64,
    pub slopes: [f64; N],
}

impl<const N: usize> Dual<N> {
    /// The variable that moves in `direction` alone, or a constant if that is not below `N`.
    pub fn variable(value: f64, direction: usize) -> Self {
        Self::new(value, |i| if i == direction { 1.0 } else { 0.0 })
    }

    #[inline(always)]
    fn new(value: f64, slope: impl Fn(usize) -> f64) -> Self {
        Self { value, slopes: std::array::from_fn(slope) }
    }
}

impl<const N: usize> Add for Dual<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.value + other.value, |i| self.slopes[i] + other.slopes[i])
    }
}

impl<const N: usize> Sub for Dual<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.value - other.value, |i| self.slopes[i] - other.slopes[i])
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
impl<const N: usize> Mul for Dual<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.value * other.value, |i| {
            self.slopes[i] * other.value + self.value * other.slopes[i]
        })
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "the quotient rule")]
impl<const N: usize> Div for Dual<N> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let quotient = self.value / other.value;
        Self::new(quotient, |i| (self.slopes[i] - quotient * other.slopes[i]) / other.value)
    }
}

impl<const N: usize> Neg for Dual<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.value, |i| -self.slopes[i])
    }
}

impl<const N: usize> Real for Dual<N> {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self { value, slopes: [0.0; N] }
    }

    #[inline(always)]
    fn exponential(self) -> Self {
        let value = exp(self.value);
        Self::new(value, |i| value * self.slopes[i])
    }

    fn apply(self, function: Function) -> Self {
        let slope = function.slope(self.value);
        Self::new(function.value(self.value), |i| chain(slope, self.slopes[i]))
    }

    fn least(self, other: Self) -> Self {
        if other.value < self.value || other.value.is_nan() { other } else { self }
    }

    fn choose(self, then: Self, otherwise: Self) -> Self {
        match self.value {
            0.0 => otherwise,
            value if value.is_nan() => self,
            _ => then,
        }
    }

    fn floored(self) -> Self {
        if self.value < BELOW_ZERO { Self::constant(0.0) } else { self }
    }

    fn power(self, exponent: Self) -> Self {
        let value = self.value.power(exponent.value);
        let by_base = exponent.value * self.value.power(exponent.value - 1.0);
        let by_exponent = if value == 0.0 { 0.0 } else { value * ln(self.value) };

        Self::new(value, |i| {
            chain(by_base, self.slopes[i]) + chain(by_exponent, exponent.slopes[i])
        })
    }
}

/// At 0 a root or a power can have an infinite slope, which must not spoil the other directions.
fn chain(outer: f64, inner: f64) -> f64 {
    if inner == 0.0 { 0.0 } else { outer * inner }
}
