//! A model with everything needed to run it.

use serde::{Deserialize, Serialize};

use super::covariance::Covariance;
use super::derived::{Change, Total};
use super::noise::{Noise, NoisePreset};
use super::preset::Preset;
use super::{Model, ModelKind};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub model: ModelKind,
    pub parameters: Vec<f64>,
    pub start: Vec<f64>,
    pub noise: Noise,
    pub lattice: bool,
    /// A variance on one scale means nothing on the other, so each form keeps its own Σ.
    pub sigma_log: Covariance,
    pub sigma_sqrt: Covariance,
    /// The s² of negative-binomial noise, on the diagonal. Its stages are independent.
    pub dispersion: Covariance,
    pub seed: u64,
}

impl Setup {
    /// What a link means when it names only the model. Frozen for `v=1`.
    pub fn new(model: &ModelKind) -> Self {
        match model {
            ModelKind::Custom(custom) => Self::with_values(model, &custom.values, &custom.start),
            ModelKind::Derived(derived) => {
                Self { model: model.clone(), ..Self::new(&derived.model) }
            }
            _ => Self::from(&model.spec().presets[0]),
        }
    }

    /// With no noise, and each form's Σ at its default.
    pub fn with_values(model: &ModelKind, parameters: &[f64], start: &[f64]) -> Self {
        let size = model.variables();
        let sigma = |form, variance| {
            let published = NoisePreset::matching(form, size).next();
            published.map_or_else(|| Covariance::diagonal(size, variance), NoisePreset::sigma)
        };
        Self {
            model: model.clone(),
            parameters: parameters.to_vec(),
            start: start.to_vec(),
            noise: Noise::None,
            lattice: false,
            sigma_log: sigma(Noise::Log, 0.01),
            sigma_sqrt: sigma(Noise::Sqrt, 0.25),
            dispersion: Covariance::diagonal(size, 0.01),
            seed: 1,
        }
    }

    /// The same run under edited equations. A value that a slider has moved stays where it is,
    /// unless the edit changed that value.
    pub fn edited(&self, model: &ModelKind) -> Self {
        let old = Self::new(&self.model);
        let mut new = Self::new(model);
        for (value, parameter) in new.parameters.iter_mut().zip(&model.spec().parameters) {
            let (low, high) = parameter.role.bounds();
            let same = self
                .model
                .spec()
                .parameter_index(&parameter.key)
                .filter(|&i| old.parameters[i] == *value);
            *value = same.map_or(*value, |i| self.parameters[i].clamp(low, high));
        }
        if new.start.len() == self.start.len() && model.variables() == self.model.variables() {
            new.start = if new.start == old.start { self.start.clone() } else { new.start };
            new.sigma_log = self.sigma_log.clone();
            new.sigma_sqrt = self.sigma_sqrt.clone();
            new.dispersion = self.dispersion.clone();
        }
        Self { noise: self.noise, lattice: self.lattice, seed: self.seed, ..new }
    }

    /// The preset whose parameters these are.
    pub fn preset(&self) -> Option<&'static Preset> {
        self.model.spec().presets.iter().find(|preset| preset.parameters == self.parameters)
    }

    /// V, or 1 for a model that has no habitat size.
    pub fn habitat(&self) -> f64 {
        self.model.spec().habitat().map_or(1.0, |index| self.parameters[index])
    }

    /// The Σ in use, if the noise has one.
    pub fn sigma(&self) -> Option<&Covariance> {
        match self.noise {
            Noise::Log => Some(&self.sigma_log),
            Noise::Sqrt => Some(&self.sigma_sqrt),
            Noise::NegativeBinomial => Some(&self.dispersion),
            Noise::None | Noise::PoissonBinomial => None,
        }
    }

    pub fn set_sigma(&mut self, form: Noise, sigma: Covariance) {
        match form {
            Noise::Log => self.sigma_log = sigma,
            Noise::Sqrt => self.sigma_sqrt = sigma,
            Noise::NegativeBinomial => self.dispersion = sigma,
            Noise::None | Noise::PoissonBinomial => {}
        }
    }

    /// The same, with the noise off. It stays on the lattice if it was there.
    pub fn without_noise(&self) -> Self {
        Self { noise: Noise::None, ..self.clone() }
    }

    /// The deterministic, continuous model, with nothing of its noise left to tell two apart.
    pub fn skeleton(&self) -> Self {
        Self {
            parameters: self.parameters.clone(),
            start: self.start.clone(),
            ..Self::new(&self.model)
        }
    }

    /// Where the sum of the variables never changes, with that sum held. An exponent is then of the
    /// changes that keep it, and not the 0 of the sum itself.
    pub fn with_sum_held(&self) -> Self {
        let Self { model, start, .. } = self;
        if !model.is_closed() || model.uses_time() || self.noise != Noise::None || self.lattice {
            return self.clone();
        }
        let size = model.variables();
        let weights = (0..start.len()).map(|stage| f64::from(u8::from(stage < size))).collect();
        let total = Total { weights, value: start[..size].iter().sum(), stage: size - 1 };
        Self { model: model.changed(Change::Totals(vec![total])), ..self.clone() }
    }

    pub fn counts_whole_animals(&self) -> bool {
        self.lattice || self.noise.draws_whole_animals()
    }
}

impl From<&Preset> for Setup {
    fn from(preset: &Preset) -> Self {
        Self::with_values(&preset.model, preset.parameters, preset.start)
    }
}
