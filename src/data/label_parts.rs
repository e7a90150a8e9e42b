//! The parts of the cultures' labels, such as the 30 of `L01-6-30`, which often name a treatment.

use std::collections::BTreeSet;

use super::dataset::{Dataset, natural_order};
use crate::sorting::SharedSort;

pub struct LabelPart {
    /// From 1.
    pub number: usize,
    pub is_last: bool,
    /// For each culture.
    pub values: Vec<String>,
}

impl LabelPart {
    /// What it is called as a column.
    pub fn name(&self) -> String {
        format!("label part {}", self.number)
    }

    /// Its distinct values, in order.
    pub fn levels(&self) -> Vec<&str> {
        let distinct: BTreeSet<_> = self.values.iter().map(String::as_str).collect();
        let mut levels = Vec::from_iter(distinct);
        levels.order_by(|a, b| natural_order(a, b));
        levels
    }
}

impl Dataset {
    /// Those parts that could be groups: they vary, and some cultures share a value. Empty unless
    /// all labels split alike.
    pub fn label_parts(&self) -> Vec<LabelPart> {
        let splits_alike = |split: fn(&str) -> Vec<&str>| {
            let labels: Vec<_> = self.cultures.iter().map(|label| split(label)).collect();
            let count = labels.first()?.len();
            (count > 1 && labels.iter().all(|parts| parts.len() == count)).then_some(labels)
        };
        let ways = [at_separators, at_separators_and_points, between_letters_and_digits];
        let labels = ways.into_iter().find_map(splits_alike).unwrap_or_default();
        let count = labels.first().map_or(0, Vec::len);
        let part = |place: usize| LabelPart {
            number: place + 1,
            is_last: place + 1 == count,
            values: labels.iter().map(|parts| parts[place].to_owned()).collect(),
        };
        let could_group = |part: &LabelPart| (2..labels.len()).contains(&part.levels().len());
        (0..count).map(part).filter(could_group).collect()
    }
}

/// A point may be a decimal one, as in `P_0.5_3`, so it is tried only after the others.
fn at_separators(label: &str) -> Vec<&str> {
    let is_separator = |letter: char| !letter.is_alphanumeric() && !".%°".contains(letter);
    label.split(is_separator).filter(|part| !part.is_empty()).collect()
}

fn at_separators_and_points(label: &str) -> Vec<&str> {
    label.split(|letter: char| !letter.is_alphanumeric()).filter(|part| !part.is_empty()).collect()
}

/// `RR12` as `RR` and `12`.
fn between_letters_and_digits(label: &str) -> Vec<&str> {
    let runs = label.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.filter_map(|run| str::from_utf8(run).ok()).collect()
}
