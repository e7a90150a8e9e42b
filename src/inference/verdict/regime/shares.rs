//! How often each regime arises among parameter values that the data allow.
//!
//! Values are drawn from the estimates' sampling distribution, which is that of the jackknife where
//! the fit has intervals by culture. Nothing is refitted.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::{FIRM, PROBABLE, attractor_of, repels};
use crate::dynamics::attractors::classification::Effort;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::lyapunov::stochastic::{RUNS, StochasticExponent, along_one_run};
use crate::dynamics::runs::ensemble::quantile;
use crate::dynamics::simd::batch::{Run, classify_all};
use crate::inference::problem::{Problem, Slot};
use crate::inference::result::{Fit, Treatment};
use crate::inference::search::levenberg_marquardt::Objective;
use crate::inference::testing::regression::Projection;
use crate::inference::uncertainty::counted_mortality::Joint;
use crate::inference::uncertainty::jackknife::moved;
use crate::inference::uncertainty::profile::{ONE_PARAMETER, covariance};
use crate::inference::verdict::finding::Obstacle;
use crate::model::process::{generator, standard_normal};
use crate::model::setup::Setup;
use crate::sorting::SharedSort;

/// Draws come in batches of this many. More follow only while the luck of the draws could still
/// change what is said.
pub const BATCH: usize = 256;
const MOST_BATCHES: usize = 4;
/// That is, while the largest share is within so many standard errors of a threshold.
const TOO_CLOSE: f64 = 3.0;
/// A noisy run is dearer, and its exponent varies smoothly, so fewer draws get one.
const NOISY_DRAWS: usize = 80;
/// The variance of a run's luck is known only roughly, so an excess must be this many times it.
const BEYOND_LUCK: f64 = 2.0;
const SEED: u64 = 1;
/// The refits of a few cultures span fewer directions than there are estimates.
const RIDGE: f64 = 1e-8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegimeShares {
    /// The commonest first. Cycles longer than 8 steps and loops count as one regime.
    pub shares: Vec<(Regime, f64)>,
    /// The 95% interval of the Lyapunov exponent, without and with the fitted noise.
    pub exponent: Option<[f64; 2]>,
    pub noisy_exponent: Option<[f64; 2]>,
}

/// Variances that come from the likelihood are taken `excess` times larger.
pub fn regime_shares(
    problem: &Problem,
    fit: &Fit,
    treatment: &Treatment,
    stochastic: Option<StochasticExponent>,
    excess: f64,
) -> Result<RegimeShares, Obstacle> {
    let draw = sampler(problem, fit, treatment, excess).ok_or(Obstacle::NoStandardErrors)?;
    let run = |number| Run { parameters: draw(number), start: treatment.start.clone() };
    let mut tally = Vec::<(Regime, f64)>::new();
    let mut exponents = Vec::new();
    let mut drawn = 0;
    while drawn < MOST_BATCHES * BATCH && tally.first().is_none_or(|top| is_close(top.1, drawn)) {
        let runs: Vec<_> = (drawn..drawn + BATCH).map(run).collect();
        for (run, mut attractor) in runs.iter().zip(classify_all(&fit.model, &runs, Effort::SURVEY))
        {
            if repels(&attractor) {
                attractor = attractor_of(&fit.model, &run.parameters, &run.start);
            }
            exponents.extend(attractor.exponent());
            let regime = attractor.regime().coarse();
            match tally.iter_mut().find(|(known, _)| *known == regime) {
                Some((_, count)) => *count += 1.0,
                None => tally.push((regime, 1.0)),
            }
        }
        tally.order_by(|a, b| b.1.total_cmp(&a.1));
        drawn += BATCH;
    }
    let noisy = fit.noisy_setup(treatment);
    Ok(RegimeShares {
        shares: tally.into_iter().map(|(regime, count)| (regime, count / drawn as f64)).collect(),
        exponent: central(exponents, drawn),
        noisy_exponent: stochastic
            .and_then(|at_estimate| noisy_interval(&noisy, draw, at_estimate)),
    })
}

/// Each draw has one noisy run, whose own luck can be larger than the effect of its parameters. So
/// the exponents are regressed on the parameters, and of the residuals only what luck cannot
/// explain is kept.
fn noisy_interval(
    setup: &Setup,
    draw: impl Fn(usize) -> Vec<f64>,
    at_estimate: StochasticExponent,
) -> Option<[f64; 2]> {
    let run = |number: usize| {
        let setup = Setup { parameters: draw(number), ..setup.clone() };
        Some((along_one_run(&setup, number as u64)?, setup.parameters))
    };
    let (exponents, parameters): (Vec<_>, Vec<_>) = (0..NOISY_DRAWS).filter_map(run).unzip();
    let count = exponents.len();
    let columns =
        (0..setup.parameters.len()).map(|j| DVector::from_fn(count, |i, _| parameters[i][j]));
    let regression = Projection::with_constant(count, columns);
    let residuals = regression.residuals(&DVector::from_row_slice(&exponents));
    let variance = residuals.norm_squared() / count.saturating_sub(regression.rank()).max(1) as f64;
    let luck = RUNS as f64 * at_estimate.standard_error.powi(2);
    let kept = if variance > BEYOND_LUCK * luck { (1.0 - luck / variance).sqrt() } else { 0.0 };
    let smoothed =
        exponents.iter().zip(&residuals).map(|(value, rest)| value - (1.0 - kept) * rest);
    let [low, high] = central(smoothed.collect(), NOISY_DRAWS)?;
    let estimate = at_estimate.value?;
    let reach = ONE_PARAMETER.sqrt() * at_estimate.standard_error;
    Some([low.min(estimate - reach), high.max(estimate + reach)])
}

fn is_close(count: f64, drawn: usize) -> bool {
    [FIRM, PROBABLE].into_iter().any(|threshold| {
        let expected = threshold * drawn as f64;
        (count - expected).abs() < TOO_CLOSE * (expected * (1.0 - threshold)).sqrt()
    })
}

/// Gives the model's parameters under the treatment, for the draw with a number.
fn sampler(
    problem: &Problem,
    fit: &Fit,
    treatment: &Treatment,
    excess: f64,
) -> Option<impl Fn(usize) -> Vec<f64>> {
    let problem = problem.for_tests();
    let joint = Joint(&problem);
    let best = joint.extend(&fit.optimum).values;
    let bounds = joint.bounds();
    let index_of = |(parameter, slot): (usize, &Slot)| match *slot {
        Slot::Fixed(_) => None,
        Slot::Unknown(index) => Some((parameter, index)),
        Slot::Counted(index) => Some((parameter, fit.optimum.values.len() + index)),
    };
    let slots = problem.treatments[treatment.index].iter().enumerate();
    let (parameters, indices): (Vec<_>, Vec<_>) = slots.filter_map(index_of).unzip();
    let by_culture = |&index: &usize| fit.estimates.iter().find(|e| e.index == index)?.by_culture;
    let by_culture: Vec<_> = indices.iter().map(by_culture).collect();
    let by_census = match by_culture.contains(&None) {
        true => covariance(&joint, &best)?.select_rows(&indices).select_columns(&indices) * excess,
        false => DMatrix::zeros(0, 0),
    };
    let size = indices.len();
    let spread = |i: usize| match by_culture[i] {
        Some(interval) => interval.standard_error,
        None => by_census[(i, i)].sqrt(),
    };
    // Student's t is wider than the normal by this factor at the ends of an interval.
    let widening = |i: usize| by_culture[i].map_or(1.0, |by| by.t / ONE_PARAMETER.sqrt());
    let correlation = |i: usize, j: usize| match (by_culture[i], by_culture[j]) {
        _ if i == j => 1.0 + RIDGE,
        (Some(_), Some(_)) => fit.correlations[indices[i]][indices[j]],
        (None, None) => by_census[(i, j)] / (spread(i) * spread(j)),
        _ => 0.0,
    };
    let factor = DMatrix::from_fn(size, size, correlation).cholesky()?.unpack();
    let spreads: Vec<_> = (0..size).map(|i| (spread(i), widening(i))).collect();
    Some(move |number: usize| {
        let mut generator = generator(SEED, number as u64);
        let errors = &factor * DVector::from_fn(size, |_, _| standard_normal(&mut generator));
        let mut drawn = treatment.parameters.clone();
        for (i, (&parameter, &index)) in parameters.iter().zip(&indices).enumerate() {
            let (spread, widening) = spreads[i];
            let value = moved(best[index], spread, errors[i] * widening);
            drawn[parameter] = value.clamp(bounds[index].0, bounds[index].1);
        }
        drawn
    })
}

/// `None` unless most of the `tried` gave a value.
fn central(mut sample: Vec<f64>, tried: usize) -> Option<[f64; 2]> {
    sample.sort_unstable_by(f64::total_cmp);
    (2 * sample.len() > tried).then(|| [0.025, 0.975].map(|level| quantile(&sample, level)))
}
