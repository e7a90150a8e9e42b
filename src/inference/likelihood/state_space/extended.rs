//! The extended Kalman filter and smoother of one variable, on the log of its true number.
//!
//! It is exact for a model that is linear in logs, under lognormal error. For any other it is a
//! quick stand-in for the [`super::grid`].

use super::observation::{CountingModel, Observation, Peak};
use super::series::{Guess, Normal, Series};
use crate::model::ModelKind;
use crate::model::built_in::growth::Growth;
use crate::model::number::{Dual, exp, ln};

/// The filter at one census.
#[derive(Clone, Copy)]
pub struct Belief {
    /// Before its count, and after.
    pub forecast: Normal,
    pub filtered: Normal,
    /// NaN unless it is scored.
    pub count: f64,
    /// Of the step that led here.
    slope: f64,
}

pub fn is_exact(model: &ModelKind, counting: CountingModel) -> bool {
    use Growth::{DensityIndependent, Gompertz, Walk};
    counting != CountingModel::Poisson
        && matches!(model, ModelKind::Growth(Walk | DensityIndependent | Gompertz))
}

/// Minus the log-likelihood. `None` where the counts have no chance.
pub fn filter(series: &Series, guess: &Guess, mut visit: impl FnMut(Belief)) -> Option<f64> {
    let mut forecast = series.prior(guess)[0];
    let mut count = if series.scores_first() { series.first_counts[0] } else { f64::NAN };
    let mut slope = 0.0;
    let mut cost = 0.0;
    for leg in series.legs.iter().map(Some).chain([None]) {
        let observation = guess.counting.observation(count);
        let Peak { mode, weight } = smooth_peak(observation, forecast);
        let narrowing = 1.0 + forecast.variance * weight;
        if !count.is_nan() {
            let surprise = (mode - forecast.mean).powi(2) / forecast.variance;
            cost += (surprise + ln(narrowing)) / 2.0 - observation.log_density(mode);
        }
        let filtered = Normal { mean: mode, variance: forecast.variance / narrowing };
        visit(Belief { forecast, filtered, count, slope });
        if let Some(leg) = leg {
            let Dual { value: mean, slopes } = guess.slope(leg, mode);
            slope = slopes[0];
            let variance = slope * slope * filtered.variance + guess.variances[leg.group][0];
            forecast = Normal { mean, variance };
            count = leg.counts[0];
        }
    }
    cost.is_finite().then_some(cost)
}

/// Difference quotients need a Poisson mode to more digits than the grid does.
fn smooth_peak(observation: Observation, Normal { mean, variance }: Normal) -> Peak {
    let peak = observation.peak(mean, variance);
    let Observation::Poisson { count, .. } = observation else { return peak };
    (0..2).fold(peak, |Peak { mode, weight }, _| {
        let mode = mode + (mean - mode + variance * (count - weight)) / (1.0 + variance * weight);
        Peak { mode, weight: exp(mode) }
    })
}

/// The log of the true number at each census, given all the counts.
pub fn smoothed(beliefs: &[Belief]) -> Vec<Normal> {
    let mut all: Vec<_> = beliefs.iter().map(|belief| belief.filtered).collect();
    for time in (1..beliefs.len()).rev() {
        let Belief { forecast, slope, .. } = beliefs[time];
        let later = all[time];
        let earlier = &mut all[time - 1];
        let gain = earlier.variance * slope / forecast.variance;
        earlier.mean += gain * (later.mean - forecast.mean);
        earlier.variance += gain * gain * (later.variance - forecast.variance);
    }
    all
}
