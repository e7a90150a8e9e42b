//! What a plan takes to be true, from a fit or from the sliders, and how its data will be fitted.

use serde::{Deserialize, Serialize};

use crate::inference::decisions::error::DecisionError;
use crate::inference::likelihood::CountingModel;
use crate::inference::problem::{Problem, Slot};
use crate::inference::result::Fit;
use crate::inference::settings::{Form, Method, Scale, Settings};
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pilot {
    pub setup: Setup,
    pub counting: Option<CountingModel>,
    /// The parameters that the experimenter sets.
    pub set: Vec<usize>,
    pub settings: Settings,
}

impl Pilot {
    /// By the likelihood that suits its noise.
    pub fn of_sliders(setup: Setup) -> Self {
        let (scale, form) = match setup.noise {
            Noise::Log => (Scale::Log, Form::Log),
            Noise::NegativeBinomial => (Scale::Sqrt, Form::NegativeBinomial),
            Noise::None | Noise::Sqrt | Noise::PoissonBinomial => (Scale::Sqrt, Form::Sqrt),
        };
        let method = match setup.noise {
            Noise::PoissonBinomial => Method::PoissonBinomial,
            _ if setup.counts_whole_animals() => Method::Counts,
            _ => Method::Ml,
        };
        let parameters = &setup.model.spec().parameters;
        let set = (0..parameters.len()).filter(|&place| parameters[place].is_set()).collect();
        let settings = Settings { method, scale, form, ignore_ranges: true, ..forgiving() };
        Self { setup, counting: None, set, settings }
    }

    /// `treatment` is its place among the fit's. Least squares gives no intervals, and so gives way
    /// to maximum likelihood.
    pub fn of_fit(
        problem: &Problem,
        fit: &Fit,
        treatment: usize,
        seed: u64,
    ) -> Result<Self, DecisionError> {
        if fit.latent.as_ref().is_some_and(|all| all.is_exploratory(fit.model.variables())) {
            return Err(DecisionError::Exploratory);
        }
        if fit.method.noise == Noise::None {
            return Err(DecisionError::NoNoise);
        }
        let treatment = fit.treatments.get(treatment).unwrap_or(&fit.treatments[0]);
        let slots = problem.treatments[treatment.index].iter().enumerate();
        let set = slots.filter(|(_, slot)| matches!(slot, Slot::Fixed(_))).map(|(place, _)| place);
        let Settings { method, scale, form, zeros, diagonal_sigma, ignore_ranges, .. } =
            fit.settings;
        let settings = Settings {
            method: if fit.method.is_likelihood { method } else { Method::Ml },
            counting: fit.settings.counting.clone(),
            scale,
            form,
            zeros,
            diagonal_sigma,
            ignore_ranges,
            ..forgiving()
        };
        Ok(Self {
            setup: Setup { seed, ..fit.noisy_setup(treatment) },
            counting: problem.likelihood.counting(problem, &fit.optimum.values),
            set: set.collect(),
            settings,
        })
    }
}

/// A culture that dies out must not stop the fit of the rest.
fn forgiving() -> Settings {
    Settings {
        drop_impossible: true,
        skip_extinct: true,
        ignore_columns: true,
        ..Settings::default()
    }
}
