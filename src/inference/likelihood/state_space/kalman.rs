//! A Kalman filter and smoother for departures from a path, about which the model is made linear.
//!
//! Counts are taken one at a time, and the smoother is Durbin and Koopman's (2012, sections 4.4 and
//! 6.4). So nothing is inverted, and a variance may be zero.

use nalgebra::{SMatrix, SVector};

use super::observation::Observation;
use super::series::{Guess, Leg, Normal, Series};
use crate::inference::problem::State;
use crate::model::number::{Dual, Real, exp, ln};
use crate::model::{CLOCK, MAX_STATES, Model};

/// The logs of the stages, padded with zeros to `D`.
pub type Logs<const D: usize> = SVector<f64, D>;
pub type Square<const D: usize> = SMatrix<f64, D, D>;

/// A series under one guess, ready for many passes.
pub struct Course<'a, const D: usize> {
    pub series: &'a Series,
    pub guess: &'a Guess<'a>,
    pub size: usize,
    pub prior: [Normal; MAX_STATES],
    parameters: Vec<Vec<Dual<D>>>,
    /// For each leg, each stage that is counted at its end.
    observations: Vec<Vec<(usize, Observation)>>,
}

/// A leg, made linear about the state that it leaves.
pub struct Stride<const D: usize> {
    pub forecast: Logs<D>,
    pub slopes: Square<D>,
}

/// A count, made linear about the state that it is of.
pub struct Reading<const D: usize> {
    /// The log of what is counted, and its slopes.
    pub log: f64,
    pub slopes: Logs<D>,
    /// How far the count pulls that log, and with what variance.
    gap: f64,
    variance: f64,
    /// Minus the log of its density.
    pub misfit: f64,
}

impl<'a, const D: usize> Course<'a, D> {
    pub fn new(series: &'a Series, guess: &'a Guess) -> Self {
        let size = guess.model.dimension();
        let mut parameters = vec![Vec::new(); guess.parameters.len()];
        for leg in &series.legs {
            if parameters[leg.treatment].is_empty() {
                let values = guess.parameters[leg.treatment].iter();
                parameters[leg.treatment].extend(values.map(|&value| Dual::constant(value)));
            }
        }
        let observations = |counts: &State| {
            let counted = (0..size).filter(|&stage| !counts[stage].is_nan());
            counted.map(|stage| (stage, guess.counting.observation(counts[stage]))).collect()
        };
        let observations = series.legs.iter().map(|leg| observations(&leg.counts)).collect();
        Self { series, guess, size, prior: series.prior(guess), parameters, observations }
    }

    pub fn first_mean(&self) -> Logs<D> {
        Logs::from_fn(|stage, _| self.prior[stage].mean)
    }

    pub fn first_spread(&self) -> Square<D> {
        Square::from_diagonal(&Logs::from_fn(|stage, _| self.prior[stage].variance))
    }

    pub fn noise(&self, leg: &Leg) -> Logs<D> {
        Logs::from_fn(|stage, _| self.guess.variances[leg.group][stage])
    }

    pub fn stride(&self, leg: &Leg, from: &Logs<D>) -> Stride<D> {
        let (mut now, mut next) =
            ([Dual::constant(0.0); MAX_STATES], [Dual::constant(0.0); MAX_STATES]);
        (0..self.size)
            .for_each(|stage| now[stage] = Dual::variable(from[stage], stage).exponential());
        now[CLOCK] = Dual::constant(leg.clock);
        self.guess.model.step(&self.parameters[leg.treatment], &now, &mut next);
        let mut stride = Stride { forecast: Logs::zeros(), slopes: Square::zeros() };
        for (stage, Dual { value, slopes }) in next.into_iter().enumerate().take(self.size) {
            stride.forecast[stage] = ln(value);
            (0..D).for_each(|other| stride.slopes[(stage, other)] = slopes[other] / value);
        }
        stride
    }

    /// The counts at the end of the leg with this index, by stage.
    pub fn readings(&self, leg: usize, at: &Logs<D>) -> impl Iterator<Item = (usize, Reading<D>)> {
        self.observations[leg].iter().map(move |&(stage, observation)| {
            let (log, slopes) = match self.series.is_total {
                true => {
                    let counts =
                        Logs::<D>::from_fn(|i, _| if i < self.size { exp(at[i]) } else { 0.0 });
                    (ln(counts.sum()), counts / counts.sum())
                }
                false => (at[stage], Logs::from_fn(|i, _| f64::from(u8::from(i == stage)))),
            };
            let (gap, variance) = match observation {
                Observation::Normal { log: counted, variance, .. } => (counted - log, variance),
                Observation::Poisson { count, .. } => (count * exp(-log) - 1.0, exp(-log)),
                Observation::Missing => (0.0, f64::INFINITY),
            };
            (stage, Reading { log, slopes, gap, variance, misfit: -observation.log_density(log) })
        })
    }
}

/// What one count did to the filter.
pub struct Update<const D: usize> {
    slopes: Logs<D>,
    gain: Logs<D>,
    surprise: f64,
    /// Of the log of the count, given all that came before it.
    pub forecast: Normal,
}

impl<const D: usize> Reading<D> {
    /// `mean` is a departure from the state that it was read at.
    pub fn update(&self, mean: &mut Logs<D>, spread: &mut Square<D>) -> Update<D> {
        let leverage = *spread * self.slopes;
        let variance = self.slopes.dot(&leverage).max(0.0) + self.variance;
        let expected = self.slopes.dot(mean);
        let gain = leverage / variance;
        *mean += gain * (self.gap - expected);
        *spread -= gain * leverage.transpose();
        let forecast = Normal { mean: self.log + expected, variance };
        Update { slopes: self.slopes, gain, surprise: self.gap - expected, forecast }
    }
}

/// The filter at one time, before that time's counts.
pub struct Forecast<const D: usize> {
    pub mean: Logs<D>,
    pub spread: Square<D>,
    /// Where its updates end.
    counted: usize,
}

/// One pass of the filter along a path.
pub struct Pass<const D: usize> {
    pub forecasts: Vec<Forecast<D>>,
    pub updates: Vec<Update<D>>,
    slopes: Vec<Square<D>>,
    /// Minus the log of the joint density of the path and the counts, without its constants.
    pub misfit: f64,
    /// The part of Laplace's cost that needs no logarithm.
    squares: f64,
    /// Of each count about the truth.
    variances: Vec<f64>,
}

impl<const D: usize> Pass<D> {
    pub fn new(course: &Course<D>, path: &[Logs<D>]) -> Self {
        let mut mean = course.first_mean() - path[0];
        let mut spread = course.first_spread();
        let squares = |gaps: Logs<D>, variances: Logs<D>| -> f64 {
            let each = gaps.iter().zip(&variances).filter(|(_, variance)| **variance > 0.0);
            each.map(|(gap, variance)| gap * gap / (2.0 * variance)).sum()
        };
        let mut pass = Self {
            forecasts: Vec::with_capacity(path.len()),
            updates: Vec::with_capacity(path.len() * course.size),
            slopes: Vec::with_capacity(path.len()),
            misfit: squares(mean, spread.diagonal()),
            squares: 0.0,
            variances: Vec::with_capacity(path.len() * course.size),
        };
        pass.forecasts.push(Forecast { mean, spread, counted: 0 });
        for (index, leg) in course.series.legs.iter().enumerate() {
            let Stride { forecast, slopes } = course.stride(leg, &path[index]);
            let noise = course.noise(leg);
            let drift = forecast - path[index + 1];
            mean = slopes * mean + drift;
            spread = slopes * spread * slopes.transpose() + Square::from_diagonal(&noise);
            spread = (spread + spread.transpose()) / 2.0;
            pass.misfit += squares(drift, noise);
            let mut before = Forecast { mean, spread, counted: 0 };
            for (_, reading) in course.readings(index, &path[index + 1]) {
                let update = reading.update(&mut mean, &mut spread);
                let as_normal = reading.gap * reading.gap / (2.0 * reading.variance);
                pass.squares += update.surprise.powi(2) / (2.0 * update.forecast.variance)
                    + (reading.misfit - as_normal);
                pass.misfit += reading.misfit;
                pass.variances.push(reading.variance);
                pass.updates.push(update);
            }
            before.counted = pass.updates.len();
            pass.forecasts.push(before);
            pass.slopes.push(slopes);
        }
        pass
    }

    /// Minus the log-likelihood, by Laplace's approximation with the Gauss–Newton determinant, if
    /// the path is the likeliest.
    pub fn cost(&self) -> f64 {
        let ratios = self.updates.iter().zip(&self.variances);
        self.squares
            + ratios
                .map(|(update, variance)| 0.5 * ln(update.forecast.variance / variance))
                .sum::<f64>()
    }

    fn updates_at(&self, time: usize) -> &[Update<D>] {
        let first = time.checked_sub(1).map_or(0, |before| self.forecasts[before].counted);
        &self.updates[first..self.forecasts[time].counted]
    }

    /// The Gauss–Newton step: the likeliest departure at each time, given all the counts.
    pub fn step(&self) -> Vec<Logs<D>> {
        let mut pull = Logs::zeros();
        let mut steps = vec![Logs::zeros(); self.forecasts.len()];
        for (time, Forecast { mean, spread, .. }) in self.forecasts.iter().enumerate().rev() {
            for update in self.updates_at(time).iter().rev() {
                pull += update.slopes
                    * (update.surprise / update.forecast.variance - update.gain.dot(&pull));
            }
            steps[time] = mean + spread * pull;
            pull = time.checked_sub(1).map_or(pull, |leg| self.slopes[leg].tr_mul(&pull));
        }
        steps
    }

    /// The covariance at each time, given all the counts.
    pub fn spreads(&self) -> Vec<Square<D>> {
        let mut weight = Square::zeros();
        let mut all = vec![Square::zeros(); self.forecasts.len()];
        for (time, Forecast { spread, .. }) in self.forecasts.iter().enumerate().rev() {
            for update in self.updates_at(time).iter().rev() {
                let kept = Square::identity() - update.gain * update.slopes.transpose();
                weight = kept.tr_mul(&weight) * kept
                    + update.slopes * update.slopes.transpose() / update.forecast.variance;
            }
            all[time] = spread - spread * weight * spread;
            weight = time
                .checked_sub(1)
                .map_or(weight, |leg| self.slopes[leg].tr_mul(&weight) * self.slopes[leg]);
        }
        all
    }
}
