//! A reason to doubt a fit.

use serde::{Deserialize, Serialize};

use super::finding::{Check, Core, Finding, Obstacle};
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

    pub fn cause(&self) -> Cause {
        use Check::*;
        match self.check() {
            _ if self.is_not_run() => Cause::NotChecked,
            Models | Together | Forecasts | Simulation | Bias | Autocorrelation => Cause::Misfit,
            Balance | Cultures | Periods => Cause::UnlikeParts,
            check => Cause::Single(check),
        }
    }

    /// Whether the results already allow for it: intervals by culture for cultures that differ a
    /// little, and the shares of regimes for a regime in doubt.
    pub fn is_dealt_with(&self) -> bool {
        match &self.finding {
            Finding::CulturesDiffer { .. } => self.level == Level::Sound,
            Finding::UncertainRegimes { treatments, .. } => {
                treatments.iter().all(|(_, regime)| regime.shares.is_some())
            }
            _ => false,
        }
    }
}

/// What several checks can be signs of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The model misses some of the dynamics.
    Misfit,
    /// Parts of the data follow different parameters.
    UnlikeParts,
    NotChecked,
    Single(Check),
}

/// The reasons that a reader is given, gathered by cause in the order in which each first appears.
pub fn by_cause(reasons: &[Reason]) -> Vec<Vec<&Reason>> {
    let mut groups = Vec::<Vec<&Reason>>::new();
    for reason in reasons.iter().filter(|reason| !reason.is_dealt_with()) {
        match groups.iter_mut().find(|group| group[0].cause() == reason.cause()) {
            Some(group) => group.push(reason),
            None => groups.push(vec![reason]),
        }
    }
    groups
}

/// What one click can do about a reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remedy {
    Auto,
    TryVariants,
    ChooseModel,
    FitCore(Core),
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
    Bootstrap,
    CompareModels,
    ShowResiduals,
    ShowProfiles,
    ShowData,
    ShowRow(usize),
}
