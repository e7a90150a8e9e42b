//! What a model chosen at run time can do.

use super::built_in::lpa_variants::LpaVariant;
use super::custom::Custom;
use super::custom::syntax::SyntaxError;
use super::fate::Fate;
use super::number::Real;
use super::{Model, ModelKind, Spec, with_model};
use crate::value_error::ValueError;

impl ModelKind {
    pub fn custom(text: &str) -> Result<Self, SyntaxError> {
        Custom::parse(text).map(|custom| Self::Custom(custom.into()))
    }

    pub fn is_custom(&self) -> bool {
        matches!(self.underlying(), Self::Custom(_))
    }

    /// Its name, or the title of its text.
    pub fn title(&self) -> &str {
        if let Self::Custom(custom) = self.underlying() { custom.title() } else { self.spec().name }
    }

    /// LPA, and then its variants.
    pub fn lpa_family() -> impl Iterator<Item = Self> {
        [Self::Lpa].into_iter().chain(LpaVariant::ALL.map(Self::LpaVariant))
    }

    pub fn is_in_lpa_family(&self) -> bool {
        matches!(self, Self::Lpa | Self::LpaVariant(_))
    }

    /// The model that the user chose.
    pub fn underlying(&self) -> &Self {
        if let Self::Derived(derived) = self { derived.model.underlying() } else { self }
    }

    /// The least and the greatest value that a state variable may start at.
    pub fn start_bounds(&self) -> (f64, f64) {
        (if self.is_custom() { -1e12 } else { 0.0 }, 1e12)
    }

    pub fn parse(key: &str) -> Result<Self, ValueError> {
        let found = Self::built_in().find(|kind| kind.spec().key == key);
        found.ok_or_else(|| {
            let keys = Self::built_in().map(|kind| kind.spec().key);
            ValueError::not_among(keys.chain(["custom"]))
        })
    }
}

impl Model for ModelKind {
    fn spec(&self) -> &Spec {
        with_model!(self, model => model.spec())
    }

    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        with_model!(self, model => model.flows(parameters, now, fate, next));
    }

    fn step<T: Real>(&self, parameters: &[T], now: &[T], next: &mut [T]) {
        with_model!(self, model => model.step(parameters, now, next))
    }

    fn can_overshoot(&self) -> bool {
        with_model!(self, model => model.can_overshoot())
    }

    fn tells_births(&self) -> bool {
        with_model!(self, model => model.tells_births())
    }

    fn sides(&self, parameters: &[f64], now: &[f64]) -> Vec<bool> {
        with_model!(self, model => model.sides(parameters, now))
    }

    fn usual_start(&self) -> &[f64] {
        with_model!(self, model => model.usual_start())
    }

    fn lap(&self) -> usize {
        with_model!(self, model => model.lap())
    }

    fn reproductive_number(&self, parameters: &[f64]) -> Option<f64> {
        with_model!(self, model => model.reproductive_number(parameters))
    }

    fn trapping_box(&self, parameters: &[f64]) -> Option<Vec<f64>> {
        with_model!(self, model => model.trapping_box(parameters))
    }

    fn uses_time(&self) -> bool {
        with_model!(self, model => model.uses_time())
    }

    fn counts_animals(&self) -> bool {
        with_model!(self, model => model.counts_animals())
    }

    fn allee_threshold(&self, parameters: &[f64]) -> Option<f64> {
        with_model!(self, model => model.allee_threshold(parameters))
    }
}
