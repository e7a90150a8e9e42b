//! What a reader of a fit needs to know of its method.

use std::fmt::Debug;

use serde::{Deserialize, Serialize};

use crate::inference::settings::{Form, Scale, Zeros};
use crate::inference::verdict::part::Part;
use crate::inference::verdict::reason::Remedy;
use crate::model::noise::Noise;

/// It travels with the result, so the page loads no likelihood.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodFacts {
    /// "maximum likelihood on the log scale".
    pub name: String,
    /// What it takes the noise to be, for the methods section of a paper.
    pub assumption: String,
    /// Whether the cost is a true likelihood, from which intervals, tests and AIC follow.
    pub is_likelihood: bool,
    /// Its place among the forms that `auto` ranks, if it has one.
    pub form: Option<Form>,
    /// The scale of residuals and of R².
    pub scale: Scale,
    /// The rule for zeros, if the method needs one.
    pub zeros: Option<Zeros>,
    /// The simulator's noise that matches it.
    pub noise: Noise,
    /// Whether that noise runs on the lattice.
    pub lattice: bool,
    /// What the entries of Σ are, or `None` if the noise has no parameters.
    pub sigma_caption: Option<String>,
    /// Whether its standardised residuals are normal far enough out to judge an outlier by.
    pub has_normal_tails: bool,
    pub traits: MethodTraits,
}

/// How the rest of the engine must treat a method.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodTraits {
    /// What each forecast starts from, for the methods section of a paper.
    pub conditioning: String,
    pub takes_counts_as_exact: bool,
    pub has_exact_slopes: bool,
    /// Whether its profiles take so long that they follow the estimates, as separate jobs.
    pub has_slow_profiles: bool,
    /// Whether a transition can be taken out of its series, as a bootstrap may do.
    pub has_separable_steps: bool,
    /// Such a fit has more observations than others of the same data.
    pub scores_first_census: bool,
    /// The slow checks that bear on the verdict's level, the slowest first.
    pub checks: Vec<Part>,
    /// A method to try when this one fits badly.
    pub remedy_for_misfit: Option<Remedy>,
    /// If `auto` is not the way to do without a rule for zeros.
    pub remedy_for_zeros: Option<Remedy>,
}

impl MethodTraits {
    /// Of a method that scores each step by itself.
    pub fn one_step() -> Self {
        Self {
            conditioning: "conditioning each forecast on the census one step before".into(),
            takes_counts_as_exact: true,
            has_exact_slopes: true,
            has_slow_profiles: false,
            has_separable_steps: true,
            scores_first_census: false,
            checks: vec![
                Part::Balance,
                Part::Window,
                Part::Cultures,
                Part::CountingError,
                Part::Zeros,
                Part::Forms,
                Part::Periods,
                Part::Simulation,
                Part::Regulation,
            ],
            remedy_for_misfit: Some(Remedy::Auto),
            remedy_for_zeros: None,
        }
    }
}
