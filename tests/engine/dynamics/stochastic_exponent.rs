//! The stochastic Lyapunov exponent.

use crate::dynamics::lyapunov::stochastic::{RUNS, stochastic_exponent};
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::model::ModelKind;
use crate::model::setup::Setup;
use crate::scenario::Scenario;
use crate::tests::inference::fits::judged;
use crate::tests::support::*;

fn setup(keys: &str) -> Setup {
    Scenario::from_link(&format!("#/simulate?{keys}")).0.setup
}

#[test]
fn that_of_the_chaos_preset_stands_beside_the_skeletons() {
    // From 2,000,000 steps of an independent program: 0.0481 ± 0.0003.
    let found = stochastic_exponent(&setup("noise=sqrt")).unwrap();
    assert!(found.standard_error < 0.004);
    assert_near(found.value.unwrap(), 0.0481, 3.0 * found.standard_error);
    let headline =
        Classify(setup("noise=sqrt")).run().headline(&setup("noise=sqrt"), None).to_string();
    assert_says(headline, &["Lyapunov exponent 0.09", "with noise)"]);
    assert_eq!(stochastic_exponent(&setup("")), None);
}

/// In logs the Gompertz map is a line of slope c, whatever the noise.
#[test]
fn that_of_a_gompertz_run_or_fit_is_the_log_of_its_slope() {
    let found = stochastic_exponent(&setup("model=gompertz&c=0.6&noise=log")).unwrap();
    assert_near(found.value.unwrap(), 0.6_f64.ln(), 0.002);
    let model = ModelKind::parse("gompertz").unwrap();
    let (fit, verdict) = judged(&read(real_file!("redstart.csv")), &model, "");
    let expected = fit.estimate("c").unwrap().value.ln();
    assert_near(verdict.regimes[0].stochastic.unwrap().value.unwrap(), expected, 0.01);
}

#[test]
fn a_count_on_top_of_the_hump_does_not_swamp_it() {
    // The slope is 0 at N = 100 exactly. Moving the top by half an animal should change little.
    let at = |c| {
        let keys = format!("model=ricker&b=3&c={c}&noise=poisson-binomial");
        stochastic_exponent(&setup(&keys)).unwrap().value.unwrap()
    };
    assert_near(at(0.01), at(1.0 / 100.5), 0.15);
}

#[test]
fn runs_that_die_out_or_explode_give_none() {
    let crashing = stochastic_exponent(&setup("model=ricker-allee&beta=10.76&noise=log")).unwrap();
    assert_eq!((crashing.value, crashing.extinct), (None, RUNS));
    let growing = stochastic_exponent(&setup("model=density-independent&b=2&noise=log")).unwrap();
    assert_eq!((growing.value, growing.extinct), (None, 0));
}
