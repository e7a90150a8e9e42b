//! Labels that look alike, which would split one culture in two.
//!
//! Those that differ only in what cannot be seen are joined. Where the difference shows, as case
//! does, the user is asked, since `Aa` and `aa` may be two genotypes.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::culture_columns::labels;
use crate::data::import::answer::Spellings;
use crate::data::import::error::Question;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::import::headings::tidy_export;
use crate::text::{listed, quoted};

const INVISIBLE: &str = "\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{feff}";
/// Greek and Cyrillic capitals, over the Latin ones that they are drawn like.
const TWINS: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΥΧАВЕКМНОРСТХаеорсх", "ABEZHIKMNOPTYXABEKMHOPCTXaeopcx"];

/// Each row's label in one column, with one spelling for each label.
pub fn respelled<'a>(
    frame: &'a HeadedTable<'a>,
    column: usize,
    answer: Option<Spellings>,
    notes: &mut Vec<String>,
) -> Result<Vec<&'a str>, Question> {
    let all: Vec<_> = labels(frame, column).collect();
    if tidy_export::is_tidy(frame) {
        return Ok(all);
    }
    let mut seen = HashSet::new();
    let mut distinct: Vec<_> = all.iter().copied().filter(|label| seen.insert(*label)).collect();
    // The plainest spelling, and then the first, stands for the others.
    distinct.sort_by_key(|label| as_seen(label) != *label);
    let mut by_sight = HashMap::new();
    let mut by_sense = HashMap::new();
    let mut joined = HashMap::new();
    for &label in &distinct {
        let same = *by_sight.entry(as_seen(label)).or_insert(label);
        let alike = *by_sense.entry(as_meant(label)).or_insert(label);
        if alike != same && answer.is_none() {
            let column = frame.name(column);
            return Err(Question::Labels { column, one: alike.into(), other: label.into() });
        }
        let spelling = if answer == Some(Spellings::Join) { alike } else { same };
        if spelling != label {
            joined.insert(label, spelling);
        }
    }
    let mut told = HashSet::new();
    let spellings = distinct.iter().filter_map(|label| joined.get(label));
    let spellings = listed(
        spellings.filter(|spelling| told.insert(**spelling)).map(|spelling| quoted(spelling)),
    );
    if !spellings.is_empty() {
        let column = quoted(&frame.name(column));
        notes.push(format!("In {column}, look-alike spellings of {spellings} are joined."));
    }
    Ok(all.into_iter().map(|label| joined.get(label).copied().unwrap_or(label)).collect())
}

/// With plain spaces, digits and hyphens.
fn as_seen(label: &str) -> String {
    let visible = label.nfkc().filter(|&letter| !INVISIBLE.contains(letter));
    let plain: String =
        visible.map(|letter| if "‐‑‒–−".contains(letter) { '-' } else { letter }).collect();
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// "Jar 01", "jar1" and "JAR_1" are alike, but "1 2" is not "12", nor "0.05" "0.5".
fn as_meant(label: &str) -> String {
    let latin = |letter| {
        TWINS[0].chars().zip(TWINS[1].chars()).find(|t| t.0 == letter).map_or(letter, |t| t.1)
    };
    let letters: Vec<_> = as_seen(label).chars().map(latin).flat_map(char::to_lowercase).collect();
    let is_digit = |at: usize| letters.get(at).is_some_and(char::is_ascii_digit);
    let mut meant = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let in_number =
            meant.ends_with(|letter: char| letter.is_ascii_digit() || ".,".contains(letter));
        let is_spacing = " _".contains(letter) && !(in_number && is_digit(at + 1));
        let is_padding = letter == '0' && !in_number && is_digit(at + 1);
        if !is_spacing && !is_padding {
            meant.push(letter);
        }
    }
    meant
}
