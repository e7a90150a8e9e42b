//! What would a browser that has never seen the site make of each step of an exercise?

use thiserror::Error;

use super::Lesson;
use crate::scenario::keys::LinkFault;
use crate::scenario::{Scenario, View};
use crate::text::quoted;

/// Its message follows "Step 2".
#[derive(Clone, Debug, Error, PartialEq)]
pub enum StepProblem {
    #[error("has a fault in its link. {0}")]
    Link(LinkFault),
    #[error("has a view that does not apply to its model.")]
    NotApplicable,
    #[error("opens the list of lessons, where its text and question are not shown.")]
    NotAView,
    #[error(
        "needs {}, which is not in the link. It opens only for a student who has imported the same \
         file.",
        quoted(.0)
    )]
    MissingData(String),
    #[error("opens with no dataset, so students must bring their own.")]
    NoData,
}

impl Lesson {
    /// Each with its step, from 0. Nothing in the library counts, since students do not have it.
    pub fn problems(&self) -> Vec<(usize, StepProblem)> {
        let problem = |link: &str| {
            let (view, faults) = Scenario::from_link(&self.with_its_data(link));
            Some(match faults.into_iter().next() {
                Some(fault) => StepProblem::Link(fault),
                None if view.view == View::Lessons => StepProblem::NotAView,
                None if view.obstacle().is_some() => StepProblem::NotApplicable,
                None if view.uses_data() && view.dataset.is_none() => StepProblem::NoData,
                None if view.needed_dataset().is_some() && view.sharing.packed.is_none() => {
                    StepProblem::MissingData(view.dataset_name().into())
                }
                None => return None,
            })
        };
        let steps = self.steps.iter().enumerate();
        steps.filter_map(|(page, step)| Some((page, problem(&step.link)?))).collect()
    }
}
