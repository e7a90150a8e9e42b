//! Fitting a model to a dataset.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Job;
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::fit::fit;
use crate::inference::result::Fit;
use crate::inference::settings::Settings;
use crate::model::ModelKind;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FitModel {
    pub dataset: Arc<Dataset>,
    pub model: ModelKind,
    pub settings: Settings,
}

impl Job for FitModel {
    type Output = Result<Fit, FitError>;

    fn run(self) -> Self::Output {
        fit(&self.dataset, &self.model, &self.settings, true)
    }
}
