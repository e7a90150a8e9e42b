//! The ways in which books and programs write a map, each beside the plain way.

use proptest::prelude::*;

use crate::dynamics::runs::orbit::Orbit;
use crate::model::custom::Custom;
use crate::model::custom::templates::TEMPLATES;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::scenario::Scenario;
use crate::tests::support::*;

fn run(text: &str) -> Vec<f64> {
    Orbit::run(&typed(text), 0, 0, 6).stages.remove(0)
}

#[track_caller]
fn assert_runs_as(text: &str, step: impl Fn(f64) -> f64) {
    let expected = std::iter::successors(Some(10.0), |&now| Some(step(now)));
    for (found, expected) in run(text).into_iter().zip(expected) {
        assert!((found - expected).abs() < 1e-9 * expected.abs(), "{text}: {found} for {expected}");
    }
}

#[test]
fn every_way_to_write_ricker_is_ricker() {
    for equation in [
        "N[t+1] = N[t]*exp(r*(1 - N[t]/K))",
        "N(t+1) = N(t) exp(r (1 - N(t)/K))",
        "N_{t+1} = N_t e^(r(1 - N_t/K))",
        r"N_{t+1} = N_{t} \exp(r (1 - N_{t}/K))",
        r"N_{t+1} = N_t e^{r \left(1 - \frac{N_t}{K}\right)}",
        "Nₜ₊₁ = Nₜ exp[r(1 − Nₜ/K)]",
        "N[t+1] <- N[t] ∗ exp(r ∗ (1 - N[t]/K))",
        "N[t] = N[t-1] exp(r (1 - N[t-1]/K))",
        "N_{n+1} = N_n exp(r - r N_n/K)",
        "N' = N exp(r - rN/K)",
    ] {
        for start in ["N = 10", "N0 = 10", "N(0) = 10", "N[0] = 10", "N₀ = 10", "N_0 <- 10"] {
            let text = format!("{equation}; r = 1.5; K = 10^2; {start}");
            assert_runs_as(&text, |now| now * (1.5 * (1.0 - now / 100.0)).exp());
        }
    }
}

#[test]
fn products_functions_conditions_and_names() {
    type Step = fn(f64) -> f64;
    let cases: [(&str, Step); 16] = [
        ("r N (1 - N/K); r = 2; K = 50", |n| 2.0 * n * (1.0 - n / 50.0)),
        ("2N", |n| 2.0 * n),
        ("N e^(-aP); a = 0.1; P = 3", |n| n * (-0.3_f64).exp()),
        ("√N + √(N + 1)", |n| n.sqrt() + (n + 1.0).sqrt()),
        ("pi N", |n| std::f64::consts::PI * n),
        ("9 tanh(N/9)", |n| 9.0 * (n / 9.0).tanh()),
        ("floor(N/3) + ceil(N/4)", |n| (n / 3.0).floor() + (n / 4.0).ceil()),
        ("5 + log10(N)", |n| 5.0 + n.log10()),
        ("pow(N, 0.9)", |n| n.powf(0.9)),
        ("1 + mod(3N, 7)", |n| 1.0 + (3.0 * n) % 7.0),
        ("min(2N, 50, N + 15) + max(1, 2, N/10)", |n| {
            (2.0 * n).min(50.0).min(n + 15.0) + (n / 10.0).max(2.0)
        }),
        ("if(N > 15, N/3, 2N)", |n| if n > 15.0 { n / 3.0 } else { 2.0 * n }),
        ("ifelse(N <= 20, 2N, 7)", |n| if n <= 20.0 { 2.0 * n } else { 7.0 }),
        ("N + 5 (N < 20)", |n| if n < 20.0 { n + 5.0 } else { n }),
        ("R₀ N exp(-c_{el} N); R₀ = 3; c_{el} = 0.1", |n| 3.0 * n * (-0.1 * n).exp()),
        ("r.max N; r.max = 8/3", |n| 8.0 / 3.0 * n),
    ];
    for (right, step) in cases {
        assert_runs_as(&format!("N' = {right}; N = 10"), step);
    }
    let scenario = Scenario::new(with(
        typed("N' = r.max N/K; r.max = 8/3; K = 10^3; N = 1"),
        &[("r.max", 2.0)],
    ));
    assert_eq!(scenario.setup.parameters, [2.0, 1_000.0]);
    assert_eq!(Scenario::from_link(&scenario.link()), (scenario, vec![]));
}

#[test]
fn a_lag_is_the_value_of_so_many_steps_before() {
    assert_eq!(run("N[t+1] = N[t] + N[t-1]; N = 1"), [1.0, 2.0, 3.0, 5.0, 8.0, 13.0, 21.0]);
    assert_eq!(run("N(t+1) = N(t) + N(t-2); N = 1"), [1.0, 2.0, 3.0, 4.0, 6.0, 9.0, 13.0]);
    assert_eq!(
        run("F[n+2] = F[n+1] + F[n]; F[0] = 0; F[1] = 1"),
        [1.0, 1.0, 2.0, 3.0, 5.0, 8.0, 13.0]
    );
    assert_eq!(typed("N' = N[t-11]; N = 1").model.dimension(), 12);
    assert_says(ModelKind::custom("N' = N[t-12]; N = 1").unwrap_err(), &["at most 12"]);
    let noisy = Setup { noise: Noise::Log, ..typed(TEMPLATES[8]) };
    let stages = Orbit::run(&noisy, 0, 0, 20).stages;
    assert_eq!(stages[0][..20], stages[1][1..]);
    let (linked, faults) = Scenario::from_link(&(Scenario::new(noisy).link() + "&x0=7"));
    assert_eq!(
        (linked.setup.start, faults.iter().any(|fault| fault.refused)),
        (vec![7.0, 7.0], false)
    );
}

#[test]
fn a_name_that_the_text_defines_keeps_its_meaning() {
    assert_runs_as("N' = e^(2)*N; e = 1.1; N = 10", |n| 1.21 * n);
    assert_runs_as("N' = pi*N; pi = 2; N = 10", |n| 2.0 * n);
    assert_runs_as("N' = aP*N; aP = 2; a = 5; P = 7; N = 10", |n| 2.0 * n);
    assert_runs_as("N' = N + N_t; N_t = 3; N = 10", |n| n + 3.0);
    assert_runs_as("N_t' = 2*N_t; N_t = 10", |n| 2.0 * n);
    assert_runs_as("N' = N + N0; N0 = 3; N = 10", |n| n + 3.0);
    assert_runs_as("N' = floor*N + mod; floor = 2; mod = 1; N = 10", |n| 2.0 * n + 1.0);
    assert_says(
        Custom::parse("N' = e^(2)*N; e = 1.1; N = 10").unwrap().notes.concat(),
        &["defines e"],
    );
}

#[test]
fn what_is_no_map_or_could_be_two_is_refused_with_the_reason() {
    for (text, said) in [
        ("dN/dt = r*N; r = 1; N = 1", "The map N' = N + h*(…)"),
        ("N' = N*exp(rnorm(1)); N = 1", "Noise"),
        ("N' = besselj(N); N = 1", "The known functions are"),
        ("N' = 1/2N; N = 1", "Write"),
        ("N' = N e^-aP; N = 1; a = 1; P = 1", "in the exponent?"),
        ("N' = abc*N; a = 1; bc = 1; ab = 1; c = 1; N = 1", "could be"),
        ("N_t+1 = 2*N_t; N = 1", "Write N[t+1]"),
    ] {
        assert_says(ModelKind::custom(text).unwrap_err(), &[said]);
    }
}

#[test]
fn following_the_advice_keeps_the_model() {
    let mut text = "N[t+1] = N[t] exp(r (1 - N[t-1]/K))".to_owned();
    while let Err(error) = ModelKind::custom(&text) {
        text = format!("{text}\n{}", error.line.unwrap());
    }
    let found = run(&text);
    assert_near(found[2], found[1] * (1.0 - found[0]).exp(), 1e-12);
}

#[test]
fn the_guess_at_a_population_and_the_last_word_of_the_text() {
    let is_population = |text: &str| typed(text).model.counts_animals();
    assert_eq!(TEMPLATES.map(is_population).iter().position(|is_one| !is_one), Some(4));
    assert!(TEMPLATES[5..].iter().all(|template| is_population(template)));
    assert!(!is_population("x' = y; y' = -x; x = 1; y = 0"));
    assert!(!is_population("N' = 0.5*N; N = 1; population: no"));
    assert!(is_population("x' = 1 - x^2; x = 0.1\npopulation: yes"));
}

#[test]
fn marked_survivors_never_outnumber_their_stage() {
    let stages =
        Orbit::run(&Setup { noise: Noise::PoissonBinomial, ..typed(TEMPLATES[6]) }, 0, 0, 500)
            .stages;
    assert!(stages[0].iter().zip(&stages[1][1..]).all(|(larvae, pupae)| pupae <= larvae));
    assert!(stages[1].iter().any(|&pupae| pupae > 10.0));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_mix_of_notations_is_the_same_model(
        (left, now, before) in (0..5_usize, 0..6_usize, 0..4_usize),
        (times, exponential, end) in (0..5_usize, 0..5_usize, 0..3_usize),
        lag in 1..4_usize,
    ) {
        let left = ["N' =", "N[t+1] =", "N(t+1) <-", "N_{t+1} =", "Nₜ₊₁ ="][left];
        let now = ["N", "N[t]", "N(t)", "N_t", "N_{t}", "Nₜ"][now];
        let low = ['₁', '₂', '₃'][lag - 1];
        let before = &[
            format!("N[t-{lag}]"),
            format!("N(t - {lag})"),
            format!("N_{{t-{lag}}}"),
            format!("Nₜ₋{low}"),
        ][before];
        let times = ["*", " ", " ∗ ", "·", " × "][times];
        let forms = [("exp(", ")"), ("e^(", ")"), ("\\exp(", ")"), ("exp[", "]"), ("e^{", "}")];
        let (open, close) = forms[exponential];
        let end = ["\n", "; ", " # note\n"][end];
        let equation = format!("{left} {now}{times}{open}r{times}(1 - {before}/K){close}");
        let text = format!("{equation}{end}r = 0.7{end}K = 9{end}N = 2");
        let mut expected = vec![2.0_f64; lag + 1];
        for t in lag..lag + 6 {
            expected.push(expected[t] * (0.7 * (1.0 - expected[t - lag] / 9.0)).exp());
        }
        run(&text).iter().zip(&expected[lag..]).for_each(|(&a, &b)| assert_near(a, b, 1e-9));
    }
}
