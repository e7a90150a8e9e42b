//! Does the model beat a simple guess? The later half of the steps is forecast, each from earlier
//! times only, by the model and by three rivals.

use serde::Serialize;

use super::error::DecisionError;
use super::s_map::SMap;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::problem::{Problem, Transition};
use crate::inference::result::Fit;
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
}

const FORECASTERS: [Forecaster; 4] =
    [Forecaster::Model, Forecaster::Last, Forecaster::Mean, Forecaster::SMap];

/// A transition with its counts on the fit's scale.
struct Step<'a> {
    transition: &'a Transition,
    time: f64,
    now: Vec<f64>,
    next: Vec<f64>,
}

/// The squared error of each forecaster, for one count.
struct Miss {
    row: usize,
    stage: usize,
    squares: [f64; 4],
}

impl Skill {
    pub fn of(problem: &Problem, fit: &Fit, dataset: &Dataset) -> Result<Self, DecisionError> {
        let stages = fit.model.variables();
        let scale = fit.method.scale;
        let scaled =
            |state: &[f64]| state[..stages].iter().map(|&count| scale.apply(count)).collect();
        let steps = problem.transitions.iter().map(|transition| Step {
            transition,
            time: dataset.times[transition.rows.to],
            now: scaled(&transition.now),
            next: scaled(&transition.next),
        });
        let mut steps: Vec<_> = steps.collect();
        steps.sort_by(|a, b| a.time.total_cmp(&b.time));
        let too_few = |found| DecisionError::TooFewSteps { needed: FEWEST_STEPS, found };
        match () {
            () if dataset.shape == Shape::Pairs => return Err(DecisionError::Pairs),
            () if fit.latent.is_some() => return Err(DecisionError::CountsWithError),
            () if steps.len() < FEWEST_STEPS => return Err(too_few(steps.len())),
            () => {}
        }
        let scored = &steps[steps.len() - steps.len() / 2..];
        let moments: Vec<_> = scored.chunk_by(|a, b| a.time == b.time).collect();
        let mut misses = Vec::new();
        for block in moments.chunks(moments.len().div_ceil(MOST_BLOCKS)) {
            let known = &steps[..steps.partition_point(|step| step.time < block[0][0].time)];
            if !known.is_empty() {
                misses.extend(forecast(
                    problem,
                    scale,
                    &steps,
                    known,
                    block.iter().copied().flatten(),
                ));
            }
        }
        let by_step: Vec<_> = misses.chunk_by(|a, b| a.row == b.row).collect();
        if by_step.len() < FEWEST_STEPS / 2 {
            return Err(too_few(2 * by_step.len()));
        }
        let score = |(place, forecaster)| {
            let rmse = |stage: Option<usize>| {
                let counts =
                    misses.iter().filter(|miss| stage.is_none_or(|stage| miss.stage == stage));
                let squares: Vec<f64> = counts.map(|miss: &Miss| miss.squares[place]).collect();
                (!squares.is_empty()).then(|| mean(&squares).sqrt())
            };
            let gain = |step: &&[Miss]| {
                step.iter().map(|miss| miss.squares[place] - miss.squares[0]).sum()
            };
            Score {
                forecaster,
                rmse: rmse(None).unwrap_or_default(),
                by_stage: (0..stages).map(Some).map(rmse).collect(),
                outcome: (place > 0)
                    .then(|| outcome(&by_step.iter().map(gain).collect::<Vec<_>>())),
            }
        };
        Ok(Self { steps: by_step.len(), scores: (0_usize..).zip(FORECASTERS).map(score).collect() })
    }
}

/// The counts of `block` that every forecaster can forecast from the `known` steps.
fn forecast<'a>(
    problem: &Problem,
    scale: Scale,
    all: &[Step],
    known: &[Step],
    block: impl Iterator<Item = &'a Step<'a>>,
) -> Vec<Miss> {
    let mut transitions: Vec<_> = known.iter().map(|step| step.transition.clone()).collect();
    transitions.sort_by_key(|transition| transition.rows.to);
    let earlier = problem.with_transitions(transitions);
    // From fresh starts, since the fit's own estimates have seen the later counts.
    let values = earlier.likelihood.peaks(&earlier, &|_| {}).swap_remove(0).values;
    let parameters = earlier.all_parameters(&values);
    let s_map = |stage: usize| {
        let pairs = known.iter().map(|step| (&step.now[..], step.next[stage]));
        let is_whole =
            |(now, next): &(&[f64], f64)| now.iter().chain([next]).all(|x| x.is_finite());
        SMap::new(pairs.filter(is_whole).collect())
    };
    let s_maps: Vec<_> = (0..problem.model.variables()).map(s_map).collect();
    let floor = if scale == Scale::Sqrt { 0.0 } else { f64::NEG_INFINITY };
    let mut misses = Vec::new();
    for step in block {
        let expected = earlier.step(&parameters, step.transition).forecast();
        for stage in step.transition.stages() {
            let by_s_map = s_maps[stage].forecast(&step.now);
            let forecasts = [
                scale.apply(expected[stage]),
                step.now[stage],
                mean_so_far(all, step, stage),
                if by_s_map < floor { floor } else { by_s_map },
            ];
            let squares = forecasts.map(|forecast| (forecast - step.next[stage]).powi(2));
            if squares.iter().all(|square| square.is_finite()) {
                misses.push(Miss { row: step.transition.rows.to, stage, squares });
            }
        }
    }
    misses
}

/// Over the counts of the culture, up to the one that `step` leaves.
fn mean_so_far(all: &[Step], step: &Step, stage: usize) -> f64 {
    let mut counts =
        std::collections::BTreeMap::from([(step.transition.rows.from, step.now[stage])]);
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
