//! The likelihood of residuals g(x′) − g(m(x)) that are N(0, Σ) (Dennis et al. 1997), and their
//! sum of squares.

use std::rc::Rc;

use rand_pcg::Pcg64;

use super::covariance::{Products, is_singular, residuals};
use super::facts::MethodTraits;
use super::{FittedNoise, Likelihood, MethodFacts, Step, Support, off_zero, refuse_negatives};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::problem::{DIRECTIONS, Pass, Problem, Slopes, State, Transition};
use crate::inference::search::levenberg_marquardt::Quadratic;
use crate::inference::settings::{Scale, Zeros};
use crate::model::covariance::lower_factor;
use crate::model::number::{Real, ln};
use crate::model::process::standard_normal;
use crate::model::{MAX_STATES, Model};

/// A standard deviation below this is rounding, and no residual is measured against it.
const LEAST_SPREAD: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weights {
    /// Maximum likelihood, with Σ at its best for the given parameters.
    Covariance,
    /// Least squares. Its cost is that of independent errors of one variance, which is least
    /// where the sum of squares is.
    Equal,
}

#[derive(Clone, Copy, Debug)]
pub struct Gaussian {
    pub scale: Scale,
    pub zeros: Zeros,
    pub diagonal: bool,
    pub weights: Weights,
}

impl Gaussian {
    pub const ROOT_SQUARES: Self =
        Self { scale: Scale::Sqrt, zeros: Zeros::Drop, diagonal: false, weights: Weights::Equal };

    /// The cross-products with their weights, and the cost.
    fn weighed(&self, problem: &Problem, values: &[f64]) -> (Products, f64) {
        let mut products = Products::new(problem, self.scale, values);
        let cost = match self.weights {
            _ if !products.are_finite() => None,
            Weights::Covariance => products.weigh_by_sigma(self.diagonal),
            Weights::Equal => Some(products.weigh_equally()),
        };
        (products, cost.unwrap_or(f64::INFINITY))
    }

    fn add_slopes(
        &self,
        quadratic: &mut Quadratic,
        problem: &Problem,
        products: &Products,
        seeded: &[Vec<Pass>],
        transitions: &[Transition],
    ) {
        let size = problem.model.variables();
        // These are filled afresh for each transition, which is far quicker than making them.
        let [mut now, mut forecast] = [[Slopes::constant(0.0); MAX_STATES]; 2];
        let mut residuals = [0.0; MAX_STATES];
        let mut slopes = Vec::<Row>::new();
        for transition in transitions {
            let passes = &seeded[transition.treatment];
            now.iter_mut().zip(&transition.now).for_each(|(slot, &count)| slot.value = count);
            slopes.resize(passes.len() * size, [0.0; DIRECTIONS]);
            for (pass, slopes) in passes.iter().zip(slopes.chunks_exact_mut(size)) {
                problem.model.forecast_into(&pass.parameters, &now, &mut forecast);
                for (stage, expected) in forecast[..size].iter().enumerate() {
                    (residuals[stage], slopes[stage]) = self.compare(transition, stage, expected);
                }
            }
            let weights = products.weights(problem.sigma_of(transition), transition.observed);
            accumulate(quadratic, passes, &slopes, &residuals[..size], weights);
        }
    }

    /// A stage's residual, and the slopes of its forecast. Zeros if it is not compared.
    #[inline(always)]
    fn compare(&self, transition: &Transition, stage: usize, forecast: &Slopes) -> (f64, Row) {
        if transition.observed >> stage & 1 == 0 {
            return (0.0, [0.0; DIRECTIONS]);
        }
        let mean = if self.scale == Scale::Sqrt { off_zero(forecast) } else { forecast.value };
        let residual = transition.target[stage] - self.scale.apply(mean);
        let stretch = self.scale.slope(mean);
        (residual, std::array::from_fn(|direction| stretch * forecast.slopes[direction]))
    }
}

impl Likelihood for Gaussian {
    fn describe(&self) -> MethodFacts {
        let is_likelihood = self.weights == Weights::Covariance;
        let method = if is_likelihood { "maximum likelihood" } else { "conditional least squares" };
        let form = if self.diagonal { "diagonal" } else { "full" };
        let assumption = format!(
            "Residuals were taken as multivariate normal and independent in time, with a {form} \
             covariance matrix (Dennis et al. 1997, J. Anim. Ecol. 66: 704–729)."
        );
        let form = self.scale.form().filter(|_| is_likelihood);
        MethodFacts {
            name: format!("{method} on {}", self.scale.in_words()),
            assumption: if is_likelihood { assumption } else { String::new() },
            is_likelihood,
            form,
            scale: self.scale,
            zeros: (self.scale == Scale::Log).then_some(self.zeros),
            noise: self.scale.noise(),
            lattice: false,
            has_normal_tails: form.is_some(),
            traits: MethodTraits::one_step(),
            sigma_caption: Some("Of the residuals, on the scale of the fit.".into()),
        }
    }

    fn admit(&self, _problem: &Problem, dataset: &Dataset) -> Result<(), FitError> {
        match (self.scale, self.weights) {
            (Scale::Raw, Weights::Covariance) => Err(FitError::RawLikelihood),
            (Scale::Raw, Weights::Equal) => Ok(()),
            _ => refuse_negatives(dataset),
        }
    }

    fn prepare(&self, transition: &mut Transition, stages: usize) {
        for stage in (0..stages).filter(|_| self.scale == Scale::Log) {
            let (now, next) = (&mut transition.now[stage], &mut transition.next[stage]);
            if *next == 0.0 {
                *next = self.zeros.replacement().unwrap_or(f64::NAN);
            }
            if *now == 0.0 {
                *now = self.zeros.replacement().unwrap_or(0.0);
            }
        }
        for stage in 0..stages {
            transition.target[stage] = self.scale.apply(transition.next[stage]);
        }
    }

    fn supports(
        &self,
        problem: &Problem,
        parameters: &[f64],
        transition: &Transition,
    ) -> [Support; MAX_STATES] {
        problem.one_step_forecast(parameters, transition).map(|forecast| match self.zeros {
            _ if self.scale != Scale::Log || forecast != 0.0 => Support::ANY,
            Zeros::Drop => Support::Unscored,
            Zeros::Replace(_) => Support::Between { fewest: 0.0, most: 0.0 },
        })
    }

    fn for_tests(&self) -> Option<Rc<dyn Likelihood>> {
        let weighted = Self { weights: Weights::Covariance, ..*self };
        (self.weights == Weights::Equal).then(|| Rc::new(weighted) as Rc<dyn Likelihood>)
    }

    fn cost(&self, problem: &Problem, values: &[f64]) -> f64 {
        self.weighed(problem, values).1
    }

    /// Σ is at its optimum, so holding it still gives the exact gradient of the profiled cost.
    fn quadratic(&self, problem: &Problem, values: &[f64]) -> Quadratic {
        let (products, cost) = self.weighed(problem, values);
        let mut quadratic = Quadratic::flat(cost, values.len());
        if !cost.is_finite() {
            return quadratic;
        }
        let seeded = problem.seeded_parameters(values);
        self.add_slopes(&mut quadratic, problem, &products, &seeded, &problem.transitions);
        quadratic
    }

    /// Σ is not among the values, so one culture by itself would be given another.
    fn by_culture(
        &self,
        problem: &Problem,
        values: &[f64],
        cultures: &[&[Transition]],
        visit: &mut dyn FnMut(&[Transition], Quadratic),
    ) {
        let (products, _) = self.weighed(problem, values);
        let seeded = problem.seeded_parameters(values);
        for culture in cultures {
            let mut term = Quadratic::flat(0.0, values.len());
            self.add_slopes(&mut term, problem, &products, &seeded, culture);
            visit(culture, term);
        }
    }

    fn noise(&self, problem: &Problem, values: &[f64]) -> FittedNoise {
        let products = Products::new(problem, self.scale, values);
        if !products.are_finite() {
            return FittedNoise::default();
        }
        let sigmas = products.sigmas(self.diagonal);
        let entries = |sigma: &nalgebra::DMatrix<f64>| {
            let known = sigma.diagonal().iter().filter(|variance| !variance.is_nan()).count();
            if self.diagonal { known } else { known * (known + 1) / 2 }
        };
        let singular = sigmas.iter().filter(|(_, sigma)| is_singular(sigma)).map(|entry| *entry.0);
        FittedNoise {
            parameter_count: sigmas.values().map(entries).sum(),
            singular: singular.filter(|_| self.weights == Weights::Covariance).collect(),
            sigmas,
        }
    }

    fn standardise(&self, noise: &FittedNoise, step: &Step) -> State {
        let residuals = residuals(self.scale, step);
        let mut standardised = [0.0; MAX_STATES];
        for stage in step.transition.stages() {
            let spread = noise.variance(step, stage).sqrt();
            if spread > LEAST_SPREAD {
                standardised[stage] = residuals[stage] / spread;
            }
        }
        standardised
    }

    /// Σ ln g′(count). At zero the root's slope is infinite, so the width of the roots that round
    /// to zero, √½, is taken, which happens to be g′(½).
    fn jacobian(&self, problem: &Problem) -> f64 {
        let slope = |count: f64| self.scale.slope(if count == 0.0 { 0.5 } else { count });
        let transitions = problem.transitions.iter();
        transitions.flat_map(|t| t.stages().map(move |stage| ln(slope(t.next[stage])))).sum()
    }

    fn draw(&self, noise: &FittedNoise, step: &Step, generator: &mut Pcg64) -> State {
        let size = step.problem.model.variables();
        let factor = noise.sigma_for(step).and_then(|sigma| {
            lower_factor(size, |i, j| if sigma[(i, j)].is_nan() { 0.0 } else { sigma[(i, j)] }).ok()
        });
        let mut census = step.forecast();
        let mut normals = [0.0; MAX_STATES];
        for (stage, weights) in factor.unwrap_or_default().iter().enumerate().take(size) {
            normals[stage] = standard_normal(generator);
            census[stage] = self.scale.noise().disturb(census[stage], dot(weights, &normals));
        }
        census
    }
}

/// How each unknown of a pass moves one stage.
type Row = [f64; DIRECTIONS];

/// Adds one transition's share. `slopes` has a row for each stage of each pass; `weights` is Σ⁻¹.
#[inline(always)]
fn accumulate(
    quadratic: &mut Quadratic,
    passes: &[Pass],
    slopes: &[Row],
    residuals: &[f64],
    weights: &[State],
) {
    let size = residuals.len();
    let mut weighted = [0.0; MAX_STATES];
    let by_pass = || passes.iter().zip(slopes.chunks_exact(size));
    for (pass, of_pass) in by_pass() {
        for (direction, &row) in pass.unknowns.iter().enumerate() {
            for (slot, weights) in weighted[..size].iter_mut().zip(weights) {
                *slot = weights
                    .iter()
                    .zip(of_pass)
                    .map(|(weight, of_stage)| weight * of_stage[direction])
                    .sum();
            }
            quadratic.gradient[row] -= dot(residuals, &weighted);
            for (other, slopes) in by_pass() {
                let mut sums = [0.0; DIRECTIONS];
                for (weight, slopes) in weighted.iter().zip(slopes) {
                    sums = std::array::from_fn(|i| sums[i] + weight * slopes[i]);
                }
                for (&column, sum) in other.unknowns.iter().zip(sums) {
                    quadratic.information[(row, column)] += sum;
                }
            }
        }
    }
}

#[inline(always)]
fn dot(a: &[f64], b: &State) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
