//! The settings of the Parameter map view.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::choice::Choice;
use crate::model::species::Species;
use crate::model::{ModelKind, Spec};
use crate::scenario::axis::ParameterAxis;
use crate::scenario::keys::{Keys, any, within};

pub const SIZES: RangeInclusive<usize> = 16..=1_024;
pub const STEPS: RangeInclusive<usize> = 200..=50_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Colouring {
    /// By attractor, but where one of several species is lost, by who is left.
    Outcome,
    Attractor,
    Exponent,
}

impl Choice for Colouring {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Outcome, "outcome", "Who persists"),
        (Self::Attractor, "attractor", "Attractor"),
        (Self::Exponent, "exponent", "Lyapunov exponent"),
    ];
}

impl Colouring {
    /// The species that it tells apart.
    pub fn species(self, model: &ModelKind) -> &[Species] {
        if self == Self::Outcome { model.species() } else { &[] }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    /// Across, and up.
    pub axes: [ParameterAxis; 2],
    pub colouring: Colouring,
    pub size: usize,
    pub steps: usize,
    pub boundaries: bool,
    /// Whether the open dataset's fit is drawn on it.
    pub overlay: bool,
}

impl Map {
    pub fn new(spec: &Spec) -> Self {
        let axes = [spec.default_sweep, spec.default_second].map(|i| ParameterAxis::new(spec, i));
        Self {
            axes,
            colouring: Colouring::Outcome,
            size: 320,
            steps: 2_000,
            boundaries: true,
            overlay: false,
        }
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
        keys.one("colour", &mut self.colouring, any);
        keys.one("cells", &mut self.size, within(SIZES));
        keys.one("map_steps", &mut self.steps, within(STEPS));
        keys.one("boundaries", &mut self.boundaries, any);
        keys.one("overlay", &mut self.overlay, any);
    }
}
