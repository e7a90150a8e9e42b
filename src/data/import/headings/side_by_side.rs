//! Cultures side by side, each with the same headings. They are read as if one stood under another.
//!
//! The header has a row of labels over a row of headings, or the reverse, or headings such as
//! `Jar1_L` that hold both.

use std::collections::{HashMap, HashSet};

use super::header_row;
use crate::data::import::columns::name_hints;
use crate::data::import::columns::names::{self, squashed};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::formats::table::Row;
use crate::data::import::times::time_label;

/// Blocks that divide one culture's animals, and so are not cultures.
const PARTS: &str = "live alive living dead male males female females small large sd se";

const MARKS: [char; 5] = ['_', '.', ' ', '-', ':'];

#[derive(Default)]
pub struct Blocks {
    pub labels: Vec<String>,
    /// For each block, its column for each column of the first.
    columns: Vec<HashMap<usize, usize>>,
    /// The columns that are read through those of the first block, or not at all.
    covered: HashSet<usize>,
    /// Blocks of totals or means, which are left out.
    pub summaries: Vec<String>,
}

pub struct Found {
    pub blocks: Blocks,
    pub headings: Vec<String>,
    /// The last row of the header.
    pub last_row: usize,
}

/// What one column is headed with. Its label is empty if all cultures share it.
struct Headed {
    label: String,
    heading: String,
}

impl Blocks {
    /// Where the cell under a heading really is, in a row that is read for `block`.
    pub fn column(&self, block: u16, column: usize) -> Option<usize> {
        let Some(columns) = self.columns.get(usize::from(block)) else { return Some(column) };
        columns.get(&column).copied().or((!self.covered.contains(&column)).then_some(column))
    }

    /// `above` has the nearest row first.
    pub fn find(header: Row, above: &[Row], below: Option<Row>) -> Option<Found> {
        let header_row = header.number();
        let over = || gather(labels_over(header, above)?, header_row);
        let under = |top: Row, bottom: Row| gather(labels_under(top, bottom)?, bottom.number());
        // Labels such as A and B are known names too, so their row may be taken for the header.
        let below_labels = || {
            let repeats = header.filled().zip(header.filled().skip(1)).any(|(a, b)| a == b);
            let below = below.filter(|row| repeats && !row.filled().any(header_row::is_value))?;
            gather(labels_over(below, &[&[header], above].concat())?, below.number())
        };
        over()
            .or_else(below_labels)
            .or_else(|| under(header, below?))
            .or_else(|| under(*above.first()?, header))
            .or_else(|| gather(labels_within(header, |cell| cell.rsplit_once(MARKS))?, header_row))
            .or_else(|| gather(labels_within(header, stage_first)?, header_row))
    }
}

/// The nearest cell at or before `column`, as a merged cell shows it.
fn spread(row: Row<'_>, column: usize) -> &str {
    (0..=column).rev().map(|left| row.cell(left)).find(|cell| !cell.is_empty()).unwrap_or("")
}

/// The headings repeat, and each repeat has a label somewhere over it.
fn labels_over(header: Row, above: &[Row]) -> Option<Vec<Headed>> {
    let top = *above.first()?;
    let names: Vec<_> = header.cells().map(squashed).collect();
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (column, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        places.entry(name).or_default().push(column);
    }
    places.retain(|_, columns| columns.len() > 1);
    let repeat = |column: usize| places.get(&**names.get(column)?)?.binary_search(&column).ok();
    let count = places.values().map(Vec::len).max()?;
    let columns = |block| (0..names.len()).filter(move |&column| repeat(column) == Some(block));
    let label = |block| columns(block).map(|column| top.cell(column)).find(|text| !text.is_empty());
    let mut labels: Vec<_> =
        (0..count).map(|b| label(b).map(str::to_owned)).collect::<Option<_>>()?;
    // Jars 1 and 2 of one treatment, then of another.
    if labels.iter().collect::<HashSet<_>>().len() < count {
        for (block, label) in labels.iter_mut().enumerate() {
            *label = format!("{} / {label}", spread(*above.get(1)?, columns(block).next()?));
        }
    }
    let headed = |column: usize| {
        let text = Some(header.cell(column)).filter(|text| !text.is_empty());
        Headed {
            label: repeat(column).map(|block| labels[block].clone()).unwrap_or_default(),
            heading: text.unwrap_or(top.cell(column)).into(),
        }
    };
    Some((0..header.width().max(top.width())).map(headed).collect())
}

/// Each count is named once, over the labels of its cultures.
fn labels_under(top: Row, bottom: Row) -> Option<Vec<Headed>> {
    let is_count = |name| names::recognise(name).is_some_and(|found| found.role.is_count());
    let headed = |column: usize| {
        let above = top.cell(column);
        let label = bottom.cell(column);
        let over = spread(top, column);
        match () {
            () if label.is_empty() || label == above => {
                Some(Headed { label: String::new(), heading: above.into() })
            }
            () if is_count(over) => Some(Headed { label: label.into(), heading: over.into() }),
            // Under any other heading this is a row of data.
            () => above.is_empty().then(|| Headed { label: String::new(), heading: label.into() }),
        }
    };
    let all: Vec<_> = (0..top.width().max(bottom.width())).map(headed).collect::<Option<_>>()?;
    let has_shared = all.iter().any(|cell| cell.label.is_empty() && !cell.heading.is_empty());
    has_shared.then_some(all)
}

fn stage_first(heading: &str) -> Option<(&str, &str)> {
    heading.split_once(MARKS).map(|(stage, label)| (label, stage))
}

/// `Jar1_L, Jar1_P, Jar1_A, Jar2_L`, or `L.jar1`. `cut` gives a heading's label and stage.
fn labels_within(header: Row, cut: fn(&str) -> Option<(&str, &str)>) -> Option<Vec<Headed>> {
    let headed = |cell: &str| {
        let is_split = |(label, stage): &(&str, &str)| {
            names::stage(stage).is_some()
                && names::stage(cell).is_none()
                && time_label::stamp(cell).is_none()
                && !name_hints::is_covariate(label)
        };
        let (label, heading) = cut(cell).filter(is_split).unwrap_or(("", cell));
        Headed { label: label.trim_matches(MARKS).into(), heading: heading.into() }
    };
    let all: Vec<_> = header.cells().map(headed).collect();
    let has = |labelled: bool, role: ColumnRole| {
        let is_stage = |cell: &Headed| names::stage(&cell.heading) == Some(role);
        all.iter().any(|cell| cell.label.is_empty() != labelled && is_stage(cell))
    };
    ColumnRole::STAGES.into_iter().all(|role| has(true, role) && !has(false, role)).then_some(all)
}

/// `None` unless there are several labels, and each has the same headings.
fn gather(headed: Vec<Headed>, last_row: usize) -> Option<Found> {
    let mut blocks = Blocks::default();
    let mut members: Vec<HashMap<String, usize>> = Vec::new();
    for (column, cell) in headed.iter().enumerate().filter(|(_, cell)| !cell.label.is_empty()) {
        blocks.covered.insert(column);
        if names::among(PARTS, &squashed(&cell.label)) {
            return None;
        }
        if names::is_summary(&cell.label) {
            blocks.summaries.push(cell.label.clone());
            continue;
        }
        let known = blocks.labels.iter().position(|label| *label == cell.label);
        if known.is_none() {
            blocks.labels.push(cell.label.clone());
            members.push(HashMap::new());
        }
        let block = known.unwrap_or(members.len() - 1);
        if members[block].insert(squashed(&cell.heading), column).is_some() {
            return None;
        }
    }
    // Stages over the jars are the headings, and not the labels.
    if ColumnRole::STAGES
        .iter()
        .all(|&role| blocks.labels.iter().any(|label| names::stage(label) == Some(role)))
    {
        return None;
    }
    let first = members.first().filter(|_| members.len() > 1)?;
    for block in &members {
        let twins = first.iter().map(|(name, &column)| Some((column, *block.get(name)?)));
        blocks.columns.push(twins.collect::<Option<_>>().filter(|_| block.len() == first.len())?);
    }
    blocks.summaries.dedup();
    let heading = |(column, cell): (usize, Headed)| match blocks.column(0, column) {
        Some(_) => cell.heading,
        None => String::new(),
    };
    let headings = headed.into_iter().enumerate().map(heading).collect();
    Some(Found { blocks, headings, last_row })
}
