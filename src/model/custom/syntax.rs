//! Expressions, and what can be wrong with the text of a model.

use thiserror::Error;

use crate::model::number::Function;

pub const LONGEST_TEXT: usize = 4_000;
pub const DEEPEST: usize = 60;
pub const MOST_PARAMETERS: usize = 24;
pub const MOST_OPERATIONS: usize = 400;
/// The name of the step number.
pub const TIME: &str = "t";
/// The function that adds up a vector.
pub const SUM: &str = "sum";
pub const NOISE_ADVICE: &str = "Leave it out of the equations, and choose a form under Noise.";

/// A line and a column, each from 1. Columns count characters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug, Error, PartialEq)]
#[error("Line {}, column {}: {message}", place.line, place.column)]
pub struct SyntaxError {
    pub place: Place,
    pub message: String,
    /// A line to add, where only one reading is possible.
    pub line: Option<String>,
}

impl Place {
    pub fn error<T>(self, message: impl Into<String>) -> Result<T, SyntaxError> {
        Err(SyntaxError { place: self, message: message.into(), line: None })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Mod,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// Each is 1 where it holds, and 0 where it does not.
pub const COMPARISONS: [(char, Operator); 6] = [
    ('<', Operator::Less),
    ('≤', Operator::AtMost),
    ('>', Operator::Greater),
    ('≥', Operator::AtLeast),
    ('≡', Operator::Equal),
    ('≠', Operator::Unequal),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    /// Never negative: a minus sign is a `Negate`.
    Number(f64),
    Pi,
    Name(String),
    /// A name so many steps after t.
    At(String, i32),
    Negate(Box<Expression>),
    Exp(Box<Expression>),
    Call(Function, Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    /// A condition, and the values where it holds and where it does not.
    If(Box<[Expression; 3]>),
    Births(Box<Expression>),
    /// The animals, and the chance of each.
    Survivors(Box<[Expression; 2]>),
    /// None is left once matrices and vectors are written out as their entries.
    OfArrays(ArrayOperation, Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArrayOperation {
    Sum,
    /// The product of each pair of entries.
    Each,
}

pub const FUNCTIONS: [(&str, Function); 11] = [
    ("ln", Function::Ln),
    ("log", Function::Ln),
    ("sqrt", Function::Sqrt),
    ("abs", Function::Abs),
    ("round", Function::Round),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("tanh", Function::Tanh),
    ("floor", Function::Floor),
    ("ceil", Function::Ceil),
    ("log10", Function::Log10),
];

/// A text may give any other function's name a meaning of its own.
pub const RESERVED: [&str; 10] =
    ["exp", "min", "max", "ln", "log", "sqrt", "abs", "round", "sin", "cos"];

pub fn function_names() -> impl Iterator<Item = &'static str> {
    let others = ["min", "max", "pow", "mod", "if", "ifelse", "births", "survivors"];
    ["exp"].into_iter().chain(FUNCTIONS.map(|function| function.0)).chain(others)
}

pub struct WrongArguments {
    /// Those that the function takes, such as "base, exponent".
    pub form: &'static str,
}

impl Expression {
    /// The function of this name.
    pub fn applied(name: &str, mut arguments: Vec<Self>) -> Result<Self, WrongArguments> {
        fn exactly<const N: usize>(
            arguments: Vec<Expression>,
            form: &'static str,
        ) -> Result<Box<[Expression; N]>, WrongArguments> {
            arguments.try_into().map_err(|_| WrongArguments { form })
        }
        Ok(match name {
            "min" | "max" => {
                let operator = if name == "min" { Operator::Min } else { Operator::Max };
                let join = |a, b| Self::Binary(operator, Box::new([a, b]));
                let count = arguments.len();
                let all = arguments.into_iter().filter(|_| (2..=DEEPEST).contains(&count));
                all.reduce(join).ok_or(WrongArguments { form: "a, b, …" })?
            }
            SUM => Self::OfArrays(ArrayOperation::Sum, exactly::<1>(arguments, "vector")?.to_vec()),
            "pow" => Self::Binary(Operator::Power, exactly(arguments, "base, exponent")?),
            "mod" => Self::Binary(Operator::Mod, exactly(arguments, "x, divisor")?),
            "if" | "ifelse" => Self::If(exactly(arguments, "condition, then, otherwise")?),
            "survivors" => Self::Survivors(exactly(arguments, "animals, chance")?),
            _ => {
                let only = Box::new(
                    arguments
                        .pop()
                        .filter(|_| arguments.is_empty())
                        .ok_or(WrongArguments { form: "x" })?,
                );
                match FUNCTIONS.iter().find(|function| function.0 == name) {
                    Some(&(_, function)) => Self::Call(function, only),
                    None if name == "births" => Self::Births(only),
                    None => Self::Exp(only),
                }
            }
        })
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Number(_) | Self::Pi | Self::Name(_) | Self::At(..) => &[],
            Self::Negate(inner) | Self::Exp(inner) | Self::Call(_, inner) | Self::Births(inner) => {
                std::slice::from_ref(inner)
            }
            Self::Binary(_, sides) | Self::Survivors(sides) => &sides[..],
            Self::If(three) => &three[..],
            Self::OfArrays(_, parts) => parts,
        }
    }

    /// The same operation, on as many other parts.
    pub fn with_parts(&self, mut parts: impl Iterator<Item = Self>) -> Self {
        let mut next = || parts.next().unwrap_or(Self::Number(0.0));
        match self {
            Self::Number(_) | Self::Pi | Self::Name(_) | Self::At(..) => self.clone(),
            Self::Negate(_) => Self::Negate(next().into()),
            Self::Exp(_) => Self::Exp(next().into()),
            Self::Call(function, _) => Self::Call(*function, next().into()),
            Self::Births(_) => Self::Births(next().into()),
            Self::Binary(operator, _) => Self::Binary(*operator, [next(), next()].into()),
            Self::Survivors(_) => Self::Survivors([next(), next()].into()),
            Self::If(_) => Self::If([next(), next(), next()].into()),
            Self::OfArrays(operation, _) => Self::OfArrays(*operation, parts.collect()),
        }
    }

    /// How many parts it has in all, itself included.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Whether it or any part of it passes the test.
    pub fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }

    pub fn name(&self) -> Option<&str> {
        if let Self::Name(name) | Self::At(name, _) = self { Some(name) } else { None }
    }

    pub fn is_mark(&self) -> bool {
        matches!(self, Self::Births(_) | Self::Survivors(_))
    }

    /// The terms of a sum with no minus sign in it, or else the whole.
    pub fn terms(&self) -> Vec<&Self> {
        let mut terms = Vec::new();
        let mut rest = self;
        while let Self::Binary(Operator::Add, sides) = rest {
            terms.insert(0, &sides[1]);
            rest = &sides[0];
        }
        terms.insert(0, rest);
        let subtracts =
            |term: &&Self| matches!(term, Self::Negate(_) | Self::Binary(Operator::Subtract, _));
        if matches!(rest, Self::Binary(Operator::Subtract, _)) || terms.iter().any(subtracts) {
            vec![self]
        } else {
            terms
        }
    }
}

/// A known name that differs only in case, or by a slip or two in a longer name.
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let gap = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    known.filter(|other| 3 * gap(other) <= name.chars().count()).min_by_key(|other| gap(other))
}
