//! The search reaches the best fit, whatever the units and the values typed.

use proptest::prelude::*;

use super::fits::{fitted, judged, request, simulated, try_fit, values};
use crate::data::dataset::Dataset;
use crate::inference::result::Fit;
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::reason::Level;
use crate::jobs::Job;
use crate::model::ModelKind;
use crate::model::custom::templates::{TEMPLATES, as_text};
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::tests::support::*;

fn typed(text: impl AsRef<[u8]>) -> ModelKind {
    ModelKind::custom(str::from_utf8(text.as_ref()).unwrap()).unwrap()
}

fn fit_of(dataset: &Dataset, model: &ModelKind, keys: &str) -> Fit {
    fitted(&request(dataset, model, keys).dataset, model, keys)
}

#[test]
fn the_root_scale_does_not_stall_at_a_forecast_of_zero() {
    let dataset = read(real_file!("hunt.csv"));
    let mu_a =
        |fit: &Fit| fit.estimate("mu_a[dead not counted]").or(fit.estimate("mu_a")).unwrap().value;
    let fit = fitted(&dataset, &ModelKind::Lpa, "cultures=1-24&last=80&scale=sqrt");
    let found = [mu_a(&fit), values(&fit, "b")[0], fit.log_likelihood.unwrap()];
    assert_all_digits(&found, "0.96159 10.440 -2835.633");
    let squares =
        |keys| fitted(&dataset, &ModelKind::Lpa, &format!("method=cls&scale=sqrt&{keys}"));
    assert_digits(mu_a(&squares("cultures=1-24&last=80")), "0.96171");
    // The experimenters set it at 0.96.
    for keys in ["", "cultures=2", "cultures=3", "cultures=13", "cultures=22"] {
        assert_near(mu_a(&squares(keys)), 0.96, 0.005);
    }
}

#[test]
fn typed_stock_and_recruitment_models_need_no_good_start() {
    let salmon = read(case("columns/salmon.csv"));
    let fit = fit_of(&salmon, &typed(case("models/ricker-rK.txt")), "");
    assert_all_digits(&values(&fit, "r K"), "1.1843 116145");
    assert_eq!(fit.transitions, 10);
    for model in [typed(case("models/bh-no-range.txt")), typed(TEMPLATES[1])] {
        let fit = fit_of(&salmon, &model, "");
        let found =
            [values(&fit, "R")[0], values(&fit, "K")[0] / 10.0, fit.log_likelihood.unwrap()];
        assert_all_digits(&found, "4.548 12395 4.21");
    }
    // Nor does the slider of a built-in model that was opened in the editor stop its fit.
    let edited = fit_of(&salmon, &typed(as_text(&Setup::new(&ModelKind::Ricker))), "");
    assert_digits(values(&edited, "b")[0].ln(), "1.1843");

    let fit = fit_of(&read(real_file!("ChinookKR.csv")), &typed(case("models/ricker-rK.txt")), "");
    assert_all_digits(&values(&fit, "r K"), "2.1433 85152");
    assert_eq!(fit.transitions, 22);
}

#[test]
fn a_range_of_the_users_own_that_stops_a_fit_is_named_and_can_be_lifted() {
    let salmon = read(case("columns/salmon.csv"));
    let model = typed(TEMPLATES[1].replace("[10, 500]", "[10, 90000]"));
    let (fit, verdict) = judged(&salmon, &model, "");
    let reason = &verdict.reasons[0];
    assert_eq!((verdict.level, reason.check()), (Level::Unreliable, Check::Range));
    assert_says(reason.message(), &["K is stopped at 90000", "[10, 90000]"]);
    let mut again = request(&salmon, &model, "");
    reason.remedy.apply(&mut again.settings);
    assert!(values(&fit, "K")[0] == 9e4);
    assert_digits(values(&again.run().unwrap().fit, "K")[0] / 10.0, "12395");
}

#[test]
fn the_data_are_blamed_only_when_they_are_the_cause() {
    let salmon = read(case("columns/salmon.csv"));
    let redundant = typed("N' = a*b*N*exp(-c*N)\na = 1\nb = 2\nc = 0.1\nN = 5");
    assert_says(
        judged(&salmon, &redundant, "").1.reasons[0].message(),
        &["The equations cannot determine a and b"],
    );
    let hopeless = typed("N' = -a^2*N - 1\na = 1\nN = 5");
    assert_says(request(&salmon, &hopeless, "").run().unwrap_err(), &["Check the equations"]);
}

/// Hassell's best curve for these birds is its limit as b and c grow, which is Gompertz's.
#[test]
fn a_ridge_without_end_is_followed_to_the_likelihood_of_its_limit() {
    let parus = read(real_file!("parus.csv"));
    let hassell = ModelKind::parse("hassell").unwrap();
    let (fit, verdict) = judged(&parus, &hassell, "");
    assert_digits(fit.log_likelihood.unwrap(), "-1.203");
    assert!(fit.estimates.iter().all(|estimate| estimate.interval.is_none()));
    assert_eq!((verdict.level, verdict.reasons[0].check()), (Level::Unreliable, Check::Identified));
    assert_says(verdict.reasons[0].message(), &["extreme values"]);
}

#[test]
fn a_season_is_found_at_its_own_period_whatever_period_was_typed() {
    for (phase, truth, careless) in [
        ("6.2832*t/T", 26.0, 10.0),
        ("6.2832*t/T", 7.0, 300.0),
        ("6.2832*t/T", 52.0, 1.0),
        ("T*t", 0.5, 3.0),
    ] {
        let model = |period: f64| {
            typed(format!(
                "N' = b*N*exp(a*sin({phase}) - c*N)\n\
                 b = 3\nc = 0.005\na = 0.3\nT = {period}\nN = 99"
            ))
        };
        for seed in 0..3 {
            let setup =
                Setup { noise: Noise::Log, lattice: true, seed, ..Setup::new(&model(truth)) };
            let fit = fit_of(&simulated(setup, 1, 100), &model(careless), "method=auto");
            assert_near(values(&fit, "T")[0].abs(), truth, 0.05 * truth);
        }
    }
}

/// By definition, fixing a parameter at an end costs 3.841 in twice the log-likelihood. Flat ridges
/// and estimates on their bounds are where a profile loses its way.
#[test]
fn the_ends_of_intervals_on_flat_ridges_are_where_a_fresh_fit_puts_them() {
    let truth =
        Setup { noise: Noise::Log, ..Setup::new(&ModelKind::parse("beverton-holt").unwrap()) };
    let mut ends = 0;
    for (key, seed) in
        ["hassell", "theta-ricker"].into_iter().flat_map(|key| (0..15).map(move |seed| (key, seed)))
    {
        let dataset = simulated(Setup { seed, start: vec![60.0], ..truth.clone() }, 1, 15);
        let model = ModelKind::parse(key).unwrap();
        let fit = try_fit(&dataset, &model, "").unwrap();
        for estimate in fit.estimates.iter().filter(|_| !fit.has_failed()) {
            let interval = estimate.interval.unwrap();
            for end in [interval.low, interval.high].into_iter().flatten() {
                let fixed =
                    try_fit(&dataset, &model, &format!("fix={}:{end}", estimate.name)).unwrap();
                // A fresh fit that does worse has failed itself, and says nothing of the end.
                let drop = 2.0 * (fixed.optimum.cost - fit.optimum.cost);
                assert!(drop > 3.8, "{key} {seed}: {} at {end} costs {drop}", estimate.name);
                ends += usize::from(drop < 3.9);
            }
        }
    }
    assert!(ends >= 60, "{ends}");
}

fn rescaled(dataset: &Dataset, unit: f64) -> Dataset {
    let mut scaled = dataset.clone();
    let counts = scaled.numbers.iter_mut().flat_map(|column| &mut column.values).flatten();
    counts.for_each(|count| *count *= unit);
    scaled
}

/// Equations, then each parameter with its true value and the power of the count in its units.
type Textbook = (&'static str, &'static [(&'static str, f64, i32)]);

const TEXTBOOKS: [Textbook; 7] = [
    ("N' = N*exp(r*(1 - N/K))\nN = 30", &[("r", 2.3, 0), ("K", 100.0, 1)]),
    ("N' = R*N/(1 + (R - 1)*N/K)\nN = 2", &[("R", 1.8, 0), ("K", 100.0, 1)]),
    ("N' = R*N/(1 + (a*N)^b)\nN = 20", &[("R", 6.0, 0), ("a", 0.02, -1), ("b", 3.5, 0)]),
    ("N' = N*exp(r - a*N/1000)\nN = 30", &[("r", 2.3, 0), ("a", 20.0, -1)]),
    ("N' = s*N + f*N*exp(-(N/K)^2)\nN = 10", &[("s", 0.4, 0), ("f", 5.0, 0), ("K", 60.0, 1)]),
    (
        "H' = R*H*exp(-a*P - q*H)\nP' = k*H*(1 - exp(-a*P))\nH = 25\nP = 10",
        &[("R", 2.0, 0), ("a", 0.04, -1), ("q", 0.008, -1), ("k", 1.0, 0)],
    ),
    (
        "x' = f*z*exp(-u*x - v*z)\ny' = (1 - m)*x\nz' = y*exp(-w*z) + (1 - d)*z\n\
         x = 70\ny = 35\nz = 64",
        &[
            ("f", 11.0, 0),
            ("u", 0.009, -1),
            ("v", 0.011, -1),
            ("m", 0.5, 0),
            ("w", 0.018, -1),
            ("d", 0.11, 0),
        ],
    ),
];

proptest! {
    #![proptest_config(seeded(70))]

    #[test]
    fn a_fit_depends_neither_on_the_unit_nor_on_the_values_typed(
        book in 0..TEXTBOOKS.len(),
        seed in 0..1_000_u64,
        unit in -6..=9_i32,
        typed_values in prop::array::uniform6((-6..=6_i32, prop::bool::weighted(0.1))),
        keys in prop::sample::select(vec!["", "method=auto", "method=cls&scale=sqrt"]),
    ) {
        let (equations, parameters) = TEXTBOOKS[book];
        let model_with = |value: &dyn Fn(usize) -> f64| {
            let line = |i: usize| format!("\n{} = {}", parameters[i].0, value(i));
            typed(equations.to_owned() + &(0..parameters.len()).map(line).collect::<String>())
        };
        let truth = model_with(&|i| parameters[i].1);
        let mut setup = Setup { noise: Noise::Log, seed, ..Setup::new(&truth) };
        setup.sigma_log = crate::model::covariance::Covariance::diagonal(setup.start.len(), 0.01);
        let dataset = simulated(setup, 3, 25);
        let careless = model_with(&|i| {
            let (power, negative) = typed_values[i];
            10_f64.powi(power) * if negative { -1.0 } else { 1.0 }
        });
        let unit = 10_f64.powi(unit);
        let best = fit_of(&dataset, &truth, keys);
        let other = fit_of(&rescaled(&dataset, unit), &careless, keys);
        for &(name, _, power) in parameters {
            let expected = values(&best, name)[0] * unit.powi(power);
            // K² leaves the sign of K open.
            assert_near(values(&other, name)[0].abs(), expected.abs(), 1e-3 * expected.abs());
        }
    }
}
