//! A culture that is only the sum or the mean of others.

use std::collections::HashMap;

use super::Review;
use crate::data::dataset::Dataset;
use crate::data::import::answer::{Answer, Asked, Mend};
use crate::data::import::columns::names::is_summary;
use crate::data::import::error::Question;
use crate::data::import::rows::culture_index::JOINT;
use crate::data::timing::tick;
use crate::text::{listed, quoted};

/// It must hold at so many times at which the others differ by more than rounding.
const FEWEST_TIMES: usize = 3;
const ROUNDING: f64 = 0.5;

/// The counts of a group of cultures at one time.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    squares: f64,
    count: f64,
}

/// The cultures that sum up the rest of their group. `group_of` numbers the groups.
fn in_groups(dataset: &Dataset, group_of: &[usize]) -> Vec<usize> {
    let counts = &dataset.numbers[0].values;
    let key = |row: usize| (group_of[dataset.culture_of[row] as usize], tick(dataset.times[row]));
    let mut tallies = HashMap::<_, Tally>::new();
    for (row, value) in counts.iter().enumerate().filter_map(|(row, value)| Some((row, (*value)?)))
    {
        let tally = tallies.entry(key(row)).or_default();
        *tally = Tally {
            sum: tally.sum + value,
            squares: tally.squares + value * value,
            count: tally.count + 1.0,
        };
    }
    // The share of the tally that a mean has, a sum has, and each has where both are listed.
    let shares: [fn(f64) -> f64; 4] = [
        |count| 1.0 / count,
        |_| 0.5,
        |count| 1.0 / (2.0 * count - 3.0),
        |count| (count - 2.0) / (2.0 * count - 3.0),
    ];
    let holds = |culture: usize, share: fn(f64) -> f64| {
        let mut telling = 0;
        for row in dataset.rows_of(culture) {
            let Some(value) = counts[row] else { continue };
            let Tally { sum, squares, count } = tallies[&key(row)];
            if (value - sum * share(count)).abs() > ROUNDING.min(0.05 * value) && count > 2.0 {
                return false;
            }
            let variance = squares / count - (sum / count).powi(2);
            telling +=
                usize::from(count > 2.0 && variance > (4.0 * ROUNDING).min(0.2 * value).powi(2));
        }
        telling >= FEWEST_TIMES
    };
    (0..dataset.cultures.len())
        .filter(|&culture| shares.iter().any(|&share| holds(culture, share)))
        .collect()
}

/// Of all the cultures, or of those whose names differ in one end only.
fn summing(dataset: &Dataset) -> Vec<usize> {
    let groupings: [fn(&str) -> Option<&str>; 3] = [
        |_| Some(""),
        |name| Some(name.rsplit_once(JOINT)?.0),
        |name| Some(name.split_once(JOINT)?.1),
    ];
    let mut found = Vec::new();
    for grouping in groupings {
        let mut numbers = HashMap::new();
        let number = |name| {
            let next = numbers.len();
            Some(*numbers.entry(grouping(name)?).or_insert(next))
        };
        if let Some(group_of) =
            dataset.cultures.iter().map(String::as_str).map(number).collect::<Option<Vec<_>>>()
        {
            found.extend(in_groups(dataset, &group_of));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

impl Review<'_> {
    /// One that is also named as a summary is passed over, and any other is a question.
    pub(super) fn summaries(&mut self) -> Result<(), Asked> {
        let answer = self.options.mend(&[Mend::DropSummary, Mend::KeepSummary]);
        let dataset = &*self.dataset;
        if answer == Some(Mend::KeepSummary)
            || dataset.cultures.len() < 3
            || dataset.counts().is_empty()
        {
            return Ok(());
        }
        let mut found = summing(dataset);
        let name = |&culture: &usize| dataset.cultures[culture].as_str();
        let is_named = |culture: &usize| name(culture).split(JOINT).any(is_summary);
        // Replicates in even steps have a mean among them too, but it is named as the rest are.
        let ends = [self.cultures.first(), self.cultures.last()];
        let stands_apart = |culture: &usize| {
            let is_word = name(culture)
                .rsplit(JOINT)
                .next()
                .is_some_and(|end| end.chars().count() > 1 && !end.contains(char::is_numeric));
            is_word && ends.iter().flatten().any(|end| end.name == name(culture))
        };
        found.retain(|culture| is_named(culture) || stands_apart(culture));
        if found.is_empty() || found.len() == dataset.cultures.len() {
            return Ok(());
        }
        let names = listed(found.iter().map(|culture| quoted(name(culture))));
        if answer.is_none() && !found.iter().all(is_named) {
            let answers = [Mend::DropSummary, Mend::KeepSummary].map(Answer::mend).into();
            return Err(Asked { question: Question::Summary { names }, answers });
        }
        let is_kept =
            |&row: &usize| found.binary_search(&(dataset.culture_of[row] as usize)).is_err();
        let kept: Vec<_> = (0..dataset.len()).filter(is_kept).collect();
        // With a column for each culture, the summary is among the headings of the counts.
        let dropped: Vec<_> = found.iter().map(|culture| name(culture).to_owned()).collect();
        self.dataset.source.counts.retain(|heading| !dropped.contains(heading));
        self.dataset.keep_rows(&kept);
        self.dataset.sort();
        self.notes.push(format!("Passed over, as the sum or the mean of other cultures: {names}."));
        Ok(())
    }
}
