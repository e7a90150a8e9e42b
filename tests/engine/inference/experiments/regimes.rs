//! What each treatment does, and the check on balance.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::{AUTOMATIC, LPA, ON_ROOTS, Plan, with_noise};
use crate::dynamics::attractors::classification::classify;
use crate::dynamics::attractors::regime::Regime::{self, *};
use crate::inference::testing::periodogram::peak_period;
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::regime::periods::Disagreement;
use crate::inference::verdict::regime::{Call, PredictedRegime};
use crate::model::ModelKind;
use crate::model::process::{Process, generator, standard_normal};
use crate::report::verdict::causes::explanations;
use crate::report::verdict::headline::headline;
use crate::tests::inference::fits::judged;
use crate::tests::support::*;

/// Shares in percent, the exponent, the one with noise between its ends, and the periods seen.
type Row = (&'static [(Regime, f64)], f64, [f64; 3], [f64; 2]);
const LONG: Regime = LongCycleOrLoop;

const CORE: [Row; 8] = [
    (&[(Equilibrium, 100.0)], -0.046, [-0.064, -0.044, -0.032], [2.0, 2.1]),
    (&[(Cycle(2), 50.0), (LONG, 50.0)], 0.0, [-0.005, 0.014, 0.028], [2.3, 2.5]),
    (&[(Cycle(5), 39.0), (LONG, 37.0), (Chaos, 24.0)], 0.023, [0.078, 0.089, 0.098], [2.5, 2.6]),
    (&[(LONG, 88.0), (Chaos, 12.0)], -0.078, [0.101, 0.111, 0.119], [2.5, 2.6]),
    (&[(Cycle(8), 89.0), (Chaos, 10.0)], -0.075, [0.066, 0.076, 0.086], [2.6, 3.0]),
    (&[(Chaos, 84.0), (LONG, 16.0)], 0.092, [0.023, 0.035, 0.045], [2.9, 3.0]),
    (&[(Cycle(3), 97.0)], -0.090, [0.0, 0.014, 0.027], [2.9, 3.0]),
    (&[(Cycle(6), 61.0), (Cycle(3), 39.0)], -0.006, [0.020, 0.033, 0.047], [3.0, 3.1]),
];

const WHOLE: [Row; 8] = [
    (&[(Equilibrium, 100.0)], -0.048, [-0.066, -0.045, -0.030], [2.0, 2.1]),
    (&[(Cycle(2), 94.0)], -0.100, [-0.066, -0.025, 0.010], [2.3, 2.5]),
    (&[(LONG, 76.0), (Cycle(5), 17.0), (Chaos, 6.0)], 0.0, [0.077, 0.088, 0.099], [2.5, 2.6]),
    (&[(LONG, 78.0), (Chaos, 20.0)], -0.004, [0.100, 0.110, 0.124], [2.5, 2.6]),
    (&[(Cycle(8), 99.0)], -0.103, [0.070, 0.089, 0.108], [2.6, 3.0]),
    (&[(Cycle(8), 90.0), (Chaos, 9.0)], -0.156, [0.025, 0.045, 0.067], [2.9, 3.0]),
    (&[(Cycle(8), 58.0), (Chaos, 21.0), (LONG, 17.0)], -0.101, [-0.002, 0.019, 0.043], [2.9, 3.0]),
    (&[(Cycle(3), 66.0), (Cycle(6), 34.0)], -0.011, [0.010, 0.030, 0.056], [3.0, 3.1]),
];

#[track_caller]
fn assert_row(found: &PredictedRegime, (shares, exponent, [low, noisy, high], periods): Row) {
    let drawn = found.shares.as_ref().unwrap();
    for &(regime, percent) in shares {
        let share = drawn.shares.iter().find(|share| share.0 == regime).unwrap().1;
        assert_near(100.0 * share, percent, 8.0);
    }
    assert_near(found.attractor.exponent().unwrap(), exponent, 0.005);
    assert_near(found.stochastic.unwrap().value.unwrap(), noisy, 0.005);
    for (found, expected) in drawn.noisy_exponent.unwrap().into_iter().zip([low, high]) {
        assert_near(found, expected, 0.015);
    }
    for (found, expected) in found.periods.unwrap().range.into_iter().zip(periods) {
        assert_near(found, expected, 0.05);
    }
}

#[test]
fn hunt_leads_with_the_chaos_of_its_core() {
    let dataset = read(real_file!("hunt.csv"));
    let (fit, verdict) = judged(&dataset, &LPA, AUTOMATIC);
    assert_eq!(
        headline(&fit, &verdict).to_string(),
        "In cultures 1–24 to week 80, c_pa = 0.35 is probably chaotic, and 0.5 repeats every 3 \
         steps. Caution: the follow-up differs"
    );
    assert_digits(fit.estimate("b").unwrap().value, "9.50");
    assert_eq!((verdict.core_regimes.len(), verdict.regimes.len()), (8, 8));
    verdict.core_regimes.iter().zip(CORE).for_each(|((_, found), row)| assert_row(found, row));
    verdict.regimes.iter().zip(WHOLE).for_each(|(found, row)| assert_row(found, row));

    let disagreement = |place: usize| verdict.core_regimes[place].1.periods.unwrap().disagreement;
    assert_eq!(disagreement(0), Some(Disagreement::WithoutNoise { period: None }));
    assert_eq!(disagreement(6), None);

    let reasons = explanations(&verdict.reasons);
    assert_eq!(reasons.len(), 3, "{reasons:#?}");
    assert_says(&reasons[0].message, &["mu_l from 0.192 to 0.162"]);
    let mut settings = fit.settings.clone();
    reasons[0].remedies[0].apply(&mut settings);
    assert_eq!((settings.cultures.as_deref(), settings.to), (Some("1-24"), Some(80.0)));
}

#[test]
fn a_named_regime_is_nearly_always_the_true_one() {
    let mut calls = Vec::new();
    for (preset, changes) in [
        ("Sensitive", &[][..]),
        ("Sensitive", &[("mu_a", 0.05)]),
        ("Chaos", &[]),
        ("Chaos", &[("c_pa", 0.5)]),
        ("Chaos", &[("c_pa", 0.25)]),
    ] {
        let plan = Plan { truth: with_noise(lpa(preset, changes)), ..Plan::new([6, 0], 0.0) };
        let truth = classify(&LPA, &plan.truth.parameters, &plan.truth.start).regime().coarse();
        calls.extend(for_seeds(24, |seed| {
            match judged(&plan.dataset(seed), &LPA, ON_ROOTS).1.regimes[0].call() {
                Call::Firm(regime) => Some(regime == truth),
                _ => None,
            }
        }));
    }
    let firm = calls.iter().flatten().count();
    let right = calls.iter().flatten().filter(|&&right| right).count();
    println!("Of {}: {firm} named, and {right} rightly", calls.len());
    assert!(firm >= 30 && right as f64 >= 0.9 * firm as f64, "{right} of {firm}");
}

/// Three cultures at each of three values of c_pa, of which the last goes on for far longer.
fn with_follow_up(later_mortality: f64) -> String {
    let mut text = "culture,step,L,P,A,c_pa\n".to_owned();
    for (arm, c_pa) in [0.05, 0.25, 0.5].into_iter().enumerate() {
        let truth = with_noise(lpa("Chaos", &[("c_pa", c_pa)]));
        for culture in 3 * arm..3 * arm + 3 {
            let mut run = Process::new(&truth, culture as u64);
            for step in 0..=if arm == 2 { 120 } else { 20 } {
                let [larvae, pupae, adults] = [0, 1, 2].map(|stage| run.state()[stage]);
                text += &format!("{},{step},{larvae},{pupae},{adults},{c_pa}\n", culture + 1);
                run.parameters[4] = if step < 20 { 0.2 } else { later_mortality };
                run.advance();
            }
        }
    }
    text
}

#[test]
fn a_long_follow_up_is_a_doubt_only_if_it_differs() {
    let verdict = |mortality| judged(&read(with_follow_up(mortality)), &LPA, ON_ROOTS).1;
    assert!(verdict(0.2).reasons.iter().all(|reason| reason.check() != Check::Balance));
    let differing = verdict(0.4);
    assert_eq!(differing.core().map(|core| (core.cultures.as_str(), core.to)), Some(("1-9", 20.0)));
    assert_near(differing.core_regimes[0].0.parameters[4], 0.2, 0.03);
}

/// Ricker has no steady cycle of five years at these values, with or without noise.
#[test]
fn cultures_that_swing_as_the_model_cannot_are_said_to() {
    let mut luck = generator(1, 0);
    let mut text = "site,year,count\n".to_owned();
    for site in 0..4 {
        for year in 0..60 {
            let swing = (TAU * (f64::from(year) / 5.0 + f64::from(site) / 4.0)).sin();
            let count = 200.0 + 60.0 * swing + 20.0 * standard_normal(&mut luck);
            text += &format!("s{site},{},{}\n", 1900 + year, count.round());
        }
    }
    let (_, verdict) = judged(&read(&text), &ModelKind::Ricker, "method=auto");
    assert_near(verdict.behaviour.unwrap().names[0].period.unwrap(), 5.0, 0.1);
    // With parameters of their own the groups are not weighed as one, and get their regimes.
    let (_, verdict) =
        judged(&read(text), &ModelKind::Ricker, "method=auto&group=a@s0,s1&separate=b");
    let periods = verdict.regimes[0].periods.unwrap();
    periods.range.into_iter().for_each(|period| assert_near(period, 5.0, 0.1));
    assert!(periods.disagreement.is_some());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_periodogram_finds_a_wave(period in 2.2..12.0_f64, phase in 0.0..TAU, length in 60..200) {
        let wave = |step: i32| 50.0 + 7.0 * (phase + TAU * f64::from(step) / period).sin();
        let found = peak_period(&(0..length).map(wave).collect::<Vec<_>>()).unwrap();
        assert_near(found / period, 1.0, 0.03);
    }
}
