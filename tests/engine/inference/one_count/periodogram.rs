//! The test for a cycle against red noise.

use super::truths::Dice;
use super::yearly;
use crate::data::dataset::Dataset;
use crate::inference::testing::cycle_test::{CycleTest, cycle_test};
use crate::model::ModelKind;
use crate::model::number::exp;
use crate::tests::inference::fits::try_fit;
use crate::tests::support::*;

fn of_logs(dataset: &Dataset) -> CycleTest {
    cycle_test(&try_fit(dataset, &ModelKind::Ricker, "").unwrap(), dataset, 0, 0).unwrap()
}

#[track_caller]
fn assert_peak(test: &CycleTest, expected: &str) {
    assert_all_digits(&[test.rho, test.periods[test.peak], test.powers[test.peak]], expected);
}

#[test]
fn real_series_have_the_reference_peaks() {
    let tits = of_logs(&read(real_file!("parus.csv")));
    assert_peak(&tits, "0.0461 9.455 0.1770");
    assert_near(tits.p, 0.98, 0.015);
    let dogs = of_logs(&read(real_file!("wilddogs.csv")));
    assert_peak(&dogs, "0.3907 5.250 0.2280");
    assert_near(dogs.p, 0.93, 0.025);

    let hunt = read(real_file!("hunt.csv"));
    let fit = try_fit(&hunt, &ModelKind::Lpa, "cultures=1-24&last=80&scale=sqrt").unwrap();
    let culture = hunt.cultures.iter().position(|name| name == "13").unwrap();
    let larvae = cycle_test(&fit, &hunt, culture, 0).unwrap();
    assert_peak(&larvae, "0.0000 2.857 0.5906");
    assert!(larvae.p < 0.002 && larvae.band.is_some());
}

/// A test against white noise would raise 22%.
#[test]
fn red_noise_with_missed_censuses_is_seldom_called_a_cycle() {
    let p_values = for_seeds(100, |seed| {
        let mut dice = Dice::new(seed);
        let mut log = 0.0;
        let count = |year: u32| {
            log = 0.5 * log + 0.3 * dice.normal();
            if year % 11 == 7 { f64::NAN } else { (500.0 * exp(log)).round() }
        };
        of_logs(&yearly(&(0..30).map(count).collect::<Vec<_>>())).p
    });
    assert!(p_values.iter().filter(|&&p| p < 0.05).count() <= 9);
}
