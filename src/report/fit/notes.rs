//! A fit's notes, and the names of its treatments, in words.

use crate::data::culture_list::ALL;
use crate::data::variables::heading;
use crate::inference::notes::Note;
use crate::inference::problem::transitions::Coverage;
use crate::inference::result::{Fit, SetValue, Treatment};
use crate::inference::settings::{Fix, MANIPULATED, Named, Zeros};
use crate::text::{counted, exact, grouped, listed, percent, quoted, significant};

impl Fit {
    pub fn notes_in_words(&self) -> Vec<String> {
        self.notes.iter().map(in_words).collect()
    }

    /// The treatments that can be chosen, each with its place among them.
    pub fn treatment_choices(&self) -> Vec<(usize, String)> {
        self.leading_treatments().iter().map(|treatment| treatment.label()).enumerate().collect()
    }
}

fn in_words(note: &Note) -> String {
    match note {
        Note::Columns(pairs) => {
            let clause = |(symbol, column): &(String, String)| {
                format!("{symbol} is {}", quoted(heading(column)))
            };
            format!("In the data, {}.", pairs.iter().map(clause).collect::<Vec<_>>().join(", "))
        }
        Note::FixedByFile(keys) => format!(
            "The experimenter set {}, so the fit takes the values from the file. Each holds from \
             its row until the next census.",
            listed(keys)
        ),
        Note::Covariates(keys) => format!(
            "The file gives {} census by census. The regime, curves and forecasts use the mean \
             value.",
            listed(keys)
        ),
        Note::Held(keys) => format!(
            "Not estimated, because written as arithmetic: {}. Add a range to estimate it.",
            listed(keys)
        ),
        Note::FixedByUser(Fix { parameter, value, cultures }) => {
            let whom = if cultures == ALL { "all cultures" } else { cultures };
            format!("{parameter} is fixed at {} for {whom}.", exact(*value))
        }
        Note::CountedMortality { name, dead, at_risk } => {
            let [dead, at_risk] = [dead, at_risk].map(|count| grouped(count.round() as usize));
            format!("{name} comes from the dead adults: {dead} of {at_risk}.")
        }
        Note::Omitted(Named { name, cultures }) => {
            let whom = if cultures == ALL { "all cultures" } else { cultures };
            format!("{name} is left out of the fit for {whom}.")
        }
        Note::Lags { symbols, fall_back: true } => format!(
            "The census before gives {}. Where that census is missing, the present count is used.",
            listed(symbols)
        ),
        Note::Lags { symbols, fall_back: false } => format!(
            "Earlier censuses give {}. A count is left out if its forecast needs a census that is \
             missing.",
            listed(symbols)
        ),
        Note::CountsAreTotals => "Each count is the total of all the stages.".into(),
        Note::HiddenStages(names) => format!("Not counted, and so estimated: {}.", listed(names)),
        Note::Bridged { steps } => {
            format!("The model fills in {} without a count.", counted(*steps, "step"))
        }
        Note::Zeros { count, rule: Zeros::Replace(value) } => {
            format!("The log scale has no zero, so {} became {value}.", counted(*count, "zero"))
        }
        Note::Zeros { count, rule: Zeros::Drop } => format!(
            "The log scale has no zero, so {} and any forecasts of zero are left out.",
            counted(*count, "zero")
        ),
        Note::Unscored { counts, with_animals } => format!(
            "Left out: {} whose forecast is zero whatever the parameters, {} of them with animals.",
            counted(*counts, "count"),
            grouped(*with_animals)
        ),
        Note::SharedCounts { has_zeros: false } => {
            "A count is scored only if the two censuses before it were made, so that all models \
             are compared on the same counts."
                .into()
        }
        Note::SharedCounts { has_zeros: true } => {
            "All models are compared on the same counts. A forecast from a zero starts from half \
             an animal, or half the smallest number. In a series a count is scored only if the two \
             censuses before it were made, and the final zeros count once."
                .into()
        }
        Note::AfterExtinction { steps } => {
            format!("Left out: {} from zero to zero.", counted(*steps, "step"))
        }
        Note::GroupedBy { column, groups } => format!(
            "The groups come from the column {}: {}.",
            quoted(heading(column)),
            listed(groups)
        ),
        Note::Impossible { counts } => {
            format!("Left out: {} under this model.", counted(*counts, "impossible count"))
        }
        Note::NotChosen(Coverage { in_dataset, in_other_cultures, at_other_times, .. }) => {
            let chosen = [(in_other_cultures, "cultures"), (at_other_times, "times")];
            let left_out = in_other_cultures + at_other_times;
            format!(
                "The choice of {} leaves out {} of the {} ({}).",
                listed(chosen.into_iter().filter(|part| *part.0 > 0).map(|part| part.1)),
                grouped(left_out),
                counted(*in_dataset, "transition"),
                percent(left_out as f64 / *in_dataset as f64)
            )
        }
        Note::HeldOut { transitions } => {
            format!("Held out for validation: {}.", counted(*transitions, "transition"))
        }
    }
}

impl Treatment {
    /// "manipulated, c_pa = 0.35".
    pub fn label(&self) -> String {
        label(self.group.as_deref(), &self.set_values)
    }

    /// Without the default group, which a fixed parameter already implies.
    pub fn short_label(&self) -> String {
        let is_informative = |group: &&str| *group != MANIPULATED || self.set_values.is_empty();
        let group = self.group.as_deref().filter(is_informative);
        let group = group.map(|group| group_label(self.column.as_deref(), group));
        label(group.as_deref(), &self.set_values)
    }
}

/// A group as the file names it. A bare number also needs its column: "yeast", but "P = 0.5".
pub fn group_label(column: Option<&str>, group: &str) -> String {
    match column.map(heading).filter(|_| !group.contains(char::is_alphabetic)) {
        Some("culture") => format!("culture {group}"),
        Some(column) => format!("{column} = {group}"),
        None => group.into(),
    }
}

fn label(group: Option<&str>, set_values: &[SetValue]) -> String {
    let values = set_values.iter().map(|SetValue { key, value, is_mean }| match is_mean {
        true => format!("{key} at its mean of {}", significant(*value, 3)),
        false => format!("{key} = {}", exact(*value)),
    });
    let parts: Vec<_> = group.map(str::to_owned).into_iter().chain(values).collect();
    if parts.is_empty() { "as estimated".into() } else { parts.join(", ") }
}
