//! Which models the draws come from, and how many from each.
//!
//! A named model gives them all. After an automatic choice every candidate gives its share by
//! weight, so that doubt about the model is in the answer too.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::error::DecisionError;
use super::origin::Origin;
use crate::data::dataset::Dataset;
use crate::inference::analysis::FitModel;
use crate::inference::behaviour::candidates::Contest;
use crate::inference::counting_error::Counting;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Optimum;
use crate::inference::settings::{Method, Settings};
use crate::inference::testing::ranked_model::RankedModel;
use crate::inference::verdict::{self, Verdict};
use crate::model::built_in::growth::Growth;
use crate::model::noise::Noise;
use crate::model::{Model, ModelKind};

const DRAWS: u64 = 1_000;
/// Where each needs a filter, or a fit to more counts than `MANY_COUNTS`.
const SLOW_DRAWS: u64 = 200;
const MANY_COUNTS: usize = 500;
/// The refits are made in so many parts, for both workers and for progress.
const PARTS: u64 = 8;
/// A Metropolis chain has a burn-in to repay, so it makes up to this share of the draws.
const CHAINS: u64 = 2;
/// A candidate with less weight is left out.
const LEAST_WEIGHT: f64 = 0.005;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    /// The fit's own estimates, taken as true.
    Estimate,
    Sample,
    /// The density-independent model, to show beside a regulation that is not established.
    Unregulated,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Estimates {
    /// The best first.
    Peaks(Vec<Optimum>),
    /// Values to search from, by name.
    Near(Vec<(String, f64)>),
}

/// The recipe for some of the draws.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub role: Role,
    pub request: FitModel,
    pub estimates: Estimates,
    /// Whether it is one of several. A refit that is still creeping along a ridge then counts.
    pub is_candidate: bool,
    pub origins: Vec<Origin>,
    /// Each draw has its own random numbers.
    pub numbers: Range<u64>,
    pub seed: u64,
}

/// Whether the model limits its population, though the counts do not show that anything does.
pub fn doubts_regulation(fit: &Fit, verdict: &Verdict) -> bool {
    let is_free = matches!(fit.model, ModelKind::Growth(Growth::Walk | Growth::DensityIndependent));
    let mut names = verdict.behaviour.iter().flat_map(|behaviour| &behaviour.names);
    let is_doubted = names.any(|name| name.kind.is_unregulated())
        || verdict.reasons.iter().any(verdict::doubts_regulation);
    is_doubted && !is_free && fit.model.variables() == 1
}

/// The candidates that give draws, with their weights. Empty if the fit gives them all.
pub fn weighed(fit: &Fit) -> Vec<(&RankedModel, f64)> {
    let weigh = |ranked| Some((ranked, RankedModel::standing(ranked, &fit.variants)?.weight));
    let mut all: Vec<_> = fit.variants.iter().filter_map(weigh).collect();
    all.retain(|&(_, weight)| weight >= LEAST_WEIGHT);
    if all.len() > 1 { all } else { Vec::new() }
}

impl Source {
    pub fn all(
        request: &FitModel,
        fit: &Fit,
        verdict: &Verdict,
        seed: u64,
    ) -> Result<Vec<Self>, DecisionError> {
        let origins = Origin::all(fit, &request.dataset)?;
        admit(fit)?;
        let rivals = fit.latent.iter().flat_map(|latent| latent.rivals.clone());
        let own = Self {
            role: Role::Sample,
            request: FitModel {
                dataset: request.dataset.clone(),
                model: fit.model.clone(),
                settings: fit.settings.clone(),
            },
            estimates: Estimates::Peaks([fit.optimum.clone()].into_iter().chain(rivals).collect()),
            is_candidate: false,
            origins,
            numbers: 0..if fit.latent.is_some() || fit.counts > MANY_COUNTS {
                SLOW_DRAWS
            } else {
                DRAWS
            },
            seed,
        };
        let total = own.numbers.end;
        let mut sources = own.shared_out(fit);
        if doubts_regulation(fit, verdict) {
            let model = ModelKind::Growth(Growth::DensityIndependent);
            let settings = fit.settings.for_another_model();
            let numbers = total..2 * total;
            let source = own.of_model(model, settings, Vec::new());
            sources.push(Self { role: Role::Unregulated, numbers, ..source });
        }
        let parts = sources.iter().flat_map(|source| source.parts(total));
        let estimate = Self { role: Role::Estimate, numbers: 2 * total..2 * total + 1, ..own };
        Ok(parts.chain([estimate]).collect())
    }

    fn of_model(&self, model: ModelKind, settings: Settings, near: Vec<(String, f64)>) -> Self {
        let request = FitModel { dataset: self.request.dataset.clone(), model, settings };
        Self { request, estimates: Estimates::Near(near), ..self.clone() }
    }

    /// Among the candidates, if there are any.
    fn shared_out(&self, fit: &Fit) -> Vec<Self> {
        let candidates = weighed(fit);
        if candidates.is_empty() {
            return vec![self.clone()];
        }
        let whole: f64 = candidates.iter().map(|(_, weight)| weight).sum();
        let contest = Contest::new(&self.request.dataset, &fit.settings);
        let mut reached = 0.0;
        let share = |(place, (ranked, weight)): (usize, (&RankedModel, f64))| {
            let ends = [reached, reached + weight / whole];
            reached = ends[1];
            let [first, end] = ends.map(|end| (end * self.numbers.end as f64).round() as u64);
            let is_fitted = place == 0 && ranked.tau.is_some() == fit.latent.is_some();
            let settings = match contest.as_ref().filter(|_| fit.model.variables() == 1) {
                Some(contest) => as_ranked(contest, ranked, &self.request.dataset),
                None => fit.settings.clone(),
            };
            let source = match is_fitted {
                true => self.clone(),
                false => self.of_model(ranked.model.clone(), settings, ranked.estimates.clone()),
            };
            Self { numbers: first..end, is_candidate: true, ..source }
        };
        candidates.into_iter().enumerate().map(share).collect()
    }

    fn parts(&self, total: u64) -> impl Iterator<Item = Self> {
        let is_chain = self.request.settings.method.takes().counting;
        let size = total / if is_chain { CHAINS } else { PARTS };
        let part = move |first: u64| Self {
            numbers: first..self.numbers.end.min(first + size),
            ..self.clone()
        };
        self.numbers.clone().step_by(size as usize).map(part)
    }
}

fn admit(fit: &Fit) -> Result<(), DecisionError> {
    let varies = |entry: &Option<f64>| entry.is_some_and(|entry| entry > 0.0);
    let has_noise = match fit.method.noise {
        Noise::None => false,
        Noise::PoissonBinomial | Noise::NegativeBinomial => true,
        Noise::Log | Noise::Sqrt => {
            fit.latent.is_some() || fit.sigmas.iter().flat_map(|sigma| &sigma.upper).any(varies)
        }
    };
    match &fit.latent {
        _ if !has_noise => Err(DecisionError::NoNoise),
        Some(latent) if latent.is_exploratory(fit.model.variables()) => {
            Err(DecisionError::Exploratory)
        }
        _ => Ok(()),
    }
}

/// A candidate with counting error becomes a state-space fit, unless the counts have zeros, for
/// which lognormal error has no place.
fn as_ranked(contest: &Contest, ranked: &RankedModel, dataset: &Dataset) -> Settings {
    let settings = contest.in_form(ranked.form);
    if ranked.tau.is_none() || dataset.numbers[0].values.contains(&Some(0.0)) {
        return settings;
    }
    let counting = Counting::default();
    Settings { method: Method::StateSpace, counting, shared_counts: false, ..settings }
}
