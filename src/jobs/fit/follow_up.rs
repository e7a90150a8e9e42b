//! What follows from a fit: its profiles, curves, tests and resamples.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::estimate::{FitModel, Solved};
use crate::inference::result::{Fit, Treatment};
use crate::inference::testing::hypotheses::tests;
use crate::inference::testing::significance::Test;
use crate::inference::uncertainty::bootstrap::{Plan, Refit, refits};
use crate::inference::uncertainty::counted_mortality::Joint;
use crate::inference::uncertainty::curve_bands::{FittedCurve, fitted_curve};
use crate::inference::uncertainty::multimodal_profile;
use crate::inference::uncertainty::profile::{Outline, Profiler};
use crate::jobs::Job;
use crate::model::Model;

/// The profile of the estimate with this index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub fit: Solved,
    pub index: usize,
}

impl Job for Curve {
    type Output = Vec<(f64, f64)>;

    fn run(self) -> Self::Output {
        self.fit.with_problem(|problem| {
            multimodal_profile::curve(problem, &self.fit.peaks(), self.index)
        })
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
        self.fit.with_problem(|problem| {
            let joint = Joint(problem);
            Profiler::new(&joint, &joint.extend(&self.fit.optimum)).region(self.indices, 64)
        })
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
        let resampling =
            if fit.latent.is_some() { plan.resampling.for_series() } else { plan.resampling };
        let plan = Plan { resampling, ..plan };
        Self { solved, treatments, plan, numbers: 0..refits as u64 }
    }

    pub fn chunks(&self) -> Vec<Self> {
        // Enough for their orbits to fill SIMD lanes, but few enough to show progress.
        let size = (self.numbers.end / 100).max((self.numbers.end / 20).clamp(5, 10));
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
            refits(problem, &solved.optimum.values, &treatments, plan, numbers)
        })
    }
}
