//! The Ricker map.

use std::sync::LazyLock;

use super::ricker_allee::RickerAllee;
use crate::model::fate::Fate;
use crate::model::number::Real;
use crate::model::preset::Preset;
use crate::model::{Model, ModelKind, Parameter, ParameterRole, Spec, Stage};

pub struct Ricker;

impl Model for Ricker {
    fn spec(&self) -> &Spec {
        &SPEC
    }

    #[inline(always)]
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        let b = parameters[0];
        let c = parameters[1];
        let animals = now[0];
        next[0] = fate.births(b * animals * (-c * animals).exponential());
    }

    fn trapping_box(&self, parameters: &[f64]) -> Option<Vec<f64>> {
        RickerAllee.trapping_box(&[parameters[0], 1.0, parameters[1]])
    }

    fn reproductive_number(&self, parameters: &[f64]) -> Option<f64> {
        Some(parameters[0])
    }
}

static SPEC: LazyLock<Spec> = LazyLock::new(|| Spec {
    key: "ricker",
    name: "Ricker",
    stages: vec![Stage::new("N", "Population")],
    parameters: vec![
        Parameter::new("b", "Offspring per animal", ParameterRole::Fecundity, (0.0, 40.0)),
        Parameter::new("c", "Crowding", ParameterRole::Crowding, (0.001, 0.2)),
    ],
    equations: [
        "<mi>N</mi><mo lspace='0.1em'>′</mo><mo>=</mo><mi>b</mi><mspace width='0.15em'/><mi>\
         N</mi><mspace width='0.2em'/><mi>exp</mi><mrow><mo stretchy='false'>(</mo>\
         <mo form='prefix'>−</mo><mi>c</mi><mi>N</mi><mo stretchy='false'>)</mo></mrow>",
    ]
    .map(String::from)
    .into(),
    source: "N' = b*N*exp(-c*N)",
    weeks_per_step: None,
    default_sweep: 0,
    default_second: 1,
    presets: PRESETS,
});

static PRESETS: &[Preset] = &[
    Preset {
        name: "Chaos",
        model: ModelKind::Ricker,
        parameters: &[20.0, 0.01],
        start: &[50.0],
        about: "Past the period-doubling cascade.",
        source: "The values are not from data",
    },
    Preset {
        name: "2-cycle",
        model: ModelKind::Ricker,
        parameters: &[9.0, 0.01],
        start: &[50.0],
        about: "Past the first period doubling, at b = e².",
        source: "The values are not from data",
    },
    Preset {
        name: "Equilibrium",
        model: ModelKind::Ricker,
        parameters: &[5.0, 0.01],
        start: &[50.0],
        about: "Damped oscillations towards (ln b)/c.",
        source: "The values are not from data",
    },
];
