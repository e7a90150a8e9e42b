//! Which model? The usual forms of density dependence, fitted to one count in the same way.

use super::estimate::FitAndJudge;
use crate::inference::analysis::FitModel;
use crate::inference::result::Fit;
use crate::inference::settings::{Method, Scale, Settings};
use crate::model::built_in::growth::Growth;
use crate::model::{Model, ModelKind};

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
pub fn contest(request: &FitModel, fit: &Fit) -> Vec<FitAndJudge> {
    if fit.model.dimension() != 1 {
        return Vec::new();
    }
    let mut common = fit.settings.clone();
    if !fit.method.is_likelihood {
        common.method = Method::Ml;
        common.scale = if common.scale == Scale::Raw { Scale::Sqrt } else { common.scale };
    }
    let score = |model, settings: Settings| {
        FitAndJudge(FitModel { dataset: request.dataset.clone(), model, settings })
    };
    common.counting = common.for_another_model().counting;
    let usual = MODELS.into_iter().map(|model| score(model, common.for_another_model()));
    usual.chain(fit.model.is_custom().then(|| score(fit.model.clone(), common.clone()))).collect()
}
