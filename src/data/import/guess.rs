//! Guesses the role of each column that the user has not given one.

use super::error::Question;
use super::frame::Frame;
use super::names::{self, LETTER, Match};
use super::role::Role;
use super::{cultures, tidy};
use crate::choice::Choice;
use crate::data::dates::{is_date, lacks_year};
use crate::data::numbers::{self, Decimal, is_number};
use crate::data::timing::TimeUnit;
use crate::text::quoted;

pub struct Guessed {
    pub roles: Vec<Role>,
    /// The columns that name a culture: those with that role, and any parameter's column that is
    /// needed to tell cultures apart.
    pub naming: Vec<usize>,
    /// Set where two readings are equally plausible.
    pub question: Option<Question>,
}

pub fn guess(
    frame: &Frame,
    chosen: &[(usize, Role)],
    free_form: bool,
    notes: &mut Vec<String>,
) -> Guessed {
    let mut guess = Guess {
        frame,
        roles: vec![None; frame.width()],
        matches: frame.headings.iter().map(|heading| names::recognise(heading)).collect(),
        question: None,
    };
    for &(column, role) in chosen {
        guess.roles[column] = Some(role);
    }
    for (column, role) in tidy::roles(frame) {
        if guess.roles[column].is_none() && (role >= Role::Other || !guess.has(role)) {
            guess.roles[column] = Some(role);
        }
    }
    if !free_form {
        guess.counts();
    }
    guess.time();
    if !free_form {
        guess.parameters();
        guess.lone_count(notes);
    }
    let marked = |&column: &usize| guess.roles[column] == Some(Role::Culture);
    let mut naming: Vec<_> = (0..frame.width()).filter(marked).collect();
    if naming.is_empty() {
        naming = cultures::naming_columns(frame, &guess.roles, &guess.matches);
    }
    for &column in &naming {
        guess.roles[column].get_or_insert(Role::Culture);
    }
    let rest = |column: usize| match frame.headings[column].is_empty() && frame.is_blank(column) {
        true => Role::Ignored,
        false => Role::Other,
    };
    let roles = guess.roles.iter().enumerate().map(|(i, role)| role.unwrap_or_else(|| rest(i)));
    Guessed { roles: roles.collect(), naming, question: guess.question }
}

struct Guess<'a> {
    frame: &'a Frame<'a>,
    roles: Vec<Option<Role>>,
    matches: Vec<Option<Match>>,
    question: Option<Question>,
}

impl Guess<'_> {
    fn has(&self, role: Role) -> bool {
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
    fn best(&self, role: Role, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let rank = |i: usize| self.matches[i].filter(|m| m.role == role).map(|m| m.rank);
        let named = self.free(|i| rank(i).is_some() && test(i));
        let top = named.iter().map(|&i| rank(i)).max();
        named.into_iter().filter(|&i| Some(rank(i)) == top).collect()
    }

    fn best_count(&self, role: Role) -> Vec<usize> {
        self.best(role, |i| self.frame.share(i, is_number) != Some(0.0))
    }

    /// Gives `role` to the only candidate, unless it is taken, and asks if there are several.
    fn assign(&mut self, role: Role, candidates: &[usize]) {
        if self.has(role) || candidates.is_empty() {
            return;
        }
        self.roles[candidates[0]] = Some(role);
        if candidates.len() > 1 {
            let name = |&i: &usize| format!("{} (column {})", quoted(&self.frame.name(i)), i + 1);
            let columns = candidates.iter().take(5).map(name).collect();
            let role = format!("“{}”", role.label());
            self.question.get_or_insert(Question::Rivals { role, columns });
        }
    }

    fn counts(&mut self) {
        let known = |role| self.has(role) || !self.best_count(role).is_empty();
        let stages = Role::STAGES.into_iter().filter(|&role| known(role)).count();
        let chose_stage = Role::STAGES.into_iter().any(|role| self.has(role));
        let chose_other = self.roles.iter().flatten().any(|role| role.is_count()) && !chose_stage;
        if chose_stage || (stages == 3 && !chose_other) {
            return self.stage_columns();
        }
        if !self.has(Role::Total) && !self.has(Role::Next) {
            let is_stage = |cell: &str| names::stage(cell).is_some();
            // Replicates called A and B are not a stage column.
            let telling = |i| {
                self.frame.column(i).any(|cell| is_stage(cell) && !cell.eq_ignore_ascii_case("a"))
            };
            let columns = self.free(|i| self.frame.mostly(i, is_stage) && telling(i));
            self.assign(Role::Stage, &columns);
            if self.across() {
                return;
            }
            if self.has(Role::Stage) {
                let mut named = self.best_count(Role::Total);
                if named.is_empty() {
                    named = self.headed(&["value", "number", "freq", "frequency", "no"]);
                }
                return self.assign(Role::Count, &named);
            }
        }
        if self.pairs() || self.has(Role::Total) {
            return;
        }
        let totals = self.best_count(Role::Total);
        let found: Vec<_> = Role::STAGES.into_iter().flat_map(|r| self.best_count(r)).collect();
        let unknown = self.free(|i| !found.contains(&i) && self.is_numeric(i) && !self.is_label(i));
        let by_letter = |&i: &usize| self.matches[i].is_some_and(|m| m.rank == LETTER);
        if stages >= 2 {
            self.stage_columns();
        } else if !totals.is_empty() {
            self.assign(Role::Total, &totals);
        } else if unknown.is_empty() || !found.iter().any(by_letter) {
            self.assign(Role::Total, &found);
        }
    }

    /// Whether its name says that it is no count.
    fn is_label(&self, column: usize) -> bool {
        let role = self.matches[column].map(|found| found.role);
        matches!(role, Some(Role::Time | Role::Culture | Role::DeadAdults))
            || role.is_some_and(|role| role.is_parameter() && self.frame.headings[column].len() > 1)
    }

    fn stage_columns(&mut self) {
        for role in Role::STAGES {
            self.assign(role, &self.best_count(role));
        }
    }

    /// Time across the columns. "N0" and "N1" by themselves are a pair.
    fn across(&mut self) -> bool {
        let headings = &self.frame.headings;
        let stamped = self.free(|i| names::stamp(&headings[i]).is_some());
        let has_time = !self.best(Role::Time, |i| self.is_time(i)).is_empty();
        let has_unit = |&i: &usize| names::stamp(&headings[i]).is_some_and(|s| s.unit.is_some());
        let enough = stamped.len() >= 3 || (stamped.len() == 2 && stamped.iter().all(has_unit));
        let applies = enough && (!has_time || stamped.iter().all(has_unit));
        if applies && !self.has(Role::AtTime) && !self.has(Role::Count) && !self.has(Role::Time) {
            stamped.into_iter().for_each(|i| self.roles[i] = Some(Role::AtTime));
        }
        self.has(Role::AtTime)
    }

    fn pairs(&mut self) -> bool {
        let mut starts =
            self.free(|i| names::is_start(&self.frame.headings[i]) && self.is_numeric(i));
        let mut ends = self.best_count(Role::Next);
        if ends.is_empty() && !starts.is_empty() && self.best_count(Role::Total).is_empty() {
            ends = self.headed(&["census"]);
        }
        for role in [Role::Total, Role::Adults] {
            if starts.is_empty() {
                starts = self.best_count(role);
            }
        }
        let known = |role, found: &[usize]| self.has(role) || !found.is_empty();
        let paired = known(Role::Total, &starts) && known(Role::Next, &ends);
        if paired {
            self.assign(Role::Total, &starts);
            self.assign(Role::Next, &ends);
        }
        paired || self.has(Role::Next)
    }

    fn is_time(&self, column: usize) -> bool {
        self.frame.mostly(column, |cell| names::stamp(cell).is_some() && !lacks_year(cell))
    }

    fn time(&mut self) {
        if self.has(Role::Time) || self.has(Role::AtTime) {
            return;
        }
        let mut columns = self.best(Role::Time, |i| self.is_time(i));
        let unit = |i: usize| names::time_unit(&self.frame.headings[i]);
        // A full date says all that the year beside it does.
        if let Some(&dated) = columns.iter().find(|&&i| unit(i) == Some(TimeUnit::Dates)) {
            columns.retain(|&i| unit(i) == unit(dated));
        }
        if columns.is_empty() && !self.has(Role::Next) {
            // A time column that cannot be read must be reported, not replaced by the row order.
            columns = self.best(Role::Time, |i| !self.frame.is_blank(i));
        }
        if columns.is_empty() && !self.has(Role::Next) {
            columns = self.free(|i| self.frame.mostly(i, is_date));
        }
        let calendar =
            ["year", "month", "day"].iter().all(|&part| !self.headed(&[part]).is_empty());
        if calendar && columns.first().is_some_and(|&i| unit(i) == Some(TimeUnit::Days)) {
            let problem = "year, month and day are in three columns; join them into one date, or \
                           mark the column that is time";
            self.question.get_or_insert(Question::Layout { problem: problem.into() });
        }
        self.assign(Role::Time, &columns);
    }

    fn parameters(&mut self) {
        let staged = [Role::Larvae, Role::Stage, Role::AtTime].into_iter().any(|r| self.has(r));
        if !staged && !self.has(Role::Total) {
            return;
        }
        let of_ricker = [Role::Beta, Role::Alpha, Role::C];
        for &(role, key, _) in Role::OPTIONS {
            let belongs = role == Role::B || of_ricker.contains(&role) != staged;
            if belongs && (role.is_parameter() || role == Role::DeadAdults) {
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
                if !(role == Role::Grams && self.has(Role::Volume)) {
                    self.assign(role, &self.best(role, fits));
                }
            }
        }
    }

    /// Where no name is known, one column of numbers can only be the count.
    fn lone_count(&mut self, notes: &mut Vec<String>) {
        let role = match self.roles.iter().flatten().filter(|role| role.is_count()).count() {
            0 => Role::Total,
            1 if self.has(Role::Stage) => Role::Count,
            _ => return,
        };
        let mut columns = self.free(|i| self.is_numeric(i) && !self.is_label(i));
        if columns.is_empty() {
            columns = self.headed(&["population", "number", "no", "census"]);
            columns.retain(|&i| self.is_numeric(i));
        }
        if let [column] = columns[..] {
            self.roles[column] = Some(role);
            let name = quoted(&self.frame.name(column));
            notes.push(format!("{name} is the only column of numbers left, so it is the count."));
        }
    }
}
