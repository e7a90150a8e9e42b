//! The culture that each row belongs to, and the choice of some from a file of many.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::data::MAX_SEARCHED_ROWS;
use crate::data::culture_list::{items, numbered_range};
use crate::data::import::answer::Spellings;
use crate::data::import::columns::layout::{Counts, Layout, columns_with};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::spellings::respelled;
use crate::data::import::error::{Question, ReadError};
use crate::data::import::headings::headed_table::HeadedTable;
use crate::data::numbers::{is_missing, is_number};
use crate::text::{listed, quoted};

/// Columns of words, such as species and place, that describe a culture in a search.
const MOST_DESCRIBING: usize = 12;
const LONGEST_DESCRIPTION: usize = 60;
pub const JOINT: &str = " / ";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub name: String,
    /// The words in its first row.
    pub about: Vec<String>,
    pub is_chosen: bool,
}

pub struct CultureIndex {
    pub cultures: Vec<Listing>,
    /// For each row, its first culture. `None` if its labels are blank.
    of_row: Vec<Option<u32>>,
    /// How many cultures a row holds: one, unless each has a column.
    per_row: usize,
}

impl CultureIndex {
    pub fn new(
        frame: &HeadedTable,
        roles: &[ColumnRole],
        naming: &[usize],
        layout: &Layout,
        answer: Option<Spellings>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Question> {
        let labels = naming.iter().map(|&column| respelled(frame, column, answer, notes));
        let labels: Vec<_> = labels.collect::<Result<_, _>>()?;
        let is_word = |cell: &str| !is_number(cell) && !is_missing(cell);
        let mut describing = columns_with(roles, ColumnRole::Other);
        describing.retain(|&column| frame.mostly(column, is_word));
        describing.truncate(MOST_DESCRIBING);
        let by_row = matches!(layout.counts, Counts::Across(_)) && layout.kind.is_none();
        let columns = match &layout.counts {
            Counts::ByCulture(columns) => columns.iter().map(|&i| Some(frame.name(i))).collect(),
            _ => vec![None],
        };
        let mut all = Self { cultures: Vec::new(), of_row: Vec::new(), per_row: columns.len() };
        let mut numbers = HashMap::new();
        let mut shared = shared_labels(frame, &labels, layout);
        if !shared.is_empty() {
            notes.push("Rows with the same label are separate cultures, and are numbered.".into());
        }
        for (index, &row) in frame.rows.iter().enumerate() {
            let parts: Vec<_> = labels.iter().map(|labels| labels[index]).collect();
            if !parts.is_empty() && parts.iter().all(|part| part.is_empty()) {
                all.of_row.push(None);
                continue;
            }
            let name = match name_of(&parts) {
                _ if naming.is_empty() && by_row => format!("row {}", row.number()),
                _ if naming.is_empty() => "1".into(),
                name => name,
            };
            let name = match shared.get_mut(&name) {
                Some(rows) => {
                    *rows += 1;
                    format!("{name}{JOINT}{rows}")
                }
                None => name,
            };
            let first = *numbers.entry(name).or_insert_with_key(|name| {
                let words =
                    describing.iter().map(|&i| frame.cell(row, i)).filter(|word| is_word(word));
                let about: Vec<_> =
                    words.map(|word| word.chars().take(LONGEST_DESCRIPTION).collect()).collect();
                for column in &columns {
                    let name = match column {
                        None => name.clone(),
                        Some(column) if naming.is_empty() => column.clone(),
                        Some(column) => [name, JOINT, column].concat(),
                    };
                    all.cultures.push(Listing { name, about: about.clone(), is_chosen: true });
                }
                (all.cultures.len() - columns.len()) as u32
            });
            all.of_row.push(Some(first));
            if all.cultures.len() > MAX_SEARCHED_ROWS {
                return Err(Question::TooManyCensuses);
            }
        }
        Ok(all)
    }

    /// The cultures of the row at `index`, or `None` if it names none.
    pub fn of_row(&self, index: usize) -> Option<&[Listing]> {
        Some(&self.cultures[self.of_row[index]? as usize..][..self.per_row])
    }

    /// An item of `list` is a name or a range of numbers. Failing that, it is a part of a name or
    /// of a description, in any case, and may begin or end with `*`.
    pub fn choose(&mut self, list: &str) -> Result<(), ReadError> {
        let names: HashSet<_> = self.cultures.iter().map(|listing| listing.name.clone()).collect();
        let (named, others): (HashSet<_>, _) =
            items(list).into_iter().partition(|item| names.contains(item));
        self.cultures
            .iter_mut()
            .for_each(|listing| listing.is_chosen = named.contains(&listing.name));
        let mut others: Vec<_> = others.into_iter().collect();
        others.sort_unstable();
        for item in others {
            let range = numbered_range(&item);
            let pattern = item.to_lowercase();
            let is_meant = |listing: &&mut Listing| match &range {
                Some(range) => listing.name.parse().is_ok_and(|number| range.contains(&number)),
                None => {
                    let about = listing.about.iter().map(String::as_str);
                    let mut texts = listing.name.split(JOINT).chain([&*listing.name]).chain(about);
                    texts.any(|text| fits(&pattern, &text.to_lowercase()))
                }
            };
            let mut meant = self.cultures.iter_mut().filter(is_meant).peekable();
            if meant.peek().is_none() {
                let known = listed(self.cultures.iter().map(|listing| quoted(&listing.name)));
                return Err(ReadError::NoSuchCulture { name: item, known });
            }
            meant.for_each(|listing| listing.is_chosen = true);
        }
        Ok(())
    }
}

/// A blank part keeps its place, or "1 / blank" and "blank / 1" would be one culture.
fn name_of(parts: &[&str]) -> String {
    let shown = parts.iter().map(|&part| if part.is_empty() { "–" } else { part });
    shown.collect::<Vec<_>>().join(JOINT)
}

/// With time across the columns, the names of rows that would be counted twice at some time. Each
/// has a count of 0, for numbering its rows.
fn shared_labels(
    frame: &HeadedTable,
    labels: &[Vec<&str>],
    layout: &Layout,
) -> HashMap<String, usize> {
    let mut shared = HashMap::new();
    let (Counts::Across(stamps), None, [_, ..]) = (&layout.counts, layout.kind, labels) else {
        return shared;
    };
    let mut latest = HashMap::new();
    for (index, &row) in frame.rows.iter().enumerate() {
        let name = name_of(&labels.iter().map(|labels| labels[index]).collect::<Vec<_>>());
        let Some(earlier) = latest.insert(name.clone(), row) else { continue };
        let is_in_both =
            |column| [earlier, row].iter().all(|&row| !frame.cell(row, column).is_empty());
        if stamps.iter().any(|&(column, _)| is_in_both(column)) {
            shared.insert(name, 0);
        }
    }
    shared
}

fn fits(pattern: &str, text: &str) -> bool {
    let core = pattern.trim_matches('*');
    match (pattern.starts_with('*'), pattern.ends_with('*')) {
        (true, true) => text.contains(core),
        (true, false) => text.ends_with(core),
        (false, true) => text.starts_with(core),
        (false, false) => text == core,
    }
}
