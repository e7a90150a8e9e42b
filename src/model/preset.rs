//! A named set of parameters. Each model lists its own.

use super::{Model, ModelKind};

#[derive(Debug)]
pub struct Preset {
    pub name: &'static str,
    pub model: ModelKind,
    pub parameters: &'static [f64],
    pub start: &'static [f64],
    pub about: &'static str,
    pub source: &'static str,
}

impl Preset {
    pub fn of(model: &ModelKind) -> impl Iterator<Item = &'static Self> + use<> {
        model.spec().presets.iter()
    }

    /// The model's first, if none has this name.
    pub fn named(model: &ModelKind, name: &str) -> &'static Self {
        let all = model.spec().presets;
        all.iter().find(|preset| preset.name == name).unwrap_or(&all[0])
    }
}
