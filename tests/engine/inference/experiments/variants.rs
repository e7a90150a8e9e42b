//! The variants of LPA, the choice among them, and the check that none may pass.

use super::{AUTOMATIC, LPA, ON_ROOTS, PILOT, Plan, with_noise};
use crate::data::dataset::Dataset;
use crate::dynamics::attractors::classification::classify;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::stability::equilibria::{THOROUGH, equilibria};
use crate::inference::analysis::Analysis;
use crate::inference::result::Fit;
use crate::inference::search::variant_choice::rank;
use crate::inference::verdict::checks::together::{self, squared_errors};
use crate::inference::verdict::reason::{Level, Remedy};
use crate::model::custom::templates::as_text;
use crate::model::noise::Noise;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::fit::tables;
use crate::report::verdict::headline::headline;
use crate::scenario::views::fit::read as settings;
use crate::tests::inference::fits::{judged, try_fit};
use crate::tests::support::*;

fn variant(key: &str) -> Setup {
    Setup::new(&ModelKind::parse(key).unwrap())
}

#[test]
fn one_step_follows_the_equations() {
    let setup = with(variant("lpa-young-slow"), &[("b", 10.0), ("c_el", 0.01), ("c_ea", 0.02)]);
    let setup = with(setup, &[("c_pa", 0.005), ("mu_l", 0.5), ("mu_a", 0.1), ("V", 2.0)]);
    let next = setup.model.forecast(&setup.parameters, &[100.0, 20.0, 50.0, 30.0]);
    // 300/e + 40, 30 + 6, 14 exp(−1/8) + 45, and the adults of before.
    assert_all_digits(&next[..4], "150.3638 36.0000 57.3550 50.0000");
}

#[test]
fn each_runs_alike_when_edited_as_text() {
    for key in ["lpa-young", "lpa-slow", "lpa-young-slow"] {
        for noise in [Noise::None, Noise::PoissonBinomial] {
            let built_in = Setup { noise, ..variant(key) };
            let edited = Setup { noise, ..typed(&as_text(&built_in)) };
            let [one, other] =
                [built_in, edited].map(|run| Process::new(&run, 0).record(12).concat());
            assert_eq!(one.len(), other.len());
            one.iter().zip(other).for_each(|(&one, other)| assert_near(one, other, 1e-5));
        }
    }
}

/// Here the eigenvalues are LPA's, whose equilibrium is stable up to b = 8.74.
#[test]
fn an_equilibrium_on_the_corner_is_as_stable_as_runs_show() {
    let mut disagreements = 0;
    for b in [2.0, 5.0, 7.0, 7.5, 8.0, 8.5, 10.0, 15.0] {
        let setup = with(variant("lpa-young"), &[("b", b)]);
        let regime = classify(&setup.model, &setup.parameters, &setup.start).regime();
        let found = equilibria(&setup.model, &setup.parameters, THOROUGH);
        let equilibrium = found.iter().find(|equilibrium| !equilibrium.is_origin()).unwrap();
        assert_eq!(equilibrium.is_stable(), regime == Regime::Equilibrium, "{b}");
        let says_stable = equilibrium.eigenvalues().all(|value| value.norm_sqr() < 1.0);
        disagreements += usize::from(says_stable != equilibrium.is_stable());
    }
    assert!(disagreements > 0);
}

fn chosen(dataset: &Dataset) -> Fit {
    try_fit(dataset, &LPA, &format!("{ON_ROOTS}&fit.model=auto")).unwrap()
}

#[track_caller]
fn assert_choice(dataset: &Dataset, gaps: [f64; 3], key: &str, r_squared: [f64; 3]) {
    let fit = chosen(dataset);
    let aicc =
        |model: ModelKind| fit.variants.iter().find(|v| v.model == model).unwrap().aicc.unwrap();
    for (model, gap) in ModelKind::lpa_family().skip(1).zip(gaps) {
        assert_near(aicc(model) - aicc(LPA), gap, 1.0);
    }
    assert_eq!(fit.model.spec().key, key);
    for (found, expected) in Analysis::of(fit, dataset).residuals.accuracy.iter().zip(r_squared) {
        assert_near(found.r_squared.unwrap(), expected, 0.02);
    }
}

#[test]
fn the_real_files_rank_them_as_the_reference_does() {
    let pilot = read(real_file!(PILOT));
    assert_choice(&pilot, [-78.0, -92.0, -117.0], "lpa-young-slow", [0.08, 0.87, 0.89]);
    let mut class = read(real_file!("beetle_data_FULL.csv"));
    class.timing.step = class.step_of_censuses().unwrap();
    assert_choice(&class, [19.0, -1728.0, -1728.0], "lpa-slow", [0.91, 0.71, 0.95]);
    let four = read(real_file!("FlourBeetle_LPA.csv"));
    assert_choice(&four, [6.0, 3.0, 9.0], "lpa", [0.84, 0.76, 0.76]);
    assert_eq!(chosen(&read(real_file!("hunt.csv"))).model, LPA);

    let ratio = |dataset: &Dataset, fit: Fit| squared_errors(&fit, dataset)[&0].ratio();
    let plain = |dataset, keys| try_fit(dataset, &LPA, &format!("{ON_ROOTS}{keys}")).unwrap();
    assert_near(ratio(&pilot, plain(&pilot, "")), 3.18, 0.02);
    assert_near(ratio(&pilot, plain(&pilot, "&first=7")), 1.62, 0.02);
    assert_near(ratio(&pilot, chosen(&pilot)), 1.82, 0.02);
    assert_near(ratio(&class, chosen(&class)), 0.10, 0.02);
    assert_near(ratio(&four, chosen(&four)), 0.16, 0.02);
}

#[test]
fn the_true_one_is_nearly_always_chosen() {
    let logs = Setup { noise: Noise::Log, lattice: true, ..lpa("Sensitive", &[]) };
    for (truth, spread, least) in [
        (with_noise(lpa("Sensitive", &[])), 0.25, 95),
        (with_noise(lpa("Chaos", &[])), 0.0, 95),
        (logs, 0.0, 95),
        (with_noise(variant("lpa-young")), 0.0, 90),
        (with_noise(variant("lpa-slow")), 0.0, 90),
        (with_noise(variant("lpa-young-slow")), 0.0, 80),
    ] {
        let plan = Plan { truth, ..Plan::new([6, 0], spread) };
        let right = for_seeds(100, |seed| {
            rank(&plan.dataset(seed), &settings(AUTOMATIC).0)[0].model == plan.truth.model
        });
        let right = right.into_iter().filter(|&right| right).count();
        println!(
            "{}, {:?}, {spread}: {right} of 100",
            plan.truth.model.spec().key,
            plan.truth.noise
        );
        assert!(right >= least, "{}: {right}", plan.truth.model.spec().key);
    }
}

#[test]
fn a_misfit_is_offered_the_variants_which_mend_it() {
    let plan = Plan { truth: with_noise(variant("lpa-slow")), ..Plan::new([6, 0], 0.0) };
    let (_, verdict) = judged(&plan.dataset(1), &LPA, "method=auto");
    assert!(verdict.reasons.iter().any(|reason| reason.remedy == Remedy::TryVariants));
    assert!(!verdict.reasons.iter().any(|reason| matches!(reason.remedy, Remedy::From(..))));
    let (fit, verdict) = judged(&plan.dataset(1), &LPA, AUTOMATIC);
    assert_eq!((&fit.model, verdict.level), (&plan.truth.model, Level::Sound));
}

#[test]
fn the_pilots_larvae_stay_unexplained() {
    let (fit, verdict) = judged(&read(real_file!(PILOT)), &LPA, AUTOMATIC);
    assert_eq!(headline(&fit, &verdict).answer, "No model here explains the larvae");
    let distrusted =
        ["b", "c_el", "c_ea", "c_pa", "mu_l", "mu_a"].map(|key| verdict.distrusts(key));
    assert_eq!(distrusted, [true, true, true, false, false, false]);
    assert_says(tables::estimates(&fit, Some(&verdict), None).to_csv(), &["not to be trusted"]);
    assert!(!verdict.names_regimes());
}

#[test]
fn together_leaves_true_models_alone_and_catches_a_shared_disturbance() {
    let fires = |dataset: &Dataset| {
        together::check(&try_fit(dataset, &LPA, ON_ROOTS).unwrap(), dataset).is_some()
    };
    for steps in [4, 20] {
        let plan = Plan { steps, ..Plan::new([4, 0], 0.1) };
        assert!(!for_seeds(150, |seed| fires(&plan.dataset(seed))).contains(&true));
    }
    // At every fourth census, nine in ten of the larvae of every culture are missed.
    let steady = with_noise(lpa("Sensitive", &[("b", 5.0)]));
    let mut dataset = Plan { truth: steady, ..Plan::new([6, 0], 0.0) }.dataset(1);
    for row in (0..dataset.len()).filter(|row| row % 21 % 4 == 3) {
        dataset.numbers[0].values[row]
            .iter_mut()
            .for_each(|count| *count = (*count / 10.0).round());
    }
    assert!(fires(&dataset));
}
