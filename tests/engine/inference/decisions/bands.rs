use super::{Growth, LEVELLING, WITH_A_GAP, answer, ask, simulated, solved, yearly};
use crate::data::dataset::Dataset;
use crate::inference::decisions::bands::Outlook;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::origin::Origin;
use crate::jobs::decisions::inquiry::{Findings, Question};
use crate::model::number::ln;
use crate::tests::support::*;

const TEN_STEPS: Question = Question::Forecast { steps: 10, culture: None };
const AUTO: &str = "method=auto&fit.model=auto";

pub fn outlook(dataset: &Dataset, model: &str, keys: &str) -> Outlook {
    let Ok(Findings::Outlooks(mut all, _)) = ask(dataset, model, keys, TEN_STEPS) else { panic!() };
    all.swap_remove(0)
}

/// The 5% and 95% points, 10 steps on.
fn band(dataset: &Dataset, model: &str, keys: &str) -> [f64; 2] {
    let [low, .., high] = &outlook(dataset, model, keys).bands[0];
    [low[10], high[10]]
}

#[test]
fn grizzlies_in_ten_years() {
    let [low, high] = band(&read(real_file!("grizzly.csv")), "density-independent", "");
    assert_near(low, 61.8, 6.18);
    assert_near(high, 243.1, 24.31);
}

/// The share of simulated series whose true number is in the band.
fn coverage(model: &str, keys: &str, counts: usize, tau: f64, growth: Growth) -> f64 {
    const SERIES: u64 = 200;
    let is_held = for_seeds(SERIES, |seed| {
        let (truth, seen) = simulated(seed, counts + 10, tau, growth);
        let [low, high] = band(&yearly(seen.into_iter().take(counts)), model, keys);
        (low..=high).contains(&truth[counts + 9])
    });
    let share = is_held.iter().filter(|&&is_held| is_held).count() as f64 / SERIES as f64;
    println!("{model}, {keys}: {share}");
    share
}

#[test]
fn bands_of_90_percent_hold_the_truth_on_short_series() {
    assert_near(coverage("density-independent", "", 15, 0.0, |_| 0.02), 0.9, 0.05);
    assert_near(coverage("ricker", "", 15, 0.0, |count| 1.5 * (1.0 - count / 100.0)), 0.9, 0.05);
}

#[test]
fn so_do_those_of_a_walk_that_is_counted_with_error() {
    let found = coverage("density-independent", "method=state-space", 20, 0.2, |_| 0.0);
    assert_near(found, 0.93, 0.04);
}

#[test]
#[ignore = "a measurement for docs/forecasting.md, which takes minutes"]
fn coverage_when_the_model_is_chosen() {
    let cases: [(f64, Growth); 6] = [
        (0.0, |_| 0.02),
        (0.2, |_| 0.0),
        (0.0, |count| 1.5 * (1.0 - count / 100.0)),
        (0.0, |count| 0.1 * (1.0 - count / 100.0)),
        (0.2, |count| -0.5 * ln(count / 100.0)),
        // No candidate has this curve.
        (0.0, |count| ln(2.0 / (1.0 + (count / 100.0).powi(3)))),
    ];
    let found = cases.map(|(tau, growth)| coverage("ricker", AUTO, 15, tau, growth));
    assert!(found.iter().all(|&share| share > 0.8), "{found:?}");
}

#[test]
fn doubt_about_the_model_widens_the_band_of_a_weakly_regulated_series() {
    let width = |seed, keys| {
        let (_, counts) = simulated(seed, 15, 0.0, |count| 0.1 * (1.0 - count / 100.0));
        let [low, high] = band(&yearly(counts), "ricker", keys);
        ln(high / low)
    };
    let is_wider = for_seeds(10, |seed| width(seed, AUTO) > width(seed, ""));
    assert!(is_wider.iter().filter(|&&is_wider| is_wider).count() >= 7, "{is_wider:?}");
}

#[test]
fn a_regulation_that_is_not_established_brings_the_answer_without_it() {
    let (_, counts) = simulated(3, 15, 0.0, |_| 0.0);
    let dataset = yearly(counts);
    let told = answer(&dataset, "ricker", "", TEN_STEPS);
    assert!(told.sentence.contains("density-independent"), "{}", told.sentence);
    let marks = &told.drawing.panels[0].predicted;
    let low = marks.iter().find(|mark| mark.name.contains("no limit")).unwrap().points[10].1;
    assert_near(low / band(&dataset, "density-independent", "")[0], 1.0, 0.15);
}

#[test]
fn a_forecast_starts_from_the_last_count_though_the_one_before_was_missed() {
    let dataset = yearly(LEVELLING.into_iter().chain([f64::NAN, 40.0]));
    for (model, keys) in [("ricker", ""), ("delayed-gompertz", ""), ("ricker", "fit.model=auto")] {
        let Outlook { origin, bands, .. } = outlook(&dataset, model, keys);
        assert_eq!((origin.row, bands[0][2][0]), (17, 40.0));
    }
    let (_, earlier) = solved(&dataset, "ricker", "last=2012");
    assert_eq!(Origin::all(&earlier, &dataset).unwrap()[0].row, 12);
}

#[test]
fn the_table_of_all_forecasts_has_a_row_for_each_future_year() {
    let told = answer(&yearly(WITH_A_GAP), "ricker", "", Question::AllForecasts { steps: 5 });
    let csv = told.sheets[0].to_csv();
    let lines: Vec<_> = csv.lines().collect();
    assert!(lines[0].ends_with("quantile_05,quantile_25,quantile_50,quantile_75,quantile_95"));
    let years = lines[lines.len() - 5..].iter().map(|line| line.split(',').nth(1).unwrap());
    assert!(years.eq(["2025", "2026", "2027", "2028", "2029"]));
    assert!(told.skips_gaps);
}

#[test]
fn the_band_does_not_depend_on_how_the_equations_are_written() {
    let typed = band(&yearly(LEVELLING), "N' = N*exp(r*(1 - N/K))\nr = 0.5\nK = 100\nN = 50", "");
    for (typed, built_in) in typed.into_iter().zip(band(&yearly(LEVELLING), "ricker", "")) {
        assert_near(typed, built_in, 0.02 * built_in);
    }
}

#[test]
fn least_squares_on_raw_counts_gets_no_band() {
    let refusal = ask(&yearly(LEVELLING), "ricker", "method=cls&scale=raw", TEN_STEPS).err();
    assert_eq!(refusal, Some(DecisionError::NoNoise));
}
