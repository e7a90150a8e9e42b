//! The settings of the Bifurcation view.

use crate::choice::Choice;
use crate::model::{Model, ModelKind, Spec};
use crate::scenario::axis::ParameterAxis;
use crate::scenario::keys::{Keys, any, within};

pub const COLUMNS: std::ops::RangeInclusive<usize> = 16..=4_096;
pub const MOST_STEPS: usize = 100_000;
pub const LONGEST_PERIOD: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShownExponents {
    Largest,
    Spectrum,
    None,
}

impl Choice for ShownExponents {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Largest, "largest", "Largest"),
        (Self::Spectrum, "spectrum", "Full spectrum"),
        (Self::None, "none", "None"),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramSettings {
    pub axis: ParameterAxis,
    /// The stage drawn, or else the total.
    pub stage: Option<usize>,
    pub columns: usize,
    pub transient: usize,
    pub kept: usize,
    /// Branches are continued up to this period. 0 draws none.
    pub periods: usize,
    pub coexist: bool,
    pub exponents: ShownExponents,
    /// Whether the open dataset's counts are marked.
    pub observed: bool,
}

impl DiagramSettings {
    pub fn new(model: &ModelKind) -> Self {
        let spec = model.spec();
        // A total that never changes shows nothing. The last group is the infected.
        let last = || model.groups().last().and_then(|group| group.stages.members().next());
        let axis = ParameterAxis::new(spec, spec.default_sweep);
        Self {
            axis,
            stage: model.is_closed().then(|| last().unwrap_or(0)),
            columns: 2_048,
            transient: 1_500,
            kept: 500,
            periods: 8,
            coexist: true,
            exponents: ShownExponents::Largest,
            observed: false,
        }
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        self.axis.keys(spec, ["sweep", "from", "to"], keys);
        let stages = spec.stage_words().into_iter().map(|(i, symbol)| (Some(i), symbol));
        keys.among(
            "stage",
            &mut self.stage,
            [(None, "total".into())].into_iter().chain(stages).collect(),
        );
        keys.one("columns", &mut self.columns, within(COLUMNS));
        keys.one("transient", &mut self.transient, within(0..=MOST_STEPS));
        keys.one("periods", &mut self.periods, within(0..=LONGEST_PERIOD));
        keys.one("coexist", &mut self.coexist, any);
        keys.one("exponents", &mut self.exponents, any);
        keys.one("observed", &mut self.observed, any);
        keys.one("keep", &mut self.kept, within(1..=MOST_STEPS));
    }
}
