use super::{LEVELLING, solved, yearly};
use crate::data::dataset::Dataset;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::skill::{Outcome, Skill};
use crate::tests::inference::fits::HUNT;
use crate::tests::support::*;

fn skill(dataset: &Dataset, model: &str, keys: &str) -> Result<Skill, DecisionError> {
    let (problem, fit) = solved(dataset, model, keys);
    Skill::of(&problem, &fit, dataset)
}

/// Of the first stage: the model, the last count, the mean and the S-map.
fn errors(skill: &Skill) -> Vec<f64> {
    skill.scores.iter().map(|score| score.by_stage[0].unwrap()).collect()
}

#[test]
fn great_tits_are_forecast_as_well_by_their_mean() {
    let dataset = read(real_file!("parus.csv"));
    let found = skill(&dataset, "ricker", "").unwrap();
    assert_eq!((found.steps, found.scores[2].outcome), (13, Some(Outcome::Tie)));
    assert_all_digits(&errors(&found), "0.3078 0.3664 0.2930 0.3105");
    assert_digits(skill(&dataset, "gompertz", "").unwrap().scores[0].rmse, "0.2955");
}

#[test]
fn the_larvae_of_the_hunt_are_not() {
    let keys = format!("{HUNT}&method=cls&scale=sqrt");
    let found = skill(&read(real_file!("hunt.csv")), "lpa", &keys).unwrap();
    assert_eq!((found.steps, found.scores[2].outcome), (480, Some(Outcome::Better)));
    assert_all_digits(&errors(&found), "1.503 8.861 5.202 1.438");
}

#[test]
fn eleven_steps_are_too_few() {
    let refusal = skill(&yearly(LEVELLING.into_iter().take(12)), "ricker", "");
    assert_eq!(refusal, Err(DecisionError::TooFewSteps { needed: 12, found: 11 }));
}
