//! Which sheet of a workbook to read.

use super::sheet_cells::Tab;
use super::workbook::Workbook;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::{name_hints, names};
use crate::data::import::error::{Question, ReadError};
use crate::data::import::interpret::interpret;
use crate::data::import::{Import, Options, PreviewColumn};
use crate::text::{listed, quoted};

/// The sheet asked for, or else the first on view that holds censuses.
pub fn import_sheet(mut workbook: Workbook, options: &Options) -> Result<Import, ReadError> {
    let all = workbook.sheets()?;
    let names = |test: fn(&Tab) -> bool| -> Vec<String> {
        all.iter().filter(|sheet| test(sheet)).map(|sheet| sheet.name.clone()).collect()
    };
    let sheets = names(|_| true);
    let shown = names(|s| !s.is_hidden);
    let hidden = names(|s| s.is_hidden);
    let hidden_names = listed(hidden.iter().map(|name| quoted(name)));
    let mut read = |sheet: &String| {
        let notes = match () {
            () if hidden.contains(sheet) => vec![format!("Sheet {} is hidden.", quoted(sheet))],
            () if hidden.is_empty() || options.sheet.is_some() => Vec::new(),
            () => vec![format!("Passed over as hidden: sheet {hidden_names}.")],
        };
        let import = interpret(&workbook.table(sheet)?, None, options, notes)?;
        let sheets = sheets.clone();
        let hidden_sheets = hidden.clone();
        Ok(Import { sheets, hidden_sheets, sheet: Some(sheet.clone()), ..import })
    };
    if let Some(name) = &options.sheet {
        let folded = |sheet: &&String| sheet.trim().to_lowercase() == name.trim().to_lowercase();
        let numbered = || sheets.get(name.parse::<usize>().ok()?.checked_sub(1)?);
        let sheet = sheets.iter().find(|sheet| *sheet == name).or(sheets.iter().find(folded));
        let missing = || ReadError::NoSuchSheet { name: name.clone(), sheets: sheets.clone() };
        return read(sheet.or_else(numbered).ok_or_else(missing)?);
    }
    let mut best: Option<(SheetRating, Result<Import, ReadError>)> = None;
    for sheet in &shown {
        let import = read(sheet);
        let promise = SheetRating::of(&import);
        if best.as_ref().is_none_or(|best| promise > best.0) {
            best = Some((promise, import));
        }
        if promise == SheetRating::Censuses {
            break;
        }
    }
    // With hidden sheets, even an empty one is shown, so that another can be chosen.
    let (_, import) = best
        .filter(|best| best.0 > SheetRating::Empty || !hidden.is_empty())
        .ok_or(ReadError::Empty)?;
    let mut import = import?;
    let sheet = import.sheet.clone().unwrap_or_default();
    let others = listed(shown.iter().filter(|name| **name != sheet).map(|name| quoted(name)));
    if !others.is_empty() {
        import
            .notes
            .insert(0, format!("This is sheet {}. There is also {others}.", quoted(&sheet)));
    }
    Ok(import)
}

/// How likely a sheet is to be the one that is meant.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum SheetRating {
    Empty,
    NoCounts,
    /// Numbers with no known name and no time, as a list of the jars has.
    Numbers,
    Censuses,
}

impl SheetRating {
    fn of(import: &Result<Import, ReadError>) -> Self {
        let Ok(import) = import else { return Self::NoCounts };
        let is_telling = |column: &PreviewColumn| {
            [ColumnRole::Time, ColumnRole::AtTime, ColumnRole::Next].contains(&column.role)
                || column.role.is_count() && names::recognise(&column.name).is_some()
        };
        let is_weather = |column: &PreviewColumn| {
            column.role == ColumnRole::Total
                && names::recognise(&column.name).is_none()
                && name_hints::is_covariate(&column.name)
        };
        match import.question {
            Some(Question::NoRows) => Self::Empty,
            Some(Question::NoCounts { .. }) => Self::NoCounts,
            _ if import.columns.iter().any(is_weather) => Self::NoCounts,
            _ if import.columns.iter().any(is_telling) => Self::Censuses,
            _ => Self::Numbers,
        }
    }
}
