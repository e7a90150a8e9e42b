//! Fitting a model to a dataset, and judging the fit.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::fit::fit_watched;
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Optimum;
use crate::inference::settings::Settings;
use crate::inference::testing::diagnostics::{Diagnostics, diagnose};
use crate::inference::true_numbers::Latent;
use crate::inference::uncertainty::multimodal_profile;
use crate::inference::uncertainty::profile::Interval;
use crate::inference::verdict::reason::Reason;
use crate::inference::verdict::{self, Case, Findings, Part, Verdict};
use crate::jobs::Job;
use crate::model::ModelKind;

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
        let analysis = Begin(self.clone()).run()?;
        let intervals = analysis.intervals_to_come(&self).into_iter().map(Job::run).collect();
        Ok(match analysis.awaits_intervals() {
            true => analysis.with_intervals(intervals, &self.dataset).run(),
            false => analysis,
        })
    }
}

/// A fit, without those of its intervals that are slow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Begin(pub FitModel);

impl Job for Begin {
    type Output = Result<Analysis, FitError>;

    fn run(self) -> Self::Output {
        let FitModel { dataset, model, settings } = &self.0;
        let fit = fit_watched(dataset, model, settings, true, &crate::jobs::report_progress)?;
        Ok(Analysis::of(fit, dataset))
    }
}

/// The interval of the value with this index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    fit: Solved,
    index: usize,
}

impl Job for Bound {
    type Output = (usize, Interval);

    fn run(self) -> Self::Output {
        let Self { fit, index } = self;
        (
            index,
            fit.with_problem(|problem| multimodal_profile::interval(problem, &fit.peaks(), index)),
        )
    }
}

/// The quick checks on a fit, made again once it has its intervals.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Review {
    pub fit: Fit,
    dataset: Arc<Dataset>,
}

impl Job for Review {
    type Output = Analysis;

    fn run(self) -> Analysis {
        Analysis::of(self.fit, &self.dataset)
    }
}

impl Analysis {
    fn of(fit: Fit, dataset: &Dataset) -> Self {
        let validation = Some(diagnose(&fit, dataset, true)).filter(|d| !d.series.is_empty());
        let residuals = diagnose(&fit, dataset, false);
        let mut reasons = fit.warnings.clone();
        // The residuals of a fit that has failed would blame the data wrongly.
        if !fit.has_failed() {
            reasons.extend(verdict::checks::precision::check(&fit));
            reasons.extend(verdict::checks::residuals::check(&fit, dataset, &residuals));
        }
        Self { fit, residuals, validation, reasons }
    }

    /// A fit that has failed gets none.
    pub fn awaits_intervals(&self) -> bool {
        let lacks = |latent: &Latent| latent.noise.iter().all(|own| own.interval.is_none());
        self.fit.latent.as_ref().is_some_and(lacks) && !self.fit.has_failed()
    }

    /// Those that [`Begin`] left out.
    pub fn intervals_to_come(&self, request: &FitModel) -> Vec<Bound> {
        let fit = &self.fit;
        let Some(latent) = fit.latent.as_ref().filter(|_| self.awaits_intervals()) else {
            return Vec::new();
        };
        let indices = fit
            .estimates
            .iter()
            .map(|own| own.index)
            .chain(latent.noise.iter().map(|own| own.index));
        indices.map(|index| Bound { fit: Solved::new(request, fit), index }).collect()
    }

    pub fn with_intervals(
        self,
        intervals: Vec<(usize, Interval)>,
        dataset: &Arc<Dataset>,
    ) -> Review {
        let mut fit = self.fit;
        let of =
            |index: usize| intervals.iter().find(|(own, _)| *own == index).map(|(_, own)| *own);
        fit.estimates.iter_mut().for_each(|own| own.interval = of(own.index));
        for own in fit.latent.iter_mut().flat_map(|latent| &mut latent.noise) {
            let rooted = |Interval { low, high }| Interval {
                low: low.map(f64::sqrt),
                high: high.map(f64::sqrt),
            };
            own.interval = of(own.index).map(rooted);
        }
        Review { fit, dataset: dataset.clone() }
    }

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
        let analysis = Begin(self.0.clone()).run()?;
        let verdict = analysis.verdict(examine(&self.0.dataset, &analysis.fit, &Part::OF_LEVEL));
        Ok(Scored { fit: analysis.fit.without_forecasts(), verdict })
    }
}

/// What a worker needs to take up a fit where it ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solved {
    pub request: FitModel,
    pub optimum: Optimum,
    rivals: Vec<Optimum>,
}

impl Solved {
    pub fn new(request: &FitModel, fit: &Fit) -> Self {
        let request = FitModel { settings: fit.settings.clone(), ..request.clone() };
        let rivals = fit.latent.iter().flat_map(|own| own.rivals.clone()).collect();
        Self { request, optimum: fit.optimum.clone(), rivals }
    }

    pub(super) fn peaks(&self) -> Vec<Optimum> {
        [std::slice::from_ref(&self.optimum), &self.rivals].concat()
    }

    /// The design succeeded before, so the default is never given in practice.
    pub(super) fn with_problem<T: Default>(&self, work: impl FnOnce(&Problem) -> T) -> T {
        let FitModel { dataset, model, settings } = &self.request;
        design(dataset, model, settings).map(|design| work(&design.problem)).unwrap_or_default()
    }
}
