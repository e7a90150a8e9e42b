//! One of the models that an automatic choice has fitted, and its Akaike weight among them.

use serde::{Deserialize, Serialize};

use crate::inference::settings::Form;
use crate::model::ModelKind;
use crate::model::number::exp;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RankedModel {
    pub model: ModelKind,
    /// By name, the counted mortalities included.
    pub estimates: Vec<(String, f64)>,
    /// All the model's parameters, under the first treatment.
    pub parameters: Vec<f64>,
    pub form: Form,
    /// The standard deviation of the noise, if it has only one.
    pub spread: Option<f64>,
    /// That of the counting error, for a model that allows for one.
    pub tau: Option<f64>,
    /// Both are absent if the search failed, or the likelihood has no maximum.
    pub log_likelihood: Option<f64>,
    pub aicc: Option<f64>,
    /// Added to its AICc, for a model that AICc alone would choose too often.
    pub handicap: f64,
}

pub struct Standing {
    /// How far its score is behind the best.
    pub gap: f64,
    pub weight: f64,
}

impl RankedModel {
    /// The least wins.
    pub fn score(&self) -> Option<f64> {
        Some(self.aicc? + self.handicap)
    }

    /// For sorting, with those that have no score last.
    pub fn by_score(&self, other: &Self) -> std::cmp::Ordering {
        let [one, other] = [self, other].map(|model| model.score().unwrap_or(f64::INFINITY));
        one.total_cmp(&other)
    }

    pub fn standing(&self, all: &[Self]) -> Option<Standing> {
        let scores = || all.iter().filter_map(Self::score);
        let best = scores().reduce(f64::min)?;
        let odds = |score: f64| exp((best - score) / 2.0);
        let score = self.score()?;
        Some(Standing { gap: score - best, weight: odds(score) / scores().map(odds).sum::<f64>() })
    }
}
