//! The observation model: the density of a count, given the log of the true number. Its error is
//! lognormal or Poisson.

use std::f64::consts::TAU;

use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use crate::model::fate::{Fate, Sampled};
use crate::model::number::{exp, ln};
use crate::model::process::standard_normal;

/// A counting error of 0 is taken as this variance, which changes no digit that is shown.
pub const LEAST_VARIANCE: f64 = 1e-12;
/// A mode is only a place to put nodes or particles around, so it need not be close.
const NEAR_MODE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum CountingModel {
    /// With its variance.
    Lognormal(f64),
    Poisson,
}

impl CountingModel {
    pub fn observation(self, count: f64) -> Observation {
        match self {
            _ if count.is_nan() => Observation::Missing,
            Self::Lognormal(variance) => {
                let variance = variance.max(LEAST_VARIANCE);
                Observation::Normal {
                    log: ln(count),
                    variance,
                    constant: -0.5 * ln(TAU * variance),
                }
            }
            Self::Poisson => Observation::Poisson { count, constant: -libm::lgamma(count + 1.0) },
        }
    }

    /// About the variance of the log of a count, when the truth has this log.
    pub fn variance_at(self, log: f64) -> f64 {
        match self {
            Self::Lognormal(variance) => variance.max(LEAST_VARIANCE),
            Self::Poisson => exp((-log).min(30.0)),
        }
    }

    pub fn draw(self, truth: f64, generator: &mut Pcg64) -> f64 {
        match self {
            Self::Lognormal(variance) => truth * exp(variance.sqrt() * standard_normal(generator)),
            Self::Poisson => Sampled(generator).births(truth),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Observation {
    Missing,
    Normal { log: f64, variance: f64, constant: f64 },
    Poisson { count: f64, constant: f64 },
}

/// The top of the product of a normal density and that of an observation.
pub struct Peak {
    pub mode: f64,
    /// The observation's own share of the curvature there.
    pub weight: f64,
}

impl Observation {
    /// Of the count, or of its log if the error is lognormal.
    pub fn log_density(self, x: f64) -> f64 {
        match self {
            Self::Missing => 0.0,
            Self::Normal { log, variance, constant } => {
                constant - (x - log) * (x - log) / (2.0 * variance)
            }
            Self::Poisson { count, constant } => constant + count * x - exp(x),
        }
    }

    pub fn peak(self, mean: f64, spread: f64) -> Peak {
        match self {
            Self::Missing => Peak { mode: mean, weight: 0.0 },
            Self::Normal { log, variance, .. } => Peak {
                mode: log + (mean - log) * variance / (spread + variance),
                weight: 1.0 / variance,
            },
            Self::Poisson { count, .. } => {
                // Both starts are above the mode, from where Newton's method cannot overshoot.
                let log = ln(count.max(0.5));
                let blend = if count > 0.0 {
                    (mean + spread * count * log) / (1.0 + spread * count)
                } else {
                    mean
                };
                let mut mode = blend.min(ln(count + 1.0 + (mean - log).max(0.0) / spread));
                let mut weight = exp(mode);
                for _ in 0..40 {
                    let step =
                        ((mean - mode) + spread * (count - weight)) / (1.0 + spread * weight);
                    if step.abs() < NEAR_MODE {
                        break;
                    }
                    mode += step;
                    weight = exp(mode);
                }
                Peak { mode, weight }
            }
        }
    }
}
