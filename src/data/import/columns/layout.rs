//! Checks that the roles make a layout, and says where each count is to be found.

use std::collections::HashMap;

use super::role::ColumnRole;
use super::{name_hints, names, spellings};
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::data::import::answer::Spellings;
use crate::data::import::error::Question;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::times::time_label::{self, TimeLabel};
use crate::text::{listed, quoted};

const MOST_VARIABLES: usize = 100;

pub enum Counts {
    /// A row is a census. Several columns for one stage, or for the recruits, are added.
    InColumns,
    /// A row is a time, with a column for each culture.
    ByCulture(Vec<usize>),
    /// A row is one stage of a census.
    Long(usize),
    /// A row is a culture, or one stage of it.
    Across(Vec<(usize, TimeLabel)>),
}

pub struct Layout<'a> {
    pub shape: Shape,
    /// The stage that has no counts, if the other two have.
    pub uncounted: Option<ColumnRole>,
    pub counts: Counts,
    pub time: Option<usize>,
    /// The column that says what a row counts: a stage, half of a pair, or a variable.
    pub kind: Option<usize>,
    /// What each distinct cell of the stage column names, if anything.
    pub stage_names: HashMap<&'a str, Option<ColumnRole>>,
    /// The names in a column of variables, and which of them each row has.
    pub variables: Vec<&'a str>,
    pub variable_of: Vec<Option<usize>>,
    /// The dataset's numeric columns, in order.
    pub slots: Vec<ColumnRole>,
}

pub fn columns_with(roles: &[ColumnRole], role: ColumnRole) -> Vec<usize> {
    (0..roles.len()).filter(|&column| roles[column] == role).collect()
}

fn refuse<T>(problem: impl Into<String>) -> Result<T, Question> {
    Err(Question::Layout { problem: problem.into() })
}

impl<'a> Layout<'a> {
    pub fn new(
        frame: &'a HeadedTable<'a>,
        roles: &[ColumnRole],
        free_form: bool,
        may_lack_stage: bool,
    ) -> Result<Self, Question> {
        let has = |role| roles.contains(&role);
        let first = |role| roles.iter().position(|&other| other == role);
        let single = |role: ColumnRole| {
            role.is_parameter()
                || [ColumnRole::Time, ColumnRole::Stage, ColumnRole::Variable, ColumnRole::Count]
                    .contains(&role)
        };
        if let Some(role) = roles.iter().find(|&&r| single(r) && columns_with(roles, r).len() > 1) {
            return refuse(format!("only one column can be “{}”", role.label()));
        }
        let stage_columns = ColumnRole::STAGES.into_iter().any(has);
        let ways = [
            stage_columns,
            has(ColumnRole::Total) || has(ColumnRole::Next),
            has(ColumnRole::Count),
            has(ColumnRole::AtTime),
        ];
        if ways.iter().filter(|&&way| way).count() > 1 {
            return refuse(
                "the counts are marked in two ways; mark one and keep the rest as they are",
            );
        }
        if has(ColumnRole::Volume) && has(ColumnRole::Grams) {
            return refuse("the habitat is given both as V and in grams");
        }
        if has(ColumnRole::Variable) && (has(ColumnRole::Stage) || ways[0] || ways[1]) {
            return refuse("variable names need one column marked as their count, and no stages");
        }
        if has(ColumnRole::TimePart) && !has(ColumnRole::Time) {
            return refuse(
                "a month, season, day or hour needs its year or date marked as the time",
            );
        }
        let totals = columns_with(roles, ColumnRole::Total);
        let stage =
            first(ColumnRole::Stage).filter(|_| has(ColumnRole::Count) || has(ColumnRole::AtTime));
        let mut stage_names = HashMap::new();
        for cell in stage.into_iter().flat_map(|column| frame.column(column)) {
            stage_names.entry(cell).or_insert_with(|| names::stage(cell));
        }
        let halves: HashMap<_, _> =
            stage_names.keys().map(|&name| (name, name_hints::half(name))).collect();
        let named = |half| halves.values().filter(|&&found| found == Some(half)).count();
        let in_halves = named(ColumnRole::Total) > 0
            && named(ColumnRole::Next) > 0
            && stage_names.values().flatten().count() < ColumnRole::STAGES.len();
        if in_halves {
            if named(ColumnRole::Total) + named(ColumnRole::Next) > 2 {
                return refuse("several kinds of row could be the parents or the recruits");
            }
            stage_names = halves;
        }
        let mut found: Vec<ColumnRole> = stage_names.values().flatten().copied().collect();
        let counts = if has(ColumnRole::AtTime) {
            let stamps = stamps(frame, roles)?;
            found.extend(stamps.iter().filter_map(|(_, stamp)| stamp.stage));
            Counts::Across(stamps)
        } else if let Some(count) = first(ColumnRole::Count) {
            Counts::Long(count)
        } else if has(ColumnRole::Next) && totals.len() != 1 {
            return refuse("a pair needs one column of the animals put in, marked as N");
        } else if totals.len() > 1 {
            Counts::ByCulture(totals)
        } else if stage_columns || !totals.is_empty() || free_form {
            found.extend(roles);
            Counts::InColumns
        } else {
            let columns = (0..frame.width()).map(|column| quoted(&frame.name(column))).collect();
            return Err(Question::NoCounts { columns });
        };
        let missing: Vec<_> =
            ColumnRole::STAGES.into_iter().filter(|role| !found.contains(role)).collect();
        let (shape, mut slots) = match missing.len() {
            0 => (Shape::Stages, ColumnRole::STAGES.to_vec()),
            3 if in_halves => (Shape::Pairs, vec![ColumnRole::Total, ColumnRole::Next]),
            3 if stage.is_some() => {
                return refuse("no cell of the stage column names larvae, pupae or adults");
            }
            3 if !roles.iter().any(|role| role.is_count()) => (Shape::Variables(0), Vec::new()),
            3 if has(ColumnRole::Next) => (Shape::Pairs, vec![ColumnRole::Total, ColumnRole::Next]),
            3 => (Shape::Series, vec![ColumnRole::Total]),
            1 if may_lack_stage || missing == [ColumnRole::Pupae] && !stage_columns => {
                (Shape::Stages, ColumnRole::STAGES.to_vec())
            }
            2 if !stage_columns => (Shape::Series, vec![ColumnRole::Total]),
            _ => {
                let missing = listed(missing.iter().map(|role| role.label().to_lowercase()));
                return match stage_columns {
                    true => Err(Question::MissingStage { missing }),
                    false => {
                        refuse(format!("there are counts of two stages, but none of {missing}"))
                    }
                };
            }
        };
        let further = ColumnRole::all().filter(|&role| {
            (role.is_parameter() || role == ColumnRole::DeadAdults)
                && (has(role) || found.contains(&role))
        });
        slots.extend(further);
        let time = first(ColumnRole::Time).filter(|_| !has(ColumnRole::AtTime));
        let (variables, variable_of) = Default::default();
        let uncounted = missing.first().copied().filter(|_| shape == Shape::Stages);
        Ok(Self {
            shape,
            uncounted,
            counts,
            time,
            kind: stage,
            stage_names,
            variables,
            variable_of,
            slots,
        })
    }

    /// Gives each name in `column` a column of the dataset, in place of the one count.
    pub fn spread_variables(
        &mut self,
        frame: &'a HeadedTable<'a>,
        column: usize,
        answer: Option<Spellings>,
        notes: &mut Vec<String>,
    ) -> Result<(), Question> {
        for name in spellings::respelled(frame, column, answer, notes)? {
            if !name.is_empty() && !self.variables.contains(&name) {
                self.variables.push(name);
            }
            if self.variables.len() > MOST_VARIABLES {
                let column = quoted(&frame.name(column));
                return refuse(format!("{column} names more than {MOST_VARIABLES} variables"));
            }
            self.variable_of.push(self.variables.iter().position(|&variable| variable == name));
        }
        self.kind = Some(column);
        self.shape = Shape::Variables(self.variables.len());
        self.slots.splice(..1, self.variables.iter().map(|_| ColumnRole::Variable));
        Ok(())
    }

    /// The dataset's column for a count of `role`. A lone stage is the series N.
    pub fn slot(&self, role: ColumnRole) -> usize {
        self.slots.iter().position(|&slot| slot == role).unwrap_or(0)
    }
}

fn stamps(frame: &HeadedTable, roles: &[ColumnRole]) -> Result<Vec<(usize, TimeLabel)>, Question> {
    let stamp = |column: usize| match time_label::in_heading(&frame.headings[column]) {
        Some(stamp) => Ok((column, stamp)),
        None => refuse(format!("the heading {} gives no time", quoted(&frame.name(column)))),
    };
    columns_with(roles, ColumnRole::AtTime).into_iter().map(stamp).collect()
}
