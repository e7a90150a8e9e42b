//! Equilibria, bifurcation points, coexisting attractors, exponents and the parameter map.

use super::support::*;
use crate::dynamics::attractor::Kind as Fate;
use crate::dynamics::boundary::boundaries;
use crate::dynamics::branch::Kind::{self, Flip, Fold, NeimarkSacker, Transcritical};
use crate::dynamics::equilibria::{THOROUGH, equilibria, type_in_words};
use crate::dynamics::periodic::Cycle;
use crate::dynamics::plane::{Plane, Regime};
use crate::dynamics::spectrum::spectrum;
use crate::dynamics::sweep::Sweep;
use crate::jobs::Job;
use crate::jobs::coexist::{Column, survey_all, windows};
use crate::jobs::diagram::{Continue, Exponents};
use crate::model::presets::Preset;
use crate::model::process::Process;
use crate::model::setup::{Noise, Setup};
use crate::model::{Model, ModelKind};

pub fn along(setup: Setup, key: &str, from: f64, to: f64) -> Sweep {
    let parameter = setup.model.spec().parameter_index(key).unwrap();
    Sweep { setup, parameter, from, to, columns: 2_048, transient: 1_500, kept: 500, stage: None }
}

/// The kind and the place of each bifurcation of the cycles with this period.
pub fn points(sweep: &Sweep, period: usize) -> (Vec<Kind>, Vec<f64>) {
    let found = Continue(sweep.clone(), 8).run().bifurcations.into_iter();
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
    let allee =
        all_equilibria(&Preset::named(&ModelKind::RickerAllee, "Pilot study").unwrap().setup());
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

fn fates(column: &Column) -> Vec<(Fate, Option<usize>)> {
    column.attractors.iter().map(|attractor| (attractor.kind, attractor.period)).collect()
}

/// What the search finds at `value`, in the middle of a short sweep at the page's usual spacing.
fn coexisting(setup: &Setup, value: f64) -> Vec<(Fate, Option<usize>)> {
    let sweep = Sweep { columns: 17, ..along(setup.clone(), "c_pa", value - 0.008, value + 0.008) };
    fates(&survey_all(&sweep)[8])
}

#[test]
fn the_narrow_window_of_the_sensitive_strain_is_found_without_hints() {
    let columns = survey_all(&along(lpa("Sensitive", &[]), "mu_a", 0.0, 1.0));
    let found: Vec<_> =
        windows(&columns).into_iter().filter(|w| !w.undetermined && w.from < 0.75).collect();
    assert_eq!(found.len(), 1, "{found:?}");
    assert_near(found[0].from, 0.357284, 0.001);
    assert_near(found[0].to, 0.3638, 0.0012);
    let inside = columns.iter().find(|column| column.at > 0.36).unwrap();
    assert_eq!(fates(inside), [(Fate::Equilibrium, Some(1)), (Fate::Cycle, Some(2))]);
}

#[test]
fn the_coexisting_attractors_of_rr_and_of_chaos_1997() {
    let cycle = |period| (Fate::Cycle, Some(period));
    let (rr, chaos) = (lpa("RR", &[("mu_a", 0.96)]), (Fate::Chaos, None));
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
        let (larvae, adults) = (state[0], state[2]);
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
        assert_near(found[column].1[0], expected, 0.003);
    }
}

#[test]
fn the_map_of_ricker_and_its_boundaries() {
    let setup = Setup::new(&ModelKind::Ricker);
    let plane = Plane {
        setup,
        parameters: [0, 1],
        spans: [(0.0, 20.0), (0.001, 0.2)],
        size: 20,
        steps: 2_000,
    };
    let row = plane.cells(3..4);
    let regimes = [0, 4, 9, 13, 19].map(|cell| row[cell].0);
    assert_eq!(
        regimes,
        [Regime::Extinct, Regime::Period(1), Regime::Period(2), Regime::Period(4), Regime::Chaos]
    );
    assert_near(row[4].1, (4.5_f64.ln() - 1.0).ln(), 1e-9);
    let segments = boundaries(&plane);
    assert_eq!(segments.len(), 2 * 56);
    for (kind, ends) in segments {
        assert!([Flip, Transcritical].contains(&kind));
        ends.iter()
            .for_each(|end| assert_near(end.0, if kind == Flip { 2_f64.exp() } else { 1.0 }, 2e-5));
    }
}

#[test]
fn the_boundaries_of_ss_cross_its_bifurcations() {
    let (setup, c_pa) = (lpa("SS", &[]), 0.004139);
    let plane = Plane {
        setup,
        parameters: [5, 3],
        spans: [(0.0, 1.0), (0.0, 2.0 * c_pa)],
        size: 16,
        steps: 200,
    };
    let ends = boundaries(&plane).into_iter().flat_map(|(kind, ends)| ends.map(|end| (kind, end)));
    let mut on_line: Vec<_> =
        ends.filter(|end| (end.1.1 - c_pa).abs() < 1e-12).map(|end| (end.0, end.1.0)).collect();
    on_line.dedup_by(|a, b| a == b);
    assert_eq!(on_line.iter().map(|end| end.0).collect::<Vec<_>>(), [Flip, Flip, NeimarkSacker]);
    assert_all_digits(
        &on_line.iter().map(|end| end.1).collect::<Vec<_>>(),
        "0.090433 0.599772 0.955377",
    );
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
fn a_slow_recovery_from_a_crash_is_neither_chaos_nor_extinction() {
    // Ricker's equilibrium attracts every start for 1 < b < e².
    let setup = Setup { start: vec![963.0], ..Setup::new(&ModelKind::Ricker) };
    let spans = [(1.0, 1.3), (0.001, 0.2)];
    let plane = Plane { setup, parameters: [0, 1], spans, size: 48, steps: 2_000 };
    for (regime, _) in plane.cells(0..48) {
        assert!(![Regime::Chaos, Regime::Extinct].contains(&regime), "{regime:?}");
    }
}

#[test]
fn a_closed_branch_is_followed_once() {
    let crossings = |sweep: &Sweep, period: usize, value: f64| {
        let found = Continue(sweep.clone(), 8).run();
        let steps = found.branches.iter().flat_map(|branch| branch.windows(2));
        let across = steps.filter(|pair| (pair[0].at < value) != (pair[1].at < value));
        let own = across.filter(|pair| pair[0].points.len() == period);
        let mut stable: Vec<_> = own.map(|pair| pair[0].stable).collect();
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
        windows(&survey_all(&sweep))[0].description,
        "8 or more at once, among: equilibrium"
    );
}
