use super::{LEVELLING, ask, simulated, yearly};
use crate::data::dataset::Dataset;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::skill::{Outcome, Skill};
use crate::jobs::decisions::inquiry::{Findings, Question};
use crate::tests::inference::fits::HUNT;
use crate::tests::support::*;

fn skill(dataset: &Dataset, model: &str, keys: &str) -> Result<Skill, DecisionError> {
    let found = ask(dataset, model, keys, Question::Skill { culture: 0 })?;
    let Findings::Skill(skill, _) = found else { panic!() };
    Ok(skill)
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

#[test]
fn a_filter_beats_the_last_count_of_a_walk_that_is_counted_badly() {
    let (_, counts) = simulated(1, 200, 0.6, |_| 0.0);
    let found = skill(&yearly(counts), "walk", "method=state-space").unwrap();
    assert_eq!(found.scores[1].outcome, Some(Outcome::Better));
    // The steady Kalman filter's error, for σ = 0.2 and τ = 0.6.
    assert_near(found.scores[0].rmse, 0.708, 0.1);
}

#[test]
fn no_forecast_sees_a_later_count() {
    let (_, mut counts) = simulated(2, 24, 0.2, |count| 0.5 * (1.0 - count / 100.0));
    for keys in ["", "method=state-space"] {
        let [one, other] = [50.0, 500.0].map(|last| {
            counts[23] = last;
            let found = skill(&yearly(counts.clone()), "gompertz", keys).unwrap().counts;
            found.iter().flat_map(|count| count.forecasts).collect::<Vec<_>>()
        });
        one.into_iter().zip(other).for_each(|(one, other)| assert_near(one, other, 1e-3));
    }
}
