//! Draws of the parameters and the noise that carry the error of the estimates.
//!
//! Each is a refit to steps simulated from the real censuses, with noise whose variance is drawn
//! too. Unlike normal draws from the Hessian, they do not depend on how the equations are written.

use nalgebra::{DMatrix, DVector};
use rand_distr::{ChiSquared, Distribution};
use rand_pcg::Pcg64;

use super::error::DecisionError;
use super::metropolis;
use crate::inference::forecast::simulation::{Origin, Simulator};
use crate::inference::likelihood::FittedNoise;
use crate::inference::likelihood::latent_process::Reconstruction;
use crate::inference::problem::Problem;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Stop;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::process::generator;

const DRAWS: usize = 1_000;
/// Where each needs a filter, or a fit to more counts than `MANY_COUNTS`.
const SLOW_DRAWS: usize = 200;
const MANY_COUNTS: usize = 500;
const REFIT_TOLERANCE: f64 = 1e-6;
/// Keeps these random numbers apart from those of the runs.
const STREAM: u64 = 1 << 40;

pub struct Draw {
    /// Of every treatment.
    pub parameters: Vec<Vec<f64>>,
    pub noise: FittedNoise,
    /// Where the counts have error, the last true numbers of each series.
    pub truth: Vec<Reconstruction>,
}

pub struct Draws {
    pub estimate: Draw,
    pub sample: Vec<Draw>,
    pub failed: usize,
}

impl Draw {
    fn at(problem: &Problem, values: &[f64]) -> Self {
        let mut truth = problem.likelihood.true_numbers(problem, values);
        for series in &mut truth {
            series.moments = Vec::from_iter(series.moments.pop());
        }
        Self { parameters: problem.all_parameters(values), noise: problem.noise(values), truth }
    }
}

impl Draws {
    pub fn new(problem: &Problem, fit: &Fit, seed: u64) -> Result<Self, DecisionError> {
        let estimate = Draw::at(problem, &fit.optimum.values);
        let varies = |sigma: &DMatrix<f64>| sigma.diagonal().iter().any(|&variance| variance > 0.0);
        let has_noise = match fit.method.noise {
            Noise::None => false,
            Noise::PoissonBinomial | Noise::NegativeBinomial => true,
            Noise::Log | Noise::Sqrt => estimate.noise.sigmas.values().any(varies),
        };
        let is_slow = fit.latent.is_some() || problem.observations() > MANY_COUNTS;
        let tried = if is_slow { SLOW_DRAWS } else { DRAWS };
        let sample: Vec<_> = match &fit.latent {
            _ if !has_noise => return Err(DecisionError::NoNoise),
            Some(latent) if latent.is_exploratory(fit.model.variables()) => {
                return Err(DecisionError::Exploratory);
            }
            Some(latent) => {
                let peaks = [std::slice::from_ref(&fit.optimum), &latent.rivals].concat();
                let sample =
                    metropolis::sample(problem, &peaks, tried, &mut generator(seed, STREAM));
                sample.iter().map(|values| Draw::at(problem, values)).collect()
            }
            None => {
                let generators = (STREAM..).take(tried).map(|number| generator(seed, number));
                generators
                    .filter_map(|mut generator| refitted(problem, fit, &mut generator))
                    .collect()
            }
        };
        let failed = tried - sample.len();
        if 2 * failed > tried {
            return Err(DecisionError::NoDraws { failed, tried });
        }
        Ok(Self { estimate, sample, failed })
    }
}

fn refitted(problem: &Problem, fit: &Fit, generator: &mut Pcg64) -> Option<Draw> {
    let estimate = &fit.optimum.values;
    let mut simulator = Simulator::new(problem, estimate, Origin::RealCensus);
    redraw(&mut simulator.noise, problem, generator)?;
    let experiment = simulator.experiment(generator);
    let refit = experiment.likelihood.refit(&experiment, estimate, REFIT_TOLERANCE);
    (refit.stop == Stop::Converged).then(|| Draw {
        parameters: experiment.all_parameters(&refit.values),
        noise: simulator.noise,
        truth: Vec::new(),
    })
}

/// Multiplies the variance of a stage with n counts by n / χ²(ν), and keeps the correlations. Each
/// stage gives up its share of the degrees of freedom. `None` if there are none left.
fn redraw(noise: &mut FittedNoise, problem: &Problem, generator: &mut Pcg64) -> Option<()> {
    let share_left = 1.0 - problem.unknowns.len() as f64 / problem.observations() as f64;
    for (&group, sigma) in &mut noise.sigmas {
        let mut counts = DVector::<f64>::zeros(sigma.nrows());
        let steps = problem.transitions.iter().filter(|step| problem.sigma_of(step) == group);
        steps.flat_map(|step| step.stages()).for_each(|stage| counts[stage] += 1.0);
        let mut factor = |&count: &f64| match count {
            0.0 => Some(1.0),
            _ => Some((count / ChiSquared::new(count * share_left).ok()?.sample(generator)).sqrt()),
        };
        let factors = DVector::from_vec(counts.iter().map(&mut factor).collect::<Option<_>>()?);
        sigma.component_mul_assign(&(&factors * factors.transpose()));
    }
    Some(())
}
