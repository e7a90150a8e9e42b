//! Which unknowns do the data determine? Judged by the information matrix at the optimum.

use nalgebra::DMatrix;

use super::guesses::Guesser;
use super::levenberg_marquardt::Objective;
use crate::inference::likelihood::raw_squares;
use crate::inference::problem::Problem;
use crate::model::number::exp;
use crate::model::process::{generator, standard_normal};
use crate::model::{Model, ParameterRole};

/// The data say nothing of an unknown if a plausible change costs less log-likelihood than this.
const INFORMED: f64 = 1e-6;

/// Lets a singular matrix be inverted, with huge entries in its flat directions.
const RIDGE: f64 = 1e-11;

/// For each unknown, whether the data say anything about it apart from the others: whether it has
/// a part in a direction along which the information vanishes.
pub fn identified(problem: &Problem, values: &[f64]) -> Vec<bool> {
    let information = problem.quadratic(values).information;
    let size = problem.unknowns.len();
    // Flat over any plausible change, as when a rate has run so high that its term is gone.
    let guesser = Guesser::new(problem);
    let change = |i: usize| values[i].abs().max(guesser.natural_size(&problem.unknowns[i]));
    let informed = |i: usize| information[(i, i)] * change(i).powi(2) > INFORMED;
    let scaled = DMatrix::from_fn(size, size, |i, j| match i == j {
        true => 1.0 + RIDGE,
        false if informed(i) && informed(j) => {
            information[(i, j)] / (information[(i, i)] * information[(j, j)]).sqrt()
        }
        false => 0.0,
    });
    let inflation = scaled.cholesky().map(|factor| factor.inverse());
    (0..size).map(|i| informed(i) && inflation.as_ref().is_some_and(|m| m[(i, i)] < 1e8)).collect()
}

/// Whether an estimate that the data do not hold has gone towards infinity, or a capacity to 0.
pub fn has_run_away(problem: &Problem, values: &[f64], identified: &[bool]) -> bool {
    const FAR: f64 = 1e4;
    let guesser = Guesser::new(problem);
    problem.unknowns.iter().zip(values).zip(identified).any(|((unknown, value), known)| {
        let size = value.abs() / guesser.natural_size(unknown);
        !known
            && (size > FAR
                || (problem.parameter_of(unknown).role == ParameterRole::Capacity
                    && size < 1.0 / FAR))
    })
}

/// Whether some unknown would stay unidentified if the censuses were scattered at random.
pub fn is_redundant(problem: &Problem) -> bool {
    const ENOUGH: usize = 200;
    let guesser = Guesser::new(problem);
    let size = problem.model.dimension();
    let mut generator = generator(0, 0);
    let all = problem.transitions.iter().cycle().take(problem.transitions.len().max(ENOUGH));
    let mut scattered: Vec<_> = all.cloned().collect();
    for count in scattered.iter_mut().flat_map(|transition| &mut transition.now[..size]) {
        *count = guesser.typical * exp(standard_normal(&mut generator) - 1.0);
    }
    let ideal = problem.with_transitions(scattered).scored_by(raw_squares());
    let guesses = (0..8).map(|number| guesser.guess(2 * number));
    let mut usable = guesses.filter(|guess| ideal.cost(guess).is_finite()).peekable();
    usable.peek().is_some() && usable.all(|guess| identified(&ideal, &guess).contains(&false))
}
