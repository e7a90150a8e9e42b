//! The experiment run again, on the fitted model with its fitted noise.

use std::collections::HashMap;

use rand_pcg::Pcg64;

use crate::inference::likelihood::FittedNoise;
use crate::inference::likelihood::latent_process::Reconstruction;
use crate::inference::problem::unscorable_counts::drop_unscorable;
use crate::inference::problem::{Problem, Slot, State, Transition};
use crate::model::fate::{Fate, Sampled};
use crate::model::{CLOCK, Model};

/// Where each simulated step starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    RealCensus,
    /// The end of the simulated step before. A run starts from a real census, and again at a gap.
    StepBefore,
}

pub struct Simulator<'a> {
    origin: Origin,
    pub problem: &'a Problem,
    pub values: &'a [f64],
    parameters: Vec<Vec<f64>>,
    pub noise: FittedNoise,
    /// Whether the data ever have animals where none were forecast. Noise on the root scale can
    /// make them, but must not bring back cultures that in truth stay extinct.
    revives: bool,
    /// Where the counts have error, the true numbers that runs start from.
    pub truth: Vec<Reconstruction>,
}

impl<'a> Simulator<'a> {
    pub fn new(problem: &'a Problem, values: &'a [f64], origin: Origin) -> Self {
        let parameters = problem.all_parameters(values);
        let revives = problem.schedule.iter().any(|transition| {
            let forecast = problem.step(&parameters, transition).forecast();
            transition.stages().any(|stage| forecast[stage] == 0.0 && transition.next[stage] > 0.0)
        });
        let truth = problem.likelihood.true_numbers(problem, values);
        let noise = problem.noise(values);
        Self { origin, problem, values, parameters, noise, revives, truth }
    }

    /// The `schedule` with simulated counts, under the real treatments. A missing count stays
    /// missing.
    pub fn run(&self, schedule: &[Transition], generator: &mut Pcg64) -> Vec<Transition> {
        self.problem.likelihood.simulate(self, schedule, generator)
    }

    /// The same, with each census drawn from the one before.
    pub fn step_by_step(&self, schedule: &[Transition], generator: &mut Pcg64) -> Vec<Transition> {
        let likelihood = &self.problem.likelihood;
        let size = self.problem.model.dimension();
        let mut reached = HashMap::<usize, State>::new();
        let mut simulated = schedule.to_vec();
        for (transition, real) in simulated.iter_mut().zip(schedule) {
            match reached.remove(&real.rows.from) {
                Some(state) => transition.now[..CLOCK].copy_from_slice(&state[..CLOCK]),
                None => likelihood.prepare(transition, size),
            }
            let step = self.problem.step(&self.parameters, transition);
            let forecast = step.forecast();
            let mut census = likelihood.draw(&self.noise, &step, generator);
            for (count, forecast) in census.iter_mut().zip(forecast).take(size) {
                if !forecast.is_finite() {
                    *count = f64::NAN;
                } else if forecast == 0.0 && !self.revives {
                    *count = 0.0;
                }
            }
            let goes_on = self.origin == Origin::StepBefore && real.rows.to > real.rows.from;
            if goes_on && census[..size].iter().all(|count| count.is_finite()) {
                reached.insert(real.rows.to, census);
            }
            for (stage, &drawn) in census.iter().enumerate().take(size) {
                let seen = |real: f64, count: f64| if real.is_nan() { real } else { count };
                transition.now[stage] = seen(real.now[stage], transition.now[stage]);
                transition.next[stage] = seen(real.next[stage], drawn);
            }
        }
        simulated
    }

    /// A whole experiment, ready to be fitted as the real one was.
    pub fn experiment(&self, generator: &mut Pcg64) -> Problem {
        let mut transitions = self.run(&self.problem.schedule, generator);
        for transition in &mut transitions {
            let slots = &self.problem.treatments[transition.treatment];
            for slot in slots {
                if let (Slot::Counted(index), Some((dead, at_risk))) =
                    (slot, &mut transition.deaths)
                {
                    let mortality = self.problem.counted[*index].value();
                    *dead = Sampled(generator).survivors(at_risk.round(), mortality);
                }
            }
        }
        let mut experiment = self.problem.with_transitions(transitions);
        experiment.drop_extinct();
        experiment.prepare();
        drop_unscorable(&mut experiment, &[self.values.to_vec()]);
        experiment
    }
}
