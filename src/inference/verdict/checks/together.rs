//! Do the other cultures, counted at the same time, forecast a stage better than the model does?
//!
//! If so the cultures rise and fall together for a reason that the model lacks.

use std::collections::{BTreeMap, HashMap};

use crate::data::dataset::{Dataset, Shape};
use crate::data::timing::tick;
use crate::inference::result::{Estimate, Fit, Forecast};
use crate::inference::testing::statistics::variance_ratio_tail;
use crate::inference::verdict::ALARM;
use crate::inference::verdict::finding::Finding;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::model::number::{Dual, Real};
use crate::model::{MAX_STATES, Model};

const FEWEST_OTHERS: f64 = 3.0;
/// The model's squared error may be this many times that of the other cultures' mean.
const WORSE: f64 = 1.25;
/// Among fewer counts than this, such a ratio can be chance, so it must also pass a test.
const MANY: usize = 60;

#[derive(Clone, Copy, Default)]
pub struct SquaredErrors {
    pub counts: usize,
    of_model: f64,
    of_others: f64,
}

impl SquaredErrors {
    pub fn ratio(self) -> f64 {
        self.of_model / self.of_others
    }

    fn is_alarming(self) -> bool {
        self.ratio().is_finite()
            && self.ratio() > WORSE
            && (self.counts >= MANY || variance_ratio_tail(self.ratio(), self.counts) < ALARM)
    }
}

/// On the root scale, for each stage that enough cultures had counted at once.
pub fn squared_errors(fit: &Fit, dataset: &Dataset) -> BTreeMap<usize, SquaredErrors> {
    let root = |count: f64| count.signum() * count.abs().sqrt();
    let census = |forecast: &Forecast| (forecast.stage, tick(dataset.times[forecast.rows.to]));
    let fitted = || fit.forecasts.iter().filter(|f| !f.held_out && dataset.shape != Shape::Pairs);
    let mut totals = HashMap::<_, (f64, f64)>::new();
    for forecast in fitted() {
        let (cultures, total) = totals.entry(census(forecast)).or_default();
        *cultures += 1.0;
        *total += root(forecast.observed);
    }
    let mut stages = BTreeMap::<_, SquaredErrors>::new();
    for forecast in fitted() {
        let (cultures, total) = totals[&census(forecast)];
        let observed = root(forecast.observed);
        if cultures - 1.0 >= FEWEST_OTHERS {
            let errors = stages.entry(forecast.stage.into()).or_default();
            errors.counts += 1;
            errors.of_model += (observed - root(forecast.expected)).powi(2);
            errors.of_others += (observed - (total - observed) / (cultures - 1.0)).powi(2);
        }
    }
    stages
}

pub fn check(fit: &Fit, dataset: &Dataset) -> Option<Reason> {
    let mut stages = squared_errors(fit, dataset);
    stages.retain(|_, errors| errors.is_alarming());
    let is_doubted = |estimate: &&Estimate| {
        estimate.deaths.is_none() && stages.keys().any(|&stage| moves(fit, estimate, stage))
    };
    let mut parameters: Vec<_> =
        fit.estimates.iter().filter(is_doubted).map(|e| e.parameter).collect();
    parameters.dedup();
    let named = |(&stage, errors): (&usize, &SquaredErrors)| {
        (fit.counted(stage).name_in_sentence(), errors.ratio())
    };
    let key = |&parameter: &usize| fit.model.spec().parameters[parameter].key.clone();
    (!stages.is_empty()).then(|| Reason {
        finding: Finding::Together {
            stages: stages.iter().map(named).collect(),
            parameters: parameters.iter().map(key).collect(),
            has_tried_variants: !fit.variants.is_empty(),
            has_counted_mortality: fit.estimates.iter().any(|estimate| estimate.deaths.is_some()),
        },
        level: Level::Caution,
        remedy: Remedy::for_misfit(fit),
    })
}

/// Whether the estimate is in the stage's equation. Every stage is given some animals, and every
/// parameter some size, so that no term vanishes.
fn moves(fit: &Fit, estimate: &Estimate, stage: usize) -> bool {
    const SMALL: f64 = 1e-3;
    let treatment = &fit.treatments[0];
    let seeded = treatment.parameters.iter().enumerate().map(|(index, &value)| {
        let value = if value == 0.0 { SMALL } else { value };
        Dual::<1>::variable(value, usize::from(index != estimate.parameter))
    });
    let typical = treatment.start.iter().sum::<f64>() / treatment.start.len() as f64;
    let now = [Dual::constant(typical); MAX_STATES];
    fit.model.forecast(&seeded.collect::<Vec<_>>(), &now)[stage].slopes[0] != 0.0
}
