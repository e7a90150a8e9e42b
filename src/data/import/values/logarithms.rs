//! Counts that are written as their logarithms.

use crate::data::import::Options;
use crate::data::import::answer::{Answer, Asked, Mend, Sparklines};
use crate::data::import::columns::name_hints::words;
use crate::data::import::columns::value_profile::{SAMPLE, number};
use crate::data::import::error::Question;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::text::{last_digit, round_significant};

const BASES: [(Mend, f64); 3] =
    [(Mend::Exp, std::f64::consts::E), (Mend::Exp10, 10.0), (Mend::Exp2, 2.0)];
/// That of a trillion, to base 2.
const LARGEST: f64 = 40.0;
/// The log of the odds against values lying so near to logarithms of whole numbers by chance.
const PROOF: f64 = 14.0;

/// A base, and whether the logarithms are those of whole numbers.
#[derive(Clone, Copy)]
pub struct Base {
    base: f64,
    is_whole: bool,
}

impl Base {
    fn new(base: f64, logs: &[f64]) -> Self {
        let digit = logs.iter().map(|&log| last_digit(log)).fold(1.0, f64::min).max(1e-12);
        let mut odds = 0.0;
        let is_near = |&log: &f64| {
            let count = libm::pow(base, log);
            let slack = count * (libm::pow(base, 0.51 * digit) - 1.0);
            odds -= libm::log((2.0 * slack).min(1.0));
            (count - count.round()).abs() <= slack
        };
        let mut distinct = logs.to_vec();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        Self { base, is_whole: distinct.iter().all(is_near) && odds > PROOF }
    }

    pub fn undo(self, log: f64) -> f64 {
        let count = libm::pow(self.base, log);
        if self.is_whole { count.round() } else { round_significant(count, 6) }
    }
}

/// The base to undo the `columns` of counts by, if the user has named one. It is a question if
/// their headings say "log", or their values are the logarithms of whole numbers.
pub fn settle(
    frame: &HeadedTable,
    columns: &[usize],
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Option<Base>, Asked> {
    let cells =
        columns.iter().flat_map(|&column| frame.column(column).take(SAMPLE / columns.len() + 1));
    let logs: Vec<_> = cells.filter_map(number).collect();
    let mut bases = BASES.map(|(mend, base)| (mend, Base::new(base, &logs)));
    if let Some(answer) = options.mend(&[Mend::Exp, Mend::Exp10, Mend::Exp2, Mend::KeepLogs]) {
        let chosen = bases.iter().find(|(mend, _)| *mend == answer).map(|(_, base)| *base);
        notes.extend(
            chosen.map(|_| "The file has logarithms, which are turned back into counts.".into()),
        );
        return Ok(chosen);
    }
    let is_named = |&column: &usize| {
        words(&frame.headings[column]).iter().any(|word| {
            ["log", "ln", "lg", "logn", "lnn"].contains(&word.as_str())
                || word.starts_with("logarit")
        })
    };
    let could_be =
        logs.iter().any(|log| log.fract() != 0.0) && logs.iter().all(|log| log.abs() < LARGEST);
    if !could_be || !columns.iter().any(is_named) && !bases.iter().any(|(_, base)| base.is_whole) {
        return Ok(None);
    }
    let column = frame.name(columns[0]);
    bases.sort_by_key(|(_, base)| (!base.is_whole, !column.contains(&base.base.to_string())));
    let sketch = |undo: &dyn Fn(f64) -> f64| {
        Sparklines::of([frame.column(columns[0]).map(|cell| number(cell).map(undo))].into_iter())
    };
    let undone =
        bases.map(|(mend, base)| Answer::mend(mend).showing(sketch(&|log| base.undo(log))));
    let kept = Answer::mend(Mend::KeepLogs).showing(sketch(&|count| count));
    Err(Asked {
        question: Question::Logarithms { column },
        answers: undone.into_iter().chain([kept]).collect(),
    })
}
