//! Turns a model's statements into a [`Program`].

use std::collections::HashMap;

use super::layout::{Layout, time_of};
use super::program::{NO_FLOOR, Operation, Program, Term, TermKind, small_power};
use super::source::{ModelText, Statement};
use super::syntax::{Expression, MOST_OPERATIONS, Operator, Place, SyntaxError, TIME};
use crate::model::number::Function;
use crate::model::{CLOCK, MAX_STATES};
use crate::sorting::SharedSort;

pub fn compile(source: &ModelText, layout: &Layout) -> Result<Program, SyntaxError> {
    let given = |i| Facts { chain: (i < MAX_STATES).then_some(0), subtracts: false };
    let mut compiler = Compiler {
        source,
        layout,
        program: Program::default(),
        intermediates: HashMap::new(),
        known: HashMap::new(),
        facts: (0..MAX_STATES + layout.parameters.len()).map(given).collect(),
        place: Place::default(),
        time: 0,
        depth: 0,
    };
    for (slot, (statement, expression)) in source.equations().enumerate() {
        compiler.place = statement.place;
        compiler.time = time_of(statement);
        let terms = expression.terms().into_iter().map(|term| compiler.term(term));
        let terms: Vec<_> = terms.collect::<Result<_, _>>()?;
        let subtracts = terms.iter().any(|term| compiler.facts[term.register].subtracts);
        compiler.program.subtracting.extend(subtracts.then_some(slot));
        compiler.program.terms.push(terms);
    }
    for later in layout.stages.iter().filter_map(|stage| stage.lag_of) {
        let register = compiler.add(Operation::Copy(later));
        compiler.program.terms.push(vec![Term { register, kind: TermKind::Lag }]);
    }
    // Neighbours that do not wait for each other overlap in the processor.
    compiler.program.body.order_by_key(|&(target, _)| compiler.facts[target].chain);
    Ok(Program { registers: compiler.facts.len(), ..compiler.program })
}

/// What is known of a register.
#[derive(Clone, Copy)]
struct Facts {
    /// If it changes from step to step, the most operations between the state and it.
    chain: Option<usize>,
    /// Whether its form lets it be negative when the state is not.
    subtracts: bool,
}

struct Compiler<'a> {
    source: &'a ModelText,
    layout: &'a Layout,
    program: Program,
    /// By name and step. `None` for one that is still being compiled.
    intermediates: HashMap<(&'a str, i32), Option<usize>>,
    known: HashMap<Operation, usize>,
    facts: Vec<Facts>,
    place: Place,
    /// The steps from now to the t of the expression in hand.
    time: i32,
    depth: usize,
}

impl<'a> Compiler<'a> {
    fn term(&mut self, expression: &'a Expression) -> Result<Term, SyntaxError> {
        let (register, kind) = match expression {
            Expression::Births(mean) => (self.register(mean)?, TermKind::Births),
            Expression::Survivors(parts) => {
                let is_count = |factor: &&Expression| {
                    factor.name().is_some_and(|name| self.layout.slot(name, 0).is_some())
                };
                if !parts[0].terms().iter().all(is_count) {
                    return self.place.error(
                        "survivors(animals, chance) takes a variable, or a sum of them, as its \
                         animals. Put every other factor in the chance.",
                    );
                }
                let animals = self.register(&parts[0])?;
                let chance = self.register(&parts[1])?;
                let mean = self.emit(Operation::Binary(Operator::Multiply, animals, chance))?;
                (mean, TermKind::Survivors { animals, chance })
            }
            _ => (self.register(expression)?, TermKind::Unmarked),
        };
        let is_slot = register < MAX_STATES;
        Ok(Term {
            register: if is_slot { self.add(Operation::Copy(register)) } else { register },
            kind,
        })
    }

    fn register(&mut self, expression: &'a Expression) -> Result<usize, SyntaxError> {
        self.depth += 1;
        if self.depth > MOST_OPERATIONS {
            return self.too_long();
        }
        let register = if let Some((base, n)) = small_power(expression) {
            let base = self.register(base)?;
            let times = |power, _| self.emit(Operation::Binary(Operator::Multiply, power, base));
            (1..n).try_fold(base, times)
        } else {
            let parts = expression.parts().iter().map(|part| self.register(part));
            let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
            self.applied(expression, &parts)
        };
        self.depth -= 1;
        register
    }

    fn applied(
        &mut self,
        expression: &'a Expression,
        parts: &[usize],
    ) -> Result<usize, SyntaxError> {
        self.emit(match *expression {
            Expression::Name(ref name) => return self.name(name, self.time),
            Expression::At(ref name, offset) => return self.name(name, self.time + offset),
            Expression::Number(value) => Operation::Constant(value.to_bits()),
            Expression::Pi => Operation::Constant(std::f64::consts::PI.to_bits()),
            Expression::Negate(_) => Operation::Negate(parts[0]),
            Expression::Exp(_) => Operation::Exp(parts[0]),
            Expression::Call(function, _) => Operation::Call(function, parts[0]),
            Expression::Binary(operator, _) => Operation::Binary(operator, parts[0], parts[1]),
            Expression::If(_) => Operation::If(parts[0], parts[1], parts[2]),
            Expression::OfArrays(..) => {
                return self.place.error("“.*” is for vectors and matrices. Write “*”.");
            }
            Expression::Births(_) | Expression::Survivors(_) => {
                return self.place.error(
                    "births(…) and survivors(…) each mark a whole term of an equation, and the \
                     terms are joined by + alone.",
                );
            }
        })
    }

    fn name(&mut self, name: &'a str, step: i32) -> Result<usize, SyntaxError> {
        let equation = self.source.equations().find(|(statement, _)| statement.name == name);
        if let Some((statement, expression)) = equation.filter(|_| step == 1) {
            return self.new_value(statement, expression);
        }
        let slot = self.layout.slot(name, step.unsigned_abs() as usize);
        if let Some(given) = slot.or_else(|| Some(MAX_STATES + self.layout.parameter(name, step)?))
        {
            return Ok(given);
        }
        let Some((statement, expression)) = self.source.intermediate(name).filter(|_| name != TIME)
        else {
            self.program.uses_time = true;
            if step == 0 {
                return Ok(CLOCK);
            }
            let shift = self.emit(Operation::Constant(f64::from(step).to_bits()))?;
            return self.emit(Operation::Binary(Operator::Add, CLOCK, shift));
        };
        if let Some(&known) = self.intermediates.get(&(name, step)) {
            return known.map_or_else(
                || {
                    statement.place.error(format!(
                    "{name} is defined in terms of itself. For its value at the next step, write \
                     {name}'."
                ))
                },
                Ok,
            );
        }
        self.intermediates.insert((name, step), None);
        let outer = std::mem::replace(&mut self.time, step - statement.step.unwrap_or(0));
        let register = self.register(expression)?;
        self.time = outer;
        self.intermediates.insert((name, step), Some(register));
        Ok(register)
    }

    /// The right side of an equation, for another one to use.
    fn new_value(
        &mut self,
        equation: &'a Statement,
        expression: &'a Expression,
    ) -> Result<usize, SyntaxError> {
        let name = equation.name.as_str();
        if let Some(&known) = self.intermediates.get(&(name, 1)) {
            let circle = format!(
                "the new value of {name} is needed to compute itself. Use the step before in one \
                 of the equations."
            );
            return known.map_or_else(|| equation.place.error(circle), Ok);
        }
        self.intermediates.insert((name, 1), None);
        let outer = std::mem::replace(&mut self.time, time_of(equation));
        let terms = expression.terms().into_iter().map(|term| Ok(self.term(term)?.register));
        let terms: Vec<_> = terms.collect::<Result<_, _>>()?;
        self.time = outer;
        let add = |sum, &term| self.emit(Operation::Binary(Operator::Add, sum, term));
        let mut register = terms[1..].iter().try_fold(terms[0], add)?;
        if self.facts[register].subtracts {
            let floor = self.emit(NO_FLOOR)?;
            register = self.emit(Operation::Binary(Operator::Max, register, floor))?;
        }
        self.intermediates.insert((name, 1), Some(register));
        Ok(register)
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
        let inputs = match operation {
            Operation::Constant(_) => vec![],
            Operation::Copy(a)
            | Operation::Negate(a)
            | Operation::Exp(a)
            | Operation::Call(_, a) => {
                vec![self.facts[a]]
            }
            Operation::Binary(_, a, b) => vec![self.facts[a], self.facts[b]],
            Operation::If(c, a, b) => vec![self.facts[c], self.facts[a], self.facts[b]],
        };
        let chain = inputs.iter().filter_map(|input| input.chain).max().map(|length| length + 1);
        let subtracts = match operation {
            Operation::Exp(_) | Operation::Call(Function::Abs | Function::Sqrt, _) => false,
            Operation::Negate(_) => true,
            // Among parameters alone, a difference is usually a chance of surviving.
            Operation::Binary(Operator::Subtract, ..)
            | Operation::Call(Function::Ln | Function::Log10, _)
            | Operation::Call(Function::Sin | Function::Cos, _) => chain.is_some(),
            _ => inputs.iter().any(|input| input.subtracts),
        };
        let register = self.facts.len();
        self.facts.push(Facts { chain, subtracts });
        if chain.is_some() { &mut self.program.body } else { &mut self.program.prologue }
            .push((register, operation));
        register
    }
}
