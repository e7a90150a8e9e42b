//! How do counts scatter about their forecasts? Each method is one [`Likelihood`], and the rest of
//! the engine reaches a method only through that trait and its [`MethodFacts`].

mod covariance;
pub mod facts;
mod gaussian;
pub mod interface;
pub mod latent_process;
mod poisson_binomial;
mod state_space;
mod whole_counts;

use std::rc::Rc;

use super::error::FitError;
use super::problem::Slopes;
use super::settings::{Method, Scale, Settings};
use crate::data::dataset::Dataset;
use crate::model::Spec;
use gaussian::{Gaussian, Weights};
use poisson_binomial::PoissonBinomial;

pub use facts::MethodFacts;
pub use interface::{FittedNoise, Likelihood, Step, Support};
pub use state_space::CountingModel;
pub use whole_counts::interval_score;

/// `auto` is no likelihood: [`super::search::noise_forms`] settles it first.
pub fn chosen_by(settings: &Settings, spec: &Spec) -> Rc<dyn Likelihood> {
    let gaussian = |weights| {
        let Settings { scale, zeros, diagonal_sigma: diagonal, .. } = *settings;
        Rc::new(Gaussian { scale, zeros, diagonal, weights })
    };
    match settings.method {
        Method::Ml => gaussian(Weights::Covariance),
        Method::Cls => gaussian(Weights::Equal),
        Method::PoissonBinomial => Rc::new(PoissonBinomial),
        Method::StateSpace => Rc::new(state_space::StateSpace::new(settings, spec)),
        Method::Counts | Method::Auto => whole_counts::in_form(settings.form),
    }
}

/// The state-space likelihood with its usual settings, to compare an ordinary fit with.
pub fn with_lognormal_error(spec: &Spec) -> Rc<state_space::StateSpace> {
    Rc::new(state_space::StateSpace::new(&Settings::default(), spec))
}

/// Maximum likelihood on the log scale, with independent stages.
pub fn in_logs() -> Rc<dyn Likelihood> {
    let scale = Scale::Log;
    let zeros = Default::default();
    let weights = Weights::Covariance;
    Rc::new(Gaussian { scale, zeros, diagonal: true, weights })
}

/// Plain squares, which can score any numbers.
pub fn raw_squares() -> Rc<dyn Likelihood> {
    Rc::new(Gaussian { scale: Scale::Raw, ..Gaussian::ROOT_SQUARES })
}

/// The root's slope is infinite at 0, so a forecast that a bound has put there is differentiated
/// this far inside. The search then sees which way to go.
const JUST_ABOVE_ZERO: f64 = 1e-8;

/// Where to take the slope of a forecast. One that no parameter moves stays where it is.
fn off_zero(forecast: &Slopes) -> f64 {
    let is_pinned = forecast.value == 0.0 && forecast.slopes.iter().any(|&slope| slope != 0.0);
    if is_pinned { JUST_ABOVE_ZERO } else { forecast.value }
}

/// Refuses the first count that is negative, where the method needs a logarithm or a root.
fn refuse_negatives(dataset: &Dataset) -> Result<(), FitError> {
    match dataset.first_negative_count() {
        Some(row) => Err(FitError::Negative { place: dataset.place(row) }),
        None => Ok(()),
    }
}
