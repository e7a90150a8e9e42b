//! How a state-space fit is described, and how the rest of the engine must treat it.

use super::StateSpace;
use crate::inference::counting_error::{CountingError, FirstState};
use crate::inference::likelihood::MethodFacts;
use crate::inference::likelihood::facts::MethodTraits;
use crate::inference::settings::Scale;
use crate::inference::verdict::part::Part;
use crate::inference::verdict::reason::Remedy;
use crate::model::noise::Noise;
use crate::text::exact;

impl StateSpace {
    pub(super) fn facts(&self) -> MethodFacts {
        let error = match (self.error, self.tau) {
            (CountingError::Poisson, _) => "Poisson counting error".into(),
            (_, Some(tau)) => format!("lognormal counting error of τ = {}", exact(tau)),
            _ => "lognormal counting error".into(),
        };
        let first = match self.rules.first_state {
            FirstState::Conditional => "The likelihood is conditional on each first census",
            FirstState::Known => "The first census of each culture was taken as exact",
            FirstState::Stationary => "Each first state was drawn from the stationary distribution",
        };
        MethodFacts {
            name: format!("a state-space likelihood with {error}"),
            assumption: format!(
                "The logs of the true numbers had independent normal noise. They were integrated \
                 out on a grid for one variable, or else by Laplace’s approximation. {first}."
            ),
            is_likelihood: true,
            form: None,
            scale: if self.error == CountingError::Poisson { Scale::Sqrt } else { Scale::Log },
            zeros: (self.error == CountingError::Lognormal).then_some(self.zeros),
            noise: Noise::Log,
            lattice: false,
            has_normal_tails: true,
            traits: MethodTraits {
                conditioning: "following each culture one step at a time".into(),
                takes_counts_as_exact: false,
                has_exact_slopes: false,
                has_slow_profiles: true,
                has_separable_steps: false,
                scores_first_census: self.rules.first_state == FirstState::Stationary,
                checks: vec![
                    Part::Balance,
                    Part::Window,
                    Part::Cultures,
                    Part::Approximation,
                    Part::Modes,
                    Part::Zeros,
                    Part::Periods,
                    Part::Simulation,
                    Part::RegulationWithError,
                ],
                remedy_for_misfit: None,
                remedy_for_zeros: Some(Remedy::PoissonError),
            },
            sigma_caption: Some(
                "Of the logs of the true numbers, without the counting error.".into(),
            ),
        }
    }
}
