//! Tables one under another, each under a title of its own.

use std::collections::HashSet;

use crate::data::import::formats::table::{Row, Table};
use crate::data::import::times::{periods, time_label};

/// The row of each title, and its text.
#[derive(Default)]
pub struct Titles<'a>(Vec<(usize, &'a str)>);

impl<'a> Titles<'a> {
    /// None, unless the header comes again and again with a title over it, or titles follow the one
    /// header from the first row on. A lone note among the rows is neither.
    pub fn find(table: &'a Table, header: Row<'a>) -> Self {
        let title = |row: Row<'a>| {
            let text = row.filled().next().filter(|_| row.filled().count() == 1)?;
            Some((row.number(), text))
        };
        let pairs = || table.rows().zip(table.rows().skip(1));
        let is_header = |row: Row| row.width() == header.width() && row.cells().eq(header.cells());
        let over_headers =
            pairs().filter(|&(_, row)| is_header(row)).map(|(above, _)| title(above));
        let mut titles = over_headers.collect::<Option<Vec<_>>>().unwrap_or_default();
        let below = || pairs().filter(|(row, _)| row.number() > header.number());
        let is_words = |&(_, text): &(usize, &str)| !super::header_row::is_value(text);
        let begins_so =
            below().next().and_then(|(row, _)| title(row)).is_some_and(|t| is_words(&t));
        if titles.len() < 2 && begins_so {
            let over_data = below().filter(|&(_, next)| title(next).is_none());
            titles = over_data.filter_map(|(row, _)| title(row)).filter(is_words).collect();
        }
        let are_distinct =
            titles.iter().map(|title| title.1).collect::<HashSet<_>>().len() == titles.len();
        let are_comments = titles.iter().any(|title| title.1.starts_with('#'));
        let applies =
            titles.len() > 1 && are_distinct && !are_comments && header.filled().count() > 1;
        Self(if applies { titles } else { Vec::new() })
    }

    pub fn texts(&self) -> impl ExactSizeIterator<Item = &'a str> {
        self.0.iter().map(|title| title.1)
    }

    pub fn is_title(&self, row: Row) -> bool {
        self.0.binary_search_by_key(&row.number(), |title| title.0).is_ok()
    }

    /// The title that a row stands under.
    pub fn over(&self, row: Row) -> &'a str {
        let before = self.0.partition_point(|title| title.0 < row.number());
        self.0[..before].last().map_or("", |title| title.1)
    }
}

/// Whether labels of blocks or tables are all times, as "Week 2" and "2001" are.
pub fn are_times<'a>(mut labels: impl Iterator<Item = &'a str>) -> bool {
    labels.all(|label| {
        time_label::stamp(label)
            .is_some_and(|parsed| parsed.is_worded || periods::is_year(&parsed.time))
    })
}
