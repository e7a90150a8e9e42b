//! Why a cell cannot be read as what its column holds.

use serde::{Deserialize, Serialize};
use thiserror::Error;

/// Each message follows the cell's text.
#[derive(Clone, Copy, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum CellFault {
    #[error("is not a number")]
    NotANumber,
    #[error("is negative")]
    Negative,
    #[error("is too large")]
    TooLarge,
    #[error("is a mortality above 1")]
    MortalityAboveOne,
    #[error("is a habitat of no size")]
    NoHabitat,
    #[error("names no culture")]
    NoCulture,
    #[error("names no variable")]
    NoVariable,
    #[error("gives no time")]
    NoTime,
    #[error("is not a time")]
    NotATime,
    #[error("is not a time of day")]
    NotATimeOfDay,
    #[error("is not a date such as 2024-01-31")]
    NotADate,
    #[error("is not a time like the others")]
    UnlikeOtherTimes,
    #[error("is not a date like the others")]
    UnlikeOtherDates,
    #[error("does not make a time with the rest of its row")]
    IncompleteTime,
    #[error("ends a row of {cells} cells, but the header has {headings}")]
    WrongRowLength { cells: usize, headings: usize },
    #[error(
        "is a formula with no saved value. To give it one, open the workbook in a spreadsheet and \
         save it"
    )]
    UnsavedFormula,
}
