use super::bands::outlook;
use super::{Growth, WITH_A_GAP, simulated, yearly};
use crate::data::dataset::Dataset;
use crate::inference::fit::fit;
use crate::model::ModelKind;
use crate::model::number::ln;
use crate::scenario::views::fit::read;
use crate::tests::support::{assert_near, for_seeds};

const ERROR: &str = "method=state-space";

/// The 95% band and the median of each true number.
fn bands(dataset: &Dataset, model: &str) -> Vec<[f64; 3]> {
    let fit = fit(dataset, &ModelKind::parse(model).unwrap(), &read(ERROR).0, true).unwrap();
    fit.latent.unwrap().series[0].moments.iter().map(|moment| moment.truth[0]).collect()
}

#[test]
fn with_no_process_noise_the_bands_of_the_past_and_the_future_agree() {
    let dataset = yearly(WITH_A_GAP);
    let past = bands(&dataset, "gompertz");
    // The first count is 42, and its error is 9%.
    assert!(past[0][0] > 42.0 / 1.3 && past[0][2] < 42.0 * 1.3, "{:?}", past[0]);
    let [low, .., high] = &outlook(&dataset, "gompertz", ERROR).bands[0];
    let ratio = ln(high[0] / low[0]) / ln(past[24][2] / past[24][0]);
    // A normal 90% band is 0.84 as wide as a 95% one.
    assert_near(ratio, 0.84, 0.2);
}

#[test]
fn bands_of_95_percent_hold_the_true_numbers() {
    const YEARS: usize = 25;
    const SERIES: u64 = 100;
    let cases: [(_, Growth); 3] = [
        ("gompertz", |count| -0.4 * ln(count / 100.0)),
        ("ricker", |count| 0.6 * (1.0 - count / 100.0)),
        // The wrong model.
        ("gompertz", |count| 0.6 * (1.0 - count / 100.0)),
    ];
    for (model, growth) in cases {
        let held = for_seeds(SERIES, |seed| {
            let (truth, counts) = simulated(seed, YEARS, 0.2, growth);
            let all = bands(&yearly(counts), model).into_iter().zip(truth);
            all.filter(|([low, _, high], truth)| (low..=high).contains(&truth)).count()
        });
        let share = held.iter().sum::<usize>() as f64 / (YEARS as f64 * SERIES as f64);
        println!("{model}: {share}");
        assert_near(share, 0.95, 0.04);
    }
}
