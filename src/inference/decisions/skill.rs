//! Does the model beat a simple guess? The later half of the steps is forecast, each from earlier
//! times only, by the model and by three rivals.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::error::DecisionError;
use super::s_map::SMap;
use crate::data::dataset::Dataset;
use crate::inference::problem::{Problem, State, Transition};
use crate::inference::settings::Scale;
use crate::inference::testing::statistics::mean;
use crate::model::Model;

const FEWEST_STEPS: usize = 12;
/// A long series is refitted only so often.
const MOST_BLOCKS: usize = 40;
/// Within so many standard errors, a difference is a tie.
const TIE: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Forecaster {
    Model,
    Last,
    Mean,
    SMap,
}

/// How the model does against a rival.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Better,
    Tie,
    Worse,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    pub forecaster: Forecaster,
    /// On the fit's scale.
    pub rmse: f64,
    /// `None` for a stage with no count that was scored.
    pub by_stage: Vec<Option<f64>>,
    /// `None` for the model itself.
    pub outcome: Option<Outcome>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Skill {
    pub steps: usize,
    pub scores: Vec<Score>,
    pub counts: Vec<ForecastCount>,
}

pub const FORECASTERS: [Forecaster; 4] =
    [Forecaster::Model, Forecaster::Last, Forecaster::Mean, Forecaster::SMap];

/// One count, and what each of the [`FORECASTERS`] expected, on the fit's scale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ForecastCount {
    pub row: usize,
    pub stage: usize,
    observed: f64,
    pub forecasts: [f64; 4],
}

impl ForecastCount {
    fn square(&self, forecaster: usize) -> f64 {
        (self.forecasts[forecaster] - self.observed).powi(2)
    }
}

/// A transition with its counts on the fit's scale.
struct Step<'a> {
    transition: &'a Transition,
    time: f64,
    /// Of the stages that were counted.
    now: Vec<f64>,
    next: Vec<f64>,
}

/// The steps of a problem, in order of time.
pub struct History<'a> {
    problem: &'a Problem,
    scale: Scale,
    /// Those that were counted.
    stages: Vec<usize>,
    steps: Vec<Step<'a>>,
}

impl<'a> History<'a> {
    pub fn new(problem: &'a Problem, dataset: &Dataset) -> Self {
        let scale = problem.likelihood.describe().scale;
        let is_counted =
            |&stage: &usize| problem.transitions.iter().any(|step| !step.next[stage].is_nan());
        let stages: Vec<_> = (0..problem.model.variables()).filter(is_counted).collect();
        let scaled = |state: &[f64]| stages.iter().map(|&i| scale.apply(state[i])).collect();
        let steps = problem.transitions.iter().map(|transition| Step {
            transition,
            time: dataset.times[transition.rows.to],
            now: scaled(&transition.now),
            next: scaled(&transition.next),
        });
        let mut steps: Vec<_> = steps.collect();
        steps.sort_by(|a, b| a.time.total_cmp(&b.time));
        Self { problem, scale, stages, steps }
    }

    /// The steps to score, by their places, in blocks that share a refit.
    pub fn blocks(&self) -> Result<Vec<Range<usize>>, DecisionError> {
        let found = self.steps.len();
        if found < FEWEST_STEPS {
            return Err(DecisionError::TooFewSteps { needed: FEWEST_STEPS, found });
        }
        let mut first = found - found / 2;
        let moments: Vec<_> = self.steps[first..].chunk_by(|a, b| a.time == b.time).collect();
        let range = |block: &[&[Step]]| {
            let length: usize = block.iter().map(|moment| moment.len()).sum();
            first += length;
            first - length..first
        };
        Ok(moments.chunks(moments.len().div_ceil(MOST_BLOCKS)).map(range).collect())
    }

    /// The counts of a block that every forecaster can forecast from the steps before it.
    pub fn forecast(&self, block: Range<usize>) -> Vec<ForecastCount> {
        let block = &self.steps[block];
        let known = &self.steps[..self.steps.partition_point(|step| step.time < block[0].time)];
        if known.is_empty() {
            return Vec::new();
        }
        let s_map = |place: usize| {
            let single = known.iter().filter(|step| step.transition.steps == 1);
            let pairs = single.map(|step| (&step.now[..], step.next[place]));
            let is_whole =
                |(now, next): &(&[f64], f64)| now.iter().chain([next]).all(|x| x.is_finite());
            SMap::new(pairs.filter(is_whole).collect())
        };
        let s_maps: Vec<_> = (0..self.stages.len()).map(s_map).collect();
        let floor = if self.scale == Scale::Sqrt { 0.0 } else { f64::NEG_INFINITY };
        let mut counts = Vec::new();
        for (step, expected) in block.iter().zip(self.by_model(known, block)) {
            let Transition { observed, steps, rows, .. } = *step.transition;
            let is_scored =
                |(_, stage): &(usize, &usize)| steps == 1 && observed >> **stage & 1 == 1;
            for (place, &stage) in self.stages.iter().enumerate().filter(is_scored) {
                let by_s_map = s_maps[place].forecast(&step.now);
                let forecasts = [
                    self.scale.apply(expected[stage]),
                    step.now[place],
                    mean_so_far(&self.steps, step, place),
                    if by_s_map < floor { floor } else { by_s_map },
                ];
                let observed = step.next[place];
                if forecasts.iter().all(|forecast| (forecast - observed).is_finite()) {
                    counts.push(ForecastCount { row: rows.to, stage, observed, forecasts });
                }
            }
        }
        counts
    }

    /// For each step of `block`. Where the counts have error, it is made from all before it.
    fn by_model(&self, known: &[Step], block: &[Step]) -> Vec<State> {
        let transitions = |steps: &[Step]| {
            let mut all: Vec<_> = steps.iter().map(|step| step.transition.clone()).collect();
            all.sort_by_key(|transition| transition.rows.to);
            all
        };
        let mut earlier = self.problem.with_transitions(transitions(known));
        // From fresh starts, since the fit's own estimates have seen the later counts.
        let values = earlier.likelihood.peaks(&earlier, &|_| {}).swap_remove(0).values;
        let parameters = earlier.all_parameters(&values);
        earlier.held_out = transitions(&self.steps[known.len()..]);
        let truth = earlier.likelihood.true_numbers(&earlier, &values);
        let moments = truth.iter().flat_map(|series| &series.moments).filter(|at| at.later == 0);
        let filtered: BTreeMap<_, _> = moments.map(|at| (at.row, at.expected)).collect();
        let expected = |step: &Step| match filtered.get(&step.transition.rows.to) {
            Some(&expected) => expected,
            None => earlier.step(&parameters, step.transition).forecast(),
        };
        block.iter().map(expected).collect()
    }
}

impl Skill {
    /// `counts` are those of every block, in order.
    pub fn new(counts: Vec<ForecastCount>, stages: usize) -> Result<Self, DecisionError> {
        let by_step: Vec<_> = counts.chunk_by(|a, b| a.row == b.row).collect();
        let steps = by_step.len();
        if steps < FEWEST_STEPS / 2 {
            return Err(DecisionError::TooFewSteps { needed: FEWEST_STEPS, found: 2 * steps });
        }
        let score = |(place, forecaster)| {
            let rmse = |stage: Option<usize>| {
                let counts = counts.iter().filter(|count| stage.is_none_or(|i| count.stage == i));
                let squares: Vec<_> = counts.map(|count| count.square(place)).collect();
                (!squares.is_empty()).then(|| mean(&squares).sqrt())
            };
            let gain = |step: &&[ForecastCount]| {
                step.iter().map(|count| count.square(place) - count.square(0)).sum()
            };
            Score {
                forecaster,
                rmse: rmse(None).unwrap_or_default(),
                by_stage: (0..stages).map(Some).map(rmse).collect(),
                outcome: (place > 0)
                    .then(|| outcome(&by_step.iter().map(gain).collect::<Vec<_>>())),
            }
        };
        Ok(Self { steps, scores: (0_usize..).zip(FORECASTERS).map(score).collect(), counts })
    }
}

/// Over the counts of the culture, up to the one that `step` leaves.
fn mean_so_far(all: &[Step], step: &Step, stage: usize) -> f64 {
    let mut counts = BTreeMap::from([(step.transition.rows.from, step.now[stage])]);
    let earlier = all.iter().take_while(|other| other.time < step.time);
    for other in earlier.filter(|other| other.transition.culture == step.transition.culture) {
        let rows = other.transition.rows;
        counts.extend([(rows.from, other.now[stage]), (rows.to, other.next[stage])]);
    }
    mean(&counts.into_values().filter(|count| count.is_finite()).collect::<Vec<_>>())
}

/// `gains` are the rival's squared errors less the model's.
fn outcome(gains: &[f64]) -> Outcome {
    let centre = mean(gains);
    let count = gains.len() as f64;
    let variance = gains.iter().map(|gain| (gain - centre).powi(2)).sum::<f64>() / (count - 1.0);
    match centre {
        _ if centre.abs() <= TIE * (variance / count).sqrt() => Outcome::Tie,
        0.0.. => Outcome::Better,
        _ => Outcome::Worse,
    }
}
