//! Typed-in models: the language, and every analysis on them.

use proptest::prelude::*;

use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::bifurcation::kinds::BifurcationKind::Flip;
use crate::dynamics::cycles::periodic_orbit::trace;
use crate::dynamics::runs::orbit::Orbit;
use crate::dynamics::simd::block::splat;
use crate::dynamics::stability::linearisation::linearise;
use crate::inference::inputs::state_columns::adapted;
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::model::custom::source::{Body, ModelText};
use crate::model::custom::syntax::{Expression, FUNCTIONS, Operator};
use crate::model::custom::templates::{TEMPLATES, as_text};
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model, ModelKind};
use crate::scenario::{Scenario, View};
use crate::tests::dynamics::bifurcations::{all_equilibria, along, points};
use crate::tests::inference::fits::{HUNT, fitted, simulated, try_fit, values};
use crate::tests::support::*;

fn exponent(setup: Setup) -> f64 {
    Classify(setup).run().skeleton.lyapunov.unwrap()
}

#[test]
fn typed_in_lpa_has_the_equilibria_bifurcations_and_lattice_of_the_built_in() {
    let setup = typed(&as_text(&lpa("Sensitive", &[])));
    let found = all_equilibria(&setup);
    assert_eq!(found.len(), 2);
    assert_all_digits(&found[1].points[0], "123.96 60.38 97.01");
    assert_all_digits(&points(&along(setup, "mu_a", 0.0, 1.0), 1).1, "0.011510 0.357284 0.75467");
    let on_lattice = |setup: Setup| Orbit::run(&Setup { lattice: true, ..setup }, 0, 0, 100);
    assert_eq!(on_lattice(typed(&as_text(&lpa("Chaos", &[])))), on_lattice(lpa("Chaos", &[])));
}

#[test]
fn typed_in_lpa_gives_the_published_fit() {
    let dataset = read(real_file!("hunt.csv")).into();
    let bare = "L' = b*A*exp(-cel*L - cea*A)\nP' = (1 - μ_l)*L\nA' = P*exp(-cpa*A) + (1 - μ_a)*A\n\
                b = 1\ncel = 0.1\ncea = 0.1\nμ_l = 0.5\ncpa = 0.35\nμ_a = 0.5\nL = 1\nP = 1\nA = 1";
    for (text, names) in
        [(&*as_text(&lpa("Chaos", &[])), "b c_el c_ea mu_l c_pa"), (bare, "b cel cea μ_l cpa")]
    {
        let model = typed(text).model;
        let fit = fitted(&adapted(&dataset, &model, &Default::default()).unwrap(), &model, HUNT);
        assert_all_digits(&values(&fit, names), "6.5975 0.012087 0.011549 0.20546 0.0047001");
        assert_digits(fit.log_likelihood.unwrap(), "-1398.640");
    }
}

#[test]
fn the_logistic_and_henon_maps() {
    let sweep = along(typed(TEMPLATES[0]), "r", 2.5, 4.0);
    for (period, expected) in [(1, 3.0), (2, 1.0 + 6_f64.sqrt())] {
        let (kinds, places) = points(&sweep, period);
        assert_eq!(kinds, [Flip]);
        assert_near(places[0], expected, 1e-6);
    }
    assert_near(exponent(with(typed(TEMPLATES[0]), &[("r", 4.0)])), std::f64::consts::LN_2, 0.001);
    assert_near(exponent(typed(TEMPLATES[4])), 0.419, 0.003);
    let roots = all_equilibria(&typed(TEMPLATES[4]))
        .into_iter()
        .map(|equilibrium| equilibrium.points[0][0]);
    let expected = [1.0, -1.0].map(|sign| (-0.7 + sign * 6.09_f64.sqrt()) / 2.8);
    assert_eq!(roots.len(), 2);
    roots.zip(expected).for_each(|(found, expected)| assert_near(found, expected, 1e-9));
}

#[test]
fn the_templates_do_what_they_say() {
    let kind = |index: usize, changes: &[(&str, f64)]| {
        Classify(with(typed(TEMPLATES[index]), changes)).run().skeleton
    };
    assert_near(kind(1, &[("R", 20.0)]).state[0], 200.0, 1e-6);
    assert_eq!(
        [1.0, 12.0].map(|beta| kind(2, &[("β", beta)]).kind),
        [AttractorKind::Equilibrium, AttractorKind::Chaos]
    );
    assert!(
        [AttractorKind::Diverged, AttractorKind::Extinct].contains(&kind(3, &[("q", 0.0)]).kind)
    );
    assert!([AttractorKind::Loop, AttractorKind::Equilibrium].contains(&kind(3, &[]).kind));
    let plain =
        lpa("SS", &[("b", 10.0), ("c_ea", 0.011), ("c_pa", 0.005), ("mu_l", 0.2), ("mu_a", 0.3)]);
    assert_near(kind(5, &[("f", 1.0)]).lyapunov.unwrap(), exponent(plain), 1e-6);
    assert!(kind(6, &[("k", 0.5)]).state.iter().all(|&count| count > 1.0));
    assert!(kind(6, &[]).state[2] < 1e-6);
}

#[test]
fn precedence_functions_and_time() {
    let value = |expression: &str| {
        let setup = typed(&format!("x' = {expression}\nx = 3\nα_1 = -2\nhalf = x/2"));
        trace(&setup.model, &setup.parameters, &setup.start, 2)[1][0]
    };
    for (expression, expected) in [
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2^-1", 0.5),
        ("12/x/2", 2.0),
        ("1 - x - 2", -4.0),
        ("α_1^x", -8.0),
        ("x² − 2×x", 3.0),
        ("half*1e1", 15.0),
        ("min(x, 2) + max(x, α_1)", 5.0),
        ("round(half) + abs(α_1) + sqrt(4)", 6.0),
        ("log(exp(0)) + ln(1) + sin(0) + cos(0)", 1.0),
    ] {
        assert_eq!(value(expression), expected, "{expression}");
    }
    let counter = typed("x' = x + t\nx = 0");
    assert_eq!(Orbit::run(&counter, 0, 0, 4).stages[0], [0.0, 0.0, 1.0, 3.0, 6.0]);
    let forced = typed("x' = x/2 + cos(3.141592653589793*t)\nx = 0");
    assert_eq!(Classify(forced.clone()).run().skeleton.period, Some(2));
    assert_says(
        Scenario { view: View::Cycles, ..Scenario::new(forced) }.obstacle().unwrap(),
        &["use t"],
    );
}

#[test]
fn an_error_gives_its_place_and_the_fix() {
    let tower = format!("x' = {}x\nx = 1", "(".repeat(1_000));
    let chain = format!("x' = {}x\nx = 1", "x+".repeat(1_000));
    for (text, said) in [
        (
            "x' = r(1 - x)\nx = 1",
            "Line 1, column 6: r is not defined. If it multiplies the bracket",
        ),
        ("x = 1\nx' = rx", "Line 2, column 6: rx is not defined. If it means r*x"),
        ("x' = gama*x\nx = 1\ngamma = 1", "Did you mean gamma?"),
        ("x' = exq(x)\nx = 1", "Did you mean exp?"),
        ("x' = k*x\nx = 1", "Add a line such as k = 1"),
        ("x' = (x\nx = 1", "column 8: “)” is missing"),
        ("x' = x", "x has no start"),
        ("x = 2*x", "there is no equation"),
        ("x' = a\na = b\nb = a + 1\nx = 1", "Line 2, column 1: a is defined in terms of itself"),
        ("x' = x\nx = 1\nx = 2", "already defined on line 2"),
        ("x' = x\nx = 1\na = 5 [0, 1]", "outside its own range"),
        ("x' = alert(\"x\")", "means nothing here"),
        (&tower, "nested more than 60"),
        (&chain, "sum is too long"),
        (&"#".repeat(4_001), "at most 4000 characters"),
    ] {
        assert_says(ModelKind::custom(text).unwrap_err(), &[said]);
    }
}

#[test]
fn a_model_travels_in_its_link_even_with_parameters_named_like_keys() {
    let setup = typed("# 100% & more\nx' = steps*x/K + from\nsteps = 2\nK = 3\nfrom = 0\nx = -1");
    let mut scenario = Scenario::new(with(setup, &[("steps", 5.0), ("K", -1.0)]));
    scenario.simulate.steps = 7;
    assert_says(
        scenario.link(),
        &["model=custom&eq=%23%20100%25", "p.steps=5", "K=-1", "&steps=7"],
    );
    assert_eq!(Scenario::from_link(&scenario.link()), (scenario, vec![]));
}

#[test]
fn columns_are_mapped_to_states_by_name_or_by_choice() {
    let setup = Setup { noise: Noise::Log, ..typed(TEMPLATES[3]) };
    let mut stored = simulated(setup.clone(), 5, 60).without_variables().into_owned();
    stored.texts.reverse();
    let fit = fitted(
        &adapted(&stored.clone().into(), &setup.model, &Default::default()).unwrap(),
        &setup.model,
        "",
    );
    fit.estimates
        .iter()
        .zip(&setup.parameters)
        .for_each(|(found, truth)| assert_near(found.value, *truth, 0.15 * truth));
    stored.texts.truncate(1);
    assert_says(
        adapted(&stored.into(), &setup.model, &Default::default()).unwrap_err(),
        &["Which column holds H?"],
    );
    let signed = typed(TEMPLATES[4]);
    assert_says(
        try_fit(&simulated(signed.clone(), 1, 20), &signed.model, "").unwrap_err(),
        &["negative value"],
    );
}

fn expressions() -> impl Strategy<Value = Expression> {
    let name =
        prop::sample::select(vec!["x", "y", "μ_a"]).prop_map(|name| Expression::Name(name.into()));
    let number = prop_oneof![0.0..4.0, Just(2.0), Just(1e-9)].prop_map(Expression::Number);
    let operators = [
        Operator::Add,
        Operator::Subtract,
        Operator::Multiply,
        Operator::Divide,
        Operator::Power,
        Operator::Min,
        Operator::Max,
        Operator::Mod,
        Operator::Less,
        Operator::AtMost,
        Operator::Greater,
        Operator::AtLeast,
        Operator::Equal,
        Operator::Unequal,
    ];
    prop_oneof![6 => name, 3 => number, 1 => Just(Expression::Pi)].prop_recursive(
        5,
        30,
        2,
        move |inner| {
            let call = |(i, argument): (usize, Expression)| {
                Expression::Call(FUNCTIONS[i].1, argument.into())
            };
            let binary =
                move |(i, a, b): (usize, _, _)| Expression::Binary(operators[i], Box::new([a, b]));
            prop_oneof![
                1 => inner.clone().prop_map(|argument| Expression::Negate(argument.into())),
                1 => inner.clone().prop_map(|argument| Expression::Exp(argument.into())),
                2 => (0..FUNCTIONS.len(), inner.clone()).prop_map(call),
                1 => [inner.clone(), inner.clone(), inner.clone()]
                    .prop_map(|arguments| Expression::If(arguments.into())),
                3 => (7..operators.len(), inner.clone(), inner.clone()).prop_map(binary),
                7 => (0..7_usize, inner.clone(), inner).prop_map(binary),
            ]
        },
    )
}

#[test]
fn variables_that_swap_all_take_their_old_values() {
    let setup = typed("x' = y\ny' = z + x\nz' = x\nx = 1\ny = 10\nz = 100");
    let ModelKind::Custom(model) = &setup.model else { unreachable!() };
    let mut state = [0.0; MAX_STATES];
    state[..3].copy_from_slice(&setup.start);
    model.advance(&setup.parameters, &mut state, 2, |_| {});
    assert_eq!(state[..3], [101.0, 11.0, 10.0]);
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn printing_then_parsing_is_the_identity(expression in expressions()) {
        let text = format!("x' = {expression}; y' = y; μ_a = 1; x = 1; y = 1");
        let parsed = ModelText::parse(&text).unwrap().statements.remove(0).body;
        prop_assert!(matches!(parsed, Body::Equation(body) if body == expression));
    }

    #[test]
    fn derivatives_agree_with_finite_differences(
        expression in expressions(),
        (x, y) in (0.3..2.0, 0.3..2.0),
    ) {
        let model = typed(&format!("x' = {expression}\ny' = y\nμ_a = 0.7\nx = 1\ny = 1")).model;
        // The teeth of a remainder can be finer than any difference.
        let is_tiny = |part: &Expression| *part == Expression::Number(1e-9);
        let is_fine = |part: &Expression| {
            matches!(part, Expression::Binary(Operator::Mod, _)) && part.has(&is_tiny)
        };
        prop_assume!(!expression.has(&is_fine));
        let at = |dx: f64, dp: f64| trace(&model, &[0.7 + dp], &[x + dx, y], 2)[1][0];
        let exact = linearise(&model, &[0.7], &[x, y], 1, Some(0));
        let slopes = [exact.jacobian[(0, 0)], exact.by_parameter[0]];
        for (slope, [dx, dp]) in slopes.into_iter().zip([[1.0, 0.0], [0.0, 1.0]]) {
            let difference = |h: f64| (at(h * dx, h * dp) - at(0.0, 0.0)) / h;
            let ahead = difference(1e-6);
            let behind = difference(-1e-6);
            // Where the two sides disagree there is a corner or a pole, and no slope to compare.
            if (ahead - behind).abs() < 1e-4 && at(0.0, 0.0).abs() < 1e3 && slope.is_finite() {
                assert_near(slope, (ahead + behind) / 2.0, 1e-4);
            }
        }
    }

    #[test]
    fn lanes_have_the_bits_of_the_scalar(expression in expressions()) {
        let setup = typed(&format!("x' = {expression}\ny' = x + t\nμ_a = 0.7\nx = 0.4\ny = 1.3"));
        let mut lanes = crate::dynamics::simd::block::gather(&[&setup.start]);
        let ModelKind::Custom(model) = &setup.model else { unreachable!() };
        model.advance(&splat(&setup.parameters), &mut lanes, 3, |_| {});
        let lane = lanes[0].as_slice()[5];
        let scalar = trace(&setup.model, &setup.parameters, &setup.start, 4)[3][0];
        prop_assert!(lane == scalar || (lane.is_nan() && scalar.is_nan()));
    }

    #[test]
    fn no_text_causes_a_panic(
        template in 0..TEMPLATES.len(),
        (at, cut) in (0..600_usize, 0..9_usize),
        junk in "[-+*/^()\\[\\]{}_<>;:√ₜ₊₁,='#\n .e0-9txNμ²]{0,5}|\\PC{0,4}",
    ) {
        let letters = || TEMPLATES[template].chars();
        let at = at % letters().count();
        let (before, after) = (letters().take(at), letters().skip(at + cut));
        let text: String = before.chain(junk.chars()).chain(after).collect();
        match ModelKind::custom(&text) {
            Ok(model) => {
                let scenario = Scenario::new(Setup::new(&model));
                prop_assert_eq!(Scenario::from_link(&scenario.link()), (scenario, vec![]));
            }
            Err(error) => {
                prop_assert!(error.place.line <= text.lines().count() && error.place.column >= 1);
            }
        }
    }
}
