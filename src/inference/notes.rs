//! How a fit's defaults and settings bore on its data. `report/fit/notes.rs` has the words.

use serde::{Deserialize, Serialize};

use super::inputs::parameter_columns::parameter_columns;
use super::problem::design::Design;
use super::problem::transitions::Coverage;
use super::problem::{Problem, Slot};
use super::settings::{Fix, Named, Settings, Zeros};
use crate::data::culture_list::ALL;
use crate::data::dataset::{Dataset, Shape};
use crate::model::{Model, Parameter};

/// Parameters go by their keys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Note {
    /// Each variable with the column that holds it.
    Columns(Vec<(String, String)>),
    FixedByFile(Vec<String>),
    Covariates(Vec<String>),
    /// Their values are written as arithmetic, so they are not estimated.
    Held(Vec<String>),
    FixedByUser(Fix),
    CountedMortality {
        name: String,
        dead: f64,
        at_risk: f64,
    },
    Omitted(Named),
    Lags {
        symbols: Vec<String>,
        fall_back: bool,
    },
    CountsAreTotals,
    HiddenStages(Vec<String>),
    Bridged {
        steps: usize,
    },
    Zeros {
        count: usize,
        rule: Zeros,
    },
    Unscored {
        counts: usize,
        with_animals: usize,
    },
    SharedCounts {
        has_zeros: bool,
    },
    AfterExtinction {
        steps: usize,
    },
    GroupedBy {
        column: String,
        groups: Vec<String>,
    },
    Impossible {
        counts: usize,
    },
    /// By the choice of cultures and times.
    NotChosen(Coverage),
    HeldOut {
        transitions: usize,
    },
}

pub fn notes(design: &Design, dataset: &Dataset, settings: &Settings) -> Vec<Note> {
    let problem = &design.problem;
    let mut notes = Vec::new();
    if matches!(dataset.shape, Shape::Variables(_)) {
        let all = problem.model.spec().stages.iter().zip(dataset.counts());
        let pairs = all.map(|(stage, column)| (stage.symbol.clone(), column.name.clone()));
        notes.push(Note::Columns(pairs.collect()));
    }
    notes.extend(on_parameters(problem, dataset, settings));
    notes.extend(settings.omitted.iter().cloned().map(Note::Omitted));
    notes.extend(problem.likelihood.notes(problem, settings));
    let has_zeros = dataset.numbers[0].values.contains(&Some(0.0));
    let changes_counts = settings.shared_counts && (has_zeros || dataset.shape != Shape::Pairs);
    notes.retain(|note| !(changes_counts && matches!(note, Note::Lags { .. })));
    notes.extend(changes_counts.then_some(Note::SharedCounts { has_zeros }));
    notes.extend(on_counts(design, settings));
    notes
}

/// Where the values come from that are not estimated.
fn on_parameters(problem: &Problem, dataset: &Dataset, settings: &Settings) -> Vec<Note> {
    let spec = problem.model.spec();
    let keys_where = |is_meant: &dyn Fn(usize, &Parameter) -> bool| {
        let meant =
            spec.parameters.iter().enumerate().filter(|&(i, parameter)| is_meant(i, parameter));
        let keys: Vec<_> = meant.map(|(_, parameter)| parameter.key.clone()).collect();
        (!keys.is_empty()).then_some(keys)
    };
    let fixes_of = |key: &str| -> Vec<&Fix> {
        settings.fixes.iter().filter(|fix| fix.parameter == key).collect()
    };
    let columns = parameter_columns(dataset, spec, settings);
    let from_file = keys_where(&|i, parameter| {
        columns[i].is_some()
            && problem.treatments.iter().any(|slots| matches!(slots[i], Slot::Fixed(_)))
            && fixes_of(&parameter.key).iter().all(|fix| fix.cultures != ALL)
            && !problem.covariates.contains(&i)
    });
    let covariates = keys_where(&|i, _| problem.covariates.contains(&i));
    let held = keys_where(&|_, parameter| parameter.is_held && fixes_of(&parameter.key).is_empty());
    let counted = problem.counted.iter().map(|tally| Note::CountedMortality {
        name: tally.unknown.name.clone(),
        dead: tally.dead,
        at_risk: tally.at_risk,
    });
    let lists =
        [from_file.map(Note::FixedByFile), covariates.map(Note::Covariates), held.map(Note::Held)];
    let by_user = settings.fixes.iter().cloned().map(Note::FixedByUser);
    lists.into_iter().flatten().chain(by_user).chain(counted).collect()
}

/// What was changed, grouped or left out.
fn on_counts(design: &Design, settings: &Settings) -> impl Iterator<Item = Note> {
    let Design { problem, zeros, extinct, left_out, coverage } = design;
    let has_zero_rule = problem.likelihood.describe().zeros.is_some();
    let notes = [
        (*zeros > 0).then_some(Note::Zeros { count: *zeros, rule: settings.zeros }),
        (left_out.unscored > 0 && !has_zero_rule).then_some(Note::Unscored {
            counts: left_out.unscored,
            with_animals: left_out.unscored_with_animals,
        }),
        (*extinct > 0).then_some(Note::AfterExtinction { steps: *extinct }),
        settings
            .group_by
            .clone()
            .map(|column| Note::GroupedBy { column, groups: problem.groups.clone() }),
        (!left_out.impossible.is_empty())
            .then_some(Note::Impossible { counts: left_out.impossible.len() }),
        (coverage.in_other_cultures + coverage.at_other_times > 0)
            .then_some(Note::NotChosen(*coverage)),
        (!problem.held_out.is_empty())
            .then_some(Note::HeldOut { transitions: problem.held_out.len() }),
    ];
    notes.into_iter().flatten()
}
