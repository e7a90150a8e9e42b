//! What can be read from the counts with no model: extinction, seasons, and a plain cycle.

use std::collections::HashMap;
use std::f64::consts::TAU;

use nalgebra::DVector;

use super::Basis;
use super::candidates::Contest;
use super::draws::CountRange;
use super::series::{Census, CountSeries};
use crate::data::dataset::{Dataset, Shape};
use crate::inference::problem::shared_counts::in_place_of_zero;
use crate::inference::testing::periodogram::powers;
use crate::inference::testing::ranking::corrected_aic;
use crate::inference::testing::regression::Projection;
use crate::model::number::ln;

/// A culture has died out if it ends in at least this many zeros, and in over this many times as
/// many as it ever recovered from.
const ZEROS: usize = 3;
/// Seasons need this many years, and must lower AICc by this much.
const YEARS: f64 = 3.0;
const SEASONAL_GAIN: f64 = 10.0;
/// A plain cycle has at least this period and this many laps. Its autocorrelations at half a period
/// and at a whole one are beyond so many standard errors.
const SHORTEST_PERIOD: f64 = 2.5;
const LAPS: f64 = 4.0;
const ERRORS: f64 = 3.0;
/// A longer series is taken in pieces, so that the cost stays linear.
const LONGEST_PIECE: usize = 600;
/// With zeros among the counts, a trend needs this correlation of log count with time.
const TREND: f64 = 0.5;
const LONGEST_REPEAT: usize = 8;

/// When the last culture fell to zero, if all have died out.
pub fn last_fall(series: &[CountSeries]) -> Option<f64> {
    let fall = |CountSeries(censuses): &CountSeries| {
        let (living, zeros) = censuses.split_at(censuses.iter().rposition(|c| c.count > 0.0)? + 1);
        let runs = living.split(|census| census.count > 0.0);
        // Zeros before the first animals are no recovery.
        let recovered = runs.skip(1).map(<[_]>::len).max().unwrap_or(0);
        (zeros.len() >= ZEROS && zeros.len() > ZEROS * recovered).then(|| zeros[0].time)
    };
    let inhabited = series.iter().filter(|series| series.counts().any(|count| count > 0.0));
    inhabited.map(fall).collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::max)
}

/// Whether yearly waves improve delayed Gompertz, by least squares on logs.
pub fn seasons(contest: &Contest, dataset: &Dataset) -> Option<Basis> {
    let timing = dataset.timing;
    let year = timing.unit.year().filter(|_| dataset.shape != Shape::Pairs)?;
    let steps = &contest.problem.transitions;
    let years = DVector::from_fn(steps.len(), |i, _| dataset.times[steps[i].rows.to] / year);
    // The first two censuses are never scored, and the last stands for a step.
    let span = years.max() - years.min() + 3.0 * timing.mean_step() / year;
    let each_year = (year / timing.mean_step()).round();
    if each_year < 2.0 || span < YEARS - 0.01 {
        return None;
    }
    let least = in_place_of_zero(steps.iter().map(|step| step.next[0]));
    let logs = DVector::from_fn(steps.len(), |i, _| ln(steps[i].next[0].max(least)));
    let lags = [0, 1].map(|lag| DVector::from_fn(steps.len(), |i, _| ln(steps[i].now[lag])));
    let harmonics =
        (1..=if each_year > 4.0 { 2 } else { 1 }).map(|harmonic| TAU * f64::from(harmonic));
    let waves =
        harmonics.flat_map(|rate| [libm::cos, libm::sin].map(|wave| years.map(|t| wave(rate * t))));
    let waves: Vec<_> = waves.collect();
    let aicc = |columns: Vec<DVector<f64>>| {
        let projection = Projection::with_constant(logs.len(), columns);
        let variance = projection.residuals(&logs).norm_squared() / logs.len() as f64;
        let parameters = projection.rank() + 1;
        let aic = logs.len() as f64 * ln(variance) + 2.0 * parameters as f64;
        corrected_aic(aic, logs.len(), parameters)
    };
    let gain = aicc(lags.to_vec())? - aicc([&lags[..], &waves].concat())?;
    (gain > SEASONAL_GAIN).then(|| {
        let fitted = &logs - Projection::with_constant(logs.len(), waves).residuals(&logs);
        let peak = dataset.times[steps[fitted.imax()].rows.to];
        Basis::Seasons { peak: timing.unit.month_of(peak) }
    })
}

/// The period at which every culture's counts repeat to the last animal, if they change at all.
pub fn exact_repeat(series: &[CountSeries]) -> Option<usize> {
    let repeats = |&period: &usize| {
        series.iter().all(|series| {
            let mut by_phase = HashMap::new();
            series.0.len() as f64 >= LAPS * period as f64
                && series.0.iter().all(|census| {
                    *by_phase.entry(census.step % period).or_insert(census.count) == census.count
                })
        })
    };
    (1..=LONGEST_REPEAT).find(repeats).filter(|&period| period > 1)
}

/// The steps of each piece of each culture, and its log counts with a straight line taken out.
fn detrended(series: &[CountSeries]) -> Vec<(Vec<usize>, DVector<f64>)> {
    let least = in_place_of_zero(series.iter().flat_map(CountSeries::counts));
    let pieces = series.iter().flat_map(|CountSeries(censuses)| {
        censuses.chunks(censuses.len().div_ceil(censuses.len().div_ceil(LONGEST_PIECE)))
    });
    let piece = |censuses: &[Census]| {
        let steps: Vec<_> = censuses.iter().map(|census| census.step - censuses[0].step).collect();
        let logs = DVector::from_fn(steps.len(), |i, _| ln(censuses[i].count.max(least)));
        let residuals = Projection::straight_line(&steps).residuals(&logs);
        (steps, residuals)
    };
    pieces.map(piece).collect()
}

/// The period of the periodogram's highest peak, if the autocorrelations bear it out.
pub fn plain_cycle(series: &[CountSeries]) -> Option<f64> {
    /// Frequencies tried between each two that the series can tell apart.
    const FINENESS: usize = 8;
    let pieces = detrended(series);
    let span = pieces.iter().filter_map(|(steps, _)| Some(steps.last()? + 1)).max()?;
    let divisions = FINENESS * span.min(2 * LONGEST_PIECE);
    let frequencies: Vec<_> =
        (FINENESS..=divisions / 2).map(|j| j as f64 / divisions as f64).collect();
    let mut total = DVector::zeros(frequencies.len());
    for (steps, residuals) in &pieces {
        total += DVector::from_vec(powers(steps, residuals.as_slice(), &frequencies));
    }
    let (frequency, _) = frequencies.iter().zip(&total).max_by(|a, b| a.1.total_cmp(b.1))?;
    let period = 1.0 / frequency;
    let squares: f64 = pieces.iter().map(|(_, residuals)| residuals.norm_squared()).sum();
    let censuses: usize = pieces.iter().map(|(steps, _)| steps.len()).sum();
    let autocorrelation = |lag: f64| {
        let products = pieces.iter().flat_map(|(steps, residuals)| {
            let later = move |(i, step): (usize, &usize)| {
                let j = steps.binary_search(&(step + lag.round() as usize)).ok()?;
                Some(residuals[i] * residuals[j])
            };
            steps.iter().enumerate().filter_map(later)
        });
        products.sum::<f64>() / squares
    };
    let limit = ERRORS / (censuses as f64).sqrt();
    let is_plain = period >= SHORTEST_PERIOD
        && span as f64 >= LAPS * period
        && autocorrelation(period / 2.0) < -limit
        && autocorrelation(period) > limit;
    is_plain.then_some(period)
}

/// Zeros are forecast from a half, which can give sparse counts a trend that they do not have. And
/// the steps that gaps leave to be scored can go against the series as a whole.
pub fn allows_trend(series: &[CountSeries], growth: f64, range: &CountRange) -> bool {
    let least = in_place_of_zero(series.iter().flat_map(CountSeries::counts));
    let mut sums = [0.0; 3];
    for CountSeries(censuses) in series {
        let centred = |of: &dyn Fn(usize) -> f64| {
            let values = DVector::from_fn(censuses.len(), |i, _| of(i));
            values.add_scalar(-values.mean())
        };
        let times = centred(&|i| censuses[i].step as f64);
        let logs = centred(&|i| ln(censuses[i].count.max(least)));
        let terms = [times.dot(&logs), times.norm_squared(), logs.norm_squared()];
        sums = std::array::from_fn(|i| sums[i] + terms[i]);
    }
    let correlation = sums[0] / (sums[1] * sums[2]).sqrt();
    let agreement = correlation * (growth - 1.0).signum();
    if range.has_zeros { agreement >= TREND } else { agreement.is_nan() || agreement > -TREND }
}
