//! Where each culture's future starts: its last count, or the true numbers behind it.

use serde::{Deserialize, Serialize};

use super::error::DecisionError;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::inputs::adjacent_censuses::AdjacentCensuses;
use crate::inference::result::{Fit, Forecast};
use crate::inference::settings::Holdout;
use crate::model::Model;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub culture: usize,
    pub row: usize,
    /// The count of each variable there, or the estimate of its true number.
    pub counts: Vec<f64>,
}

impl Origin {
    /// For each fitted culture, its last complete census among the times that were fitted, even if
    /// no step leads to it.
    pub fn all(fit: &Fit, dataset: &Dataset) -> Result<Vec<Self>, DecisionError> {
        if dataset.shape == Shape::Pairs {
            return Err(DecisionError::Pairs);
        }
        let adjacent = AdjacentCensuses::new(dataset);
        let variables = fit.model.variables();
        let counts = |row: usize| match &fit.latent {
            Some(latent) => Some(latent.at(row)?.1.medians()[..variables].to_vec()),
            None => (0..variables).map(|i| adjacent.count(fit.model.spec(), row, i)).collect(),
        };
        let origin = |steps: &[Forecast]| {
            let culture = steps[0].culture as usize;
            let last = steps.iter().rfind(|step| !step.held_out).or(steps.last())?;
            let end = match fit.settings.holdout {
                Holdout::Times(..) => dataset.times[last.rows.to],
                _ => fit.settings.to.unwrap_or(f64::INFINITY),
            };
            let mut rows = dataset.rows_of(culture).rev().filter(|&row| dataset.times[row] <= end);
            rows.find_map(|row| Some(Self { culture, row, counts: counts(row)? }))
        };
        let cultures = fit.forecasts.chunk_by(|a, b| a.culture == b.culture);
        let origins: Vec<_> = cultures.filter_map(origin).collect();
        if origins.is_empty() { Err(DecisionError::NoCensus) } else { Ok(origins) }
    }

    /// The place of this culture's among `all`.
    pub fn place(all: &[Self], culture: usize) -> Result<usize, DecisionError> {
        all.iter().position(|origin| origin.culture == culture).ok_or(DecisionError::NoCensus)
    }
}
