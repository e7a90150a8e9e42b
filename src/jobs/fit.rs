//! Fitting a model to a dataset, and what follows from the fit.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Job;
use crate::data::dataset::Dataset;
use crate::inference::bands::{FittedCurve, fitted_curve};
use crate::inference::bootstrap::{Plan, Refit, refit};
use crate::inference::design::design;
use crate::inference::diagnostics::{Diagnostics, diagnose};
use crate::inference::error::FitError;
use crate::inference::fit::fit;
use crate::inference::hypotheses::tests;
use crate::inference::joint::Joint;
use crate::inference::optimise::Optimum;
use crate::inference::problem::Problem;
use crate::inference::profile::Outline;
use crate::inference::profile::Profiler;
use crate::inference::reason::Reason;
use crate::inference::result::{Fit, Treatment};
use crate::inference::settings::Settings;
use crate::inference::significance::Test;
use crate::inference::verdict::{self, Case, Findings, Part, Verdict};
use crate::model::{Model, ModelKind};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FitModel {
    pub dataset: Arc<Dataset>,
    pub model: ModelKind,
    pub settings: Settings,
}

/// Datasets are compared by identity, since the page compares jobs at every change.
impl PartialEq for FitModel {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.dataset, &other.dataset)
            && (&self.model, &self.settings) == (&other.model, &other.settings)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Analysis {
    pub fit: Fit,
    pub residuals: Diagnostics,
    pub validation: Option<Diagnostics>,
    /// The part of the verdict that comes with the estimates.
    pub reasons: Vec<Reason>,
}

impl Job for FitModel {
    type Output = Result<Analysis, FitError>;

    fn run(self) -> Self::Output {
        let fit = fit(&self.dataset, &self.model, &self.settings, true)?;
        let validation = Some(diagnose(&fit, &self.dataset, true)).filter(|d| !d.series.is_empty());
        let residuals = diagnose(&fit, &self.dataset, false);
        let mut reasons = fit.warnings.clone();
        // The residuals of a fit that has failed would blame the data wrongly.
        if !fit.has_failed() {
            reasons.extend(verdict::precision::check(&fit));
            reasons.extend(verdict::residuals::check(&fit, &self.dataset, &residuals));
        }
        Ok(Analysis { fit, residuals, validation, reasons })
    }
}

impl Analysis {
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "for the page"))]
    pub fn examinations(&self, dataset: &Arc<Dataset>, parts: &[Part]) -> Vec<Examine> {
        let fit = Arc::new(self.fit.without_forecasts());
        let job = |&part| Examine { dataset: dataset.clone(), fit: fit.clone(), part };
        parts.iter().map(job).collect()
    }

    pub fn verdict(&self, findings: Vec<Findings>) -> Verdict {
        Verdict::new(&self.fit, &self.reasons, findings)
    }

    /// The whole verdict, without leaving this thread.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "for the command line"))]
    pub fn judge(&self, dataset: &Dataset) -> Verdict {
        let mut findings = examine(dataset, &self.fit, &Part::OF_LEVEL);
        findings.extend(examine(dataset, &self.fit, &Part::of_regimes(&self.fit, &findings)));
        self.verdict(findings)
    }
}

/// One part of a fit's verdict.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Examine {
    dataset: Arc<Dataset>,
    fit: Arc<Fit>,
    part: Part,
}

impl Job for Examine {
    type Output = Findings;

    fn run(self) -> Findings {
        examine(&self.dataset, &self.fit, &[self.part]).pop().unwrap_or_default()
    }
}

/// The design succeeded before, so it does not fail in practice.
fn examine(dataset: &Dataset, fit: &Fit, parts: &[Part]) -> Vec<Findings> {
    let Ok(design) = design(dataset, &fit.model, &fit.settings) else { return Vec::new() };
    parts.iter().map(|part| part.examine(&Case { dataset, design: &design, fit })).collect()
}

/// A fit without its forecasts or regimes, for a table of comparisons.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Score(pub FitModel);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scored {
    pub fit: Fit,
    pub verdict: Verdict,
}

impl Job for Score {
    type Output = Result<Scored, FitError>;

    fn run(self) -> Self::Output {
        let analysis = self.0.clone().run()?;
        let verdict = analysis.verdict(examine(&self.0.dataset, &analysis.fit, &Part::OF_LEVEL));
        Ok(Scored { fit: analysis.fit.without_forecasts(), verdict })
    }
}

/// What a worker needs to take up a fit where it ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solved {
    pub request: FitModel,
    pub optimum: Optimum,
}

impl Solved {
    pub fn new(request: &FitModel, fit: &Fit) -> Self {
        let request = FitModel { settings: fit.settings.clone(), ..request.clone() };
        Self { request, optimum: fit.optimum.clone() }
    }

    /// The design succeeded before, so the default is never given in practice.
    fn with_problem<T: Default>(&self, work: impl FnOnce(&Problem) -> T) -> T {
        let FitModel { dataset, model, settings } = &self.request;
        design(dataset, model, settings).map(|design| work(&design.problem)).unwrap_or_default()
    }

    fn with_profiler<T: Default>(&self, work: impl FnOnce(&Profiler<Joint>) -> T) -> T {
        self.with_problem(|problem| {
            let joint = Joint(problem);
            work(&Profiler::new(&joint, &joint.extend(&self.optimum)))
        })
    }
}

/// The profile of the estimate with this index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub fit: Solved,
    pub index: usize,
}

impl Job for Curve {
    type Output = Vec<(f64, f64)>;

    fn run(self) -> Self::Output {
        self.fit.with_profiler(|profiler| profiler.curve(self.index, 12))
    }
}

/// The curve of each leading treatment, for a model of one variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FittedCurves {
    solved: Solved,
    fit: Fit,
}

impl FittedCurves {
    /// `None` unless the next count depends on the last alone.
    pub fn new(request: &FitModel, fit: &Fit) -> Option<Self> {
        let has_curve = fit.model.dimension() == 1 && !fit.model.uses_time();
        has_curve.then(|| Self { solved: Solved::new(request, fit), fit: fit.without_forecasts() })
    }
}

impl Job for FittedCurves {
    type Output = Vec<FittedCurve>;

    fn run(self) -> Self::Output {
        let Self { solved, fit } = &self;
        let treatments = fit.leading_treatments().iter();
        solved.with_problem(|own| treatments.map(|one| fitted_curve(own, fit, one)).collect())
    }
}

/// The joint 95% region of the estimates with these indices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub fit: Solved,
    pub indices: [usize; 2],
}

impl Job for Region {
    type Output = Outline;

    fn run(self) -> Self::Output {
        self.fit.with_profiler(|profiler| profiler.region(self.indices, 64))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hypotheses(pub Solved);

impl Job for Hypotheses {
    type Output = Vec<Test>;

    fn run(self) -> Vec<Test> {
        let FitModel { dataset, model, settings } = &self.0.request;
        tests(dataset, model, settings, &self.0.optimum)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resample {
    pub solved: Solved,
    pub treatments: Vec<Treatment>,
    pub plan: Plan,
    pub numbers: Range<u64>,
}

impl Resample {
    pub fn new(request: &FitModel, fit: &Fit, plan: Plan, refits: usize) -> Self {
        let (solved, treatments) = (Solved::new(request, fit), fit.leading_treatments().to_vec());
        Self { solved, treatments, plan, numbers: 0..refits as u64 }
    }

    pub fn chunks(&self) -> Vec<Self> {
        let size = (self.numbers.end / 100).max(5);
        let part = |first: u64| Self {
            numbers: first..self.numbers.end.min(first + size),
            ..self.clone()
        };
        self.numbers.clone().step_by(size as usize).map(part).collect()
    }
}

impl Job for Resample {
    type Output = Vec<Option<Refit>>;

    fn run(self) -> Self::Output {
        let Self { solved, treatments, plan, numbers } = self;
        solved.with_problem(|problem| {
            numbers.map(|n| refit(problem, &solved.optimum.values, &treatments, plan, n)).collect()
        })
    }
}
