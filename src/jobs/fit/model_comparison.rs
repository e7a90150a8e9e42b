//! Which model? The usual forms of density dependence, fitted to one count in the same way.

use super::estimate::{FitModel, Score};
use crate::inference::result::Fit;
use crate::inference::settings::{Method, Scale, Settings};
use crate::model::built_in::growth::Growth;
use crate::model::{MAX_STATES, Model, ModelKind};

const CURVE_POINTS: usize = 120;

/// From the simplest to the most flexible.
const MODELS: [ModelKind; 7] = [
    ModelKind::Growth(Growth::DensityIndependent),
    ModelKind::Growth(Growth::Gompertz),
    ModelKind::Ricker,
    ModelKind::Growth(Growth::BevertonHolt),
    ModelKind::Growth(Growth::Hassell),
    ModelKind::Growth(Growth::ThetaRicker),
    ModelKind::RickerAllee,
];

/// Each model on the data of `fit`, by its method and form, so that only the curves differ. Least
/// squares has no AIC, so it gives way to maximum likelihood. A typed-in model joins the seven.
/// Empty unless the data are one count.
pub fn contest(request: &FitModel, fit: &Fit) -> Vec<Score> {
    if fit.model.dimension() != 1 {
        return Vec::new();
    }
    let mut own = fit.settings.clone();
    if !fit.method.is_likelihood {
        own.method = Method::Ml;
        own.scale = if own.scale == Scale::Raw { Scale::Sqrt } else { own.scale };
    }
    let score = |model, settings: Settings| {
        Score(FitModel { dataset: request.dataset.clone(), model, settings })
    };
    own.counting = own.for_another_model().counting;
    let usual = MODELS.into_iter().map(|model| score(model, own.for_another_model()));
    usual.chain(fit.model.is_custom().then(|| score(fit.model.clone(), own.clone()))).collect()
}

/// Points (N, the forecast from N) of a model of one count, from 0 up to this count.
#[cfg_attr(not(any(test, target_arch = "wasm32")), expect(dead_code, reason = "for the page"))]
pub fn curve(model: &ModelKind, parameters: &[f64], to: f64) -> Vec<(f64, f64)> {
    let point = |index: usize| {
        let (mut now, mut next) = ([0.0; MAX_STATES], [0.0; MAX_STATES]);
        now[0] = to * index as f64 / CURVE_POINTS as f64;
        model.step(parameters, &now, &mut next);
        (now[0], next[0])
    };
    (0..=CURVE_POINTS).map(point).filter(|point| point.1.is_finite()).collect()
}
