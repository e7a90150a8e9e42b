//! Why a fit gives no answer to a question.

use thiserror::Error;

use crate::inference::error::FitError;
use crate::text::{exact, listed, quoted, round_significant};

#[derive(Clone, Debug, Error, PartialEq)]
pub enum DecisionError {
    #[error("Pairs have no last census to go on from. This needs a series of counts.")]
    Pairs,
    #[error("This fit has no noise, so it cannot give chances. Fit on the log or the root scale.")]
    NoNoise,
    #[error("One count does not fix a model of several stages well enough to forecast with.")]
    Exploratory,
    #[error(
        "The estimates are too uncertain: {failed} of {tried} refits to simulated data failed."
    )]
    NoDraws { failed: usize, tried: usize },
    #[error("The culture has no complete census to go on from.")]
    NoCensus,
    #[error(
        "The threshold must be below the last count, which is {}.",
        exact(round_significant(*last, 4))
    )]
    ThresholdReached { last: f64 },
    #[error("The last count is 0, so it has no further to fall.")]
    AlreadyGone,
    #[error("Noise on the log scale never reaches 0. Choose a threshold above 0, such as 1.")]
    ZeroThreshold,
    #[error("The model has several species. Choose which to follow, from {}.", listed(stages))]
    SeveralSpecies { stages: Vec<String> },
    #[error("A harvest needs one curve, from one count to the next, for all the cultures.")]
    NoCurve,
    #[error(
        "The fit is at the edge of its model, or did not settle, so its curve gives no advice."
    )]
    AtEdge,
    #[error("On the fitted curve, offspring never outnumber their parents: there is no surplus.")]
    NoSurplus,
    #[error(
        "The fitted model is a random walk, in which fewer parents do no better than many. So no \
         catch is ever made up, and these counts support no advice."
    )]
    RandomWalk,
    #[error("The data allow a curve with no surplus at all, so they support no harvest.")]
    SurplusUnproved,
    #[error("On the fitted curve the surplus has no peak, so there is no best number to leave.")]
    NoMaximum,
    #[error("To compare forecasts takes at least {needed} steps, and there are {found}.")]
    TooFewSteps { needed: usize, found: usize },
    #[error("The model has no stage {}. It has {}.", quoted(typed), listed(stages))]
    NotAStage { typed: String, stages: Vec<String> },
    #[error("A plan needs noise, or every experiment would be exact. Choose a form of noise.")]
    PlanWithoutNoise,
    #[error(
        "This plan has no parameter to estimate. Take fewer as known, or choose another model."
    )]
    NothingToEstimate,
    #[error("{} is not among the parameters here, which are {}.", quoted(typed), listed(keys))]
    NotAParameter { typed: String, keys: Vec<String> },
    #[error("That change would leave {key} where it is, or take it out of its range.")]
    NoDifference { key: String },
    #[error("To compare two treatments takes at least two cultures in each.")]
    OneCulture,
    #[error("None of the simulated experiments could be fitted. {0}")]
    NoExperimentFits(FitError),
    #[error(transparent)]
    Fit(#[from] FitError),
}
