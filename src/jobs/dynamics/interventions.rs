//! The experiments: hot spots, a rule, steering and a schedule.

use serde::{Deserialize, Serialize};

use crate::dynamics::lyapunov::spectrum::local_exponent;
use crate::dynamics::runs::interventions::{Outcome, Rule, scheduled, steer, trial};
use crate::dynamics::runs::orbit::settled;
use crate::dynamics::stability::equilibria::{THOROUGH, choose, equilibria};
use crate::dynamics::stability::saddle::Saddle;
use crate::jobs::Job;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

/// States on the attractor with their local exponents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HotSpots(pub Setup);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spot {
    pub state: Vec<f64>,
    pub exponent: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sensitivity {
    pub spots: Vec<Spot>,
    /// The least and the greatest exponent of a longer run. NaN if it diverges.
    pub least: f64,
    pub greatest: f64,
}

impl Job for HotSpots {
    type Output = Sensitivity;

    fn run(self) -> Sensitivity {
        let Self(setup) = self;
        let spot = |state: Vec<f64>| Spot {
            exponent: local_exponent(&setup.model, &setup.parameters, &state),
            state,
        };
        let mut spots: Vec<_> = settled(&setup, 12_000).into_iter().map(spot).collect();
        let [least, greatest] = [f64::min, f64::max]
            .map(|pick| spots.iter().map(|spot| spot.exponent).fold(f64::NAN, pick));
        spots.truncate(1_200);
        Sensitivity { spots, least, greatest }
    }
}

/// Without noise every replicate is the same.
fn needed(setup: &Setup, replicates: usize) -> usize {
    if setup.noise == Noise::None { 1 } else { replicates }
}

/// The same replicates without the rule, with it, and once it has stopped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TryRule {
    pub setup: Setup,
    pub rule: Rule,
    pub replicates: usize,
    /// Steps for which the runs go on.
    pub after: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RuleTrial {
    /// Without the rule and with it, over its steps. Their samples go on to the end.
    pub during: [Outcome; 2],
    pub after: Option<Outcome>,
}

impl Job for TryRule {
    type Output = RuleTrial;

    fn run(self) -> RuleTrial {
        let Self { setup, rule, replicates, after } = &self;
        let replicates = needed(setup, *replicates);
        let steps = rule.first..=rule.last;
        let ruled = |step, run: &mut _| rule.apply(step, run);
        let mut during = [
            trial(setup, replicates, steps.clone(), |_, _| {}),
            trial(setup, replicates, steps, ruled),
        ];
        let later = rule.last + 1..=rule.last + after;
        let after = (*after > 0).then(|| trial(setup, replicates, later.clone(), ruled));
        if let Some(after) = &after {
            during[0].sample = trial(setup, 1, later, |_, _| {}).sample;
            during[1].sample.clone_from(&after.sample);
        }
        RuleTrial { during, after }
    }
}

/// Steering starts at this step, and is judged from twice as far on.
pub const STEERING_FROM: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Steer {
    pub setup: Setup,
    pub tolerance: f64,
    pub replicates: usize,
}

impl Job for Steer {
    /// Left alone, and steered. `None` unless the equilibrium is a saddle.
    type Output = Option<[Outcome; 2]>;

    fn run(self) -> Self::Output {
        let Self { setup, tolerance, replicates } = &self;
        let found = equilibria(&setup.model, &setup.parameters, THOROUGH);
        let saddle = Saddle::new(&setup.model, &setup.parameters, &found[choose(&found, None)?]);
        let replicates = needed(setup, *replicates).min(100);
        let steps = 2 * STEERING_FROM..=150;
        let steered = |step, run: &mut _| {
            if step >= STEERING_FROM {
                steer(setup, &saddle, *tolerance, run);
            }
        };
        (!saddle.stable.is_empty() && !saddle.unstable.is_empty()).then(|| {
            [
                trial(setup, replicates, steps.clone(), |_, _| {}),
                trial(setup, replicates, steps, steered),
            ]
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub setup: Setup,
    pub parameter: usize,
    pub values: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forcing {
    /// With the parameter constant at its mean, and on the schedule.
    pub outcomes: [Outcome; 2],
    /// The schedule's greatest departure from its mean.
    pub amplitude: f64,
    /// The mean of each stage, as the departures are scaled to each amplitude.
    pub response: Vec<(f64, Vec<f64>)>,
}

impl Job for Schedule {
    type Output = Forcing;

    fn run(self) -> Forcing {
        let Self { setup, parameter, values } = &self;
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let amplitude = values.iter().map(|value| (value - mean).abs()).fold(0.0, f64::max);
        let scaled = |factor: f64| {
            values.iter().map(|value| mean + factor * (value - mean)).collect::<Vec<_>>()
        };
        let run = |factor| scheduled(setup, *parameter, &scaled(factor));
        let (low, high) = setup.model.spec().parameters[*parameter].role.bounds();
        let factors = (0..=45).map(|i| f64::from(i) / 30.0);
        let possible =
            factors.take_while(|&factor| scaled(factor).iter().all(|v| (low..=high).contains(v)));
        let response = possible.map(|factor| (factor * amplitude, run(factor).means)).collect();
        Forcing { outcomes: [run(0.0), run(1.0)], amplitude, response }
    }
}
