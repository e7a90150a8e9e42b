//! The true numbers of a series given all its counts, and each count's forecast from those before.

use std::f64::consts::SQRT_2;

use rand_pcg::Pcg64;
use statrs::distribution::{ContinuousCDF, Normal as Gaussian};

use super::grid::{self, Component, GridDensity};
use super::kalman::Course;
use super::observation::{CountingModel, LEAST_VARIANCE};
use super::series::{Guess, Normal, Series};
use super::{extended, laplace};
use crate::inference::likelihood::latent_process::{Moment, Reconstruction};
use crate::model::covariance::Covariance;
use crate::model::number::{exp, ln};
use crate::model::process::{generator, standard_normal, uniform};
use crate::model::{MAX_STATES, MOST_VARIABLES, Model};

const LEVELS: [f64; 3] = [0.025, 0.5, 0.975];
/// The same points of a standard normal.
const REACHES: [f64; 3] = [-1.959_963_984_540_054, 0.0, 1.959_963_984_540_054];
/// Simulated counts among which a Poisson count is ranked.
const DRAWS: usize = 1_000;
/// A chance this close to 0 or 1 is 8 standard deviations out, and no more can be told.
const LEAST_CHANCE: f64 = 1e-15;

pub fn of(series: &Series, guess: &Guess) -> Option<Reconstruction> {
    let places = series.legs.iter().map(|leg| (leg.row, leg.later));
    let blank = |(row, later)| {
        let unknown = [f64::NAN; MAX_STATES];
        Moment { row, later, truth: Vec::new(), expected: unknown, standardised: unknown }
    };
    let mut moments: Vec<_> =
        [(series.first_row, 0)].into_iter().chain(places).map(blank).collect();
    let mut generator = generator(1, series.first_row as u64);
    let spread = match guess.model.dimension() {
        1 if guess.is_linearised => linearised(series, guess, &mut moments, &mut generator)?,
        1 => on_grid(series, guess, &mut moments, &mut generator)?,
        2 | 3 => by_laplace::<3>(series, guess, &mut moments, &mut generator)?,
        4..=6 => by_laplace::<6>(series, guess, &mut moments, &mut generator)?,
        _ => by_laplace::<MOST_VARIABLES>(series, guess, &mut moments, &mut generator)?,
    };
    Some(Reconstruction { culture: series.culture, moments, spread })
}

fn by_laplace<const D: usize>(
    series: &Series,
    guess: &Guess,
    moments: &mut [Moment],
    generator: &mut Pcg64,
) -> Option<Covariance> {
    let course = Course::<D>::new(series, guess);
    let laplace::Mode { path, pass } = laplace::mode(&course, None)?;
    let size = course.size;
    let spreads = pass.spreads();
    for (time, moment) in moments.iter_mut().enumerate() {
        let band = |stage: usize| {
            let deviation = spreads[time][(stage, stage)].max(0.0).sqrt();
            REACHES.map(|reach| exp(path[time][stage] + reach * deviation))
        };
        moment.truth = (0..size).map(band).collect();
        let Some(leg) = time.checked_sub(1) else { continue };
        let before = &pass.forecasts[time];
        for (stage, reading) in course.readings(leg, &path[time]) {
            let mean = reading.log + reading.slopes.dot(&before.mean);
            let variance =
                reading.slopes.dot(&(before.spread * reading.slopes)).max(LEAST_VARIANCE);
            let parts = [Component { share: 1.0, normal: Normal { mean, variance } }];
            moment.expected[stage] = exp(mean);
            moment.standardised[stage] =
                standardised(&parts, guess.counting, series.legs[leg].counts[stage], generator);
        }
    }
    let last = spreads.last()?;
    let upper = (0..size).flat_map(|i| (i..size).map(move |j| last[(i, j)])).collect();
    // Rounding can leave the covariance of a precise count a little short of being one.
    let variances: Vec<_> = (0..size).map(|stage| last[(stage, stage)].max(0.0)).collect();
    Covariance::new(size, upper).or_else(|_| Covariance::independent(&variances)).ok()
}

fn linearised(
    series: &Series,
    guess: &Guess,
    moments: &mut [Moment],
    generator: &mut Pcg64,
) -> Option<Covariance> {
    let mut beliefs = Vec::new();
    extended::filter(series, guess, |belief| beliefs.push(belief))?;
    for (moment, Normal { mean, variance }) in moments.iter_mut().zip(extended::smoothed(&beliefs))
    {
        moment.truth = vec![REACHES.map(|reach| exp(mean + reach * variance.max(0.0).sqrt()))];
    }
    let counted = moments.iter_mut().zip(&beliefs).skip(1).filter(|(_, at)| !at.count.is_nan());
    for (moment, belief) in counted {
        moment.expected[0] = exp(belief.forecast.mean);
        // A scout is asked only for true numbers, and a Poisson residual takes many draws.
        if guess.counting != CountingModel::Poisson {
            let parts = [Component { share: 1.0, normal: belief.forecast }];
            moment.standardised[0] = standardised(&parts, guess.counting, belief.count, generator);
        }
    }
    Covariance::independent(&[beliefs.last()?.filtered.variance]).ok()
}

fn on_grid(
    series: &Series,
    guess: &Guess,
    moments: &mut [Moment],
    generator: &mut Pcg64,
) -> Option<Covariance> {
    let mut clouds = Vec::new();
    let mut forecasts = Vec::new();
    grid::filter(series, guess, |stage| {
        let moment = &mut moments[clouds.len()];
        if !clouds.is_empty() && !stage.count.is_nan() {
            moment.expected[0] = exp(median(stage.parts));
            moment.standardised[0] =
                standardised(stage.parts, guess.counting, stage.count, generator);
        }
        clouds.push(stage.cloud.clone());
        forecasts.push(stage.parts.to_vec());
    })?;
    for time in (1..clouds.len()).rev() {
        clouds[time - 1].shares = looking_back(&clouds[time], &forecasts[time]);
    }
    for (moment, cloud) in moments.iter_mut().zip(&clouds) {
        moment.truth = vec![LEVELS.map(|level| exp(quantile(cloud, level)))];
    }
    let last = clouds.last()?;
    let point = |(index, &share)| Component {
        share,
        normal: Normal { mean: last.node(index), variance: 0.0 },
    };
    let points: Vec<_> = last.shares.iter().enumerate().map(point).collect();
    Covariance::independent(&[grid::moments(&points).variance]).ok()
}

/// Shares out each node of a smoothed cloud among the parts of the forecast that led to it.
fn looking_back(cloud: &GridDensity, parts: &[Component]) -> Vec<f64> {
    let scales: Vec<_> = parts
        .iter()
        .map(|component| ln(component.share / component.normal.variance.sqrt()))
        .collect();
    let mut shares = vec![0.0; parts.len()];
    for (index, share) in
        cloud.shares.iter().enumerate().filter(|(_, share)| **share > LEAST_CHANCE)
    {
        let log = |(Component { normal, .. }, scale): (&Component, &f64)| {
            scale - (cloud.node(index) - normal.mean).powi(2) / (2.0 * normal.variance)
        };
        let logs: Vec<_> = parts.iter().zip(&scales).map(log).collect();
        let top = logs.iter().copied().fold(f64::MIN, f64::max);
        let near = |log: &f64| if *log > top - 40.0 { exp(log - top) } else { 0.0 };
        let weights: Vec<_> = logs.iter().map(near).collect();
        let total: f64 = weights.iter().sum();
        shares.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += share * weight / total);
    }
    shares
}

/// Each node's share is spread evenly around it.
fn quantile(cloud: &GridDensity, level: f64) -> f64 {
    let mut left = level * cloud.shares.iter().sum::<f64>();
    for (index, &share) in cloud.shares.iter().enumerate() {
        if left < share {
            return cloud.node(index) + cloud.spacing * (left / share - 0.5);
        }
        left -= share;
    }
    cloud.node(cloud.shares.len() - 1)
}

/// The chance that the mixture, with `more` variance, is below `log`.
fn below(parts: &[Component], more: f64, log: f64) -> f64 {
    let chance = |Component { share, normal }: &Component| {
        share * libm::erfc((normal.mean - log) / (normal.variance + more).sqrt() / SQRT_2) / 2.0
    };
    parts.iter().map(chance).sum::<f64>()
        / parts.iter().map(|component| component.share).sum::<f64>()
}

fn median(parts: &[Component]) -> f64 {
    let Normal { mean, variance } = grid::moments(parts);
    // A median is within one standard deviation of the mean.
    let (mut low, mut high) = (mean - variance.sqrt(), mean + variance.sqrt());
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        if below(parts, 0.0, middle) < 0.5 { low = middle } else { high = middle }
    }
    (low + high) / 2.0
}

/// The normal quantile of a count in its forecast. Ties among Poisson counts are broken at random.
fn standardised(
    parts: &[Component],
    counting: CountingModel,
    count: f64,
    generator: &mut Pcg64,
) -> f64 {
    let chance = match counting {
        CountingModel::Lognormal(variance) => below(parts, variance, ln(count)),
        CountingModel::Poisson => {
            let total: f64 = parts.iter().map(|component| component.share).sum();
            let mut index = 0;
            let mut reached = parts[0].share;
            let mut fewer = 0.0;
            let mut tied = 1.0;
            for draw in 0..DRAWS {
                while reached < (draw as f64 + 0.5) / DRAWS as f64 * total
                    && index + 1 < parts.len()
                {
                    index += 1;
                    reached += parts[index].share;
                }
                let Normal { mean, variance } = parts[index].normal;
                let truth = exp(mean + variance.sqrt() * standard_normal(generator));
                let drawn = counting.draw(truth, generator);
                fewer += f64::from(u8::from(drawn < count));
                tied += f64::from(u8::from(drawn == count));
            }
            (fewer + tied * uniform(generator)) / (DRAWS + 1) as f64
        }
    };
    // `inverse_cdf` panics on a NaN.
    if chance.is_nan() {
        return f64::NAN;
    }
    Gaussian::standard().inverse_cdf(chance.clamp(LEAST_CHANCE, 1.0 - LEAST_CHANCE))
}
