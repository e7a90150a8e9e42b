//! The settings of the Simulate view.

use crate::choice::Choice;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::{Model, Spec};
use crate::scenario::keys::{Keys, any, within};
use crate::text;
use crate::value_error::ValueError;

pub const MOST_STEPS: usize = 1_000_000;
pub const MOST_REPLICATES: usize = 1_000;

/// How state space is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Portrait {
    /// In 3-D where the model has three stages or more.
    #[default]
    Space,
    /// Projected on two stages.
    Plane(usize, usize),
}

impl Portrait {
    pub fn planes(spec: &Spec) -> Vec<Self> {
        let size = spec.stages.len();
        (0..size).flat_map(|i| (i + 1..size).map(move |j| Self::Plane(i, j))).collect()
    }

    pub fn word(self, spec: &Spec) -> String {
        match self {
            Self::Space => "3d".into(),
            Self::Plane(i, j) => format!("{}-{}", spec.stages[i].symbol, spec.stages[j].symbol),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RunSettings {
    pub steps: usize,
    pub replicates: usize,
    pub portrait: Portrait,
    /// An earlier run, drawn behind this one.
    pub pin: Option<Setup>,
    /// The step up to which the run has been played. Absent means all of it.
    pub played: Option<usize>,
    /// Whether a chaotic attractor's dimension is measured.
    pub dimension: bool,
}

impl Default for RunSettings {
    fn default() -> Self {
        Self {
            steps: 200,
            replicates: 100,
            portrait: Portrait::default(),
            pin: None,
            played: None,
            dimension: false,
        }
    }
}

impl RunSettings {
    pub fn keys(&mut self, setup: &Setup, keys: &mut Keys) {
        let spec = setup.model.spec();
        keys.one("steps", &mut self.steps, within(1..=MOST_STEPS));
        keys.one("replicates", &mut self.replicates, within(1..=MOST_REPLICATES));
        keys.optional("run.at", &mut self.played, within(0..=MOST_STEPS));
        keys.one("run.dimension", &mut self.dimension, any);
        let options = Portrait::planes(spec).into_iter().chain([Portrait::Space]);
        keys.among("portrait", &mut self.portrait, options.map(|p| (p, p.word(spec))).collect());
        keys.optional("pin", &mut self.pin, |pin| {
            match pin.model.dimension() == spec.stages.len() {
                true => Ok(()),
                false => Err(ValueError::Expected("a model with the same state variables")),
            }
        });
    }
}

/// What a pinned run has that the current one has not: "c_pa = 0.35", "no noise".
pub fn pin_differences(pinned: &Setup, current: &Setup) -> Vec<String> {
    let spec = pinned.model.spec();
    let stated = |key: &str, value: f64| {
        format!("{key} = {}", text::exact(text::round_significant(value, 4)))
    };
    let is_alike = pinned.model == current.model;
    let mut changed = Vec::from_iter((!is_alike).then(|| format!("another model ({})", spec.name)));
    for (index, parameter) in spec.parameters.iter().enumerate().filter(|_| is_alike) {
        let value = pinned.parameters[index];
        changed.extend((value != current.parameters[index]).then(|| stated(&parameter.key, value)));
    }
    for ((stage, &then), &now) in spec.stages.iter().zip(&pinned.start).zip(&current.start) {
        changed
            .extend((then != now).then(|| format!("{} at the start", stated(&stage.symbol, then))));
    }
    changed.extend(match pinned.noise {
        Noise::None if current.noise == Noise::None => None,
        Noise::None => Some("no noise".into()),
        noise if noise != current.noise => Some(format!("{} noise", noise.label().to_lowercase())),
        _ if pinned.sigma() != current.sigma() => Some("another size of noise".into()),
        _ => (pinned.seed != current.seed).then(|| format!("seed {}", pinned.seed)),
    });
    let rounding = if pinned.lattice { "whole animals" } else { "no rounding" };
    changed.extend((pinned.lattice != current.lattice).then(|| rounding.into()));
    changed
}
