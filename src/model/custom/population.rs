//! Guesses whether a typed model counts animals. If it does, zero is extinction, and negative
//! equilibria are of no interest.

use super::source::{ModelText, Statement};
use super::syntax::{Expression, Operator};
use crate::model::number::Function;
use crate::model::symbols::parts;
use crate::model::{MAX_STATES, Model};

/// Letters that books keep for coordinates, angles and shares.
const ABSTRACT: &str = "xyzuvwpqXYZθφψ";
/// A start of this size is a count, whatever its name.
const MANY: f64 = 10.0;
const STEPS: usize = 200;
/// Multiples of the start at which the map is tried.
const SIZES: [f64; 5] = [1e-3, 0.1, 1.0, 30.0, 1e4];
/// A relative error that rounding can make.
const ROUNDING: f64 = 1e-12;

pub struct Guess {
    pub is_population: bool,
    /// Completes "because …".
    pub reason: &'static str,
}

pub fn guess(source: &ModelText, model: &impl Model, values: &[f64], start: &[f64]) -> Guess {
    if let Some(is_population) = source.is_population {
        return Guess { is_population, reason: "the text says so" };
    }
    let step = |state: &[f64; MAX_STATES]| model.forecast(values, state);
    let times =
        |factor: f64| std::array::from_fn(|i| start.get(i).map_or(0.0, |count| factor * count));
    let after = |factor: f64| step(&times(factor))[..start.len()].to_vec();
    let run = std::iter::successors(Some(times(1.0)), |now| Some(step(now))).take(STEPS + 1);
    let run: Vec<_> = run.map(|state| state[..start.len()].to_vec()).collect();
    let is_negative = |state: &Vec<f64>| state.iter().any(|&count| count < 0.0);
    let stays_positive = !run.iter().any(is_negative);
    // A share such as I/(S + I) is 0/0 where there are no animals.
    let from_nothing: Vec<_> =
        after(0.0).into_iter().map(|count| if count.is_nan() { 0.0 } else { count }).collect();
    let once = after(1.0);
    let keeps_zero = from_nothing.iter().all(|&count| count == 0.0);
    let is_mirrored = once.iter().zip(after(-1.0)).all(|(a, b)| *a == -b);
    let gains = |factor: f64| after(factor).into_iter().zip(&from_nothing).map(|(a, b)| a - b);
    let is_straight = SIZES.into_iter().all(|factor| {
        gains(factor).zip(gains(1.0)).all(|(gain, unit)| {
            (gain - factor * unit).abs() <= ROUNDING * (1.0 + gain.abs() + unit.abs())
        })
    });
    // Animals only add to the immigrants, and by no more than in proportion.
    let breeds = !is_negative(&from_nothing)
        && SIZES.into_iter().all(|factor| gains(factor).all(|gain| gain >= 0.0))
        && gains(SIZES[4]).sum::<f64>() <= 2.0 * SIZES[4] / SIZES[3] * gains(SIZES[3]).sum::<f64>();
    let names = || source.equations().map(|(statement, _)| parts(&statement.name).0);
    let is_n = names().any(|name| name.starts_with(['N', 'n']) || name.starts_with("pop"));
    let is_named = !names().any(|name| name.starts_with(|letter| ABSTRACT.contains(letter)));
    let lives_below = run[STEPS / 2..].iter().any(is_negative)
        && run[STEPS].iter().all(|count| count.abs() < 1e100);
    let has = |test: fn(&Expression) -> bool| {
        let is_variable = |expression: &Expression| {
            source.equations().any(|(state, _)| expression.name() == Some(&state.name))
        };
        let mut all = source.statements.iter().filter_map(Statement::expression);
        all.any(|expression| expression.has(&|part| test(part) && part.has(&is_variable)))
    };
    let wraps = has(|expression| matches!(expression, Expression::Binary(Operator::Mod, _)));
    let turns =
        has(|expression| matches!(expression, Expression::Call(Function::Sin | Function::Cos, _)));
    let (is_population, reason) = match () {
        () if has(Expression::is_mark) => (true, "the model has births or survivors"),
        () if start.iter().any(|&count| count < 0.0) => (false, "the run starts below zero"),
        () if keeps_zero && stays_positive && !is_mirrored && !wraps => {
            (true, "zero stays zero, and the run stays positive")
        }
        () if wraps || turns => (false, "a variable is used as an angle"),
        () if is_mirrored && !is_straight && !is_n => {
            (false, "the equations treat −x as they do x")
        }
        () if is_n || (is_named || start.iter().sum::<f64>() >= MANY) && !lives_below => {
            (true, "the names look like counts")
        }
        () if breeds && (!is_straight || keeps_zero && start.len() > 1) => {
            (true, "positive numbers stay positive")
        }
        () if stays_positive => (false, "nothing marks them as counts"),
        () => (false, "the run goes below zero"),
    };
    Guess { is_population, reason }
}

impl Guess {
    pub fn in_words(&self, source: &ModelText) -> String {
        let (how, other) = match self.is_population {
            true => ("These are treated as counts, so they cannot go below zero", "no"),
            false => ("These are not treated as counts, so they can go below zero", "yes"),
        };
        match source.is_population {
            Some(_) => format!("{how}."),
            None => format!(
                "{how}. We guessed that because {}. If it is wrong, add the line “population: \
                 {other}”.",
                self.reason
            ),
        }
    }
}
