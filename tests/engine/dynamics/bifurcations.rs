//! Equilibria, bifurcation points, coexisting attractors and exponents.

use proptest::prelude::*;

use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::bifurcation::kinds::BifurcationKind::{
    self, Flip, Fold, NeimarkSacker, Transcritical,
};
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::diagrams::coexistence::{AttractorsAtValue, survey_all};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::lyapunov::spectrum::spectrum;
use crate::dynamics::stability::equilibria::{THOROUGH, equilibria};
use crate::dynamics::stability::saddle::Saddle;
use crate::jobs::Job;
use crate::jobs::dynamics::coexistence::SideBySide;
use crate::jobs::dynamics::diagram::{Continue, Exponents};
use crate::jobs::fit::overlays::TreatmentCounts;
use crate::model::noise::Noise;
use crate::model::preset::Preset;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::dynamics::coexistence::{condensed, windows};
use crate::report::dynamics::stability::type_in_words;
use crate::tests::support::*;

pub fn along(setup: Setup, key: &str, from: f64, to: f64) -> Sweep {
    let parameter = setup.model.spec().parameter_index(key).unwrap();
    Sweep { setup, parameter, from, to, columns: 2_048, transient: 1_500, kept: 500, stage: None }
}

/// The kind and the place of each bifurcation of the cycles with this period.
pub fn points(sweep: &Sweep, period: usize) -> (Vec<BifurcationKind>, Vec<f64>) {
    let found = Continue { sweep: sweep.clone(), longest_period: 8 }.run().bifurcations.into_iter();
    found.filter(|b| b.points.len() == period).map(|b| (b.kind, b.at)).unzip()
}

pub fn all_equilibria(setup: &Setup) -> Vec<Cycle> {
    equilibria(&setup.model, &setup.parameters, THOROUGH)
}

#[test]
fn the_equilibria_of_the_presets() {
    for (preset, expected) in [
        ("Jillson", "30.529 15.893 56.720"),
        ("Sensitive", "123.96 60.38 97.01"),
        ("Chaos", "28.012 22.410 4.625"),
    ] {
        let found = all_equilibria(&lpa(preset, &[]));
        assert!(found.len() == 2 && found[0].is_origin(), "{found:?}");
        assert_all_digits(&found[1].points[0], expected);
    }
    let jillson = all_equilibria(&lpa("Jillson", &[])).remove(1);
    assert_all_digits(
        &jillson.multipliers.iter().map(|m| m.0).collect::<Vec<_>>(),
        "-1.7598 0.8035 -0.0733",
    );
    assert_eq!(type_in_words(&jillson), "Saddle");
    let spiral = all_equilibria(&lpa("Chaos", &[("c_pa", 0.05)])).remove(1);
    let (re, im) = spiral.multipliers[0];
    assert_all_digits(
        &[re.hypot(im), im.atan2(re), spiral.multipliers[2].0],
        "1.3297 2.5811 0.4101",
    );
    let allee = all_equilibria(&Setup::from(Preset::named(&ModelKind::RickerAllee, "Pilot study")));
    assert_eq!(allee.len(), 3);
    assert_digits(allee[1].points[0][0], "0.0311");
}

#[test]
fn when_every_adult_dies_the_origin_has_the_cube_roots_of_r0() {
    let origin = all_equilibria(&lpa("Chaos", &[("mu_a", 1.0), ("b", 10.0)])).remove(0);
    assert_eq!(origin.multipliers.len(), 3);
    origin.multipliers.iter().for_each(|m| assert_near(m.0.hypot(m.1), 2.0, 1e-9));
}

#[test]
fn the_three_strains_along_adult_mortality() {
    for (strain, kinds, places) in [
        ("Sensitive", &[Flip, Flip, NeimarkSacker][..], "0.011510 0.357284 0.75467"),
        ("RR", &[Flip, Flip], "0.113538 0.703215"),
        ("SS", &[Flip, Flip, NeimarkSacker], "0.090433 0.599772 0.955377"),
    ] {
        let found = points(&along(lpa(strain, &[]), "mu_a", 0.0, 1.0), 1);
        assert_eq!(found.0, kinds, "{strain}");
        assert_all_digits(&found.1, places);
    }
    let (kinds, places) = points(&along(lpa("Sensitive", &[]), "mu_a", 0.0, 1.0), 2);
    assert_eq!(kinds, [Fold]);
    assert_near(places[0], 0.3638, 0.0002);
}

#[test]
fn points_with_closed_forms_are_right_to_a_millionth() {
    let ricker = points(&along(Setup::new(&ModelKind::Ricker), "b", 0.0, 40.0), 1);
    assert_eq!(ricker.0, [Transcritical, Flip]);
    assert_near(ricker.1[0], 1.0, 1e-6);
    assert_near(ricker.1[1], 2_f64.exp(), 1e-6);
    let (kinds, places) = points(&along(lpa("Chaos", &[]), "b", 0.0, 20.0), 1);
    assert_eq!(kinds[0], Transcritical);
    assert_near(places[0], 0.96 / 0.8, 1e-6);
    // The Allee threshold meets the upper equilibrium at N = (α − 1)/c.
    let (kinds, places) = points(&along(Setup::new(&ModelKind::RickerAllee), "beta", 0.0, 12.0), 1);
    assert_eq!(kinds, [Fold, Flip]);
    assert_near(places[0], (0.684_f64 / 0.07636).powf(-0.684) * 0.684_f64.exp(), 1e-6);
}

#[test]
fn zooming_in_finds_the_same_flip() {
    let (kinds, places) = points(&along(lpa("RR", &[]), "mu_a", 0.11353, 0.11355), 1);
    assert_eq!(kinds, [Flip]);
    assert_digits(places[0], "0.113538");
}

fn fates(column: &AttractorsAtValue) -> Vec<(AttractorKind, Option<usize>)> {
    column.attractors.iter().map(|attractor| (attractor.kind, attractor.period)).collect()
}

/// What the search finds at `value`, in the middle of a short sweep at the page's usual spacing.
fn coexisting(setup: &Setup, value: f64) -> Vec<(AttractorKind, Option<usize>)> {
    let sweep = Sweep { columns: 17, ..along(setup.clone(), "c_pa", value - 0.008, value + 0.008) };
    fates(&survey_all(&sweep)[8])
}

#[test]
fn the_narrow_window_of_the_sensitive_strain_is_found_without_hints() {
    let columns = survey_all(&along(lpa("Sensitive", &[]), "mu_a", 0.0, 1.0));
    let found: Vec<_> =
        windows(&crate::jobs::dynamics::diagram::sweep(&Default::default()), &columns)
            .into_iter()
            .filter(|w| !w.undetermined && w.from < 0.75)
            .collect();
    assert_eq!(found.len(), 1, "{found:?}");
    assert_near(found[0].from, 0.357284, 0.001);
    assert_near(found[0].to, 0.3638, 0.0012);
    let inside = columns.iter().find(|column| column.at > 0.36).unwrap();
    assert_eq!(
        fates(inside),
        [(AttractorKind::Equilibrium, Some(1)), (AttractorKind::Cycle, Some(2))]
    );
}

#[test]
fn the_coexisting_attractors_of_rr_and_of_chaos_1997() {
    let cycle = |period| (AttractorKind::Cycle, Some(period));
    let rr = lpa("RR", &[("mu_a", 0.96)]);
    let chaos = (AttractorKind::Chaos, None);
    assert_eq!(coexisting(&rr, 0.58), [cycle(3), cycle(8)]);
    assert_eq!(coexisting(&rr, 0.65), [cycle(3), cycle(16)]);
    assert_eq!(coexisting(&rr, 0.68), [cycle(3), chaos]);
    assert_eq!([0.50, 0.72].map(|c_pa| coexisting(&rr, c_pa).len()), [1, 1]);
    let published = lpa("Chaos 1997", &[]);
    assert_eq!([0.425, 0.675].map(|c_pa| coexisting(&published, c_pa)), [[cycle(3), chaos]; 2]);
    assert_eq!([0.42, 0.68].map(|c_pa| coexisting(&published, c_pa)), [[chaos], [cycle(3)]]);
}

#[test]
fn the_spectrum_of_the_chaos_preset() {
    let setup = lpa("Chaos", &[]);
    let found = spectrum(&setup.model, &mut Process::new(&setup, 0), 200_000, 3);
    assert_near(found[0], 0.096, 0.003);
    assert_near(found[1], -0.371, 0.003);
    // The exponents sum to the mean of ln |det J|, which for LPA has a closed form. That puts the
    // third at −7.94. A QR iteration gives −7.78, because it cannot see contractions below 10⁻¹⁶.
    let ln_determinant = |state: &Vec<f64>| {
        let larvae = state[0];
        let adults = state[2];
        let by_adults =
            10.45 * (1.0 - 0.0131 * adults) * (-0.01731 * larvae - 0.0131 * adults).exp();
        (0.8 * by_adults.abs()).ln() - 0.35 * adults
    };
    let orbit = Process::new(&setup, 0).record(220_000);
    let mean = orbit[20_000..].iter().map(ln_determinant).sum::<f64>() / 200_000.0;
    assert_near(found.iter().sum(), mean, 1e-9);
}

#[test]
fn the_stochastic_exponent_of_a_linear_map_is_ln_b() {
    let setup = with(
        Setup { noise: Noise::Sqrt, ..Setup::new(&ModelKind::Ricker) },
        &[("b", 0.7), ("c", 0.0)],
    );
    assert_near(
        spectrum(&setup.model, &mut Process::new(&setup, 0), 1_000, 1)[0],
        0.7_f64.ln(),
        1e-12,
    );
}

#[test]
fn exponents_in_simd_lanes_match_the_table() {
    let sweep = Sweep {
        columns: 21,
        transient: 10_000,
        kept: 100_000,
        ..along(lpa("Chaos", &[]), "c_pa", 0.0, 1.0)
    };
    let found = Exponents { sweep, columns: 0..21, count: 1 }.run();
    for (column, expected) in
        [(0, 0.0), (1, 0.028), (2, -0.109), (5, -0.076), (7, 0.096), (10, -0.089), (20, -0.003)]
    {
        assert_near(found[column].exponents[0], expected, 0.003);
    }
}

#[test]
fn an_origin_of_infinite_slope_is_no_attractor_and_has_no_bifurcations() {
    // The one equilibrium has slope α − cN, which is never 1, and is −1 at N = (1 + α)/c.
    let setup = with(Setup::new(&ModelKind::RickerAllee), &[("alpha", 0.8), ("c", 0.1)]);
    let sweep = Sweep { columns: 64, ..along(setup, "beta", 0.0, 12.0) };
    let (kinds, places) = points(&sweep, 1);
    assert_eq!(kinds, [Flip]);
    assert_near(places[0], 18_f64.powf(0.2) * 1.8_f64.exp(), 1e-6);
    assert!(survey_all(&sweep).iter().all(|column| column.attractors.len() <= 1));
}

#[test]
fn a_closed_branch_is_followed_once() {
    let crossings = |sweep: &Sweep, period: usize, value: f64| {
        let found = Continue { sweep: sweep.clone(), longest_period: 8 }.run();
        let steps = found.branches.iter().flat_map(|branch| branch.windows(2));
        let across = steps.filter(|pair| (pair[0].at < value) != (pair[1].at < value));
        let of_period = across.filter(|pair| pair[0].points.len() == period);
        let mut stable: Vec<_> = of_period.map(|pair| pair[0].stable).collect();
        stable.sort_unstable();
        stable
    };
    // The equilibria lie on the unit circle.
    let circle = ModelKind::custom("x' = x + 0.1*(1 - x^2 - r^2)\nr = 0\nx = 0.5").unwrap();
    assert_eq!(crossings(&along(Setup::new(&circle), "r", -2.0, 2.0), 1, 0.3), [false, true]);
    // A locked 8-cycle and its saddle, which come back to each other one phase on.
    assert_eq!(crossings(&along(lpa("Chaos", &[]), "c_pa", 0.0, 1.0), 8, 0.2), [false, true]);
}

#[test]
fn what_is_neutral_neither_attracts_nor_bifurcates() {
    let typed = |text: &str| Setup::new(&ModelKind::custom(text).unwrap());
    // Immortal adults with no young rest at any number. The other two maps keep area, the second
    // in the logarithms of its variables.
    let henon = typed("x' = 1 - a*x^2 + y\ny' = -x\na = 0.5\nx = 0.45\ny = -0.4");
    let prey = "x' = x*exp(a*(1 - y))\ny' = y*exp(a*(x*exp(a*(1 - y)) - 1))\na = 1\nx = 1.2\ny = 1";
    for sweep in [
        along(lpa("Chaos", &[("mu_a", 0.0), ("mu_l", 1.0)]), "c_pa", 0.0, 1.0),
        along(henon.clone(), "a", 0.1, 0.8),
        along(typed(prey), "a", 0.1, 0.6),
    ] {
        assert_eq!(points(&sweep, 1).0, []);
        for column in survey_all(&Sweep { columns: 8, ..sweep }) {
            assert!(column.undetermined && column.attractors.len() < 2, "{column:?}");
        }
    }
    // Its equilibrium's Jacobian has trace 2 − 2√(1 + a), which is −2 at a = 3.
    let (kinds, places) = points(&along(henon, "a", 0.1, 3.5), 1);
    assert_eq!(kinds, [Flip]);
    assert_near(places[0], 3.0, 1e-6);
}

#[test]
fn endless_attractors_are_not_given_a_count() {
    // Every odd multiple of π attracts.
    let ladder = ModelKind::custom("x' = x + a*sin(x)\na = 0.5\nx = 100").unwrap();
    let sweep = Sweep { columns: 32, ..along(Setup::new(&ladder), "a", 0.1, 1.0) };
    assert_eq!(
        windows(&sweep, &survey_all(&sweep))[0].description,
        "8 or more at once, among: equilibrium"
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn round_off_makes_no_equilibria(b in 0.1..40.0, c_pa in 0.0..1.0, mu_a in 0.01..1.0) {
        let count = |b, mu_a| {
            all_equilibria(&lpa("Chaos", &[("b", b), ("c_pa", c_pa), ("mu_a", mu_a)])).len()
        };
        // There is one beside the origin if R₀ > 1, and none if adults only accumulate.
        prop_assert_eq!(count(b, mu_a), if 0.8 * b > mu_a { 2 } else { 1 });
        prop_assert_eq!([count(b, 0.0), count(mu_a / 0.8, mu_a)], [1, 1]);
    }
}

#[test]
fn the_period_three_window_of_the_logistic_map_is_found_at_any_zoom() {
    let logistic = Setup::new(&ModelKind::custom("x' = r*x*(1 - x)\nr = 3.2\nx = 0.2").unwrap());
    for (from, to) in [(0.0, 4.0), (0.0, 4.5), (2.8, 4.0), (3.8, 3.9)] {
        let (kinds, places) = points(&along(logistic.clone(), "r", from, to), 3);
        assert_eq!(kinds, [Fold, Flip], "{from} to {to}");
        assert_near(places[0], 1.0 + 8_f64.sqrt(), 1e-6);
        assert_digits(places[1], "3.841499");
    }
}

#[test]
fn extinction_coexists_however_low_the_allee_threshold() {
    let sweep =
        Sweep { columns: 16, ..along(Setup::new(&ModelKind::RickerAllee), "beta", 2.0, 4.0) };
    for column in survey_all(&sweep) {
        assert!(
            column.attractors.len() == 2 && fates(&column)[0].0 == AttractorKind::Extinct,
            "{column:?}"
        );
    }
}

#[test]
fn a_slow_approach_beside_a_flip_is_no_loop() {
    // The 3-cycle doubles near 0.974.
    let sweep = Sweep { columns: 64, ..along(lpa("Chaos", &[]), "c_pa", 0.9735, 0.9755) };
    let at = points(&sweep, 3).1[0];
    for column in survey_all(&Sweep { from: at - 2e-4, to: at + 2e-4, ..sweep }) {
        assert!(fates(&column).iter().all(|fate| fate.0 == AttractorKind::Cycle), "{column:?}");
    }
}

#[test]
fn coexisting_attractors_are_named_and_matched_to_their_branches() {
    let setup = lpa("RR", &[("mu_a", 0.96), ("c_pa", 0.5803)]);
    let columns = survey_all(&Sweep { columns: 17, ..along(setup.clone(), "c_pa", 0.572, 0.588) });
    assert_eq!([0.57, 0.59].map(|at| AttractorsAtValue::nearest(&columns, at)), [None, None]);
    let column = AttractorsAtValue::nearest(&columns, 0.5803).unwrap();
    assert_near(column.at, 0.58, 1e-12);
    let states = column.attractors.iter().rev().map(|attractor| attractor.state.clone()).collect();
    let found = SideBySide { setup, states }.run();
    assert_eq!(
        found.iter().map(|attractor| attractor.regime.label()).collect::<Vec<_>>(),
        ["3-cycle", "8-cycle"]
    );
    let ranks = found.iter().map(|attractor| {
        column.rank_of(&crate::dynamics::cycles::periodic_orbit::by_stage(&attractor.stages))
    });
    assert_eq!(ranks.collect::<Vec<_>>(), [Some(0), Some(1)]);
}

#[test]
fn many_undetermined_stretches_are_given_as_one() {
    let column = |i: u32| AttractorsAtValue {
        at: i.into(),
        attractors: Vec::new(),
        undetermined: i % 2 == 1,
        diverges: false,
    };
    let sweep = crate::jobs::dynamics::diagram::sweep(&crate::scenario::Scenario::default());
    let spans = |count| {
        condensed(windows(&sweep, &(0..count).map(column).collect::<Vec<_>>()))
            .iter()
            .map(|window| (window.from, window.to))
            .collect::<Vec<_>>()
    };
    assert_eq!((spans(5), spans(41)), (vec![(1.0, 1.0), (3.0, 3.0)], vec![(1.0, 39.0)]));
}

#[test]
fn a_treatment_belongs_on_a_diagram_if_none_is_nearer_in_the_other_parameters() {
    let all = [[0.005, 0.008], [0.05, 0.96], [0.35, 0.96]]
        .map(|values| TreatmentCounts { parameters: values.into(), counts: Vec::new() });
    let along = |swept| all.each_ref().map(|treatment| treatment.belongs(&all, swept, &[0.3, 0.9]));
    assert_eq!([along(0), along(1)], [[false, true, true], [false, false, true]]);
}

#[test]
fn the_unstable_manifold_of_one_variable_is_an_interval() {
    let setup = with(Setup::new(&ModelKind::Ricker), &[("b", 20.0), ("c", 0.01)]);
    let saddle = Saddle::new(&setup.model, &setup.parameters, &all_equilibria(&setup)[1]);
    let counts =
        saddle.unstable_manifold(&setup.model, &setup.parameters, f64::INFINITY).concat().concat();
    // From the image of the map's peak up to that peak.
    let peak = 20.0 / (0.01 * 1_f64.exp());
    assert!(counts.is_sorted());
    assert_near(counts[counts.len() - 1], peak, 0.1);
    assert_near(counts[0], 20.0 * peak * (-0.01 * peak).exp(), 0.1);
}
