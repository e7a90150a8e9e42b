//! A model's expressions as a flat list of operations on registers.
//!
//! It is data, and can do nothing but arithmetic. Repeated subexpressions are computed once, and
//! whatever depends only on parameters is computed before the loop. Each operation acts on a whole
//! block of SIMD lanes, which spreads the cost of choosing it.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::parser::Body;
use super::source::{ModelText, TIME};
use super::syntax::{Expression, MOST_OPERATIONS, Operator, Place, SyntaxError};
use crate::model::number::{Function, Real};
use crate::model::{CLOCK, MAX_STATES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Operation {
    /// With the bits of its value.
    Constant(u64),
    Copy(usize),
    Negate(usize),
    Exp(usize),
    Call(Function, usize),
    Binary(Operator, usize, usize),
}

/// Registers hold the state's slots, then the parameters, then each operation's result.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Program {
    pub registers: usize,
    prologue: Vec<(usize, Operation)>,
    body: Vec<(usize, Operation)>,
    /// For each state variable, the registers of the terms that add up to its next value. None is
    /// a slot of the state, so the next state can be written over this one.
    pub terms: Vec<Vec<usize>>,
    pub uses_time: bool,
}

impl Program {
    pub fn compile(source: &ModelText) -> Result<Self, SyntaxError> {
        let states =
            source.equations().enumerate().map(|(i, (own, _))| (own.name.as_str(), Some(i)));
        let parameters = (MAX_STATES..)
            .zip(source.parameters())
            .map(|(i, (own, ..))| (own.name.as_str(), Some(i)));
        let mut compiler = Compiler {
            source,
            program: Self::default(),
            named: states.chain(parameters).chain([(TIME, Some(CLOCK))]).collect(),
            known: HashMap::new(),
            chains: (0..MAX_STATES + source.parameters().count())
                .map(|i| (i < MAX_STATES).then_some(0))
                .collect(),
            place: Place::default(),
            depth: 0,
        };
        for (own, expression) in source.equations() {
            compiler.place = own.place;
            let terms = expression.terms().into_iter().map(|term| compiler.term(term));
            let terms = terms.collect::<Result<_, _>>()?;
            compiler.program.terms.push(terms);
        }
        // Neighbours that do not wait for each other overlap in the processor.
        compiler.program.body.sort_by_key(|&(target, _)| compiler.chains[target]);
        Ok(Self { registers: compiler.chains.len(), ..compiler.program })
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
            Operation::Binary(Operator::Power, a, b) => *result = known[a].power(known[b]),
            Operation::Binary(Operator::Min, a, b) => *result = known[a].least(known[b]),
            Operation::Binary(Operator::Max, a, b) => *result = -(-known[a]).least(-known[b]),
        }
    }
}

struct Compiler<'a> {
    source: &'a ModelText,
    program: Program,
    /// `None` for an intermediate that is still being compiled.
    named: HashMap<&'a str, Option<usize>>,
    known: HashMap<Operation, usize>,
    /// For each register that changes from step to step, the most operations between the state
    /// and it.
    chains: Vec<Option<usize>>,
    place: Place,
    depth: usize,
}

impl<'a> Compiler<'a> {
    fn term(&mut self, expression: &'a Expression) -> Result<usize, SyntaxError> {
        match self.register(expression)? {
            state @ ..MAX_STATES => Ok(self.add(Operation::Copy(state))),
            other => Ok(other),
        }
    }

    fn register(&mut self, expression: &'a Expression) -> Result<usize, SyntaxError> {
        self.depth += 1;
        if self.depth > MOST_OPERATIONS {
            return self.too_long();
        }
        let register = match expression {
            Expression::Name(name) => self.name(name),
            Expression::Number(value) => self.emit(Operation::Constant(value.to_bits())),
            Expression::Negate(inner) => {
                self.register(inner).and_then(|a| self.emit(Operation::Negate(a)))
            }
            Expression::Exp(inner) => {
                self.register(inner).and_then(|a| self.emit(Operation::Exp(a)))
            }
            Expression::Call(function, inner) => {
                self.register(inner).and_then(|a| self.emit(Operation::Call(*function, a)))
            }
            // Small whole powers are products, which are quicker and have a slope everywhere.
            Expression::Binary(Operator::Power, sides)
                if let Expression::Number(n @ (2.0 | 3.0 | 4.0)) = sides[1] =>
            {
                let base = self.register(&sides[0])?;
                (1..n as usize).try_fold(base, |power, _| {
                    self.emit(Operation::Binary(Operator::Multiply, power, base))
                })
            }
            Expression::Binary(operator, sides) => {
                let (a, b) = (self.register(&sides[0])?, self.register(&sides[1])?);
                self.emit(Operation::Binary(*operator, a, b))
            }
        };
        self.depth -= 1;
        register
    }

    fn name(&mut self, name: &'a str) -> Result<usize, SyntaxError> {
        self.program.uses_time |= name == TIME;
        match (self.named.get(name), self.source.definition(name)) {
            (Some(&Some(register)), _) => Ok(register),
            (None, Some(own)) if let Body::Intermediate(expression) = &own.body => {
                self.named.insert(name, None);
                let register = self.register(expression)?;
                self.named.insert(name, Some(register));
                Ok(register)
            }
            (_, own) => own.map_or(self.place, |own| own.place).error(format!(
                "{name} is defined in terms of itself. For its value at the next step, write \
                 {name}'."
            )),
        }
    }

    fn too_long<T>(&self) -> Result<T, SyntaxError> {
        self.place.error(format!("a model can have at most {MOST_OPERATIONS} operations."))
    }

    fn emit(&mut self, operation: Operation) -> Result<usize, SyntaxError> {
        if let Some(&register) = self.known.get(&operation) {
            return Ok(register);
        }
        if self.known.len() == MOST_OPERATIONS {
            return self.too_long();
        }
        let register = self.add(operation);
        self.known.insert(operation, register);
        Ok(register)
    }

    fn add(&mut self, operation: Operation) -> usize {
        let chain = match operation {
            Operation::Constant(_) => None,
            Operation::Copy(a)
            | Operation::Negate(a)
            | Operation::Exp(a)
            | Operation::Call(_, a) => self.chains[a],
            Operation::Binary(_, a, b) => self.chains[a].max(self.chains[b]),
        };
        let register = self.chains.len();
        self.chains.push(chain.map(|own| own + 1));
        if chain.is_some() { &mut self.program.body } else { &mut self.program.prologue }
            .push((register, operation));
        register
    }
}
