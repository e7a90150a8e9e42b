//! Why a file cannot be read, and what the user can do about it.

use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::data::cell_fault::CellFault;
use crate::data::{
    MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_SEARCHED_ROWS, MAX_UNPACKED_BYTES,
};
use crate::text::{grouped, listed, quoted};

const MB: usize = 1024 * 1024;

/// No table can be had from the file.
#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum ReadError {
    #[error("The file is {}, and the limit is {} MB.", size_over_limit(*bytes), MAX_BYTES / MB)]
    TooLarge { bytes: u64 },
    #[error("The file has more than {} rows of data, which is the limit.", grouped(MAX_ROWS))]
    TooManyRows,
    #[error(
        "The file has more than {} rows, which is the most that cultures can be picked from.",
        grouped(MAX_SEARCHED_ROWS)
    )]
    TooManyRowsToSearch,
    #[error("Row {row} has more than {} columns, which is the limit.", grouped(MAX_COLUMNS))]
    TooManyColumns { row: usize },
    #[error(
        "The table is too large: the limit is {} cells, holding {} MB of text.",
        grouped(MAX_CELLS),
        2 * MAX_BYTES / MB
    )]
    TooManyCells,
    #[error(
        "The workbook unpacks to more than {} MB, which is the limit. Save the sheet as CSV.",
        MAX_UNPACKED_BYTES / MB
    )]
    UnpacksTooLarge,
    #[error("The file is empty.")]
    Empty,
    #[error("The file is {kind}, not a table. Choose a CSV, text, xlsx, xls or ods file.")]
    NotTable { kind: String },
    #[error("The workbook cannot be read ({cause}). It may be damaged or have a password.")]
    Workbook { cause: String },
    #[error("There is no sheet {}. The sheets are {}.", quoted(name), sheets.join(", "))]
    NoSuchSheet { name: String, sheets: Vec<String> },
    #[error("There is no column {}. The columns are {}.", quoted(name), listed(columns))]
    NoSuchColumn { name: String, columns: Vec<String> },
    #[error("There is no text encoding called {}.", quoted(name))]
    NoSuchEncoding { name: String },
    #[error("A quotation mark opens in row {row} and never closes.")]
    OpenQuote { row: usize },
    #[error(
        "A quotation mark in row {row} pairs with one in row {last}, so the censuses between them \
         would be read as one cell. Remove the marks, or close each in its own cell."
    )]
    StrayQuote { row: usize, last: usize },
    #[error("No culture matches {}. The cultures are {}.", quoted(name), known)]
    NoSuchCulture { name: String, known: String },
    #[error("The model step must be a number greater than 0.")]
    Step,
}

/// There is a table, but only the user can say what it means.
#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum Question {
    #[error("There are no rows of data under the header.")]
    NoRows,
    #[error("Which columns hold the counts? None was recognised among {}.", listed(columns))]
    NoCounts { columns: Vec<String> },
    #[error(
        "Which column holds the {missing}? The LPA model has larvae, pupae and adults. To \
         study one count by itself, mark it as N."
    )]
    MissingStage { missing: String },
    #[error("Which column holds {role}? It could be {}.", columns.join(" or "))]
    Rivals { role: String, columns: Vec<String> },
    #[error("These columns do not make a layout: {problem}.")]
    Layout { problem: String },
    #[error("Is {} in {place} a decimal, or thousands? Choose the decimal mark.", quoted(cell))]
    Decimal { place: String, cell: String },
    #[error("Does the day or the month come first in {}, in {place}?", quoted(cell))]
    DateOrder { place: String, cell: String },
    #[error(
        "The date {} in {place} has no year. Add the years, or take time from another column.",
        quoted(cell)
    )]
    NoYear { place: String, cell: String },
    #[error("Which column holds the counts? {} {doubt}.", quoted(column))]
    Count { column: String, doubt: String },
    #[error("Which column is the time? {} {doubt}.", quoted(column))]
    Time { column: String, doubt: String },
    #[error(
        "Does {} fix the parameter {parameter}? It changes from row to row, as a measurement does.",
        quoted(column)
    )]
    Parameter { column: String, parameter: String },
    #[error("Are {labels} in {} separate cultures, or parts of one population?", quoted(column))]
    Classes { column: String, labels: String },
    #[error("Does {} name separate cultures, or repeated counts of the same one?", quoted(column))]
    Visits { column: String },
    #[error(
        "Does {} name separate cultures? The file has no times that would show this.",
        quoted(column)
    )]
    Cultures { column: String },
    #[error(
        "Does {value} mean that a count is missing? It appears {times}, and no other count in its \
         column passes {next}."
    )]
    Extreme { value: String, times: String, next: String },
    #[error("Does {} hold logarithms? A fit needs the counts themselves.", quoted(column))]
    Logarithms { column: String },
    #[error("Is {} a running total? It hardly ever falls.", quoted(column))]
    RunningTotal { column: String },
    #[error("Is {names} a summary? At every census it is the sum or the mean of other cultures.")]
    Summary { names: String },
    #[error(
        "At {} of {} census times, a culture has more than one count. What are they? If they are \
         of different cultures, mark the column that tells them apart.",
        grouped(*repeated),
        grouped(*times)
    )]
    Recounts { repeated: usize, times: usize },
    #[error("What do the dead adults count? {doubt}.")]
    Dead { doubt: String },
    #[error("Are {} and {} in {} one label, or two?", quoted(one), quoted(other), quoted(column))]
    Labels { column: String, one: String, other: String },
    #[error(
        "Column {} mixes real dates with dates kept as text, and day and month look swapped in \
         the real ones: row {row} has {written}, where {mended} would fit. Shall they be mended?",
        quoted(column)
    )]
    SwappedDates { column: String, row: usize, written: String, mended: String },
    #[error(
        "Within a year, the rows of {} do not follow the calendar of the northern hemisphere. \
         Which gives their order?",
        quoted(column)
    )]
    Order { column: String },
    #[error(
        "The file holds {} cultures, with more rows or censuses than the limit of {}. Choose the \
         ones to read.",
        grouped(*cultures),
        grouped(MAX_ROWS)
    )]
    PickCultures { cultures: usize },
    #[error("These rows make more than {} censuses, which is the limit.", grouped(MAX_ROWS))]
    TooManyCensuses,
    #[error("The other columns hold too much text to repeat for each census. Leave them out.")]
    TooMuchText,
}

/// A cell that must be corrected or excluded.
#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
#[error("Row {row}, column {}: {} {reason}.", quoted(column_name), shown(cell))]
pub struct BadCell {
    /// As a spreadsheet numbers it.
    pub row: usize,
    pub column: usize,
    pub column_name: String,
    pub cell: String,
    pub reason: CellFault,
    /// Whether excluding it leaves out its row, rather than one count.
    pub takes_row: bool,
}

/// Never a figure that rounds to the limit itself.
fn size_over_limit(bytes: u64) -> String {
    match bytes.saturating_sub(MAX_BYTES as u64) < MB as u64 / 10 {
        true => format!("larger than {} bytes", grouped(MAX_BYTES)),
        false => format!("{:.1} MB", bytes as f64 / MB as f64),
    }
}

fn shown(cell: &str) -> String {
    if cell.is_empty() { "the cell".into() } else { quoted(cell) }
}
