//! A value far above the rest that keeps coming back, or is all nines: a code for "missing".

use super::Review;
use super::running_total::before;
use crate::data::dataset::{Dataset, Numbers, Shape};
use crate::data::import::answer::{Answer, Asked, Mend, Sparklines};
use crate::data::import::error::Question;
use crate::text::{counted, exact};

/// A cycle repeats its peak too, but has few other values.
const FEWEST_OTHERS: usize = 5;
/// Small counts repeat by chance.
const LEAST_CODE: f64 = 99.0;

struct Code {
    value: f64,
    times: usize,
    /// The greatest other count of its column.
    next: f64,
}

fn code_in(dataset: &Dataset, slot: usize) -> Option<Code> {
    let values = &dataset.numbers[slot].values;
    let mut distinct: Vec<_> = values.iter().flatten().copied().collect();
    distinct.sort_unstable_by(f64::total_cmp);
    distinct.dedup();
    let [.., next, value] = distinct[..] else { return None };
    // The animals that an experimenter puts in are often the same, and the most.
    let is_set = |row| {
        if dataset.shape == Shape::Pairs { slot == 0 } else { before(dataset, row).is_none() }
    };
    let is_nines = exact(value).bytes().all(|digit| digit == b'9' || digit == b'.');
    let digits = exact(value).replace('0', "");
    let is_round = digits.bytes().all(|digit| digit == digits.as_bytes()[0]);
    let rows = (0..values.len()).filter(|&row| values[row] == Some(value));
    let times = rows.filter(|&row| is_nines || !is_set(row)).count();
    let least_gap = match (is_nines, times) {
        (true, 1) => 3.0,
        // A real count is far more often 99 twice than 999 twice.
        (true, _) if value < 999.0 => 1.6,
        (true, _) => 1.2,
        (false, 2) if is_round => 2.0,
        (false, 3..) => 2.0,
        (false, _) => return None,
    };
    let is_rare = is_nines || 4 * times <= values.len();
    (value >= LEAST_CODE && value >= least_gap * next && distinct.len() > FEWEST_OTHERS && is_rare)
        .then_some(Code { value, times, next })
}

fn without(values: &Numbers, code: f64) -> Numbers {
    values.iter().map(|value| value.filter(|&count| count != code)).collect()
}

impl Review<'_> {
    pub(super) fn extreme(&mut self) -> Result<(), Asked> {
        let answer = self.options.mend(&[Mend::Missing, Mend::KeepExtreme]);
        for slot in (0..self.dataset.counts().len()).filter(|_| answer != Some(Mend::KeepExtreme)) {
            let Some(Code { value, times, next }) = code_in(self.dataset, slot) else { continue };
            let values = &self.dataset.numbers[slot].values;
            let mended = without(values, value);
            if answer.is_none() {
                let sketch = |values| Sparklines::of_cultures(self.dataset, values);
                return Err(Asked {
                    question: Question::Extreme {
                        value: exact(value),
                        times: counted(times, "time"),
                        next: exact(next),
                    },
                    answers: vec![
                        Answer::mend(Mend::Missing).showing(sketch(&mended)),
                        Answer::mend(Mend::KeepExtreme).showing(sketch(values)),
                    ],
                });
            }
            self.dataset.numbers[slot].values = mended;
            // The same code holds in the other columns, where it may be too rare to tell.
            let others = self.dataset.counts().len();
            for column in &mut self.dataset.numbers[..others] {
                let greatest = column.values.iter().flatten().copied().fold(0.0, f64::max);
                if greatest == value {
                    column.values = without(&column.values, value);
                }
            }
            self.notes.push(format!("{} is read as missing.", exact(value)));
        }
        Ok(())
    }
}
