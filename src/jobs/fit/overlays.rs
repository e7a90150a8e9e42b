//! What a dataset and its fit put on top of the diagram and the map.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::follow_up::JointRegion;
use crate::inference::analysis::{FitModel, SolvedFit};
use crate::inference::error::FitError;
use crate::inference::fit::fit;
use crate::inference::result::Fit;
use crate::jobs::Job;
use crate::model::Model;

const MOST_POINTS: usize = 1_500;

fn fitted(request: &FitModel, intervals: bool) -> Result<Fit, FitError> {
    fit(&request.dataset, &request.model, &request.settings, intervals)
}

/// The counts from the later half of each culture, by treatment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Observed {
    pub request: FitModel,
    /// Or else the total.
    pub stage: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TreatmentCounts {
    pub parameters: Vec<f64>,
    pub counts: Vec<f64>,
}

impl TreatmentCounts {
    /// Whether it belongs on a diagram along `swept`: in no other parameter is another treatment
    /// nearer to the diagram's value.
    pub fn belongs(&self, all: &[Self], swept: usize, values: &[f64]) -> bool {
        values.iter().enumerate().filter(|entry| entry.0 != swept).all(|(i, value)| {
            let gap = |treated: &Self| (treated.parameters[i] - value).abs();
            all.iter().all(|other| gap(self) <= gap(other))
        })
    }
}

impl Job for Observed {
    type Output = Result<Vec<TreatmentCounts>, FitError>;

    fn run(self) -> Self::Output {
        let fit = fitted(&self.request, false)?;
        let mut points = Vec::new();
        for culture in fit.forecasts.chunk_by(|a, b| a.culture == b.culture) {
            for census in culture[culture.len() / 2..].chunk_by(|a, b| a.rows == b.rows) {
                let counts = &self.request.dataset.counts();
                let stages = &counts[counts.len() - fit.model.variables()..];
                let shown = stages
                    .iter()
                    .enumerate()
                    .filter(|(i, _)| self.stage.is_none_or(|stage| stage == *i));
                let count: Option<f64> =
                    shown.map(|(_, column)| column.values[census[0].rows.to]).sum();
                points.extend(count.map(|count| (census[0].treatment, count)));
            }
        }
        let stride = points.len().div_ceil(MOST_POINTS).max(1);
        let mut counts = BTreeMap::<_, Vec<_>>::new();
        for (treatment, count) in points.into_iter().step_by(stride) {
            counts.entry(treatment as usize).or_default().push(count);
        }
        let treated = fit.treatments.into_iter().filter_map(|treatment| {
            Some(TreatmentCounts {
                counts: counts.remove(&treatment.index)?,
                parameters: treatment.parameters,
            })
        });
        Ok(treated.collect())
    }
}

/// A fit in the plane of two of the model's parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overlay {
    pub request: FitModel,
    pub parameters: [usize; 2],
    /// As the Fit view numbers them.
    pub treatment: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FitOverlay {
    /// All the model's parameters under the treatment.
    pub parameters: Vec<f64>,
    /// Empty unless both parameters were estimated by likelihood.
    pub outline: Vec<(f64, f64)>,
    /// Where the other treatments lie.
    pub others: Vec<(f64, f64)>,
    pub treatments: Vec<(usize, String)>,
}

impl Job for Overlay {
    type Output = Result<FitOverlay, FitError>;

    fn run(self) -> Self::Output {
        let fit = fitted(&self.request, true)?;
        let treatment = fit.treatments.get(self.treatment).unwrap_or(&fit.treatments[0]);
        let estimate = |parameter: usize| {
            let mut profiled =
                fit.estimates.iter().filter(|e| e.parameter == parameter && e.interval.is_some());
            profiled
                .find(|estimate| estimate.value == treatment.parameters[parameter])
                .map(|e| e.index)
        };
        let [across, up] = self.parameters;
        let region = estimate(across).zip(estimate(up)).map(|pair| JointRegion {
            fit: SolvedFit::new(&self.request, &fit),
            indices: pair.into(),
        });
        let others = fit.leading_treatments().iter().filter(|other| other.index != treatment.index);
        Ok(FitOverlay {
            parameters: treatment.parameters.clone(),
            outline: region.map(|region| region.run().points).unwrap_or_default(),
            others: others.map(|other| (other.parameters[across], other.parameters[up])).collect(),
            treatments: fit.treatment_choices(),
        })
    }
}
