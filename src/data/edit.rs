//! Changing one cell of a dataset. Columns are counted as in [`Dataset::column_names`].

use serde::{Deserialize, Serialize};

use super::cell_fault::CellFault;
use super::cells::tidy;
use super::dataset::{DEAD_ADULTS, Dataset};
use super::numbers::{self, Decimal};
use super::timing::TimeUnit;
use crate::text::quoted;

#[derive(Clone, Debug, thiserror::Error, PartialEq, Serialize, Deserialize)]
pub enum EditError {
    #[error("A culture needs a name")]
    UnnamedCulture,
    #[error("{} {fault}", quoted(typed))]
    Unreadable { typed: String, fault: CellFault },
    #[error("That cell is no longer in the dataset")]
    NoSuchCell,
}

impl Dataset {
    /// The number that `typed` stands for in a column of numbers, or why it does not belong there.
    pub fn check_cell(&self, column: usize, typed: &str) -> Result<Option<f64>, EditError> {
        let typed = tidy(typed);
        let unit = self.timing.unit;
        let value = match (column, column.checked_sub(2).and_then(|i| self.numbers.get(i))) {
            (0, _) if typed.is_empty() => return Err(EditError::UnnamedCulture),
            (1, _) => unit.read(&typed).map(Some).ok_or(match unit {
                TimeUnit::Dates => CellFault::NotADate,
                _ => CellFault::NotATime,
            }),
            (_, Some(numbers))
                if column < 2 + self.counts().len() || numbers.name == DEAD_ADULTS =>
            {
                numbers::count(&typed, Decimal::Point)
            }
            (_, Some(numbers)) => numbers::parameter(&numbers.name, &typed, Decimal::Point),
            (_, None) => Ok(None),
        };
        value.map_err(|fault| EditError::Unreadable { typed: typed.into_owned(), fault })
    }

    /// The row stays where it is until [`Self::sort`], which must come before any use but showing
    /// and changing cells. On an error nothing changes.
    pub fn set_cell(&mut self, row: usize, column: usize, typed: &str) -> Result<(), EditError> {
        if row >= self.len() || column >= self.column_names().len() {
            return Err(EditError::NoSuchCell);
        }
        let value = self.check_cell(column, typed)?;
        let typed = tidy(typed);
        if column == 0 {
            let known = self.cultures.iter().position(|name| *name == typed);
            self.culture_of[row] = known.unwrap_or(self.cultures.len()) as u32;
            self.cultures.extend(known.is_none().then(|| typed.into_owned()));
        } else if column == 1 {
            self.times[row] = value.unwrap_or_default();
        } else if let Some(numbers) = self.numbers.get_mut(column - 2) {
            numbers.values[row] = value;
        } else {
            let cells = &mut self.texts[column - 2 - self.numbers.len()].values;
            let old = cells.iter().enumerate();
            *cells = old.map(|(i, cell)| if i == row { &*typed } else { cell }).collect();
        }
        Ok(())
    }
}
