//! Times of day, or durations, with no date. They are read as hours.

use super::{Reader, Times, Written};
use crate::data::cell_fault::CellFault;
use crate::data::dates;
use crate::data::import::columns::culture_columns::Classes;
use crate::data::timing::TimeUnit;

const DAY: f64 = 24.0;

impl Reader<'_> {
    /// Where a culture's clock falls back, it has passed midnight.
    pub(super) fn hours(&mut self, cells: &[Written]) -> Times {
        let mut all: Vec<_> = cells
            .iter()
            .map(|cell| cell.or(dates::hours(cell.text), CellFault::NotATime))
            .collect();
        let wraps = self.layout.time.is_some() && all.iter().flatten().all(|&hour| hour < DAY);
        let series = Classes::by(self.frame, &[self.naming, self.layout.kind.as_slice()].concat());
        let mut latest = vec![0.0; series.count];
        let mut has_wrapped = false;
        for (time, &series) in all.iter_mut().zip(&series.of_row).filter(|_| wraps) {
            let Ok(hour) = time else { continue };
            let days = ((latest[series as usize] - *hour) / DAY).ceil().max(0.0);
            has_wrapped |= days > 0.0;
            *hour += DAY * days;
            latest[series as usize] = *hour;
        }
        let midnight = " Where the clock falls back, the next day is taken to have begun.";
        self.notes.push(format!(
            "Times have no date, and are read as hours.{}",
            if has_wrapped { midnight } else { "" }
        ));
        Times { unit: TimeUnit::Steps, all }
    }
}
