//! A reason to doubt a fit.

use serde::{Deserialize, Serialize};

use super::finding::{Check, Finding, Obstacle};
use crate::data::timing::TimeUnit;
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub finding: Finding,
    /// The best that a fit with this reason can be.
    pub level: Level,
    pub remedy: Remedy,
}

impl Reason {
    /// A check that broke down has not been passed, so the fit is not sound. One that the data are
    /// too few for is only mentioned, since [`Check::Size`] judges their number.
    pub fn not_run(check: Check, obstacle: Obstacle) -> Self {
        let level = match obstacle {
            Obstacle::TooFewCounts | Obstacle::ShortSeries { .. } => Level::Sound,
            _ => Level::Caution,
        };
        let remedy = match check {
            Check::Approximation => Remedy::ShowNoise,
            Check::Interval | Check::Regime => Remedy::Bootstrap,
            _ => Remedy::ShowResiduals,
        };
        Self { finding: Finding::NotRun { check, obstacle }, level, remedy }
    }

    pub fn is_not_run(&self) -> bool {
        matches!(self.finding, Finding::NotRun { .. })
    }

    pub fn check(&self) -> Check {
        self.finding.check()
    }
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
    From(f64, TimeUnit),
    AllData,
    ResampleCultures,
    Bootstrap,
    CompareModels,
    ShowResiduals,
    ShowProfiles,
    ShowRow(usize),
}
