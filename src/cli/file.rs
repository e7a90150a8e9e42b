//! The flags that say how to read a census file.

use std::io::Read as _;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_bytes::ByteBuf;

use super::refusal::Refusal;
use crate::choice::Choice;
use crate::data::MAX_BYTES;
use crate::data::dates::DateOrder;
use crate::data::import::answer::{Dead, Mend, Order, Spellings, Swapped};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::{ColumnRef, Correction, Options, check_size, role_named};
use crate::data::numbers::Decimal;
use crate::data::timing::{Repeats, TimeUnit, WIDEST_TOLERANCE, is_valid_tolerance};
use crate::jobs::files::Read;
use crate::value_error::ValueError;

#[derive(Args)]
#[command(next_help_heading = "Reading the file")]
pub struct FileArgs {
    /// CSV, TSV, aligned text, xlsx, xls or ods; - for standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// The sheet of a workbook, by name or number [default: the first with censuses]
    #[arg(long)]
    sheet: Option<String>,
    /// Give a column a role: culture, time, time_part, L, P, A, N, N_next, stage, variable, count,
    /// at_time, dead_adults, a parameter, grams, other or ignore. Repeat it for more columns
    #[arg(long, value_name = "ROLE=NAME", value_parser = column)]
    column: Vec<(ColumnRef, ColumnRole)>,
    /// The row that holds the headings, or 0 for none
    #[arg(long, value_name = "ROW")]
    header_row: Option<usize>,
    /// The text encoding, such as windows-1252
    #[arg(long)]
    encoding: Option<String>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", value_parser = Decimal::parse)]
    decimal: Option<Decimal>,
    /// The order of numeric dates: dmy or mdy
    #[arg(long, value_name = "ORDER", value_parser = DateOrder::parse)]
    dates: Option<DateOrder>,
    /// The unit of the time column: steps, days, weeks, months or years
    #[arg(long, value_name = "UNIT", value_parser = TimeUnit::parse)]
    time_unit: Option<TimeUnit>,
    /// One model step, in the file's unit of time (days, for dates)
    #[arg(long)]
    step: Option<f64>,
    /// Pair censuses that miss one step by no more than this share of it, written 10% or 0.1
    /// [default: 10%]
    #[arg(long, value_name = "SHARE", value_parser = tolerance)]
    tolerance: Option<f64>,
    /// At a repeated time: skip its steps, or split them between the two censuses
    #[arg(long, value_name = "RULE", value_parser = Repeats::parse)]
    repeats: Option<Repeats>,
    /// What the dead adults are: total (a running total), each (since the last census) or ignore
    #[arg(long, value_name = "KIND", value_parser = Dead::parse)]
    dead: Option<Dead>,
    /// Labels that differ only in case, spacing or leading zeros: join or keep
    #[arg(long, value_name = "RULE", value_parser = Spellings::parse)]
    labels: Option<Spellings>,
    /// Dates whose day and month a spreadsheet has swapped: mend or keep
    #[arg(long, value_name = "RULE", value_parser = Swapped::parse)]
    swapped_dates: Option<Swapped>,
    /// What orders the months or seasons within a year: calendar or rows
    #[arg(long, value_name = "RULE", value_parser = Order::parse)]
    order: Option<Order>,
    /// The answer about doubtful values: missing, exp, exp10, exp2, differences, mean or
    /// drop-summary; or keep-extreme, keep-logs, keep-rising or keep-summary. Repeat it for more
    #[arg(long, value_name = "MEND", value_parser = Mend::parse)]
    mend: Vec<Mend>,
    /// Read a file that has two of the three stages, whichever they are
    #[arg(long)]
    uncounted: bool,
    /// Read a cell as if it held another value, such as 17:A=12
    #[arg(long, value_name = "ROW:COLUMN=VALUE", value_parser = correction)]
    set: Vec<Correction>,
    /// Leave out a row of the file
    #[arg(long, value_name = "ROW")]
    exclude_row: Vec<usize>,
    /// Leave out negative and unreadable cells, rather than stop at them
    #[arg(long)]
    exclude_bad: bool,
}

fn column(written: &str) -> Result<(ColumnRef, ColumnRole), ValueError> {
    let (role, name) =
        written.split_once('=').ok_or(ValueError::Malformed { example: "L=Larvae" })?;
    let role = role_named(role).map_or_else(
        || ColumnRole::parse(role).map_err(|error| ValueError::Role(error.into())),
        Ok,
    )?;
    Ok((ColumnRef::Name(name.into()), role))
}

/// A bare number of 1 or more can only be meant as a percentage.
fn tolerance(written: &str) -> Result<f64, ValueError> {
    let number = written.trim_end_matches(['%', ' ']).parse::<f64>().ok();
    let share =
        |number| if written.ends_with('%') || number >= 1.0 { number / 100.0 } else { number };
    number
        .map(share)
        .filter(|&share| is_valid_tolerance(share))
        .ok_or(ValueError::NotATolerance { widest: WIDEST_TOLERANCE })
}

fn correction(written: &str) -> Result<Correction, ValueError> {
    let parts = || {
        let (row, rest) = written.split_once(':')?;
        let (column, value) = rest.split_once('=')?;
        Some(Correction {
            row: row.parse().ok()?,
            column: ColumnRef::Name(column.into()),
            text: value.into(),
        })
    };
    parts().ok_or(ValueError::Malformed { example: "17:A=12" })
}

/// Stops at the limit on size, even on a stream that has no end.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Refusal> {
    let failed = |error| Refusal::CannotRead { path: path.into(), error };
    let source: Box<dyn std::io::Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = std::fs::File::open(path).map_err(failed)?;
        check_size(file.metadata().map_err(failed)?.len())?;
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

impl FileArgs {
    pub fn job(&self) -> Result<Read, Refusal> {
        let options = Options {
            sheet: self.sheet.clone(),
            encoding: self.encoding.clone(),
            header_row: self.header_row,
            roles: self.column.clone(),
            decimal: self.decimal,
            date_order: self.dates,
            time_unit: self.time_unit,
            step: self.step,
            tolerance: self.tolerance,
            repeats: self.repeats,
            dead: self.dead,
            labels: self.labels,
            swapped: self.swapped_dates,
            order: self.order,
            mends: self.mend.clone(),
            cultures: None,
            corrections: self.set.clone(),
            excluded_rows: self.exclude_row.clone(),
            exclude_bad: self.exclude_bad,
            free_form: false,
            uncounted: self.uncounted,
        };
        Ok(Read { bytes: ByteBuf::from(read_bytes(&self.file)?).into(), options })
    }
}
