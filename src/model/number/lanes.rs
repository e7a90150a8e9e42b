//! A block of independent numbers, for iterating many orbits at once.

use std::ops::{Add, Div, Mul, Neg, Sub};

use wide::f64x2;

use super::exp::exp_vectors;
use super::{BELOW_ZERO, Function, Real};

/// `N` 128-bit vectors. One orbit is a chain of dependent operations, so the processor needs
/// several vectors in flight to stay busy.
#[derive(Clone, Copy, Debug)]
pub struct Lanes<const N: usize>(pub(in crate::model) [f64x2; N]);

pub type Block = Lanes<8>;

impl<const N: usize> Lanes<N> {
    pub const WIDTH: usize = 2 * N;

    #[inline(always)]
    pub fn from_fn(lane: impl Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(|i| f64x2::from_array([lane(2 * i), lane(2 * i + 1)])))
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[f64] {
        wide::bytemuck::cast_slice(&self.0)
    }

    pub fn as_mut_slice(&mut self) -> &mut [f64] {
        wide::bytemuck::cast_slice_mut(&mut self.0)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.map(f64x2::abs))
    }

    /// Zero in each lane where `other` is negative by more than rounding.
    #[inline(always)]
    pub(super) fn unless_negative(self, other: Self) -> Self {
        let is_negative = |i: usize| other.0[i].simd_lt(f64x2::splat(BELOW_ZERO));
        Self(std::array::from_fn(|i| is_negative(i).select(f64x2::ZERO, self.0[i])))
    }

    /// The smaller in each lane, or its own if either is NaN.
    #[inline(always)]
    pub fn lowered_to(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| other.0[i].simd_lt(self.0[i]).select(other.0[i], self.0[i])))
    }

    /// The greater in each lane, or its own if either is NaN.
    #[inline(always)]
    pub fn raised_to(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i].simd_lt(other.0[i]).select(other.0[i], self.0[i])))
    }
}

macro_rules! lanewise {
    ($($trait:ident $method:ident),*) => {$(
        impl<const N: usize> $trait for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for i in 0..N {
                    self.0[i] = self.0[i].$method(other.0[i]);
                }
                self
            }
        }
    )*};
}

lanewise!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize> Neg for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * Self::constant(-1.0)
    }
}

impl<const N: usize> Real for Lanes<N> {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self([f64x2::splat(value); N])
    }

    #[inline(always)]
    fn exponential(mut self) -> Self {
        exp_vectors(&mut self.0);
        self
    }

    fn apply(self, function: Function) -> Self {
        Self::from_fn(|i| function.value(self.as_slice()[i]))
    }

    fn least(self, other: Self) -> Self {
        Self::from_fn(|i| self.as_slice()[i].least(other.as_slice()[i]))
    }

    fn choose(self, then: Self, otherwise: Self) -> Self {
        Self::from_fn(|i| self.as_slice()[i].choose(then.as_slice()[i], otherwise.as_slice()[i]))
    }

    #[inline(always)]
    fn floored(self) -> Self {
        self.unless_negative(self)
    }

    fn power(self, exponent: Self) -> Self {
        Self::from_fn(|i| self.as_slice()[i].power(exponent.as_slice()[i]))
    }
}
