//! How a fit's defaults and settings bore on its data.

use super::inputs::parameter_columns::parameter_columns;
use super::problem::design::Design;
use super::problem::{Problem, Slot};
use super::settings::{Settings, Zeros};
use crate::data::dataset::{Dataset, Shape};
use crate::data::variables::heading;
use crate::model::Model;
use crate::text::{self, counted, listed};

pub fn notes(design: &Design, dataset: &Dataset, settings: &Settings) -> Vec<String> {
    let problem = &design.problem;
    let spec = problem.model.spec();
    let mut notes = Vec::new();
    if matches!(dataset.shape, Shape::Variables(_)) {
        let all = spec.stages.iter().zip(dataset.counts());
        let took = all.map(|(state, own)| {
            format!("{} is {}", state.symbol, text::quoted(heading(&own.name)))
        });
        notes.push(format!("In the data, {}.", took.collect::<Vec<_>>().join(", ")));
    }
    let overridden =
        |key: &str| settings.fixes.iter().any(|f| f.parameter == key && f.cultures == "all");
    let fixed =
        |i: usize| problem.treatments.iter().any(|slots| matches!(slots[i], Slot::Fixed(_)));
    let columns =
        parameter_columns(dataset, spec, settings).into_iter().zip(&spec.parameters).enumerate();
    let columns = columns.filter(|(i, (column, own))| {
        column.is_some() && fixed(*i) && !overridden(&own.key) && !problem.covariates.contains(i)
    });
    let columns = columns.map(|(_, (_, own))| &own.key);
    let columns = listed(columns);
    if !columns.is_empty() {
        notes.push(format!(
            "The file fixes {columns} for the step that leaves each row that gives a value."
        ));
    }
    notes.extend(of_typed_text(problem, settings));
    for fix in &settings.fixes {
        let whom = if fix.cultures == "all" { "all cultures" } else { &fix.cultures };
        notes.push(format!(
            "{} is fixed at {} for: {whom}.",
            fix.parameter,
            text::exact(fix.value)
        ));
    }
    for tally in &problem.counted {
        let [dead, at_risk] =
            [tally.dead, tally.at_risk].map(|n| text::grouped(n.round() as usize));
        notes.push(format!(
            "{} comes from the dead adults: {dead} of {at_risk}.",
            tally.unknown.name
        ));
    }
    for omitted in &settings.omitted {
        notes.push(format!("{} is left out of the fit for: {}.", omitted.name, omitted.cultures));
    }
    notes.extend(
        problem.likelihood.follower().map(|_| of_series(problem, settings)).unwrap_or_default(),
    );
    if design.zeros > 0 {
        let zeros = counted(design.zeros, "zero");
        notes.push(match settings.zeros {
            Zeros::Replace(value) => {
                format!("The log scale has no zero, so {zeros} became {value}.")
            }
            Zeros::Drop => format!(
                "The log scale has no zero, so {zeros} and any forecasts of zero are left out."
            ),
        });
    }
    if design.left_out.unscored > 0 && problem.likelihood.describe().zeros.is_none() {
        notes.push(format!(
            "Left out: {} whose forecast is zero whatever the parameters, {} of them with animals.",
            counted(design.left_out.unscored, "count"),
            text::grouped(design.left_out.unscored_with_animals)
        ));
    }
    if design.extinct > 0 {
        notes.push(format!(
            "Left out: {} after a culture died out.",
            counted(design.extinct, "step")
        ));
    }
    if let Some(column) = &settings.group_by {
        let groups = listed(&problem.groups);
        notes.push(format!(
            "The groups come from the column {}: {groups}.",
            text::quoted(heading(column))
        ));
    }
    if !design.left_out.impossible.is_empty() {
        notes.push(format!(
            "Left out: {} under this model.",
            counted(design.left_out.impossible.len(), "impossible count")
        ));
    }
    if !problem.held_out.is_empty() {
        notes.push(format!(
            "Held out for validation: {}.",
            counted(problem.held_out.len(), "transition")
        ));
    }
    notes
}

/// Covariates, lags and values that are written as arithmetic.
fn of_typed_text(problem: &Problem, settings: &Settings) -> Vec<String> {
    let spec = problem.model.spec();
    let covariates = listed(problem.covariates.iter().map(|&own| &spec.parameters[own].key));
    let is_fixed = |key: &String| settings.fixes.iter().any(|own| own.parameter == *key);
    let held = spec.parameters.iter().filter(|own| own.is_held && !is_fixed(&own.key));
    let held = listed(held.map(|own| &own.key));
    let lags = listed(spec.stages[spec.variables().len()..].iter().map(|own| &own.symbol));
    let notes = [
        (!covariates.is_empty()).then(|| {
            format!(
                "The file gives {covariates} census by census. The regime, curves and forecasts \
                 are those at the mean."
            )
        }),
        (!held.is_empty()).then(|| {
            format!(
                "Not estimated, because written as arithmetic: {held}. Add a range to estimate it."
            )
        }),
        (!lags.is_empty() && problem.likelihood.follower().is_none()).then(|| {
            format!("Earlier censuses give {lags}. A count whose forecast lacks one is left out.")
        }),
    ];
    notes.into_iter().flatten().collect()
}

fn of_series(problem: &Problem, settings: &Settings) -> Vec<String> {
    let (stages, all) = (problem.model.spec().variables(), &problem.transitions);
    let counted_stages = all.iter().fold(0, |mask, own| mask | own.observed);
    let hidden = stages.iter().enumerate().filter(|(stage, _)| counted_stages >> stage & 1 == 0);
    let hidden = listed(hidden.map(|(_, own)| own.name_in_sentence()));
    let is_total = stages.iter().all(|own| settings.hidden().contains(&own.symbol));
    let missed: usize = all.iter().map(|own| own.steps - usize::from(own.observed != 0)).sum();
    let notes = [
        is_total.then(|| "Each count is the total of all the stages.".into()),
        (!hidden.is_empty() && !is_total)
            .then(|| format!("Not counted, and so estimated: {hidden}.")),
        (missed > 0)
            .then(|| format!("The model bridges {} without a count.", counted(missed, "step"))),
    ];
    notes.into_iter().flatten().collect()
}
