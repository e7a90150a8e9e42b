//! Export, editing and the stored format.

use proptest::prelude::*;

use crate::data::dataset::{Column, Dataset, Shape};
use crate::data::export::tidy_csv;
use crate::data::stored::{Entry, StoredError};
use crate::data::timing::{Repeats, TimeUnit, Timing};
use crate::library::backup::Backup;
use crate::library::model::StoredModel;
use crate::tests::support::*;

#[test]
fn a_backup_in_format_1_opens_whole() {
    let backup = Backup::parse(include_str!("../../fixtures/backup-v1.json")).unwrap();
    let model = StoredModel::parse(&backup.models[0].text).unwrap();
    assert_eq!((&*model.name, &*model.text), ("Doubling", "# Doubling\nx' = 2*x\nx = 1"));
    let entry = Entry::parse(&backup.entries[0].text).unwrap();
    assert_eq!((&*entry.name, &*entry.fit), ("Simulated", "scale=sqrt&group=g@a"));
    let expected = "culture,time,L,P,A,c_pa,note,time_unit,model_step,repeated_times\n\
        a,0,250,5,100,0.35,first,weeks,4,split\n\
        a,2,15.5,,103,,,weeks,4,split\n\
        b,0,1,2,3,0,é,weeks,4,split\n";
    assert_eq!(tidy_csv(&entry.dataset().unwrap()), expected);
}

#[test]
fn each_format_opens_with_the_pairing_that_it_was_stored_with() {
    let backup = Backup::parse(include_str!("../../fixtures/backup-datasets-v2.json")).unwrap();
    let [old, new, hourly] = [0, 1, 2].map(|i| Entry::parse(&backup.entries[i].text).unwrap());
    assert_eq!(old.dataset().unwrap().steps(), [(0, 1), (2, 3)]);
    assert_eq!(new.dataset().unwrap().steps(), [(0, 1), (1, 2), (2, 3)]);
    assert_eq!(new.exact_id, "0123456789");
    assert_says(times(&hourly.dataset().unwrap()), &["2024-01-01 06:00 2024-01-01 18:00"]);
}

#[test]
fn only_a_dataset_that_needs_format_2_is_written_in_it() {
    let even = read("day,N\n0,5\n14,9\n28,7");
    let uneven = read("day,N\n0,5\n14,9\n28,7\n41,8");
    let mut entry = Entry::new("x", &even);
    assert!(entry.to_json().contains(r#""version":1"#) && !entry.to_json().contains("exact_id"));
    entry.take_data(Entry::new("x", &uneven));
    assert_says(entry.to_json(), &[r#""version":2"#]);
}

#[test]
fn newer_and_damaged_entries_say_which_they_are() {
    assert_eq!(
        Entry::parse(r#"{"version":3,"else":[]}"#),
        Err(StoredError::Newer { found: 3, known: 2 })
    );
    assert!(matches!(Entry::parse("{\"version\":1,"), Err(StoredError::Damaged { .. })));
    let mut entry = Entry::new("x", &read("N\n1\n2"));
    entry.body.truncate(40);
    assert!(matches!(entry.dataset(), Err(StoredError::Damaged { .. })));
    assert_eq!(Backup::parse("week,N"), Err(StoredError::NotBackup));
}

#[test]
fn the_stored_form_is_smaller_than_the_file() {
    let file = real_file!("hunt.csv");
    assert!(Entry::new("hunt", &read(&file)).to_json().len() < file.len() / 3);
}

#[test]
fn a_formula_stays_text_in_an_export() {
    let dataset = read("rep,week,N,=note\n=1+1,0,5,@x\n=1+1,2,6,-4");
    let expected = "culture,time,N,'=note,time_unit\n'=1+1,0,5,'@x,weeks\n'=1+1,2,6,-4,weeks\n";
    assert_eq!(tidy_csv(&dataset), expected);
    assert_eq!(read(expected).cultures, ["=1+1"]);
}

#[test]
fn an_edited_row_stays_until_it_is_sorted_and_a_bad_edit_changes_nothing() {
    let mut dataset = read("rep,week,N,note\na,0,5,x\na,2,6,y\nb,0,7,z\nb,2,8,w");
    let before = dataset.clone();
    for (column, typed, said) in [
        (2, "-1", "negative"),
        (2, "many", "not a number"),
        (1, "", "not a time"),
        (0, " ", "name"),
    ] {
        assert_says(dataset.set_cell(0, column, typed).unwrap_err(), &[said]);
    }
    assert_eq!(dataset, before);
    for (row, column, typed) in [(0, 1, "4"), (1, 2, ""), (2, 0, "a"), (3, 0, "c"), (2, 3, "new")] {
        dataset.set_cell(row, column, typed).unwrap();
    }
    assert_eq!(censuses(&dataset), ["a|4|5", "a|2|", "a|0|7", "c|2|8"]);
    assert!(before.is_sorted() && !dataset.is_sorted());
    dataset.sort();
    assert_eq!(censuses(&dataset), ["a|0|7", "a|2|", "a|4|5", "c|2|8"]);
    assert_eq!(dataset.texts[0].values.iter().collect::<Vec<_>>(), ["new", "y", "x", "w"]);
    assert_eq!(dataset.cultures, ["a", "c"]);
}

fn datasets() -> impl Strategy<Value = Dataset> {
    let name = prop_oneof![
        "[!-~é]([ -~é]{0,8}[!-~])?",
        "NA|Total|=1\\+1|'=x|# a|// b|% c|1|01|culture",
        "a[;=+'x]{1,7}"
    ];
    let count =
        prop::option::of(prop_oneof![(0..2_000).prop_map(f64::from), 0.0..1e6, Just(1.234)]);
    let row = (0..3_u32, -5..40_i32, prop::collection::vec(count, 3), name.clone());
    let units = prop::sample::select(vec![TimeUnit::Steps, TimeUnit::Weeks, TimeUnit::Dates]);
    let parts = (
        prop::collection::btree_set(name, 3),
        prop::collection::vec(row, 1..12),
        0..4_usize,
        units,
        1..4_u8,
        any::<bool>(),
        prop::sample::select(vec![0.0, 0.1, 0.4]),
    );
    parts.prop_map(|(cultures, rows, shape, unit, step, split, tolerance)| {
        let shape = Shape::ALL[shape];
        let column = |(i, name): (usize, &&str)| Column {
            name: (*name).into(),
            values: rows.iter().map(|row| row.2[i]).collect(),
        };
        let repeats = if split { Repeats::Split } else { Repeats::Skip };
        let mut dataset = Dataset {
            source: Default::default(),
            shape,
            timing: Timing { unit, step: step.into(), repeats, tolerance },
            cultures: cultures.into_iter().collect(),
            culture_of: rows.iter().map(|row| row.0).collect(),
            times: rows.iter().map(|row| row.1.into()).collect(),
            numbers: shape.count_names().iter().enumerate().map(column).collect(),
            texts: vec![Column {
                name: "Pupae".into(),
                values: rows.iter().map(|r| &r.3).collect(),
            }],
        };
        dataset.sort();
        dataset
    })
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn export_then_import_is_the_identity(dataset in datasets()) {
        prop_assert_eq!(read(tidy_csv(&dataset)), dataset);
    }

    #[test]
    fn store_then_open_is_the_identity(dataset in datasets()) {
        let stored = Entry::new("name", &dataset).to_json();
        prop_assert_eq!(Entry::parse(&stored).unwrap().dataset().unwrap(), dataset);
    }
}
