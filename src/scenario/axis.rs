//! A parameter along an axis, and the span that is shown of it.

use super::keys::{Keys, within};
use crate::model::Spec;

/// As a share of its end. A narrower span has too few distinct numbers to draw.
const NARROWEST: f64 = 1e-12;
/// Stands for the size of an end at zero.
const LEAST_END: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParameterAxis {
    pub parameter: usize,
    pub from: f64,
    pub to: f64,
}

impl ParameterAxis {
    /// Over the parameter's usual span.
    pub fn new(spec: &Spec, parameter: usize) -> Self {
        let (from, to) = spec.parameters.get(parameter).map_or((0.0, 1.0), |p| p.span);
        Self { parameter, from, to }
    }

    /// The same parameter over another span, kept inside its bounds. `None` if nothing is left.
    pub fn over(self, spec: &Spec, from: f64, to: f64) -> Option<Self> {
        let (low, high) = spec.parameters.get(self.parameter)?.role.bounds();
        let (from, to) = (from.max(low), to.min(high));
        (to - from > NARROWEST * to.abs().max(LEAST_END)).then_some(Self { from, to, ..self })
    }

    /// Over a range that the user has dragged, or its usual span if that is empty.
    pub fn zoomed(self, spec: &Spec, range: &[f64]) -> Self {
        match *range {
            [from, to] => self.over(spec, from, to).unwrap_or(self),
            _ => Self::new(spec, self.parameter),
        }
    }

    /// A clicked value, with no more digits than the screen can tell apart.
    pub fn rounded(self, value: f64) -> f64 {
        let places = (3.0 - libm::log10(self.to - self.from)).ceil().clamp(0.0, 20.0) as usize;
        format!("{value:.places$}").parse().unwrap_or(value)
    }

    /// `names` are the keys of the parameter and of the two ends.
    pub fn keys(&mut self, spec: &Spec, names: [&str; 3], keys: &mut Keys) {
        keys.among(names[0], &mut self.parameter, spec.parameter_words());
        let Some(parameter) = spec.parameters.get(self.parameter) else { return };
        let usual = Self::new(spec, self.parameter);
        // An end is written only if it is not the parameter's usual one.
        let unusual = (!keys.is_reading() && *self != usual).then_some((self.from, self.to));
        let (mut from, mut to) = unusual.unzip();
        let (low, high) = parameter.role.bounds();
        keys.optional(names[1], &mut from, within(low..=high));
        keys.optional(names[2], &mut to, within(low..=high));
        let (from, to) = (from.unwrap_or(usual.from), to.unwrap_or(usual.to));
        *self = usual.over(spec, from, to).unwrap_or_else(|| {
            let [_, start, end] = names;
            keys.refuse(format!("{start} must be less than {end}, but they are {from} and {to}."));
            usual
        });
    }
}
