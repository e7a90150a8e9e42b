//! Calendar dates as people write them, read as days since 1 January 1970.

use chrono::{Datelike, NaiveDate};
use serde::{Deserialize, Serialize};

use crate::choice::Choice;

const DAYS_TO_1970: i32 = 719_163;
/// 1 January 1970 as a spreadsheet's serial number.
const SERIAL_1970: f64 = 25_569.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl Choice for DateOrder {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::DayFirst, "dmy", "Day first (31/12/2024)"),
        (Self::MonthFirst, "mdy", "Month first (12/31/2024)"),
    ];
}

pub fn iso(days: f64) -> Option<String> {
    let date = NaiveDate::from_num_days_from_ce_opt((days as i32).checked_add(DAYS_TO_1970)?)?;
    Some(format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day()))
}

/// Reads a date only if the order of day and month is beyond doubt.
pub fn read_iso(text: &str) -> Option<f64> {
    let days = read(text, DateOrder::DayFirst)?;
    (read(text, DateOrder::MonthFirst) == Some(days)).then_some(days)
}

/// `order` matters only where day and month are both numbers and the year comes last.
pub fn read(text: &str, order: DateOrder) -> Option<f64> {
    let (numbers, named_month) = parts(text)?;
    let value = |digits: &str| digits.parse::<u32>().ok();
    let (year, month, day) = match (numbers.as_slice(), named_month) {
        (&[year, month, day], None) if year.len() == 4 => (year, value(month)?, day),
        (&[day, month, year], None) if order == DateOrder::DayFirst => (year, value(month)?, day),
        (&[month, day, year], None) => (year, value(month)?, day),
        (&[year, day], Some(month)) if year.len() == 4 => (year, month, day),
        (&[day, year], Some(month)) => (year, month, day),
        _ => return None,
    };
    let year = match (year.len(), value(year)?) {
        (4, year) => year,
        (2, year @ ..69) => 2000 + year,
        (2, year) => 1900 + year,
        _ => return None,
    };
    let date = NaiveDate::from_ymd_opt(year as i32, month, value(day)?)?;
    Some(f64::from(date.num_days_from_ce() - DAYS_TO_1970))
}

/// A number in a column headed "date": 20240131, or a spreadsheet's serial day.
pub fn read_number(text: &str) -> Option<f64> {
    if text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return read_iso(&format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]));
    }
    let serial = text.parse::<f64>().ok().filter(|serial| (10_000.0..80_000.0).contains(serial))?;
    Some(serial.floor() - SERIAL_1970)
}

pub fn is_date(text: &str) -> bool {
    DateOrder::OPTIONS.iter().any(|option| read(text, option.0).is_some())
}

/// "Sep 12" or "12/9": a date that cannot be placed among others.
pub fn lacks_year(text: &str) -> bool {
    parts(text).is_some_and(|(numbers, month)| match month {
        Some(_) => numbers.len() == 1,
        None => numbers.len() == 2 && text.contains('/'),
    })
}

/// The runs of digits before any time of day, and the month if it is named.
fn parts(text: &str) -> Option<(Vec<&str>, Option<u32>)> {
    if text.len() > 40 {
        return None;
    }
    let date = match text.split_once(':') {
        Some((before, _)) => before.rsplit_once([' ', 'T'])?.0,
        None => text,
    };
    let mut numbers = Vec::new();
    let mut month = None;
    for word in date.split([' ', '/', '-', '.', ',']).filter(|word| !word.is_empty()) {
        let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end));
        let digits = ordinal.unwrap_or(word);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            numbers.push(digits);
            continue;
        }
        let word = word.to_lowercase();
        let weekday = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
        if !weekday.iter().any(|day| word.starts_with(day)) {
            let index =
                MONTHS.iter().position(|name| word.len() >= 3 && name.starts_with(&word))?;
            month = Some(index as u32 + 1);
        }
    }
    Some((numbers, month))
}
