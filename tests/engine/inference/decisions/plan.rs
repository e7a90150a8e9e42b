use super::{LEVELLING, ask, yearly};
use crate::experiments::planning::PlanQuestion;
use crate::experiments::planning::precision::Prospect;
use crate::inference::decisions::error::DecisionError;
use crate::jobs::decisions::inquiry::{Findings, Inquiry, Question};
use crate::scenario::Scenario;
use crate::tests::support::*;

fn prospects(found: Findings) -> Vec<Prospect> {
    let Findings::Prospects(_, all) = found else { panic!() };
    all
}

fn planned(keys: &str) -> Result<Vec<Prospect>, DecisionError> {
    let (scenario, problems) = Scenario::from_link(&format!("#/experiments?{keys}"));
    assert_eq!(problems, []);
    Inquiry::OfSliders(Box::new(scenario.setup), scenario.plan).settle().map(prospects)
}

/// The adults have no noise, so c_pa and mu_a are fixed without being named.
#[test]
fn the_chaos_preset_in_four_cultures_and_in_eight() {
    let found = planned("noise=sqrt&plan.cultures=4,8&plan.censuses=20").unwrap();
    let expected = [[1.45, 0.00326, 0.00152, 0.0219], [1.03, 0.00232, 0.00108, 0.0154]];
    for (prospect, half_widths) in found.iter().zip(expected) {
        let parameters = prospect.precisions.iter().map(|of| of.parameter);
        assert!(parameters.eq([0, 1, 2, 4]));
        for (precision, half_width) in prospect.precisions.iter().zip(half_widths) {
            assert_near(precision.median, half_width, 0.06 * half_width);
            assert_near(precision.coverage, 0.93, 0.06);
        }
    }
}

const GROWTH: &str = "model=density-independent&b=1.02&noise=log&plan.cultures=8&plan.censuses=11";

/// ln b is a mean of 80 steps with σ = 0.1, so two treatments are compared by a t-test on 14
/// degrees of freedom, with a standard error of 0.0158.
#[test]
fn a_rate_of_growth_has_the_precision_and_the_power_of_a_mean() {
    let with =
        |percent: f64| planned(&format!("{GROWTH}&plan.change=b&plan.by={percent}")).unwrap();
    let found = with(4.0);
    assert_near(found[0].precisions[0].median, 1.02 * 1.96 * 0.1 / 80_f64.sqrt(), 0.001);
    assert_near(found[0].power.unwrap(), 0.636, 0.08);
    // Half of the false alarms are the wrong way round.
    assert_near(with(1e-6)[0].power.unwrap(), 0.025, 0.025);
}

#[test]
fn four_times_the_cultures_of_a_fit_halve_its_intervals() {
    let question = PlanQuestion { cultures: vec![2, 8], ..PlanQuestion::default() };
    let typed = "N' = N*exp(r*(1 - N/K))\nr = 0.5\nK = 100\nN = 50";
    let found = ask(&yearly(LEVELLING), typed, "", Question::Plan { question, treatment: 0 });
    let [few, many] = &prospects(found.unwrap())[..] else { panic!() };
    for (few, many) in few.precisions.iter().zip(&many.precisions) {
        assert_near(few.median / many.median, 2.0, 0.2);
    }
}

#[test]
fn plans_that_ask_nothing_are_refused() {
    let refusal = |keys: &str| planned(&format!("model=ricker&{keys}")).unwrap_err();
    assert_eq!(refusal(""), DecisionError::PlanWithoutNoise);
    assert_eq!(refusal("noise=log&plan.known=b,c"), DecisionError::NothingToEstimate);
    assert_eq!(refusal("noise=log&plan.change=b&plan.cultures=1"), DecisionError::OneCulture);
    let no_change = DecisionError::NoDifference { key: "b".into() };
    assert_eq!(refusal("noise=log&plan.change=b&plan.by=0"), no_change);
    assert!(matches!(refusal("noise=log&plan.known=r"), DecisionError::NotAParameter { .. }));
}
