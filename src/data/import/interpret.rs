//! From a table and the user's answers to what the import screen shows.

use std::collections::HashSet;

use super::answer::{Asked, Dead};
use super::columns::doubts::{RoleChecker, dead};
use super::columns::guess::{Guessed, guess};
use super::columns::layout::{Layout, columns_with};
use super::columns::role::ColumnRole;
use super::error::{Question, ReadError};
use super::formats::decimal_mark;
use super::formats::delimited::Separator;
use super::formats::table::Table;
use super::headings::headed_table::HeadedTable;
use super::headings::tidy_export;
use super::rows::assemble::{Assembly, Faults};
use super::rows::culture_index::CultureIndex;
use super::values::{Review, logarithms};
use super::{ColumnRef, Correction, Import, Options, PreviewColumn, notes, times};
use crate::data::MAX_ROWS;
use crate::data::dataset::{Dataset, Shape};
use crate::data::numbers::{Decimal, is_number};
use crate::data::source::Source;
use crate::text::{counted, grouped, listed, quoted};

const PREVIEW_ROWS: usize = 8;

/// Why there is no dataset.
enum Stop {
    Asked(Asked),
    Refused(ReadError),
}

impl<T: Into<Asked>> From<T> for Stop {
    fn from(asked: T) -> Self {
        Self::Asked(asked.into())
    }
}

/// `separator` is `None` for a sheet of a workbook.
pub fn interpret(
    table: &Table,
    separator: Option<Separator>,
    options: &Options,
    mut notes: Vec<String>,
) -> Result<Import, ReadError> {
    let mut frame = HeadedTable::new(table, options.header_row, &mut notes);
    let excluded: HashSet<_> = options.excluded_rows.iter().collect();
    let rows = frame.rows.len();
    frame.rows.retain(|row| !excluded.contains(&row.number()));
    if !excluded.is_empty() {
        let rows = listed(options.excluded_rows.iter().map(usize::to_string));
        notes.push(format!("Left out {}, as you asked: {rows}.", counted(excluded.len(), "row")));
    }
    for Correction { row, column, text } in &options.corrections {
        frame.correct(*row, locate(&frame, column)?, text);
    }
    let chosen = options.roles.iter().map(|(column, role)| Ok((locate(&frame, column)?, *role)));
    let chosen: Vec<_> = chosen.collect::<Result<_, ReadError>>()?;
    let mut guessed = guess(&frame, &chosen, options.free_form, &mut notes);
    let question = guessed.question.take();
    let roles = &guessed.roles;
    notes.extend(notes::unsaved(&frame, roles));
    notes.extend(notes::merged(table, &frame));

    let visible = |&column: &usize| !(frame.headings[column].is_empty() && frame.is_blank(column));
    let shown: Vec<_> = (0..frame.width()).filter(visible).collect();
    let column =
        |&index: &usize| PreviewColumn { index, name: frame.name(index), role: roles[index] };
    let mut import = Import {
        header_row: frame.header.map_or(0, |header| header.number()),
        columns: shown.iter().map(column).collect(),
        notes,
        ..Import::default()
    };
    import.preview = preview(&frame, &import.columns, |_| true);
    let mut options = options.clone();
    tidy_export::complete(&frame, &mut options);
    let reading =
        Reading { frame: &frame, guessed: &guessed, chosen: &chosen, separator, options, rows };
    let outcome = match question {
        _ if frame.rows.is_empty() => Err(Question::NoRows.into()),
        Some(asked) => Err(asked.into()),
        None => reading.dataset(&mut import),
    };
    match outcome {
        Ok(dataset) => import.dataset = Some(dataset),
        Err(Stop::Refused(error)) => return Err(error),
        Err(Stop::Asked(asked)) => {
            import.question = Some(asked.question);
            import.answers = asked.answers;
        }
    }
    Ok(import)
}

/// The first rows whose places are wanted.
fn preview(
    frame: &HeadedTable,
    columns: &[PreviewColumn],
    is_wanted: impl Fn(usize) -> bool,
) -> Vec<(usize, Vec<String>)> {
    let cell =
        |row, column: &PreviewColumn| frame.cell(row, column.index).chars().take(80).collect();
    let rows =
        (0..frame.rows.len()).filter(|&place| is_wanted(place)).map(|place| frame.rows[place]);
    rows.take(PREVIEW_ROWS)
        .map(|row| (row.number(), columns.iter().map(|column| cell(row, column)).collect()))
        .collect()
}

fn locate(frame: &HeadedTable, column: &ColumnRef) -> Result<usize, ReadError> {
    let (found, name) = match column {
        ColumnRef::Index(i) => (Some(*i).filter(|&i| i < frame.width()), (i + 1).to_string()),
        ColumnRef::Name(name) => (frame.find(name), name.clone()),
    };
    let columns = || (0..frame.width()).map(|column| quoted(&frame.name(column))).collect();
    found.ok_or_else(|| ReadError::NoSuchColumn { name, columns: columns() })
}

struct Reading<'a> {
    frame: &'a HeadedTable<'a>,
    guessed: &'a Guessed,
    chosen: &'a [(usize, ColumnRole)],
    separator: Option<Separator>,
    options: Options,
    /// Before the user left any out.
    rows: usize,
}

impl<'a> Reading<'a> {
    fn dataset(&self, import: &mut Import) -> Result<Dataset, Stop> {
        let frame = self.frame;
        let options = &self.options;
        let Guessed { roles, naming, .. } = self.guessed;
        let layout = self.layout(import)?;
        let notes = &mut import.notes;
        let mut culture_index =
            CultureIndex::new(frame, roles, naming, &layout, options.labels, notes)?;
        if let Some(list) = &options.cultures {
            culture_index.choose(list).map_err(Stop::Refused)?;
        }
        let assembled = self.assemble(&layout, &culture_index, import);
        let all = culture_index.cultures.len();
        let chosen = culture_index.cultures.iter().filter(|listing| listing.is_chosen).count();
        if chosen < all {
            let is_chosen = |place| {
                culture_index
                    .of_row(place)
                    .is_some_and(|all| all.iter().any(|listing| listing.is_chosen))
            };
            import.preview = preview(frame, &import.columns, is_chosen);
            let all = counted(all, "culture");
            import
                .notes
                .push(format!("Read {} of the file's {all}, as you asked.", grouped(chosen)));
        }
        import.cultures = culture_index.cultures;
        let mut dataset = assembled.map_err(|stop| match stop {
            Stop::Asked(Asked { question: Question::TooManyCensuses, .. }) if chosen > 1 => {
                Question::PickCultures { cultures: all }.into()
            }
            Stop::Asked(Asked { question: Question::TooManyCensuses, .. }) if all == 1 => {
                Stop::Refused(ReadError::TooManyRows)
            }
            stop => stop,
        })?;
        if !tidy_export::is_tidy(frame) || !options.mends.is_empty() {
            let Import { cultures, notes, answers: offers, .. } = import;
            Review { dataset: &mut dataset, options, cultures, notes, offers }.settle()?;
        }
        let is_said = tidy_export::is_tidy(frame)
            || self.chosen.iter().any(|assigned| assigned.1 == ColumnRole::DeadAdults);
        let answer = options.dead.or(is_said.then_some(Dead::Each));
        dead::settle(&mut dataset, answer, &mut import.notes)?;
        dataset.timing.tolerance = options.tolerance.unwrap_or(dataset.timing.tolerance);
        dataset.timing.step = options.step.unwrap_or_else(|| dataset.default_step());
        dataset.timing.repeats = options.repeats.unwrap_or_default();
        Ok(dataset)
    }

    /// Only once the roles are beyond doubt.
    fn layout(&self, import: &mut Import) -> Result<Layout<'a>, Asked> {
        let frame = self.frame;
        let options = &self.options;
        let Guessed { roles, naming, series, .. } = self.guessed;
        let judge = RoleChecker { frame, roles, naming, series, chosen: self.chosen };
        let may_lack_stage = options.uncounted || judge.lacks_only_pupae();
        let mut layout = Layout::new(frame, roles, options.free_form, may_lack_stage)
            .map_err(|question| Asked { answers: judge.candidates_for(&question), question })?;
        if !tidy_export::is_tidy(frame) {
            judge.doubt().map_or(Ok(()), Err)?;
            import.answers.extend(judge.offer());
        }
        if let (Some(column), Shape::Series) =
            (columns_with(roles, ColumnRole::Variable).pop(), layout.shape)
        {
            layout.spread_variables(frame, column, options.labels, &mut import.notes)?;
        }
        import.lacks_stage = layout.uncounted.is_some();
        notes::describe(frame, roles, naming, &layout, &mut import.notes);
        Ok(layout)
    }

    fn assemble(
        &self,
        layout: &Layout,
        culture_index: &CultureIndex,
        import: &mut Import,
    ) -> Result<Dataset, Stop> {
        let frame = self.frame;
        let options = &self.options;
        let notes = &mut import.notes;
        let Guessed { roles, naming, series, .. } = self.guessed;
        if culture_index.cultures.len() == 1 && frame.rows.len() > MAX_ROWS {
            return Err(Stop::Refused(ReadError::TooManyRows));
        }
        let is_plain = layout.slots.is_empty() && !tidy_export::is_tidy(frame);
        let is_read = |&i: &usize| match roles[i] {
            ColumnRole::Other => is_plain && frame.mostly(i, is_number),
            role => role.is_numeric() || role == ColumnRole::Time,
        };
        let numeric: Vec<_> = (0..roles.len()).filter(is_read).collect();
        let decimal = match options.decimal {
            None => decimal_mark::decimal_mark(frame, &numeric, self.separator, notes)?,
            chosen => chosen,
        };
        let mark = decimal.unwrap_or(Decimal::Point);
        let times = &times::Reader { frame, layout, naming, series, options, decimal: mark, notes }
            .read(roles)?;
        let check_fields = match self.separator {
            None => |_, _| true,
            // With spaces between them, a missing cell shifts the rest just as an extra one does.
            Some(Separator::Spaces) => |row, header| row == header,
            Some(_) => |row, header| row <= header,
        };
        let holds_counts = |&i: &usize| roles[i].is_count() && roles[i].is_numeric();
        let counts: Vec<_> = (0..roles.len()).filter(holds_counts).collect();
        let may_be_logs = !tidy_export::is_tidy(frame) && layout.variables.is_empty();
        let base = match may_be_logs {
            true => logarithms::settle(frame, &counts, options, notes)?,
            false => None,
        };
        let faults = Faults::default();
        let mut assembly = Assembly {
            frame,
            roles,
            layout,
            culture_index,
            times,
            decimal,
            base,
            naming,
            check_fields,
            faults,
        };
        let mut dataset = assembly.run()?;
        let Faults { listed, count, rows } = assembly.faults;
        let names = |columns: &[usize]| columns.iter().map(|&column| frame.name(column)).collect();
        let time = [ColumnRole::Time, ColumnRole::TimePart].map(|role| columns_with(roles, role));
        dataset.source = Source {
            counts: names(&counts[..counts.len().min(Source::MOST_NAMED)]),
            time: names(&time.concat()),
            culture: names(naming),
            rows: self.rows,
            unread_rows: self.rows - frame.rows.len() + rows,
        };
        if !options.exclude_bad {
            import.bad_cells = listed;
            import.bad_cell_count = count;
        } else if let Some(first) = listed.first() {
            notes.push(format!(
                "Excluded {}. The first: {first}",
                counted(count, "unreadable cell")
            ));
        }
        if dataset.len() == 0 { Err(Question::NoRows.into()) } else { Ok(dataset) }
    }
}
