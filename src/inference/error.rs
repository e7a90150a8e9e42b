//! Why a fit cannot be made.

use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::text::{counted, grouped, listed, quoted};

/// Births and survivors that the Poisson-binomial likelihood can tell apart: one for each bit of a
/// number.
pub const MOST_TERMS: usize = 52;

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
    #[error(
        "Maximum likelihood needs the log or square-root scale. Raw counts are for least \
         squares (CLS)."
    )]
    RawLikelihood,
    #[error("There is no culture or group {}. The cultures are {}.", quoted(name), known)]
    NoSuchCulture { name: String, known: String },
    #[error("The model has no {kind} {}. It has {}.", quoted(name), known.join(", "))]
    NoSuchName { kind: String, name: String, known: Vec<String> },
    #[error(
        "{parameter} cannot be fixed at {value} ({place}): it must lie between {low} and {high}."
    )]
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
    NoTransitions { reason: NoTransitions, step: String },
    #[error(
        "There is too little to fit: {} for {}. Choose more cultures or times, or fix some \
         parameters.",
        counted(*observations, "count"),
        counted(*unknowns, "parameter")
    )]
    TooFew { observations: usize, unknowns: usize },
    #[error(
        "This method cannot score {} whose forecast is zero, which leaves too few to fit. The \
         square-root scale can score them.",
        counted(*total, "count")
    )]
    Unscored { total: usize },
    #[error("That is {} to estimate, and the limit is {limit}.", counted(*unknowns, "parameter"))]
    TooMany { unknowns: usize, limit: usize },
    #[error("{name} cannot be estimated, because all of the data for it are held out.")]
    OnlyHeldOut { name: String },
    #[error(
        "The Poisson-binomial model counts whole animals up to a million, but {place} has {count}."
    )]
    NotWhole { place: String, count: f64 },
    #[error(
        "The whole-count likelihood needs whole numbers, but {place} has {count}. The automatic \
         method takes any numbers."
    )]
    Fractional { place: String, count: f64 },
    #[error("There is no column {} to make groups from. The columns are {known}.", quoted(name))]
    NoSuchColumn { name: String, known: String },
    #[error("{} has more than {limit} values, which are too many for groups.", quoted(name))]
    TooManyGroups { name: String, limit: usize },
    #[error("Groups can come from a column or from lists of cultures, but not from both.")]
    GroupsTwice,
    #[error(
        "The group {} holds only part of culture {}, so it cannot stand for cultures. Choose by \
         time, or fix a parameter with a column named after it.",
        quoted(group),
        quoted(culture)
    )]
    PartOfCulture { group: String, culture: String },
    #[error(
        "The likelihood is zero, because the model makes {} impossible: {}. Leave those counts \
         out, or fit on the square-root scale, which allows for errors in counting.",
        counted(*total, "count"),
        listed(reasons)
    )]
    Impossible { total: usize, reasons: Vec<String>, cases: Vec<Impossible> },
    #[error(
        "The Poisson-binomial likelihood must know which terms are births and which survivors, \
         and these equations do not say. Write each term as births(…) or survivors(animals, \
         chance), or use the square-root scale, which is close to it."
    )]
    NoTerms,
    #[error(
        "The Poisson-binomial likelihood takes at most two terms in an equation, counting all its \
         births as one, and {MOST_TERMS} in a model. Use the square-root scale, which is close \
         to it."
    )]
    TooManyTerms,
    #[error(
        "The equations read {name} from the data at each step, but no column of numbers has that \
         name. Rename the column or the covariate, or fix it at one value."
    )]
    NoCovariate { name: String },
    #[error(
        "There is a negative value at {place}, which has no logarithm or root. Use least squares \
         on raw counts."
    )]
    Negative { place: String },
    #[error(
        "The search found no parameter values at which every forecast is a number that this method \
         can score. Check the equations and their ranges for forecasts that are negative or \
         undefined, or use least squares on raw counts."
    )]
    NoStart,
    #[error("A fit of counts with error {0}.")]
    StateSpace(StateSpaceLimit),
    #[error(transparent)]
    Comparison(#[from] ComparisonFault),
    /// The keys of a saved fit cannot be read.
    #[error("{fault}")]
    Settings { fault: String },
}

#[derive(Clone, Copy, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum NoTransitions {
    #[error("the dataset has no transitions")]
    InDataset,
    #[error("no culture is chosen")]
    NoCulture,
    #[error("a covariate has no values")]
    EmptyCovariate,
    #[error("the chosen cultures have no transitions in the chosen times")]
    InSelection,
}

#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum ComparisonFault {
    #[error("To compare treatments, choose the column that says which one each culture had.")]
    NoGroups,
    #[error(
        "{} changes within a culture: it goes from {} to {} at {place}. Cultures can be compared \
         only by what stays the same in each, so nothing can be concluded about its effect. \
         Choose another column, or fit only times in which it does not change.",
        quoted(name),
        quoted(from),
        quoted(to)
    )]
    Changes { name: String, place: String, from: String, to: String },
    #[error("The block must be a different column from the treatment.")]
    SameBlock,
    #[error(
        "All the chosen cultures are in one group, {}, so there is nothing to compare them with.",
        quoted(group)
    )]
    OneGroup { group: String },
}

/// Each message completes "A fit of counts with error …".
#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum StateSpaceLimit {
    #[error("cannot leave a stage out for some cultures. Hide it for all of them instead")]
    OmittedStage,
    #[error("needs series through time, to tell that error from real change. These are pairs")]
    Pairs,
    #[error(
        "takes at most {} steps for this model, and these are {}. Choose fewer cultures or times",
        grouped(*most),
        grouped(*steps)
    )]
    TooManySteps { steps: usize, most: usize },
    #[error("cannot hide the only variable")]
    OnlyVariableHidden,
    #[error("cannot take a total for a model with lags")]
    TotalWithLags,
    #[error(
        "can start from the long run only if the model is of one variable and a straight line in \
         logs, as Gompertz is. Choose another first census"
    )]
    NoStationaryState,
    #[error(
        "needs whole numbers for Poisson error, but {place} has {count}. Lognormal error takes any"
    )]
    Fractional { place: String, count: f64 },
}
