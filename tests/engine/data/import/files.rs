//! The nine real files, read with no help.

use crate::data::dataset::Shape;
use crate::data::export::tidy_csv;
use crate::data::stored::Entry;
use crate::data::timing::TimeUnit::{Days, Steps, Weeks, Years};
use crate::tests::support::*;

#[test]
fn each_gives_its_counts_and_sums_and_survives_export_and_storage() {
    for (file, shape, unit, cultures, rows, totals) in [
        ("hunt.csv", Shape::Stages, Weeks, 30, 1_902, &[119_393.0, 98_389.0, 115_516.0][..]),
        ("FlourBeetle_LPA.csv", Shape::Stages, Weeks, 4, 76, &[11_218.0, 5_495.0, 7_385.0]),
        (
            "tribolium_data_pilot.xlsx",
            Shape::Stages,
            Steps,
            24,
            240,
            &[32_379.0, 12_550.0, 65_639.0],
        ),
        ("beetle_data_FULL.csv", Shape::Stages, Weeks, 27, 589, &[3_964.0, 458.0, 3_577.0]),
        ("Tribolium.csv", Shape::Series, Days, 60, 480, &[20_565.0]),
        ("parus.csv", Shape::Series, Years, 1, 27, &[]),
    ] {
        let dataset = read(real_file!(file));
        let found = (dataset.shape, dataset.timing.unit, dataset.cultures.len(), dataset.len());
        assert_eq!(found, (shape, unit, cultures, rows), "{file}");
        assert_eq!(sums(&dataset)[..totals.len()], *totals, "{file}");
        assert_eq!(read(tidy_csv(&dataset)), dataset, "{file}");
        assert_eq!(Entry::new(file, &dataset).dataset().unwrap(), dataset, "{file}");
    }
}

#[test]
fn the_files_of_pairs() {
    for (file, pairs, first) in [
        ("ricker_data.csv", 60, "|2|11"),
        ("initial-density-dependence.csv", 125, "|5|2"),
        ("SockeyeSR.csv", 28, "|1940|963|2215"),
    ] {
        let dataset = read(real_file!(file));
        assert_eq!((dataset.shape, dataset.steps().len()), (Shape::Pairs, pairs), "{file}");
        assert!(censuses(&dataset)[0].ends_with(first), "{file}");
        assert_eq!(read(tidy_csv(&dataset)), dataset, "{file}");
    }
}

#[test]
fn the_pilot_workbook_passes_over_its_notes_and_its_phosphorus() {
    let import = imported(real_file!("tribolium_data_pilot.xlsx"));
    assert_eq!(import.sheet.as_deref(), Some("all_data"));
    assert_says(import.reading(), &["Pupae: “Pupae”", "Culture: “Label”.", "Dead adults"]);
    assert_says(import.dataset.unwrap().summary(), &["1 count missing"]);
}
