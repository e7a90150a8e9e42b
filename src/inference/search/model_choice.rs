//! What `--model auto` chooses: a variant of LPA for stages, or the heaviest model of one count.

use super::variant_choice;
use crate::data::dataset::Dataset;
use crate::inference::behaviour::candidates::Contest;
use crate::inference::behaviour::{self, Behaviour, FEWEST_COUNTS};
use crate::inference::counting_error::Counting;
use crate::inference::problem::design::design;
use crate::inference::settings::{Method, ModelChoice, Settings};
use crate::inference::testing::ranked_model::RankedModel;
use crate::model::{Model, ModelKind};
use crate::text::round_significant;

pub struct Chosen {
    pub model: ModelKind,
    /// They name the model.
    pub settings: Settings,
    /// The best first. Empty if there was no choice to make.
    pub ranking: Vec<RankedModel>,
    pub behaviour: Option<Behaviour>,
}

/// Whether these data and settings leave a choice of model. A user who has fixed a parameter of a
/// model of one count means that model.
pub fn can_choose(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> bool {
    let is_free = !model.is_custom() && !settings.names_parameters();
    variant_choice::has_variants(dataset, model, settings)
        || (is_free && behaviour::is_one_count(dataset, model, settings))
}

/// The model that a request for an automatic choice names. It is fitted if none can be chosen.
pub fn stand_in(dataset: &Dataset) -> ModelKind {
    if dataset.shape.dimension() == 1 { ModelKind::Ricker } else { ModelKind::Lpa }
}

pub fn choose(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> Chosen {
    let named = Settings { model_choice: ModelChoice::Named, ..settings.clone() };
    let mut chosen =
        Chosen { model: model.clone(), settings: named, ranking: Vec::new(), behaviour: None };
    if settings.model_choice != ModelChoice::Auto || !can_choose(dataset, model, settings) {
        return chosen;
    }
    if model.is_in_lpa_family() {
        chosen.ranking = variant_choice::rank(dataset, settings);
    } else if behaviour::applies(dataset, model, settings) {
        let behaviour = behaviour::weigh(dataset, model, settings);
        chosen.ranking.clone_from(&behaviour.models);
        chosen.behaviour = Some(behaviour);
    } else {
        let contest = Contest::new(dataset, settings).filter(|c| c.scored() >= FEWEST_COUNTS);
        let candidates = contest.into_iter().flat_map(|contest| contest.fit_all(model));
        chosen.ranking = candidates.map(|candidate| candidate.ranked).collect();
    }
    if let Some(best) = chosen.ranking.first() {
        chosen.model = best.model.clone();
        if !model.is_in_lpa_family() {
            chosen.settings = as_ranked(dataset, best, &chosen.settings);
        }
    }
    chosen
}

/// The settings that give a model of one count the estimates that it was ranked by. One with
/// counting error becomes a state-space fit, unless the user has named a method, or the counts have
/// zeros, for which lognormal error has no place.
fn as_ranked(dataset: &Dataset, best: &RankedModel, settings: &Settings) -> Settings {
    let has_zeros = dataset.numbers[0].values.contains(&Some(0.0));
    let is_regulated = best.model.spec().parameters.len() > 1;
    let with_error =
        best.tau.filter(|_| settings.method == Method::Auto && !has_zeros).map(|tau| {
            // The ranking limits the τ of a walk, which a state-space fit would not.
            let counting = Counting {
                tau: (!is_regulated).then(|| round_significant(tau, 3)),
                ..Counting::default()
            };
            Settings { method: Method::StateSpace, counting, ..settings.clone() }
        });
    let shared_counts = !settings.method.takes().counting;
    with_error
        .filter(|settings| design(dataset, &best.model, settings).is_ok())
        .unwrap_or_else(|| Settings { shared_counts, ..settings.clone() })
}
