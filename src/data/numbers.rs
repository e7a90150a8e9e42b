//! Numbers as spreadsheets and people write them.

use serde::{Deserialize, Serialize};

use super::cell_fault::CellFault;
use crate::choice::Choice;
use crate::value_error::ValueError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Decimal {
    Point,
    Comma,
}

impl Choice for Decimal {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Point, "point", "Decimal point (1,234.5)"),
        (Self::Comma, "comma", "Decimal comma (1.234,5)"),
    ];
}

const MISSING: &[&str] = &[
    "",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "<na>",
    "null",
    "none",
    "nd",
    "n.d.",
    "missing",
    ".",
    "-",
    "--",
    "–",
    "—",
    "?",
    "#n/a",
    "#nv",
    "#getting_data",
];

pub fn is_missing(cell: &str) -> bool {
    if cell.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    // Spreadsheet errors are translated, but keep their punctuation: #DIV/0!, #WERT!, #NAME?
    // That for "not available" has only its capitals: #N/A, #N/D, #NV.
    let is_error = |name: &str| {
        name.ends_with(['!', '?'])
            || name.chars().count() > 1
                && name.chars().all(|c| c.is_uppercase() || "/_".contains(c))
    };
    let error = cell.strip_prefix('#').is_some_and(is_error) || cell.starts_with("Err:");
    error || MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A finite number. Thousands separators must stand where thousands are.
pub fn read(cell: &str, decimal: Decimal) -> Option<f64> {
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return cell.parse().ok().filter(|number: &f64| number.is_finite());
    }
    if cell.contains(|c| ('０'..='９').contains(&c)) {
        let narrow = |c: char| match c {
            '！'..='～' => char::from((u32::from(c) - u32::from('！')) as u8 + b'!'),
            _ => c,
        };
        return read(&cell.chars().map(narrow).collect::<String>(), decimal);
    }
    // Spreadsheets mark a number stored as text as '12 or ="12".
    let quoted = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let cell = quoted.or(cell.strip_prefix('\'')).unwrap_or(cell);
    let (sign, unsigned) = match cell.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let grouped = groups.len() == 1
        || ((1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3));
    if !(grouped && groups.iter().all(|group| digits(group)) && digits(fraction)) {
        return None;
    }
    let number: f64 = format!("{sign}{}.{fraction}e{exponent}", groups.concat()).parse().ok()?;
    // Adding zero turns −0 into 0.
    number.is_finite().then_some(number + 0.0)
}

/// Digits alone, or with the ".0" that pandas adds to a column with gaps.
pub fn whole(cell: &str) -> Option<u32> {
    let (digits, zeros) = cell.split_once('.').unwrap_or((cell, ""));
    digits.parse().ok().filter(|_| zeros.len() < 3 && zeros.bytes().all(|byte| byte == b'0'))
}

pub fn is_number(cell: &str) -> bool {
    read(cell, Decimal::Point).is_some() || read(cell, Decimal::Comma).is_some()
}

/// What a cell shows about its file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    Nothing,
    Only(Decimal),
    /// It reads both ways, as different numbers: 1.234 or 1,234.
    Ambiguous,
}

pub fn evidence(cell: &str) -> Evidence {
    if !cell.contains(['.', ',']) {
        return Evidence::Nothing;
    }
    let cell = cell.trim_end_matches(['%', 'g', ' ']);
    match (read(cell, Decimal::Point), read(cell, Decimal::Comma)) {
        (Some(_), Some(_)) => Evidence::Ambiguous,
        (Some(_), None) => Evidence::Only(Decimal::Point),
        (None, Some(_)) => Evidence::Only(Decimal::Comma),
        (None, None) => Evidence::Nothing,
    }
}

const LARGEST: f64 = 1e12;

/// A count, or `None` if it is missing.
pub fn count(cell: &str, decimal: Decimal) -> Result<Option<f64>, CellFault> {
    match read(cell, decimal) {
        Some(number) if number < 0.0 => Err(CellFault::Negative),
        Some(number) if number > LARGEST => Err(CellFault::TooLarge),
        Some(number) => Ok(Some(number)),
        None if is_missing(cell) => Ok(None),
        None => Err(CellFault::NotANumber),
    }
}

/// The value at which a column fixes the parameter `key`, or `None` to leave it estimated.
pub fn parameter(key: &str, cell: &str, decimal: Decimal) -> Result<Option<f64>, CellFault> {
    let unset = ["control", "ctrl", "natural", "unmanipulated", "free", "estimated"];
    if unset.iter().any(|word| word.eq_ignore_ascii_case(cell)) {
        return Ok(None);
    }
    let value = match cell.strip_suffix('%') {
        Some(percent) => count(percent.trim_end(), decimal)?.map(|percent| percent / 100.0),
        None => count(cell, decimal)?,
    };
    match value {
        Some(value) if key.starts_with("mu_") && value > 1.0 => Err(CellFault::MortalityAboveOne),
        Some(0.0) if key == "V" => Err(CellFault::NoHabitat),
        _ => Ok(value),
    }
}

/// A typed number may have a decimal comma, but "1,000" could be either and is refused. An error
/// completes "the value …".
pub fn read_typed(typed: &str) -> Result<f64, ValueError> {
    let typed = typed.trim().replace('−', "-");
    let number = match evidence(&typed) {
        Evidence::Only(Decimal::Comma) => read(&typed, Decimal::Comma),
        _ => typed.parse().ok(),
    };
    // Adding zero turns −0 into 0.
    number.filter(|x| x.is_finite()).map(|x| x + 0.0).ok_or(ValueError::Expected("a number"))
}
