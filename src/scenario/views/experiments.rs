//! The settings of the Experiments view, and the published experiments.

use std::ops::RangeInclusive;

use crate::choice::Choice;
use crate::dynamics::runs::interventions::Rule;
use crate::inference::counting_error::TAUS;
use crate::model::noise::Noise;
use crate::model::preset::Preset;
use crate::model::setup::Setup;
use crate::model::{ModelKind, ParameterRole, Spec};
use crate::scenario::Scenario;
use crate::scenario::distance::{DISTANCES, in_scale};
use crate::scenario::keys::{Keys, any, within};
use crate::value_error::ValueError;

const MOST_LEVELS: usize = 24;
/// A side of a rule's box that is not there.
pub const UNBOUNDED: f64 = 1e15;
pub const RULE_STEPS: RangeInclusive<usize> = 0..=20_000;
pub const ARM_STEPS: RangeInclusive<usize> = 1..=500;
pub const ARM_REPLICATES: RangeInclusive<usize> = 1..=20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    HotSpots,
    Rule,
    Steering,
    Schedule,
    Virtual,
    Residence,
    Plan,
}

impl Choice for Protocol {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::HotSpots, "hot-spots", "Hot spots"),
        (Self::Rule, "rule", "Control rule"),
        (Self::Steering, "steering", "Steering"),
        (Self::Schedule, "schedule", "Schedule"),
        (Self::Virtual, "virtual", "Virtual experiment"),
        (Self::Plan, "plan", "Plan an experiment"),
        (Self::Residence, "residence", "Time near each set"),
    ];
}

/// A parameter, and some values for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Levels {
    pub parameter: usize,
    pub values: Vec<f64>,
}

impl Levels {
    /// Two values within the parameter's usual span.
    pub fn new(spec: &Spec, parameter: usize) -> Self {
        let (low, high) = spec.parameters.get(parameter).map_or((0.0, 1.0), |p| p.span);
        let values = match spec.parameters.get(parameter).map(|p| p.role) {
            Some(ParameterRole::Habitat) => vec![1.6, 0.4],
            _ => [0.25, 0.5]
                .map(|share| crate::text::round_significant(low + share * (high - low), 3))
                .into(),
        };
        Self { parameter, values }
    }

    pub fn check(spec: &Spec, parameter: usize, values: &[f64]) -> Result<(), ValueError> {
        let (low, high) = spec.parameters.get(parameter).map_or((0.0, 1.0), |p| p.role.bounds());
        if values.len() > MOST_LEVELS {
            return Err(ValueError::TooManyNumbers { most: MOST_LEVELS });
        }
        values.iter().try_for_each(within(low..=high))
    }

    fn keys(&mut self, spec: &Spec, names: [&str; 2], keys: &mut Keys) {
        keys.among(names[0], &mut self.parameter, spec.parameter_words());
        let usual = Self::new(spec, self.parameter).values;
        let mut values =
            Some(self.values.clone()).filter(|values| !keys.is_reading() && *values != usual);
        keys.optional(names[1], &mut values, |values| Self::check(spec, self.parameter, values));
        self.values = values.unwrap_or(usual);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Experiments {
    pub protocol: Protocol,
    pub rule: Rule,
    /// Steps for which a run goes on once the rule has stopped.
    pub after_rule: usize,
    /// Steering begins when the forecast is this far from the stable eigenspace.
    pub tolerance: Option<f64>,
    pub schedule: Levels,
    /// Whether Stability, Bifurcation and Basins follow the schedule too.
    pub is_habitat: bool,
    pub arms: Levels,
    pub controls: bool,
    pub replicates: usize,
    pub steps: usize,
    /// τ.
    pub counting_error: f64,
}

impl Experiments {
    pub fn new(spec: &Spec) -> Self {
        let size = spec.stages.len();
        let high =
            if spec.key == "lpa" { vec![150.0, UNBOUNDED, 3.0] } else { vec![UNBOUNDED; size] };
        let low = vec![-UNBOUNDED; size];
        Self {
            protocol: Protocol::HotSpots,
            rule: Rule {
                inside: true,
                low,
                high,
                stage: spec.variables().len() - 1,
                amount: 3.0,
                first: 60,
                last: 300,
            },
            after_rule: 100,
            tolerance: None,
            schedule: Levels::new(spec, spec.habitat().unwrap_or(spec.default_sweep)),
            is_habitat: false,
            arms: Levels::new(spec, spec.default_sweep),
            controls: true,
            replicates: 3,
            steps: 40,
            counting_error: 0.0,
        }
    }

    /// Unless it is set, it keeps to the scale of the model.
    pub fn tolerance_at(&self, setup: &Setup) -> f64 {
        self.tolerance.unwrap_or_else(|| in_scale(10.0, setup))
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        keys.one("experiment", &mut self.protocol, any);
        let rule = &mut self.rule;
        keys.among(
            "rule",
            &mut rule.inside,
            vec![(true, "inside".into()), (false, "outside".into())],
        );
        let sides = |corner: &Vec<f64>| match corner.len() == spec.stages.len() {
            true => Ok(()),
            false => Err(ValueError::NotOneForEachStage),
        };
        keys.one("box_low", &mut rule.low, sides);
        keys.one("box_high", &mut rule.high, sides);
        keys.among("add_to", &mut rule.stage, spec.stage_words());
        keys.one("add", &mut rule.amount, within(-1e9..=1e9));
        keys.one("rule_from", &mut rule.first, within(RULE_STEPS));
        keys.one("rule_to", &mut rule.last, within(RULE_STEPS));
        keys.one("rule.after", &mut self.after_rule, within(RULE_STEPS));
        keys.optional("tolerance", &mut self.tolerance, within(DISTANCES));
        self.schedule.keys(spec, ["schedule", "schedule_values"], keys);
        keys.one("schedule.on", &mut self.is_habitat, any);
        self.arms.keys(spec, ["treat", "treat_values"], keys);
        keys.one("controls", &mut self.controls, any);
        keys.one("arm_replicates", &mut self.replicates, within(ARM_REPLICATES));
        keys.one("arm_steps", &mut self.steps, within(ARM_STEPS));
        keys.one("arm.counting_error", &mut self.counting_error, within(TAUS));
    }
}

impl Scenario {
    /// An LPA preset in the form given, with the experiments at their defaults.
    pub fn stage_experiment(&mut self, preset: &str, noise: Noise, lattice: bool) {
        let protocol = self.experiments.protocol;
        let model = &ModelKind::Lpa;
        let preset = Preset::named(model, preset);
        self.adopt(Setup { noise, lattice, ..preset.into() });
        self.experiments = Experiments { protocol, ..Experiments::new(self.spec()) };
    }
}
