//! The verdict finds each kind of fault, and leaves a true model alone.

use crate::data::dataset::Dataset;
use crate::data::import::Options;
use crate::experiments::examples::EXAMPLES;
use crate::experiments::simulated::{Arm, Experiment};
use crate::inference::analysis::SolvedFit;
use crate::inference::result::Fit;
use crate::inference::testing::ranking::{Rival, standings};
use crate::inference::verdict::Verdict;
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::files::OpenExample;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::follow_up::TestHypotheses;
use crate::model::ModelKind;
use crate::model::covariance::Covariance;
use crate::model::noise::Noise;
use crate::model::number::exp;
use crate::model::process::{generator, standard_normal};
use crate::model::setup::Setup;
use crate::report::fit::ranking::remark;
use crate::report::verdict::headline::headline;
use crate::tests::inference::fits::{judged, request, simulated, values};
use crate::tests::support::*;

const LPA: ModelKind = ModelKind::Lpa;
const AUTO: &str = "method=auto";

#[track_caller]
fn reason(verdict: &Verdict, check: Check) -> &Reason {
    let found = verdict.reasons.iter().find(|reason| reason.check() == check);
    found.unwrap_or_else(|| panic!("no {check:?} in {:#?}", verdict.reasons))
}

#[track_caller]
fn assert_unreliable(fit: &Fit, verdict: &Verdict) {
    let headline = headline(fit, verdict).to_string().to_lowercase();
    assert_eq!(verdict.level, Level::Unreliable);
    assert!(
        !["chaos", "cycle", "equilibrium", "predict"].iter().any(|word| headline.contains(word))
    );
}

fn headline_of(dataset: &Dataset) -> String {
    let (fit, verdict) = judged(dataset, &ModelKind::Ricker, AUTO);
    headline(&fit, &verdict).to_string()
}

#[test]
fn hunt_with_no_settings_keeps_its_numbers_and_is_unreliable() {
    let dataset = read(real_file!("hunt.csv"));
    let (fit, verdict) = judged(&dataset, &LPA, "");
    assert_digits(values(&fit, "b")[0], "4.13");
    assert_unreliable(&fit, &verdict);
    assert_says(reason(&verdict, Check::Zeros).message(), &["b is 8.72 rather than 4.13"]);
    assert_says(reason(&verdict, Check::Bias).message(), &["44 of 90 series"]);
    reason(&verdict, Check::Cultures);
    let tests = TestHypotheses(SolvedFit::new(&request(&dataset, &LPA, ""), &fit)).run();
    assert_digits(tests.last().unwrap().p.unwrap() * 1e71, "2");
}

#[test]
fn the_pilot_study_forecasts_worse_than_its_mean() {
    let (fit, verdict) = judged(&read(real_file!("tribolium_data_pilot.xlsx")), &LPA, "");
    assert_unreliable(&fit, &verdict);
    assert_says(reason(&verdict, Check::Forecasts).message(), &["the larvae (R² = −0.58)"]);
}

#[test]
fn a_test_that_hangs_on_the_zeros_says_so() {
    let request = request(&read(real_file!("ricker_data.csv")), &ModelKind::Ricker, "");
    let fit = request.clone().run().unwrap().fit;
    let allee = TestHypotheses(SolvedFit::new(&request, &fit)).run().swap_remove(0);
    assert_digits(allee.p.unwrap(), "0.037");
    assert_says(allee.answer(), &["Cannot tell", "8 zeros", "0.11", "0.40"]);
}

#[test]
fn a_fit_that_hangs_on_the_zeros_is_not_ranked_and_its_remedy_mends_it() {
    let sheet = Options { sheet: Some("Data Set 8".into()), ..Options::default() };
    for dataset in [
        read(case("columns/many-zeros.csv")),
        read_with(case("workbooks/archive-shaped.xlsx"), &sheet),
    ] {
        let (fit, verdict) = judged(&dataset, &LPA, "");
        assert_unreliable(&fit, &verdict);
        let (first, mut second) = (request(&dataset, &LPA, ""), request(&dataset, &LPA, ""));
        reason(&verdict, Check::Zeros).remedy.apply(&mut second.settings);
        let rivals = [first, second].map(|request| Rival {
            label: String::new(),
            outcome: Ok(FitAndJudge(request).run().unwrap()),
        });
        assert_eq!(rivals[1].outcome.as_ref().unwrap().verdict.level, Level::Sound);
        let standings = standings(&rivals, |fit| fit.aic);
        assert_eq!((standings[0].gap, standings[1].gap), (None, Some(0.0)));
        assert_says(remark(&rivals[0], &standings[0]), &["unreliable"]);
    }
}

pub fn ricker(b: f64, variance: f64) -> Setup {
    let sigma_log = Covariance::diagonal(1, variance);
    let setup = with(Setup::new(&ModelKind::Ricker), &[("b", b)]);
    Setup { noise: Noise::Log, lattice: true, sigma_log, ..setup }
}

#[test]
fn the_examples_are_sound() {
    for example in EXAMPLES {
        let dataset = OpenExample(example.id.into()).run().unwrap();
        let model = crate::inference::inputs::state_columns::model_for(
            dataset.shape,
            &LPA,
            &Default::default(),
        );
        let (_, verdict) = judged(&dataset, &model, AUTO);
        assert_eq!(verdict.level, Level::Sound, "{} {:#?}", example.id, verdict.reasons);
    }
}

/// Two cultures at each value of b, which the file does not record.
fn two_strains(first: f64, second: f64) -> Dataset {
    let arm = |name: &str, b| Arm { name: name.into(), set: vec![(0, b)] };
    let arms = vec![arm("one", first), arm("two", second)];
    let experiment = Experiment {
        setup: ricker(0.0, 0.02),
        arms,
        replicates: 2,
        steps: 30,
        rounded: true,
        counting_error: 0.0,
    };
    let mut dataset = experiment.dataset();
    dataset.numbers.truncate(1);
    dataset
}

#[test]
fn cultures_that_differ_are_found_and_can_be_fitted_separately() {
    let dataset = two_strains(9.0, 11.0);
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, AUTO);
    let mut again = request(&dataset, &ModelKind::Ricker, AUTO);
    reason(&verdict, Check::Cultures).remedy.apply(&mut again.settings);
    let mended = FitAndJudge(again).run().unwrap();
    assert_eq!((mended.verdict.level, mended.fit.estimates.len()), (Level::Sound, 8));
    assert_near(mended.fit.estimate("b[two 1]").unwrap().value, 11.0, 1.0);
}

#[test]
fn a_change_halfway_is_found_and_the_later_half_can_be_fitted() {
    let mut dataset = two_strains(9.0, 13.0);
    dataset.times = (0..dataset.len()).map(|row| row as f64).collect();
    dataset.culture_of.fill(0);
    dataset.cultures.truncate(1);
    // The first count of each run does not follow from the last of the one before.
    (1..4).for_each(|run| dataset.numbers[0].values[31 * run] = None);
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, AUTO);
    assert_eq!(reason(&verdict, Check::Periods).remedy, Remedy::ChooseModel);
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, "method=auto&fit.model=auto");
    let mut again = request(&dataset, &ModelKind::Ricker, AUTO);
    reason(&verdict, Check::Periods).remedy.apply(&mut again.settings);
    assert_near(values(&again.run().unwrap().fit, "b")[0], 13.0, 1.0);
}

#[test]
fn errors_of_counting_show_as_correlated_residuals_and_unlike_runs() {
    let mut dataset = simulated(ricker(9.0, 0.005), 4, 60);
    let mut generator = generator(1, 0);
    for count in dataset.numbers[0].values.iter_mut().flatten() {
        *count = (*count * exp(0.3 * standard_normal(&mut generator))).round();
    }
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, AUTO);
    reason(&verdict, Check::Autocorrelation);
    reason(&verdict, Check::Simulation);
}

#[test]
fn fixing_an_estimate_at_its_bound_leaves_the_values_in_the_file_alone() {
    let dataset = read(
        "culture,N,N_next,c\na,10,19,\na,20,42,\na,40,88,\na,80,190,\nb,10,18,0.01\n\
         b,90,80,0.01\nb,50,66,0.01",
    );
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, "shared_sigma=1");
    let mut again = request(&dataset, &ModelKind::Ricker, "shared_sigma=1");
    reason(&verdict, Check::Bound).remedy.apply(&mut again.settings);
    let treatments = again.run().unwrap().fit.treatments;
    assert_eq!(
        treatments.iter().map(|treatment| treatment.parameters[1]).collect::<Vec<_>>(),
        [0.0, 0.01]
    );
}

#[test]
fn a_blank_entered_as_zero_is_pointed_out() {
    let mut dataset = simulated(ricker(9.0, 0.01), 1, 40);
    dataset.numbers[0].values[20] = Some(0.0);
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, AUTO);
    assert_says(
        reason(&verdict, Check::Outlier).message(),
        &["step 21", "where 0 was forecast", "census before"],
    );
}

fn series(count: impl Fn(i32) -> f64) -> Dataset {
    read((0..40).fold("N".to_owned(), |text, step| format!("{text}\n{}", count(step).round())))
}

#[test]
fn an_unregulated_population_is_seldom_given_a_firm_equilibrium() {
    let is_firm =
        |dataset: &Dataset| headline_of(dataset).contains("predicts that the numbers settle");
    assert!(!is_firm(&series(|step| 1.5_f64.powi(step) * 10.0)));
    let walk = Setup { start: vec![1_000.0], ..with(ricker(1.0, 0.04), &[("c", 0.0)]) };
    let walks = (0..100).map(|seed| simulated(Setup { seed, ..walk.clone() }, 1, 40));
    assert!(walks.filter(is_firm).count() <= 10);
}

#[test]
fn an_interval_that_spans_two_regimes_makes_the_regime_uncertain() {
    let model = ModelKind::parse("density-independent").unwrap();
    let walk = Setup { noise: Noise::Log, ..with(Setup::new(&model), &[("b", 1.0)]) };
    for seed in 0..40 {
        let (fit, verdict) = judged(&simulated(Setup { seed, ..walk.clone() }, 1, 40), &model, "");
        let interval = fit.estimates[0].interval.unwrap();
        // The profile is a little wider than the normal approximation.
        let spans_one = interval.low.unwrap() < 0.999 && interval.high.unwrap() > 1.001;
        assert!(!spans_one || verdict.regimes[0].is_uncertain(), "{seed}: {interval:?}");
    }
}

#[test]
fn densities_of_cultures_that_die_out_are_not_held_against_a_true_model() {
    let truth = with(ricker(25.0, 0.0), &[("c", 0.05)]);
    for seed in 0..10 {
        let mut dataset =
            simulated(Setup { noise: Noise::PoissonBinomial, seed, ..truth.clone() }, 6, 30);
        dataset.numbers[0].values.iter_mut().flatten().for_each(|count| *count *= 0.4);
        let (fit, verdict) = judged(&dataset, &ModelKind::Ricker, AUTO);
        assert!(verdict.level < Level::Unreliable, "{seed}: {:#?}", verdict.reasons);
        assert_near(values(&fit, "b")[0], 25.0, 2.5);
    }
}

#[test]
fn a_ten_year_cycle_is_not_called_an_equilibrium() {
    let hares =
        series(|year| 200.0 + 150.0 * (f64::from(year) * std::f64::consts::TAU / 9.6).sin());
    assert_says(headline_of(&hares), &["It cycles about every 9.", "Unreliable estimates"]);
}

#[test]
fn a_handful_of_counts_is_never_sound() {
    for text in ["N\n10\n30\n22\n27", "N\n10\n30\n22\n27\n24\n26\n21\n29"] {
        let (_, verdict) = judged(&read(text), &ModelKind::Ricker, AUTO);
        assert!(verdict.level > Level::Sound, "{text}");
    }
}

#[test]
fn a_regime_near_its_bifurcation_is_uncertain_and_one_far_from_it_is_not() {
    let headline_at = |b| headline_of(&simulated(ricker(b, 0.02), 1, 40));
    // The first period doubling is at b = e².
    assert_says(headline_at(7.39), &["cannot tell", "a steady level", "a cycle of 2 steps"]);
    // The equilibrium is ln(b)/c.
    assert_eq!(headline_at(4.0), "The population returns to about 140. Sound: no check failed");
}

/// With no adult survival, stages underflow to zero and strand the run on a cycle that repels.
#[test]
fn no_regime_is_named_beside_an_exponent_that_contradicts_it() {
    for setup in [
        lpa("Chaos", &[("mu_a", 1.0), ("c_pa", 1.0)]),
        lpa("Sensitive", &[("mu_a", 1.0)]),
        with(Setup::new(&ModelKind::Ricker), &[("b", 1e4)]),
    ] {
        let attractor = Classify(setup).run().skeleton;
        let is_chaos = attractor.name() == "Chaos";
        assert!(is_chaos || attractor.exponent().is_none_or(|rate| rate <= 0.001), "{attractor:?}");
    }
}
