//! The experiments: hot spots, a rule, steering and a schedule.

use serde::{Deserialize, Serialize};

use crate::dynamics::lyapunov::hot_spots::Sensitivity;
use crate::dynamics::runs::forcing::Forcing;
use crate::dynamics::runs::interventions::{Outcome, Rule, steer, trial};
use crate::dynamics::stability::equilibria::{THOROUGH, choose, equilibria};
use crate::dynamics::stability::saddle::Saddle;
use crate::jobs::Job;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

/// States on the attractor with their local exponents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HotSpots(pub Setup);

impl Job for HotSpots {
    type Output = Sensitivity;

    fn run(self) -> Sensitivity {
        Sensitivity::of(&self.0)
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
        let saddle =
            Saddle::new(&setup.model, &setup.parameters, &found[choose(setup, &found, None)?]);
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

impl Job for Schedule {
    type Output = Forcing;

    fn run(self) -> Forcing {
        Forcing::new(&self.setup, self.parameter, &self.values)
    }
}
