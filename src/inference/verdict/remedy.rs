//! How a remedy is chosen, worded and applied.

use super::reason::Remedy;
use crate::inference::counting_error::CountingError;
use crate::inference::result::Fit;
use crate::inference::settings::{Method, Scale, Settings};
use crate::model::Model;
use crate::text::significant;

impl Remedy {
    /// For a model that misses something: first a better method, then a better model.
    pub fn for_misfit(fit: &Fit) -> Self {
        match fit.model.dimension() {
            _ if !fit.is_automatic && fit.latent.is_none() => Self::Auto,
            1 => Self::CompareModels,
            _ => Self::ShowResiduals,
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Auto => "Use the automatic method".into(),
            Self::WholeCounts(form) => format!("Try the {} form", form.in_words()),
            Self::MaximumLikelihood(scale) => format!("Try {}", scale.in_words()),
            Self::LeastSquares => "Use least squares".into(),
            Self::CountingError => "Allow for counting error".into(),
            Self::PoissonError => "Try Poisson counting error".into(),
            Self::ShowNoise => "Show the noise".into(),
            Self::IgnoreRanges => "Ignore the typed ranges".into(),
            Self::IgnoreDead => "Ignore the counts of the dead".into(),
            Self::Fix(fix) => format!("Fix {} at {}", fix.parameter, significant(fix.value, 4)),
            Self::EachCulture(_) => "Fit each culture separately".into(),
            Self::From(_, time) => format!("Fit from {time} on"),
            Self::AllData => "Use all the data".into(),
            Self::ResampleCultures => "Resample whole cultures".into(),
            Self::Bootstrap => "Run the bootstrap".into(),
            Self::CompareModels => "Compare models".into(),
            Self::ShowResiduals => "Show the residuals".into(),
            Self::ShowProfiles => "Show the profiles".into(),
            Self::ShowRow(_) => "Show the row".into(),
        }
    }

    /// The remedies that show something change no setting.
    #[cfg_attr(not(any(test, target_arch = "wasm32")), expect(dead_code, reason = "for the page"))]
    pub fn apply(&self, settings: &mut Settings) {
        match self.clone() {
            Self::Auto => settings.method = Method::Auto,
            Self::WholeCounts(form) => (settings.method, settings.form) = (Method::Counts, form),
            Self::MaximumLikelihood(scale) => {
                (settings.method, settings.scale) = (Method::Ml, scale)
            }
            Self::LeastSquares => (settings.method, settings.scale) = (Method::Cls, Scale::Sqrt),
            Self::CountingError => settings.method = Method::StateSpace,
            Self::PoissonError => {
                (settings.method, settings.counting.error) =
                    (Method::StateSpace, CountingError::Poisson);
            }
            Self::IgnoreRanges => settings.ignore_ranges = true,
            Self::IgnoreDead => settings.ignore_dead = true,
            Self::Fix(fix) => settings.fixes.insert(0, fix),
            Self::EachCulture(parameters) => {
                (settings.group_by, settings.separate) = (Some("culture".into()), parameters);
            }
            Self::From(time, _) => settings.from = Some(time),
            Self::AllData => {
                (settings.cultures, settings.from, settings.to) = (None, None, None);
                settings.holdout = Default::default();
            }
            Self::ResampleCultures
            | Self::Bootstrap
            | Self::CompareModels
            | Self::ShowResiduals
            | Self::ShowNoise
            | Self::ShowProfiles
            | Self::ShowRow(_) => {}
        }
    }
}
