//! How a remedy is chosen and applied.

use super::reason::Remedy;
use crate::inference::counting_error::CountingError;
use crate::inference::result::Fit;
use crate::inference::settings::{Method, ModelChoice, Scale, Settings};
use crate::model::Model;

impl Remedy {
    /// For a model that misses something: a variant of it, a better method, or another model.
    pub fn for_misfit(fit: &Fit) -> Self {
        if let Some(other_models) = Self::other_models(fit) {
            return other_models;
        }
        let better_method = fit.method.traits.remedy_for_misfit.clone();
        better_method.filter(|_| !fit.is_automatic).unwrap_or(match fit.model.variables() {
            1 => Self::CompareModels,
            _ => Self::ShowResiduals,
        })
    }

    /// If the model was named, though the data leave a choice.
    pub fn other_models(fit: &Fit) -> Option<Self> {
        let remedy =
            if fit.model.is_in_lpa_family() { Self::TryVariants } else { Self::ChooseModel };
        fit.has_untried_models.then_some(remedy)
    }

    /// The remedies that show something change no setting.
    #[cfg_attr(not(any(test, target_arch = "wasm32")), expect(dead_code, reason = "for the page"))]
    pub fn apply(&self, settings: &mut Settings) {
        match self.clone() {
            Self::Auto => settings.method = Method::Auto,
            Self::TryVariants | Self::ChooseModel => settings.model_choice = ModelChoice::Auto,
            Self::FitCore(core) => {
                settings.cultures = Some(core.cultures);
                settings.to = Some(core.to);
            }
            Self::WholeCounts(form) => {
                settings.method = Method::Counts;
                settings.form = form;
            }
            Self::MaximumLikelihood(scale) => {
                settings.method = Method::Ml;
                settings.scale = scale;
            }
            Self::LeastSquares => {
                settings.method = Method::Cls;
                settings.scale = Scale::Sqrt;
            }
            Self::CountingError => settings.method = Method::StateSpace,
            Self::PoissonError => {
                settings.method = Method::StateSpace;
                settings.counting.error = CountingError::Poisson;
            }
            Self::IgnoreRanges => settings.ignore_ranges = true,
            Self::IgnoreDead => settings.ignore_dead = true,
            Self::Fix(fix) => settings.fixes.insert(0, fix),
            Self::EachCulture(parameters) => {
                settings.group_by = Some("culture".into());
                settings.separate = parameters;
            }
            Self::From(time, _) => settings.from = Some(time),
            Self::AllData => {
                settings.cultures = None;
                settings.from = None;
                settings.to = None;
                settings.holdout = Default::default();
            }
            Self::Bootstrap
            | Self::CompareModels
            | Self::ShowResiduals
            | Self::ShowNoise
            | Self::ShowProfiles
            | Self::ShowData
            | Self::ShowRow(_) => {}
        }
    }
}
