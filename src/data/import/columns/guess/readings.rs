//! Ranks whole readings of a table: a column as the time, the columns that then name the cultures,
//! and the best count that is left.

use super::Guess;
use crate::data::dates::{self, is_date};
use crate::data::import::columns::count_evidence::{CountEvidence, holds_years};
use crate::data::import::columns::culture_series::{Series, rough_times};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{self, SAMPLE, ValueProfile};
use crate::data::import::columns::{culture_columns, name_hints};
use crate::data::import::times::{date_parts, periods, time_label};

/// The weight of accounting for every row, on the scale of the evidence below.
const ALL_ROWS: f64 = 6.0;
/// The evidence that a column is the time, apart from the steps that it gives.
const BEST_NAME: f64 = 3.5;
const DATES: f64 = 3.0;
const YEARS: f64 = 2.5;
const WORDS: f64 = 2.0;
const VISITS: f64 = 1.5;
const RISES: f64 = 0.0;
/// Readings this near in score are both plausible.
const CLOSE: f64 = 1.0;
/// A column that only rises must give this share of the steps that its cultures could have.
const REGULAR: f64 = 0.85;
/// Each costs a search for the cultures.
const MOST_READINGS: usize = 4;

pub struct Reading {
    pub time: usize,
    naming: Vec<usize>,
    pub series: Series,
    evidence: f64,
    pub share_in_steps: f64,
    score: f64,
}

impl Guess<'_> {
    /// The best time, and any others that the user must choose among. `named` has the surest name.
    pub fn likeliest_times(&self, named: Option<usize>, free_form: bool) -> Vec<usize> {
        let numeric = self.free(|i| self.frame.has_numbers(i));
        let needs_count = !free_form && !self.roles.iter().flatten().any(|role| role.is_count());
        let is_only_count = |&i: &usize| needs_count && numeric == [i] && self.is_numeric(i);
        let others = self.free(|i| Some(i) != named && !is_only_count(&i)).into_iter();
        let others = others.filter_map(|i| Some((i, self.evidence_of_time(i)?)));
        let mut candidates: Vec<_> =
            others.filter(|&(_, evidence)| named.is_none() || evidence > RISES).collect();
        if candidates.is_empty() {
            return Vec::from_iter(named);
        }
        candidates.extend(named.map(|column| (column, BEST_NAME)));
        candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
        candidates.truncate(MOST_READINGS);
        let counts = numeric.iter().filter(|_| needs_count);
        let counts: Vec<_> = counts.map(|&i| (i, CountEvidence::of(self.frame, i).score)).collect();
        let scored = |&(time, evidence): &(usize, f64)| {
            let reading = self.reading(time, None);
            let left = counts.iter().filter(|(i, _)| *i != time && !reading.naming.contains(i));
            let count = left.map(|&(_, score)| score).reduce(f64::max).unwrap_or(0.0);
            Reading {
                evidence,
                score: ALL_ROWS * reading.share_in_steps + evidence + count,
                ..reading
            }
        };
        let mut readings: Vec<_> = candidates.iter().map(scored).collect();
        readings.retain(|reading| self.is_plausible(reading));
        // Where two give the same cultures, the surer column leads, though its steps be uneven.
        let Some(surest) = readings.first() else { return Vec::new() };
        let is_rival = |other: &&Reading| match other.naming == surest.naming {
            true => other.evidence == surest.evidence && other.score > surest.score - CLOSE,
            false => other.score > surest.score - CLOSE,
        };
        let mut rivals: Vec<_> = readings.iter().filter(is_rival).collect();
        rivals.sort_by(|a, b| b.score.total_cmp(&a.score));
        // Only the user can overrule a name.
        if named.is_none() {
            let least = rivals[0].score - CLOSE;
            rivals.retain(|reading| reading.score > least);
        }
        rivals.into_iter().map(|reading| reading.time).collect()
    }

    fn evidence_of_time(&self, column: usize) -> Option<f64> {
        let frame = self.frame;
        let heading = &frame.headings[column];
        let role = self.matches[column].map(|found| found.role);
        let is_worded = |cell: &str| time_label::in_cell(cell).is_some_and(|label| label.is_worded);
        let profile = || {
            let time = |cell| {
                let in_words = || value_profile::number(&time_label::in_cell(cell)?.time);
                value_profile::number(cell).or_else(|| dates::hours(cell)).or_else(in_words)
            };
            ValueProfile(frame.column(column).take(SAMPLE).filter_map(time).collect())
        };
        let is_clock = || frame.mostly(column, |cell| dates::hours(cell).is_some());
        let may_be_id = || role == Some(ColumnRole::Culture) && profile().is_gapless();
        Some(match () {
            () if frame.mostly(column, is_date) => DATES,
            () if frame.mostly(column, is_worded) => WORDS,
            () if date_parts::named_cycle(frame, column).is_some() => {
                (!culture_columns::is_in_blocks(frame, column)).then_some(WORDS)?
            }
            () if name_hints::is_covariate(heading) => return None,
            () if holds_years(frame, column) && !may_be_id() => YEARS,
            () if name_hints::mentions_year(heading)
                && frame.share(column, periods::is_year) == Some(1.0) =>
            {
                YEARS
            }
            () if role == Some(ColumnRole::Time) && is_clock() => VISITS,
            () if !profile().runs_forward() => return None,
            () if name_hints::mentions_time(heading) && self.is_numeric(column) => WORDS,
            // Visits that skip no number say no more than the order of the rows.
            () if name_hints::is_visit(heading) && !profile().is_gapless() => VISITS,
            () if role.is_some() || heading.is_empty() && frame.header.is_some() => return None,
            () => (self.is_numeric(column) || is_clock()).then_some(RISES)?,
        })
    }

    /// With its cultures and its steps, but no score. `hour` is within a day of `time`.
    pub fn reading(&self, time: usize, hour: Option<usize>) -> Reading {
        let frame = self.frame;
        let mut roles = self.roles.clone();
        roles[time] = Some(ColumnRole::Time);
        hour.into_iter().for_each(|hour| roles[hour] = Some(ColumnRole::TimePart));
        let naming = culture_columns::naming_columns(frame, &roles, &self.matches);
        let roles: Vec<_> = roles.iter().map(|role| role.unwrap_or(ColumnRole::Other)).collect();
        let series = Series::new(frame, &roles, &naming);
        let share_in_steps = series.share_in_steps(|rows| {
            let cell = |row: usize, column| frame.cell(frame.rows[row], column);
            // Names of months, say, are in the order of their rows.
            let in_order = || {
                let stays = rows.chunk_by(|&a, &b| cell(a, time) == cell(b, time));
                (0..)
                    .zip(stays)
                    .flat_map(|(place, stay)| vec![f64::from(place); stay.len()])
                    .collect()
            };
            let days: Vec<_> = rough_times(frame, rows, time).unwrap_or_else(in_order);
            let clock =
                |row| hour.and_then(|hour| date_parts::clock(cell(row, hour))).unwrap_or(0.0);
            days.into_iter().zip(rows).map(|(day, &row)| day + clock(row)).collect()
        });
        Reading { time, naming, series, evidence: 0.0, share_in_steps, score: 0.0 }
    }

    fn is_plausible(&self, reading: &Reading) -> bool {
        let Reading { time, ref naming, ref series, evidence, share_in_steps, .. } = *reading;
        if evidence > RISES {
            // A label that is written once for each culture, such as its first week, is no time.
            return evidence >= DATES
                || share_in_steps > 0.0
                || !culture_columns::is_in_blocks(self.frame, time);
        }
        let adds_nothing = || {
            ValueProfile::of(self.frame.column(time)).is_serial()
                && *naming
                    == culture_columns::naming_columns(self.frame, &self.roles, &self.matches)
        };
        share_in_steps >= (REGULAR * series.greatest_share()).max(0.5) && !adds_nothing()
    }
}
