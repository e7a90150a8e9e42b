//! Intervals, tests and diagnostics: against the papers, closed forms and simulation.

use super::fits::{HUNT, fitted, request, simulated, try_fit, values};
use crate::data::dataset::Dataset;
use crate::dynamics::attractors::classification::AttractorKind;
use crate::inference::analysis::{FitModel, SolvedFit};
use crate::inference::error::FitError;
use crate::inference::result::Fit;
use crate::inference::testing::diagnostics::diagnose;
use crate::inference::testing::ranking::{Rival, standings};
use crate::inference::testing::statistics::{autocorrelation, bias_test, lin_mudholkar};
use crate::inference::uncertainty::bootstrap::{Bootstrap, Plan, RegimeShare, Resampling};
use crate::inference::uncertainty::profile::Outline;
use crate::jobs::Job;
use crate::jobs::files::OpenExample;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::follow_up::{JointRegion, ProfileCurve, Resample, TestHypotheses};
use crate::model::ModelKind;
use crate::model::noise::Noise;
use crate::model::process::{generator, standard_normal};
use crate::model::setup::Setup;
use crate::tests::support::*;

const LPA: ModelKind = ModelKind::Lpa;

fn solved(dataset: &Dataset, fit: &Fit) -> SolvedFit {
    let model = fit.model.clone();
    let settings = fit.settings.clone();
    SolvedFit::new(&FitModel { dataset: dataset.clone().into(), model, settings }, fit)
}

fn cycles() -> Dataset {
    OpenExample("example-cycles".into()).run().unwrap()
}

#[test]
fn the_larval_residuals_of_culture_13() {
    let dataset = read(real_file!("hunt.csv"));
    let diagnostics = diagnose(&fitted(&dataset, &LPA, HUNT), &dataset, false);
    let series = diagnostics
        .series
        .iter()
        .find(|s| dataset.cultures[s.culture] == "13" && s.stage == 0)
        .unwrap();
    let [first, second] = series.autocorrelations;
    assert_all_digits(
        &[first, second, series.normality].map(Option::unwrap),
        "-0.122 -0.055 2.962",
    );
    assert_eq!(series.flags()[..3], [false, false, true]);
    assert_eq!(diagnostics.series.len(), 24 * 3);
}

#[test]
fn the_impossible_transitions_of_hunt_are_listed_and_can_be_left_out() {
    let dataset = read(real_file!("hunt.csv"));
    let keys = format!("{HUNT}&method=poisson-binomial");
    let Err(FitError::Impossible { cases, .. }) = try_fit(&dataset, &LPA, &keys) else { panic!() };
    let of_stage = |stage| cases.iter().filter(|case| case.stage == stage).count();
    assert_eq!((of_stage(0), of_stage(1)), (15, 41));
    assert_says(
        &cases.iter().find(|case| case.stage == 0).unwrap().reason,
        &["A = 0 can give at most 0"],
    );
    assert!(
        fitted(&dataset, &LPA, &format!("{keys}&drop_impossible=1"))
            .log_likelihood
            .unwrap()
            .is_finite()
    );
}

#[test]
fn the_poisson_binomial_likelihood_of_one_step_by_hand() {
    let dataset = read("rep,week,L,P,A\na,0,4,2,1\na,2,3,1,2");
    let keys = "method=poisson-binomial&fix=b:2&fix=c_el:0&fix=c_ea:0&\
        fix=c_pa:0.6931471805599453&fix=mu_a:0.25";
    let fit = fitted(&dataset, &LPA, keys);
    assert_near(values(&fit, "mu_l")[0], 0.75, 1e-5);
    let larvae = 8.0 / 6.0 * (-2.0_f64).exp();
    let pupae = 4.0 * 0.25 * 0.75_f64.powi(3);
    let adults = 0.25 * 0.25 + 0.5 * 0.75;
    assert_near(fit.log_likelihood.unwrap(), (larvae * pupae * adults).ln(), 1e-9);
}

#[test]
fn lin_mudholkar_has_its_published_size() {
    let mut generator = generator(1, 0);
    for (n, samples, size) in [(12, 100_000, 0.031), (200, 20_000, 0.047)] {
        let rejects = |_: &usize| {
            let sample: Vec<_> = (0..n).map(|_| standard_normal(&mut generator)).collect();
            lin_mudholkar(&sample).unwrap().abs() > 1.96
        };
        let found = (0..samples).filter(rejects).count() as f64 / samples as f64;
        assert_near(found, size, 0.001 + 3.0 * (size / samples as f64).sqrt());
    }
}

#[test]
fn small_statistics_by_hand() {
    // Mean 2, standard error 1/√3, and on 2 degrees of freedom p = 1 − t/√(2 + t²).
    let (t, p) = bias_test(&[1.0, 2.0, 3.0]).unwrap();
    assert_near(t, 12_f64.sqrt(), 1e-12);
    assert_near(p, 1.0 - (12.0_f64 / 14.0).sqrt(), 1e-9);
    assert_eq!(autocorrelation(&[1.0, -1.0, 1.0, -1.0], &[(0, 1), (1, 2), (2, 3)]), Some(-0.75));
    assert_eq!((bias_test(&[1.0]), lin_mudholkar(&[2.0; 9])), (None, None));
}

/// Also the size of the test that two groups share their parameters.
#[test]
fn intervals_cover_the_truth_95_percent_of_the_time() {
    for (noise, keys) in
        [(Noise::Log, "zeros=drop"), (Noise::PoissonBinomial, "method=poisson-binomial")]
    {
        let truth = Setup { noise, ..lpa("Sensitive", &[]) };
        let mut covered = [0; 6];
        let mut rejected = 0;
        let experiments = 400;
        for seed in 0..experiments {
            let dataset = simulated(Setup { seed, ..truth.clone() }, 6, 25);
            let fit = fitted(&dataset, &LPA, &format!("{keys}&group=a@1-3&shared_sigma=1"));
            for (count, (estimate, truth)) in
                covered.iter_mut().zip(fit.estimates.iter().zip(&truth.parameters))
            {
                let interval = estimate.interval.unwrap();
                *count += u64::from(
                    (interval.low.unwrap_or(0.0)..=interval.high.unwrap()).contains(truth),
                );
            }
            let test = TestHypotheses(solved(&dataset, &fit)).run().swap_remove(0);
            assert_eq!((&*test.question(), test.df), ("Do the groups share all parameters?", 6));
            rejected += u64::from(test.p.unwrap() < 0.05);
        }
        for count in covered.into_iter().chain([experiments - rejected]) {
            assert_near(count as f64 / experiments as f64, 0.95, 0.03);
        }
    }
}

#[test]
fn tests_find_a_real_difference_and_a_real_allee_effect() {
    let dataset = OpenExample("example-chaos".into()).run().unwrap();
    let fit = fitted(&dataset, &LPA, "scale=sqrt&ignore_columns=1&group=a@control*");
    let tests = TestHypotheses(solved(&dataset, &fit)).run();
    assert!(
        tests.iter().find(|test| test.question().ends_with("mu_a?")).unwrap().p.unwrap() < 1e-6
    );

    let allee =
        with(Setup { noise: Noise::Log, ..Setup::new(&ModelKind::RickerAllee) }, &[("beta", 2.0)]);
    let dataset = simulated(allee, 1, 80);
    let [plain, full] =
        [ModelKind::Ricker, ModelKind::RickerAllee].map(|model| fitted(&dataset, &model, ""));
    let test = TestHypotheses(solved(&dataset, &plain)).run().swap_remove(0);
    assert_near(
        test.statistic,
        2.0 * (full.log_likelihood.unwrap() - plain.log_likelihood.unwrap()),
        1e-6,
    );
    assert_says(test.answer(), &["Yes"]);
}

/// Ricker on the log scale is a regression of ln(N′/N) on N, whose likelihood is known.
#[test]
fn curves_and_regions_agree_with_linear_regression() {
    let dataset = OpenExample("example-ricker".into()).run().unwrap();
    let fit = fitted(&dataset, &ModelKind::Ricker, "");
    let counts: Vec<_> = dataset.numbers[0].values.iter().flatten().copied().collect();
    let residuals = |b: f64, c: f64| -> Vec<_> {
        counts.windows(2).map(|pair| (pair[1] / pair[0] / b).ln() + c * pair[0]).collect()
    };
    let squares = |b, c| residuals(b, c).iter().map(|r| r * r).sum::<f64>();
    let least = squares(fit.estimates[0].value, fit.estimates[1].value);
    let Outline { points: outline, is_closed: closed } =
        JointRegion { fit: solved(&dataset, &fit), indices: [0, 1] }.run();
    assert!(closed && outline.len() == 64);
    outline
        .into_iter()
        .for_each(|(b, c)| assert_near(50.0 * (squares(b, c) / least).ln(), 5.991, 0.001));
    for (c, drop) in (ProfileCurve { fit: solved(&dataset, &fit), index: 1 }).run() {
        assert_near(
            drop,
            50.0 * (49.0 * mean_and_variance(&residuals(1.0, c)).1 / least).ln(),
            1e-5,
        );
    }
}

#[test]
fn the_interval_of_a_counted_mortality_is_binomial() {
    let fit = fitted(&read(real_file!("hunt.csv")), &LPA, &format!("{HUNT}&method=cls"));
    let interval = fit.estimate("mu_a").unwrap().interval.unwrap();
    let log_likelihood = |mu: f64| 300.0 * mu.ln() + 39_025.0 * (1.0 - mu).ln();
    for end in [interval.low, interval.high] {
        assert_near(
            2.0 * (log_likelihood(300.0 / 39_325.0) - log_likelihood(end.unwrap())),
            3.841,
            0.001,
        );
    }
}

#[test]
fn the_bootstrap_is_seeded_and_agrees_with_the_profile() {
    let dataset = simulated(Setup { noise: Noise::Log, ..lpa("Sensitive", &[]) }, 20, 25);
    let fit = fitted(&dataset, &LPA, "");
    let plan = Plan { resampling: Resampling::Transitions, seed: 1 };
    let job = Resample::new(&solved(&dataset, &fit).request, &fit, plan, 400);
    let refits = job.clone().run();
    assert_eq!(job.chunks().into_iter().flat_map(Job::run).collect::<Vec<_>>(), refits);
    let bootstrap = Bootstrap::summarise(plan, &refits);
    for (estimate, (low, high)) in fit.estimates.iter().zip(bootstrap.intervals) {
        let interval = estimate.interval.unwrap();
        assert_near((high - low) / (interval.high.unwrap() - interval.low.unwrap()), 1.0, 0.25);
    }
    let always = RegimeShare { kind: AttractorKind::Cycle, period: Some(2), share: 1.0 };
    assert_eq!(bootstrap.regimes[0].shares, [always]);
}

fn bootstrap_of_b(
    dataset: &Dataset,
    keys: &str,
    resampling: Resampling,
    refits: usize,
) -> (f64, f64) {
    let fit = fitted(dataset, &LPA, keys);
    let plan = Plan { resampling, seed: 1 };
    let job = Resample::new(&solved(dataset, &fit).request, &fit, plan, refits);
    let bootstrap = Bootstrap::summarise(plan, &Resample { treatments: Vec::new(), ..job }.run());
    assert_eq!(bootstrap.failed, 0);
    bootstrap.intervals[fit.estimate("b").unwrap().index]
}

/// An end from 1,000 refits has a Monte Carlo error of about 0.02, and so had the reference.
#[test]
fn the_parametric_bootstrap_of_least_squares() {
    let dataset = read(real_file!("hunt.csv"));
    let keys = "cultures=1-24&last=80&method=cls&scale=sqrt";
    // Whole runs are what King et al. (2004) print.
    for (resampling, expected) in
        [(Resampling::Parametric, (9.99, 10.88)), (Resampling::Runs, (10.04, 10.77))]
    {
        let (low, high) = bootstrap_of_b(&dataset, keys, resampling, 1_000);
        assert_near(low, expected.0, 0.08);
        assert_near(high, expected.1, 0.08);
    }
}

#[test]
fn every_bootstrap_of_whole_counts_agrees_with_the_profile_when_the_model_holds() {
    let setup = Setup { noise: Noise::Log, lattice: true, ..lpa("Sensitive", &[]) };
    let dataset = simulated(setup, 30, 12);
    let interval = fitted(&dataset, &LPA, "method=auto").estimate("b").unwrap().interval.unwrap();
    for &(resampling, ..) in <Resampling as crate::choice::Choice>::OPTIONS {
        let (low, high) = bootstrap_of_b(&dataset, "method=auto", resampling, 200);
        assert_near((high - low) / (interval.high.unwrap() - interval.low.unwrap()), 1.0, 0.3);
    }
}

#[test]
fn aic_is_of_the_counts_and_ranks_only_the_same_observations() {
    let rivals = |dataset: &Dataset, all: &[&str]| {
        let rival = |keys: &&str| {
            let outcome = Ok(FitAndJudge(request(dataset, &LPA, keys)).run().unwrap());
            Rival { label: String::new(), outcome }
        };
        let rivals: Vec<_> = all.iter().map(rival).collect();
        standings(&rivals, |fit| fit.aic)
            .into_iter()
            .map(|standing| standing.gap)
            .collect::<Vec<_>>()
    };
    let gaps = rivals(&cycles(), &["", "scale=sqrt", "last=30", "method=cls"]);
    assert!(
        gaps[0] == Some(0.0) && gaps[1].unwrap() > 10.0 && gaps[2..] == [None, None],
        "{gaps:?}"
    );
    let sigma_sqrt = crate::model::noise::NOISE_PRESETS[2].sigma();
    let demographic = simulated(
        Setup { noise: Noise::Sqrt, sigma_sqrt, ..lpa("Sensitive", &[("V", 5.0)]) },
        4,
        30,
    );
    assert_eq!(rivals(&demographic, &["", "scale=sqrt"])[1], Some(0.0));

    let dataset = read("N,N_next\n10,30\n20,45\n40,50\n80,20");
    let fit = fitted(&dataset, &ModelKind::Ricker, "");
    let variance = fit.sigmas[0].upper[0].unwrap();
    let lognormal = |f: &crate::inference::result::Forecast| {
        -(f.observed / f.expected).ln().powi(2) / (2.0 * variance)
            - (f.observed * (std::f64::consts::TAU * variance).sqrt()).ln()
    };
    assert_near(
        fit.aic.unwrap(),
        6.0 - 2.0 * fit.forecasts.iter().map(lognormal).sum::<f64>(),
        1e-6,
    );
}

#[test]
fn held_out_data_do_not_touch_the_fit() {
    let dataset = cycles();
    for (holdout, rest, errors) in
        [("cultures:3-4", "cultures=1-2", 40), ("times:30,40", "last=30", 20)]
    {
        let fit = fitted(&dataset, &LPA, &format!("holdout={holdout}"));
        assert_near(
            fit.log_likelihood.unwrap(),
            fitted(&dataset, &LPA, rest).log_likelihood.unwrap(),
            1e-8,
        );
        assert_eq!(diagnose(&fit, &dataset, true).accuracy[0].n, errors);
    }
    let treated = OpenExample("example-chaos".into()).run().unwrap();
    let half = fitted(&treated, &LPA, "scale=sqrt&holdout=half:3");
    let held: Vec<_> =
        diagnose(&half, &treated, true).series.iter().step_by(3).map(|s| s.culture / 3).collect();
    assert_eq!(held, [0, 1, 2, 3, 4]);
}

#[test]
fn a_typing_error_is_the_first_outlier() {
    let mut dataset = cycles();
    dataset.numbers[2].values[20] = dataset.numbers[2].values[20].map(|adults| 10.0 * adults);
    let worst = diagnose(&fitted(&dataset, &LPA, ""), &dataset, false).outliers[0];
    assert_eq!((worst.rows.to, worst.stage), (20, 2));
}
