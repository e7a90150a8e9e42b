//! What a dataset and its fit put on top of the diagram and the map.

use serde::{Deserialize, Serialize};

use super::Job;
use super::fit::{FitModel, Region, Solved};
use crate::inference::fit::fit;
use crate::inference::result::Fit;
use crate::model::Model;

const MOST_POINTS: usize = 1_500;

fn fitted(request: &FitModel, intervals: bool) -> Result<Fit, String> {
    fit(&request.dataset, &request.model, &request.settings, intervals)
        .map_err(|error| error.to_string())
}

/// Points (the treatment's value of a parameter, a count) from the later half of each culture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Observed {
    pub request: FitModel,
    pub parameter: usize,
    /// Or else the total.
    pub stage: Option<usize>,
}

impl Job for Observed {
    type Output = Result<Vec<(f64, f64)>, String>;

    fn run(self) -> Self::Output {
        let fit = fitted(&self.request, false)?;
        let mut values = std::collections::HashMap::new();
        values
            .extend(fit.treatments.iter().map(|t| (t.index as u32, t.parameters[self.parameter])));
        let mut points = Vec::new();
        for culture in fit.forecasts.chunk_by(|a, b| a.culture == b.culture) {
            for census in culture[culture.len() / 2..].chunk_by(|a, b| a.rows == b.rows) {
                let counts = &self.request.dataset.counts();
                let stages = &counts[counts.len() - fit.model.dimension()..];
                let shown = stages
                    .iter()
                    .enumerate()
                    .filter(|(i, _)| self.stage.is_none_or(|stage| stage == *i));
                let count: Option<f64> =
                    shown.map(|(_, column)| column.values[census[0].rows.1 as usize]).sum();
                points.extend(values.get(&census[0].treatment).copied().zip(count));
            }
        }
        let stride = points.len().div_ceil(MOST_POINTS).max(1);
        Ok(points.into_iter().step_by(stride).collect())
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
pub struct Placed {
    /// All the model's parameters under the treatment.
    pub parameters: Vec<f64>,
    /// Empty unless both parameters were estimated by likelihood.
    pub outline: Vec<(f64, f64)>,
    /// Where the other treatments lie.
    pub others: Vec<(f64, f64)>,
}

impl Job for Overlay {
    type Output = Result<Placed, String>;

    fn run(self) -> Self::Output {
        let fit = fitted(&self.request, true)?;
        let treatment = fit.treatments.get(self.treatment).unwrap_or(&fit.treatments[0]);
        let estimate = |parameter: usize| {
            let mut own =
                fit.estimates.iter().filter(|e| e.parameter == parameter && e.interval.is_some());
            own.find(|estimate| estimate.value == treatment.parameters[parameter]).map(|e| e.index)
        };
        let [across, up] = self.parameters;
        let region = estimate(across)
            .zip(estimate(up))
            .map(|pair| Region(Solved::new(&self.request, &fit), pair.into()));
        let others = fit.leading_treatments().iter().filter(|other| other.index != treatment.index);
        Ok(Placed {
            parameters: treatment.parameters.clone(),
            outline: region.map(|region| region.run().0).unwrap_or_default(),
            others: others.map(|other| (other.parameters[across], other.parameters[up])).collect(),
        })
    }
}
