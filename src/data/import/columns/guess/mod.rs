//! Guesses the role of each column that the user has not given one.

mod counts;
mod readings;
mod time;

use super::count_evidence::holds_years;
use super::culture_columns;
use super::culture_series::Series;
use super::names::{self, Match};
use super::role::ColumnRole;
use crate::choice::Choice;
use crate::data::import::answer::{Answer, Asked};
use crate::data::import::error::Question;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::headings::tidy_export;
use crate::data::numbers::{self, Decimal, is_number};
use crate::text::{listed, quoted};

pub struct Guessed {
    pub roles: Vec<ColumnRole>,
    /// The columns that name a culture: those with that role, and any parameter's column that is
    /// needed to tell cultures apart.
    pub naming: Vec<usize>,
    pub series: Series,
    /// Set where two readings are equally plausible.
    pub question: Option<Asked>,
}

pub fn guess(
    frame: &HeadedTable,
    chosen: &[(usize, ColumnRole)],
    free_form: bool,
    notes: &mut Vec<String>,
) -> Guessed {
    let mut guess = Guess {
        frame,
        roles: vec![None; frame.width()],
        matches: frame.headings.iter().map(|heading| names::recognise(heading)).collect(),
        rivals: None,
    };
    for &(column, role) in chosen {
        guess.roles[column] = Some(role);
    }
    for (column, role) in tidy_export::roles(frame) {
        if guess.roles[column].is_none() && (role >= ColumnRole::Other || !guess.has(role)) {
            guess.roles[column] = Some(role);
        }
    }
    if !free_form {
        guess.counts();
    }
    guess.time(free_form);
    if !free_form {
        guess.parameters();
        guess.lone_count(notes);
    }
    let marked = |&column: &usize| guess.roles[column] == Some(ColumnRole::Culture);
    let mut naming: Vec<_> = (0..frame.width()).filter(marked).collect();
    let mut namings = Vec::new();
    if naming.is_empty() {
        naming = culture_columns::naming_columns(frame, &guess.roles, &guess.matches);
        namings = culture_columns::equal_namings(frame, &guess.roles, &guess.matches, &naming);
    }
    for &column in &naming {
        guess.roles[column].get_or_insert(ColumnRole::Culture);
    }
    let rest = |column: usize| match frame.headings[column].is_empty() && frame.is_blank(column) {
        true => ColumnRole::Ignored,
        false => ColumnRole::Other,
    };
    let roles = guess.roles.iter().enumerate().map(|(i, role)| role.unwrap_or_else(|| rest(i)));
    let mut roles: Vec<_> = roles.collect();
    let series = Series::new(frame, &roles, &naming);
    time::drop_idle_clock(frame, &series, chosen, &mut roles);
    let question = guess.rivals.map(|(role, columns)| rivals(frame, &series, role, &columns));
    let count = roles.iter().position(|role| role.is_numeric());
    let question = question.or_else(|| rival_cultures(frame, &roles, count?, &namings));
    Guessed { roles, naming, series, question }
}

/// Each answer has a plot of the counts in the cultures that it would give.
fn rival_cultures(
    frame: &HeadedTable,
    roles: &[ColumnRole],
    count: usize,
    namings: &[Vec<usize>],
) -> Option<Asked> {
    let name = |naming: &Vec<usize>| listed(naming.iter().map(|&i| quoted(&frame.name(i))));
    let answer = |naming: &Vec<usize>| {
        let given: Vec<_> = naming.iter().map(|&column| (column, ColumnRole::Culture)).collect();
        Answer::roles(name(naming), given)
            .showing(Series::new(frame, roles, naming).sketch(frame, count))
    };
    let question = Question::Rivals {
        role: "the culture".into(),
        columns: namings.iter().map(name).collect(),
    };
    (namings.len() > 1).then(|| Asked { question, answers: namings.iter().map(answer).collect() })
}

fn rivals(frame: &HeadedTable, series: &Series, role: ColumnRole, columns: &[usize]) -> Asked {
    let name = |&i: &usize| format!("{} (column {})", quoted(&frame.name(i)), i + 1);
    let answer = |i: &usize| Answer::roles(name(i), [(*i, role)]).showing(series.sketch(frame, *i));
    let question = Question::Rivals {
        role: quoted(role.label()),
        columns: columns.iter().take(5).map(name).collect(),
    };
    Asked { question, answers: columns.iter().map(answer).collect() }
}

struct Guess<'a> {
    frame: &'a HeadedTable<'a>,
    roles: Vec<Option<ColumnRole>>,
    matches: Vec<Option<Match>>,
    /// The first role for which several columns are equally well named.
    rivals: Option<(ColumnRole, Vec<usize>)>,
}

impl Guess<'_> {
    fn has(&self, role: ColumnRole) -> bool {
        self.roles.contains(&Some(role))
    }

    fn free(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.roles.len()).filter(|&i| self.roles[i].is_none() && test(i)).collect()
    }

    fn is_numeric(&self, column: usize) -> bool {
        self.frame.mostly(column, is_number)
    }

    fn headed(&self, names: &[&str]) -> Vec<usize> {
        self.free(|i| names.contains(&names::squashed(&self.frame.headings[i]).as_str()))
    }

    /// The free columns with the surest name for `role`, among those that pass `test`.
    fn best(&self, role: ColumnRole, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let rank = |i: usize| self.matches[i].filter(|m| m.role == role).map(|m| m.rank);
        let named = self.free(|i| rank(i).is_some() && test(i));
        let top = named.iter().map(|&i| rank(i)).max();
        named.into_iter().filter(|&i| Some(rank(i)) == top).collect()
    }

    /// A column of years is no count, whatever it is called.
    fn best_count(&self, role: ColumnRole) -> Vec<usize> {
        self.best(role, |i| {
            self.frame.share(i, is_number) != Some(0.0) && !holds_years(self.frame, i)
        })
    }

    /// Gives `role` to the only candidate, unless it is taken, and asks if there are several.
    fn assign(&mut self, role: ColumnRole, candidates: &[usize]) {
        if self.has(role) || candidates.is_empty() {
            return;
        }
        self.roles[candidates[0]] = Some(role);
        if candidates.len() > 1 {
            self.rivals.get_or_insert((role, candidates.to_vec()));
        }
    }

    fn parameters(&mut self) {
        let staged = [ColumnRole::Larvae, ColumnRole::Stage, ColumnRole::AtTime]
            .into_iter()
            .any(|r| self.has(r));
        if self.has(ColumnRole::Variable) || !staged && !self.has(ColumnRole::Total) {
            return;
        }
        let of_ricker = [ColumnRole::Beta, ColumnRole::Alpha, ColumnRole::C];
        for &(role, key, _) in ColumnRole::OPTIONS {
            let belongs = role == ColumnRole::B || of_ricker.contains(&role) != staged;
            if belongs && (role.is_parameter() || role == ColumnRole::DeadAdults) {
                let readable = |cell: &str| {
                    let cell = cell.trim_end_matches(['g', ' ', '%']);
                    is_number(cell) || numbers::parameter(key, cell, Decimal::Point).is_ok()
                };
                // "Flour" may be a percentage or a kind, and is a habitat only if it says grams.
                let vague = |i: usize| {
                    names::squashed(&self.frame.headings[i]).starts_with("flour")
                        && !self.frame.headings[i].to_lowercase().contains('g')
                };
                let fits = |i| self.frame.share(i, readable).is_none_or(|s| s >= 0.5) && !vague(i);
                if !(role == ColumnRole::Grams && self.has(ColumnRole::Volume)) {
                    self.assign(role, &self.best(role, fits));
                }
            }
        }
    }
}
