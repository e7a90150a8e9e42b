//! The made-up files of `tests/fixtures/cases`, each of which has the shape of a real one.

use crate::data::dataset::{Dataset, Shape};
use crate::data::import::Options;
use crate::inference::inputs::state_columns::state_columns;
use crate::model::{Model, ModelKind};
use crate::tests::inference::fits::{try_fit, values};
use crate::tests::support::*;

#[track_caller]
fn assert_estimates(dataset: &Dataset, names: &str, expected: &str) {
    let model = if dataset.shape == Shape::Stages { ModelKind::Lpa } else { ModelKind::Ricker };
    assert_all_digits(&values(&try_fit(dataset, &model, "").unwrap(), names), expected);
}

#[test]
fn population_beside_rainfall() {
    assert_estimates(&read(case("columns/population-rainfall.csv")), "b c", "2.8291 0.0010885");
}

#[test]
fn a_count_that_numbers_the_visits() {
    let (question, dataset) = answered(case("columns/count-is-visit-number.csv"), 0);
    assert_says(question, &["“count” runs 1, 2, 3"]);
    assert_estimates(&dataset, "b c", "4.6329 0.004724");
    assert_eq!(times(&dataset), "0 2 4 6 8 0 2 4 6 8");
    assert!(
        imported(case("columns/count-is-visit-number.csv"))
            .answers
            .iter()
            .all(|a| a.sketch.is_some())
    );
}

#[test]
fn a_running_total_of_the_dead() {
    let (question, dataset) = answered(case("columns/dead-running-total.csv"), 0);
    assert_says(question, &["running total", "in 3 rows"]);
    assert_eq!(
        dataset.column("dead_adults").unwrap()[..4],
        [None, Some(10.0), Some(5.0), Some(14.0)]
    );
    assert_estimates(&dataset, "mu_a", "0.10");
}

#[test]
fn a_heading_that_gives_the_step() {
    let dataset = read(case("times/step-heading.csv"));
    assert_eq!(dataset.steps().len(), 13);
    assert_estimates(&dataset, "mu_a", "0.093");
}

#[test]
fn brood_tables() {
    let (question, by_total) = answered(case("columns/brood-table-total.csv"), 0);
    assert_says(question, &["“Total”", "offspring of “Parent Esc.”"]);
    for dataset in [
        read(case("columns/brood-table-ages.csv")),
        by_total,
        read(case("columns/singular-names.csv")),
    ] {
        assert_eq!((dataset.shape, dataset.len()), (Shape::Pairs, 10));
        assert_estimates(&dataset, "b c", "3.2683 0.000010196");
    }
}

#[test]
fn states_take_columns_by_initial_and_never_by_position() {
    let text = |name| String::from_utf8(case(name)).unwrap();
    let model = ModelKind::custom(&text("models/predator-prey.txt")).unwrap();
    let plain = Options { free_form: true, ..Options::default() };
    let columns = |header| {
        let file = text("columns/predator-first.csv").replace("Lynx,Hare", header);
        state_columns(&read_with(file, &plain), model.spec(), &[])
    };
    assert_eq!(columns("Lynx,Hare"), [Some("Hare".into()), Some("Lynx".into())]);
    assert_eq!(columns("l,h"), [Some("h".into()), Some("l".into())]);
    for header in ["Fox,Vole", "Hawk,Hare", "Lynx,Humidity", "Hawk,Vole"] {
        assert_eq!(columns(header), [None, None], "{header}");
    }
}

#[test]
fn merged_cells_fill_their_range() {
    let merged = read(case("workbooks/merged-treatment.xlsx"));
    assert_eq!(merged, read(case("workbooks/unmerged-treatment.xlsx")));
    assert_estimates(&merged, "mu_a", "0.4622");
    assert_eq!(times(&read(case("workbooks/merged-weeks.xlsx"))), "0 2 4 6 8 0 2 4 6 8");
}

#[test]
fn a_hidden_sheet_is_passed_over_and_named() {
    let import = imported(case("workbooks/hidden-sheet.xlsx"));
    assert_eq!(
        (import.sheet.as_deref(), &*import.hidden_sheets),
        (Some("current"), &["old".into()][..])
    );
    assert_says(import.notes.concat(), &["hidden", "“old”"]);
    let old = Options { sheet: Some("old".into()), ..Options::default() };
    assert_ne!(Some(read_with(case("workbooks/hidden-sheet.xlsx"), &old)), import.dataset);
}

#[test]
fn numbers_stored_as_text() {
    let (question, dataset) = answered(case("workbooks/text-thousands.xlsx"), 1);
    assert_says(question, &["“21.150” in row 2"]);
    assert_eq!(censuses(&dataset)[0], "1|2001|21150|63326");
}

#[test]
fn ditto_marks_and_a_no_break_space() {
    assert_eq!(times(&read(case("columns/ditto-marks.csv"))), "0 2 4 6 8 10 12 14");
    assert_eq!(read(case("columns/nbsp-label.csv")).cultures, ["Mill pond"]);
}

#[test]
fn two_digit_years() {
    let expected: Vec<_> = (1965..=1972).map(|year| format!("{year}-06-15")).collect();
    assert_eq!(times(&read(case("times/two-digit-years.csv"))), expected.join(" "));
}

#[test]
fn twice_a_day() {
    let dataset = read(case("workbooks/twice-a-day.xlsx"));
    assert_eq!(dataset.summary(), "1 culture, 10 censuses, every 12 hours");
    assert_eq!((dataset.cell(1, 1), dataset.steps().len()), ("2024-01-01 20:00".into(), 9));
}

#[test]
fn half_swapped_dates() {
    let (question, dataset) = answered(case("workbooks/half-swapped-dates.xlsx"), 0);
    assert_says(question, &["real dates with dates kept as text", "swapped"]);
    assert_eq!(dataset.summary(), "1 culture, 8 censuses, every 14 days");
    assert_eq!(censuses(&dataset)[0], "1|2021-01-04|60|20|50");
}

#[test]
fn formulas_with_no_saved_value() {
    let cells = imported(case("workbooks/uncached-formula.xlsx")).bad_cells;
    assert_eq!(cells.iter().map(|cell| cell.row).collect::<Vec<_>>(), [4, 7]);
    assert_says(&cells[0], &["column “L”", "formula with no saved value"]);
}

#[test]
fn ordinary_data() {
    for (file, summary, transitions) in [
        ("times/yearly-survey-dates.csv", "1 culture, 8 censuses, about every year", 7),
        ("times/year-month.csv", "1 culture, 8 censuses, every month", 7),
        ("times/winter-seasons.csv", "1 culture, 8 censuses, every year", 7),
        ("columns/write-table.tsv", "1 culture, 8 censuses, every 2 weeks", 7),
        ("workbooks/jars-side-by-side.xlsx", "2 cultures, 16 censuses, every 2 weeks", 14),
        ("columns/long-species.csv", "1 culture, 12 censuses, every week", 11),
        ("times/generation-headings.csv", "3 cultures, 12 censuses, every step", 9),
        ("times/years-across.csv", "2 cultures, 16 censuses, every year", 14),
    ] {
        let dataset = read(case(file));
        assert_eq!((&*dataset.summary(), dataset.steps().len()), (summary, transitions), "{file}");
    }
    let first = |file| censuses(&read(case(file))).remove(0);
    assert_eq!(first("columns/write-table.tsv"), "1|0|60|20|50");
    assert_eq!(first("workbooks/jars-side-by-side.xlsx"), "Jar 1|0|60|20|50");
    assert_eq!(first("times/generation-headings.csv"), "1|1|25");
    assert_eq!(first("times/years-across.csv"), "Coot|1990|5");
    assert_eq!(read(case("columns/long-species.csv")).variable_names(), ["prey", "predator"]);
}
