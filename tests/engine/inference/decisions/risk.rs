use super::{LEVELLING, answer, ask, yearly};
use crate::data::dataset::Dataset;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::risk::{Risk, RiskQuestion, Threshold};
use crate::jobs::decisions::inquiry::{Findings, Question};
use crate::tests::support::*;

fn question(threshold: f64, horizon: usize) -> RiskQuestion {
    RiskQuestion {
        threshold: Threshold::Count(threshold),
        horizon,
        stages: Vec::new(),
        added: Vec::new(),
    }
}

fn risk(
    dataset: &Dataset,
    model: &str,
    keys: &str,
    question: RiskQuestion,
) -> Result<Risk, DecisionError> {
    let found = ask(dataset, model, keys, Question::Risk { question, culture: 0 })?;
    let Findings::Risks(_, mut all, _) = found else { panic!() };
    Ok(all.pop().unwrap())
}

/// The plug-in risk, the mean and the two ends, each with its tolerance.
#[track_caller]
fn assert_risk(risk: &Risk, step: usize, expected: [(f64, f64); 4]) {
    let found = [&risk.plug_in, &risk.chances.probability, &risk.chances.low, &risk.chances.high];
    for (found, (value, tolerance)) in found.into_iter().zip(expected) {
        assert_near(found[step - 1], value, tolerance);
    }
}

#[test]
fn grizzlies() {
    let dataset = read(real_file!("grizzly.csv"));
    let found = risk(&dataset, "density-independent", "", question(20.0, 50)).unwrap();
    assert_risk(&found, 50, [(0.00116, 0.0004), (0.026, 0.008), (0.0, 0.005), (0.24, 0.1)]);
}

#[test]
fn wild_dogs_with_and_without_counting_error() {
    let dataset = read(real_file!("wilddogs.csv"));
    let by = |keys| risk(&dataset, "density-independent", keys, question(10.0, 10)).unwrap();
    assert_risk(&by(""), 10, [(0.420, 0.006), (0.454, 0.03), (0.07, 0.03), (0.90, 0.04)]);
    assert_risk(
        &by("method=state-space"),
        10,
        [(0.443, 0.006), (0.50, 0.04), (0.10, 0.05), (0.92, 0.05)],
    );
}

#[test]
fn great_tits() {
    let found = risk(&read(real_file!("parus.csv")), "ricker", "", question(100.0, 50)).unwrap();
    assert_risk(&found, 10, [(0.0718, 0.003), (0.159, 0.02), (0.0, 0.02), (0.54, 0.08)]);
    assert_risk(&found, 50, [(0.3227, 0.006), (0.498, 0.03), (0.05, 0.03), (1.0, 0.05)]);
}

#[test]
fn risk_grows_with_time_and_with_removals() {
    let asked = RiskQuestion { threshold: Threshold::Decline(25.0), ..question(0.0, 8) };
    let with = |added| {
        let asked = RiskQuestion { added: vec![added], ..asked.clone() };
        let found = risk(&yearly(LEVELLING), "ricker", "", asked).unwrap();
        assert_eq!((found.case.threshold, found.case.added), (72.0, added));
        found.chances
    };
    let [taken, left, given] = [-10.0, 0.0, 10.0].map(with);
    assert!(left.probability.is_sorted());
    assert!(
        taken.probability[7] > left.probability[7] && left.probability[7] > given.probability[7]
    );
}

#[test]
fn thresholds_that_ask_nothing_are_refused() {
    let refusal =
        |threshold| risk(&yearly(LEVELLING), "ricker", "", question(threshold, 5)).unwrap_err();
    assert_eq!(refusal(96.0), DecisionError::ThresholdReached { last: 96.0 });
    assert_eq!(refusal(0.0), DecisionError::ZeroThreshold);
    let dead = yearly(LEVELLING.into_iter().chain([20.0, 0.0]));
    assert_eq!(risk(&dead, "ricker", "", question(5.0, 5)), Err(DecisionError::AlreadyGone));
}

#[test]
fn a_fall_that_no_run_makes_is_not_called_impossible() {
    let asked = Question::Risk { question: question(1.0, 2), culture: 0 };
    let told = answer(&yearly(LEVELLING), "gompertz", "", asked);
    assert!(told.sentence.contains("is under 1 in 200,000"), "{}", told.sentence);
    assert!(told.cautions.iter().any(|caution| caution.contains("No count was ever this low")));
    assert!(!format!("{:?}", told.sheets).contains("\"0%\""));
}
