//! A block of numbers, each with its derivative in one direction.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Dual, Function, Lanes, Real};

#[derive(Clone, Copy, Debug)]
pub struct Tangent<const N: usize> {
    pub value: Lanes<N>,
    pub slope: Lanes<N>,
}

macro_rules! rule {
    ($trait:ident $method:ident, |$a:ident, $b:ident, $value:ident| $slope:expr) => {
        impl<const N: usize> $trait for Tangent<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let $a = self;
                let $b = other;
                let $value = self.value.$method(other.value);
                Self { value: $value, slope: $slope }
            }
        }
    };
}

rule!(Add add, |a, b, sum| a.slope.add(b.slope));
rule!(Sub sub, |a, b, difference| a.slope.sub(b.slope));
rule!(Mul mul, |a, b, product| a.slope.mul(b.value).add(a.value.mul(b.slope)));
rule!(Div div, |a, b, quotient| a.slope.sub(quotient.mul(b.slope)).div(b.value));

impl<const N: usize> Neg for Tangent<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, slope: -self.slope }
    }
}

impl<const N: usize> Tangent<N> {
    /// For the rarer functions, which have no vector form.
    fn by_lane(self, other: Self, function: impl Fn(Dual<1>, Dual<1>) -> Dual<1>) -> Self {
        let dual = |x: &Self, lane: usize| Dual {
            value: x.value.as_slice()[lane],
            slopes: [x.slope.as_slice()[lane]],
        };
        let mut result = self;
        for lane in 0..Lanes::<N>::WIDTH {
            let Dual { value, slopes: [slope] } = function(dual(&self, lane), dual(&other, lane));
            result.value.as_mut_slice()[lane] = value;
            result.slope.as_mut_slice()[lane] = slope;
        }
        result
    }
}

impl<const N: usize> Real for Tangent<N> {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self { value: Lanes::constant(value), slope: Lanes::constant(0.0) }
    }

    #[inline(always)]
    fn exponential(self) -> Self {
        let value = self.value.exponential();
        Self { value, slope: value * self.slope }
    }

    fn apply(self, function: Function) -> Self {
        self.by_lane(self, |x, _| x.apply(function))
    }

    fn least(self, other: Self) -> Self {
        self.by_lane(other, Dual::least)
    }

    fn choose(self, then: Self, otherwise: Self) -> Self {
        let value = self.value.choose(then.value, otherwise.value);
        Self { value, slope: self.value.choose(then.slope, otherwise.slope) }
    }

    #[inline(always)]
    fn floored(self) -> Self {
        Self { value: self.value.floored(), slope: self.slope.unless_negative(self.value) }
    }

    fn power(self, exponent: Self) -> Self {
        self.by_lane(exponent, Dual::power)
    }
}
