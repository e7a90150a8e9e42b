//! What an ecology course asks next, and habitats that repeat.

use std::f64::consts::PI;

use super::attractor_names::of_equilibria;
use super::bifurcations::{all_equilibria, along};
use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::bifurcation::kinds::BifurcationKind::{Flip, NeimarkSacker, Transcritical};
use crate::dynamics::bifurcation::kinds::Criticality::{Subcritical, Supercritical};
use crate::dynamics::diagrams::coexistence::survey_all;
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::stability::demography::{elasticities, low_density};
use crate::dynamics::stability::isoclines::isocline;
use crate::experiments::series::SeriesSource;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::Attractors;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::diagram::Continue;
use crate::jobs::dynamics::dimension::Dimension;
use crate::jobs::dynamics::stability::{SaddleStudy, Stability};
use crate::model::Model;
use crate::model::custom::templates::TEMPLATES;
use crate::model::setup::Setup;
use crate::report::dynamics::basins::Labels;
use crate::scenario::{Scenario, View};
use crate::tests::support::*;

fn study(setup: Setup) -> SaddleStudy {
    let source = SeriesSource::Run(setup.clone().into(), 50);
    Stability { setup, chosen: None, source, near: 1.0, wants_isoclines: true }.run().unwrap()
}

#[test]
fn delayed_ricker_at_every_delay() {
    for delay in [1, 2, 3, 6, 11] {
        let setup = typed(&format!("N' = N*exp(r*(1 - N[t-{delay}]/K)); r = 1; K = 50; N = 5"));
        let found = of_equilibria(along(setup, "r", 0.05, 1.5));
        let first = found.iter().find(|bifurcation| bifurcation.changes_stability).unwrap();
        assert_eq!((first.kind, first.criticality), (NeimarkSacker, Some(Supercritical)));
        let delay = f64::from(delay);
        assert_near(first.at, 2.0 * (delay * PI / (2.0 * delay + 1.0)).cos(), 1e-7);
    }
}

#[test]
fn a_leslie_matrix_with_or_without_marks() {
    let plain = "n1' = n2 + 5*n3; n2' = 0.3*n1; n3' = 0.5*n2; n1 = 10; n2 = 0; n3 = 0";
    for (text, assumes) in [(plain, true), (TEMPLATES[7], false)] {
        let setup = typed(text);
        let rare = low_density(&setup.model, &setup.parameters).unwrap();
        assert_all_digits(&[rare.lambda, rare.r0.unwrap()], "1.018150 1.050000");
        assert_all_digits(&rare.stable_stages, "0.69476 0.20471 0.10053");
        assert_all_digits(&rare.reproductive_values, "1.0000 3.3938 4.9109");
        assert_eq!(rare.assumes_births, assumes);
    }
    let two = typed(TEMPLATES[10]);
    let rare = low_density(&two.model, &two.parameters).unwrap();
    assert_eq!((rare.lambda, rare.r0, rare.stable_stages), (2.0, None, vec![]));
    let harvested = typed(TEMPLATES[9]);
    assert_eq!(low_density(&harvested.model, &harvested.parameters), None);
}

#[test]
fn the_elasticities_of_adults() {
    let setup = lpa("SS", &[]);
    let equilibrium = all_equilibria(&setup).remove(1);
    assert_digits(equilibrium.points[0][2], "529.190");
    let all = elasticities(&setup.model, &setup.parameters, &equilibrium);
    let of = |key| all[setup.model.spec().parameter_index(key).unwrap()][2].unwrap();
    let found = ["b", "c_el", "c_ea", "c_pa", "mu_l", "mu_a"].map(of);
    assert_all_digits(&found, "0.1260 -0.0353 -0.6114 -0.3533 -0.0588 -0.1613");
}

#[test]
fn soft_and_abrupt_onsets() {
    for (preset, key, span, at, expected) in [
        ("Chaos", "c_pa", (0.0, 1.0), 0.002_671_27, (Flip, Supercritical)),
        ("Chaos", "c_pa", (0.0, 1.0), 0.006_036_35, (NeimarkSacker, Subcritical)),
        ("Sensitive", "mu_a", (0.0, 1.0), 0.357_284, (Flip, Subcritical)),
        ("SS", "mu_a", (0.0, 1.0), 0.955_377, (NeimarkSacker, Supercritical)),
    ] {
        let sweep = along(lpa(preset, &[]), key, span.0, span.1);
        let found = Continue { sweep, longest_period: 8 }.run().bifurcations;
        let bifurcation =
            found.iter().find(|bifurcation| (bifurcation.at - at).abs() < 1e-6).unwrap();
        assert_eq!(
            (bifurcation.kind, bifurcation.criticality),
            (expected.0, Some(expected.1)),
            "{preset}"
        );
    }
    let linear = typed("x' = a*x; a = -0.5; x = -1");
    assert_eq!(of_equilibria(along(linear, "a", -2.1, 0.0))[0].onset(), "Cannot tell");
}

#[test]
fn a_loop_has_a_period_and_chaos_a_dimension() {
    let turns = Classify(lpa("SS", &[("mu_a", 0.96)])).run().rotation.unwrap();
    assert_all_digits(&[turns, 1.0 / turns], "0.404993 2.469");
    let dimension = |setup| Dimension(setup).run().unwrap().dimension;
    assert_digits(dimension(lpa("Chaos", &[])), "1.26");
    assert_digits(dimension(typed(TEMPLATES[4])), "1.258");
}

#[test]
fn the_isoclines_of_leslie_gower_are_straight() {
    let setup = typed(TEMPLATES[10]);
    for (stage, weights) in [[1.0, 0.5], [0.6, 1.0]].into_iter().enumerate() {
        let points = isocline(&setup.model, &setup.parameters, stage, [(0.0, 250.0); 2]).concat();
        assert!(points.len() > 100);
        points.iter().for_each(|point| {
            assert_near(weights[0] * point[0] + weights[1] * point[1], 100.0, 1e-4)
        });
    }
}

#[test]
fn the_newer_templates_do_what_they_say() {
    let reached = |index: usize, changes: &[(&str, f64)]| {
        Classify(with(typed(TEMPLATES[index]), changes)).run()
    };
    assert_near(1.0 / reached(8, &[]).rotation.unwrap(), 6.0, 0.5);
    assert_eq!(
        [124.0, 126.0].map(|h| reached(9, &[("H", h)]).skeleton.kind),
        [AttractorKind::Equilibrium, AttractorKind::Extinct]
    );
    assert!(reached(10, &[("a_12", 0.95)]).skeleton.state[0] > 1.0);
    assert!(reached(10, &[("a_12", 1.05)]).skeleton.state[0] < 1e-6);
    let found = of_equilibria(along(typed(TEMPLATES[11]), "a", 0.001, 0.06));
    assert_eq!(
        found.iter().map(|bifurcation| bifurcation.kind).collect::<Vec<_>>(),
        [Transcritical, NeimarkSacker]
    );
    assert_near(found[0].at, 0.01, 1e-9);
    assert!(reached(12, &[("β", 0.19)]).skeleton.state[1] < 1e-6);
}

fn jillson() -> Setup {
    let mut scenario = Scenario { view: View::Stability, ..Scenario::new(lpa("Jillson", &[])) };
    scenario.experiments.is_habitat = true;
    Scenario::from_link(&scenario.link()).0.setup_in_habitat()
}

#[test]
fn jillsons_habitat_has_a_stable_cycle() {
    let found = study(jillson());
    let stable = found.equilibria.iter().position(|equilibrium| equilibrium.is_stable()).unwrap();
    assert_eq!(found.chosen, stable);
    let mut orbit = found.orbits[stable].clone();
    orbit.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_all_digits(&orbit.concat(), "0.00 220.90 189.10 424.31 0.00 223.58");
    let multipliers: Vec<_> = found.multipliers.iter().map(|multiplier| multiplier.0).collect();
    assert_all_digits(&multipliers, "0.5308 -0.1697 0.0000");
    let setup = jillson().over_a_period().unwrap();
    let members = Attractors(setup.clone()).run().members;
    assert_says(Labels::new(&setup, &members, None).names.concat(), &["2-cycle"]);
}

#[test]
fn an_equation_that_repeats_in_t_is_studied_over_its_period() {
    // 1/N follows a linear map, which grows by 1/R² in a period.
    let setup = typed("N' = R*N/(1 + (R - 1)*N/K); K = if(mod(t, 2) == 0, 50, 150); R = 2; N = 9");
    let found = study(setup.clone());
    assert_all_digits(&found.orbits[found.chosen].concat(), "90.0000 64.2857");
    assert_near(found.multipliers[0].0, 0.25, 1e-12);
    let seasons = typed("N' = b*(1 + 0.6*cos(2*pi*t/2))*N/(1 + N); b = 2; N = 1");
    let points = of_equilibria(along(seasons.clone(), "b", 0.5, 3.0));
    assert_eq!((points.len(), points[0].kind, points[0].points.len()), (1, Transcritical, 1));
    assert_near(points[0].at, 1.25, 1e-9);
    let columns = survey_all(&Sweep { columns: 16, ..along(seasons, "b", 2.0, 3.0) });
    assert!(
        columns
            .iter()
            .all(|column| column.attractors.len() == 1 && column.attractors[0].period == Some(2))
    );
    for never in ["sin(t)", "if(t < 500, 1, 2)", "t/1000"] {
        let setup = typed(&format!("N' = N/2 + {never}; N = 1"));
        let scenario = Scenario { view: View::Stability, ..Scenario::new(setup) };
        assert_says(scenario.obstacle().unwrap(), &["do not repeat"]);
    }
}
