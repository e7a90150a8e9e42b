//! Fits every model of one count to the same counts, each with its best form of noise.

use std::collections::HashSet;

use super::Kind;
use super::kalman::{self, Kalman};
use crate::data::dataset::{Dataset, Shape};
use crate::inference::error::FitError;
use crate::inference::likelihood::{chosen_by, in_logs};
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::search::levenberg_marquardt::{Objective, Optimum, Stop, minimise_within};
use crate::inference::search::multistart::best_of_starts;
use crate::inference::settings::{Form, Method, ModelChoice, Scale, Settings};
use crate::inference::testing::ranked_model::RankedModel;
use crate::inference::testing::ranking::corrected_aic;
use crate::inference::testing::statistics::{autocorrelation, chi_squared_tail};
use crate::model::built_in::growth::Growth;
use crate::model::{Model, ModelKind};

/// Each with its handicap in AICc. A random walk looks regulated more often than AICc allows for.
const MODELS: [(ModelKind, f64); 9] = [
    (ModelKind::Growth(Growth::Walk), 0.0),
    (TREND, 2.0),
    (ModelKind::Growth(Growth::Gompertz), REGULATED),
    (ModelKind::Ricker, REGULATED),
    (ModelKind::Growth(Growth::BevertonHolt), REGULATED),
    (ModelKind::Growth(Growth::Hassell), REGULATED),
    (ModelKind::Growth(Growth::ThetaRicker), REGULATED),
    (ModelKind::RickerAllee, REGULATED),
    (DELAYED, REGULATED),
];
const REGULATED: f64 = 6.0;
const TREND: ModelKind = ModelKind::Growth(Growth::DensityIndependent);
const DELAYED: ModelKind = ModelKind::Growth(Growth::DelayedGompertz);
/// A gain in log-likelihood too small to change a weight.
pub const TOLERANCE: f64 = 1e-5;
/// A search that needs more steps is creeping along a ridge, where it gains next to nothing.
pub const MOST_STEPS: usize = 80;
/// Residuals that are this correlated hold as much of the dynamics as the model does, if that is
/// also beyond chance.
const STRONG_MEMORY: f64 = 0.5;
const BEYOND_CHANCE: f64 = 0.005;

pub struct Contest<'a> {
    dataset: &'a Dataset,
    /// In the log form.
    settings: Settings,
    /// The shared counts, with the census before each start unless they are pairs.
    pub problem: Problem,
}

pub struct Candidate {
    pub ranked: RankedModel,
    pub likelihood: CandidateLikelihood,
    pub optimum: Optimum,
}

pub enum CandidateLikelihood {
    Exact(Problem),
    WithError(Kalman),
}

impl CandidateLikelihood {
    pub fn objective(&self) -> &dyn Objective {
        match self {
            Self::Exact(problem) => problem,
            Self::WithError(kalman) => kalman,
        }
    }

    /// The one whose unknowns begin its values.
    pub fn problem(&self) -> &Problem {
        match self {
            Self::Exact(problem) => problem,
            Self::WithError(kalman) => &kalman.problem,
        }
    }
}

impl<'a> Contest<'a> {
    /// `None` if there is next to nothing to score.
    pub fn new(dataset: &'a Dataset, settings: &Settings) -> Option<Self> {
        let mut settings = Settings {
            model_choice: ModelChoice::Named,
            method: Method::Counts,
            form: Form::Log,
            scale: Scale::Log,
            shared_counts: true,
            skip_extinct: false,
            drop_impossible: true,
            // Groups that share their parameters are weighed as one.
            shared_sigma: settings.shared_sigma || !settings.effects,
            ignore_ranges: false,
            ..settings.for_another_model()
        };
        let model = if dataset.shape == Shape::Pairs { TREND } else { DELAYED };
        let mut shared = design(dataset, &model, &settings);
        if let Err(FitError::Fractional { .. }) = shared {
            settings.method = Method::Ml;
            shared = design(dataset, &model, &settings);
        }
        Some(Self { dataset, settings, problem: shared.ok()?.problem })
    }

    /// The settings of a candidate that takes the counts as exact.
    pub fn in_form(&self, form: Form) -> Settings {
        let scale = if form == Form::Log { Scale::Log } else { Scale::Sqrt };
        Settings { form, scale, ..self.settings.clone() }
    }

    pub fn scored(&self) -> usize {
        self.problem.transitions.len()
    }

    pub fn distinct_starts(&self) -> usize {
        let starts = self.problem.transitions.iter().map(|step| step.now[0].to_bits());
        starts.collect::<HashSet<_>>().len()
    }

    /// The heaviest first. `typed` joins them if it is not built in.
    pub fn fit_all(&self, typed: &ModelKind) -> Vec<Candidate> {
        let is_pairs = self.dataset.shape == Shape::Pairs;
        let typed = typed.is_custom().then(|| (typed.clone(), REGULATED));
        let mut candidates = Vec::new();
        for (model, handicap) in MODELS.into_iter().chain(typed) {
            let is_walk = model == ModelKind::Growth(Growth::Walk);
            // A walk has no parameter for a treatment to change.
            if is_walk && (is_pairs || self.settings.effects) || is_pairs && model.dimension() > 1 {
                continue;
            }
            let Ok(design) = design(self.dataset, &model, &self.settings) else { continue };
            let problem = design.problem;
            if problem.transitions.len() < self.scored() {
                continue;
            }
            let scout = best_of_starts(&problem.scored_by(in_logs()));
            let handicap = if is_pairs { 0.0 } else { handicap };
            candidates.extend(self.exact(&problem, &scout.values, handicap));
            if !is_pairs && !self.settings.effects {
                let whole = self.settings.method == Method::Counts;
                let found = kalman::fit(problem, &self.problem, &scout.values, whole);
                candidates.extend(found.map(|found| with_error(found, handicap)));
            }
        }
        candidates.retain(|candidate| candidate.ranked.aicc.is_some());
        candidates.sort_by(|a, b| a.ranked.by_score(&b.ranked));
        candidates
    }

    fn exact(&self, problem: &Problem, start: &[f64], handicap: f64) -> Option<Candidate> {
        let forms: &[_] = match self.settings.method {
            Method::Counts => &[Form::Log, Form::Sqrt, Form::NegativeBinomial],
            _ => &[Form::Log, Form::Sqrt],
        };
        let in_form = |&form: &Form| {
            let problem = problem.scored_by(chosen_by(&self.in_form(form), problem.model.spec()));
            let start = problem.with_noise_start(start);
            let optimum = minimise_within(&problem, &start, &[], TOLERANCE, MOST_STEPS);
            let noise = problem.noise(&optimum.values);
            let aic = problem.aic(-optimum.cost, &noise);
            let ranked = RankedModel {
                form,
                spread: noise.sigmas.values().next().map(|sigma| sigma[(0, 0)].sqrt()),
                aicc: corrected_aic(aic, self.scored(), problem.parameter_count(&noise)),
                ..unscored(&problem, &optimum, handicap)
            };
            let likelihood = CandidateLikelihood::Exact(problem);
            (optimum.stop != Stop::Infeasible).then_some(Candidate { ranked, likelihood, optimum })
        };
        forms.iter().filter_map(in_form).min_by(|a, b| a.ranked.by_score(&b.ranked))
    }
}

fn unscored(problem: &Problem, optimum: &Optimum, handicap: f64) -> RankedModel {
    let names = problem.unknowns.iter().map(|unknown| unknown.name.clone());
    RankedModel {
        model: problem.model.clone(),
        estimates: names.zip(optimum.values.iter().copied()).collect(),
        parameters: problem.parameters(0, &optimum.values),
        form: Form::Log,
        spread: None,
        tau: None,
        log_likelihood: Some(-optimum.cost),
        aicc: None,
        handicap,
    }
}

fn with_error((kalman, optimum): (Kalman, Optimum), handicap: f64) -> Candidate {
    let [spread, tau] = kalman.variances(&optimum.values).map(|variance| Some(variance.sqrt()));
    let parameters = optimum.values.len();
    let aic = 2.0 * (parameters as f64 + optimum.cost);
    let aicc = corrected_aic(aic, kalman.problem.transitions.len(), parameters);
    let ranked = RankedModel { spread, tau, aicc, ..unscored(&kalman.problem, &optimum, handicap) };
    Candidate { ranked, likelihood: CandidateLikelihood::WithError(kalman), optimum }
}

impl Candidate {
    /// The factor for each step, if it is a trend.
    pub fn growth(&self) -> Option<f64> {
        let is_trend = self.ranked.model == ModelKind::Growth(Growth::DensityIndependent);
        is_trend.then(|| self.ranked.parameters[0])
    }

    pub fn unregulated_kind(&self) -> Option<Kind> {
        match self.growth() {
            Some(growth) => Some(if growth > 1.0 { Kind::Growing } else { Kind::Declining }),
            None => {
                (self.ranked.model == ModelKind::Growth(Growth::Walk)).then_some(Kind::Drifting)
            }
        }
    }

    /// The stronger autocorrelation of its residuals at lags 1 and 2, if it shows that the model
    /// has missed the dynamics.
    pub fn strong_autocorrelation(&self) -> Option<f64> {
        let values = &self.optimum.values;
        let steps = &self.likelihood.problem().transitions;
        let residuals = match &self.likelihood {
            CandidateLikelihood::WithError(kalman) => kalman.residuals(values),
            CandidateLikelihood::Exact(problem) => {
                let noise = problem.noise(values);
                let parameters = problem.all_parameters(values);
                let residual =
                    |step| problem.likelihood.standardise(&noise, &problem.step(&parameters, step));
                steps.iter().map(|step| residual(step)[0]).collect()
            }
        };
        let follows = |i: usize| steps[i].rows.to == steps[i + 1].rows.from;
        let at_lag = |lag: usize| {
            let firsts =
                (0..steps.len().saturating_sub(lag)).filter(|&i| (i..i + lag).all(follows));
            let pairs: Vec<_> = firsts.map(|i| (i, i + lag)).collect();
            autocorrelation(&residuals, &pairs).filter(|rho| {
                rho.abs() > STRONG_MEMORY
                    && chi_squared_tail(pairs.len() as f64 * rho * rho, 1) < BEYOND_CHANCE
            })
        };
        [1, 2].into_iter().filter_map(at_lag).max_by(|a, b| a.abs().total_cmp(&b.abs()))
    }
}
