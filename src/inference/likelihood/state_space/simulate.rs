//! The same censuses, counted with error from a simulated truth.

use rand_pcg::Pcg64;

use super::series::{Guess, Series};
use crate::inference::counting_error::FirstState;
use crate::inference::likelihood::latent_process::Reconstruction;
use crate::inference::problem::{State, Transition};
use crate::model::Model;
use crate::model::number::{exp, ln};
use crate::model::process::standard_normal;

/// A run starts from the estimate of its first state. A count that is missing stays so.
pub fn counts(
    all: &[Series],
    guess: &Guess,
    schedule: &[Transition],
    origins: &[Reconstruction],
    generator: &mut Pcg64,
) -> Vec<Transition> {
    let size = guess.model.dimension();
    let mut simulated = schedule.to_vec();
    for series in all {
        let mut moments = origins
            .iter()
            .filter(|origin| origin.culture == series.culture)
            .flat_map(|origin| &origin.moments);
        let estimate = moments.find(|moment| (moment.row, moment.later) == (series.first_row, 0));
        let prior = series.prior(guess);
        let mut logs: Vec<_> = match estimate.filter(|_| !series.scores_first()) {
            Some(moment) => moment.medians().into_iter().map(ln).collect(),
            None => prior[..size]
                .iter()
                .map(|normal| normal.mean + normal.variance.sqrt() * standard_normal(generator))
                .collect(),
        };
        let census = |logs: &[f64], counts: &mut State, generator: &mut Pcg64| {
            let total = logs.iter().map(|&log| exp(log)).sum();
            for (count, &log) in counts.iter_mut().zip(logs).filter(|(count, _)| !count.is_nan()) {
                let truth = if series.is_total { total } else { exp(log) };
                *count = if truth.is_finite() {
                    guess.counting.draw(truth, generator)
                } else {
                    f64::NAN
                };
            }
        };
        let mut legs = series.legs.iter();
        let mut counted = schedule[series.transitions.start].now;
        if series.first_state != FirstState::Known {
            census(&logs, &mut counted, generator);
        }
        for transition in &mut simulated[series.transitions.clone()] {
            transition.now[..size].copy_from_slice(&counted[..size]);
            for leg in legs.by_ref().take(transition.steps) {
                let means = guess.forecast(leg, &logs);
                let noisy = |stage: usize| {
                    means[stage]
                        + guess.variances[leg.group][stage].sqrt() * standard_normal(generator)
                };
                logs = (0..size).map(noisy).collect();
            }
            census(&logs, &mut transition.next, generator);
            counted = transition.next;
        }
    }
    simulated
}
