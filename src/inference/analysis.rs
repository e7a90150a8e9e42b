//! A request for a fit, and what is known of the fit at each stage: estimated, and then judged.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use super::problem::design::design;
use super::result::Fit;
use super::search::levenberg_marquardt::Optimum;
use super::settings::Settings;
use super::testing::diagnostics::{Diagnostics, diagnose};
use super::testing::hypotheses;
use super::testing::significance::Test;
use super::uncertainty::counted_mortality::Joint;
use super::uncertainty::curve_bands::{FittedCurve, fitted_curve, has_curve};
use super::uncertainty::jackknife::{Deletion, deletions};
use super::uncertainty::multimodal_profile;
use super::uncertainty::profile::{Interval, Outline, Profiler};
use super::verdict::reason::Reason;
use super::verdict::{self, CheckResult, Verdict, examine, regime_parts};
use crate::data::dataset::Dataset;
use crate::model::ModelKind;

const REGION_RAYS: usize = 64;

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
    /// Whether the intervals that follow the estimates have arrived.
    is_complete: bool,
}

impl Analysis {
    pub fn of(fit: Fit, dataset: &Dataset) -> Self {
        let validation = Some(diagnose(&fit, dataset, true)).filter(|d| !d.series.is_empty());
        let residuals = diagnose(&fit, dataset, false);
        let mut reasons = fit.warnings.clone();
        // The residuals of a fit that has failed would blame the data wrongly.
        if !fit.has_failed() {
            reasons.extend(verdict::checks::precision::check(&fit));
            reasons.extend(verdict::checks::residuals::check(&fit, dataset, &residuals));
            reasons.extend(verdict::checks::together::check(&fit, dataset));
        }
        Self { fit, residuals, validation, reasons, is_complete: false }
    }

    /// The quick checks made again, on a fit that has been given the rest of its intervals.
    pub fn completed(fit: Fit, dataset: &Dataset) -> Self {
        Self { is_complete: true, ..Self::of(fit, dataset) }
    }

    pub fn awaits_intervals(&self) -> bool {
        !self.is_complete && (self.needs_slow_profiles() || self.fit.needs_deletions())
    }

    /// A fit that has failed gets none.
    pub fn needs_slow_profiles(&self) -> bool {
        self.fit.method.traits.has_slow_profiles && !self.fit.has_failed()
    }

    pub fn verdict(&self, findings: Vec<CheckResult>) -> Verdict {
        Verdict::new(&self.fit, &self.reasons, findings)
    }

    /// The whole verdict, without leaving this thread.
    #[cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "not for the page"))]
    pub fn judge(&self, dataset: &Dataset) -> Verdict {
        let mut findings = examine(dataset, &self.fit, &self.fit.method.traits.checks);
        let parts = regime_parts(&self.fit, &findings).into_iter();
        let regimes: Vec<_> =
            parts.flat_map(|(fit, parts)| examine(dataset, fit, &parts)).collect();
        findings.extend(regimes);
        self.verdict(findings)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JudgedFit {
    pub fit: Fit,
    pub verdict: Verdict,
}

/// What a worker needs to take up a fit where it ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SolvedFit {
    pub request: FitModel,
    pub optimum: Optimum,
    rivals: Vec<Optimum>,
}

impl SolvedFit {
    pub fn new(request: &FitModel, fit: &Fit) -> Self {
        let request = FitModel {
            dataset: request.dataset.clone(),
            model: fit.model.clone(),
            settings: fit.settings.clone(),
        };
        let rivals = fit.latent.iter().flat_map(|latent| latent.rivals.clone()).collect();
        Self { request, optimum: fit.optimum.clone(), rivals }
    }

    fn peaks(&self) -> Vec<Optimum> {
        [std::slice::from_ref(&self.optimum), &self.rivals].concat()
    }

    pub fn interval(&self, index: usize) -> Interval {
        self.with_problem(|problem| multimodal_profile::interval(problem, &self.peaks(), index))
    }

    /// Without each of the cultures at these places.
    pub fn deletions(&self, places: Range<usize>) -> Vec<Deletion> {
        self.with_problem(|problem| deletions(problem, &self.optimum, places))
    }

    /// Points (value, twice the drop in log-likelihood) of the value with this index.
    pub fn profile(&self, index: usize) -> Vec<(f64, f64)> {
        self.with_problem(|problem| multimodal_profile::curve(problem, &self.peaks(), index))
    }

    /// The joint 95% region of the estimates with these indices.
    pub fn region(&self, indices: [usize; 2]) -> Outline {
        self.with_problem(|problem| {
            let joint = Joint(problem);
            Profiler::new(&joint, &joint.extend(&self.optimum)).region(indices, REGION_RAYS)
        })
    }

    /// The curve of each leading treatment, if `fit` has one.
    pub fn curves(&self, fit: &Fit) -> Vec<FittedCurve> {
        let treatments = fit.leading_treatments().iter().filter(|_| has_curve(fit));
        self.with_problem(|problem| {
            treatments.map(|treatment| fitted_curve(problem, fit, treatment)).collect()
        })
    }

    pub fn tests(&self) -> Vec<Test> {
        let FitModel { dataset, model, settings } = &self.request;
        hypotheses::tests(dataset, model, settings, &self.optimum)
    }

    /// The design succeeded before, so the default is never given in practice.
    pub fn with_problem<T: Default>(&self, work: impl FnOnce(&Problem) -> T) -> T {
        let FitModel { dataset, model, settings } = &self.request;
        design(dataset, model, settings).map(|design| work(&design.problem)).unwrap_or_default()
    }
}
