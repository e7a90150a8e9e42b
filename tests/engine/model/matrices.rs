//! Matrices, vectors, functions and the other forms of textbooks, each beside the plain way.

use proptest::prelude::*;

use crate::dynamics::runs::orbit::Orbit;
use crate::dynamics::stability::demography::{LowDensity, low_density};
use crate::model::{Model, ModelKind};
use crate::report::dynamics::demography::MatrixModel;
use crate::tests::support::*;

fn run(text: &str) -> Vec<Vec<f64>> {
    Orbit::run(&typed(text), 0, 0, 7).stages
}

#[track_caller]
fn assert_same(text: &str, plain: &str) {
    let (found, expected) = (run(text).concat(), run(plain).concat());
    assert_eq!(found.len(), expected.len(), "{text}");
    for (found, expected) in found.into_iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{text}: {found}, {expected}");
    }
}

fn growth(text: &str) -> LowDensity {
    let setup = typed(text);
    low_density(&setup.model, &setup.parameters).unwrap()
}

const LESLIE: &str = "n1' = n2 + 5 n3; n2' = 0.3 n1; n3' = 0.5 n2; n1 = 10; n2 = 0; n3 = 0";

const CASES: &str = r"x = 0.3
x' = \begin{cases} 1.9x & \text{if } x < 0.5 \\ 1.9(1-x) & \text{otherwise} \end{cases}";

#[test]
fn every_way_to_write_a_leslie_matrix_is_that_model() {
    for matrix in [
        "A = [[0, 1, 5], [0.3, 0, 0], [0, 0.5, 0]]",
        "A = [\n  [0, 1, 5],\n  [0.3, 0, 0], # young\n  [0, 0.5, 0],\n]",
        "A = [0 1 5; 0.3 0 0; 0 0.5 0];",
        "A = [0, 1, 5\n0.3, 0, 0\n0, 0.5, 0]",
        r"\mathbf{A} = \begin{pmatrix} 0 & 1 & 5 \\ 0.3 & 0 & 0 \\ 0 & 0.5 & 0 \end{pmatrix}",
        "A = \\begin{bmatrix}\n0 & 1 & 5 \\\\\n0.3 & 0 & 0 \\\\\n0 & 0.5 & 0\n\\end{bmatrix}",
        "A =\n0\t1\t5\n0.3\t0\t0\n0\t0.5\t0",
        "A = 0\t1\t5\n0.3\t0\t0\n0\t0.5\t0",
        "A = [0 f 5*f; 1 - m 0 0; 0 1/2 0]; f = 1; m = 0.7",
        "A = F + U; F = [0 1 5; 0 0 0; 0 0 0]; U = [0 0 0; 0.3 0 0; 0 0.5 0]",
    ] {
        for (equation, start) in [
            ("n' = A n", "n = [10, 0, 0]"),
            ("n[t+1] <- A %*% n[t]", "n <- c(10, 0, 0)"),
            ("n(t+1) = A*n(t)", "n(0) = [10; 0; 0]"),
            (r"\mathbf{n}_{t+1} = \mathbf{A}\mathbf{n}_t", "n_0 = [10 0 0]'"),
            ("n' = An", r"n = \begin{pmatrix} 10 \\ 0 \\ 0 \end{pmatrix}"),
        ] {
            assert_same(&format!("{equation}\n{matrix}\n{start}"), LESLIE);
        }
    }
    assert_same("n' = [0 1 5; 0.3 0 0; 0 0.5 0] n; n = [10, 0, 0]", LESLIE);
    let setup = typed("n' = A n; A = [0 1 5; 0.3 0 0; 0 0.5 0]; n = [10, 0, 0]");
    let spec = setup.model.spec();
    let keys: Vec<_> = spec.parameters.iter().map(|parameter| &*parameter.key).collect();
    assert_eq!((keys, &*spec.stages[2].symbol), (vec!["A12", "A13", "A21", "A32"], "n3"));
}

#[test]
fn sums_functions_changes_new_values_and_the_rest() {
    let two = "; A = [0 4; 0.3 0.5]; n = [5, 2]; c = 0.1";
    let by_hand = |first: &str, second: &str| {
        format!("x' = {first}; y' = {second}; x = 5; y = 2; c = 0.1; population: yes")
    };
    let logistic = "N' = 2.5 N (1 - N); N = 0.2";
    let tent = "x' = if(x < 0.5, 1.9 x, 1.9 (1 - x)); x = 0.3";
    let circle = "x' = mod(2x + 0.1, 1); x = 0.27";
    let standard = "p' = p + sin(x); x' = x + p + sin(x); p = 0.2; x = 1";
    for (text, plain) in [
        (
            format!("n' = exp(-c*sum(n)) A n{two}"),
            by_hand("4 y exp(-c (x + y))", "(0.3 x + 0.5 y) exp(-c (x + y))"),
        ),
        (
            format!("n' = B n; B = [0, 4 exp(-c n1); 0.3, 1/(1 + sum(n))]{two}"),
            by_hand("4 y exp(-c x)", "0.3 x + y/(1 + x + y)"),
        ),
        (
            format!("n' = A n .* exp(-c n) + h; h = [1, 0]{two}"),
            by_hand("4 y exp(-c x) + 1", "(0.3 x + 0.5 y) exp(-c y)"),
        ),
        (format!("n' = n A{two}"), by_hand("0.3 y", "4 x + 0.5 y")),
        ("f(N) = r N (1 - N); N' = f(N); r = 2.5; N = 0.2".into(), logistic.into()),
        ("g(u, v) = ru v; f(x) = g(x, 1 - x); N' = f(N); r = 2.5; N = 0.2".into(), logistic.into()),
        // The x of g is the parameter, and not the argument of f.
        ("g(u) = x u; f(x) = g(x) (1 - x); N' = f(N); x = 2.5; N = 0.2".into(), logistic.into()),
        ("Δp = s p (1 - p); s = 0.4; p = 0.1".into(), "p' = p + 0.4 p (1 - p); p = 0.1".into()),
        (r"\Delta N = -d N; d = 0.1; N = 9".into(), "N' = 0.9 N; N = 9".into()),
        ("N' = N + ΔN; ΔN = 0.1 N; N = 9".into(), "N' = 1.1 N; N = 9".into()),
        ("p' = p + K sin(x); x' = x + p'; K = 1; p = 0.2; x = 1".into(), standard.into()),
        (
            "p[n+1] = p[n] + sin x[n]; x[n+1] = x[n] + p[n+1]; p = 0.2; x = 1".into(),
            standard.into(),
        ),
        ("N' = N - 4; M' = N'; N = 9; M = 0".into(), "N' = N - 4; M' = N - 4; N = 9; M = 0".into()),
        (
            "N' = N - 4; M' = 9 + N'; N = 9; M = 0".into(),
            "N' = N - 4; M' = 9 + max(N - 4, 0); N = 9; M = 0".into(),
        ),
        ("x' = 0.95 - 1.9|x - 0.5|; x = 0.3".into(), tent.into()),
        ("x' = ||x| - 2|; x = -0.3".into(), "x' = abs(abs(x) - 2); x = -0.3".into()),
        ("x' = r sin πx; r = 0.9; x = 0.3".into(), "x' = 0.9 sin(pi*x); x = 0.3".into()),
        ("x' = x + cos 2πx + 1; x = 0.3".into(), "x' = x + cos(2*pi*x) + 1; x = 0.3".into()),
        ("x' = 2x + 0.1 (mod 1); x = 0.27".into(), circle.into()),
        (r"x' = 2x + 0.1 \pmod{1}; x = 0.27".into(), circle.into()),
        ("x' = (2x + 0.1) mod 1; x = 0.27".into(), circle.into()),
        (CASES.into(), tent.into()),
        (
            "x' = \\begin{cases}\n1.9x, & 0 \\le x < 0.5, \\\\\n1.9(1-x), & 0.5 \\le x \\le 1\n\
             \\end{cases}\nx = 0.3"
                .into(),
            tent.into(),
        ),
    ] {
        assert_same(&text, &plain);
    }
}

#[test]
fn what_was_a_product_or_a_name_still_is() {
    assert_same("N' = w N; w = [a b]; a = 2; b = 3; N = 1", "N' = 6 N; N = 1");
    assert_same("N' = w N; w = [a -b]; a = 5; b = 3; N = 1", "N' = 2 N; N = 1");
    assert_same("N' = sum(N); s = 2; u = 3; m = 1; N = 1", "N' = 6 N; N = 1");
    assert_same("N' = N + rΔt; Δt = 2 r; r = 1; N = 1", "N' = N + 2; N = 1");
    assert_same("N' = 2 mod(N, 7) + 3 (mod(N, 2)); N = 1", "N' = 2*mod(N, 7) + 3*mod(N, 2); N = 1");
}

#[test]
fn a_wrong_shape_names_its_row_and_an_unclear_form_both_readings() {
    let with_arrays = |line: &str| format!("{line}\nB = [1 2; 3 4]; n = [1, 2]");
    for (text, said) in [
        (
            "n' = A n\nA = [0 1 5\n0.3 0\n0 0.5 0]\nn = [1, 0, 0]".into(),
            "Line 3, column 1: row 2 of A has 2",
        ),
        ("n' = A n; A = [[0, 1], [1, 0, 0], [0, 1, 0]]; n = [1, 0, 0]".into(), "row 1 of A has 2"),
        ("n' = A n; A = [0 1; 1 0]; n = [1, 0, 0]".into(), "Each row needs 3 entries"),
        ("n' = A n; A = [0 1; 1 0]".into(), "such as n = [10, 0]"),
        (with_arrays("n' = n n"), "a .* b for each pair of entries, or sum(a .* b)"),
        (with_arrays("n' = exp(B) n"), "as a whole, or for each entry?"),
        (with_arrays("n' = sum(n)"), "n is a vector of 2, but the right side is one number"),
        (with_arrays("n' = n[1] n"), "Write n1 or n[t-1]"),
        (with_arrays("n' = C n; C = 2 C"), "C is defined in terms of itself"),
        ("x' = y'; y' = x' + 1; x = 1; y = 1".into(), "is needed to compute itself"),
        ("f(x) = f(x); x' = f(x); x = 1".into(), "f is defined in terms of itself"),
        ("f(x, y) = x; x' = f(x); x = 1".into(), "write f(x, y)"),
        ("x' = x + 0.3 mod 1; x = 0.1".into(), "mod(a + b, m) or a + mod(b, m)"),
        ("x' = sin π x; x = 0.1".into(), "sin(a*b) or sin(a)*b"),
        ("x' = √2x; x = 0.1".into(), "sqrt(a*b) or sqrt(a)*b"),
        ("x' = |x; x = 0.1".into(), "not closed"),
        ("x' = a x; a = 1 [0, 2\nx = [1]".into(), "Line 1"),
        (format!("f(x) = x x; x' = {}x{}; x = 1", "f(".repeat(25), ")".repeat(25)), "too long"),
    ] {
        assert_says(ModelKind::custom(&text).unwrap_err(), &[said]);
    }
}

/// Brault and Caswell (1993). The last stage does not breed.
const WHALES: &str = "n' = A n; n = [10, 10, 10, 10]
    A = [0 0.0043 0.1132 0; 0.9775 0.9111 0 0; 0 0.0736 0.9534 0; 0 0 0.0452 0.9804]";

#[test]
fn killer_whales_have_stages_values_and_elasticities() {
    let whales = growth(WHALES);
    assert_all_digits(&[whales.lambda, whales.r0.unwrap()], "1.025441 2.01314");
    assert_all_digits(&whales.stable_stages, "0.03697 0.31607 0.32291 0.32405");
    assert_all_digits(&whales.reproductive_values, "1.00000 1.04904 1.57132 0.00000");
    assert_all_digits(
        &whales.elasticities.concat(),
        "0.00000 0.00151 0.04070 0.00000 0.04221 0.33633 0.00000 0.00000 \
         0.00000 0.04070 0.53856 0.00000 0.00000 0.00000 0.00000 0.00000",
    );
    let lead = MatrixModel::of(&typed(WHALES)).unwrap();
    assert_eq!(lead.headline, "The population grows by 2.5% each step: λ = 1.0254");
}

#[test]
fn only_a_plain_matrix_leads_with_lambda_and_one_that_cycles_says_so() {
    let cycling = MatrixModel::of(&typed("n' = A n; A = [0 1.62; 0.5 0]; n = [1, 0]")).unwrap();
    assert_says(cycling.headline + &cycling.detail, &["shrinks by 10%", "does not settle"]);
    assert_eq!(MatrixModel::of(&typed(&WHALES.replace("A n", "exp(-sum(n)/1e9) A n"))), None);
    assert_eq!(MatrixModel::of(&lpa("Chaos", &[])), None);
}

#[test]
fn juveniles_that_stay_are_no_births_and_the_other_reading_is_given() {
    let found = growth(
        "J' = s1*(1-g)*J + f*exp(-(J+A))*A; A' = s1*g*J + s2*A
        s1 = 0.5; s2 = 0.1; g = 0.1; f = 50; J = 1; A = 1",
    );
    assert_all_digits(&[found.r0.unwrap(), found.r0_if_born.unwrap()], "5.0505 3.228");
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn any_matrix_in_any_notation_projects_as_its_rows_say(
        size in 2..5_usize,
        entries in prop::collection::vec(prop_oneof![Just(0_u8), 1..30_u8], 16),
        notation in 0..4_usize,
    ) {
        let entries: Vec<_> = entries.into_iter().map(|tenths| f64::from(tenths) / 10.0).collect();
        let rows: Vec<_> = entries.chunks(4).take(size).map(|row| &row[..size]).collect();
        let [open, across, down, close] = [
            ["[[", ", ", "], [", "]]"],
            ["[", " ", "; ", "]"],
            ["\n", "\t", "\n", ""],
            [r"\begin{pmatrix}", " & ", r" \\ ", r"\end{pmatrix}"],
        ][notation];
        let line = |row: &&[f64]| row.iter().map(f64::to_string).collect::<Vec<_>>().join(across);
        let matrix = rows.iter().map(line).collect::<Vec<_>>().join(down);
        let start: Vec<_> = (1..=size).map(|count| count as f64).collect();
        let found = run(&format!("n' = A n\nA = {open}{matrix}{close}\nn = {start:?}"));
        for (stage, row) in found.iter().zip(&rows) {
            assert_near(stage[1], row.iter().zip(&start).map(|(a, b)| a * b).sum(), 1e-12);
        }
    }

    #[test]
    fn no_jumble_of_the_notation_panics(
        pieces in prop::collection::vec(prop::sample::select(vec![
            "[", "]", "(", ")", ",", ";", "\n", " ", "=", "'", "|", "&", "1", "0", "-", "n", "A",
            "f(x)", "mod", "Δ", ".*", "sum", r"\\", r"\begin{cases}", r"\begin{pmatrix}",
            r"\end{cases}", "c(",
        ]), 0..9),
        frame in 0..4_usize,
    ) {
        let jumble = pieces.concat();
        let text = match frame {
            0 => format!("n' = {jumble}\nA = [1 2; 3 4]\nn = [1, 2]\nf(x) = x"),
            1 => format!("n' = A n\nA = {jumble}\nn = [1, 2]"),
            2 => format!("n' = A n\nA = [{jumble}]\nn = [1, 2]"),
            _ => format!("{jumble}\nn' = n\nn = 1"),
        };
        if let Err(error) = ModelKind::custom(&text) {
            prop_assert!((1..=text.lines().count()).contains(&error.place.line));
        }
    }
}
