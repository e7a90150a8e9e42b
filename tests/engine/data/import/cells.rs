//! The files of `tests/fixtures/cases/cells`: a cell is read as the spreadsheet shows it.

use crate::tests::support::*;

#[test]
fn midnight_stays_on_its_day() {
    let dataset = read(case("cells/midnight.xlsx"));
    assert_eq!((dataset.len(), dataset.steps().len(), sums(&dataset)), (52, 51, vec![5812.0]));
}

#[test]
fn durations_and_times_of_day_are_hours() {
    for name in ["cells/durations.xlsx", "cells/durations.ods"] {
        let dataset = read(case(name));
        assert_eq!(times(&dataset), "0 12 24 36 48 60 72 84 96 108");
        assert_eq!(sums(&dataset), [1158.0]);
    }
    let dataset = read(case("cells/clock-times.xlsx"));
    assert_eq!((dataset.len(), dataset.steps().len(), sums(&dataset)), (10, 9, vec![1040.0]));
    assert_eq!(times(&read("Time,count\n8:30,4\n9:30,9\n10:30,7\n")), "8.5 9.5 10.5");
}

#[test]
fn a_text_box_is_no_part_of_its_cell() {
    let import = imported(case("cells/text-box.ods"));
    assert!(import.columns.iter().any(|column| column.name == "Adults"));
    let dataset = import.dataset.unwrap();
    assert_eq!((dataset.len(), dataset.counts().len()), (10, 3));
}

#[test]
fn one_high_byte_is_windows_1252() {
    assert_eq!(read(case("cells/micro-sign.csv")).column("mu_a").unwrap()[0], Some(0.96));
}

#[test]
fn a_translated_error_is_a_missing_count() {
    let dataset = read(case("cells/translated-error.csv"));
    assert_eq!(dataset.counts()[0].values.iter().filter(|count| count.is_none()).count(), 1);
}
