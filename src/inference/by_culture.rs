//! What a fit gains from being made again without each culture: its intervals by culture, and the
//! effects of its treatments.

use super::effects;
use super::problem::Problem;
use super::result::Fit;
use super::search::levenberg_marquardt::{Objective, Stop};
use super::uncertainty::counted_mortality::Joint;
use super::uncertainty::jackknife::{Deletion, FEWEST_CULTURES, Refits, correlations};
use crate::data::dataset::Dataset;

impl Fit {
    /// Whether it has cultures enough for intervals of their own.
    pub fn is_replicated(&self) -> bool {
        self.cultures >= FEWEST_CULTURES
    }

    /// Groups are fitted apart, so one whose search failed does not stop the others being compared.
    pub fn needs_deletions(&self) -> bool {
        let is_wasted = self.optimum.stop != Stop::Converged
            || (self.method.traits.has_slow_profiles && self.has_failed());
        self.settings.effects || (self.is_replicated() && !is_wasted)
    }

    pub fn has_culture_intervals(&self) -> bool {
        self.estimates.iter().any(|estimate| estimate.by_culture.is_some())
    }

    /// `deletions` are of every culture of `problem`, in order.
    pub fn add_deletions(&mut self, problem: &Problem, dataset: &Dataset, deletions: &[Deletion]) {
        let refits = Refits::all(problem, &self.optimum, deletions);
        if self.is_replicated() && self.optimum.stop == Stop::Converged {
            let bounds = Joint(problem).bounds();
            for estimate in self.estimates.iter_mut().filter(|estimate| estimate.identified) {
                estimate.by_culture = refits[estimate.index].interval(bounds[estimate.index]);
            }
            self.correlations = correlations(deletions);
        }
        if self.settings.effects {
            self.effects = Some(effects::compare(problem, dataset, self, &refits));
        }
    }
}
