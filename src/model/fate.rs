//! What becomes of the animals in one term of a model's equations.
//!
//! A model states its terms as births and survivors. The skeleton, the lattice and the
//! Poisson-binomial model differ only in how a term becomes a number of animals.

use rand::Rng;
use rand_distr::{Binomial, Distribution, Poisson};

use super::number::{Real, whole_animals};

pub trait Fate<T: Real> {
    /// The chance of not being eaten, from its logarithm.
    #[inline(always)]
    fn escape(&mut self, exponent: T) -> T {
        exponent.exponential()
    }

    fn births(&mut self, mean: T) -> T;
    fn survivors(&mut self, animals: T, chance: T) -> T;
}

/// Each term is its mean.
pub struct Expected;

impl<T: Real> Fate<T> for Expected {
    #[inline(always)]
    fn births(&mut self, mean: T) -> T {
        mean
    }

    #[inline(always)]
    fn survivors(&mut self, animals: T, chance: T) -> T {
        animals * chance
    }
}

/// Each term is rounded by itself to whole animals (King et al. 2004).
pub struct Rounded;

impl Fate<f64> for Rounded {
    fn births(&mut self, mean: f64) -> f64 {
        whole_animals(mean)
    }

    fn survivors(&mut self, animals: f64, chance: f64) -> f64 {
        whole_animals(animals * chance)
    }
}

/// Births are Poisson and survivors binomial.
pub struct Sampled<'a, R>(pub &'a mut R);

/// Past this many animals the population has diverged, and a term keeps its mean.
const LARGEST_SAMPLED: f64 = 1e15;

impl<R: Rng> Fate<f64> for Sampled<'_, R> {
    fn births(&mut self, mean: f64) -> f64 {
        match Poisson::new(mean) {
            Ok(poisson) if mean < LARGEST_SAMPLED => poisson.sample(self.0),
            _ => mean,
        }
    }

    fn survivors(&mut self, animals: f64, chance: f64) -> f64 {
        match Binomial::new(animals as u64, chance) {
            Ok(binomial) if animals < LARGEST_SAMPLED => binomial.sample(self.0) as f64,
            _ => animals * chance,
        }
    }
}
