//! Which picture of a fit is shown.

use crate::choice::Choice;
use crate::model::MAX_STATES;
use crate::scenario::keys::{Keys, any, within};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Forecasts,
    Curve,
    Periodogram,
    Experiment,
}

/// Each word is also the id of the plot.
impl Choice for Subject {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Forecasts, "forecasts", "Forecasts"),
        (Self::Curve, "curve", "Fitted curve"),
        (Self::Periodogram, "periodogram", "Periodogram"),
        (Self::Experiment, "experiment", "Whole experiment"),
    ];
}

/// Of the whole experiment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Arrangement {
    #[default]
    Portraits,
    Overlaid,
    Grid,
}

impl Choice for Arrangement {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Portraits, "portraits", "Phase portraits"),
        (Self::Overlaid, "overlaid", "Time series, by treatment"),
        (Self::Grid, "grid", "Time series, by culture"),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Picture {
    /// Absent means the plot that the link leads with, or else what suits the data.
    pub subject: Option<Subject>,
    pub arrangement: Arrangement,
    /// By its place, since the fitted model need not be the panel's. A time series or a
    /// periodogram is of this one.
    pub first_stage: usize,
    /// Up the side of a portrait. Absent means the last.
    pub second_stage: Option<usize>,
    pub noisy: bool,
}

impl Default for Picture {
    fn default() -> Self {
        let arrangement = Arrangement::default();
        Self { subject: None, arrangement, first_stage: 0, second_stage: None, noisy: true }
    }
}

impl Picture {
    pub fn keys(&mut self, keys: &mut Keys) {
        keys.optional("picture.of", &mut self.subject, any);
        keys.one("picture.as", &mut self.arrangement, any);
        keys.one("picture.stage", &mut self.first_stage, within(0..=MAX_STATES));
        keys.optional("picture.against", &mut self.second_stage, within(0..=MAX_STATES));
        keys.one("picture.noisy", &mut self.noisy, any);
    }

    /// The two stages of a portrait, which differ if the model has more than one.
    pub fn plane(self, stages: usize) -> [usize; 2] {
        let across = self.first_stage.min(stages - 1);
        let up = self.second_stage.filter(|&stage| stage < stages && stage != across);
        [across, up.unwrap_or(if across + 1 == stages { 0 } else { stages - 1 })]
    }
}
