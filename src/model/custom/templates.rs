//! Models to start from, and any model as text.

use std::sync::LazyLock;

use super::source::ModelText;
use crate::model::built_in::lpa;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind, Parameter};
use crate::text::exact;

/// The first line of each is its name, and the second says what to look for.
pub const TEMPLATES: [&str; 13] = [
    include_str!("templates/logistic.txt"),
    include_str!("templates/beverton-holt.txt"),
    include_str!("templates/hassell.txt"),
    include_str!("templates/nicholson-bailey.txt"),
    include_str!("templates/henon.txt"),
    include_str!("templates/two-adult-classes.txt"),
    include_str!("templates/two-species.txt"),
    include_str!("templates/leslie.txt"),
    include_str!("templates/delayed-ricker.txt"),
    include_str!("templates/harvest.txt"),
    include_str!("templates/leslie-gower.txt"),
    include_str!("templates/beddington.txt"),
    include_str!("templates/sis.txt"),
];

/// What "Your own model" begins as.
pub const STARTER: &str = "# My model
# Change these lines, or paste your own equations over them.
x' = r*x*(1 - x)
r = 3.7 [2.5, 4] # Growth rate
x = 0.2
";

/// The templates that stand in the menu: all but those of a built-in model's name.
pub fn in_menu() -> &'static [ModelKind] {
    static MODELS: LazyLock<Vec<ModelKind>> = LazyLock::new(|| {
        let is_new =
            |model: &ModelKind| ModelKind::built_in().all(|other| other.title() != model.title());
        TEMPLATES.iter().filter_map(|text| ModelKind::custom(text).ok()).filter(is_new).collect()
    });
    &MODELS
}

/// Whether it is typed, and not in the menu.
pub fn is_users_own(model: &ModelKind) -> bool {
    model.is_custom() && !in_menu().contains(model)
}

/// A built-in model's equations, with the setup's values.
pub fn as_text(setup: &Setup) -> String {
    if let ModelKind::Custom(custom) = &setup.model {
        return custom.text.clone();
    }
    let spec = setup.model.spec();
    let parameters = spec.parameters.iter().zip(&setup.parameters).map(|(parameter, &value)| {
        let (low, high) = span_with(parameter, value);
        let [value, low, high] = [value, low, high].map(exact);
        format!("{} = {value} [{low}, {high}] # {}\n", parameter.key, parameter.meaning)
    });
    let starts = spec.stages.iter().zip(&setup.start).map(|(stage, &count)| {
        // The start of A[t-1] is written A[-1].
        format!("{} = {} # {}\n", stage.symbol.replace("[t", "["), exact(count), stage.name)
    });
    // Without its marks LPA would have other noise. A model of one count is one term of births.
    let equations = match (&setup.model, setup.noise) {
        (ModelKind::Lpa, Noise::PoissonBinomial) => lpa::MARKED.into(),
        (ModelKind::LpaVariant(variant), Noise::PoissonBinomial) => variant.marked(),
        _ => spec.source.to_owned(),
    };
    format!(
        "# {}, edited\n{}\n{}",
        spec.name,
        equations,
        parameters.chain(starts).collect::<String>()
    )
}

fn span_with(parameter: &Parameter, value: f64) -> (f64, f64) {
    (parameter.span.0.min(value), parameter.span.1.max(value))
}

/// Whether a parameter's range is one that the app wrote for its slider, in the template or the
/// built-in model that `title` names, and not one that the user chose.
pub(super) fn is_slider_range(title: &str, parameter: &Parameter, value: f64) -> bool {
    let of_template = |text: &&str| {
        let is_titled =
            text.lines().next().is_some_and(|line| line.strip_prefix("# ") == Some(title));
        let has_range = |source: ModelText| {
            let mut typed = source.parameters();
            typed.any(|(statement, _, range)| {
                statement.name == parameter.key && range == parameter.limits
            })
        };
        is_titled && ModelText::parse(text).is_ok_and(has_range)
    };
    let of_built_in = |model: &ModelKind| {
        let spec = model.spec();
        let original = spec.parameter_index(&parameter.key).map(|index| &spec.parameters[index]);
        title.strip_suffix(", edited") == Some(spec.name)
            && original.is_some_and(|original| parameter.limits == Some(span_with(original, value)))
    };
    TEMPLATES.iter().any(of_template) || ModelKind::built_in().any(|model| of_built_in(&model))
}
