//! Long-run behaviour and Lyapunov exponents.

use proptest::prelude::*;

use crate::dynamics::attractors::behaviour::Behaviour;
use crate::dynamics::attractors::classification::{Attractor, AttractorKind};
use crate::dynamics::runs::orbit::Orbit;
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::model::preset::Preset;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::tests::support::*;

fn attractor(setup: &Setup) -> Attractor {
    Classify(setup.clone()).run().attractor().clone()
}

fn named(setup: &Setup) -> (AttractorKind, Option<usize>) {
    let attractor = attractor(setup);
    (attractor.kind, attractor.period)
}

fn ricker(b: f64, c: f64) -> Setup {
    with(Setup::new(&ModelKind::Ricker), &[("b", b), ("c", c)])
}

#[test]
fn the_route_to_chaos_along_c_pa() {
    for (c_pa, kind, period, exponent) in [
        (0.0, AttractorKind::Loop, None, 0.0),
        (0.05, AttractorKind::Chaos, None, 0.028),
        (0.10, AttractorKind::Cycle, Some(26), -0.109),
        (0.25, AttractorKind::Cycle, Some(8), -0.076),
        (0.35, AttractorKind::Chaos, None, 0.096),
        (0.50, AttractorKind::Cycle, Some(3), -0.089),
        (1.0, AttractorKind::Cycle, Some(6), -0.003),
    ] {
        let found = attractor(&lpa("Chaos", &[("c_pa", c_pa)]));
        assert_eq!((found.kind, found.period), (kind, period), "c_pa = {c_pa}");
        assert_near(found.lyapunov.unwrap(), exponent, 0.003);
    }
}

#[test]
fn the_treatments_of_the_1997_experiment() {
    let rest = (AttractorKind::Equilibrium, Some(1));
    let two = (AttractorKind::Cycle, Some(2));
    for (strain, last) in [("SS", (AttractorKind::Loop, None)), ("RR", rest)] {
        let found = [0.04, 0.27, 0.5, 0.73, 0.96].map(|mu| named(&lpa(strain, &[("mu_a", mu)])));
        assert_eq!(found, [rest, two, two, rest, last], "{strain}");
    }
}

#[test]
fn the_two_cycles_of_the_sensitive_and_jillson_presets() {
    let last_two = |name| Orbit::run(&lpa(name, &[]), 0, 2_000, 2_001).states().collect::<Vec<_>>();
    let sensitive = last_two("Sensitive");
    assert_all_digits(&sensitive.concat(), "18.39 158.81 106.55 326.04 8.96 118.60");
    let mut jillson = last_two("Jillson");
    jillson.sort_by(|a, b| b[0].total_cmp(&a[0]));
    assert_all_digits(&jillson.concat(), "265.19 0.00 139.74 0.00 138.06 118.19");
}

#[test]
fn habitat_size_scales_the_counts() {
    let one = attractor(&lpa("RR", &[("mu_a", 0.04)])).state;
    let three = attractor(&lpa("RR", &[("mu_a", 0.04), ("V", 3.0)])).state;
    one.iter().zip(three).for_each(|(one, three)| assert_near(three, 3.0 * one, 1e-6));
}

#[test]
fn ricker_agrees_with_analysis() {
    let found = attractor(&ricker(5.0, 0.01));
    assert_near(found.state[0], 5_f64.ln() / 0.01, 1e-7);
    assert_near(found.lyapunov.unwrap(), (5_f64.ln() - 1.0).ln(), 1e-9);
    let flip = 2_f64.exp();
    for b in [flip - 1e-2, flip - 1e-4, flip] {
        assert_eq!(named(&ricker(b, 0.01)), (AttractorKind::Equilibrium, Some(1)), "b = {b}");
    }
    assert_eq!(named(&ricker(flip + 1e-2, 0.01)), (AttractorKind::Cycle, Some(2)));
    assert_eq!(named(&ricker(0.9999, 0.01)).0, AttractorKind::Extinct);
    assert_near(attractor(&ricker(0.5, 0.01)).lyapunov.unwrap(), 0.5_f64.ln(), 1e-12);
    for b in [2.0, 1.000_01] {
        assert_eq!(named(&ricker(b, 0.0)).0, AttractorKind::Diverged, "b = {b}");
    }
}

#[test]
fn the_allee_pilot_study_dies_out_and_says_why() {
    let pilot = Setup::from(Preset::named(&ModelKind::RickerAllee, "Pilot study"));
    let behaviour = Classify(pilot.clone()).run();
    assert_eq!(behaviour.skeleton.kind, AttractorKind::Extinct);
    assert_digits(behaviour.crash.unwrap().0, "0.0311");
    assert_says(behaviour.explanation(&pilot), &["Allee threshold of 0.0311"]);
    assert_digits(attractor(&with(pilot.clone(), &[("beta", 4.0)])).lyapunov.unwrap(), "0.60");
    assert_eq!(named(&with(pilot.clone(), &[("beta", 4.787)])).0, AttractorKind::Chaos);
    assert_eq!(named(&with(pilot, &[("beta", 4.789)])).0, AttractorKind::Extinct);
}

#[test]
fn the_chaos_preset_on_the_lattice_reaches_the_published_six_cycle() {
    let setup = Setup { lattice: true, ..lpa("Chaos", &[]) };
    assert_eq!(named(&setup), (AttractorKind::Cycle, Some(6)));
    assert!(Orbit::run(&setup, 0, 500, 506).states().any(|state| state == [0.0, 0.0, 228.0]));
}

#[test]
fn the_headline_gives_the_exponent_and_the_explanation_r0() {
    let setup = lpa("Chaos", &[("c_pa", 0.5)]);
    let behaviour = Classify(setup.clone()).run();
    assert_eq!(
        behaviour.headline(&setup, None).to_string(),
        "The numbers repeat every 3 steps: 3-cycle (Lyapunov exponent −0.089 per step)"
    );
    assert_says(behaviour.explanation(&setup), &["R₀ = 8.71"]);
    assert_eq!(named(&lpa("Chaos", &[("b", 1.19)])).0, AttractorKind::Extinct);
    assert_eq!(named(&lpa("Chaos", &[("b", 1.21)])).0, AttractorKind::Equilibrium);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_parameters_put_nan_in_the_sentence(
        preset in 0..presets().len(),
        picks in prop::collection::vec(0..5_usize, 9),
        lattice: bool,
    ) {
        let mut setup = Setup { lattice, ..Setup::from(presets()[preset]) };
        for (i, parameter) in setup.model.spec().parameters.iter().enumerate() {
            let (low, high) = parameter.role.bounds();
            setup.parameters[i] = *[low, high].get(picks[i]).unwrap_or(&setup.parameters[i]);
        }
        let behaviour = Classify(setup.clone()).run();
        let headline = behaviour.headline(&setup, None);
        let sentence = format!("{headline}{}", behaviour.explanation(&setup));
        let is_bad = ["NaN", "inf ", "– "].iter().any(|bad| sentence.contains(bad));
        prop_assert!(!is_bad, "{}", sentence);
    }
}

#[test]
fn a_run_that_rests_on_a_repelling_cycle_says_so() {
    // The logistic map has slope −2 at 3/4. With no adult survival, two cohorts underflow to zero.
    let logistic = Setup::new(&ModelKind::custom("x' = 4*x*(1 - x)\nx = 0.75").unwrap());
    let headline = |setup: Setup| Behaviour::of(&setup).headline(&setup, None).to_string();
    assert_says(headline(logistic), &["until disturbed: unstable equilibrium", "0.693"]);
    assert_says(headline(lpa("Sensitive", &[("mu_a", 1.0)])), &["unstable 3-cycle"]);
    assert!(headline(lpa("Chaos", &[("c_pa", 0.5)])).contains(": 3-cycle"));
}

proptest::proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn orbits_named_together_have_the_bits_that_each_has_alone(
        offset in 0.0..1.0,
        count in 5..24_u32,
    ) {
        use crate::dynamics::attractors::classification::{Effort, classify_with};
        use crate::dynamics::simd::batch::{Run, classify_all};
        let forced = typed("N' = r*N*(1 - N)*(1 + 0.02*cos(t)); r = 3; N = 0.3");
        let unbounded = typed("x' = 1 - a*x^2 + y; y' = 0.3*x; a = 1; x = 0.1; y = 0.1");
        let cases = [(lpa("Chaos", &[]), 3, 0.6), (forced, 0, 4.2), (unbounded, 0, 1.6)];
        for (Setup { model, parameters, start, .. }, varied, most) in cases {
            let run = |number: u32| {
                let mut parameters = parameters.clone();
                parameters[varied] = most * (f64::from(number) + offset) / f64::from(count);
                Run { parameters, start: start.clone() }
            };
            let runs: Vec<_> = (0..count).map(run).collect();
            for effort in [Effort::GLANCE, Effort::FULL] {
                let alone = |run: &Run| classify_with(&model, &run.parameters, &start, effort);
                let alone = runs.iter().map(alone);
                assert_eq!(classify_all(&model, &runs, effort), alone.collect::<Vec<_>>());
            }
        }
    }
}
