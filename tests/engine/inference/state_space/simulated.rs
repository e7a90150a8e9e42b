//! Fits of counts with error, against a Kalman filter and against simulated truths.

use proptest::prelude::*;

use super::published::{ERROR, deviations, gompertz, with_error};
use crate::data::dataset::Dataset;
use crate::data::import::Options;
use crate::experiments::simulated::{Arm, Experiment};
use crate::inference::forecast::plug_in::outlook;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Objective;
use crate::inference::settings::Method;
use crate::inference::uncertainty::bootstrap::{Bootstrap, Plan, Resampling};
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::reason::{Level, Remedy};
use crate::jobs::Job;
use crate::jobs::fit::estimate::{FindEstimates, FitAndJudge};
use crate::jobs::fit::follow_up::Resample;
use crate::model::ModelKind;
use crate::model::covariance::Covariance;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::tests::inference::fits::{judged, request, values};
use crate::tests::support::for_seeds;
use crate::tests::support::*;

pub fn miscounted(setup: Setup, replicates: usize, steps: usize, counting_error: f64) -> Dataset {
    let arms = vec![Arm { name: String::new(), set: Vec::new() }];
    let setup = Setup { noise: Noise::Log, ..setup };
    Experiment { setup, arms, replicates, steps, rounded: false, counting_error }.dataset()
}

/// Counted 50 times with τ = 0.3.
fn ricker_with(log_b: f64, start: f64, seed: u64) -> Dataset {
    let setup = Setup::with_values(&ModelKind::Ricker, &[log_b.exp(), 0.01], &[start]);
    miscounted(Setup { seed, sigma_log: Covariance::diagonal(1, 0.01), ..setup }, 1, 49, 0.3)
}

/// A 2-cycle.
fn ricker(seed: u64) -> Dataset {
    ricker_with(2.2, 150.0, seed)
}

/// With counting error, and with the interval of b alone.
fn fit_for_b(dataset: &Dataset) -> Fit {
    let request = request(dataset, &ModelKind::Ricker, ERROR);
    let begun = FindEstimates(request.clone()).run().unwrap();
    let of_b = begun.intervals_to_come(&request).into_iter().take(1).map(Job::run).collect();
    begun.with_intervals(of_b, &request).run().fit
}

#[test]
fn the_interval_mostly_covers_the_truth_where_regulation_is_weak() {
    const SERIES: u64 = 100;
    let covers = |seed: u64| {
        let interval = fit_for_b(&ricker_with(0.3, 30.0, seed)).estimate("b").unwrap().interval;
        let b = 0.3_f64.exp();
        interval.is_some_and(|ends| {
            ends.low.is_none_or(|low| low <= b) && ends.high.is_none_or(|high| b <= high)
        })
    };
    let covered = for_seeds(SERIES, covers).into_iter().filter(|&covers| covers).count();
    println!("Of {SERIES}: {covered} covered");
    // 76 is three standard errors under the 86 that another program gave.
    assert!(covered >= 76, "{covered}");
}

#[test]
fn the_interval_covers_the_truth_where_an_ordinary_fit_misses_it() {
    const SERIES: u64 = 100;
    let covers = |fit: &Fit| {
        // An interval that is missing, open or unfinished covers nothing.
        let ends = fit.estimate("b").unwrap().interval.filter(|ends| ends.is_found == [true; 2]);
        let ends = ends.and_then(|ends| ends.low.zip(ends.high)).filter(|_| !fit.has_failed());
        ends.map(|(low, high)| (low..=high).contains(&2.2_f64.exp()))
    };
    let both = |seed: u64| {
        let dataset = ricker(seed);
        let ordinary = covers(&request(&dataset, &ModelKind::Ricker, "").run().unwrap().fit);
        (ordinary, covers(&fit_for_b(&dataset)))
    };
    let (ordinary, allowing): (Vec<_>, Vec<_>) = for_seeds(SERIES, both).into_iter().unzip();
    let count = |all: &[Option<bool>], covers| all.iter().filter(|&&found| found == covers).count();
    let [covered, missed] = [count(&allowing, Some(true)), count(&ordinary, Some(false))];
    println!("Of {SERIES}: {covered} covered with counting error, and {missed} missed as exact");
    // 89 is three standard errors under the nominal 95.
    assert!(covered >= 89 && missed > 75, "{covered} {missed}");
}

#[test]
fn an_ordinary_fit_suggests_counting_error_where_there_is_some() {
    const SERIES: u64 = 40;
    let suggests = |seed: &u64| {
        let verdict = FitAndJudge(request(&ricker(*seed), &ModelKind::Ricker, "method=auto"))
            .run()
            .unwrap()
            .verdict;
        verdict.reasons.iter().any(|reason| {
            (reason.check(), &reason.remedy) == (Check::Counting, &Remedy::CountingError)
        })
    };
    let found = (0..SERIES).filter(suggests).count() as u64;
    println!("Suggested for {found} of {SERIES}");
    assert!(found >= SERIES / 2, "{found}");
}

/// Minus the log-likelihood of x′ = a + c x + noise given the first count, and the last state.
fn kalman(logs: &[Option<f64>], [a, c, process, counting]: [f64; 4]) -> (f64, f64, f64) {
    let mut mean = logs[0].unwrap();
    let mut variance = counting;
    let mut cost = 0.0;
    for log in &logs[1..] {
        (mean, variance) = (a + c * mean, c * c * variance + process);
        if let Some(log) = log {
            let gap = log - mean;
            let total = variance + counting;
            cost += ((std::f64::consts::TAU * total).ln() + gap * gap / total) / 2.0;
            (mean, variance) = (mean + variance / total * gap, variance * counting / total);
        }
    }
    (cost, mean, variance)
}

/// A census without a count is left out of the file at even times, and blank at odd ones.
fn file_of(logs: &[Option<f64>], copies: usize) -> String {
    let row = |(time, log): (usize, &Option<f64>)| {
        let cell = log.map(|log| log.exp().to_string()).unwrap_or_default();
        (log.is_some() || time % 2 == 1)
            .then(|| format!("{time}{}\n", format!(",{cell}").repeat(copies)))
    };
    let header = ["time,N\n", "time,x,y\n"][copies - 1].to_owned();
    header + &logs.iter().enumerate().filter_map(row).collect::<String>()
}

proptest! {
    #![proptest_config(seeded(48))]

    /// Both filters are exact for a model that is straight in logs.
    #[test]
    fn each_filter_is_a_kalman_filter_for_gompertz_through_any_gaps(
        middle in prop::collection::vec(prop::option::weighted(0.75, 3.0..4.0), 12..25),
        c in -0.9..0.95_f64,
        process in 0.02..0.5_f64,
        counting in prop_oneof![Just(0.0), 0.001..0.5],
    ) {
        let first = [3.4, 3.1, 3.7, 3.3, 3.6].map(Some);
        let logs = [&first[..], &middle[..], &[Some(3.5)]].concat();
        let a = 3.5 * (1.0 - c);
        let (expected, ..) = kalman(&logs, [a, c, process, counting]);
        let cost = |model: ModelKind, copies: usize, values: &[f64]| {
            let options = Options { step: Some(1.0), free_form: copies > 1, ..Options::default() };
            let request = request(&read_with(file_of(&logs, copies), &options), &model, ERROR);
            design(&request.dataset, &model, &request.settings).unwrap().problem.cost(values)
        };
        let twins = "x' = exp(a)*x^c\ny' = exp(a)*y^c\na = 1\nc = 0.5\nx = 1\ny = 1";
        let twice = cost(ModelKind::custom(twins).unwrap(), 2, &[a, c, process, process, counting]);
        prop_assert!((cost(gompertz(), 1, &[a, c, process, counting]) - expected).abs() < 1e-5);
        prop_assert!((twice - 2.0 * expected).abs() < 1e-5, "{twice} {expected}");
    }
}

#[test]
fn a_forecast_starts_from_the_true_numbers_and_their_error() {
    let dataset = read(real_file!("redstart.csv"));
    let fit = with_error(&dataset, &gompertz(), "fit.tau=0.48");
    let logs: Vec<_> = dataset.numbers[0].values.iter().map(|count| count.map(f64::ln)).collect();
    let &[a, c, process] = &fit.optimum.values[..] else { panic!() };
    let (_, mean, variance) = kalman(&logs, [a, c, process, 0.48 * 0.48]);
    let (runs, row) = outlook(&fit, &dataset, 0, 1, 1).unwrap();
    let band = &runs.finish().bands[0];
    assert_eq!(row, 29);
    // The quantiles are of 1,000 runs.
    assert_near(band[2][0].ln(), mean, 0.04);
    assert_near((band[4][0] / band[0][0]).ln(), 2.0 * 1.645 * variance.sqrt(), 0.1);
    assert_near(
        (band[4][1] / band[0][1]).ln(),
        2.0 * 1.645 * (c * c * variance + process).sqrt(),
        0.15,
    );
}

#[test]
fn hidden_pupae_lie_within_their_bands_and_the_errors_are_standard() {
    let sigma_log = Covariance::independent(&[0.1, 0.05, 0.01]).unwrap();
    let setup = Setup { sigma_log, ..lpa("Sensitive", &[]) };
    let truth = miscounted(setup.clone(), 6, 40, 0.0);
    let counts = miscounted(setup, 6, 40, 0.15);
    let row = |row| format!("{}\n", [0, 1, 2, 4].map(|column| counts.cell(row, column)).join(","));
    let file =
        format!("jar,week,larvae,adults\n{}", (0..counts.len()).map(row).collect::<String>());
    assert_says(imported(&file).notes.concat(), &["no counts of pupae"]);
    let request = request(&read(&file), &ModelKind::Lpa, "method=auto&fix=mu_l:0.5129");
    let fit = FindEstimates(request).run().unwrap().fit;
    assert_eq!((fit.settings.method, &fit.warnings[..]), (Method::StateSpace, &[][..]));
    assert_near(values(&fit, "c_el")[0], 0.009_264, 0.001);
    assert_near(deviations(&fit)[3], 0.15, 0.04);
    let moments =
        fit.latent.iter().flat_map(|latent| &latent.series).flat_map(|series| &series.moments);
    let covered = moments.filter(|moment| {
        let [low, _, high] = moment.truth[1];
        (low..=high).contains(&truth.numbers[1].values[moment.row].unwrap())
    });
    let share = covered.count() as f64 / truth.len() as f64;
    assert!(share > 0.85, "{share}");
    let errors: Vec<_> = fit.forecasts.iter().map(|forecast| forecast.standardised).collect();
    let (mean, variance) = mean_and_variance(&errors);
    assert!(mean.abs() < 0.15 && (variance - 1.0).abs() < 0.2, "{mean} {variance}");
}

#[test]
fn a_missing_stage_is_a_question_if_another_column_could_hold_it() {
    let file = "week,larvae,adults,cocoons\n0,50,30,7\n2,61,35,22\n4,20,41,30\n6,90,44,11";
    let last = imported(file).answers.len() - 1;
    let (question, dataset) = answered(file, last);
    assert_says(question, &["Which column holds the pupae"]);
    assert_eq!(sums(&dataset), [221.0, 0.0, 150.0]);
    assert_eq!(sums(&answered(file, 0).1)[1], 70.0);
    let (_, verdict) =
        judged(&dataset, &ModelKind::Lpa, "fix=c_el:0.01&fix=c_ea:0.01&fix=c_pa:0&fix=mu_a:0");
    assert_eq!(verdict.level, Level::Unreliable);
    assert!(verdict.reasons.iter().any(|reason| reason.remedy == Remedy::CountingError));
}

#[test]
fn the_bootstrap_simulates_whole_runs_and_finds_the_cycle() {
    let request = request(&ricker(1), &ModelKind::Ricker, ERROR);
    let fit = FindEstimates(request.clone()).run().unwrap().fit;
    let job =
        Resample::new(&request, &fit, Plan { resampling: Resampling::Transitions, seed: 1 }, 40);
    assert_eq!(job.plan.resampling, Resampling::Runs);
    let bootstrap = Bootstrap::summarise(job.plan, &job.run());
    let (low, high) = bootstrap.intervals[0];
    assert!(bootstrap.failed <= 2 && low < 2.2_f64.exp() && high > low, "{bootstrap:?}");
    assert_eq!(bootstrap.regimes[0].shares[0].period, Some(2));
}

#[test]
fn what_it_cannot_fit_is_refused_with_the_reason() {
    let refusal = |dataset: &Dataset, keys: &str| {
        request(dataset, &ModelKind::Ricker, &format!("{ERROR}&{keys}")).run().unwrap_err()
    };
    let long = miscounted(Setup::new(&ModelKind::Ricker), 11, 500, 0.1);
    assert_says(refusal(&long, ""), &["at most 5,000 steps", "5,500"]);
    assert_says(refusal(&ricker(0), "fit.counting_error=poisson"), &["whole numbers"]);
    assert_says(refusal(&ricker(0), "fit.first_state=stationary"), &["as Gompertz is"]);
    assert_says(refusal(&ricker(0), "fit.hidden=N"), &["only variable"]);
    assert_says(refusal(&read("N0,N1\n5,9\n20,30\n40,33\n80,20\n10,22"), ""), &["These are pairs"]);
}
