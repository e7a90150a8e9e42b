//! The models of one count: their fits, their ranking, density dependence, and groups.

use super::fits::{fitted, request, simulated, try_fit, values};
use crate::data::dataset::Dataset;
use crate::dynamics::runs::orbit::graph;
use crate::inference::analysis::SolvedFit;
use crate::inference::testing::ranking::{Rank, Rival, aicc, standings};
use crate::inference::testing::significance::Test;
use crate::inference::verdict::reason::Level;
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::fit::follow_up::TestHypotheses;
use crate::jobs::fit::model_comparison::contest;
use crate::model::custom::templates::as_text;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::fit::ranking::winner;
use crate::tests::support::*;

fn model(key: &str) -> ModelKind {
    ModelKind::parse(key).unwrap()
}

fn rivals(dataset: &Dataset, keys: &str) -> Vec<Rival> {
    let request = request(dataset, &ModelKind::Ricker, keys);
    let scores = contest(&request, &request.clone().run().unwrap().fit);
    scores.iter().map(|score| Rival::of_model(&score.0.model, score.clone().run())).collect()
}

#[test]
fn the_great_tits_under_each_model() {
    let dataset = read(real_file!("parus.csv"));
    let fit = |key| fitted(&dataset, &model(key), "");
    let fits = ["density-independent", "gompertz", "beverton-holt", "ricker"].map(fit);
    let log_likelihoods = fits.each_ref().map(|fit| fit.log_likelihood.unwrap());
    assert_all_digits(&log_likelihoods, "-9.597 -1.203 -1.245 -2.229");
    assert_digits(values(&fits[0], "b")[0].ln(), "0.01364");
    assert_all_digits(&values(&fits[1], "a c"), "4.920 0.0640");
    assert_digits(values(&fits[2], "b")[0] / values(&fits[2], "c")[0], "198");
    // Three parameters and 26 counts.
    assert_near(aicc(&fits[1]).unwrap() - fits[1].aic.unwrap(), 24.0 / 22.0, 1e-9);

    let rivals = rivals(&dataset, "");
    assert_says(winner(&rivals), &["Gompertz and Beverton–Holt are tied"]);
    let standings = standings(&rivals, aicc);
    assert!(standings.iter().all(|standing| standing.rank != Rank::Best));
    assert_near(standings.iter().filter_map(|standing| standing.weight).sum(), 1.0, 1e-12);
    let odds = standings[1].weight.unwrap() / standings[2].weight.unwrap();
    assert_near(odds.ln(), 2.229 - 1.203, 0.002);
}

#[test]
fn each_model_is_recovered_from_its_own_data_and_is_among_the_leaders() {
    let is_contestant =
        |model: &ModelKind| model.dimension() == 1 && !model.spec().parameters.is_empty();
    for truth_model in &ModelKind::built_in().filter(is_contestant).collect::<Vec<_>>() {
        let truth = Setup { noise: Noise::Log, ..Setup::new(truth_model) };
        let truth = if *truth_model == ModelKind::RickerAllee {
            with(truth, &[("beta", 2.0)])
        } else {
            truth
        };
        let rivals = rivals(&simulated(truth.clone(), 10, 20), "method=auto");
        let place = rivals.iter().position(|rival| rival.label == truth_model.spec().name).unwrap();
        assert!(standings(&rivals, aicc)[place].gap.unwrap() < 4.0, "{}", winner(&rivals));
        for (estimate, truth) in
            rivals[place].fit().unwrap().estimates.iter().zip(&truth.parameters)
        {
            let interval = estimate.interval.unwrap();
            assert_near(estimate.value, *truth, interval.high.unwrap() - interval.low.unwrap());
        }
    }
}

#[test]
fn a_poor_model_does_not_win_because_a_better_one_is_set_aside() {
    let setup = Setup { noise: Noise::Log, ..with(Setup::new(&ModelKind::Ricker), &[("b", 12.0)]) };
    let mut rivals = rivals(&simulated(setup, 1, 40), "");
    for (rival, level) in rivals.iter_mut().zip([Level::Sound, Level::Sound, Level::Unreliable]) {
        rival.outcome.as_mut().unwrap().verdict.level = level;
    }
    assert_says(winner(&rivals[..3]), &["No model can be recommended", "Ricker fits best"]);
    assert!(standings(&rivals[..3], aicc).iter().all(|standing| standing.rank != Rank::Best));
}

#[test]
fn the_new_models_settle_where_algebra_says_and_match_their_text() {
    let settled = |setup| Classify(setup).run().skeleton.state[0];
    let usual = |key| Setup::new(&model(key));
    assert_near(settled(usual("gompertz")), 5_f64.exp(), 1e-6);
    assert_near(settled(usual("beverton-holt")), 150.0, 1e-6);
    assert_near(settled(with(usual("hassell"), &[("b", 4.0), ("beta", 2.0)])), 100.0, 1e-6);
    assert_near(settled(with(usual("theta-ricker"), &[("r", 0.5)])), 200.0, 1e-6);
    for built_in_model in &ModelKind::built_in().skip(1).collect::<Vec<_>>() {
        let setup = Setup::new(built_in_model);
        let text = ModelKind::custom(&as_text(&setup)).unwrap();
        let points = |model: &ModelKind| -> Vec<_> {
            let next =
                |now: f64| (now, model.forecast(&setup.parameters, &[now, 40.0, 30.0, 20.0])[0]);
            match model.variables() {
                1 => (0..=120).map(|i| next(2.5 * f64::from(i))).collect(),
                _ => graph(model, &setup.parameters, (0.0, 300.0), 120),
            }
        };
        assert_eq!(points(built_in_model)[0], (0.0, 0.0));
        for (built_in, typed) in points(built_in_model).into_iter().zip(points(&text)) {
            assert_near(built_in.1, typed.1, 1e-9 * typed.1);
        }
    }
}

fn density_test(dataset: &Dataset) -> Test {
    let request = request(dataset, &ModelKind::Ricker, "method=cls");
    let fit = request.clone().run().unwrap().fit;
    TestHypotheses(SolvedFit::new(&request, &fit)).run().pop().unwrap()
}

#[test]
fn the_test_of_density_dependence_on_two_birds() {
    for (file, t, p) in [("parus.csv", "-4.278", 0.0026), ("redstart.csv", "-3.008", 0.033)] {
        let test = density_test(&read(real_file!(file)));
        assert_digits(test.statistic, t);
        assert_near(test.p.unwrap(), p, 3.0 * (p / test.simulations.unwrap() as f64).sqrt());
    }
}

/// Student's t would reject about four times in ten.
#[test]
fn a_random_walk_is_seldom_called_density_dependent() {
    let walk = Setup {
        noise: Noise::Log,
        ..with(Setup::new(&model("density-independent")), &[("b", 1.0)])
    };
    let rejects = |&seed: &u64| {
        density_test(&simulated(Setup { seed, ..walk.clone() }, 1, 30)).p.unwrap() < 0.05
    };
    assert!((0..100).filter(rejects).count() <= 12);
}

/// Exact Ricker steps with c = 0.01, where b is 3 in wheat and 6 in rye.
fn two_flours(row: impl Fn(usize, &str) -> String) -> Dataset {
    let line = |index: usize| {
        let (flour, b) = if index < 6 { ("wheat", 3.0) } else { ("rye", 6.0) };
        let animals = 20.0 * (index % 6 + 1) as f64;
        format!("{},{animals},{}\n", row(index, flour), b * animals * (-0.01 * animals).exp())
    };
    read("culture,Flour,N,N_next\n".to_owned() + &(0..12).map(line).collect::<String>())
}

#[test]
fn groups_come_from_any_column() {
    let keys = "method=cls&fit.group_by=flour&separate=b";
    let by_culture = two_flours(|index, flour| format!("{},{flour}", index / 3));
    let written_once = two_flours(|index, flour| {
        format!("{},{}", index / 3, if index % 3 == 0 { flour } else { "" })
    });
    let within_one = two_flours(|_, flour| format!("all of it,{flour}"));
    for dataset in [&by_culture, &written_once, &within_one] {
        let fit = fitted(dataset, &ModelKind::Ricker, keys);
        assert_all_digits(&values(&fit, "b[wheat] b[rye] c"), "3.00000 6.00000 0.0100000");
    }
    let refusal = |dataset, keys: &str| try_fit(dataset, &ModelKind::Ricker, keys).unwrap_err();
    assert_says(refusal(&by_culture, "fit.group_by=soil"), &["no column “soil”", "“Flour”"]);
    assert_says(refusal(&within_one, &format!("{keys}&fix=b:6@rye")), &["only part of culture"]);
}
