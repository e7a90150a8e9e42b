//! Guesses at the unknowns, from the size of the counts and the kind of each parameter.
//!
//! Nothing is known of a typed-in parameter but its place in the equations, and that is enough to
//! find its units: the power of the count that it must carry if the model is to mean the same in
//! any unit. A guess is a number near 1 times a typical count to that power.

use nalgebra::{DMatrix, DVector};
use rand_pcg::Pcg64;

use crate::inference::problem::{Problem, Unknown};
use crate::model::number::exp;
use crate::model::process::{generator, uniform};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model, ModelKind, ParameterRole};

/// As a share of the diagonal.
const RIDGE: f64 = 1e-6;

pub struct Guesser<'a> {
    problem: &'a Problem,
    /// A count at which crowding should be felt, and large enough that no forecast underflows.
    pub typical: f64,
    /// For each parameter, the power of the count in its units.
    powers: Vec<f64>,
}

impl<'a> Guesser<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let size = problem.model.dimension();
        let states = problem.transitions.iter().flat_map(|t| &t.now[..size]);
        let counts: Vec<_> = states.filter(|x| !x.is_nan()).map(|x| x.abs()).collect();
        let mean = counts.iter().sum::<f64>() / counts.len().max(1) as f64;
        let typical = counts.iter().fold(mean, |typical, &count| typical.max(count / 50.0));
        let typical = if typical > 0.0 { typical } else { 1.0 };
        Self { problem, typical, powers: powers_of_count(&problem.model) }
    }

    /// Whether some unknown could be of any size, so that a few guesses will not do.
    pub fn is_blind(&self) -> bool {
        let is_free = |unknown| self.problem.parameter_of(unknown).role == ParameterRole::Free;
        self.problem.unknowns.iter().any(is_free)
    }

    /// What counts as a large change in an unknown that is near zero.
    pub fn natural_size(&self, unknown: &Unknown) -> f64 {
        libm::pow(self.typical, self.powers[unknown.parameter])
    }

    /// The values that the user typed.
    pub fn typed(&self) -> Vec<f64> {
        let usual = Setup::new(&self.problem.model).parameters;
        self.problem.unknowns.iter().map(|unknown| usual[unknown.parameter]).collect()
    }

    /// Guess 0 is a plain one, inside the bounds. The others are scattered with a fixed seed, the
    /// odd ones widely.
    pub fn guess(&self, number: u64) -> Vec<f64> {
        let mut generator = generator(0, number);
        let parameters = self.problem.model.spec().parameters.len();
        // Groups start alike, or a blind search would have to be lucky for each of them.
        let mut blind = vec![None; parameters];
        let guess = |unknown: &Unknown| {
            let offset = if number == 0 { 0.0 } else { 2.0 * uniform(&mut generator) - 1.0 };
            match self.problem.parameter_of(unknown).role {
                ParameterRole::Fecundity => 5.0 * exp(1.5 * offset),
                ParameterRole::Crowding => 0.5 / self.typical * exp(1.5 * offset),
                ParameterRole::Capacity => self.typical * exp(1.5 * offset),
                ParameterRole::Mortality | ParameterRole::AdultMortality => 0.5 + 0.45 * offset,
                ParameterRole::Share => 0.4 + 0.35 * offset,
                ParameterRole::Exponent | ParameterRole::Habitat => 1.0 + 0.5 * offset,
                ParameterRole::Free => *blind[unknown.parameter].get_or_insert_with(|| {
                    self.blind_guess(unknown, offset, number % 2 == 1, &mut generator)
                }),
            }
        };
        self.problem.unknowns.iter().map(guess).collect()
    }

    /// A wide guess allows for constants in the equations, which hide units, and for either sign.
    fn blind_guess(
        &self,
        unknown: &Unknown,
        offset: f64,
        wide: bool,
        generator: &mut Pcg64,
    ) -> f64 {
        let mut value = self.natural_size(unknown) * exp(2.5 * offset - 0.3);
        if wide && uniform(generator) < 0.5 {
            let power = (3.0 * uniform(generator)).floor() - 1.0;
            value = libm::pow(self.typical, power) * exp(8.0 * offset);
        }
        let (low, high) = self.problem.bounds_of(unknown);
        if high <= 0.0 || (wide && low < 0.0 && uniform(generator) < 0.2) {
            value = -value;
        }
        match value {
            _ if (low..=high).contains(&value) => value,
            _ if high < ParameterRole::Free.bounds().1 => {
                low + (0.5 + 0.49 * offset) * (high - low)
            }
            _ => value.clamp(low, high),
        }
    }
}

/// Solves f(λx; λᵏθ) = λ f(x; θ) for the powers k. Differentiated at λ = 1 it is linear in them,
/// and each state tried gives one equation for each stage. The least-squares solution is rounded.
fn powers_of_count(model: &ModelKind) -> Vec<f64> {
    const STATES_TRIED: usize = 40;
    const NUDGE: f64 = 1e-6;
    let spec = model.spec();
    let size = spec.stages.len();
    let count = spec.parameters.len();
    let mut generator = generator(0, 0);
    let parameters: Vec<_> = (0..count).map(|_| 0.7 + 0.2 * uniform(&mut generator)).collect();
    let mut normal = DMatrix::<f64>::zeros(count, count);
    let mut right = DVector::zeros(count);
    for _ in 0..STATES_TRIED {
        let state: [f64; MAX_STATES] = std::array::from_fn(|_| 0.2 + uniform(&mut generator));
        let forecast = |nudged: Option<usize>, factor: f64| {
            let mut values = parameters.clone();
            let mut now = state;
            nudged.into_iter().for_each(|index| values[index] *= 1.0 + NUDGE);
            now[..size].iter_mut().for_each(|count| *count *= factor);
            model.forecast(&values, &now)
        };
        let plain = forecast(None, 1.0);
        let scaled = forecast(None, 1.0 + NUDGE);
        // Habitat size is never estimated, so it keeps its value in any unit.
        let may_change = |index: &usize| spec.parameters[*index].role != ParameterRole::Habitat;
        let nudged: Vec<_> =
            (0..count).map(|i| forecast(Some(i).filter(may_change), 1.0)).collect();
        for stage in 0..size {
            let slope = |moved: f64| (moved / plain[stage] - 1.0) / NUDGE;
            let row = DVector::from_fn(count, |i, _| slope(nudged[i][stage]));
            let target = 1.0 - slope(scaled[stage]);
            let weight = 1.0 / (1.0 + row.norm_squared() + target * target);
            if weight > 0.0 {
                normal += &row * row.transpose() * weight;
                right += row * (target * weight);
            }
        }
    }
    // The ridge picks small powers where several would do. It is relative, because a constant in
    // the equations can make a parameter's effect tiny.
    (0..count).for_each(|i| normal[(i, i)] += RIDGE * normal[(i, i)] + 1e-30);
    let powers = normal.cholesky().map_or(DVector::zeros(count), |factor| factor.solve(&right));
    powers.iter().map(|power| power.round().clamp(-3.0, 3.0)).collect()
}
