//! Estimates and intervals on real data, and what a fit says when it cannot be trusted.

use crate::data::culture_list::write_list;
use crate::data::dataset::Dataset;
use crate::experiments::simulated::{Arm, Experiment};
use crate::inference::analysis::FitModel;
use crate::inference::error::FitError;
use crate::inference::fit::fit;
use crate::inference::inputs::state_columns::adapted;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::search::guesses::Guesser;
use crate::inference::search::levenberg_marquardt::{Objective, Stop};
use crate::inference::verdict::Verdict;
use crate::jobs::Job;
use crate::jobs::files::OpenExample;
use crate::model::ModelKind;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::scenario;
use crate::tests::support::*;

/// The chaos experiment as its authors fitted it.
pub const HUNT: &str = "cultures=1-24&first=0&last=80&fix=mu_a:0.96@manipulated";

pub fn try_fit(dataset: &Dataset, model: &ModelKind, keys: &str) -> Result<Fit, FitError> {
    fit(dataset, model, &scenario::views::fit::read(keys).0, true)
}

#[track_caller]
pub fn fitted(dataset: &Dataset, model: &ModelKind, keys: &str) -> Fit {
    let fit = try_fit(dataset, model, keys).unwrap();
    assert_eq!((fit.optimum.stop, &fit.warnings[..]), (Stop::Converged, &[][..]));
    fit
}

pub fn request(dataset: &Dataset, model: &ModelKind, keys: &str) -> FitModel {
    let settings = scenario::views::fit::read(keys).0;
    let dataset = adapted(&dataset.clone().into(), model, &settings).unwrap();
    FitModel { dataset, model: model.clone(), settings }
}

pub fn judged(dataset: &Dataset, model: &ModelKind, keys: &str) -> (Fit, Verdict) {
    let request = request(dataset, model, keys);
    let analysis = request.clone().run().unwrap();
    let verdict = analysis.judge(&request.dataset);
    (analysis.fit, verdict)
}

fn warnings(fit: &Fit) -> String {
    fit.warnings.iter().map(|reason| reason.message()).collect()
}

pub fn values(fit: &Fit, names: &str) -> Vec<f64> {
    names.split(' ').map(|name| fit.estimate(name).unwrap().value).collect()
}

pub fn simulated(setup: Setup, replicates: usize, steps: usize) -> Dataset {
    let arms = vec![Arm { name: String::new(), set: Vec::new() }];
    Experiment { setup, arms, replicates, steps, rounded: false, counting_error: 0.0 }.dataset()
}

const FIVE: &str = "b c_el c_ea mu_l c_pa";

#[test]
fn hunt_by_maximum_likelihood_on_the_log_scale() {
    let fit = fitted(&read(real_file!("hunt.csv")), &ModelKind::Lpa, HUNT);
    assert_all_digits(&values(&fit, FIVE), "6.5975 0.012087 0.011549 0.20546 0.0047001");
    assert_eq!(values(&fit, "mu_a"), [300.0 / 39_325.0]);
    assert_digits(fit.log_likelihood.unwrap(), "-1398.640");
    assert_eq!((fit.transitions, fit.cultures, fit.sigmas[0].transitions), (960, 24, 120));
    let sigma =
        |group: usize| fit.sigmas[group].upper.iter().flatten().copied().collect::<Vec<_>>();
    assert_all_digits(&sigma(0), "0.3412 0.07312 -0.001719 0.2488 0.0003374 0.0001627");
    assert_all_digits(&sigma(1), "0.7731 -0.01262 -0.04638 0.1085 0.005113 0.1031");
    let intervals: Vec<_> =
        FIVE.split(' ').map(|n| fit.estimate(n).unwrap().interval.unwrap()).collect();
    let (low, high): (Vec<_>, Vec<_>) =
        intervals.iter().map(|i| (i.low.unwrap(), i.high.unwrap())).unzip();
    assert_all_digits(&low, "6.049 0.01140 0.01107 0.1870 0.004511");
    assert_all_digits(&high, "7.197 0.01278 0.01202 0.2236 0.004893");
    assert_eq!(fit.treatments.len(), 8);
    assert_eq!(fit.treatments[5].label(), "manipulated, c_pa = 0.35, mu_a = 0.96");
    assert_eq!(fit.setup(&fit.treatments[5]).start, [250.0, 5.0, 100.0]);
}

#[test]
fn hunt_by_least_squares() {
    let dataset = read(real_file!("hunt.csv"));
    for (scale, expected) in [
        ("sqrt", "10.465 0.017286 0.013107 0.20000 0.004619"),
        ("raw", "10.733 0.018485 0.013414 0.17476 0.004536"),
    ] {
        let fit = fitted(&dataset, &ModelKind::Lpa, &format!("{HUNT}&method=cls&scale={scale}"));
        assert_all_digits(&values(&fit, FIVE), expected);
        assert_eq!(fit.log_likelihood, None);
    }
}

#[test]
fn hunt_on_the_square_root_scale_without_the_adults_that_were_set() {
    let keys = format!("{HUNT}&scale=sqrt&omit=A@manipulated");
    let fit = fitted(&read(real_file!("hunt.csv")), &ModelKind::Lpa, &keys);
    assert_all_digits(&values(&fit, FIVE), "10.442 0.017199 0.013123 0.19179 0.004633");
    assert_digits(fit.log_likelihood.unwrap(), "-2398.695");
}

#[test]
fn the_flour_beetle_file() {
    let fit = fitted(&read(real_file!("FlourBeetle_LPA.csv")), &ModelKind::Lpa, "");
    let found = values(&fit, "b c_el c_ea c_pa mu_l mu_a");
    assert_all_digits(&found, "10.373 0.008959 0.009975 0.018333 0.52618 0.10627");
    let b = fit.estimate("b").unwrap().interval.unwrap();
    assert_all_digits(
        &[b.low.unwrap(), b.high.unwrap(), fit.log_likelihood.unwrap()],
        "5.615 19.165 -64.510",
    );
    assert_eq!(fit.transitions, 72);
}

#[test]
fn ricker_on_pairs_and_series() {
    for (file, model, keys, transitions, expected) in [
        ("SockeyeSR.csv", ModelKind::Ricker, "", 28, "3.0143 0.000617 0.2277"),
        ("parus.csv", ModelKind::Ricker, "", 26, "2.3442 0.004286 0.0695"),
        (
            "ricker_data.csv",
            ModelKind::RickerAllee,
            "zeros=drop",
            52,
            "2.9703 0.93579 0.003373 0.4297",
        ),
    ] {
        let fit = fitted(&read(real_file!(file)), &model, keys);
        let found = fit.estimates.iter().map(|e| e.value).chain(fit.sigmas[0].upper[0]);
        assert_all_digits(&found.collect::<Vec<_>>(), expected);
        assert_eq!(fit.transitions, transitions);
    }
}

#[test]
fn data_without_noise_give_back_their_parameters_at_any_size() {
    for volume in [1e-3, 1.0, 1e4] {
        let mut setup = lpa("Chaos", &[("V", volume), ("c_pa", 0.05)]);
        setup.start.iter_mut().for_each(|count| *count *= volume);
        let dataset = simulated(setup, 1, 60);
        for keys in ["method=cls&scale=raw", "method=cls&scale=sqrt", "method=cls", ""] {
            let fit = try_fit(&dataset, &ModelKind::Lpa, keys).unwrap();
            let truth = [10.45, 0.01731 / volume, 0.0131 / volume, 0.05 / volume, 0.2, 0.96];
            for (estimate, truth) in fit.estimates.iter().zip(truth) {
                assert_near(estimate.value, truth, 1e-5 * truth);
            }
            if keys.is_empty() {
                assert_says(warnings(&fit), &["Σ is singular"]);
                assert_eq!(fit.log_likelihood, None);
            }
        }
    }
}

#[test]
fn gradients_agree_with_finite_differences_when_counts_are_missing() {
    let setup = Setup { noise: Noise::PoissonBinomial, ..lpa("Sensitive", &[]) };
    let mut dataset = simulated(setup, 2, 20);
    for (stage, row) in [(0, 3), (1, 7), (2, 11), (0, 25), (1, 25)] {
        dataset.numbers[stage].values[row] = None;
    }
    let methods = [
        "",
        "scale=sqrt&diagonal_sigma=1",
        "method=cls&scale=raw",
        "method=poisson-binomial",
        "method=counts&fit.form=log",
        "method=counts&fit.form=sqrt",
        "method=counts&fit.form=negative-binomial",
    ];
    for keys in methods {
        let keys = format!("{keys}&group=one@1&separate=b&omit=P@2");
        let problem = design(&dataset, &ModelKind::Lpa, &scenario::views::fit::read(&keys).0)
            .unwrap()
            .problem;
        let at = problem.with_noise_start(&Guesser::new(&problem).guess(0));
        for (i, &slope) in problem.quadratic(&at).gradient.iter().enumerate() {
            // A spread with no counts stays at 0.
            if at[i] == 0.0 {
                continue;
            }
            let cost = |factor: f64| {
                let mut moved = at.clone();
                moved[i] *= factor;
                problem.cost(&moved)
            };
            let difference = (cost(1.0 + 1e-5) - cost(1.0 - 1e-5)) / (2e-5 * at[i]);
            assert_near(slope, difference, 1e-5 * difference.abs() + 1e-6);
        }
    }
}

#[test]
fn a_missing_count_drops_only_what_depends_on_it() {
    let mut dataset = OpenExample("example-cycles".into()).run().unwrap();
    let counts = |dataset: &Dataset| fitted(dataset, &ModelKind::Lpa, "").forecasts.len();
    assert_eq!(counts(&dataset), 240);
    // P is forecast once, and only A′ depends on it.
    dataset.numbers[1].values[5] = None;
    assert_eq!(counts(&dataset), 238);
    // L′ and P′ depend on L.
    dataset.numbers[0].values[30] = None;
    assert_eq!(counts(&dataset), 235);
}

#[test]
fn a_bound_and_an_unidentified_parameter_are_said() {
    let growing =
        try_fit(&read("N\n10\n12\n15\n19\n27\n38\n61\n110"), &ModelKind::Ricker, "").unwrap();
    assert_says(warnings(&growing), &["c sits on its bound of 0"]);
    let c = growing.estimate("c").unwrap().interval.unwrap();
    assert!(c.low.is_none() && c.high.is_some());

    let one_density = read("N,N_next\n10,21\n10,19\n10,25\n10,17");
    let fit = try_fit(&one_density, &ModelKind::Ricker, "").unwrap();
    assert_says(warnings(&fit), &["cannot identify b and c"]);
    assert!(fit.estimates.iter().all(|estimate| estimate.interval.is_none()));
}

#[test]
fn refusals_name_their_cause() {
    let dataset = OpenExample("example-cycles".into()).run().unwrap();
    for (keys, said) in [
        ("scale=raw", "Raw counts are for least squares (CLS)"),
        ("cultures=1,9", "no culture or group “9”"),
        ("cultures=", "no culture is chosen"),
        ("first=100", "no transitions in the chosen times"),
        ("cultures=1&last=2", "3 counts for 6 parameters"),
        ("fix=q:1", "no parameter “q”"),
        ("fix=mu_a:2", "mu_a cannot be fixed at 2"),
        ("fix=b:0", "more larvae than the census before allows"),
        ("omit=Z", "no stage “Z”"),
        ("group=a@1-2&group=b@2-3", "Culture “2” is in two groups"),
        ("group=a@1&separate=b&holdout=cultures:1", "b[a] cannot be estimated"),
        ("holdout=cultures:all", "cannot be estimated"),
    ] {
        assert_says(try_fit(&dataset, &ModelKind::Lpa, keys).unwrap_err(), &[said]);
    }
    assert_says(
        try_fit(&dataset, &ModelKind::Ricker, "").unwrap_err(),
        &["1 state variable", "L, P and A"],
    );
}

#[test]
fn a_list_of_cultures_is_written_short() {
    let names = ["1", "2", "3", "4", "7", "a,b"].map(String::from);
    assert_eq!(write_list(&names, &[true, true, true, false, true, true]), "1-3,7,a\\,b");
}
