//! A clean file with headings of nonsense, or with a column of noise, is read the same or raises a
//! question. It is never read as something else.

use proptest::prelude::*;

use crate::data::dataset::Dataset;
use crate::data::import::{Options, import};
use crate::tests::support::*;

#[derive(Clone, Debug)]
struct File {
    headings: Vec<String>,
    columns: Vec<Vec<String>>,
}

impl File {
    fn text(&self) -> String {
        let row = |row: usize| self.columns.iter().map(|cells| &*cells[row]).collect::<Vec<_>>();
        let rows = (0..self.columns[0].len()).map(|index| row(index).join(","));
        [self.headings.join(",")].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
    }
}

/// One to four cultures, by culture or by time, with one count or three stages, in any order.
fn clean_files() -> impl Strategy<Value = File> {
    let design = (1..5_usize, 6..16_usize, 0..4_usize, any::<[bool; 3]>());
    let noise = prop::collection::vec(0.5..1.5_f64, 180);
    let order = Just((0..5).collect::<Vec<usize>>()).prop_shuffle();
    (design, noise, 20.0..900.0_f64, order).prop_map(|(design, noise, level, order)| {
        let (cultures, censuses, clock, [is_staged, is_by_time, is_worded]) = design;
        let place = |row: usize| match is_by_time {
            true => (row % cultures, row / cultures),
            false => (row / censuses, row % censuses),
        };
        let column = |heading: &str, cell: &dyn Fn(usize) -> String| {
            (heading.to_owned(), (0..cultures * censuses).map(cell).collect::<Vec<_>>())
        };
        let time = |row| match (clock, place(row).1) {
            (0, step) => (2 * step).to_string(),
            (1, step) => (1990 + step).to_string(),
            (2, step) => format!("2021-03-{:02}", 1 + 2 * step),
            (_, step) => (1 + step).to_string(),
        };
        let culture = |row| match is_worded {
            true => ["north", "south", "east", "west"][place(row).0].to_owned(),
            false => (place(row).0 + 1).to_string(),
        };
        let mut columns = vec![column(["week", "year", "date", "generation"][clock], &time)];
        columns.extend((cultures > 1).then(|| column("jar", &culture)));
        let counts = if is_staged { &["larvae", "pupae", "adults"][..] } else { &["count"] };
        for (stage, heading) in counts.iter().enumerate() {
            columns
                .push(column(heading, &|row| (level * noise[3 * row + stage]).round().to_string()));
        }
        let (headings, columns) = order.iter().filter_map(|&i| columns.get(i).cloned()).unzip();
        File { headings, columns }
    })
}

/// The counts at the two ends of each step, which is all that a fit sees.
fn steps(dataset: &Dataset) -> Vec<String> {
    let counts = |row: usize| dataset.counts().iter().map(|c| c.values[row]).collect::<Vec<_>>();
    let ends =
        dataset.steps().into_iter().map(|(from, to)| format!("{:?}", [counts(from), counts(to)]));
    let mut steps: Vec<_> = ends.collect();
    steps.sort();
    steps
}

fn is_same_or_asked(clean: &File, changed: &File) -> Result<(), TestCaseError> {
    let import = import(changed.text().as_bytes(), &Options::default()).unwrap();
    match import.dataset {
        Some(dataset) if import.question.is_none() => {
            prop_assert!(
                import.bad_cells.is_empty() && steps(&dataset) == steps(&read(clean.text())),
                "{}\n{:?}",
                changed.text(),
                import.columns
            );
        }
        _ => prop_assert!(!import.answers.is_empty(), "{}\n{:?}", changed.text(), import.question),
    }
    Ok(())
}

/// Whole numbers, decimals, a few levels or a few words.
fn noise_cell(kind: usize, draw: u32) -> String {
    match kind {
        0 => draw.to_string(),
        1 => (f64::from(draw) / 10.0).to_string(),
        2 => (draw % 4).to_string(),
        _ => ["ann", "bob", "cyd"][draw as usize % 3].into(),
    }
}

const NONSENSE: &str = "[bcdfgjkqvwxz][aeiou][jqxz][a-z]{0,4}";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn headings_of_nonsense(
        clean in clean_files(),
        names in prop::collection::hash_set(NONSENSE, 5).prop_map(|names| {
            let mut names = Vec::from_iter(names);
            names.sort();
            names
        }),
        is_renamed: [bool; 5],
        renames_all: bool,
    ) {
        let mut changed = clean.clone();
        for (i, heading) in changed.headings.iter_mut().enumerate() {
            if renames_all || is_renamed[i] {
                heading.clone_from(&names[i]);
            }
        }
        is_same_or_asked(&clean, &changed)?;
    }

    #[test]
    fn a_column_of_noise(
        clean in clean_files(),
        name in prop_oneof![NONSENSE, "[a-z]{2}"],
        draws in prop::collection::vec(0..500_u32, 60),
        kind in 0..4_usize,
        place in 0..6_usize,
        renamed in prop::option::of(0..5_usize),
    ) {
        let mut changed = clean.clone();
        if let Some(heading) = renamed.and_then(|i| changed.headings.get_mut(i)) {
            *heading = "zuqqa".into();
        }
        let cells = draws[..clean.columns[0].len()].iter().map(|&draw| noise_cell(kind, draw));
        let place = place.min(clean.columns.len());
        changed.headings.insert(place, name);
        changed.columns.insert(place, cells.collect());
        is_same_or_asked(&clean, &changed)?;
    }
}
