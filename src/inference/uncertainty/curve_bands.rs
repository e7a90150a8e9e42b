//! The fitted curve of a model of one variable, with a band for the curve and one for new counts.

use nalgebra::DVector;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::profile::covariance;
use crate::data::dataset::Dataset;
use crate::dynamics::cycles::periodic_orbit::trace;
use crate::inference::problem::Problem;
use crate::inference::result::{Fit, Treatment};
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::number::exp;
use crate::model::process::Process;

const POINTS: usize = 80;
const DRAWS: usize = 2_000;
/// Both bands hold 95%.
const TAIL: f64 = 0.025;
/// The step of a difference quotient, in standard errors.
const NUDGE: f64 = 1e-4;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FittedCurve {
    pub counts: Vec<f64>,
    /// From each of those counts.
    pub forecasts: Vec<f64>,
    /// The low and the high edge for the curve itself. Absent if the estimates have no intervals
    /// to speak of.
    pub confidence: Option<[Vec<f64>; 2]>,
    /// The same for the next count, from the fitted noise alone.
    pub scatter: Option<[Vec<f64>; 2]>,
}

/// Each count of a treatment that was forecast, after the count that it was forecast from.
pub fn observed_steps(fit: &Fit, dataset: &Dataset, treatment: &Treatment) -> Vec<(f64, f64)> {
    let of_treatment =
        fit.forecasts.iter().filter(|forecast| forecast.treatment as usize == treatment.index);
    // A forecast across a gap is no point of the curve.
    let single_steps = of_treatment.filter(|forecast| !forecast.spans_gap);
    single_steps
        .filter_map(|forecast| {
            Some((dataset.numbers[0].values[forecast.rows.from]?, forecast.observed))
        })
        .collect()
}

/// Over the counts that steps began from, and from zero. The band of the curve is by the delta
/// method, on the log of a positive forecast, with Student's t. For a Ricker fit on the log scale
/// that is the exact band of a regression.
pub fn fitted_curve(problem: &Problem, fit: &Fit, treatment: &Treatment) -> FittedCurve {
    let starts = || problem.transitions.iter().chain(&problem.held_out).map(|step| step.now[0]);
    let [low, high] = [f64::min, f64::max].map(|pick| 1.05 * starts().fold(0.0, pick));
    let counts: Vec<_> =
        (0..=POINTS).map(|index| low + (high - low) * index as f64 / POINTS as f64).collect();
    let curve = |values: &[f64]| -> Vec<f64> {
        let parameters = problem.parameters(treatment.index, values);
        counts.iter().map(|&count| trace(&fit.model, &parameters, &[count], 2)[1][0]).collect()
    };
    let has_errors = !fit.has_failed() && fit.estimates.iter().all(|estimate| estimate.identified);
    FittedCurve {
        confidence: has_errors.then(|| confidence(problem, &fit.optimum.values, curve)).flatten(),
        scatter: (fit.method.noise != Noise::None && fit.method.traits.takes_counts_as_exact)
            .then(|| scatter(fit, treatment, &counts)),
        forecasts: curve(&fit.optimum.values),
        counts,
    }
}

fn confidence(
    problem: &Problem,
    best: &[f64],
    curve: impl Fn(&[f64]) -> Vec<f64>,
) -> Option<[Vec<f64>; 2]> {
    let size = problem.unknowns.len();
    let observations = problem.observations() as f64;
    let freedom = observations - size as f64;
    let reach = StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(1.0 - TAIL);
    // Maximum likelihood divides the squares by all the observations, which is too many.
    let covariance = covariance(&*problem.for_tests(), best)?.view((0, 0), (size, size))
        * observations
        / freedom;
    let forecasts = curve(best);
    let slopes_in = |index: usize| -> Vec<f64> {
        let mut nudged = best.to_vec();
        let step = NUDGE * covariance[(index, index)].sqrt();
        nudged[index] += step;
        curve(&nudged).iter().zip(&forecasts).map(|(new, old)| (new - old) / step).collect()
    };
    let slopes: Vec<_> = (0..size).map(slopes_in).collect();
    let edge = |side: f64| {
        let at = |(point, &forecast): (usize, &f64)| {
            let gradient = DVector::from_fn(size, |index, _| slopes[index][point]);
            let shift = side * reach * gradient.dot(&(&covariance * &gradient)).max(0.0).sqrt();
            match problem.model.counts_animals() && forecast > 0.0 {
                true => forecast * exp(shift / forecast),
                false => forecast + shift,
            }
        };
        forecasts.iter().enumerate().map(at).collect()
    };
    Some([edge(-1.0), edge(1.0)])
}

/// Every count gets the same random numbers, so the edges are smooth.
fn scatter(fit: &Fit, treatment: &Treatment, counts: &[f64]) -> [Vec<f64>; 2] {
    let setup = fit.noisy_setup(treatment);
    let edges = |&count: &f64| {
        let mut run = Process::new(&setup, 0);
        let draw = |_| {
            run.set_state(&[count]);
            run.advance();
            run.state()[0]
        };
        let mut draws: Vec<_> = (0..DRAWS).map(draw).collect();
        draws.sort_unstable_by(f64::total_cmp);
        let tail = (TAIL * DRAWS as f64) as usize;
        (draws[tail], draws[DRAWS - 1 - tail])
    };
    let (low, high) = counts.iter().map(edges).unzip();
    [low, high]
}

/// Whether the next count depends on the last alone.
pub fn has_curve(fit: &Fit) -> bool {
    fit.model.dimension() == 1 && !fit.model.uses_time()
}
