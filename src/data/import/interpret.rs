//! From a table and the user's answers to what the import screen shows.

use std::collections::HashSet;

use super::assemble::{Assembly, Faults};
use super::conventions::Conventions;
use super::delimited::Separator;
use super::error::{Question, ReadError};
use super::frame::Frame;
use super::layout::{Counts, Layout, columns_with};
use super::role::Role;
use super::table::Table;
use super::{ColumnRef, Import, Options, PreviewColumn, cultures, guess, tidy};
use crate::choice::Choice;
use crate::data::MAX_ROWS;
use crate::data::dataset::{Dataset, Shape};
use crate::text::{counted, listed, quoted};

const PREVIEW_ROWS: usize = 8;

/// `separator` is `None` for a sheet of a workbook.
pub fn interpret(
    table: &Table,
    separator: Option<Separator>,
    options: &Options,
    mut notes: Vec<String>,
) -> Result<Import, ReadError> {
    let mut frame = Frame::new(table, options.header_row, &mut notes);
    if frame.rows.len() > MAX_ROWS {
        return Err(ReadError::TooManyRows);
    }
    let excluded: HashSet<_> = options.excluded_rows.iter().collect();
    frame.rows.retain(|row| !excluded.contains(&row.number()));
    if !excluded.is_empty() {
        let rows = listed(options.excluded_rows.iter().map(usize::to_string));
        notes.push(format!("Left out {}, as you asked: {rows}.", counted(excluded.len(), "row")));
    }
    for (row, column, text) in &options.corrections {
        frame.correct(*row, locate(&frame, column)?, text);
    }
    let chosen = options.roles.iter().map(|(column, role)| Ok((locate(&frame, column)?, *role)));
    let chosen: Vec<_> = chosen.collect::<Result<_, ReadError>>()?;
    let guess = guess::guess(&frame, &chosen, options.free_form, &mut notes);
    let roles = guess.roles;

    let visible = |&column: &usize| !(frame.headings[column].is_empty() && frame.is_blank(column));
    let shown: Vec<_> = (0..frame.width()).filter(visible).collect();
    let column =
        |&index: &usize| PreviewColumn { index, name: frame.name(index), role: roles[index] };
    let cells =
        |row| shown.iter().map(|&i| frame.cell(row, i).chars().take(80).collect()).collect();
    let mut import = Import {
        header_row: frame.header.map_or(0, |header| header.number()),
        columns: shown.iter().map(column).collect(),
        preview: frame.rows.iter().take(PREVIEW_ROWS).map(|&r| (r.number(), cells(r))).collect(),
        notes,
        ..Import::default()
    };
    let outcome = match guess.question {
        _ if frame.rows.is_empty() => Err(Question::NoRows),
        Some(question) => Err(question),
        None => read_rows(&frame, &roles, &guess.naming, separator, options, &mut import),
    };
    match outcome {
        Ok(dataset) => import.dataset = Some(dataset),
        Err(question) => import.question = Some(question),
    }
    Ok(import)
}

fn locate(frame: &Frame, column: &ColumnRef) -> Result<usize, ReadError> {
    let (found, name) = match column {
        ColumnRef::Index(i) => (Some(*i).filter(|&i| i < frame.width()), (i + 1).to_string()),
        ColumnRef::Name(name) => (frame.find(name), name.clone()),
    };
    let columns = || (0..frame.width()).map(|column| quoted(&frame.name(column))).collect();
    found.ok_or_else(|| ReadError::NoSuchColumn { name, columns: columns() })
}

fn read_rows(
    frame: &Frame,
    roles: &[Role],
    naming: &[usize],
    separator: Option<Separator>,
    options: &Options,
    import: &mut Import,
) -> Result<Dataset, Question> {
    let mut options = options.clone();
    tidy::complete(frame, &mut options);
    let layout = Layout::new(frame, roles, options.free_form)?;
    let notes = &mut import.notes;
    let conventions = Conventions::new(frame, roles, &layout, separator, &options, notes)?;
    describe(frame, roles, naming, &layout, notes);
    let check_fields = match separator {
        None => |_, _| true,
        // With spaces between them, a missing cell shifts the rest just as an extra one does.
        Some(Separator::Spaces) => |row, header| row == header,
        Some(_) => |row, header| row <= header,
    };
    let (layout, conventions, faults) = (&layout, &conventions, Faults::default());
    let mut assembly = Assembly { frame, roles, layout, conventions, naming, check_fields, faults };
    let mut dataset = assembly.run()?;
    let Faults { listed, count } = assembly.faults;
    if !options.exclude_bad {
        (import.bad_cells, import.bad_cell_count) = (listed, count);
    } else if let Some(first) = listed.first() {
        notes.push(format!("Excluded {}. The first: {first}", counted(count, "unreadable cell")));
    }
    if dataset.len() == 0 {
        return Err(Question::NoRows);
    }
    dataset.timing.step = options.step.unwrap_or(dataset.timing.step);
    dataset.timing.repeats = options.repeats.unwrap_or_default();
    Ok(dataset)
}

/// Notes on whatever the layout implies that the roles do not show.
fn describe(
    frame: &Frame,
    roles: &[Role],
    naming: &[usize],
    layout: &Layout,
    notes: &mut Vec<String>,
) {
    let names = |columns: &[usize]| listed(columns.iter().map(|&i| quoted(&frame.name(i))));
    let across = matches!(layout.counts, Counts::Across(_));
    if layout.time.is_none() && !across && layout.shape != Shape::Pairs {
        notes.push(
            "There is no time column, so each row is taken as one step after the last.".into(),
        );
    }
    if naming.len() > 1 {
        notes.push(format!("A culture is named by {} together.", names(naming)));
    }
    for &column in naming.iter().filter(|&&column| cultures::is_filled_down(frame, column)) {
        notes.push(format!("Blank cells in {} repeat the label above them.", names(&[column])));
    }
    for role in Role::STAGES.into_iter().chain([Role::DeadAdults]) {
        let columns = columns_with(roles, role);
        if columns.len() > 1 {
            notes.push(format!("{} are the sum of {}.", role.label(), names(&columns)));
        }
    }
    if let Counts::ByCulture(columns) = &layout.counts {
        notes.push(format!("Each of {} is a culture.", names(columns)));
    }
    if roles.contains(&Role::Grams) {
        notes.push("Habitat is read as grams of flour, and 20 g is V = 1.".into());
    }
    let unknown = layout.stage_names.iter().filter(|(_, stage)| stage.is_none());
    let mut unknown: Vec<_> = unknown.map(|(name, _)| quoted(name)).collect();
    unknown.sort_unstable();
    if !unknown.is_empty() {
        notes.push(format!("Rows whose stage is {} are left out.", listed(unknown)));
    }
}
