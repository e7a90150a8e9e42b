//! What a fit found.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::behaviour::Behaviour;
use super::effects::Effects;
use super::likelihood::MethodFacts;
use super::notes::Note;
use super::problem::RowPair;
use super::problem::transitions::Coverage;
use super::reading::Reading;
use super::search::levenberg_marquardt::Optimum;
use super::search::noise_forms::Ranking;
use super::settings::Settings;
use super::testing::ranked_model::RankedModel;
use super::true_numbers::Latent;
use super::uncertainty::jackknife::{CultureInterval, FEWEST_CULTURES};
use super::uncertainty::profile::Interval;
use super::verdict::reason::{Level, Reason};
use crate::data::timing::Timing;
use crate::model::covariance::Covariance;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind, Stage};

/// Behaviour is named for only so many, since a column can give every row its own.
const MOST_TREATMENTS: usize = 24;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub model: ModelKind,
    /// They name a method, also where `auto` chose it.
    pub settings: Settings,
    pub is_automatic: bool,
    /// What `auto` chose from. Empty for any other method.
    pub forms: Ranking,
    /// The models that this one was chosen from, itself first. Empty if it was named.
    pub variants: Vec<RankedModel>,
    /// Whether it was named, though the data leave a choice.
    pub has_untried_models: bool,
    /// Whether the data are one count under one set of parameters, so that all the usual models are
    /// weighed to say what it does.
    pub has_behaviour: bool,
    /// What they say, if the choice of model has weighed them already.
    pub behaviour: Option<Behaviour>,
    pub timing: Timing,
    pub method: MethodFacts,
    pub optimum: Optimum,
    /// In the order of the model's parameters.
    pub estimates: Vec<Estimate>,
    /// Between the estimates, by their indices, as the cultures move them. Empty without intervals
    /// by culture.
    pub correlations: Vec<Vec<f64>>,
    /// If the settings ask for them, once the fit has been made without each culture.
    pub effects: Option<Effects>,
    pub sigmas: Vec<Sigma>,
    pub treatments: Vec<Treatment>,
    /// Of the transformed counts, constants included. CLS has none, nor has a singular Σ.
    pub log_likelihood: Option<f64>,
    /// From the log-likelihood of the counts themselves, so that scales can be compared.
    pub aic: Option<f64>,
    /// How many quantities were estimated, those in Σ included.
    pub parameter_count: usize,
    /// Counts that were left out because the method gives them no chance.
    pub impossible: usize,
    /// How many counts were scored.
    pub counts: usize,
    pub transitions: usize,
    pub cultures: usize,
    pub coverage: Coverage,
    pub reading: Reading,
    /// A hash of the counts that were forecast. Only fits that share it can be ranked.
    pub observations: u64,
    /// How the defaults and settings bore on these data.
    pub notes: Vec<Note>,
    /// What is wrong with the optimum itself.
    pub warnings: Vec<Reason>,
    pub forecasts: Vec<Forecast>,
    /// Present if the counts are taken to have error.
    pub latent: Option<Latent>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub name: String,
    pub parameter: usize,
    /// Its place among the values of [`super::uncertainty::counted_mortality::Joint`].
    pub index: usize,
    pub value: f64,
    /// By profile likelihood, which for a counted mortality is binomial.
    pub interval: Option<Interval>,
    /// With the culture as the replicate.
    pub by_culture: Option<CultureInterval>,
    /// The group that it was estimated separately for.
    pub group: Option<usize>,
    /// The dead and those at risk, if it was counted rather than fitted.
    pub deaths: Option<(f64, f64)>,
    /// The groups that it applies to, unless that is all of them.
    pub scope: Option<String>,
    pub identified: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sigma {
    pub group: String,
    pub transitions: usize,
    /// The upper triangle, row by row. `None` for a stage that was left out.
    pub upper: Vec<Option<f64>>,
}

/// One full set of parameters, and the cultures that ran under it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Treatment {
    /// Its index in the problem.
    pub index: usize,
    /// If there are several groups.
    pub group: Option<String>,
    /// The column that the groups come from.
    pub column: Option<String>,
    /// The fixed values that tell it from the other treatments.
    pub set_values: Vec<SetValue>,
    pub parameters: Vec<f64>,
    /// The first complete census under it.
    pub start: Vec<f64>,
    pub cultures: usize,
    /// An index into [`Fit::sigmas`].
    pub sigma: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SetValue {
    pub key: String,
    pub value: f64,
    /// Whether it is the mean of a covariate.
    pub is_mean: bool,
}

/// One count beside its one-step forecast.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forecast {
    pub culture: u32,
    pub rows: RowPair,
    pub treatment: u32,
    pub stage: u8,
    pub held_out: bool,
    /// Whether it is made across missed censuses.
    pub spans_gap: bool,
    /// As counted, before any rule for zeros.
    pub observed: f64,
    pub expected: f64,
    /// On the fit's scale.
    pub residual: f64,
    /// In standard deviations of the fitted noise.
    pub standardised: f64,
}

impl Estimate {
    /// Whether enough cultures move it for their spread to be trusted by itself.
    pub fn has_replicates(&self) -> bool {
        self.by_culture.is_some_and(|interval| interval.cultures >= FEWEST_CULTURES)
    }

    /// That by culture, widened to the profile's where the cultures are few.
    pub fn interval_to_quote(&self) -> Option<Interval> {
        let Some(CultureInterval { low, high, .. }) = self.by_culture else { return self.interval };
        Some(match self.interval.filter(|_| !self.has_replicates()) {
            Some(profile) => Interval {
                low: profile.low.map(|end| end.min(low)),
                high: profile.high.map(|end| end.max(high)),
                ..profile
            },
            None => Interval { low: Some(low), high: Some(high), is_found: [true; 2] },
        })
    }
}

impl Fit {
    /// Whether it, or its verdict, ranks the other models.
    pub fn is_ranked(&self) -> bool {
        self.has_behaviour || !self.variants.is_empty()
    }

    pub fn estimate(&self, name: &str) -> Option<&Estimate> {
        self.estimates.iter().find(|estimate| estimate.name == name)
    }

    /// Gives the value with this index its interval. That of a variance becomes one of its root.
    pub fn set_interval(&mut self, index: usize, interval: Interval) {
        for estimate in self.estimates.iter_mut().filter(|estimate| estimate.index == index) {
            estimate.interval = Some(interval);
        }
        let noises = self.latent.iter_mut().flat_map(|latent| &mut latent.noise);
        for noise in noises.filter(|noise| noise.index == index) {
            let [low, high] = [interval.low, interval.high].map(|end| end.map(f64::sqrt));
            noise.interval = Some(Interval { low, high, ..interval });
        }
    }

    /// Whether the search ended at no proper maximum.
    pub fn has_failed(&self) -> bool {
        self.warnings.iter().any(|reason| reason.level == Level::Unreliable)
    }

    /// Light enough to send to many workers.
    pub fn without_forecasts(&self) -> Self {
        let latent = self.latent.clone().map(|latent| Latent { series: Vec::new(), ..latent });
        Self { forecasts: Vec::new(), latent, effects: None, ..self.clone() }
    }

    /// What the counts in the place of this stage are of.
    pub fn counted(&self, stage: usize) -> &Stage {
        static TOTAL: LazyLock<Stage> = LazyLock::new(|| Stage::new("total", "Total"));
        let stages = self.model.spec().variables();
        let is_total = self.latent.as_ref().is_some_and(|latent| latent.is_total);
        if is_total && stage + 1 == stages.len() { &TOTAL } else { &stages[stage] }
    }

    pub fn leading_treatments(&self) -> &[Treatment] {
        &self.treatments[..self.treatments.len().min(MOST_TREATMENTS)]
    }

    /// The fitted model under one treatment, with the noise that the method takes it to have.
    pub fn noisy_setup(&self, treatment: &Treatment) -> Setup {
        Setup { noise: self.method.noise, lattice: self.method.lattice, ..self.setup(treatment) }
    }

    /// The same with its noise off, and the fitted Σ ready for when it is turned on.
    pub fn setup(&self, treatment: &Treatment) -> Setup {
        let mut setup = Setup::new(&self.model);
        setup.parameters.clone_from(&treatment.parameters);
        setup.start.clone_from(&treatment.start);
        if let Some(sigma) = treatment.sigma.map(|index| &self.sigmas[index]) {
            let upper = sigma.upper.iter().map(|entry| entry.unwrap_or(0.0)).collect();
            if let Ok(sigma) = Covariance::new(self.model.variables(), upper) {
                setup.set_sigma(self.method.noise, sigma);
            }
        }
        setup
    }
}
