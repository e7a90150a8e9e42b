//! The cost of a series by whichever filter suits it, and its slopes by difference quotients.
//!
//! The curvature is the information in the forecasts of the counts (Harvey 1989, section 3.4.5).
//! Where the cost is exact and the unknowns are few, it is the Hessian, which converges sooner.

use nalgebra::DMatrix;

use super::kalman::{Course, Logs};
use super::observation::CountingModel;
use super::series::{Guess, Normal, Series};
use super::{extended, grid, laplace};
use crate::inference::problem::Problem;
use crate::inference::search::guesses::Guesser;
use crate::inference::search::levenberg_marquardt::{Objective, Quadratic};
use crate::model::{MOST_VARIABLES, Model};

/// The step of a difference quotient, as a share of a value's size: for a Hessian, and otherwise.
const NUDGES: [f64; 2] = [1e-4, 1e-5];
/// A value near zero is nudged as if it were this share of its natural size.
const SMALLEST: f64 = 0.05;
const MOST_FOR_HESSIAN: usize = 6;
/// The Hessian's rounding would hide a direction in which the information is flatter than this.
const FLATTEST: f64 = 1e-6;
/// Where the extended Kalman filter has the grid's slopes to within the root of this, in units of a
/// standard error, the curvature is taken from it. That spares two thirds of the grid's work.
const AGREEMENT: f64 = 0.1;

pub struct Score {
    pub cost: f64,
    /// Of the log of each count.
    forecasts: Vec<Normal>,
    /// The likeliest path, flattened, if the filter needs one.
    path: Vec<f64>,
}

fn has_hessian(problem: &Problem) -> bool {
    problem.model.dimension() == 1 && problem.bounds().len() <= MOST_FOR_HESSIAN
}

pub fn precision(problem: &Problem) -> f64 {
    if has_hessian(problem) { 1e-9 } else { 1e-5 }
}

/// `near` is the score under nearly the same guess.
pub fn score(series: &Series, guess: &Guess, near: Option<&Score>) -> Option<Score> {
    match guess.model.dimension() {
        1 if guess.is_linearised => linearised(series, guess),
        1 => on_grid(series, guess),
        2 | 3 => by_laplace::<3>(series, guess, near),
        4..=6 => by_laplace::<6>(series, guess, near),
        _ => by_laplace::<MOST_VARIABLES>(series, guess, near),
    }
}

fn on_grid(series: &Series, guess: &Guess) -> Option<Score> {
    let mut forecasts = Vec::with_capacity(series.legs.len() + 1);
    let cost = grid::filter(series, guess, |stage| {
        if stage.is_scored && !stage.count.is_nan() {
            let Normal { mean, variance } = grid::moments(stage.parts);
            forecasts.push(Normal { mean, variance: variance + guess.counting.variance_at(mean) });
        }
    })?;
    Some(Score { cost, forecasts, path: Vec::new() })
}

fn linearised(series: &Series, guess: &Guess) -> Option<Score> {
    let mut forecasts = Vec::with_capacity(series.legs.len() + 1);
    let cost = extended::filter(series, guess, |belief| {
        if !belief.count.is_nan() {
            let Normal { mean, variance } = belief.forecast;
            forecasts.push(Normal { mean, variance: variance + guess.counting.variance_at(mean) });
        }
    })?;
    Some(Score { cost, forecasts, path: Vec::new() })
}

fn by_laplace<const D: usize>(
    series: &Series,
    guess: &Guess,
    near: Option<&Score>,
) -> Option<Score> {
    let near = near.map(|score| score.path.chunks(D).map(Logs::from_column_slice).collect());
    let laplace::Mode { path, pass } = laplace::mode(&Course::<D>::new(series, guess), near)?;
    let forecasts = pass.updates.iter().map(|update| update.forecast).collect();
    let path = path.iter().flatten().copied().collect();
    Some(Score { cost: pass.cost(), forecasts, path }).filter(|score| score.cost.is_finite())
}

/// What counts as a change in each value.
fn sizes(problem: &Problem, values: &[f64], guess: &Guess) -> Vec<f64> {
    let guesser = Guesser::new(problem);
    let size = problem.model.variables();
    let counting =
        if let CountingModel::Lognormal(variance) = guess.counting { variance } else { 0.0 };
    let scatters = guess
        .variances
        .iter()
        .flat_map(|variances| &variances[..size])
        .map(|variance| variance + counting);
    let least = scatters.clone().fold(f64::MAX, f64::min);
    let natural = problem.unknowns.iter().map(|unknown| guesser.natural_size(unknown));
    let natural = natural.chain(scatters).chain([least]);
    values.iter().zip(natural).map(|(value, natural)| value.abs().max(SMALLEST * natural)).collect()
}

pub fn quadratic<'a>(
    problem: &Problem,
    all: &[Series],
    values: &[f64],
    guess_at: impl Fn(&[f64]) -> Guess<'a>,
) -> Quadratic {
    let guess = guess_at(values);
    let count = values.len();
    let at_values: Option<Vec<_>> = all.iter().map(|series| score(series, &guess, None)).collect();
    let Some(at_values) = at_values else { return Quadratic::flat(f64::INFINITY, count) };
    let mut quadratic = Quadratic::flat(at_values.iter().map(|score| score.cost).sum(), count);
    let bounds = problem.bounds();
    let wants_hessian = has_hessian(problem);
    let step = |(index, size): (usize, f64)| {
        let step = size * NUDGES[usize::from(!wants_hessian)];
        if values[index] + 2.0 * step > bounds[index].1 { -step } else { step }
    };
    let steps: Vec<_> = sizes(problem, values, &guess).into_iter().enumerate().map(step).collect();
    let moved = |moves: &[(usize, f64)]| {
        let mut shifted = values.to_vec();
        moves.iter().for_each(|&(index, times)| shifted[index] += times * steps[index]);
        guess_at(&shifted)
    };
    let nudged: Vec<_> = (0..count).map(|index| moved(&[(index, 1.0)])).collect();
    let mut rises = vec![0.0; count];
    for (series, at_values) in all.iter().zip(&at_values) {
        let bearing = (0..count).filter(|&index| !series.is_indifferent(&guess, &nudged[index]));
        let scores = bearing
            .filter_map(|index| Some((index, score(series, &nudged[index], Some(at_values))?)));
        let mut columns = Vec::new();
        for (index, there) in scores {
            rises[index] += there.cost - at_values.cost;
            columns.push((index, sensitivities(at_values, &there, steps[index])));
        }
        for ((row, one), (column, other)) in
            columns.iter().flat_map(|one| columns.iter().map(move |other| (one, other)))
        {
            quadratic.information[(*row, *column)] +=
                one.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
        }
    }
    for (index, step) in steps.iter().enumerate() {
        quadratic.gradient[index] =
            rises[index] / step - step / 2.0 * quadratic.information[(index, index)];
    }
    if wants_hessian {
        let cost_by = |is_linearised: bool, moves: &[(usize, f64)]| {
            let guess = Guess { is_linearised, ..moved(moves) };
            let each = all.iter().map(|series| score(series, &guess, None));
            each.map(|score| score.map_or(f64::NAN, |score| score.cost)).sum::<f64>()
        };
        let rough = cost_by(true, &[]);
        let rough_rises: Vec<_> = (0..count).map(|i| cost_by(true, &[(i, 1.0)]) - rough).collect();
        let agrees = |index: usize| {
            let error = (rough_rises[index] - rises[index]) / steps[index];
            error * error <= AGREEMENT * quadratic.information[(index, index)]
        };
        let is_rough = guess.is_linearised || (0..count).all(agrees);
        let (cost, own_rises) =
            if is_rough { (rough, &rough_rises) } else { (quadratic.cost, &rises) };
        let rise = |moves: &[(usize, f64)]| cost_by(is_rough, moves) - cost;
        let has_room = |index: usize| {
            (bounds[index].0..=bounds[index].1).contains(&(values[index] - steps[index]))
        };
        sharpen(
            &mut quadratic,
            &Differences {
                steps: &steps,
                rises: &rises,
                own_rises,
                has_room: (0..count).map(has_room).collect(),
            },
            rise,
        );
    }
    quadratic
}

/// How a value moves the mean and the variance of each forecast, scaled so that the products of
/// two such lists add up to the information.
fn sensitivities(at_values: &Score, there: &Score, step: f64) -> Vec<f64> {
    let each = |(old, new): (&Normal, &Normal)| {
        [
            (new.mean - old.mean) / old.variance.sqrt() / step,
            (new.variance / old.variance - 1.0) / std::f64::consts::SQRT_2 / step,
        ]
    };
    at_values.forecasts.iter().zip(&there.forecasts).flat_map(each).collect()
}

struct Differences<'a> {
    steps: &'a [f64],
    /// Of the cost, one step along each value.
    rises: &'a [f64],
    /// The same by the filter that gives the second differences.
    own_rises: &'a [f64],
    /// Whether a step the other way stays within the bounds.
    has_room: Vec<bool>,
}

/// Takes the gradient to second order, and the Hessian of the values that are off their bounds if
/// it curves upwards. `rise` is the change in the cost after so many steps along some values.
fn sharpen(quadratic: &mut Quadratic, known: &Differences, rise: impl Fn(&[(usize, f64)]) -> f64) {
    let Differences { steps, rises, own_rises, has_room } = known;
    let mut curvatures = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let bend = match has_room[index] {
            true => own_rises[index] + rise(&[(index, -1.0)]),
            false => rise(&[(index, 2.0)]) - 2.0 * own_rises[index],
        };
        if bend.is_finite() {
            quadratic.gradient[index] = (rises[index] - bend / 2.0) / step;
        }
        curvatures.push(bend / (step * step));
    }
    let free: Vec<_> = (0..steps.len()).filter(|&index| has_room[index]).collect();
    let information = quadratic.information.select_rows(&free).select_columns(&free);
    if !is_well_curved(&information) || free.iter().any(|&index| curvatures[index] <= 0.0) {
        return;
    }
    let mut hessian = DMatrix::from_fn(free.len(), free.len(), |i, _| curvatures[free[i]]);
    for (i, j) in (0..free.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (one, other) = (free[i], free[j]);
        let twist = rise(&[(one, 1.0), (other, 1.0)]) - own_rises[one] - own_rises[other];
        hessian[(i, j)] = twist / (steps[one] * steps[other]);
        hessian[(j, i)] = hessian[(i, j)];
    }
    if is_well_curved(&hessian) {
        quadratic.information = DMatrix::from_diagonal(&quadratic.information.diagonal());
        for (i, j) in (0..free.len()).flat_map(|i| (0..free.len()).map(move |j| (i, j))) {
            quadratic.information[(free[i], free[j])] = hessian[(i, j)];
        }
    }
}

fn is_well_curved(matrix: &DMatrix<f64>) -> bool {
    let size = matrix.nrows();
    let scaled = DMatrix::from_fn(size, size, |i, j| {
        matrix[(i, j)] / (matrix[(i, i)] * matrix[(j, j)]).sqrt()
    });
    scaled.cholesky().is_some_and(|factor| {
        factor.l_dirty().diagonal().iter().all(|pivot| pivot * pivot > FLATTEST)
    })
}
