//! Which columns hold the counts.

use std::collections::BTreeSet;

use super::Guess;
use crate::data::import::columns::count_evidence::{CountEvidence, Flaw};
use crate::data::import::columns::name_hints;
use crate::data::import::columns::names::{self, LETTER};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{self, ValueProfile};
use crate::data::import::times::{periods, time_label};
use crate::text::quoted;

/// Names of a count in one file, and of a culture or a time in another.
const TWO_FACED: [&str; 4] = ["population", "number", "no", "census"];

impl Guess<'_> {
    pub fn counts(&mut self) {
        let known = |role| self.has(role) || !self.best_count(role).is_empty();
        let stages = ColumnRole::STAGES.into_iter().filter(|&role| known(role)).count();
        let chose_stage = ColumnRole::STAGES.into_iter().any(|role| self.has(role));
        let chose_other = self.roles.iter().flatten().any(|role| role.is_count()) && !chose_stage;
        if chose_stage || (stages == 3 && !chose_other) {
            return self.stage_columns();
        }
        if !self.has(ColumnRole::Total) && !self.has(ColumnRole::Next) {
            self.row_labels();
            if self.across() {
                return;
            }
            if self.has(ColumnRole::Stage) || self.has(ColumnRole::Variable) {
                let mut named = self.best_count(ColumnRole::Total);
                if named.is_empty() {
                    named = self.headed(&["value", "number", "freq", "frequency", "no"]);
                }
                return self.assign(ColumnRole::Count, &named);
            }
        }
        if self.pairs() || self.has(ColumnRole::Total) {
            return;
        }
        let totals = self.totals();
        let found: Vec<_> =
            ColumnRole::STAGES.into_iter().flat_map(|r| self.best_count(r)).collect();
        let unknown = self.free(|i| !found.contains(&i) && self.is_numeric(i) && !self.is_label(i));
        // One or two letters could stand for anything, unless they are N.
        let is_weak = |&i: &usize| {
            let name = names::squashed(&self.frame.headings[i]);
            let is_short = name.chars().count() < 3 && !["n", "nt"].contains(&name.as_str());
            is_short || self.matches[i].is_some_and(|found| found.rank < names::WORD)
        };
        let is_letter = |&i: &usize| self.matches[i].is_some_and(|found| found.rank == LETTER);
        let is_contested = |named: &[usize]| {
            named.iter().all(is_weak) && unknown.iter().any(|column| !named.contains(column))
        };
        // One stage beside two unknown counts, and perhaps a time, may be one of three.
        let is_count = |&&i: &&usize| {
            self.frame.is_whole(i) && CountEvidence::of(self.frame, i).flaw.is_none()
        };
        if stages == 1
            && totals.is_empty()
            && (2..=3).contains(&unknown.iter().filter(is_count).count())
        {
            return;
        }
        if stages >= 2 && (found.iter().all(is_letter) || !is_contested(&found)) {
            self.stage_columns();
        } else if let Some(named) = [totals, found].into_iter().find(|named| !named.is_empty())
            && !is_contested(&named)
        {
            self.assign(ColumnRole::Total, &named);
        }
    }

    /// In a long table, the column that says what each row is a count of.
    fn row_labels(&mut self) {
        if self.has(ColumnRole::Variable) {
            return;
        }
        let is_stage = |cell: &str| names::stage(cell).is_some();
        let first = |i| self.frame.column(i).take(value_profile::SAMPLE);
        // Replicates called A and B are not a stage column, nor is an observer called Ann.
        let is_plain = |cell: &str| {
            ["l", "p"].contains(&names::squashed(cell).as_str())
                || is_stage(cell) && names::recognise(cell).is_some_and(|m| m.rank >= names::WORD)
        };
        let telling = |i| {
            let mut stages = self.frame.column(i).filter_map(names::stage);
            stages.next().is_some_and(|one| stages.any(|other| other != one))
                || self.frame.column(i).any(is_plain)
        };
        let has_half = |i, half| first(i).any(|cell| name_hints::half(cell) == Some(half));
        let stages = self.free(|i| self.frame.mostly(i, is_stage) && telling(i));
        let is_worded = |i| !self.is_numeric(i);
        let halves = self.free(|i| {
            is_worded(i) && has_half(i, ColumnRole::Total) && has_half(i, ColumnRole::Next)
        });
        let species = self.free(|i| {
            first(i).all(name_hints::is_interacting) && first(i).collect::<BTreeSet<_>>().len() > 1
        });
        self.assign(ColumnRole::Stage, if stages.is_empty() { &halves } else { &stages });
        if !self.has(ColumnRole::Stage) {
            self.assign(ColumnRole::Variable, &species);
        }
    }

    /// "Population" is a count where it varies as one, and otherwise names the culture.
    fn totals(&self) -> Vec<usize> {
        let mut totals = self.best_count(ColumnRole::Total);
        let is_count = |&i: &usize| {
            let profile = ValueProfile::of(self.frame.column(i));
            let varies = totals.is_empty() || 2 * profile.distinct() > profile.0.len();
            self.is_numeric(i) && profile.may_be_count() && varies
        };
        let populations: Vec<_> =
            self.headed(&["population"]).into_iter().filter(is_count).collect();
        totals.extend(populations);
        totals
    }

    /// Whether its name says that it is no count.
    fn is_label(&self, column: usize) -> bool {
        let role = self.matches[column].map(|found| found.role);
        matches!(role, Some(ColumnRole::Time | ColumnRole::Culture | ColumnRole::DeadAdults))
            || role.is_some_and(|role| role.is_parameter() && self.frame.headings[column].len() > 1)
    }

    fn stage_columns(&mut self) {
        for role in ColumnRole::STAGES {
            self.assign(role, &self.best_count(role));
        }
    }

    /// Time across the columns. "N0" and "N1" by themselves are a pair.
    fn across(&mut self) -> bool {
        let headings = &self.frame.headings;
        let stamps: Vec<_> =
            headings.iter().map(|heading| time_label::in_heading(heading)).collect();
        let subject = |i: usize| stamps[i].as_ref().map(|label| label.subject.as_str());
        let mut stamped =
            self.free(|i| subject(i).is_some_and(|words| !name_hints::is_covariate(words)));
        let is_counted = |words: &str| words.is_empty() || names::recognise(words).is_some();
        if stamped.iter().any(|&i| subject(i).is_some_and(is_counted)) {
            stamped.retain(|&i| subject(i).is_some_and(is_counted));
        }
        // Among years, "x1" is some other column.
        let is_year =
            |i: &usize| stamps[*i].as_ref().is_some_and(|label| periods::is_year(&label.time));
        if 2 * stamped.iter().filter(|i| is_year(i)).count() > stamped.len() {
            stamped
                .retain(|i| is_year(i) || stamps[*i].as_ref().is_some_and(|label| label.is_worded));
        }
        let of_one_thing = stamped.iter().all(|&i| subject(i) == subject(stamped[0]));
        let all = |test: fn(&time_label::TimeLabel) -> bool| {
            stamped.iter().all(|&i| stamps[i].as_ref().is_some_and(test))
        };
        let are_worded = all(|label| label.is_worded);
        // The ages of a brood table are numbers too, but there each row is a year.
        let has_time = !self.best(ColumnRole::Time, |i| self.is_time(i)).is_empty()
            || !all(|label| periods::is_year(&label.time))
                && !self.free(|i| self.lists_years(i)).is_empty();
        // "Count_wk0" and "Count_wk2" are not the counts, where a column has just that name.
        let is_named = stamped.first().is_some_and(|&i| subject(i) != Some(""))
            && self.best_count(ColumnRole::Total).iter().any(|i| !stamped.contains(i));
        let is_brood =
            !self.free(|i| name_hints::is_parents(&headings[i]) && self.is_numeric(i)).is_empty()
                && !all(|label| label.is_worded || periods::is_year(&label.time));
        let enough = stamped.len() >= 3 || (stamped.len() == 2 && are_worded);
        let applies = enough && of_one_thing && !is_named && !is_brood && (!has_time || are_worded);
        if applies
            && !self.has(ColumnRole::AtTime)
            && !self.has(ColumnRole::Count)
            && !self.has(ColumnRole::Time)
        {
            stamped.into_iter().for_each(|i| self.roles[i] = Some(ColumnRole::AtTime));
        }
        self.has(ColumnRole::AtTime)
    }

    fn lists_years(&self, column: usize) -> bool {
        let profile = ValueProfile::of(self.frame.column(column));
        self.frame.mostly(column, periods::is_year) && profile.runs_forward() && !profile.is_label()
    }

    fn pairs(&mut self) -> bool {
        let mut starts =
            self.free(|i| names::is_start(&self.frame.headings[i]) && self.is_numeric(i));
        let mut ends = self.best_count(ColumnRole::Next);
        if ends.is_empty() && !starts.is_empty() && self.best_count(ColumnRole::Total).is_empty() {
            ends = self.headed(&["census"]);
        }
        let hinted = |hint: fn(&str) -> bool| {
            self.free(|i| hint(&self.frame.headings[i]) && self.is_numeric(i))
        };
        let parents = hinted(name_hints::is_parents);
        let mut recruits = hinted(name_hints::is_recruits);
        if recruits.is_empty() {
            recruits = if ends.is_empty() { self.headed(&["r"]) } else { ends.clone() };
        }
        // "Stock" may be the number of the stock.
        let is_label = |&i: &usize| ValueProfile::of(self.frame.column(i)).is_label();
        // "Rec" and "return" are recruits only beside spawners.
        if !self.has(ColumnRole::Total) && !parents.is_empty() && !recruits.is_empty() {
            starts = if starts.iter().all(is_label) { parents } else { starts };
            ends = if ends.is_empty() { recruits.clone() } else { ends };
        }
        // An N that the user has marked is paired if it is named as half of a pair.
        if let Some(marked) = self.roles.iter().position(|&role| role == Some(ColumnRole::Total)) {
            let heading = &self.frame.headings[marked];
            if name_hints::is_parents(heading) && ends.is_empty() {
                ends = recruits;
            } else if !starts.is_empty() && !names::is_start(heading) {
                ends.retain(|&i| self.matches[i].is_some_and(|found| found.rank > names::WORD));
            }
        }
        if !starts.iter().all(is_label) {
            starts.retain(|column| !is_label(column));
        }
        for role in [ColumnRole::Total, ColumnRole::Adults] {
            if starts.is_empty() {
                starts = self.best_count(role);
            }
        }
        let known = |role, found: &[usize]| self.has(role) || !found.is_empty();
        let paired = known(ColumnRole::Total, &starts) && known(ColumnRole::Next, &ends);
        if paired {
            self.assign(ColumnRole::Total, &starts);
            self.assign(ColumnRole::Next, &ends);
        }
        paired || self.has(ColumnRole::Next)
    }

    /// Where no name is known, a column is the count only if the file has no other numbers but
    /// times and labels.
    pub fn lone_count(&mut self, notes: &mut Vec<String>) {
        let is_long = self.has(ColumnRole::Stage) || self.has(ColumnRole::Variable);
        if self.roles.iter().flatten().any(|&role| role.is_count() && role != ColumnRole::Stage) {
            return;
        }
        let role = if is_long { ColumnRole::Count } else { ColumnRole::Total };
        let profile = |i| ValueProfile::of(self.frame.column(i));
        let mut columns = self.free(|i| self.frame.has_numbers(i) && !self.is_label(i));
        let varies = |i| profile(i).may_be_count() && !profile(i).0.is_sorted();
        let mut two_faced = self.headed(&TWO_FACED);
        two_faced.retain(|&i| self.is_numeric(i) && (columns.is_empty() || varies(i)));
        columns.extend(two_faced);
        let flaw = |i| CountEvidence::of(self.frame, i).flaw;
        if columns.len() > 1 {
            columns.retain(|&i| !flaw(i).is_some_and(Flaw::rules_out));
        }
        let [column] = columns[..] else { return };
        self.roles[column] = Some(role);
        let name = quoted(&self.frame.name(column));
        let doubt = flaw(column).map(|flaw| format!(" Check that it is: it {}.", flaw.in_words()));
        let doubt = doubt.unwrap_or_default();
        notes.push(format!("{name} is the count: no other column could be.{doubt}"));
    }
}
