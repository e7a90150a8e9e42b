//! What follows from a fit: its profiles, curves, tests, resamples and report.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::inference::analysis::{FitModel, SolvedFit};
use crate::inference::forecast::treatments::{Predict, Prediction};
use crate::inference::result::{Fit, Treatment};
use crate::inference::testing::cycle_test::{CycleTest, cycle_test};
use crate::inference::testing::significance::Test;
use crate::inference::uncertainty::bootstrap::{Plan, Refit, refits};
use crate::inference::uncertainty::curve_bands::{FittedCurve, has_curve};
use crate::inference::uncertainty::profile::Outline;
use crate::jobs::Job;
use crate::report::document::provenance::Provenance;
use crate::report::document::{Study, html};

/// The profile of the estimate with this index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProfileCurve {
    pub fit: SolvedFit,
    pub index: usize,
}

impl Job for ProfileCurve {
    type Output = Vec<(f64, f64)>;

    fn run(self) -> Self::Output {
        self.fit.profile(self.index)
    }

    fn is_slow(&self) -> bool {
        true
    }
}

/// The curve of each leading treatment, for a model of one variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FittedCurves {
    solved: SolvedFit,
    fit: Fit,
}

impl FittedCurves {
    /// `None` unless the next count depends on the last alone.
    pub fn new(request: &FitModel, fit: &Fit) -> Option<Self> {
        has_curve(fit)
            .then(|| Self { solved: SolvedFit::new(request, fit), fit: fit.without_forecasts() })
    }
}

impl Job for FittedCurves {
    type Output = Vec<FittedCurve>;

    fn run(self) -> Self::Output {
        self.solved.curves(&self.fit)
    }
}

/// The joint 95% region of the estimates with these indices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JointRegion {
    pub fit: SolvedFit,
    pub indices: [usize; 2],
}

impl Job for JointRegion {
    type Output = Outline;

    fn run(self) -> Self::Output {
        self.fit.region(self.indices)
    }

    fn is_slow(&self) -> bool {
        true
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TestHypotheses(pub SolvedFit);

impl Job for TestHypotheses {
    type Output = Vec<Test>;

    fn run(self) -> Vec<Test> {
        self.0.tests()
    }

    fn is_slow(&self) -> bool {
        true
    }
}

/// Of one stage of one culture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Periodogram {
    pub request: FitModel,
    pub fit: Fit,
    pub culture: usize,
    pub stage: usize,
}

impl Job for Periodogram {
    type Output = Option<CycleTest>;

    fn run(self) -> Self::Output {
        cycle_test(&self.fit, &self.request.dataset, self.culture, self.stage)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resample {
    pub solved: SolvedFit,
    pub treatments: Vec<Treatment>,
    pub plan: Plan,
    pub numbers: Range<u64>,
}

impl Resample {
    pub fn new(request: &FitModel, fit: &Fit, plan: Plan, refits: usize) -> Self {
        let solved = SolvedFit::new(request, fit);
        let treatments = fit.leading_treatments().to_vec();
        let resampling = plan.resampling.allowed_by(&fit.method);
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

    fn is_slow(&self) -> bool {
        true
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report(pub Study, pub Provenance);

impl Job for Report {
    type Output = String;

    fn run(self) -> String {
        html::page(&self.0, &self.1)
    }
}

impl Job for Predict {
    type Output = Prediction;

    fn run(self) -> Prediction {
        self.compute()
    }
}
