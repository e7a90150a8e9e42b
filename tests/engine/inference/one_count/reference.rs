//! Real series, and simulated ones that a single Ricker fit gets wrong.

use super::Answer;
use crate::inference::behaviour::Kind::{self, *};
use crate::inference::testing::ranked_model::RankedModel;
use crate::report::fit::variants::name;
use crate::tests::support::*;

/// Shares vary by a few points with the draws.
const LUCK: f64 = 0.07;

/// `lowest` is the model of least AICc, and `values` its log-likelihood, estimates and spread.
#[track_caller]
fn assert_ranking(answer: &Answer, lowest: &str, values: &str, gaps: &[(&str, f64)]) {
    let aicc = |ranked: &RankedModel| ranked.aicc.unwrap();
    let models = &answer.fit.variants;
    let best = models.iter().min_by(|a, b| aicc(a).total_cmp(&aicc(b))).unwrap();
    assert_eq!(name(best), lowest);
    let estimates = best.estimates.iter().map(|(_, value)| *value);
    let found: Vec<_> =
        best.log_likelihood.into_iter().chain(estimates).chain(best.spread).collect();
    let expected: Vec<f64> = values.split(' ').map(|value| value.parse().unwrap()).collect();
    assert_eq!(found.len(), expected.len());
    assert_near(found[0], expected[0], 0.006);
    for (found, expected) in found.into_iter().zip(expected) {
        assert_near(found / expected, 1.0, 0.005);
    }
    for (model, gap) in gaps {
        let ranked = models.iter().find(|ranked| name(ranked) == *model).expect(model);
        assert_near(aicc(ranked) - aicc(best), *gap, 0.06);
    }
}

#[track_caller]
fn assert_shares(answer: &Answer, shares: &[(Kind, f64)]) {
    assert_eq!(answer.names().len(), shares.len(), "{:?}", answer.names());
    for (kind, share) in shares {
        let name = answer.names().iter().find(|name| name.kind == *kind);
        assert_near(name.map_or(0.0, |name| name.share), *share, LUCK);
    }
}

#[test]
fn the_lynx_and_the_blowflies_cycle() {
    let lynx = Answer::of(&read(real_file!("lynx.csv")));
    let gaps =
        [("Delayed Gompertz with counting error", 2.9), ("Ricker", 71.9), ("Random walk", 98.5)];
    assert_ranking(&lynx, "Delayed Gompertz", "-836.33 2.537 1.330 -0.689 0.495", &gaps);
    assert_eq!((lynx.fit.variants.len(), lynx.fit.transitions), (14, 112));
    assert_says(lynx.headline(), &["It cycles about every 9.6 years", "of the year before"]);

    let flies = Answer::of(&read(real_file!("blowflies.csv")));
    let gaps = [("Ricker", 27.9), ("Random walk", 32.2)];
    assert_ranking(&flies, "Delayed Gompertz", "-1581.09 1.089 1.062 -0.202 8.72", &gaps);
    assert_says(flies.headline(), &["about every 38 days", "None of these models explains"]);
}

#[test]
fn the_cranes_grow() {
    let cranes = Answer::of(&read(real_file!("cranes.csv")));
    let gaps = [("Ricker", 1.9), ("Random walk", 3.1)];
    assert_ranking(&cranes, "Density-independent", "-122.51 1.0345 0.297", &gaps);
    assert_shares(&cranes, &[(Growing, 0.61), (Drifting, 0.35)]);
    assert_says(cranes.headline(), &["3.4% a year", "A run of good years"]);
}

#[test]
fn the_birds_show_no_regulation() {
    let tits = Answer::of(&read(real_file!("parus.csv")));
    let gaps = [("Random walk with counting error", 1.5), ("Ricker", 1.9), ("Random walk", 10.3)];
    assert_ranking(&tits, "Gompertz", "-131.91 4.656 0.112 0.250", &gaps);
    assert_shares(&tits, &[(Drifting, 0.66), (Equilibrium, 0.27), (Growing, 0.07)]);
    assert_says(tits.headline(), &["If the counts are exact, they return to about 190"]);

    let redstarts = Answer::of(&read(real_file!("redstart.csv")));
    let gaps = [("Gompertz", 0.0), ("Ricker", 1.7), ("Random walk", 4.6)];
    assert_ranking(&redstarts, "Beverton–Holt", "-74.01 3.207 0.2733 0.356", &gaps);
    assert_shares(&redstarts, &[(Drifting, 0.49), (Equilibrium, 0.44), (Declining, 0.07)]);
}

#[test]
fn pairs_have_seven_models_and_no_handicap() {
    let sockeye = Answer::of(&read(real_file!("SockeyeSR.csv")));
    let gaps = [("Beverton–Holt", 0.2), ("Density-independent", 0.8)];
    assert_ranking(&sockeye, "Ricker", "-211.98 3.325 0.000615 0.436", &gaps);
    assert_shares(&sockeye, &[(Growing, 0.48), (Equilibrium, 0.47)]);
    assert!(sockeye.fit.variants.iter().map(|ranked| ranked.handicap).eq([0.0; 7]));

    let chinook = Answer::of(&read(real_file!("ChinookKR.csv")));
    let gaps = [("Ricker", 2.0), ("Density-independent", 19.2)];
    assert_ranking(&chinook, "Gompertz", "-277.24 15.68 -0.378 0.712", &gaps);
    assert_shares(&chinook, &[(Equilibrium, 0.79), (Cycle, 0.18)]);
}

#[test]
fn each_simulated_case_gets_its_answer_whether_or_not_ricker_is_named() {
    let cases: [(_, &[_], _); 7] = [
        ("five-year-cycle", &[(Cycle, 1.0)], "every 5.3 years"),
        ("delayed-ricker", &[(Cycle, 1.0)], "every 6.4"),
        ("steep-chaos", &[(Chaos, 1.0)], "Theta-Ricker fits far better than Ricker"),
        ("saturating-recruits", &[(Equilibrium, 1.0)], "returns to about"),
        ("walk-with-error", &[(Drifting, 0.57), (Equilibrium, 0.36), (Growing, 0.07)], "walk"),
        ("monthly-seasons", &[(Seasonal, 1.0)], "follow the seasons"),
        ("returns-from-zero", &[(Equilibrium, 0.72), (Drifting, 0.24)], "probably return"),
    ];
    for (file, shares, words) in cases {
        let dataset = read(case(&format!("models/{file}.csv")));
        let named = Answer::by(&dataset, "method=auto");
        assert_eq!(named.fit.model, crate::model::ModelKind::Ricker);
        for answer in [Answer::of(&dataset), named] {
            assert_shares(&answer, shares);
            assert_says(answer.headline(), &[words]);
        }
    }
}

/// They fell from 77 to 26, though the steps between the missed censuses add up to a small rise.
#[test]
fn the_wild_dogs_are_not_said_to_grow() {
    let dogs = Answer::of(&read(real_file!("wilddogs.csv")));
    assert!(dogs.kinds()[0] == Drifting && !dogs.kinds().contains(&Growing));
}
