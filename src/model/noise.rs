//! The forms of noise, and published sizes of each.

use serde::{Deserialize, Serialize};

use super::covariance::Covariance;
use super::number::exp;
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
    /// Whole animals with mean m and variance m + s²m².
    NegativeBinomial,
}

impl Choice for Noise {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::None, "none", "None"),
        (Self::Log, "log", "Environmental (log scale)"),
        (Self::Sqrt, "sqrt", "Demographic (square-root scale)"),
        (Self::PoissonBinomial, "poisson-binomial", "Poisson-binomial"),
        (Self::NegativeBinomial, "negative-binomial", "Negative binomial"),
    ];
}

impl Noise {
    /// Itself, or demographic noise where a comparison needs some.
    pub fn or_demographic(self) -> Self {
        if self == Self::None { Self::Sqrt } else { self }
    }

    /// The count that lies `shock` from `mean` on this noise's scale, or on the counts themselves
    /// if it has none.
    pub fn disturb(self, mean: f64, shock: f64) -> f64 {
        match self {
            Self::Log => mean * exp(shock),
            Self::Sqrt => {
                let root = (mean.sqrt() + shock).max(0.0);
                root * root
            }
            Self::None | Self::PoissonBinomial | Self::NegativeBinomial => mean + shock,
        }
    }

    pub fn draws_whole_animals(self) -> bool {
        matches!(self, Self::PoissonBinomial | Self::NegativeBinomial)
    }
}

/// A Σ to offer for one form of noise.
pub struct NoisePreset {
    pub name: &'static str,
    pub form: Noise,
    pub size: usize,
    pub upper: &'static [f64],
}

/// The first of each form and size is the default of links, which is frozen for `v=1`.
pub const NOISE_PRESETS: &[NoisePreset] = &[
    NoisePreset {
        name: "Sensitive (Dennis et al. 1995)",
        form: Noise::Log,
        size: 3,
        upper: &[0.2771, 0.02792, 0.009796, 0.4284, -0.008150, 0.01112],
    },
    NoisePreset {
        name: "Chaos, manipulated (King et al. 2004)",
        form: Noise::Sqrt,
        size: 3,
        upper: &[2.332, 0.007097, 0.0, 0.2374, 0.0, 0.0],
    },
    NoisePreset {
        name: "Chaos, controls",
        form: Noise::Sqrt,
        size: 3,
        upper: &[1.621, -0.1336, -0.01339, 0.7375, -0.0009612, 0.01212],
    },
    NoisePreset { name: "About 10% of the count", form: Noise::Log, size: 1, upper: &[0.01] },
    NoisePreset { name: "As large as Poisson", form: Noise::Sqrt, size: 1, upper: &[0.25] },
];

impl NoisePreset {
    pub fn matching(form: Noise, size: usize) -> impl Iterator<Item = &'static Self> {
        NOISE_PRESETS.iter().filter(move |preset| preset.form == form && preset.size == size)
    }

    pub fn sigma(&self) -> Covariance {
        Covariance::new(self.size, self.upper.to_vec()).expect("published Σ are valid")
    }
}
