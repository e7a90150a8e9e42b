//! The name of a saved fit, as a person would give it.

use super::fit::read_recipe;
use crate::choice::Choice;
use crate::data::culture_list::ALL;
use crate::data::timing::TimeUnit;
use crate::data::variables::heading;
use crate::inference::counting_error::{CountingError, FirstState};
use crate::inference::settings::{Holdout, Method, ModelChoice, Settings, Zeros};
use crate::model::{Model, ModelKind};
use crate::text::{exact, listed};

/// "LPA, by phosphorus". It names whatever differs from an automatic fit to all the data.
pub fn recipe_label(query: &str, unit: Option<TimeUnit>) -> String {
    let Ok((model, settings)) = read_recipe(query) else {
        return "A fit that cannot be read".into();
    };
    let name = match settings.model_choice {
        ModelChoice::Auto if !model.is_custom() && !settings.names_parameters() => {
            "Automatic model"
        }
        _ => short_name(&model),
    };
    let parts = [vec![name.into()], of_method(&settings), of_data(&settings, unit)];
    [&parts[..], &[of_parameters(&settings)]].concat().concat().join(", ")
}

/// "LPA", without the "(flour beetles)" of the menu.
pub fn short_name(model: &ModelKind) -> &str {
    model.spec().name.split(" (").next().unwrap_or_default()
}

fn of_method(settings: &Settings) -> Vec<String> {
    let Settings { method, scale, form, counting, zeros, .. } = settings;
    let mut parts = Vec::from_iter(match method {
        Method::Auto => None,
        Method::Ml => Some(format!("on {}", scale.in_words())),
        Method::Cls => Some(format!("least squares on {}", scale.in_words())),
        Method::Counts => Some(format!("whole counts with {} noise", form.in_words())),
        Method::PoissonBinomial => Some("chance births and deaths".into()),
        Method::StateSpace => Some(match (counting.error, counting.tau) {
            (CountingError::Poisson, _) => "with Poisson counting error".into(),
            (_, Some(tau)) => format!("with a counting error of {}", exact(tau)),
            (_, None) => "with counting error".into(),
        }),
    });
    let has_start = method.takes().counting && counting.first_state != FirstState::default();
    parts.extend(has_start.then(|| format!("{} start", counting.first_state.word())));
    let hidden = settings.hidden();
    parts.extend((!hidden.is_empty()).then(|| format!("{} not counted", listed(hidden))));
    parts.extend((*zeros != Zeros::default()).then(|| zeros.in_words()));
    let ticks = [
        (settings.shared_sigma, "the same noise for all groups"),
        (settings.diagonal_sigma, "independent stages"),
        (settings.drop_impossible, "without impossible counts"),
        (settings.skip_extinct, "only while alive"),
        (settings.shared_counts, "on the counts that all models score"),
        (settings.ignore_columns, "ignoring the file’s parameters"),
        (settings.ignore_dead, "ignoring the dead"),
        (settings.ignore_ranges, "beyond the typed ranges"),
    ];
    parts.extend(ticks.into_iter().filter(|(is_on, _)| *is_on).map(|(_, words)| words.into()));
    parts
}

fn of_data(settings: &Settings, unit: Option<TimeUnit>) -> Vec<String> {
    let time =
        |time: f64| unit.map_or_else(|| format!("time {}", exact(time)), |unit| unit.at(time));
    let held_out = match &settings.holdout {
        Holdout::None => None,
        Holdout::Cultures(list) => Some(format!("cultures {list}")),
        Holdout::Half(seed) => Some(format!("half the cultures (seed {seed})")),
        Holdout::Times(from, to) => Some(format!("{} to {}", time(*from), time(*to))),
    };
    let parts = [
        settings.cultures.as_ref().map(|list| format!("cultures {list}")),
        settings.from.map(|from| format!("from {}", time(from))),
        settings.to.map(|to| format!("up to {}", time(to))),
        held_out.map(|what| format!("holding out {what}")),
    ];
    let columns = settings.columns.iter();
    let columns = columns.map(|column| format!("{} as {}", heading(&column.cultures), column.name));
    parts.into_iter().flatten().chain(columns).collect()
}

fn of_parameters(settings: &Settings) -> Vec<String> {
    let whom =
        |cultures: &str| if cultures == ALL { String::new() } else { format!(" for {cultures}") };
    let groups = listed(settings.groups.iter().map(|group| &group.name));
    let by = if settings.effects { "comparing by" } else { "by" };
    let separate = listed(&settings.separate);
    let parts = [
        settings.group_by.as_deref().map(|column| format!("{by} {}", heading(column))),
        (!groups.is_empty()).then(|| format!("{by} group ({groups})")),
        settings.block.as_deref().map(|column| format!("within each {}", heading(column))),
        (!separate.is_empty()).then(|| format!("{separate} for each group")),
    ];
    let fixes = settings.fixes.iter();
    let fixes =
        fixes.map(|fix| format!("{} = {}{}", fix.parameter, exact(fix.value), whom(&fix.cultures)));
    let omitted = settings.omitted.iter();
    let omitted = omitted.map(|stage| format!("without {}{}", stage.name, whom(&stage.cultures)));
    parts.into_iter().flatten().chain(fixes).chain(omitted).collect()
}
