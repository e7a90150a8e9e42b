//! The settings of the Stability, Basins and Cycles views.

use crate::model::setup::Setup;
use crate::model::{Model, ParameterRole, Spec};
use crate::scenario::distance::Distance;
use crate::scenario::keys::{Keys, any, within};

pub const LONGEST_PERIOD: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub struct GeometrySettings {
    /// Whether the series studied is a culture of the open dataset, or else a simulated run.
    pub observed: bool,
    /// By its place in order of size, from 0. Absent means the most interesting.
    pub equilibrium: Option<usize>,
    /// A fly-by is nearer than this.
    pub near: Distance,
    /// The census at which the marker stands.
    pub moment: usize,
    /// Whether Stability draws the whole orbit on the attractor, in place of the eigenspaces.
    pub whole_orbit: bool,
    /// Whether it draws the isoclines of two variables there instead.
    pub isoclines: bool,
    /// Whether its tables of growth and elasticities are unfolded.
    pub demography: bool,
    /// The first and the last time of that orbit.
    pub span: [Option<f64>; 2],
    /// Whether the series is drawn on the basins. Absent means only if it is observed.
    pub composite: Option<bool>,
    /// The two stages of a slice of state space. The others are held at the start.
    pub slice: [usize; 2],
    /// Absent means by phase where there is only one attractor.
    pub by_phase: Option<bool>,
    pub longest_period: usize,
    /// θ, in animals.
    pub threshold: Distance,
    /// K, in censuses.
    pub duration: usize,
    /// The cycles that the series is compared with, by id. Absent means the leading ones.
    pub followed: Option<String>,
    /// Another habitat size, whose lattice cycles are compared too.
    pub other_habitat: Option<f64>,
}

impl GeometrySettings {
    pub fn new(setup: &Setup) -> Self {
        let spec = setup.model.spec();
        Self {
            observed: false,
            equilibrium: None,
            near: Distance::new(40.0, setup),
            moment: 0,
            whole_orbit: false,
            isoclines: false,
            demography: false,
            span: [None; 2],
            composite: None,
            slice: [0, spec.stages.len() - 1],
            by_phase: None,
            longest_period: 12,
            threshold: Distance::new(55.0, setup),
            duration: 12,
            followed: None,
            other_habitat: None,
        }
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        keys.among(
            "source",
            &mut self.observed,
            vec![(false, "run".into()), (true, "data".into())],
        );
        keys.optional("equilibrium", &mut self.equilibrium, any);
        self.near.key("near", keys);
        keys.one("at", &mut self.moment, any);
        keys.one("orbit.whole", &mut self.whole_orbit, any);
        keys.one("stability.isoclines", &mut self.isoclines, any);
        keys.one("stability.demography", &mut self.demography, any);
        keys.optional("orbit.from", &mut self.span[0], any);
        keys.optional("orbit.to", &mut self.span[1], any);
        keys.optional("orbit.composite", &mut self.composite, any);
        keys.among("slice_x", &mut self.slice[0], spec.stage_words());
        keys.among("slice_y", &mut self.slice[1], spec.stage_words());
        if self.slice[0] == self.slice[1] && spec.stages.len() > 1 {
            keys.refuse("slice_x and slice_y must be two different stages.".into());
            self.slice[1] = usize::from(self.slice[0] == 0);
        }
        keys.optional("phases", &mut self.by_phase, any);
        keys.one("max_period", &mut self.longest_period, within(1..=LONGEST_PERIOD));
        self.threshold.key("lag_theta", keys);
        keys.one("lag_k", &mut self.duration, within(1..=1_000));
        keys.optional("follow", &mut self.followed, any);
        let (least, greatest) = ParameterRole::Habitat.bounds();
        keys.optional("lag.habitat", &mut self.other_habitat, within(least..=greatest));
    }
}
