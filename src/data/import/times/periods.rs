//! Times that are longer than a day: "1996/97", "May 2001", "2001-05", "Spring 2001", "2001 Q3".

use crate::data::dates::{self, Century};
use crate::data::import::answer::Order;
use crate::data::import::columns::name_hints;
use crate::data::numbers::whole;
use crate::data::timing::TimeUnit;

/// Whole numbers in this range are taken for years, where a heading does not say.
const YEARS: std::ops::RangeInclusive<u32> = 1700..=2100;

/// A season's place in a cycle of so many. Which of them starts the year depends on the file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Season {
    place: u32,
    of: u32,
    is_numbered: bool,
}

impl Season {
    pub fn named(word: &str) -> Option<Self> {
        let (place, of) = match word.to_lowercase().as_str() {
            "winter" | "win" => (0, 4),
            "spring" | "spr" => (1, 4),
            "summer" | "sum" => (2, 4),
            "autumn" | "aut" | "fall" => (3, 4),
            "dry" => (0, 2),
            "wet" | "rainy" => (1, 2),
            word => return Self::numbered(word.strip_prefix('q')?.parse().ok()?, 4),
        };
        Some(Self { place, of, is_numbered: false })
    }

    /// Counted from 1.
    pub fn numbered(number: u32, of: u32) -> Option<Self> {
        (1..=of).contains(&number).then(|| Self { place: number - 1, of, is_numbered: true })
    }

    pub fn is_of_the_four(self) -> bool {
        self.of == 4 && !self.is_numbered
    }

    /// How far into a year it starts, if the year starts with the season in place `first`.
    pub fn share(self, first: u32) -> f64 {
        f64::from((self.place + 4 * self.of - first) % self.of) / f64::from(self.of)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Period {
    /// As written, so perhaps with two digits.
    pub year: i32,
    /// Whether it can be read as running into the next year. "2001-02" can, or be a month.
    pub spans_two: bool,
    pub month: Option<u32>,
    pub season: Option<Season>,
}

pub fn is_year(text: &str) -> bool {
    whole(text).is_some_and(|year| YEARS.contains(&year))
}

pub fn is_period(text: &str) -> bool {
    period(text)
        .is_some_and(|period| period.spans_two || period.month.is_some() || period.season.is_some())
}

/// A plain year is a period too.
pub fn period(text: &str) -> Option<Period> {
    if text.len() > 30 {
        return None;
    }
    if let Some(year) = whole(text) {
        let period = Period { year: year as i32, ..Period::default() };
        return (is_year(text) || text.len() == 2).then_some(period);
    }
    let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let mut numbers: Vec<_> = runs.collect();
    if numbers.len() == 2 && !is_year(numbers[0]) && is_year(numbers[1]) {
        numbers.reverse();
    }
    let (&first, second) = (numbers.first()?, numbers.get(1).copied());
    let year: i32 = first.parse().ok().filter(|_| is_year(first) || first.len() == 2)?;
    let number = second.and_then(|digits| digits.parse::<u32>().ok());
    let spans_two = text.contains(['/', '-', '–', '_'])
        && second.is_some_and(|next| {
            [format!("{:02}", (year + 1) % 100), (year + 1).to_string()].contains(&next.to_owned())
        });
    let plain = Period { year, spans_two, ..Period::default() };
    let month = number.filter(|month| (1..=12).contains(month) && is_year(first));
    match (name_hints::words(text).as_slice(), second) {
        _ if numbers.len() > 2 => None,
        ([], Some(_)) if text.contains(['/', '-', '–', '_']) => {
            (spans_two || month.is_some()).then_some(Period { month, ..plain })
        }
        ([word], Some(_)) if word == "m" => Some(Period { month: Some(month?), ..plain }),
        ([word], Some(_)) if word == "q" && is_year(first) => {
            Some(Period { season: Some(Season::numbered(number?, 4)?), spans_two: false, ..plain })
        }
        ([word], _) if spans_two || (second.is_none() && is_year(first)) => {
            let month = dates::month_named(word);
            let season = Season::named(word);
            (month.is_some() || season.is_some()).then_some(Period { month, season, ..plain })
        }
        _ => None,
    }
}

/// "200105" or "May-01", which are months only if the whole column bears it out.
pub fn terse_months<'a>(
    cells: impl Iterator<Item = &'a str> + Clone,
) -> Option<Vec<Option<Period>>> {
    let month = |cell: &str| {
        let (year, month) = match cell.split_once(['-', ' ', '/']) {
            Some((month, year)) if year.len() == 2 => (year, dates::month_named(month)?),
            None if cell.len() == 6 && is_year(cell.get(..4)?) => {
                (&cell[..4], cell[4..].parse().ok()?)
            }
            _ => return None,
        };
        let month = Some(month).filter(|month| (1..=12).contains(month));
        Some(Period { year: year.parse().ok()?, month: Some(month?), ..Period::default() })
    };
    cells.clone().find(|cell| !cell.is_empty()).and_then(month)?;
    let all: Vec<_> = cells.clone().map(month).collect();
    let known: Vec<_> = all.iter().flatten().collect();
    // In "Sep-12, Sep-26, Oct-10" the number is a day: it changes though no year has ended.
    let keeps_year = |pair: &[&Period]| {
        pair[0].year == pair[1].year || pair[0].year >= 100 || pair[1].month < pair[0].month
    };
    let is_whole = known.len() == cells.filter(|cell| !cell.is_empty()).count();
    (is_whole && known.windows(2).all(keeps_year)).then_some(all)
}

/// The times of a column of periods, in the file's order. A month is dated at its first day, a
/// season is a fraction of its year, and "1996/97" is 1996.
pub fn times(periods: &[Option<Period>], order: Order) -> (TimeUnit, Vec<Option<f64>>) {
    let known = || periods.iter().flatten();
    let century = Century::of(known().map(|period| period.year).filter(|&year| year < 100));
    let year =
        |period: &Period| if period.year < 100 { century.year(period.year) } else { period.year };
    let months = known().filter(|period| period.month.is_some() && !period.spans_two).count();
    if 2 * months > known().count() {
        let date = |period: &Option<Period>| {
            dates::from_parts(year(period.as_ref()?), (*period)?.month?, 1)
        };
        return (TimeUnit::Dates, periods.iter().map(date).collect());
    }
    let first_season = known().find_map(|period| period.season);
    let has_seasons =
        known().any(|period| period.season.is_some() && period.season != first_season);
    let first = first_of_year(periods, order);
    let time = |period: &Option<Period>| {
        let period = period.filter(|period| period.month.is_none() || period.spans_two)?;
        let within = if has_seasons { period.season?.share(first) } else { 0.0 };
        Some(f64::from(year(&period)) + within)
    };
    (TimeUnit::Years, periods.iter().map(time).collect())
}

/// The season that starts the year: the one with which the rows run backwards least often. Winter
/// can come first or last, and south of the equator the year starts in summer.
fn first_of_year(periods: &[Option<Period>], order: Order) -> u32 {
    let backward = |&first: &u32| {
        let is_backward = |pair: &[Option<Period>]| {
            let one = pair[0]?;
            let next = pair[1]?;
            let seasons = (one.season.filter(|season| !season.is_numbered)?, next.season?);
            Some(one.year == next.year && seasons.1.share(first) < seasons.0.share(first))
        };
        periods.windows(2).filter(|pair| is_backward(pair) == Some(true)).count()
    };
    (0..if order == Order::Rows { 4 } else { 2 }).min_by_key(backward).unwrap_or(0)
}

/// Whether the rows start the year in summer or autumn, as they also do when sorted by name.
pub fn seasons_defy_calendar(periods: &[Option<Period>]) -> bool {
    first_of_year(periods, Order::Rows) != first_of_year(periods, Order::Calendar)
}
