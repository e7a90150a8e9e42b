//! A time with its words, as in the heading "day 19" or "L_week2" or the cell "wk 4".

use super::periods;
use crate::data::dates;
use crate::data::import::columns::name_hints;
use crate::data::import::columns::names::{self, lookup, squashed, stage, time_unit};
use crate::data::import::columns::role::ColumnRole;
use crate::data::numbers::is_number;
use crate::data::timing::TimeUnit;

#[derive(Clone, Debug, PartialEq)]
pub struct TimeLabel {
    /// The number, the date or the period.
    pub time: String,
    pub unit: Option<TimeUnit>,
    /// Whether it has a word for time, as "gen 2" has and "x2" has not.
    pub is_worded: bool,
    pub stage: Option<ColumnRole>,
    /// What was counted, if that is no stage: "offspring" in "Offspring_Gen1".
    pub subject: String,
}

fn is_time_word(words: &str) -> bool {
    lookup(words).is_some_and(|found| found.role == ColumnRole::Time)
}

/// The number in `text`, and the words around it.
fn parts(text: &str) -> Option<(String, String)> {
    let start = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let number = Some(&text[start..end]).filter(|number| is_number(number))?;
    let sign = if text[..start].trim_start() == "-" { "-" } else { "" };
    Some(([sign, number].concat(), squashed(&text[..start]) + &squashed(&text[end..])))
}

impl TimeLabel {
    fn new(time: &str, words: &str) -> Self {
        Self {
            time: time.into(),
            unit: time_unit(words),
            is_worded: words.len() > 1,
            stage: None,
            subject: String::new(),
        }
    }
}

/// Each way to cut `words` in two, in either order.
fn halves(words: &str) -> impl Iterator<Item = (&str, &str)> {
    let cuts = words.char_indices().map(|(at, _)| words.split_at(at));
    cuts.flat_map(|(first, second)| [(first, second), (second, first)])
}

pub fn stamp(text: &str) -> Option<TimeLabel> {
    if dates::is_date(text) {
        return Some(TimeLabel::new(text, "date"));
    }
    if periods::is_period(text) {
        return Some(TimeLabel::new(text, "year"));
    }
    let (time, words) = parts(text)?;
    let is_time = |words: &str| ["", "x", "w", "d", "n"].contains(&words) || is_time_word(words);
    if is_time(&words) {
        return Some(TimeLabel::new(&time, &words));
    }
    halves(&words).filter(|(time_words, _)| is_time(time_words)).find_map(|(time_words, rest)| {
        Some(TimeLabel { stage: Some(stage(rest)?), ..TimeLabel::new(&time, time_words) })
    })
}

/// A heading may also say what was counted: "Offspring_Gen1", "moths week 2", "Count_1990".
pub fn in_heading(heading: &str) -> Option<TimeLabel> {
    stamp(heading).or_else(|| {
        let (time, words) = parts(heading)?;
        let heading_words = name_hints::words(heading);
        let is_own_word =
            |word: &str| word.len() > 1 && heading_words.iter().any(|other| other == word);
        let worded = halves(&words).find(|(word, _)| is_own_word(word) && is_time_word(word));
        let is_count =
            names::recognise(&words).is_some_and(|found| found.role == ColumnRole::Total);
        let yearly = (is_count && periods::is_year(&time)).then_some(("year", words.as_str()));
        let (time_words, subject) = worded.or(yearly)?;
        Some(TimeLabel { subject: subject.into(), ..TimeLabel::new(&time, time_words) })
    })
}

/// Under a heading that says it is time, "F2" is a generation and "Visit 3" a visit.
pub fn in_cell(cell: &str) -> Option<TimeLabel> {
    stamp(cell).or_else(|| {
        let (time, words) = parts(cell)?;
        (["f", "g"].contains(&words.as_str()) || name_hints::is_visit(&words))
            .then(|| TimeLabel::new(&time, &words))
    })
}

/// The length of the steps that a column counts, from a heading such as "Time Step (2 wks)" or
/// "Fortnight". "Weeks (2 to a step)" counts weeks, and gives none.
pub fn step_length(heading: &str) -> Option<(f64, TimeUnit)> {
    let heading = heading.to_lowercase();
    let name = squashed(&heading);
    if ["fortnight", "biweek", "twoweek"].iter().any(|word| name.contains(word)) {
        return Some((2.0, TimeUnit::Weeks));
    }
    let end = heading.rfind(|c: char| c.is_ascii_digit())? + 1;
    let before = heading[..end].trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let length = heading[before.len()..end].parse().ok()?;
    let unit = time_unit(name_hints::words(&heading[end..]).first()?)?;
    (length > 1.0 && time_unit(before).is_none()).then_some((length, unit))
}
