//! Censuses that were counted twice. Left alone, each would cost the steps into and out of it.

use super::Review;
use crate::data::dataset::Dataset;
use crate::data::import::answer::{Answer, Asked, Mend, Reply, Sparklines};
use crate::data::import::error::Question;
use crate::data::timing::Repeats;
use crate::text::counted;

/// Fewer recounts than this, or at fewer than one time in five, get a caution and no question.
const FEWEST: usize = 4;

/// One row for each time, with the mean of each count. Other columns are those of the first row.
fn averaged(dataset: &Dataset) -> Dataset {
    let moments = dataset.moments();
    let mut mended = dataset.clone();
    mended.keep_rows(&moments.iter().map(|rows| rows.start).collect::<Vec<_>>());
    for (column, counted) in mended.numbers.iter_mut().zip(dataset.counts()) {
        for (value, rows) in column.values.iter_mut().zip(&moments) {
            let known = || counted.values[rows.clone()].iter().flatten();
            *value = known().next().map(|_| known().sum::<f64>() / known().count() as f64);
        }
    }
    mended
}

impl Review<'_> {
    pub(super) fn recounts(&mut self) -> Result<(), Asked> {
        let repeated = self.dataset.repeated_times().len();
        if self.options.mend(&[Mend::Mean]).is_some() && repeated > 0 {
            *self.dataset = averaged(self.dataset);
            self.notes.push(format!(
                "At {}, the counts are averaged.",
                counted(repeated, "repeated time")
            ));
            return Ok(());
        }
        if repeated == 0 || self.options.repeats.is_some() || self.dataset.counts().is_empty() {
            return Ok(());
        }
        let times = self.dataset.moments().len();
        if self.dataset.len() - times < FEWEST || 5 * repeated < times {
            self.offers.push(Answer::mend(Mend::Mean));
            return Ok(());
        }
        let mean = averaged(self.dataset);
        let sketch = Sparklines::of_cultures(&mean, &mean.numbers[0].values);
        let others = [
            ("Counts before and after a change: split the steps there", Repeats::Split),
            ("Leave out the steps into and out of them", Repeats::Skip),
        ];
        let others = others.map(|(label, rule)| Answer {
            label: label.into(),
            reply: Reply::Repeats(rule),
            sketch: None,
        });
        Err(Asked {
            question: Question::Recounts { repeated, times },
            answers: [Answer::mend(Mend::Mean).showing(sketch)].into_iter().chain(others).collect(),
        })
    }
}
