use super::{LEVELLING, solved, yearly};
use crate::data::dataset::Dataset;
use crate::inference::decisions::bands::bands;
use crate::inference::decisions::draws::Draws;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::origin::Origin;
use crate::model::number::{exp, ln};
use crate::model::process::{generator, standard_normal};
use crate::tests::support::*;

/// The 5% and 95% points, 10 steps on.
fn band(dataset: &Dataset, model: &str, keys: &str) -> [f64; 2] {
    let (problem, fit) = solved(dataset, model, keys);
    let draws = Draws::new(&problem, &fit, 1).unwrap();
    let [low, .., high] = &bands(&Origin::of(&fit, dataset, 0, 1).unwrap(), &draws.sample, 10)[0];
    [low[10], high[10]]
}

#[test]
fn grizzlies_in_ten_years() {
    let [low, high] = band(&read(real_file!("grizzly.csv")), "density-independent", "");
    assert_near(low, 61.8, 6.18);
    assert_near(high, 243.1, 24.31);
}

/// The share of simulated series whose true number is in the band. `growth` is that of the log.
fn coverage(model: &str, keys: &str, counts: usize, tau: f64, growth: fn(f64) -> f64) -> f64 {
    const SERIES: u64 = 200;
    let is_held = for_seeds(SERIES, |seed| {
        let mut generator = generator(seed, 0);
        let mut log = ln(100.0);
        let mut seen = Vec::new();
        for _ in 0..counts + 9 {
            seen.push(exp(log + tau * standard_normal(&mut generator)));
            log += growth(exp(log)) + 0.2 * standard_normal(&mut generator);
        }
        let [low, high] = band(&yearly(seen.into_iter().take(counts)), model, keys);
        (low..=high).contains(&exp(log))
    });
    is_held.iter().filter(|&&is_held| is_held).count() as f64 / SERIES as f64
}

#[test]
fn bands_of_90_percent_hold_the_truth_on_short_series() {
    assert_near(coverage("density-independent", "", 15, 0.0, |_| 0.02), 0.9, 0.05);
    assert_near(coverage("ricker", "", 15, 0.0, |count| 1.5 * (1.0 - count / 100.0)), 0.9, 0.05);
}

#[test]
fn a_forecast_starts_from_the_last_count_though_the_one_before_was_missed() {
    let dataset = yearly(LEVELLING.into_iter().chain([f64::NAN, 40.0]));
    let (_, fit) = solved(&dataset, "ricker", "");
    let origin = Origin::of(&fit, &dataset, 0, 1).unwrap();
    assert_eq!((origin.row, &origin.setup.start[..]), (17, &[40.0][..]));
    let (_, earlier) = solved(&dataset, "ricker", "last=2012");
    assert_eq!(Origin::of(&earlier, &dataset, 0, 1).unwrap().row, 12);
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
    let (problem, fit) = solved(&yearly(LEVELLING), "ricker", "method=cls&scale=raw");
    assert_eq!(Draws::new(&problem, &fit, 1).err(), Some(DecisionError::NoNoise));
}
