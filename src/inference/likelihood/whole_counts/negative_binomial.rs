//! A count with mean m and variance m + s²m². The unknown of the spread is s², which is 0 for a
//! Poisson count.
//!
//! The probability is written as a deviance and Stirling's corrections (Loader 2000). Differences
//! of ln Γ would lose their digits both for large counts and as s² nears 0.

use std::f64::consts::TAU;

use libm::log1p;
use rand_pcg::Pcg64;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::gamma::checked_gamma_lr;

use super::{Count, Law, Score, Words};
use crate::inference::settings::Form;
use crate::model::noise::Noise;
use crate::model::number::{exp, ln};
use crate::model::process::negative_binomial;

/// From here up, Stirling's series is good to about 10⁻¹³.
const STIRLING_FROM: f64 = 15.0;
const MOST_DISPERSION: f64 = 1e6;
/// A tail is summed count by count up to this standard deviation, or for a count below it. Past
/// that it is taken from the gamma distribution of the same mean and variance.
const WIDEST_SUMMED: f64 = 300.0;
/// Forecasts below this count as none, since their slopes would overflow.
const VANISHING: f64 = 1e-150;
/// Nearer to zero the direct formula cancels, and four terms of the series are enough.
const SERIES_BELOW: f64 = 1e-3;
/// A tail is summed until its terms fall below this share of the first.
const NEGLIGIBLE: f64 = 1e-12;
/// Below this, a probability has digits only as a logarithm.
const UNDERFLOWING: f64 = 1e-300;

#[derive(Debug)]
pub struct NegativeBinomial;

pub struct Dispersion {
    value: f64,
    /// Of the shape, 1/s².
    shape: Stirling,
}

/// δ(x) = ln x! − ln(√(2πx) xˣ e⁻ˣ), and its derivative with respect to 1/x.
#[derive(Clone, Copy)]
struct Stirling {
    error: f64,
    slope: f64,
}

impl Stirling {
    fn by_series(inverse: f64) -> Self {
        let y = inverse * inverse;
        Self {
            error: inverse * (1.0 / 12.0 - y * (1.0 / 360.0 - y * (1.0 / 1260.0 - y / 1680.0))),
            slope: 1.0 / 12.0 - y * (1.0 / 120.0 - y * (1.0 / 252.0 - y / 240.0)),
        }
    }

    /// Takes 1/x, so that x may be infinite.
    fn at_inverse(inverse: f64) -> Self {
        let x = 1.0 / inverse;
        if x >= STIRLING_FROM {
            return Self::by_series(inverse);
        }
        let mut shifted = x;
        let mut product = 1.0;
        let mut harmonic = 0.0;
        while shifted < STIRLING_FROM {
            product *= shifted;
            harmonic += 1.0 / shifted;
            shifted += 1.0;
        }
        let above = Self::by_series(1.0 / shifted);
        let log_x = ln(x);
        let log_shifted = ln(shifted);
        let leading = |x: f64, log: f64| (x - 0.5) * log - x;
        let by_x = -above.slope / (shifted * shifted) + (log_shifted - 0.5 / shifted)
            - (log_x - 0.5 / x)
            - harmonic;
        Self {
            error: above.error + leading(shifted, log_shifted) - leading(x, log_x) - ln(product),
            slope: -x * x * by_x,
        }
    }
}

/// (u − ln(1 + u)) / u², which is ½ at 0. `log` is ln(1 + u).
fn bend(u: f64, log: f64) -> f64 {
    match u.abs() < SERIES_BELOW {
        true => 0.5 - u * (1.0 / 3.0 - u * (0.25 - u / 5.0)),
        false => (u - log) / (u * u),
    }
}

/// ln(`ratio`), given also `ratio` − 1, from whichever has kept its digits.
fn log_of(ratio: f64, less_one: f64) -> f64 {
    if less_one.abs() < 0.5 { log1p(less_one) } else { ln(ratio) }
}

impl Law for NegativeBinomial {
    type Spread = Dispersion;

    fn spread(&self, unknown: f64) -> Dispersion {
        Dispersion { value: unknown, shape: Stirling::at_inverse(unknown) }
    }

    fn variance(&self, unknown: f64) -> f64 {
        unknown
    }

    fn bounds(&self, _counts: &[Count]) -> (f64, f64) {
        (0.0, MOST_DISPERSION)
    }

    fn start(&self, pairs: &[(Count, f64)]) -> f64 {
        let excess: f64 = pairs.iter().map(|&(count, m)| (count.animals - m).powi(2) - m).sum();
        (excess / pairs.iter().map(|&(_, m)| m * m).sum::<f64>()).clamp(0.0, 10.0)
    }

    /// The target is the part of the cost that depends on the count alone.
    fn prepare(&self, animals: f64) -> Count {
        let constant = || Stirling::at_inverse(1.0 / animals).error + ln(TAU * animals) / 2.0;
        Count { animals, target: if animals > 0.0 { constant() } else { 0.0 }, width: 1.0 }
    }

    /// The curvatures are those expected of a count, with that of s² as for a normal one.
    fn score(&self, count: Count, forecast: f64, dispersion: &Dispersion) -> Score {
        if forecast == 0.0 {
            return Score::of_nothing(count);
        }
        if forecast < 0.0 {
            return Score { cost: f64::INFINITY, ..Score::default() };
        }
        let n = count.animals;
        let m = forecast;
        let s2 = dispersion.value;
        let at_count = 1.0 + s2 * n;
        let at_mean = 1.0 + s2 * m;
        let gap = (n - m) / at_mean;
        let log_widening = log_of(at_count / at_mean, s2 * gap);
        let bend = bend(s2 * gap, log_widening);
        let mut cost = if s2 == 0.0 { -gap } else { -log_widening / s2 };
        let mut by_spread = -gap * gap * bend;
        if n > 0.0 {
            let sum = Stirling::at_inverse(s2 / at_count);
            cost += n * log_of(n * at_mean / (m * at_count), (n - m) / (m * at_count));
            cost += count.target + log1p(s2 * n) / 2.0 + dispersion.shape.error - sum.error;
            by_spread += n / (2.0 * at_count) + dispersion.shape.slope;
            by_spread -= sum.slope / (at_count * at_count);
        }
        let stretch = if m < VANISHING { 0.0 } else { 1.0 / m };
        Score {
            cost,
            by_forecast: -gap * stretch,
            by_spread,
            forecast_curvature: stretch / at_mean,
            cross_curvature: 0.0,
            spread_curvature: (m / at_mean).powi(2) / 2.0,
        }
    }

    fn quantile_residual(&self, count: Count, forecast: f64, variance: f64, share: f64) -> f64 {
        let n = count.animals;
        let m = forecast;
        let s2 = variance;
        let log_probability = -self.score(count, m, &self.spread(s2)).cost;
        let scale = 1.0 + s2 * m;
        // P(j + 1) / P(j).
        let rise = |j: f64| m * (1.0 + s2 * j) / ((j + 1.0) * scale);
        let is_narrow = m * scale < WIDEST_SUMMED * WIDEST_SUMMED && scale < WIDEST_SUMMED;
        if is_narrow && n > m {
            let above = tail((0..).map(|step| rise(n + f64::from(step))));
            -normal_quantile(log_probability + ln(above + share))
        } else if is_narrow || n < WIDEST_SUMMED {
            let below = tail((0..n as u32).rev().map(|j| 1.0 / rise(j.into())));
            normal_quantile(log_probability + ln(below + share))
        } else {
            let below = checked_gamma_lr(m / scale, (n - 0.5 + share) / scale);
            normal_quantile(ln(below.unwrap_or(f64::NAN)))
        }
    }

    fn draw(&self, forecast: f64, variance: f64, generator: &mut Pcg64) -> f64 {
        negative_binomial(forecast, variance, generator)
    }

    fn allows_animals_from_none(&self) -> bool {
        false
    }

    fn words(&self) -> Words {
        Words {
            form: Form::NegativeBinomial,
            assumption: "Each count was taken as negative binomial, with its forecast m as mean \
                         and a variance of m + s²m².",
            sigma_caption: "The s² of each stage, whose counts have a variance of m + s²m². \
                            Stages are independent.",
            noise: Noise::NegativeBinomial,
        }
    }
}

/// The probability beyond a count over that of the count, from the ratios of successive terms.
fn tail(ratios: impl Iterator<Item = f64>) -> f64 {
    let terms = ratios.scan(1.0, |term, ratio| {
        *term *= ratio;
        Some(*term)
    });
    terms.take_while(|&term| term > NEGLIGIBLE).sum()
}

fn normal_quantile(log_probability: f64) -> f64 {
    match exp(log_probability) {
        probability if probability.is_nan() => f64::NAN,
        probability if probability < UNDERFLOWING => -(-2.0 * log_probability.max(-1e6)).sqrt(),
        probability => Normal::standard().inverse_cdf(probability.min(1.0 - f64::EPSILON)),
    }
}
