//! A reason to doubt a fit.

use serde::{Deserialize, Serialize};

use crate::inference::settings::{Fix, Form, Scale};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Sound,
    Caution,
    Unreliable,
}

impl Level {
    pub fn word(self) -> &'static str {
        match self {
            Self::Sound => "sound",
            Self::Caution => "caution",
            Self::Unreliable => "unreliable",
        }
    }
}

/// In the order in which reasons of one level are given. The names are a public interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Check {
    Exploratory,
    Convergence,
    Noise,
    Identified,
    Range,
    Zeros,
    Size,
    Forecasts,
    Counting,
    Modes,
    Approximation,
    Regulation,
    Cultures,
    Periods,
    Outlier,
    Form,
    Bound,
    Interval,
    Excluded,
    Simulation,
    Bias,
    Autocorrelation,
    Regime,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub check: Check,
    /// The best that a fit with this reason can be.
    pub level: Level,
    /// A few words for the headline, which name no regime: "the cultures differ".
    pub gist: String,
    pub message: String,
    pub remedy: Remedy,
}

/// What one click can do about a reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remedy {
    Auto,
    WholeCounts(Form),
    MaximumLikelihood(Scale),
    LeastSquares,
    CountingError,
    PoissonError,
    ShowNoise,
    IgnoreRanges,
    IgnoreDead,
    Fix(Fix),
    /// With these parameters estimated for each.
    EachCulture(Vec<String>),
    /// The time, and how the user writes it.
    From(f64, String),
    AllData,
    ResampleCultures,
    Bootstrap,
    CompareModels,
    ShowResiduals,
    ShowProfiles,
    ShowRow(usize),
}
