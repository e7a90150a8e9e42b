//! A count that never falls, and so may be a running total.

use super::Review;
use crate::data::dataset::{Dataset, Numbers, Shape};
use crate::data::import::answer::{Answer, Asked, Mend, Sparklines};
use crate::data::import::columns::name_hints::words;
use crate::data::import::error::Question;

const FEWEST_STEPS: usize = 8;

/// The row before, if it is of the same culture.
pub fn before(dataset: &Dataset, row: usize) -> Option<usize> {
    row.checked_sub(1).filter(|&before| dataset.culture_of[before] == dataset.culture_of[row])
}

fn change(dataset: &Dataset, slot: usize, row: usize) -> Option<f64> {
    let values = &dataset.numbers[slot].values;
    Some(values[row]? - values[before(dataset, row)?]?)
}

/// Missing where the total falls.
pub fn differences(dataset: &Dataset, slot: usize) -> Numbers {
    (0..dataset.len()).map(|row| change(dataset, slot, row).filter(|&added| added >= 0.0)).collect()
}

impl Review<'_> {
    /// A growing population never falls either, so this is a question only if the heading agrees.
    pub(super) fn running_total(&mut self) -> Result<(), Asked> {
        let dataset = &*self.dataset;
        match self.options.mend(&[Mend::Differences, Mend::KeepRising]) {
            _ if dataset.shape != Shape::Series => return Ok(()),
            Some(Mend::Differences) => {
                self.dataset.numbers[0].values = differences(dataset, 0);
                self.notes.push("The counts are the differences of a running total.".into());
                return Ok(());
            }
            Some(_) => return Ok(()),
            None => {}
        }
        let changes: Vec<_> =
            (0..dataset.len()).filter_map(|row| change(dataset, 0, row)).collect();
        let falls = changes.iter().filter(|&&change| change < 0.0).count();
        if changes.len() < FEWEST_STEPS
            || 20 * falls > changes.len()
            || changes.iter().all(|&change| change <= 0.0)
        {
            return Ok(());
        }
        let sketch = |values: &Numbers| Sparklines::of_cultures(dataset, values);
        let mend = Answer::mend(Mend::Differences).showing(sketch(&differences(dataset, 0)));
        let column = dataset.source.counts.concat();
        if !words(&column).iter().any(|word| word.starts_with("cum") || word == "running") {
            self.offers.push(Answer { sketch: None, ..mend });
            return Ok(());
        }
        let keep = Answer::mend(Mend::KeepRising).showing(sketch(&dataset.numbers[0].values));
        Err(Asked { question: Question::RunningTotal { column }, answers: vec![mend, keep] })
    }
}
