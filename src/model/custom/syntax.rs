//! Expressions, and what can be wrong with the text of a model.

use thiserror::Error;

use crate::model::number::Function;

pub const LONGEST_TEXT: usize = 4_000;
pub const DEEPEST: usize = 60;
pub const MOST_VARIABLES: usize = 6;
pub const MOST_PARAMETERS: usize = 24;
pub const MOST_OPERATIONS: usize = 400;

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
}

impl Place {
    pub fn error<T>(self, message: impl Into<String>) -> Result<T, SyntaxError> {
        Err(SyntaxError { place: self, message: message.into() })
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
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    /// Never negative: a minus sign is a `Negate`.
    Number(f64),
    Name(String),
    Negate(Box<Expression>),
    Exp(Box<Expression>),
    Call(Function, Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
}

pub const FUNCTIONS: [(&str, Function); 7] = [
    ("ln", Function::Ln),
    ("log", Function::Ln),
    ("sqrt", Function::Sqrt),
    ("abs", Function::Abs),
    ("round", Function::Round),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
];

pub fn function_names() -> impl Iterator<Item = &'static str> {
    ["exp", "min", "max"].into_iter().chain(FUNCTIONS.map(|function| function.0))
}

impl Expression {
    pub fn depth(&self) -> usize {
        1 + match self {
            Self::Number(_) | Self::Name(_) => 0,
            Self::Negate(inner) | Self::Exp(inner) | Self::Call(_, inner) => inner.depth(),
            Self::Binary(_, sides) => sides[0].depth().max(sides[1].depth()),
        }
    }

    /// The terms of a sum with no minus sign in it, or else the whole.
    pub fn terms(&self) -> Vec<&Self> {
        let (mut terms, mut rest) = (Vec::new(), self);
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
