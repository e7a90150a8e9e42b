//! Checks the guessed roles against the values, and asks where they disagree.
//!
//! A role that the user gave is never doubted.

mod counts;
pub mod dead;
mod time;

use std::collections::BTreeSet;

use super::culture_columns::Classes;
use super::culture_series::Series;
use super::layout::columns_with;
use super::name_hints;
use super::role::ColumnRole;
use super::value_profile::{SAMPLE, ValueProfile};
use crate::choice::Choice;
use crate::data::import::answer::{Answer, Asked};
use crate::data::import::error::Question;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::text::{listed, quoted};

/// More levels than this in a column of treatments would be a surprise.
const MOST_LEVELS: usize = 4;
const MOST_SPECIES: usize = 12;

pub struct RoleChecker<'a> {
    pub frame: &'a HeadedTable<'a>,
    pub roles: &'a [ColumnRole],
    pub naming: &'a [usize],
    pub series: &'a Series,
    pub chosen: &'a [(usize, ColumnRole)],
}

impl RoleChecker<'_> {
    pub fn doubt(&self) -> Option<Asked> {
        let counts = || self.unpaired_parents().or_else(|| self.same_year_return());
        counts()
            .or_else(|| self.unlike_a_count())
            .or_else(|| self.unlike_time())
            .or_else(|| self.measured_parameter())
            .or_else(|| self.classes())
            .or_else(|| self.visits())
            .or_else(|| self.unnamed_cultures())
    }

    /// Another reading, which is not so likely that the import should wait.
    pub fn offer(&self) -> Option<Answer> {
        let is_species = |&i: &usize| {
            name_hints::names_species(&self.frame.headings[i])
                && (2..=MOST_SPECIES).contains(&self.labels(i).len())
        };
        self.as_variables(self.naming.iter().copied().find(is_species)?)
    }

    fn name(&self, column: usize) -> String {
        quoted(&self.frame.name(column))
    }

    fn is_chosen(&self, column: usize) -> bool {
        self.chosen.iter().any(|chosen| chosen.0 == column)
    }

    fn guessed(&self, role: ColumnRole) -> impl Iterator<Item = usize> {
        columns_with(self.roles, role).into_iter().filter(|&column| !self.is_chosen(column))
    }

    /// The columns of numbers that have no role.
    fn spare(&self) -> impl Iterator<Item = usize> {
        self.guessed(ColumnRole::Other).filter(|&column| self.frame.has_numbers(column))
    }

    fn labels(&self, column: usize) -> BTreeSet<&str> {
        self.frame.column(column).take(SAMPLE).filter(|cell| !cell.is_empty()).collect()
    }

    /// The answer that gives `column` this role, with a plot of it.
    fn giving(&self, column: usize, role: ColumnRole) -> Answer {
        let sketch = self.series.sketch(self.frame, column);
        Answer::roles(self.name(column), [(column, role)]).showing(sketch)
    }

    /// `C` may be Celsius, and `V` the volume of a sample.
    fn measured_parameter(&self) -> Option<Asked> {
        let is_doubtful = |&i: &usize| {
            let name = self.frame.headings[i].split(['(', '[']).next().unwrap_or("");
            let varies = || {
                let changes = self.series.changes(self.frame, i);
                2 * changes.iter().filter(|&&change| change != 0.0).count() > changes.len()
                    && ValueProfile::of(self.frame.column(i)).distinct()
                        > MOST_LEVELS.min(changes.len())
            };
            self.roles[i].is_parameter() && name.trim().len() == 1 && !self.is_chosen(i) && varies()
        };
        let column = (0..self.roles.len()).find(is_doubtful)?;
        let parameter = self.roles[column].word();
        Some(Asked {
            question: Question::Parameter {
                column: self.frame.name(column),
                parameter: parameter.into(),
            },
            answers: vec![
                Answer {
                    label: "No: keep it as it is".into(),
                    ..self.giving(column, ColumnRole::Other)
                },
                Answer::roles(format!("Yes: it fixes {parameter}"), [(column, self.roles[column])]),
            ],
        })
    }

    /// Ages or sexes in rows would otherwise be fitted as replicates of each other.
    fn classes(&self) -> Option<Asked> {
        let is_classes = |&i: &usize| {
            let has_covariates = self.labels(i).into_iter().any(name_hints::labels_a_covariate);
            (name_hints::names_classes(&self.frame.headings[i]) || has_covariates)
                && !self.is_chosen(i)
                && self.labels(i).len() > 1
        };
        let column = self.naming.iter().copied().find(is_classes)?;
        let cultures: Vec<_> = self.naming.iter().map(|&i| (i, ColumnRole::Culture)).collect();
        let labels = listed(self.labels(column).into_iter().map(quoted));
        Some(Asked {
            question: Question::Classes { column: self.frame.name(column), labels },
            answers: vec![self.as_variables(column)?, Answer::roles("Separate cultures", cultures)],
        })
    }

    /// Several visits in a year would otherwise be fitted as replicates of each other.
    fn visits(&self) -> Option<Asked> {
        let is_visits = |&i: &usize| {
            name_hints::is_visit(&self.frame.headings[i])
                && !self.is_chosen(i)
                && self.labels(i).len() > 1
                && !Classes::by(self.frame, &[i]).is_in_blocks()
        };
        let column = self.naming.iter().copied().find(is_visits)?;
        let cultures: Vec<_> = self.naming.iter().map(|&i| (i, ColumnRole::Culture)).collect();
        Some(Asked {
            question: Question::Visits { column: self.frame.name(column) },
            answers: vec![
                Answer::roles("Repeated counts", [(column, ColumnRole::Other)]),
                Answer::roles("Separate cultures", cultures),
            ],
        })
    }

    /// With no times to collide, only a column of labels shows where one series ends.
    fn unnamed_cultures(&self) -> Option<Asked> {
        const SHORTEST: usize = 3;
        let placing = [ColumnRole::Time, ColumnRole::AtTime, ColumnRole::Next];
        if !self.naming.is_empty() || placing.iter().any(|role| self.roles.contains(role)) {
            return None;
        }
        let is_labels = |&i: &usize| {
            let labels = self.labels(i).len();
            labels > 1
                && SHORTEST * labels <= self.frame.rows.len().min(SAMPLE)
                && !name_hints::is_covariate(&self.frame.headings[i])
                && {
                    let classes = Classes::by(self.frame, &[i]);
                    classes.is_in_blocks() || classes.rotates()
                }
        };
        let column = self.guessed(ColumnRole::Other).find(is_labels)?;
        Some(Asked {
            question: Question::Cultures { column: self.frame.name(column) },
            answers: vec![
                Answer::roles("Yes: each label is a culture", [(column, ColumnRole::Culture)]),
                Answer::roles("No: the rows are one series", [(column, ColumnRole::Other)]),
            ],
        })
    }

    /// `None` unless there is one count in each row.
    fn as_variables(&self, column: usize) -> Option<Answer> {
        let has = |role| self.roles.contains(&role);
        let totals = columns_with(self.roles, ColumnRole::Total);
        let is_single = (totals.len() == 1 || has(ColumnRole::AtTime))
            && !has(ColumnRole::Next)
            && !has(ColumnRole::Stage);
        let roles = [(column, ColumnRole::Variable)]
            .into_iter()
            .chain(totals.iter().map(|&i| (i, ColumnRole::Count)));
        let label =
            format!("Read {} as the variables of one model that I will type", self.name(column));
        is_single.then(|| Answer::roles(label, roles.collect::<Vec<_>>()))
    }
}
