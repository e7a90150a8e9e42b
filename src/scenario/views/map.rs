//! The settings of the Parameter map view.

use std::ops::RangeInclusive;

use crate::model::Spec;
use crate::scenario::axis::ParameterAxis;
use crate::scenario::keys::{Keys, any, within};

pub const SIZES: RangeInclusive<usize> = 16..=1_024;
pub const STEPS: RangeInclusive<usize> = 200..=50_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    /// Across, and up.
    pub axes: [ParameterAxis; 2],
    pub by_exponent: bool,
    pub size: usize,
    pub steps: usize,
    pub boundaries: bool,
    /// Whether the open dataset's fit is drawn on it.
    pub overlay: bool,
}

impl Map {
    pub fn new(spec: &Spec) -> Self {
        let axes = [spec.default_sweep, spec.default_second].map(|i| ParameterAxis::new(spec, i));
        Self { axes, by_exponent: false, size: 320, steps: 2_000, boundaries: true, overlay: false }
    }

    /// Taking the other axis's parameter swaps the two.
    pub fn set_axis(&mut self, side: usize, axis: ParameterAxis) {
        if axis.parameter == self.axes[1 - side].parameter {
            self.axes[1 - side] = self.axes[side];
        }
        self.axes[side] = axis;
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        self.axes[0].keys(spec, ["map_x", "x_from", "x_to"], keys);
        self.axes[1].keys(spec, ["map_y", "y_from", "y_to"], keys);
        if self.axes[0].parameter == self.axes[1].parameter && spec.parameters.len() > 1 {
            keys.refuse("map_x and map_y must be two different parameters.".into());
            self.axes[1] = ParameterAxis::new(spec, usize::from(self.axes[0].parameter == 0));
        }
        keys.among(
            "colour",
            &mut self.by_exponent,
            vec![(false, "attractor".into()), (true, "exponent".into())],
        );
        keys.one("cells", &mut self.size, within(SIZES));
        keys.one("map_steps", &mut self.steps, within(STEPS));
        keys.one("boundaries", &mut self.boundaries, any);
        keys.one("overlay", &mut self.overlay, any);
    }
}
