//! The whole-count likelihood and `auto`, against an independent SciPy program and simulation.

use statrs::distribution::{ContinuousCDF, Discrete, NegativeBinomial, Normal, Poisson};

use super::fits::{fitted, judged, simulated, try_fit, values};
use crate::data::dataset::Dataset;
use crate::data::import::Options;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Objective;
use crate::inference::settings::{Form, Method, Scale};
use crate::inference::testing::diagnostics::diagnose;
use crate::model::ModelKind;
use crate::model::covariance::Covariance;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::scenario::{self, Scenario};
use crate::tests::support::*;

const LPA: ModelKind = ModelKind::Lpa;
const AUTO: &str = "method=auto";
const FORMS: [Form; 3] = [Form::Log, Form::Sqrt, Form::NegativeBinomial];

/// In the order of the reference table, with the manipulated cultures' mu_a.
fn hunt_row(value: impl Fn(&str) -> f64) -> [f64; 6] {
    ["b", "c_el", "c_ea", "mu_l", "c_pa", "mu_a[dead not counted]"].map(value)
}

fn estimates(fit: &Fit) -> [f64; 6] {
    hunt_row(|name| fit.estimate(name).unwrap().value)
}

fn interval_of_b(fit: &Fit) -> [f64; 2] {
    let interval = fit.estimate("b").unwrap().interval.unwrap();
    [interval.low.unwrap(), interval.high.unwrap()]
}

fn ranking(fit: &Fit) -> (Vec<Form>, Vec<f64>) {
    fit.forms
        .candidates
        .iter()
        .map(|candidate| (candidate.form, candidate.log_likelihood.unwrap()))
        .unzip()
}

#[test]
fn auto_on_the_whole_of_hunt() {
    let fit = fitted(&read(real_file!("hunt.csv")), &LPA, AUTO);
    assert_eq!((fit.settings.method, fit.settings.form), (Method::Counts, Form::Sqrt));
    assert_all_digits(&estimates(&fit), "9.499 0.01471 0.01399 0.1616 0.004619 0.9608");
    assert_digits(fit.log_likelihood.unwrap(), "-15096.97");
    assert_all_digits(&interval_of_b(&fit), "9.066 9.954");
    let (forms, log_likelihoods) = ranking(&fit);
    assert_eq!(
        (forms, fit.forms.left_out),
        (vec![Form::Sqrt, Form::NegativeBinomial, Form::Log], 776)
    );
    assert_all_digits(&log_likelihoods, "-14638.38 -15186 -16423.48");
    let ranked = &fit.forms.candidates[0].optimum.values;
    let without = hunt_row(|name| ranked[fit.estimate(name).unwrap().index]);
    assert_all_digits(&without, "9.465 0.01468 0.01395 0.1614 0.004619 0.9608");
}

#[test]
fn hunt_in_the_log_form_and_on_the_papers_subset() {
    let dataset = read(real_file!("hunt.csv"));
    let log = fitted(&dataset, &LPA, "method=counts&fit.form=log");
    assert_all_digits(&estimates(&log), "8.501 0.01310 0.01298 0.1989 0.004701 0.9605");
    assert_digits(log.log_likelihood.unwrap(), "-16423.48");
    assert_says(log.notes_in_words().concat(), &["Left out: 776 counts"]);

    let subset = fitted(&dataset, &LPA, "method=counts&fit.form=sqrt&cultures=1-24&last=80");
    assert_all_digits(&estimates(&subset), "10.36 0.01724 0.01301 0.1917 0.004619 0.9609");
    assert_digits(subset.log_likelihood.unwrap(), "-8600.81");
    assert_all_digits(&interval_of_b(&subset), "9.891 10.853");
}

#[test]
fn auto_on_one_count() {
    let pairs = read(real_file!("initial-density-dependence.csv"));
    let fit = fitted(&pairs, &ModelKind::Ricker, AUTO);
    assert_all_digits(&values(&fit, "b c"), "1.049 0.008429");
    assert_digits(fit.sigmas[0].upper[0].unwrap().sqrt(), "0.9535");
    assert_eq!(ranking(&fit).0, [Form::Sqrt, Form::NegativeBinomial, Form::Log]);
    assert_all_digits(&ranking(&fit).1, "-440.86 -452.33 -474.50");

    let fit = fitted(&read(real_file!("parus.csv")), &ModelKind::Ricker, AUTO);
    assert_all_digits(&values(&fit, "b"), "2.344");
    assert_eq!(ranking(&fit).0, [Form::Log, Form::NegativeBinomial, Form::Sqrt]);
    assert_all_digits(&ranking(&fit).1, "-138.86 -139.16 -139.49");
    let table = crate::report::fit::ranking::forms(&fit).to_csv();
    assert_eq!((table.matches("Tied").count(), table.contains("Best")), (3, false));
}

#[test]
fn files_with_many_zeros_give_back_what_made_them() {
    let (fit, verdict) = judged(&read(case("columns/many-zeros.csv")), &LPA, AUTO);
    let found = values(&fit, "b c_el c_ea c_pa mu_l mu_a");
    assert_all_digits(&found, "4.441 0.05709 0.006344 0.01041 0.5008 0.1621");
    assert_digits(fit.log_likelihood.unwrap(), "-1298.66");
    assert_eq!((fit.settings.form, verdict.regimes[0].attractor.period), (Form::Log, Some(2)));

    let sheet = Options { sheet: Some("Data Set 8".into()), ..Options::default() };
    let fit = fitted(&read_with(case("workbooks/archive-shaped.xlsx"), &sheet), &LPA, AUTO);
    for (name, truth) in [("b", 7.0), ("c_ea", 0.011)] {
        let interval = fit.estimate(name).unwrap().interval.unwrap();
        assert!((interval.low.unwrap()..interval.high.unwrap()).contains(&truth), "{interval:?}");
    }
}

/// Minus the log-probability of `count` where `mean` is forecast.
fn cost_of(form: &str, mean: f64, count: f64, noise: f64) -> f64 {
    let dataset = read(format!("N,N_next\n1,{count}\n1,{count}"));
    let keys = format!("method=counts&fit.form={form}&fix=c:0");
    let problem =
        design(&dataset, &ModelKind::Ricker, &scenario::views::fit::read(&keys).0).unwrap().problem;
    problem.cost(&[mean, noise, noise]) / 2.0
}

#[test]
fn each_probability_is_the_one_in_the_books() {
    let phi = |z: f64| Normal::standard().cdf(z);
    for (mean, count) in
        [(0.3, 0.0), (0.3, 2.0), (7.5, 0.0), (7.5, 9.0), (400.0, 350.0), (2e5, 2.002e5)]
    {
        for (form, g, s) in [("log", f64::ln as fn(f64) -> f64, 0.9), ("sqrt", f64::sqrt, 1.3)] {
            let below = if count == 0.0 { 0.0 } else { phi((g(count - 0.5) - g(mean)) / s) };
            let expected = -(phi((g(count + 0.5) - g(mean)) / s) - below).ln();
            assert_near(cost_of(form, mean, count, f64::ln(s)), expected, 1e-7);
        }
        for s2 in [1e-4, 0.05, 3.0] {
            let law = NegativeBinomial::new(1.0 / s2, 1.0 / (1.0 + s2 * mean)).unwrap();
            let expected = -law.ln_pmf(count as u64);
            assert_near(cost_of("negative-binomial", mean, count, s2), expected, 1e-7);
        }
        let poisson = -Poisson::new(mean).unwrap().ln_pmf(count as u64);
        assert_near(cost_of("negative-binomial", mean, count, 0.0), poisson, 1e-7);
    }
}

/// −ln Φ(−z) is z²/2 + ln(z √2π) + 1/z², to within 3/z⁴.
#[test]
fn a_count_far_in_a_tail_keeps_its_probability() {
    for z in [29.0_f64, 31.0, 300.0] {
        let mean = (z + 0.5_f64.sqrt()).powi(2);
        let expected = z * z / 2.0 + (z * std::f64::consts::TAU.sqrt()).ln() + 1.0 / (z * z);
        assert_near(cost_of("sqrt", mean, 0.0, 0.0), expected, 3.0 / z.powi(4) + 1e-10);
    }
}

/// Jillson's 2-cycle, with cannibalism set so that its troughs leave a fifth of the counts at zero.
pub fn jillson(form: Form, seed: u64) -> Setup {
    let (noise, variances) = match form {
        Form::Log => (Noise::Log, [0.2, 0.1, 0.01]),
        Form::Sqrt => (Noise::Sqrt, [0.35, 0.15, 0.05]),
        Form::NegativeBinomial => (Noise::NegativeBinomial, [0.15, 0.05, 0.005]),
    };
    let mut setup =
        Setup { noise, lattice: true, seed, ..lpa("Jillson", &[("c_el", 0.05), ("c_ea", 0.012)]) };
    setup.set_sigma(noise, Covariance::independent(&variances).unwrap());
    setup
}

fn share_of_zeros(dataset: &Dataset) -> f64 {
    let counts = dataset.counts().iter().flat_map(|column| &column.values);
    counts.filter(|&&count| count == Some(0.0)).count() as f64 / (3 * dataset.len()) as f64
}

#[test]
fn with_a_fifth_zeros_auto_finds_the_form_and_its_intervals_cover_the_truth() {
    const EXPERIMENTS: u64 = 200;
    for form in FORMS {
        let mut covered = 0;
        let mut found = 0;
        let mut zeros = 0.0;
        for seed in 0..EXPERIMENTS {
            let truth = jillson(form, seed);
            let dataset = simulated(truth.clone(), 4, 40);
            let fit = try_fit(&dataset, &LPA, AUTO).unwrap();
            zeros += share_of_zeros(&dataset) / EXPERIMENTS as f64;
            found += u64::from(fit.settings.form == form);
            for (estimate, truth) in fit.estimates.iter().zip(&truth.parameters) {
                let interval = estimate.interval.unwrap();
                let range = interval.low.unwrap_or(0.0)..=interval.high.unwrap();
                covered += u64::from(range.contains(truth));
            }
        }
        let coverage = covered as f64 / (6 * EXPERIMENTS) as f64;
        println!("{form:?}: zeros {zeros:.3}, coverage {coverage:.3}, found {found}");
        assert_near(zeros, 0.2, 0.03);
        assert!((0.91..=0.98).contains(&coverage) && found >= 190, "{form:?} {coverage} {found}");
    }
}

#[test]
fn quantile_residuals_are_standard_normal_and_seeded() {
    let large = Setup {
        noise: Noise::NegativeBinomial,
        ..with(Setup::new(&ModelKind::Ricker), &[("b", 5.0), ("c", 1e-5)])
    };
    for setup in FORMS.map(|form| jillson(form, 1)).into_iter().chain([large]) {
        let dataset = simulated(setup.clone(), 40, 60);
        let fit = fitted(&dataset, &setup.model, AUTO);
        let residuals: Vec<_> =
            fit.forecasts.iter().map(|forecast| forecast.standardised).collect();
        let n = residuals.len() as f64;
        let (mean, variance) = mean_and_variance(&residuals);
        assert_near(mean, 0.0, 4.0 / n.sqrt());
        assert_near(variance, 1.0, 4.0 * (2.0 / n).sqrt());
        let beyond = residuals.iter().filter(|z| z.abs() > 1.96).count() as f64 / n;
        assert_near(beyond, 0.05, 4.0 * (0.0475 / n).sqrt());
        assert_eq!(fitted(&dataset, &setup.model, AUTO).forecasts, fit.forecasts);
    }
}

#[test]
fn held_out_counts_do_not_touch_the_fit_and_have_standard_normal_errors() {
    for form in FORMS {
        let dataset = simulated(jillson(form, 3), 40, 40);
        let fit = fitted(&dataset, &LPA, "method=auto&holdout=cultures:31-40");
        let rest = fitted(&dataset, &LPA, "method=auto&cultures=1-30");
        assert_near(fit.log_likelihood.unwrap(), rest.log_likelihood.unwrap(), 1e-6);
        assert_eq!(diagnose(&fit, &dataset, true).series.len(), 10 * 3);
        let held = fit.forecasts.iter().filter(|forecast| forecast.held_out);
        let errors: Vec<_> = held.map(|forecast| forecast.standardised).collect();
        let n = errors.len() as f64;
        let (mean, variance) = mean_and_variance(&errors);
        assert_near(mean, 0.0, 4.0 / n.sqrt());
        assert_near(variance, 1.0, 4.0 * (2.0 / n).sqrt());
    }
}

#[test]
fn a_fit_hands_on_its_own_noise_in_a_link() {
    for form in FORMS {
        let truth = jillson(form, 2);
        let fit = fitted(&simulated(truth.clone(), 40, 60), &LPA, AUTO);
        let (linked, problems) =
            Scenario::from_link(&Scenario::new(fit.noisy_setup(&fit.treatments[0])).link());
        assert!(problems.is_empty() && linked.setup.counts_whole_animals());
        assert_eq!(linked.setup.noise, truth.noise);
        let variances = |setup: &Setup| setup.sigma().unwrap().variances();
        for (found, truth) in variances(&linked.setup).into_iter().zip(variances(&truth)) {
            assert_near(found, truth, 0.4 * truth);
        }
    }
}

#[test]
fn auto_takes_any_numbers() {
    let ricker = |noise| Setup { noise, ..with(Setup::new(&ModelKind::Ricker), &[("b", 12.0)]) };
    let henon =
        Setup::new(&ModelKind::custom(crate::model::custom::templates::TEMPLATES[4]).unwrap());
    for (setup, expected) in [
        (ricker(Noise::Log), (Method::Ml, Scale::Log)),
        (ricker(Noise::Sqrt), (Method::Ml, Scale::Sqrt)),
        (ricker(Noise::None), (Method::Cls, Scale::Sqrt)),
        (henon, (Method::Cls, Scale::Raw)),
    ] {
        let fit = fitted(&simulated(setup.clone(), 2, 100), &setup.model, AUTO);
        assert_eq!((fit.settings.method, fit.settings.scale), expected);
        assert_near(fit.estimates[0].value, setup.parameters[0], 0.05 * setup.parameters[0]);
    }
    let halves = read("N\n10\n12.5\n15\n9\n14");
    assert_says(
        try_fit(&halves, &ModelKind::Ricker, "method=counts").unwrap_err(),
        &["12.5", "whole"],
    );
}
