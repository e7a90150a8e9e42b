//! What a check found, as a value. `report/verdict/reasons.rs` puts it into words.

use serde::{Deserialize, Serialize};

use super::regime::PredictedRegime;
use crate::data::timing::TimeUnit;
use crate::inference::behaviour::Unanswered;
use crate::inference::error::FitError;
use crate::inference::likelihood::latent_process::ParticleCheck;
use crate::inference::reading::Reading;
use crate::inference::result::Treatment;
use crate::inference::settings::{Form, Zeros};
use crate::inference::testing::ranked_model::RankedModel;

/// In the order in which reasons of one level are given. The names are a public interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Check {
    Exploratory,
    Starts,
    Convergence,
    Noise,
    Identified,
    Range,
    Zeros,
    Unused,
    Size,
    Models,
    Together,
    Forecasts,
    Balance,
    Counting,
    Modes,
    Approximation,
    Regulation,
    Cultures,
    Periods,
    Window,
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

/// Parameters and stages go by the names that the reader knows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Finding {
    /// A model of several stages is fitted to one count.
    Exploratory {
        is_total: bool,
        unidentified: Vec<String>,
    },
    /// The steps start from no more distinct states than the curve has parameters.
    FewStarts {
        distinct: usize,
        parameters: usize,
    },
    NoBehaviour(Unanswered),
    /// By `gap` in AICc.
    BetterModel {
        best: RankedModel,
        gap: f64,
    },
    /// `ridge` has the parameters that were still moving.
    NotConverged {
        iterations: usize,
        ridge: Vec<String>,
    },
    /// No groups are named where they share one Σ.
    SingularNoise {
        groups: Vec<String>,
    },
    Unidentified {
        names: Vec<String>,
        cause: Flatness,
    },
    StoppedByRange {
        name: String,
        value: f64,
        low: f64,
        high: f64,
    },
    OnBound {
        name: String,
        value: f64,
    },
    MoreDeadThanAlive {
        name: String,
    },
    ZeroVariance {
        names: Vec<String>,
    },
    HangsOnZeros {
        zeros: usize,
        rule: Zeros,
        change: Change,
    },
    HangsOnForm {
        form: Form,
        is_better: bool,
        change: Change,
    },
    /// Much of the file is not in the fit.
    Unused(Reading),
    FewData {
        counts: usize,
        parameters: usize,
    },
    OpenInterval {
        names: Vec<String>,
    },
    Excluded {
        counts: usize,
    },
    /// Each stage with the model's squared error over that of the other cultures' mean, and the
    /// estimated parameters of those stages.
    Together {
        stages: Vec<(String, f64)>,
        parameters: Vec<String>,
        has_tried_variants: bool,
        has_counted_mortality: bool,
    },
    /// A treatment has this share of the transitions. Estimates move from the whole to the core.
    Unbalanced {
        treatment: Treatment,
        share: f64,
        core: Core,
        moved: Vec<MovedEstimate>,
    },
    /// The choice of times leaves out this share, and the fit of all times has `failed` a check.
    Window {
        share: f64,
        failed: Box<Finding>,
    },
    /// Each stage with its R².
    WorseThanMean {
        stages: Vec<(String, f64)>,
    },
    UncountedStage {
        stage: String,
    },
    CountingError {
        tau: f64,
        p: f64,
        changes_regime: bool,
    },
    /// `gap` and `noise` are of the second highest peak: each source with its standard deviation.
    OtherPeaks {
        count: usize,
        gap: f64,
        noise: Vec<(String, f64)>,
    },
    PoorApproximation {
        log_likelihood: f64,
        particles: ParticleCheck,
    },
    NoRegulation {
        p: Option<f64>,
    },
    NoRegulationWithError,
    WeakRegulation,
    /// Estimates for each culture would make the forecasts' errors smaller by the share `gain`.
    CulturesDiffer {
        p: f64,
        gain: f64,
        /// Whether the fit is one that gets intervals by culture.
        is_replicated: bool,
    },
    /// The censuses before and after `time` disagree.
    Drift {
        p: f64,
        time: f64,
        unit: TimeUnit,
        /// The estimate that moves most, from before to after.
        moved: Option<MovedEstimate>,
    },
    Outlier {
        place: String,
        stage: String,
        observed: f64,
        expected: f64,
    },
    /// Each with its stage.
    UnlikeRuns {
        mismatches: Vec<(String, Mismatch)>,
    },
    Bias {
        extent: Extent,
    },
    Autocorrelation {
        extent: Extent,
        may_be_counting_error: bool,
    },
    /// Each treatment in doubt, with the regimes that it may have.
    UncertainRegimes {
        treatments: Vec<(Treatment, PredictedRegime)>,
        is_only_treatment: bool,
    },
    /// The check applies to this fit, but neither passed nor failed.
    NotRun {
        check: Check,
        obstacle: Obstacle,
    },
}

/// The part of an experiment in which each treatment has about the same data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Core {
    /// As a list of cultures is typed.
    pub cultures: String,
    pub to: f64,
    pub unit: TimeUnit,
}

/// Why the likelihood is flat in some direction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Flatness {
    Equations,
    /// The best fit lies at infinity.
    EdgeOfModel,
    Data,
}

/// How the answer differs in another fit of the same model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub estimates: Vec<MovedEstimate>,
    pub changes_regime: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MovedEstimate {
    pub name: String,
    pub from: f64,
    pub to: f64,
}

/// How simulated runs differ from the censuses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mismatch {
    /// The ratio is of the runs to the censuses, unless either is negative.
    Mean {
        is_too_high: bool,
        ratio: Option<f64>,
    },
    Spread {
        ratio: f64,
    },
    Autocorrelation {
        simulated: f64,
        real: f64,
    },
}

/// How many series of residuals show a flaw by themselves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Extent {
    pub flagged: usize,
    pub series: usize,
    /// Its mean size in those: a bias in standard deviations, or a correlation.
    pub size: f64,
}

/// Why a check could not run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Obstacle {
    /// To split the data in two.
    TooFewCounts,
    /// No culture has this many residuals of one stage.
    ShortSeries {
        needed: usize,
    },
    TooManyParameters,
    /// The fit to compare with was refused.
    Refused(FitError),
    NotConverged,
    SingularNoise,
    NoStandardErrors,
    NoisyParticleFilter,
    RunsDiverge,
    /// The search for an end of these intervals failed.
    UnfinishedProfiles(Vec<String>),
}

impl From<FitError> for Obstacle {
    fn from(error: FitError) -> Self {
        Self::Refused(error)
    }
}

impl Finding {
    pub fn check(&self) -> Check {
        match self {
            Self::Exploratory { .. } => Check::Exploratory,
            Self::FewStarts { .. } | Self::NoBehaviour(Unanswered::FewStarts { .. }) => {
                Check::Starts
            }
            Self::NoBehaviour(Unanswered::TooFew { .. }) => Check::Size,
            Self::NoBehaviour(_) | Self::BetterModel { .. } => Check::Models,
            Self::NotConverged { .. } => Check::Convergence,
            Self::SingularNoise { .. } => Check::Noise,
            Self::Unidentified { .. } => Check::Identified,
            Self::StoppedByRange { .. } => Check::Range,
            Self::OnBound { .. } | Self::MoreDeadThanAlive { .. } | Self::ZeroVariance { .. } => {
                Check::Bound
            }
            Self::HangsOnZeros { .. } => Check::Zeros,
            Self::HangsOnForm { .. } => Check::Form,
            Self::FewData { .. } => Check::Size,
            Self::OpenInterval { .. } => Check::Interval,
            Self::Unused(_) => Check::Unused,
            Self::Excluded { .. } => Check::Excluded,
            Self::Together { .. } => Check::Together,
            Self::Unbalanced { .. } => Check::Balance,
            Self::Window { .. } => Check::Window,
            Self::WorseThanMean { .. } => Check::Forecasts,
            Self::UncountedStage { .. } | Self::CountingError { .. } => Check::Counting,
            Self::OtherPeaks { .. } => Check::Modes,
            Self::PoorApproximation { .. } => Check::Approximation,
            Self::NoRegulation { .. } | Self::NoRegulationWithError | Self::WeakRegulation => {
                Check::Regulation
            }
            Self::CulturesDiffer { .. } => Check::Cultures,
            Self::Drift { .. } => Check::Periods,
            Self::Outlier { .. } => Check::Outlier,
            Self::UnlikeRuns { .. } => Check::Simulation,
            Self::Bias { .. } => Check::Bias,
            Self::Autocorrelation { .. } => Check::Autocorrelation,
            Self::UncertainRegimes { .. } => Check::Regime,
            Self::NotRun { check, .. } => *check,
        }
    }
}
