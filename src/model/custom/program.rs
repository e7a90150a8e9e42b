//! A model's expressions as a flat list of operations on registers.
//!
//! It is data, and can do nothing but arithmetic. Repeated subexpressions are computed once, and
//! whatever depends only on parameters is computed before the loop. Each operation acts on a whole
//! block of SIMD lanes, which spreads the cost of choosing it.

use serde::{Deserialize, Serialize};

use super::syntax::{Expression, Operator};
use crate::model::MAX_STATES;
use crate::model::number::{Function, Real};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Operation {
    /// With the bits of its value.
    Constant(u64),
    Copy(usize),
    Negate(usize),
    Exp(usize),
    Call(Function, usize),
    Binary(Operator, usize, usize),
    If(usize, usize, usize),
}

/// One term of the sum that is a variable's next value.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Term {
    /// Never a slot of the state, so the next state can be written over this one.
    pub register: usize,
    pub kind: TermKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum TermKind {
    Unmarked,
    Births,
    Survivors {
        animals: usize,
        chance: usize,
    },
    /// An earlier value, which is passed on untouched.
    Lag,
}

/// Registers hold the state's slots, then the parameters, then each operation's result.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Program {
    pub registers: usize,
    pub prologue: Vec<(usize, Operation)>,
    pub body: Vec<(usize, Operation)>,
    /// For each slot.
    pub terms: Vec<Vec<Term>>,
    /// The slots whose equations take something away, and so can pass through zero.
    pub subtracting: Vec<usize>,
    pub uses_time: bool,
}

/// A new value that another equation uses is kept from going below this, which no text can write.
pub const NO_FLOOR: Operation = Operation::Constant(f64::NEG_INFINITY.to_bits());

impl Program {
    /// For a population, whose counts stop at zero.
    pub fn floor_new_values(&mut self) {
        for (_, floor) in self.prologue.iter_mut().filter(|(_, operation)| *operation == NO_FLOOR) {
            *floor = Operation::Constant(0);
        }
    }

    pub fn prepare<T: Real>(&self, parameters: &[T], registers: &mut [T]) {
        registers[MAX_STATES..][..parameters.len()].copy_from_slice(parameters);
        execute(&self.prologue, registers);
    }

    /// The state must be in the first registers.
    #[inline(always)]
    pub fn evaluate<T: Real>(&self, registers: &mut [T]) {
        execute(&self.body, registers);
    }

    /// For each corner in the equations, the side of it that evaluated `registers` are on.
    pub fn sides<'a>(&'a self, registers: &'a [f64]) -> impl Iterator<Item = bool> + 'a {
        let all = self.prologue.iter().chain(&self.body);
        all.filter_map(|&(target, operation)| match operation {
            Operation::Call(Function::Abs, a) => Some(registers[a] < 0.0),
            Operation::Binary(Operator::Min | Operator::Max, a, b) => {
                Some(registers[a] < registers[b])
            }
            Operation::Binary(
                Operator::Less | Operator::AtMost | Operator::Greater | Operator::AtLeast,
                ..,
            ) => Some(registers[target] > 0.0),
            _ => None,
        })
    }
}

fn execute<T: Real>(operations: &[(usize, Operation)], registers: &mut [T]) {
    for &(target, operation) in operations {
        let (known, rest) = registers.split_at_mut(target);
        let result = &mut rest[0];
        match operation {
            Operation::Constant(bits) => *result = T::constant(f64::from_bits(bits)),
            Operation::Copy(a) => *result = known[a],
            Operation::Negate(a) => *result = -known[a],
            Operation::Exp(a) => *result = known[a].exponential(),
            Operation::Call(function, a) => *result = known[a].apply(function),
            Operation::Binary(Operator::Add, a, b) => *result = known[a] + known[b],
            Operation::Binary(Operator::Subtract, a, b) => *result = known[a] - known[b],
            Operation::Binary(Operator::Multiply, a, b) => *result = known[a] * known[b],
            Operation::Binary(Operator::Divide, a, b) => *result = known[a] / known[b],
            Operation::Binary(operator, a, b) => *result = operate(operator, &known[a], &known[b]),
            Operation::If(c, a, b) => *result = known[c].choose(known[a], known[b]),
        }
    }
}

#[inline(never)]
fn operate<T: Real>(operator: Operator, &a: &T, &b: &T) -> T {
    let one = T::constant(1.0);
    let exceeds = |a: T, b: T| (a - b).apply(Function::Positive);
    match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => a.power(b),
        Operator::Min => a.least(b),
        Operator::Max => -(-a).least(-b),
        Operator::Mod => a - b * (a / b).apply(Function::Floor),
        Operator::Less => exceeds(b, a),
        Operator::AtMost => one - exceeds(a, b),
        Operator::Greater => exceeds(a, b),
        Operator::AtLeast => one - exceeds(b, a),
        Operator::Equal => one - exceeds(a, b) - exceeds(b, a),
        Operator::Unequal => exceeds(a, b) + exceeds(b, a),
    }
}

/// Small whole powers are products, which are quicker and have a slope everywhere.
pub fn small_power(expression: &Expression) -> Option<(&Expression, usize)> {
    match expression {
        Expression::Binary(Operator::Power, sides)
            if let Expression::Number(n @ (2.0 | 3.0 | 4.0)) = sides[1] =>
        {
            Some((&sides[0], n as usize))
        }
        _ => None,
    }
}

/// The value of an expression that has no names, with the bits that a program would give it.
pub fn constant(expression: &Expression) -> Option<f64> {
    let parts: Vec<_> = expression.parts().iter().map(constant).collect::<Option<_>>()?;
    Some(match *expression {
        _ if let Some((_, n)) = small_power(expression) => {
            std::iter::repeat_n(parts[0], n).product()
        }
        Expression::Number(value) => value,
        Expression::Pi => std::f64::consts::PI,
        Expression::Negate(_) => -parts[0] + 0.0,
        Expression::Exp(_) => parts[0].exponential(),
        Expression::Call(function, _) => function.value(parts[0]),
        Expression::Binary(operator, _) => operate(operator, &parts[0], &parts[1]),
        Expression::If(_) => parts[0].choose(parts[1], parts[2]),
        Expression::Name(_)
        | Expression::At(..)
        | Expression::OfArrays(..)
        | Expression::Births(_)
        | Expression::Survivors(_) => return None,
    })
}
