//! Runs in which an experimenter steps in: by a rule, by steering, or by a schedule.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use crate::dynamics::cycles::periodic_orbit::{distance, size_of};
use crate::dynamics::stability::linearisation::linearise;
use crate::dynamics::stability::saddle::{Saddle, remainder};
use crate::model::number::whole_animals;
use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model};

/// Keeps the system solvable when the nudges cannot move the state in some direction.
const RIDGE: f64 = 1e-10;
/// A statistic under this share of the population is what is left of a decline, and is given as 0.
const DUST: f64 = 1e-8;

/// "Inside (or outside) this box, add so many of this stage, from one step to another."
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    pub inside: bool,
    /// The box, ends included.
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    pub stage: usize,
    /// Negative to remove animals.
    pub amount: f64,
    pub first: usize,
    pub last: usize,
}

impl Rule {
    pub fn apply(&self, step: usize, run: &mut Process) {
        let sides = self.low.iter().zip(&self.high);
        let in_box =
            run.state().iter().zip(sides).all(|(count, (low, high))| (low..=high).contains(&count));
        if in_box == self.inside && (self.first..=self.last).contains(&step) {
            let mut state = run.state().to_vec();
            state[self.stage] += self.amount;
            run.set_state(&state);
        }
    }
}

/// When the one-step forecast is more than `tolerance` from the saddle's stable eigenspace, moves
/// the fewest animals that put the culture on the stable manifold (Cushing et al. 1998).
pub fn steer(setup: &Setup, saddle: &Saddle, tolerance: f64, run: &mut Process) {
    let model = &setup.model;
    let size = run.state().len();
    let astray = |state: &[f64], steps: usize| {
        let here = linearise(model, &setup.parameters, state, steps, None);
        (remainder(&saddle.offset(here.image.as_slice()), &saddle.stable), here.jacobian)
    };
    if astray(run.state(), 1).0.norm() <= tolerance {
        return;
    }
    // The eigenspace only touches the manifold. Asking that the state be in it a few steps on
    // follows the manifold's curve, and each step further refines the answer to the last.
    let mut state = DVector::from_row_slice(run.state());
    for steps in [0, 1, 1, 2, 2, 3, 3] {
        let (error, jacobian) = astray(state.as_slice(), steps);
        let columns: Vec<_> =
            jacobian.column_iter().map(|c| remainder(&c.into_owned(), &saddle.stable)).collect();
        let slope = DMatrix::from_columns(&columns);
        let gram = &slope * slope.transpose();
        let Some(weights) =
            (&gram + DMatrix::identity(size, size) * (RIDGE * gram.trace())).lu().solve(&error)
        else {
            break;
        };
        let trial = (&state - slope.transpose() * weights)
            .map(|x| if model.counts_animals() { x.max(0.0) } else { x });
        if astray(trial.as_slice(), steps).0.norm() < error.norm() {
            state = trial;
        }
    }
    let counted =
        state.map(|count| if setup.counts_whole_animals() { whole_animals(count) } else { count });
    run.set_state(counted.as_slice());
}

/// What was counted at the censuses, before any intervention, over all replicates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub means: Vec<f64>,
    pub deviations: Vec<f64>,
    /// The mean over replicates of the greatest count less the least.
    pub ranges: Vec<f64>,
    /// The share of censuses after which animals were moved.
    pub applied: f64,
    /// Animals added or removed, per step.
    pub moved: f64,
    /// The same over a whole run, with the steps before the statistics begin.
    pub moved_in_all: f64,
    /// Whether some replicate passed 10¹⁵, which makes the rest meaningless.
    pub unbounded: bool,
    /// The first steps of the first replicate.
    pub sample: Vec<Vec<f64>>,
}

pub const SAMPLE: usize = 1_000;

/// Runs to the end of `counted`, calling `intervene` after each census. Statistics are of the
/// steps in `counted`, and are NaN if a replicate grows without bound.
pub fn trial(
    setup: &Setup,
    replicates: usize,
    counted: std::ops::RangeInclusive<usize>,
    intervene: impl Fn(usize, &mut Process),
) -> Outcome {
    let size = setup.model.dimension();
    let mut means = vec![0.0; size];
    let mut squares = vec![0.0; size];
    let mut ranges = vec![0.0; size];
    let mut censuses = 0.0;
    let mut applied = 0.0;
    let mut moved = 0.0;
    let mut moved_in_all = 0.0;
    let mut sample = Vec::new();
    let mut unbounded = false;
    for replicate in 0..replicates {
        let mut run = Process::new(setup, replicate as u64);
        let mut extremes = [(f64::INFINITY, f64::NEG_INFINITY); MAX_STATES];
        for step in 0..=*counted.end() {
            let census = *run.slots();
            if has_diverged(run.state()) || size_of(run.state()) > 1e15 {
                unbounded = true;
                break;
            }
            if replicate == 0 && step <= SAMPLE {
                sample.push(run.state().to_vec());
            }
            intervene(step, &mut run);
            let change = distance(&census, run.state());
            moved_in_all += change / replicates as f64;
            if counted.contains(&step) {
                censuses += 1.0;
                applied += f64::from(u8::from(change > 0.0));
                moved += change;
                for (stage, &count) in census[..size].iter().enumerate() {
                    let gap = count - means[stage];
                    means[stage] += gap / censuses;
                    squares[stage] += gap * (count - means[stage]);
                    extremes[stage] = (extremes[stage].0.min(count), extremes[stage].1.max(count));
                }
            }
            run.advance();
        }
        ranges
            .iter_mut()
            .zip(extremes)
            .for_each(|(sum, (low, high))| *sum += (high - low).max(0.0) / replicates as f64);
    }
    if unbounded {
        [&mut means, &mut squares, &mut ranges].into_iter().for_each(|each| each.fill(f64::NAN));
    }
    let mut deviations: Vec<_> = squares.iter().map(|sum| (sum / censuses).sqrt()).collect();
    let dust = DUST * size_of(&setup.start).max(size_of(&means));
    let all = means.iter_mut().chain(&mut deviations).chain(&mut ranges);
    all.filter(|number| number.abs() < dust).for_each(|number| *number = 0.0);
    Outcome {
        means,
        deviations,
        ranges,
        applied: applied / censuses,
        moved: moved / censuses,
        moved_in_all,
        unbounded,
        sample,
    }
}

/// A parameter that takes `values` in turn, one a step. Statistics are of some 4,000 steps, a
/// whole number of rounds, after 2,000.
pub fn scheduled(setup: &Setup, parameter: usize, values: &[f64]) -> Outcome {
    let length = 4_000_usize.next_multiple_of(2 * values.len());
    trial(setup, 1, 2_000..=1_999 + length, |step, run| {
        run.parameters[parameter] = values[step % values.len()]
    })
}
