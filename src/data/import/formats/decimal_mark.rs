//! The decimal mark of a file, decided from all of its numbers together.

use super::delimited::Separator;
use super::table::Row;
use crate::data::import::error::Question;
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::numbers::{self, Decimal, Evidence, is_missing};
use crate::text::quoted;

/// The mark in one cell. Only text has one: a workbook's numbers come to us with a point.
pub fn decimal_of(frame: &HeadedTable, row: Row, column: usize, of_text: Decimal) -> Decimal {
    if frame.is_stored_number(row, column) { Decimal::Point } else { of_text }
}

/// What the text cells of some columns show.
#[derive(Default)]
struct Tally<'a> {
    points: usize,
    commas: usize,
    ambiguous: Option<(String, &'a str)>,
}

impl<'a> Tally<'a> {
    fn of(frame: &'a HeadedTable, columns: &[usize]) -> Self {
        let mut tally = Self::default();
        for &column in columns {
            for &row in frame.rows.iter().filter(|&&row| !frame.is_stored_number(row, column)) {
                let cell = frame.cell(row, column);
                match numbers::evidence(cell) {
                    Evidence::Only(Decimal::Point) => tally.points += 1,
                    Evidence::Only(Decimal::Comma) => tally.commas += 1,
                    Evidence::Ambiguous if tally.ambiguous.is_none() => {
                        tally.ambiguous = Some((frame.place(row.number(), column), cell));
                    }
                    _ => {}
                }
            }
        }
        tally
    }

    fn mark(&self) -> Option<Decimal> {
        let mark = if self.commas > self.points { Decimal::Comma } else { Decimal::Point };
        (self.commas != self.points).then_some(mark)
    }
}

/// `separator` is `None` for a workbook. The mark is `None` if nothing in `columns` has one.
pub fn decimal_mark(
    frame: &HeadedTable,
    columns: &[usize],
    separator: Option<Separator>,
    notes: &mut Vec<String>,
) -> Result<Option<Decimal>, Question> {
    let tally = Tally::of(frame, columns);
    match (tally.mark(), tally.ambiguous) {
        // Where commas separate the columns, a point is all but always the decimal mark.
        (None, Some((place, cell))) if separator == Some(Separator::Byte(b',')) => {
            if cell.contains(',') {
                notes
                    .push(format!("The comma in {} ({place}) is read as thousands.", quoted(cell)));
            }
            Ok(Some(Decimal::Point))
        }
        (None, Some((place, cell))) => Err(Question::Decimal { place, cell: cell.into() }),
        (mark, _) => Ok(mark),
    }
}

/// The mark with which to rewrite a covariate, so that it is numbers to any program. `None` for a
/// column that is not all numbers, is plain already, or could be read both ways.
pub fn rewriting(frame: &HeadedTable, column: usize, of_file: Option<Decimal>) -> Option<Decimal> {
    let is_odd = |cell: &str| !is_missing(cell) && cell.parse::<f64>().is_err();
    let tally = Tally::of(frame, &[column]);
    let mark = tally.mark().or(of_file).or(tally.ambiguous.is_none().then_some(Decimal::Point))?;
    let reads = |&row: &Row| {
        let cell = frame.cell(row, column);
        is_missing(cell) || numbers::read(cell, decimal_of(frame, row, column, mark)).is_some()
    };
    let differs =
        frame.column(column).any(is_odd) || mark == Decimal::Comma && tally.ambiguous.is_some();
    (differs && frame.rows.iter().all(reads)).then_some(mark)
}
