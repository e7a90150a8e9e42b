//! The settings of the Bifurcation view.

use super::axis::ParameterAxis;
use super::keys::{Keys, within};
use crate::model::Spec;

pub const COLUMNS: std::ops::RangeInclusive<usize> = 16..=4_096;
pub const MOST_STEPS: usize = 100_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Bifurcation {
    pub axis: ParameterAxis,
    /// The stage drawn, or else the total.
    pub stage: Option<usize>,
    pub columns: usize,
    pub transient: usize,
    pub kept: usize,
}

impl Bifurcation {
    pub fn new(spec: &Spec) -> Self {
        let axis = ParameterAxis::new(spec, spec.default_sweep);
        Self { axis, stage: None, columns: 2_048, transient: 1_500, kept: 500 }
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        self.axis.keys(spec, ["sweep", "from", "to"], keys);
        let stages = spec.stages.iter().enumerate().map(|(i, s)| (Some(i), s.symbol.clone()));
        keys.among(
            "stage",
            &mut self.stage,
            [(None, "total".into())].into_iter().chain(stages).collect(),
        );
        keys.one("columns", &mut self.columns, within(COLUMNS));
        keys.one("transient", &mut self.transient, within(0..=MOST_STEPS));
        keys.one("keep", &mut self.kept, within(1..=MOST_STEPS));
    }
}
