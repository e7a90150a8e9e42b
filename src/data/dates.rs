//! Calendar dates as people write them, read as days since 1 January 1970.

use chrono::{Datelike, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

use crate::choice::Choice;

const DAYS_TO_1970: i32 = 719_163;
/// 1 January 1970 as a spreadsheet's serial number.
const SERIAL_1970: f64 = 25_569.0;
const SECONDS_IN_DAY: f64 = 86_400.0;
/// Censuses are in the past. The year is fixed, so that a file always reads the same.
const LAST_YEAR: i32 = 2039;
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

/// With the time of day, if there is one.
pub fn iso(days: f64) -> Option<String> {
    let seconds = (days * SECONDS_IN_DAY).round() as i64;
    let day = seconds.div_euclid(86_400);
    let second = seconds.rem_euclid(86_400);
    let day = i32::try_from(day).ok()?.checked_add(DAYS_TO_1970)?;
    let date = NaiveDate::from_num_days_from_ce_opt(day)?;
    let date = format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day());
    Some(if second == 0 { date } else { format!("{date} {}", clock_text(second as u32)) })
}

/// "08:00", or "08:00:30", from the seconds since midnight.
pub fn clock_text(second: u32) -> String {
    let clock = format!("{:02}:{:02}", second / 3_600, second / 60 % 60);
    if second.is_multiple_of(60) { clock } else { format!("{clock}:{:02}", second % 60) }
}

/// The time of day in "08:00", "8:00 pm" or after a date, as a share of the day.
pub fn clock(text: &str) -> Option<f64> {
    let (before, after) = text.split_once(':')?;
    let hour: u32 = before.rsplit([' ', 'T']).next()?.parse().ok()?;
    let sixtieths = |text: &str| text.get(..2)?.parse::<u32>().ok().filter(|&part| part < 60);
    let minute = sixtieths(after)?;
    let second = after[2..].strip_prefix(':').and_then(sixtieths).unwrap_or(0);
    let hour = match after.to_lowercase().replace('.', "") {
        end if end.ends_with("pm") => hour % 12 + 12,
        end if end.ends_with("am") => hour % 12,
        _ => hour,
    };
    (hour <= 24).then(|| f64::from(3_600 * hour + 60 * minute + second) / SECONDS_IN_DAY)
}

/// The hours in a cell that is a time of day or a duration and nothing more: "8:30", "36:00:00".
pub fn hours(text: &str) -> Option<f64> {
    let (hour, rest) = text.split_once(':')?;
    let hour: u32 = hour.parse().ok()?;
    let has_half = rest.contains(char::is_alphabetic);
    let is_clock = rest.to_lowercase().chars().all(|c| c.is_ascii_digit() || ":. apm".contains(c));
    let (whole, within) = if has_half { (0, hour) } else { (hour, 0) };
    let seconds = (clock(&format!("{within}:{rest}"))? * SECONDS_IN_DAY).round();
    is_clock.then(|| f64::from(whole) + seconds / 3_600.0)
}

pub fn from_parts(year: i32, month: u32, day: u32) -> Option<f64> {
    let date = NaiveDate::from_ymd_opt(year, month, day)?;
    Some(f64::from(date.num_days_from_ce() - DAYS_TO_1970))
}

/// The day on which an ISO week starts.
pub fn monday(year: i32, week: u32) -> Option<f64> {
    let first =
        NaiveDate::from_isoywd_opt(year, 1, Weekday::Mon)?.num_days_from_ce() - DAYS_TO_1970;
    (1..=53).contains(&week).then(|| f64::from(first) + f64::from(7 * (week - 1)))
}

/// "Sep", "sept." and "September" are 9.
pub fn month_named(word: &str) -> Option<u32> {
    let word = word.trim_end_matches('.').to_lowercase();
    let index = MONTHS.iter().position(|name| word.len() >= 3 && name.starts_with(&word))?;
    Some(index as u32 + 1)
}

/// The hundred years into which years of two digits fall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Century {
    first: i32,
}

impl Default for Century {
    fn default() -> Self {
        Self { first: LAST_YEAR - 99 }
    }
}

impl Century {
    /// The one in which these years lie closest together, and none after [`LAST_YEAR`].
    pub fn of(years: impl Iterator<Item = i32>) -> Self {
        let mut years: Vec<_> = years.map(|year| Self::default().year(year)).collect();
        years.sort_unstable();
        years.dedup();
        let (Some(first), Some(last)) = (years.first(), years.last()) else {
            return Self::default();
        };
        let widest = years.windows(2).max_by_key(|pair| pair[1] - pair[0]);
        let wrapped = widest.filter(|pair| pair[1] - pair[0] > first + 100 - last);
        wrapped.map_or_else(Self::default, |pair| Self { first: pair[1] - 100 })
    }

    pub fn year(self, two_digits: i32) -> i32 {
        self.first + (two_digits - self.first).rem_euclid(100)
    }
}

/// Reads a date only if the order of day and month is beyond doubt.
pub fn read_iso(text: &str) -> Option<f64> {
    let days = read(text, DateOrder::DayFirst)?;
    (read(text, DateOrder::MonthFirst) == Some(days)).then_some(days)
}

/// `order` matters only where day and month are both numbers and the year comes last.
pub fn read(text: &str, order: DateOrder) -> Option<f64> {
    read_in(text, order, Century::default())
}

pub fn read_in(text: &str, order: DateOrder, century: Century) -> Option<f64> {
    let (year, month, day) = fields(text, order)?;
    let year = match (year.len(), year.parse().ok()?) {
        (4, year) => year,
        (2, year) => century.year(year),
        _ => return None,
    };
    from_parts(year, month, day)
}

/// The year of a date, if it is written with two digits.
pub fn short_year(text: &str, order: DateOrder) -> Option<i32> {
    Some(fields(text, order)?.0).filter(|year| year.len() == 2)?.parse().ok()
}

/// A date that is written year first, with its day and month exchanged.
pub fn read_swapped(text: &str) -> Option<f64> {
    let (numbers, None) = parts(text)? else { return None };
    let &[year, day, month] = numbers.as_slice() else { return None };
    let year = Some(year).filter(|year| year.len() == 4)?;
    from_parts(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
}

pub fn has_year_first(text: &str) -> bool {
    parts(text).is_some_and(|(numbers, _)| numbers.len() == 3 && numbers[0].len() == 4)
}

/// The year as written, the month and the day.
fn fields(text: &str, order: DateOrder) -> Option<(&str, u32, u32)> {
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
    Some((year, month, value(day)?))
}

/// A number in a column headed "date": 20240131, or a spreadsheet's serial day with its fraction.
pub fn read_number(text: &str) -> Option<f64> {
    if text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return read_iso(&format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]));
    }
    let serial = text.parse::<f64>().ok().filter(|serial| (10_000.0..80_000.0).contains(serial))?;
    Some(serial - SERIAL_1970)
}

pub fn is_date(text: &str) -> bool {
    DateOrder::all().any(|order| read(text, order).is_some())
}

/// "Sep 12" or "12/9": a date that cannot be placed among others.
pub fn lacks_year(text: &str) -> bool {
    parts(text).is_some_and(|(numbers, month)| match month {
        _ if numbers.iter().any(|digits| digits.len() == 4) => false,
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
            month = Some(month_named(&word)?);
        }
    }
    Some((numbers, month))
}
