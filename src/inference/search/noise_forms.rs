//! Ranks the forms that a method can take, which is how `auto` chooses one.
//!
//! Only the root scale can score animals where none were forecast, and only it has a place for a
//! zero among numbers that are not whole. So the forms are ranked on the counts that the log scale
//! can score, and all are then likelihoods of the same observations.

use serde::{Deserialize, Serialize};

use super::levenberg_marquardt::{Optimum, Stop};
use super::multistart::best_of_starts;
use crate::data::dataset::{Column, Dataset, Numbers, Shape};
use crate::inference::error::FitError;
use crate::inference::likelihood::chosen_by;
use crate::inference::problem::design::design;
use crate::inference::settings::{Form, Method, Scale, Settings, Zeros};
use crate::inference::verdict::reason::Remedy;
use crate::model::{Model, ModelKind};

/// Fits whose AICs are closer than this are tied.
pub const TIE: f64 = 2.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub form: Form,
    /// The settings that ask for it by name.
    pub settings: Settings,
    /// On the counts that all forms share.
    pub optimum: Optimum,
    /// Both are absent if the search failed, or the likelihood has no maximum.
    pub log_likelihood: Option<f64>,
    pub aic: Option<f64>,
}

impl Candidate {
    /// What switches a fit to this form.
    pub fn remedy(&self) -> Remedy {
        match self.settings.method {
            Method::Counts => Remedy::WholeCounts(self.form),
            _ => Remedy::MaximumLikelihood(self.settings.scale),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ranking {
    /// The best first.
    pub candidates: Vec<Candidate>,
    /// Counts that not every form can score.
    pub left_out: usize,
}

/// Settings that name a method, with the ranking that chose it if they did not.
pub fn settle(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
) -> Result<(Settings, Ranking), FitError> {
    // To a density, each step of an extinct culture is a perfect forecast, which shrinks the noise.
    let using = |method| {
        let skip_extinct = settings.skip_extinct || method == Method::Ml;
        Settings { method, skip_extinct, ..settings.clone() }
    };
    if settings.method != Method::Auto {
        return Ok((settings.clone(), Ranking::default()));
    }
    let is_uncounted = |column: &Column<Numbers>| column.values.iter().all(Option::is_none);
    if dataset.counts().iter().any(is_uncounted) && dataset.shape != Shape::Pairs {
        return Ok((using(Method::StateSpace), Ranking::default()));
    }
    if dataset.first_negative_count().is_some() {
        return Ok((Settings { scale: Scale::Raw, ..using(Method::Cls) }, Ranking::default()));
    }
    let (method, ranking) = match rank(dataset, model, &using(Method::Counts)) {
        Err(FitError::Fractional { .. }) => (Method::Ml, rank(dataset, model, &using(Method::Ml))),
        ranking => (Method::Counts, ranking),
    };
    // Whatever stopped the ranking, the root scale may still fit, or else will say why not.
    let ranking = ranking.unwrap_or_default();
    // Numbers that a model forecasts exactly have no likelihood to maximise on any scale.
    let is_exact = |candidate: &Candidate| {
        candidate.aic.is_none() && candidate.optimum.stop != Stop::Infeasible
    };
    if ranking.candidates.iter().any(is_exact) {
        return Ok((Settings { scale: Scale::Sqrt, ..using(Method::Cls) }, Ranking::default()));
    }
    let root = Settings { form: Form::Sqrt, scale: Scale::Sqrt, ..using(method) };
    Ok((ranking.candidates.first().map_or(root, |best| best.settings.clone()), ranking))
}

/// Empty for a method that has no forms to compare.
pub fn rank(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
) -> Result<Ranking, FitError> {
    let by_form = |form| (form, Settings { form, ..settings.clone() });
    // A replaced zero has a size, which would make the result depend on the unit of the numbers.
    let by_scale = |form, scale| (form, Settings { scale, zeros: Zeros::Drop, ..settings.clone() });
    let forms = match settings.method {
        Method::Counts => [Form::Log, Form::Sqrt, Form::NegativeBinomial].map(by_form).to_vec(),
        Method::Ml => vec![by_scale(Form::Log, Scale::Log), by_scale(Form::Sqrt, Scale::Sqrt)],
        Method::Cls | Method::PoissonBinomial | Method::StateSpace | Method::Auto => {
            return Ok(Ranking::default());
        }
    };
    let shared = design(dataset, model, &forms[0].1)?.problem;
    let candidate = |(form, settings): (Form, Settings)| {
        let problem = shared.scored_by(chosen_by(&settings, model.spec()));
        let optimum = best_of_starts(&problem);
        let noise = problem.noise(&optimum.values);
        let log_likelihood = (optimum.stop != Stop::Infeasible && noise.singular.is_empty())
            .then_some(-optimum.cost);
        let aic = log_likelihood.map(|value| problem.aic(value, &noise));
        Candidate { form, settings, optimum, log_likelihood, aic }
    };
    let all = design(dataset, model, &forms[1].1)?.problem.observations();
    let mut candidates: Vec<_> = forms.into_iter().map(candidate).collect();
    let order = |candidate: &Candidate| {
        (candidate.optimum.stop == Stop::Infeasible, candidate.aic.unwrap_or(f64::MAX))
    };
    candidates.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
    Ok(Ranking { candidates, left_out: all.saturating_sub(shared.observations()) })
}
