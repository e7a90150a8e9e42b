//! How the mean numbers respond to a parameter on a repeating schedule, as its amplitude grows.

use serde::{Deserialize, Serialize};

use super::interventions::{Outcome, scheduled};
use crate::model::Model;
use crate::model::setup::Setup;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forcing {
    /// With the parameter constant at its mean, and on the schedule.
    pub outcomes: [Outcome; 2],
    /// The schedule's greatest departure from its mean.
    pub amplitude: f64,
    /// The mean of each stage, as the departures are scaled to each amplitude.
    pub response: Vec<(f64, Vec<f64>)>,
}

impl Forcing {
    pub fn new(setup: &Setup, parameter: usize, values: &[f64]) -> Self {
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let amplitude = values.iter().map(|value| (value - mean).abs()).fold(0.0, f64::max);
        let scaled = |factor: f64| {
            values.iter().map(|value| mean + factor * (value - mean)).collect::<Vec<_>>()
        };
        let run = |factor| scheduled(setup, parameter, &scaled(factor));
        let (low, high) = setup.model.spec().parameters[parameter].role.bounds();
        let factors = (0..=45).map(|i| f64::from(i) / 30.0);
        let possible =
            factors.take_while(|&factor| scaled(factor).iter().all(|v| (low..=high).contains(v)));
        let response = possible.map(|factor| (factor * amplitude, run(factor).means)).collect();
        Self { outcomes: [run(0.0), run(1.0)], amplitude, response }
    }
}
