//! The names that ordinary teaching models must get. Answers are closed forms.

use proptest::prelude::*;

use super::bifurcations::{all_equilibria, along};
use crate::dynamics::attractors::behaviour::Behaviour;
use crate::dynamics::attractors::classification::AttractorKind::{self, Chaos, Extinct, Loop};
use crate::dynamics::bifurcation::kinds::BifurcationKind;
use crate::dynamics::bifurcation::kinds::BifurcationKind::*;
use crate::dynamics::bifurcation::kinds::{Bifurcation, Criticality};
use crate::dynamics::bifurcation::stability_boundary::boundaries;
use crate::dynamics::diagrams::coexistence::{AttractorsAtValue, survey_all};
use crate::dynamics::diagrams::parameter_map::ParameterGrid;
use crate::dynamics::diagrams::sweep::Sweep;
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::cycles::OfPeriod;
use crate::jobs::dynamics::diagram::Continue;
use crate::model::ModelKind;
use crate::model::custom::templates::TEMPLATES;
use crate::model::setup::Setup;
use crate::report::dynamics::cycles::shortfall;
use crate::scenario::Scenario;
use crate::tests::support::*;

const CUBIC: &str = "x' = x + mu*a*x + c*x^3; mu = -0.2; a = -0.456; c = -1.234; x = 0.1";
const CAPPED: &str = "N' = min(N*exp(3*(1-N)), T); T = 1.5; N = 0.5";
pub const SIS: &str =
    "S' = S - b*S*I/(S+I) + g*I; I' = I + b*S*I/(S+I) - g*I; b = 0.5; g = 0.2; S = 990; I = 10";

pub fn of_equilibria(sweep: Sweep) -> Vec<Bifurcation> {
    Continue { sweep, longest_period: 1 }.run().bifurcations
}

#[track_caller]
fn assert_points(sweep: Sweep, expected: &[(BifurcationKind, f64)]) {
    let found = of_equilibria(sweep);
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (bifurcation, &(kind, at)) in found.iter().zip(expected) {
        assert_eq!((bifurcation.kind, bifurcation.changes_stability), (kind, true), "{found:?}");
        assert_near(bifurcation.at, at, 1e-6);
    }
}

fn behaviour(text: &str) -> Behaviour {
    Classify(typed(text)).run()
}

fn competitors(count: usize, a: f64) -> Setup {
    let names = &["x", "y", "z", "w", "u"][..count];
    let line = |name: &&str| {
        let others: Vec<_> = names.iter().filter(|other| *other != name).copied().collect();
        format!("{name}' = {name}*exp(1 - {name} - a*({})); {name} = 0.3; ", others.join("+"))
    };
    typed(&format!("{}a = {a}", names.iter().map(line).collect::<String>()))
}

#[test]
fn a_slope_at_zero_is_its_limit() {
    let setup = typed("N' = R*N/(1+(a*N)^b); R = 0.5; a = 0.01; b = 0.8; N = 10");
    assert_eq!(all_equilibria(&setup)[0].multipliers, [(0.5, 0.0)]);
    assert_near(Classify(setup.clone()).run().skeleton.lyapunov.unwrap(), 0.5_f64.ln(), 1e-12);
    assert_points(along(setup, "R", 0.0, 3.0), &[(Transcritical, 1.0)]);
    let theta = typed("N' = N*exp(r*(1-(N/K)^th)); r = 1.5; K = 100; th = 0.5; N = 30");
    assert_digits(all_equilibria(&theta)[0].radius(), "4.4817");
    assert!(all_equilibria(&typed("N' = 2*sqrt(N); N = 1"))[0].radius().is_infinite());
}

#[test]
fn slow_or_staged_decline_is_extinction_and_a_slow_approach_is_not() {
    for text in [
        "n1' = n2 + 3*n3; n2' = 0.3*n1; n3' = 0.5*n2; n1 = 10; n2 = 0; n3 = 0",
        "N' = 0.9999*N; N = 100",
        "N' = 0.9999999*N; N = 100",
        "N' = N/(1+0.01*N); N = 100",
        "J' = 1.9998*A; A' = 0.5*J; J = 10; A = 0",
    ] {
        assert_eq!(behaviour(text).skeleton.kind, Extinct, "{text}");
    }
    let slow = behaviour("N' = 1.00002*N/(1+0.01*N); N = 100").skeleton;
    assert_eq!(slow.kind, AttractorKind::Equilibrium);
    assert_near(slow.state[0], 0.002, 1e-9);
}

#[test]
fn a_harvest_through_zero_is_extinction() {
    let setup = typed("N' = N + 0.5*N*(1-N/1000) - 150; N = 800");
    let found = Classify(setup.clone()).run();
    assert_eq!(found.skeleton.kind, Extinct);
    assert_says(found.explanation(&setup), &["take N through zero"]);
    assert_points(along(typed(TEMPLATES[9]), "H", 10.0, 200.0), &[(Fold, 125.0)]);
    let logistic = Sweep { columns: 32, ..along(typed(TEMPLATES[0]), "r", 2.5, 3.4) };
    assert!(survey_all(&logistic).iter().all(|column| column.attractors.len() == 1));
}

#[test]
fn a_population_with_immigrants_has_no_negative_equilibrium() {
    let found = all_equilibria(&typed("N' = N*exp(2.8*(1-N)) + 0.06; N = 0.5"));
    assert!(found.len() == 1 && found[0].points[0][0] > 1.0, "{found:?}");
}

#[test]
fn a_pitchfork_and_a_border_collision() {
    assert_points(along(typed(CUBIC), "mu", -0.4, 0.3), &[(Pitchfork, 0.0)]);
    let onset = |c: f64| {
        of_equilibria(along(with(typed(CUBIC), &[("c", c)]), "mu", -0.4, 0.3))[0].criticality
    };
    assert_eq!(
        [-1.234, 1.234].map(onset),
        [Criticality::Supercritical, Criticality::Subcritical].map(Some)
    );
    assert_points(along(typed(CAPPED), "T", 0.2, 3.0), &[(BorderCollision, 1.0)]);
    let kinds = |text: &str, spans| {
        let parameter_grid =
            ParameterGrid { setup: typed(text), parameters: [0, 1], spans, size: 8, steps: 100 };
        let mut kinds: Vec<_> =
            boundaries(&parameter_grid).iter().map(|segment| segment.kind).collect();
        kinds.dedup();
        kinds
    };
    assert_eq!(
        kinds("N' = min(N*exp(r*(1-N)), T); T = 1.5; r = 3; N = 0.5", [(0.5, 1.4), (2.5, 3.0)]),
        [BorderCollision]
    );
}

#[test]
fn branches_that_cross_make_one_point() {
    let selection =
        "w = p^2*s + 2*p*(1-p) + 0.6*(1-p)^2; p' = (p^2*s + p*(1-p))/w; s = 0.8; p = 0.1";
    assert_points(along(typed(selection), "s", 0.3, 1.6), &[(Transcritical, 1.0)]);
    assert_points(along(competitors(3, 0.5), "a", 0.1, 1.7), &[(Transcritical, 1.0)]);
}

#[test]
fn each_set_of_competitors_has_its_equilibrium() {
    assert_eq!([4, 5].map(|count| all_equilibria(&competitors(count, 0.3)).len()), [16, 32]);
}

#[test]
fn a_rounded_zero_exponent_is_not_chaos() {
    for right in ["mod(y, 1)", "y - floor(y)"] {
        let text = format!(
            "x' = {right}; y = x + W - K/(2*pi)*sin(2*pi*x); W = 0.606661; K = 0.9; x = 0.1"
        );
        assert_eq!(behaviour(&text).skeleton.kind, Loop);
    }
    let golden = behaviour("x' = mod(x + 0.6180339887, 1); x = 0.1");
    assert_near(golden.rotation.unwrap(), 0.618_034, 1e-4);
    let edge = with(typed(TEMPLATES[0]), &[("r", 3.569_945_672)]);
    assert_says(Behaviour::of(&edge).headline(&edge, None), &["Too close to tell"]);
    let columns = survey_all(&Sweep { columns: 1_024, ..along(lpa("SS", &[]), "mu_a", 0.99, 1.0) });
    let is_chaotic = |column: &&AttractorsAtValue| {
        column.attractors.iter().any(|attractor| attractor.kind == Chaos)
    };
    assert_eq!(columns.iter().filter(is_chaotic).collect::<Vec<_>>(), [&columns[0]; 0]);
}

#[test]
fn an_epidemic_is_studied_within_its_total() {
    let found = all_equilibria(&typed(SIS).isolated().unwrap());
    assert_eq!(found.len(), 2, "{found:?}");
    let endemic = found.iter().find(|equilibrium| equilibrium.is_stable()).unwrap();
    assert_all_digits(&endemic.points[0], "400.000 600.000");
    assert_points(along(typed(SIS), "b", 0.0, 1.0), &[(Transcritical, 0.2)]);
    assert!(
        TEMPLATES[..12].iter().all(|template| typed(template)
            .isolated()
            .unwrap()
            .model
            .totals()
            .is_empty())
    );
}

#[test]
fn every_cycle_of_a_period_is_found_or_the_shortfall_is_said() {
    let cycles = |setup: &Setup, period| OfPeriod { setup: setup.clone(), period }.run();
    let logistic = with(typed(TEMPLATES[0]), &[("r", 4.0)]);
    assert_eq!([8, 9].map(|period| cycles(&logistic, period).len()), [30, 56]);
    assert_eq!(cycles(&typed(TEMPLATES[4]), 13).len(), 32);
    assert_says(shortfall(cycles(&logistic, 10).iter()).unwrap(), &["from period 10"]);
}

#[test]
fn a_run_that_has_not_settled_says_when_it_will() {
    let setup = Scenario::from_link("#/simulate?v=1&model=ricker&b=16&x0=51&steps=40").0.setup;
    let found = Classify(setup.clone()).run();
    let step = found.settles_at.unwrap();
    let counts = crate::dynamics::runs::orbit::Orbit::run(&setup, 0, 0, 6_000).stages.remove(0);
    let largest = counts[5_000..].iter().copied().fold(0.0, f64::max);
    let is_near = |t: usize| (counts[t] - counts[5_400 + t % 6]).abs() <= 0.01 * largest;
    assert!(step > 28 && !is_near(step - 1) && (step..5_000).all(is_near));
    assert_says(
        found.headline(&setup, Some(40)).to_string(),
        &[&format!("every 6 steps, from about step {step}:")],
    );
    assert_eq!(found.headline(&setup, Some(5_000)), found.headline(&setup, None));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_points_inside_a_span_do_not_depend_on_its_ends(low in 0.0..0.95, high in 0.0..1.0) {
        // Round ends too, which put a knot on the point.
        for [low, high] in [[low, high], [low, high].map(|end: f64| (end * 4.0).floor() / 4.0)] {
            let ricker = along(Setup::new(&ModelKind::Ricker), "b", low, 1.5 + 5.0 * high);
            assert_points(ricker, &[(Transcritical, 1.0)]);
            let logistic = along(typed(TEMPLATES[0]), "r", low, 3.25 + high / 2.0);
            assert_points(logistic, &[(Transcritical, 1.0), (Flip, 3.0)]);
            assert_points(along(typed(CUBIC), "mu", low - 1.0, 0.1 + high), &[(Pitchfork, 0.0)]);
            let capped = along(typed(CAPPED), "T", 0.04 + low, 1.1 + 3.0 * high);
            assert_points(capped, &[(BorderCollision, 1.0)]);
            let rivals = along(competitors(3, 0.5), "a", low, 1.1 + high / 2.0);
            assert_points(rivals, &[(Transcritical, 1.0)]);
        }
    }

    #[test]
    fn nor_on_the_units_of_each_variable(prey in -5.0..7.0_f64, predators in -5.0..7.0_f64) {
        let [h, p] = [prey, predators].map(|power| 10_f64.powf(power));
        let text = format!(
            "H' = 2*H*(1 - H/h - P/p); P' = b*P*H/h; b = 3; h = {h}; p = {p}; H = {}; P = {}",
            0.3 * h,
            0.1 * p
        );
        // H* = 1/b, which invades at b = 2, and the determinant is 1 at b = 4.
        let expected = [(Transcritical, 2.0), (NeimarkSacker, 4.0)];
        assert_points(along(typed(&text), "b", 1.0, 4.7), &expected);
        let capped = format!("N' = min(N*exp(3*(1-N/h)), T*h); T = 1.5; h = {h}; N = {h}");
        assert_points(along(typed(&capped), "T", 0.2, 3.0), &[(BorderCollision, 1.0)]);
        let cubic = format!("x' = x + mu*x - x^3/h^2; mu = 0.2; h = {h}; x = {}", 0.1 * h);
        assert_points(along(typed(&cubic), "mu", -0.4, 0.3), &[(Pitchfork, 0.0)]);
    }
}
