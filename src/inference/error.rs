//! Why a fit cannot be made.

use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::text::{counted, listed, quoted};

/// A count that has no chance under the model, whatever the parameters being estimated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Impossible {
    /// The row of the dataset that holds the count.
    pub row: usize,
    pub stage: usize,
    pub place: String,
    pub reason: String,
}

#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum FitError {
    #[error(
        "The {model} model has {}, but these data have {counts}. Choose a model that matches.",
        counted(*states, "state variable")
    )]
    Shape { model: String, states: usize, counts: String },
    #[error("Maximum likelihood needs the log or square-root scale. Raw counts are for CLS.")]
    RawLikelihood,
    #[error("There is no culture or group {}. The cultures are {}.", quoted(name), known)]
    NoSuchCulture { name: String, known: String },
    #[error("The model has no {kind} {}. It has {}.", quoted(name), known.join(", "))]
    NoSuchName { kind: String, name: String, known: Vec<String> },
    #[error("{parameter} cannot be fixed at {value} ({place}): it lies between {low} and {high}.")]
    FixedOutOfRange { parameter: String, value: f64, place: String, low: f64, high: f64 },
    #[error(
        "Culture {} is in two groups, {} and {}.",
        quoted(culture),
        quoted(first),
        quoted(second)
    )]
    TwoGroups { culture: String, first: String, second: String },
    #[error(
        "There is nothing to fit: {reason}. A fit needs two censuses of a culture that are one \
         model step ({step}) apart."
    )]
    NoTransitions { reason: String, step: String },
    #[error(
        "There is too little to fit: {} for {}. Choose more cultures or times, or fix some \
         parameters.",
        counted(*observations, "count"),
        counted(*unknowns, "parameter")
    )]
    TooFew { observations: usize, unknowns: usize },
    #[error("That is {} to estimate, and the limit is {limit}.", counted(*unknowns, "parameter"))]
    TooMany { unknowns: usize, limit: usize },
    #[error("{name} cannot be estimated, because all of the data for it are held out.")]
    OnlyHeldOut { name: String },
    #[error(
        "The Poisson-binomial model counts whole animals up to a million, but {place} has {count}."
    )]
    NotWhole { place: String, count: f64 },
    #[error(
        "The likelihood is zero, because the model makes {} impossible: {}. Leave those counts \
         out, or fit on the square-root scale, which allows for errors in counting.",
        counted(*total, "count"),
        listed(reasons)
    )]
    Impossible { total: usize, reasons: Vec<String>, cases: Vec<Impossible> },
    #[error(
        "The Poisson-binomial likelihood must know which terms are births and which survivors, \
         and typed-in equations do not say. Use the square-root scale, which is close to it."
    )]
    NoTerms,
    #[error(
        "There is a negative value at {place}, which has no logarithm or root. Use least squares \
         on raw counts."
    )]
    Negative { place: String },
    #[error("No parameter values were found at which the model can forecast these data.")]
    NoStart,
}
