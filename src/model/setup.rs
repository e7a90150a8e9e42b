//! A model with everything needed to run it.

use serde::{Deserialize, Serialize};

use super::ModelKind;
use super::covariance::Covariance;
use super::presets::Preset;
use crate::choice::Choice;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Noise {
    #[default]
    None,
    /// Environmental: m exp(E).
    Log,
    /// Demographic: (√m + E)², and 0 where √m + E < 0.
    Sqrt,
    PoissonBinomial,
}

impl Choice for Noise {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::None, "none", "None"),
        (Self::Log, "log", "Environmental (log scale)"),
        (Self::Sqrt, "sqrt", "Demographic (square-root scale)"),
        (Self::PoissonBinomial, "poisson-binomial", "Poisson-binomial"),
    ];
}

/// The most animals that a run may start with.
pub const LARGEST_START: f64 = 1e12;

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
    pub seed: u64,
}

impl Setup {
    /// What a link means when it names only the model. Frozen for `v=1`.
    pub fn new(model: &ModelKind) -> Self {
        Preset::default_for(model).setup()
    }

    /// The Σ in use, if the noise has one.
    pub fn sigma(&self) -> Option<&Covariance> {
        match self.noise {
            Noise::Log => Some(&self.sigma_log),
            Noise::Sqrt => Some(&self.sigma_sqrt),
            Noise::None | Noise::PoissonBinomial => None,
        }
    }

    pub fn set_sigma(&mut self, form: Noise, sigma: Covariance) {
        match form {
            Noise::Log => self.sigma_log = sigma,
            Noise::Sqrt => self.sigma_sqrt = sigma,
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

    pub fn counts_whole_animals(&self) -> bool {
        self.lattice || self.noise == Noise::PoissonBinomial
    }
}
