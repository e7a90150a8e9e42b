//! The files of `tests/fixtures/cases/meanings`, whose columns or rows are easily mistaken.

use crate::data::dataset::{Dataset, Shape};
use crate::data::import::{ColumnRef, Correction, Options};
use crate::model::ModelKind;
use crate::tests::inference::fits::{try_fit, values};
use crate::tests::support::*;

fn file(name: &str) -> Vec<u8> {
    case(&format!("meanings/{name}"))
}

/// `size` is the cultures, the censuses and the transitions. `estimate` is a name and its digits.
#[track_caller]
fn assert_reads(name: &str, dataset: &Dataset, size: [usize; 3], sum: &[f64], estimate: &str) {
    let fit = try_fit(dataset, &ModelKind::Ricker, "").unwrap();
    let cultures = if dataset.shape == Shape::Pairs { 1 } else { dataset.cultures.len() };
    assert_eq!([cultures, dataset.len(), fit.reading.used], size, "{name}");
    // The sums are known to their last digit.
    let scale = if sum[0].fract() == 0.0 { 1.0 } else { 10.0 };
    let found: Vec<_> = sums(dataset).iter().map(|sum| (sum * scale).round() / scale).collect();
    assert_eq!(found, sum, "{name}");
    if let Some((parameter, digits)) = estimate.split_once(' ') {
        assert_all_digits(&values(&fit, parameter), digits);
    }
}

#[test]
fn files_that_need_no_question() {
    for (name, size, sum, estimate) in [
        ("french-year.csv", [1, 16, 13], &[2886.0][..], "b 3.24"),
        ("comment-with-commas.csv", [1, 13, 11], &[2251.0], ""),
        ("header-of-two-rows.csv", [1, 14, 14], &[133_518.0, 111_025.0], "b 2.79"),
        ("hour-beside-date.csv", [2, 32, 30], &[5710.0], ""),
        ("week-of-year.csv", [1, 40, 36], &[6749.0], "b 3.01"),
        ("treatment-in-days.csv", [6, 36, 30], &[5272.0], "b 3.10"),
        ("staggered-series.csv", [3, 42, 39], &[10_718.0], ""),
        ("full-width-digits.csv", [1, 12, 11], &[2045.0], ""),
        ("culture-called-all.csv", [3, 48, 45], &[8365.0], ""),
        ("wide-same-label.csv", [5, 40, 35], &[6225.0], ""),
        ("average-rows.csv", [3, 30, 27], &[4980.0], ""),
        ("stacked-tables.xlsx", [2, 20, 18], &[2319.0], ""),
        ("month-not-recorded.csv", [2, 20, 18], &[3241.0], ""),
        ("one-answer.csv", [1, 14, 13], &[243.4], ""),
    ] {
        assert_reads(name, &read(file(name)), size, sum, estimate);
    }
}

#[test]
fn files_whose_first_answer_is_right() {
    for (name, size, sum, estimate) in [
        ("phosphorus.csv", [1, 16, 15], &[2900.0][..], "c 0.00550"),
        ("start-end-times.csv", [1, 16, 15], &[2789.0], "b 2.83"),
        ("observer-as-culture.csv", [2, 24, 22], &[4626.0], "b 9.64"),
        ("log-counts.csv", [1, 20, 19], &[12_642.0], "c 0.00256"),
        ("missing-9999.csv", [1, 24, 18], &[38_344.0], "b 2.68"),
        ("counted-twice.csv", [4, 64, 60], &[9273.0], ""),
        ("count-not-offered.csv", [1, 14, 13], &[2461.0], ""),
    ] {
        assert_reads(name, &answered(file(name), 0).1, size, sum, estimate);
    }
}

#[test]
fn an_answer_settles_only_what_was_asked() {
    let (_, dataset) = answered(file("answer-loses-pairs.csv"), 1);
    assert_reads("total spawners", &dataset, [1, 16, 16], &[149_133.0, 131_491.0], "b 3.47");
    assert_eq!(answered(file("answer-loses-pairs.csv"), 0).1.shape, Shape::Pairs);
}

#[test]
fn every_column_that_could_be_the_count_is_offered_with_a_plot() {
    let answers = imported(file("count-not-offered.csv")).answers;
    let single: Vec<_> = answers.iter().filter(|answer| answer.label.starts_with('“')).collect();
    assert_eq!((single.len(), single[0].label.as_str()), (8, "“Keratella”"));
    assert!(single.iter().all(|answer| answer.sketch.is_some()));
}

#[test]
fn a_footnote_mark_is_no_digit() {
    let bad = imported(file("footnote-mark.xlsx")).bad_cells;
    assert_eq!(bad.len(), 1);
    assert_says(&bad[0], &["Row 8", "120²"]);
    let column = ColumnRef::Name("count".into());
    let corrections = vec![Correction { row: 8, column, text: "120".into() }];
    let dataset =
        read_with(file("footnote-mark.xlsx"), &Options { corrections, ..Options::default() });
    assert_reads("corrected", &dataset, [1, 14, 13], &[1644.0], "b 2.96");
}

#[test]
fn a_total_of_the_dead_with_small_dips() {
    let (question, dataset) = answered(file("dead-total-with-dips.csv"), 0);
    assert_says(question, &["running total"]);
    let fit = try_fit(&dataset, &ModelKind::Lpa, "").unwrap();
    assert_eq!((dataset.len(), fit.reading.used), (20, 18));
    assert_all_digits(&values(&fit, "mu_a"), "0.076");
}

#[test]
fn zeros_before_animals_are_no_extinction() {
    let dataset = read(file("zeros-then-animals.csv"));
    assert_eq!(dataset.len(), 24);
    let fit = try_fit(&dataset, &ModelKind::Ricker, "fit.skip_extinct=1").unwrap();
    let notes: String = fit.notes_in_words().concat();
    assert_says(&notes, &["3 steps", "from zero to zero"]);
    assert!(!notes.contains("died out"), "{notes}");
}

#[test]
fn a_culture_called_all_can_be_fitted_alone() {
    let dataset = read(file("culture-called-all.csv"));
    assert_eq!(try_fit(&dataset, &ModelKind::Ricker, "cultures=%5Call").unwrap().reading.used, 15);
}
