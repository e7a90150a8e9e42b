//! Why a value is refused, whether it came from a field, a link or the command line.

use thiserror::Error;

use crate::text::{counted, percent};

/// Each message follows the name of the value, as in "steps must be a number".
#[derive(Clone, Debug, Error, PartialEq)]
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "some are for the command line"))]
pub enum ValueError {
    /// With what was expected, such as "a number".
    #[error("must be {0}")]
    Expected(&'static str),
    #[error("must look like {example}")]
    Malformed { example: &'static str },
    #[error("must be one of {}", .0.join(", "))]
    NotAmong(Vec<String>),
    #[error("must be {0} for this model")]
    OnlyOption(String),
    #[error("must be between {low} and {high}")]
    OutOfRange { low: String, high: String },
    #[error("must be a share of one step from 0 to {}, such as 10%", percent(*widest))]
    NotATolerance { widest: f64 },
    #[error("must have {}", counted(*expected, "number"))]
    WrongLength { expected: usize },
    #[error("must have a number for each stage")]
    NotOneForEachStage,
    #[error("must be at most {most} numbers")]
    TooManyNumbers { most: usize },
    #[error("must have at most {most} characters")]
    TooLong { most: usize },
    /// With what is wrong with the keys inside it.
    #[error("must describe a run ({})", fault.trim_end_matches('.'))]
    NotARun { fault: String },
    #[error("the role {0}")]
    Role(Box<ValueError>),
    #[error(transparent)]
    Covariance(#[from] CovarianceError),
}

impl ValueError {
    pub fn not_among<S: Into<String>>(words: impl IntoIterator<Item = S>) -> Self {
        Self::NotAmong(words.into_iter().map(Into::into).collect())
    }
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum CovarianceError {
    #[error("needs {expected} numbers (the upper triangle, row by row), not {found}")]
    Length { expected: usize, found: usize },
    #[error("must have variances between 0 and 10¹⁵, and the one in row {row} is not")]
    Variance { row: usize },
    #[error("is not a covariance matrix: row {row} has covariances too large for the variances")]
    Indefinite { row: usize },
}
