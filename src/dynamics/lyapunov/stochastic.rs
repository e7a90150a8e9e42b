//! The stochastic Lyapunov exponent: the skeleton's Jacobians, multiplied along noisy runs.

use serde::{Deserialize, Serialize};

use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::model::noise::Noise;
use crate::model::number::{Dual, Real, ln};
use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model};

pub const RUNS: usize = 20;
const DROPPED: usize = 100;
const MEASURED: usize = 2_000;
/// The last steps of a run that dies out, whose slopes are those of its fall.
const FALL: usize = 50;
/// A whole count can lie exactly on the top of a hump, where the slope is 0 and its log would
/// outweigh all other steps. A step whose elasticity is below this is passed over.
const FLAT: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StochasticExponent {
    /// Per step. Absent if a run diverges, or if the runs die out too soon to measure it.
    pub value: Option<f64>,
    /// From the spread between the runs.
    pub standard_error: f64,
    /// Runs that died out. They count while they last.
    pub extinct: usize,
}

/// `None` if the setup has no noise.
pub fn stochastic_exponent(setup: &Setup) -> Option<StochasticExponent> {
    if setup.noise == Noise::None {
        return None;
    }
    let runs: Vec<_> = (0..RUNS as u64).map(|replicate| measure(setup, replicate)).collect();
    let steps: f64 = runs.iter().map(|run| run.steps).sum();
    let value = runs.iter().map(|run| run.growth).sum::<f64>() / steps;
    let excess = runs.iter().map(|run| run.growth - value * run.steps);
    let variance = excess.map(|deviation| deviation * deviation).sum::<f64>() * RUNS as f64
        / (RUNS - 1) as f64;
    let is_known = value.is_finite() && steps >= MEASURED as f64;
    Some(StochasticExponent {
        value: is_known.then_some(value),
        standard_error: if is_known { variance.sqrt() / steps } else { 0.0 },
        extinct: runs.iter().filter(|run| run.died).count(),
    })
}

/// Of a single run, if it lasts.
pub fn along_one_run(setup: &Setup, replicate: u64) -> Option<f64> {
    let Measured { growth, steps, .. } = measure(setup, replicate);
    (growth.is_finite() && 2.0 * steps > MEASURED as f64).then(|| growth / steps)
}

struct Measured {
    /// The sum of the logs. NaN if the run diverged.
    growth: f64,
    steps: f64,
    died: bool,
}

fn measure(setup: &Setup, replicate: u64) -> Measured {
    let model = &setup.model;
    let size = setup.model.dimension();
    let parameters: Vec<_> =
        setup.parameters.iter().map(|&value| Dual::<1>::constant(value)).collect();
    let mut tangent: [f64; MAX_STATES] =
        std::array::from_fn(|i| if i < size { 1.0 / (i + 1) as f64 } else { 0.0 });
    let mut run = Process::new(setup, replicate);
    let mut logs = Vec::new();
    let mut died = false;
    for step in 0..DROPPED + MEASURED {
        if has_diverged(run.state()) {
            return Measured { growth: f64::NAN, steps: 0.0, died };
        }
        died = size_of(run.state()) == 0.0;
        if died && setup.noise != Noise::Sqrt {
            break;
        }
        let now: [_; MAX_STATES] =
            std::array::from_fn(|i| Dual { value: run.slots()[i], slopes: [tangent[i]] });
        let mut next = now;
        model.step(&parameters, &now, &mut next);
        let growth: f64 = next[..size].iter().map(|count| count.slopes[0].abs()).sum();
        let mean: f64 = next[..size].iter().map(|count| count.value.abs()).sum();
        // Noise on the root scale can bring animals back, so an empty step is only passed over.
        if !died && growth.is_finite() && growth * size_of(run.state()) > FLAT * mean {
            (0..size).for_each(|i| tangent[i] = next[i].slopes[0] / growth);
            logs.extend((step >= DROPPED).then(|| ln(growth)));
        }
        run.advance();
    }
    let died = died && setup.noise != Noise::Sqrt;
    logs.truncate(logs.len().saturating_sub(if died { FALL } else { 0 }));
    Measured { growth: logs.iter().sum(), steps: logs.len() as f64, died }
}
