//! What does a census file hold, as the lab saved it?
//!
//! [`formats`] turns bytes into a table of text, [`headings`] finds its header, [`columns`] gives
//! each column a role, [`times`] reads the times, [`rows`] assembles a [`Dataset`], and [`values`]
//! tests its numbers. Every guess can be overridden through [`Options`], and where two readings are
//! plausible the result is a [`Question`] instead.

pub mod answer;
pub mod columns;
pub mod error;
pub mod formats;
pub mod headings;
mod interpret;
mod notes;
pub mod rows;
mod times;
mod values;

use serde::{Deserialize, Serialize};

use super::MAX_BYTES;
use super::cell_fault::CellFault;
use super::dataset::Dataset;
use super::dates::DateOrder;
use super::numbers::Decimal;
use super::timing::{Repeats, TimeUnit, is_valid_step};
use crate::choice::Choice;
use crate::text::{listed, quoted};
use answer::{Answer, Dead, Mend, Order, Spellings, Swapped};
use columns::names;
use columns::role::ColumnRole;
use error::{BadCell, Question, ReadError};
use formats::sheet_choice::import_sheet;
use formats::workbook::Workbook;
use formats::{delimited, encoding, sheet_cells};
use interpret::interpret;
use rows::culture_index::Listing;

/// A column, as the import screen or the command line names it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ColumnRef {
    Index(usize),
    Name(String),
}

/// The text to read in a cell, in place of what it holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Correction {
    pub row: usize,
    pub column: ColumnRef,
    pub text: String,
}

/// The user's answers. Whatever is left unset is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    /// 0 for a file with no header.
    pub header_row: Option<usize>,
    pub roles: Vec<(ColumnRef, ColumnRole)>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    pub time_unit: Option<TimeUnit>,
    pub step: Option<f64>,
    pub tolerance: Option<f64>,
    pub repeats: Option<Repeats>,
    pub dead: Option<Dead>,
    pub labels: Option<Spellings>,
    pub swapped: Option<Swapped>,
    pub order: Option<Order>,
    /// The answers about values, the latest last.
    pub mends: Vec<Mend>,
    /// The cultures to read, as a list such as `1-24, Coot`.
    pub cultures: Option<String>,
    pub corrections: Vec<Correction>,
    pub excluded_rows: Vec<usize>,
    /// Whether to leave out every bad cell, rather than wait for corrections.
    pub exclude_bad: bool,
    /// Whether to look for no counts, and keep every column for a typed-in model.
    pub free_form: bool,
    /// Whether one of the three stages may have no column.
    pub uncounted: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PreviewColumn {
    pub index: usize,
    pub name: String,
    pub role: ColumnRole,
}

/// What was understood of a file, and what stands in the way of using it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub sheets: Vec<String>,
    pub hidden_sheets: Vec<String>,
    pub sheet: Option<String>,
    pub header_row: usize,
    pub columns: Vec<PreviewColumn>,
    /// The first rows: the number of each, and its cells under `columns`.
    pub preview: Vec<(usize, Vec<String>)>,
    /// Each choice that was made for the user.
    pub notes: Vec<String>,
    pub question: Option<Question>,
    /// The answers to the question. With no question, other readings that may be meant.
    pub answers: Vec<Answer>,
    /// Every culture of the file, chosen or not.
    pub cultures: Vec<Listing>,
    /// The first of `bad_cell_count`.
    pub bad_cells: Vec<BadCell>,
    pub bad_cell_count: usize,
    /// Whether one of the three stages is read as not counted.
    pub lacks_stage: bool,
    /// Present unless there is a question. Bad cells are missing from it.
    pub dataset: Option<Dataset>,
}

impl Import {
    /// Whether its trouble may only be that these are not the counts of a built-in model.
    pub fn suits_own_model(&self) -> bool {
        let lacks_counts = matches!(
            self.question,
            Some(Question::NoCounts { .. } | Question::MissingStage { .. })
        );
        lacks_counts
            || (self.bad_cell_count > 2
                && self.bad_cells.iter().all(|bad| bad.reason == CellFault::Negative))
    }
    /// "Culture: “rep”. Time: “weeks”. Larvae: “L”."
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "for the command line"))]
    pub fn reading(&self) -> String {
        let described = ColumnRole::OPTIONS.iter().filter_map(|&(role, _, label)| {
            let names = self.columns.iter().filter(|column| column.role == role);
            let names = listed(names.map(|column| quoted(&column.name)));
            (role < ColumnRole::Other && !names.is_empty()).then(|| format!("{label}: {names}."))
        });
        described.collect::<Vec<_>>().join(" ")
    }
}

pub fn check_size(bytes: u64) -> Result<(), ReadError> {
    if bytes > MAX_BYTES as u64 { Err(ReadError::TooLarge { bytes }) } else { Ok(()) }
}

/// A role by its own word, or by any name that a column with that role might have.
#[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "for the command line"))]
pub fn role_named(word: &str) -> Option<ColumnRole> {
    let folded = ColumnRole::all().find(|role| role.word().eq_ignore_ascii_case(word));
    folded.or_else(|| names::recognise(word).map(|found| found.role))
}

pub fn import(bytes: &[u8], options: &Options) -> Result<Import, ReadError> {
    check_size(bytes.len() as u64)?;
    if options.step.is_some_and(|step| !is_valid_step(step)) {
        return Err(ReadError::Step);
    }
    // calamine panics on some damaged xls files. In the browser that ends the worker instead, and
    // the page reports it.
    let sheet = || Workbook::open(bytes)?.map(|book| import_sheet(book, options)).transpose();
    let caught = std::panic::catch_unwind(sheet);
    if let Some(import) =
        caught.unwrap_or_else(|_| Err(sheet_cells::unreadable("a broken record")))?
    {
        return Ok(import);
    }
    let mut notes = Vec::new();
    let (table, separator) = {
        let text = encoding::decode(bytes, options.encoding.as_deref(), &mut notes)?;
        delimited::read(&text)?
    };
    if table.is_empty() {
        return Err(ReadError::Empty);
    }
    interpret(&table, Some(separator), options, notes)
}
