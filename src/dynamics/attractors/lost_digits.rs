//! Chaos that binary arithmetic cuts short. A map that doubles, as the tent map does, shifts one
//! digit out of its state at each step. After about 53 none is left, and the run rests.

use crate::dynamics::cycles::periodic_orbit::{size_of, trace};
use crate::dynamics::stability::linearisation::linearise;
use crate::model::Model;
use crate::model::number::ln;
use crate::model::process::{generator, uniform};

/// A start with fewer digits, such as 0.25, comes to rest in exact arithmetic too.
const MANY_DIGITS: u32 = 40;
const FEW_DIGITS: u32 = 4;
const STEPS: usize = 80;

pub struct LostDigits {
    /// The run for as long as it had digits.
    pub states: Vec<Vec<f64>>,
    /// The Lyapunov exponent along it.
    pub exponent: f64,
}

/// The most binary digits that any variable has.
fn digits(state: &[f64]) -> u32 {
    let of = |count: &f64| f64::MANTISSA_DIGITS - (count.to_bits() | 1 << 52).trailing_zeros();
    state.iter().map(of).max().unwrap_or(0)
}

pub fn lost_digits(model: &impl Model, parameters: &[f64], start: &[f64]) -> Option<LostDigits> {
    if digits(start) < MANY_DIGITS || model.uses_time() {
        return None;
    }
    let mut states = trace(model, parameters, start, STEPS);
    let end = states.iter().position(|state| digits(state) <= FEW_DIGITS)?;
    // A count that underflows loses all its digits at once.
    if digits(&states[end - 1]) > 2 * FEW_DIGITS {
        return None;
    }
    states.truncate(end);
    let slope = linearise(model, parameters, start, end, None).jacobian;
    let exponent = ln(size_of(slope.as_slice())) / end as f64;
    (exponent > 0.0).then_some(LostDigits { states, exponent })
}

/// In place of one long run that would lose its digits, many short ones from within its range.
pub fn pieces_of_chaos(
    model: &impl Model,
    parameters: &[f64],
    start: &[f64],
    steps: usize,
) -> Option<Vec<Vec<f64>>> {
    let first = lost_digits(model, parameters, start)?.states;
    let mut generator = generator(0, 0);
    let piece = |number: usize| {
        let [one, other] = [number, 7 * number + 1].map(|place| &first[place % first.len()]);
        let share = uniform(&mut generator);
        let between: Vec<_> = one.iter().zip(other).map(|(a, b)| a + share * (b - a)).collect();
        trace(model, parameters, &between, MANY_DIGITS as usize)
    };
    Some((0..).flat_map(piece).take(steps).collect())
}
