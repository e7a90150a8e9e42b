//! The parts of a round, and their results.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::experiments::planning::trial::Trial;
use crate::experiments::planning::{Design, Plan};
use crate::inference::analysis::SolvedFit;
use crate::inference::decisions::draws::Draws;
use crate::inference::decisions::risk::{Case, Falls};
use crate::inference::decisions::skill::{ForecastCount, History};
use crate::inference::decisions::sources::Source;

#[derive(Serialize, Deserialize)]
pub enum Work {
    Draw(Source),
    Risk(Case, Draws),
    /// The blocks of steps to forecast.
    Skill(SolvedFit, Vec<Range<usize>>),
    /// The numbers of the experiments.
    Plan(Box<Plan>, Design, Range<u64>),
}

/// A part fills the one list that is its own.
#[derive(Default, Serialize, Deserialize)]
pub struct Results {
    pub draws: Vec<Draws>,
    pub falls: Vec<Falls>,
    pub forecasts: Vec<ForecastCount>,
    pub trials: Vec<Trial>,
}

impl Work {
    pub fn run(self) -> Results {
        let mut results = Results::default();
        match self {
            Self::Draw(source) => results.draws.push(source.draw()),
            Self::Risk(case, draws) => results.falls.push(case.run(&draws)),
            Self::Skill(solved, blocks) => {
                results.forecasts = solved.with_problem(|problem| {
                    let history = History::new(problem, &solved.request.dataset);
                    blocks.into_iter().flat_map(|block| history.forecast(block)).collect()
                });
            }
            Self::Plan(plan, design, numbers) => {
                results.trials.extend(numbers.map(|number| plan.trial(design, number)));
            }
        }
        results
    }
}
