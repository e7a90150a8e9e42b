//! The settings of the Stability, Basins and Cycles views.

use super::keys::{Keys, any, within};
use crate::model::{MAX_STATES, Model, ModelKind, Spec};
use crate::text::round_significant;

pub const LONGEST_PERIOD: usize = 30;
pub const DISTANCES: std::ops::RangeInclusive<f64> = 0.0..=1e12;

#[derive(Clone, Debug, PartialEq)]
pub struct Anatomy {
    /// Whether the series studied is a culture of the open dataset, or else a simulated run.
    pub observed: bool,
    /// By its place in order of size, from 0. Absent means the most interesting.
    pub equilibrium: Option<usize>,
    /// A fly-by is nearer than this.
    pub near: f64,
    /// The census at which the marker stands.
    pub moment: usize,
    /// The two stages of a slice of state space. The others are held at the start.
    pub slice: [usize; 2],
    /// Absent means by phase where there is only one attractor.
    pub by_phase: Option<bool>,
    pub longest_period: usize,
    /// θ, in animals.
    pub threshold: f64,
    /// K, in censuses.
    pub duration: usize,
    /// The cycles that the series is compared with, by id. Absent means the leading ones.
    pub followed: Option<String>,
}

impl Anatomy {
    pub fn new(model: &ModelKind) -> Self {
        let (spec, scale) = (model.spec(), distance_scale(model));
        let scaled = |animals: f64| scale.map_or(animals, |by| round_significant(by * animals, 1));
        Self {
            observed: false,
            equilibrium: None,
            near: scaled(40.0),
            moment: 0,
            slice: [0, spec.stages.len() - 1],
            by_phase: None,
            longest_period: 12,
            threshold: scaled(55.0),
            duration: 12,
            followed: None,
        }
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        keys.among(
            "source",
            &mut self.observed,
            vec![(false, "run".into()), (true, "data".into())],
        );
        keys.optional("equilibrium", &mut self.equilibrium, any);
        keys.one("near", &mut self.near, within(DISTANCES));
        keys.one("at", &mut self.moment, any);
        keys.among("slice_x", &mut self.slice[0], spec.stage_words());
        keys.among("slice_y", &mut self.slice[1], spec.stage_words());
        if self.slice[0] == self.slice[1] && spec.stages.len() > 1 {
            keys.refuse("slice_x and slice_y must be two different stages.".into());
            self.slice[1] = usize::from(self.slice[0] == 0);
        }
        keys.optional("phases", &mut self.by_phase, any);
        keys.one("max_period", &mut self.longest_period, within(1..=LONGEST_PERIOD));
        keys.one("lag_theta", &mut self.threshold, within(DISTANCES));
        keys.one("lag_k", &mut self.duration, within(1..=1_000));
        keys.optional("follow", &mut self.followed, any);
    }
}

/// The papers' distances suit hundreds of animals. A typed model whose own run stays under 100
/// has them shrunk in proportion. Frozen for `v=1`.
fn distance_scale(model: &ModelKind) -> Option<f64> {
    let ModelKind::Custom(typed) = model else { return None };
    let (mut state, mut size) = ([0.0; MAX_STATES], 0.0_f64);
    state[..typed.start.len()].copy_from_slice(&typed.start);
    typed.advance(&typed.values, &mut state, 100, |now| {
        size = size.max(now.iter().map(|value| value.abs()).sum());
    });
    (size > 0.0 && size < 100.0).then_some(size / 500.0)
}
