//! The verdict leaves a true model alone, as often as `docs/verdict.md` says.

use super::faults::ricker;
use crate::data::dataset::Dataset;
use crate::inference::settings::Form;
use crate::inference::verdict::reason::Level;
use crate::jobs::Job;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::model::covariance::Covariance;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::tests::inference::fits::{request, simulated};
use crate::tests::inference::state_space::simulated::miscounted;
use crate::tests::inference::whole_counts::jillson;
use crate::tests::support::{for_seeds, lpa};

const AUTO: &str = "method=auto";

/// At least 98% of the fits are sound, and none is unreliable.
#[track_caller]
fn assert_few_alarms(experiments: u64, truth: &Setup, keys: &str, censuses: fn(Setup) -> Dataset) {
    let verdicts = for_seeds(experiments, |seed| {
        let dataset = censuses(Setup { seed, ..truth.clone() });
        FitAndJudge(request(&dataset, &truth.model, keys)).run().unwrap().verdict
    });
    let alarms: Vec<_> = verdicts.iter().filter(|verdict| verdict.level != Level::Sound).collect();
    let gists: Vec<_> = alarms.iter().map(|verdict| verdict.gists()).collect();
    println!("{:?} {keys}: {} of {experiments}, {gists:?}", truth.noise, alarms.len());
    assert!(alarms.len() as u64 <= experiments / 50, "{gists:?}");
    assert!(alarms.iter().all(|verdict| verdict.level == Level::Caution), "{gists:?}");
}

#[track_caller]
fn assert_few_on_exact_counts(truth: &Setup, keys: &str) {
    assert_few_alarms(200, truth, keys, |setup| simulated(setup, 4, 40));
}

/// The published Σ gives the adults none, and then the checks by likelihood ratio cannot run.
fn noise_in_every_stage() -> Covariance {
    Covariance::independent(&[2.3, 0.24, 0.02]).unwrap()
}

#[test]
fn on_lpa_in_each_form_of_whole_counts() {
    for form in [Form::Log, Form::Sqrt, Form::NegativeBinomial] {
        assert_few_on_exact_counts(&jillson(form, 0), AUTO);
    }
}

#[test]
fn on_chaos() {
    let sigma_sqrt = noise_in_every_stage();
    let chaos = Setup { noise: Noise::Sqrt, lattice: true, sigma_sqrt, ..lpa("Chaos", &[]) };
    assert_few_on_exact_counts(&chaos, AUTO);
}

#[test]
fn by_the_papers_methods() {
    for (noise, keys) in [
        (Noise::Log, ""),
        (Noise::PoissonBinomial, "method=poisson-binomial"),
        (Noise::Sqrt, "method=cls&scale=sqrt"),
    ] {
        let sigma_sqrt = noise_in_every_stage();
        assert_few_on_exact_counts(&Setup { noise, sigma_sqrt, ..lpa("Sensitive", &[]) }, keys);
    }
}

#[test]
fn on_ricker() {
    for truth in [ricker(2.7, 0.1), ricker(9.0, 0.05)] {
        assert_few_on_exact_counts(&truth, AUTO);
    }
}

#[test]
fn on_counts_with_error() {
    let truth = Setup { lattice: false, ..ricker(9.0, 0.04) };
    assert_few_alarms(50, &truth, "method=state-space", |setup| miscounted(setup, 4, 40, 0.2));
}
