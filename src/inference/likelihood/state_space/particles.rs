//! A seeded particle filter, to check Laplace's approximation.
//!
//! Each counted stage is drawn near its count, so that precise counts do not starve the filter.

use rand_pcg::Pcg64;

use super::observation::Observation;
use super::series::{Guess, Series};
use crate::inference::likelihood::latent_process::ParticleCheck;
use crate::inference::problem::State;
use crate::inference::testing::statistics::{mean, scatter};
use crate::model::number::{exp, ln};
use crate::model::process::{generator, standard_normal, uniform};
use crate::model::{MAX_STATES, Model};

const SEED: u64 = 1;
const RUNS: usize = 10;
/// Particles × steps in one run, and the bounds on the particles.
const WORK: usize = 250_000;
const PARTICLES: (usize, usize) = (250, 5_000);
/// A Poisson count's density has a heavy tail, which the draws must cover.
const WIDER: f64 = 1.5;

/// Series are independent, so each one's runs are averaged before their logs are added.
pub fn check(all: &[Series], guess: &Guess) -> ParticleCheck {
    let steps: usize = all.iter().map(|series| series.legs.len()).sum();
    let particles = (WORK / steps.max(1)).clamp(PARTICLES.0, PARTICLES.1);
    let mut log_likelihood = 0.0;
    let mut variance = 0.0;
    let mut generator = generator(SEED, 0);
    for series in all {
        let logs: Vec<_> =
            (0..RUNS).map(|_| run(series, guess, particles, &mut generator)).collect();
        let top = logs.iter().copied().fold(f64::MIN, f64::max);
        log_likelihood +=
            top + ln(mean(&logs.iter().map(|log| exp(log - top)).collect::<Vec<_>>()));
        // By the spread of the logs, which unlike that of the likelihoods has no ceiling.
        let squares = if logs.iter().all(|log| log.is_finite()) {
            scatter(&logs).max(0.0)
        } else {
            f64::INFINITY
        };
        variance += squares / ((RUNS - 1) * RUNS) as f64;
    }
    ParticleCheck { log_likelihood, standard_error: variance.sqrt(), particles, runs: RUNS }
}

fn run(series: &Series, guess: &Guess, count: usize, generator: &mut Pcg64) -> f64 {
    let size = guess.model.dimension();
    let prior = series.prior(guess);
    let first = |_| {
        let mut logs = [0.0; MAX_STATES];
        for (log, normal) in logs.iter_mut().zip(&prior[..size]) {
            *log = normal.mean + normal.variance.sqrt() * standard_normal(generator);
        }
        logs
    };
    let mut particles: Vec<State> = (0..count).map(first).collect();
    let mut log_likelihood = 0.0;
    for leg in &series.legs {
        let observations = leg.counts.map(|count| guess.counting.observation(count));
        let advance = |logs: &mut State| {
            let forecast = guess.forecast(leg, &logs[..size]);
            let mut weight = 0.0;
            for stage in 0..size {
                let observation =
                    if series.is_total { Observation::Missing } else { observations[stage] };
                let variance = guess.variances[leg.group][stage];
                let (log, log_weight) = draw(forecast[stage], variance, observation, generator);
                logs[stage] = log;
                weight += log_weight;
            }
            if series.is_total {
                weight += observations[size - 1]
                    .log_density(ln(logs[..size].iter().map(|&log| exp(log)).sum()));
            }
            if weight.is_nan() { f64::NEG_INFINITY } else { weight }
        };
        let mut weights: Vec<_> = particles.iter_mut().map(advance).collect();
        let top = weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        if !top.is_finite() {
            return f64::NEG_INFINITY;
        }
        weights.iter_mut().for_each(|weight| *weight = exp(*weight - top));
        log_likelihood += top + ln(mean(&weights));
        particles = resampled(&particles, &weights, uniform(generator));
    }
    log_likelihood
}

/// A log, and the log of its weight.
fn draw(mean: f64, variance: f64, observation: Observation, generator: &mut Pcg64) -> (f64, f64) {
    let normal = standard_normal(generator);
    if let Observation::Missing = observation {
        return (mean + variance.sqrt() * normal, 0.0);
    }
    let peak = observation.peak(mean, variance);
    let wider = if let Observation::Poisson { .. } = observation { WIDER } else { 1.0 };
    let spread = wider / (1.0 / variance + peak.weight);
    let log = peak.mode + spread.sqrt() * normal;
    let ratio = ln(spread / variance) + normal * normal - (log - mean).powi(2) / variance;
    (log, ratio / 2.0 + observation.log_density(log))
}

/// Systematic resampling.
fn resampled(particles: &[State], weights: &[f64], offset: f64) -> Vec<State> {
    let stride = mean(weights);
    let mut index = 0;
    let mut reached = weights[0];
    let pick = |place: usize| {
        while reached < (place as f64 + offset) * stride && index + 1 < weights.len() {
            index += 1;
            reached += weights[index];
        }
        particles[index]
    };
    (0..particles.len()).map(pick).collect()
}
