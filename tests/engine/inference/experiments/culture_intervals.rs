//! Intervals with the culture as the replicate.

use super::{LPA, ON_ROOTS, PILOT, Plan, assert_within, completed};
use crate::inference::result::Fit;
use crate::inference::testing::statistics::mean;
use crate::model::ModelKind;
use crate::report::fit::tables;
use crate::tests::inference::fits::{simulated, try_fit, values};
use crate::tests::inference::state_space::simulated::miscounted;
use crate::tests::inference::verdict::faults::ricker;
use crate::tests::support::*;

#[track_caller]
fn interval(fit: &Fit, name: &str) -> [f64; 2] {
    let interval = fit.estimate(name).unwrap().by_culture.unwrap_or_else(|| panic!("{name}"));
    [interval.low, interval.high]
}

#[track_caller]
fn assert_intervals(fit: &Fit, expected: &[(&str, [f64; 2])]) {
    expected.iter().for_each(|&(name, ends)| assert_within(interval(fit, name), ends, 0.02));
}

#[test]
fn of_hunt_are_the_reference_ones() {
    let dataset = read(real_file!("hunt.csv"));
    assert_intervals(
        &completed(&dataset, &LPA, "method=auto&cultures=1-24&last=80"),
        &[
            ("b", [9.586, 11.20]),
            ("c_el", [0.01616, 0.01840]),
            ("c_ea", [0.01258, 0.01345]),
            ("mu_l", [0.1794, 0.2048]),
            ("c_pa", [0.003838, 0.005559]),
            ("mu_a", [0.005003, 0.01163]),
        ],
    );
    assert_intervals(
        &completed(&dataset, &LPA, "method=auto"),
        &[
            ("b", [8.232, 10.96]),
            ("c_el", [0.01317, 0.01643]),
            ("c_ea", [0.01253, 0.01562]),
            ("mu_l", [0.1451, 0.1799]),
        ],
    );
}

#[test]
fn of_the_smaller_experiments_are_the_reference_ones() {
    assert_intervals(
        &completed(&read(real_file!("FlourBeetle_LPA.csv")), &LPA, ON_ROOTS),
        &[
            ("b", [4.657, 13.40]),
            ("c_el", [0.007740, 0.009484]),
            ("c_pa", [0.01470, 0.02326]),
            ("mu_l", [0.4523, 0.5975]),
            ("mu_a", [0.06596, 0.1614]),
        ],
    );
    assert_intervals(
        &completed(&read(real_file!(PILOT)), &LPA, ON_ROOTS),
        &[("b", [4.454, 8.295]), ("mu_l", [0.5473, 0.6013]), ("mu_a", [0.05237, 0.08774])],
    );
}

#[test]
fn cover_the_truth_where_cultures_differ_and_the_profile_does_not() {
    let plan = Plan::new([3, 3], 0.25);
    let covered = for_seeds(200, |seed| {
        let fit = completed(&plan.dataset(seed), &LPA, ON_ROOTS);
        let truth = plan.truth.parameters[5];
        let [low, high] = interval(&fit, "mu_a");
        let profile = fit.estimate("mu_a").unwrap().interval.unwrap();
        [low..high, profile.low.unwrap()..profile.high.unwrap()].map(|ends| ends.contains(&truth))
    });
    let [by_culture, by_census] = [0, 1].map(|i| covered.iter().filter(|both| both[i]).count());
    println!("Of 200: {by_culture} covered by culture, and {by_census} by census");
    assert!(by_culture >= 180 && by_census < 160, "{by_culture}, {by_census}");
}

/// Here the refits are made by choosing the other cultures in the settings.
#[test]
fn one_step_for_each_of_many_cultures_agrees_with_refitting() {
    const CULTURES: usize = 40;
    let dataset = Plan { steps: 6, ..Plan::new([CULTURES, 0], 0.25) }.dataset(1);
    for method in ["method=ml&scale=sqrt", "method=counts", "method=cls&scale=sqrt"] {
        let fit = completed(&dataset, &LPA, method);
        let without = |culture: usize| {
            let others = (1..=CULTURES).filter(|&other| other != culture).map(|c| c.to_string());
            let keys = format!("{method}&cultures={}", others.collect::<Vec<_>>().join(","));
            try_fit(&dataset, &LPA, &keys).unwrap()
        };
        let refits: Vec<_> = (1..=CULTURES).map(without).collect();
        for estimate in &fit.estimates {
            let all: Vec<_> = refits.iter().map(|refit| values(refit, &estimate.name)[0]).collect();
            let squares: f64 = all.iter().map(|value| (value - mean(&all)).powi(2)).sum();
            let error = (squares * (CULTURES - 1) as f64 / CULTURES as f64).sqrt();
            assert_near(estimate.by_culture.unwrap().standard_error / error, 1.0, 0.15);
        }
    }
}

#[test]
fn every_method_and_model_has_them_from_four_cultures_on() {
    let typed = typed("N' = b*N*exp(-c*N)\nb = 5\nc = 0.02\nN = 50").model;
    let counts = simulated(ricker(9.0, 0.02), 4, 25);
    let with_error = miscounted(ricker(9.0, 0.02), 4, 25, 0.2);
    let many_with_error = miscounted(ricker(9.0, 0.02), 8, 12, 0.2);
    for (dataset, model, method) in [
        (&counts, &ModelKind::Ricker, "auto"),
        (&counts, &ModelKind::Ricker, "cls"),
        (&counts, &ModelKind::Ricker, "poisson-binomial"),
        (&counts, &typed, "ml"),
        (&with_error, &ModelKind::Ricker, "state-space"),
        (&many_with_error, &ModelKind::Ricker, "state-space"),
    ] {
        let fit = completed(dataset, model, &format!("method={method}"));
        let [low, high] = interval(&fit, "b");
        assert!(5.0 < low && low < 9.0 && 9.0 < high && high < 16.0, "{method}: {low}, {high}");
        assert_eq!(tables::estimates(&fit, None, None).header[2], "Low, by culture");
    }
}

#[test]
fn three_cultures_are_told_what_their_intervals_describe() {
    let fit = completed(&Plan::new([3, 0], 0.0).dataset(1), &LPA, ON_ROOTS);
    assert!(!fit.has_culture_intervals());
    assert_says(tables::estimates(&fit, None, None).caption, &["only these cultures"]);
}
