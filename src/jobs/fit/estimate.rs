//! Fitting a model to a dataset, and judging the fit.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::data::dataset::Dataset;
use crate::inference::analysis::{Analysis, FitModel, JudgedFit, SolvedFit};
use crate::inference::error::FitError;
use crate::inference::fit::fit_watched;
use crate::inference::result::Fit;
use crate::inference::uncertainty::jackknife::{Deletion, refits_each};
use crate::inference::uncertainty::profile::Interval;
use crate::inference::verdict::part::Part;
use crate::inference::verdict::{CheckResult, examine};
use crate::jobs::{Job, report_progress};

impl Job for FitModel {
    type Output = Result<Analysis, FitError>;

    fn run(self) -> Self::Output {
        let analysis = FindEstimates(self.clone()).run()?;
        if !analysis.awaits_intervals() {
            return Ok(analysis);
        }
        let parts = analysis.intervals_to_come(&self).into_iter().map(Job::run).collect();
        Ok(analysis.with_intervals(parts, &self).run())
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

    fn is_slow(&self) -> bool {
        true
    }
}

/// A part of the work on the intervals that follow a fit's estimates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FindInterval {
    fit: SolvedFit,
    work: IntervalWork,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum IntervalWork {
    /// Of the value with this index.
    Profile(usize),
    /// Of the cultures at these places.
    Deletions(Range<usize>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum IntervalPart {
    Profile(usize, Interval),
    Deletions(Vec<Deletion>),
}

impl Job for FindInterval {
    type Output = IntervalPart;

    fn run(self) -> IntervalPart {
        match self.work {
            IntervalWork::Profile(index) => IntervalPart::Profile(index, self.fit.interval(index)),
            IntervalWork::Deletions(places) => IntervalPart::Deletions(self.fit.deletions(places)),
        }
    }

    fn is_slow(&self) -> bool {
        true
    }
}

/// A fit with all its intervals, and the quick checks made again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reanalyse {
    solved: SolvedFit,
    fit: Fit,
    parts: Vec<IntervalPart>,
}

impl Job for Reanalyse {
    type Output = Analysis;

    fn run(self) -> Analysis {
        let Self { solved, mut fit, parts } = self;
        let dataset = &solved.request.dataset;
        let mut deletions = Vec::new();
        for part in parts {
            match part {
                IntervalPart::Profile(index, interval) => fit.set_interval(index, interval),
                IntervalPart::Deletions(some) => deletions.extend(some),
            }
        }
        if !deletions.is_empty() {
            solved.with_problem(|problem| fit.add_deletions(problem, dataset, &deletions));
        }
        Analysis::completed(fit, dataset)
    }

    fn is_slow(&self) -> bool {
        true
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

    fn is_slow(&self) -> bool {
        true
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

    fn is_slow(&self) -> bool {
        true
    }
}

/// Jobs into which full refits without each culture are split, for both workers and for progress.
const DELETION_JOBS: usize = 4;

impl Analysis {
    /// Those that [`FindEstimates`] left out.
    pub fn intervals_to_come(&self, request: &FitModel) -> Vec<FindInterval> {
        let fit = &self.fit;
        let mut work = Vec::new();
        if self.needs_slow_profiles() {
            let noise = fit.latent.iter().flat_map(|latent| &latent.noise).map(|noise| noise.index);
            let indices = fit.estimates.iter().map(|estimate| estimate.index).chain(noise);
            work.extend(indices.map(IntervalWork::Profile));
        }
        if fit.needs_deletions() {
            let is_long =
                refits_each(fit.cultures, &fit.optimum, fit.method.traits.has_slow_profiles);
            let size = fit.cultures.div_ceil(if is_long { DELETION_JOBS } else { 1 });
            let firsts = (0..fit.cultures).step_by(size);
            work.extend(firsts.map(|first| IntervalWork::Deletions(first..first + size)));
        }
        let job = |work| FindInterval { fit: SolvedFit::new(request, fit), work };
        work.into_iter().map(job).collect()
    }

    pub fn with_intervals(self, parts: Vec<IntervalPart>, request: &FitModel) -> Reanalyse {
        Reanalyse { solved: SolvedFit::new(request, &self.fit), fit: self.fit, parts }
    }
}

impl RunCheck {
    /// One for each part.
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "for the page"))]
    pub fn each(dataset: &Arc<Dataset>, fit: &Fit, parts: &[Part]) -> Vec<Self> {
        let fit = Arc::new(fit.without_forecasts());
        let job = |&part| Self { dataset: dataset.clone(), fit: fit.clone(), part };
        parts.iter().map(job).collect()
    }
}
