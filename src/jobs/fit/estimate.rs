//! Fitting a model to a dataset, and judging the fit.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::data::dataset::Dataset;
use crate::inference::analysis::{Analysis, FitModel, JudgedFit, SolvedFit};
use crate::inference::error::FitError;
use crate::inference::fit::fit_watched;
use crate::inference::result::Fit;
use crate::inference::uncertainty::profile::Interval;
use crate::inference::verdict::part::Part;
use crate::inference::verdict::{CheckResult, examine};
use crate::jobs::{Job, report_progress};

impl Job for FitModel {
    type Output = Result<Analysis, FitError>;

    fn run(self) -> Self::Output {
        let analysis = FindEstimates(self.clone()).run()?;
        let intervals = analysis.intervals_to_come(&self).into_iter().map(Job::run).collect();
        Ok(match analysis.awaits_intervals() {
            true => analysis.with_intervals(intervals, &self.dataset).run(),
            false => analysis,
        })
    }
}

/// A fit, without those of its intervals that are slow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FindEstimates(pub FitModel);

impl Job for FindEstimates {
    type Output = Result<Analysis, FitError>;

    fn run(self) -> Self::Output {
        let FitModel { dataset, model, settings } = &self.0;
        let fit = fit_watched(dataset, model, settings, true, &report_progress)?;
        Ok(Analysis::of(fit, dataset))
    }
}

/// The interval of the value with this index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FindInterval {
    fit: SolvedFit,
    index: usize,
}

impl Job for FindInterval {
    type Output = (usize, Interval);

    fn run(self) -> Self::Output {
        (self.index, self.fit.interval(self.index))
    }
}

/// The quick checks on a fit, made again once it has its intervals.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reanalyse {
    pub fit: Fit,
    dataset: Arc<Dataset>,
}

impl Job for Reanalyse {
    type Output = Analysis;

    fn run(self) -> Analysis {
        Analysis::with_slow_profiles(self.fit, &self.dataset)
    }
}

/// One part of a fit's verdict.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RunCheck {
    dataset: Arc<Dataset>,
    fit: Arc<Fit>,
    part: Part,
}

impl Job for RunCheck {
    type Output = CheckResult;

    fn run(self) -> CheckResult {
        examine(&self.dataset, &self.fit, &[self.part]).swap_remove(0)
    }
}

/// A fit without its forecasts or regimes, for a table of comparisons.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FitAndJudge(pub FitModel);

impl Job for FitAndJudge {
    type Output = Result<JudgedFit, FitError>;

    fn run(self) -> Self::Output {
        let analysis = FindEstimates(self.0.clone()).run()?;
        let verdict = analysis.verdict(examine(
            &self.0.dataset,
            &analysis.fit,
            &analysis.fit.method.traits.checks,
        ));
        Ok(JudgedFit { fit: analysis.fit.without_forecasts(), verdict })
    }
}

impl Analysis {
    /// Those that [`FindEstimates`] left out.
    pub fn intervals_to_come(&self, request: &FitModel) -> Vec<FindInterval> {
        let fit = &self.fit;
        if !self.awaits_intervals() {
            return Vec::new();
        }
        let noise = fit.latent.iter().flat_map(|latent| &latent.noise).map(|noise| noise.index);
        let indices = fit.estimates.iter().map(|estimate| estimate.index).chain(noise);
        indices.map(|index| FindInterval { fit: SolvedFit::new(request, fit), index }).collect()
    }

    pub fn with_intervals(
        self,
        intervals: Vec<(usize, Interval)>,
        dataset: &Arc<Dataset>,
    ) -> Reanalyse {
        let mut fit = self.fit;
        let of = |index: usize| {
            intervals.iter().find(|(other, _)| *other == index).map(|(_, interval)| *interval)
        };
        fit.estimates.iter_mut().for_each(|estimate| estimate.interval = of(estimate.index));
        for noise in fit.latent.iter_mut().flat_map(|latent| &mut latent.noise) {
            let rooted = |Interval { low, high, is_found }| Interval {
                is_found,
                low: low.map(f64::sqrt),
                high: high.map(f64::sqrt),
            };
            noise.interval = of(noise.index).map(rooted);
        }
        Reanalyse { fit, dataset: dataset.clone() }
    }

    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "for the page"))]
    pub fn examinations(&self, dataset: &Arc<Dataset>, parts: &[Part]) -> Vec<RunCheck> {
        let fit = Arc::new(self.fit.without_forecasts());
        let job = |&part| RunCheck { dataset: dataset.clone(), fit: fit.clone(), part };
        parts.iter().map(job).collect()
    }
}
