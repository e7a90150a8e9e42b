//! Do runs simulated from the fit look like the data?
//!
//! One-step forecasts can be good while the model, left to itself, goes somewhere else.

use crate::inference::forecast::simulation::{Origin, Simulator};
use crate::inference::problem::Transition;
use crate::inference::testing::statistics::{mean, scatter};
use crate::inference::verdict::finding::{Finding, Mismatch, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::{Case, Checked, nothing_found};
use crate::model::process::generator;
use crate::model::{CLOCK, Model};

const SEED: u64 = 1;
const RUNS: u64 = 99;
/// More transitions than this would add time, and no doubt that matters.
const MOST_TRANSITIONS: usize = 4_000;
/// The data must lie beyond every run, and this many standard deviations from their median.
const FAR: f64 = 3.5;
/// And the gap must be one that an eye would see: a ratio of mean roots, a ratio of their spreads,
/// and a difference of correlations.
const VISIBLE: [f64; 3] = [1.05, 1.25, 0.2];
/// Mean roots this far apart are about twice as many animals.
const GROSS: f64 = 1.41;
/// Correlations this far apart belong to different kinds of dynamics.
const GROSS_CORRELATION: f64 = 0.6;

pub fn check(case: &Case) -> Checked {
    let problem = &case.design.problem;
    let schedule = &problem.schedule[..problem.schedule.len().min(MOST_TRANSITIONS)];
    let stages = problem.model.spec().variables();
    let describe = |transitions: &[Transition]| -> Vec<_> {
        (0..stages.len()).map(|stage| features(transitions, stage)).collect()
    };
    let simulator = Simulator::new(problem, &case.fit.optimum.values, Origin::StepBefore);
    let run = |number| describe(&simulator.run(schedule, &mut generator(SEED, number)));
    let runs: Vec<_> = (0..RUNS).map(run).collect();
    let mut mismatches = Vec::new();
    let mut level = Level::Caution;
    let mut has_compared = false;
    for (stage, real) in describe(schedule).into_iter().enumerate() {
        let name = case.fit.counted(stage).name_in_sentence();
        has_compared |= runs.iter().any(|run| run[stage][0].is_finite());
        let apart = |feature: usize| {
            let simulated: Vec<_> = runs.iter().map(|run| run[stage][feature]).collect();
            typical_if_apart(real[feature], &simulated)
        };
        // Levels that can be negative have no ratio.
        let ratio = |a: f64, b: f64| if a.min(b) >= 0.0 { a.max(b) / a.min(b) } else { GROSS };
        if let Some(simulated) =
            apart(0).filter(|&simulated| ratio(simulated, real[0]) > VISIBLE[0])
        {
            level = if ratio(simulated, real[0]) > GROSS { Level::Unreliable } else { level };
            let ratio = (simulated.min(real[0]) > 0.0).then(|| (simulated / real[0]).powi(2));
            mismatches
                .push((name.clone(), Mismatch::Mean { is_too_high: simulated > real[0], ratio }));
        }
        if let Some(simulated) =
            apart(1).filter(|&simulated| ratio(simulated, real[1]) > VISIBLE[1])
        {
            mismatches.push((name.clone(), Mismatch::Spread { ratio: simulated / real[1] }));
        }
        if let Some(simulated) =
            apart(2).filter(|simulated| (simulated - real[2]).abs() > VISIBLE[2])
        {
            level = if (simulated - real[2]).abs() > GROSS_CORRELATION {
                Level::Unreliable
            } else {
                level
            };
            mismatches.push((name, Mismatch::Autocorrelation { simulated, real: real[2] }));
        }
    }
    if !has_compared {
        return Err(Obstacle::RunsDiverge);
    }
    if mismatches.is_empty() {
        return nothing_found();
    }
    let finding = Finding::UnlikeRuns { mismatches };
    Ok(Reason { finding, level, remedy: Remedy::for_misfit(case.fit) }.into())
}

/// The median of the simulated values, if the real one could not be among them.
fn typical_if_apart(real: f64, simulated: &[f64]) -> Option<f64> {
    let mut sorted: Vec<_> = simulated.iter().copied().filter(|value| value.is_finite()).collect();
    let is_beyond =
        sorted.iter().all(|&value| value > real) || sorted.iter().all(|&value| value < real);
    sorted.sort_unstable_by(f64::total_cmp);
    // The spread is of the side that the data are on: runs that explode would excuse themselves.
    let typical = *sorted.get(sorted.len() / 2)?;
    let half =
        if real < typical { &sorted[..=sorted.len() / 2] } else { &sorted[sorted.len() / 2..] };
    let spread = (scatter(half) / half.len() as f64 + (mean(half) - typical).powi(2)).sqrt();
    (is_beyond && (real - typical).abs() > FAR * spread).then_some(typical)
}

/// Of one stage's roots: the mean, the spread within cultures, and the correlation of each with the
/// one before. Any may be NaN. Only living cultures count, or the luck of when a few died out would
/// swamp the rest.
fn features(transitions: &[Transition], stage: usize) -> [f64; 3] {
    let root = |count: f64| count.signum() * count.abs().sqrt();
    let mut count = 0.0;
    let mut total = 0.0;
    let mut before = 0.0;
    let mut after = 0.0;
    let mut across = 0.0;
    for culture in transitions.chunk_by(|a, b| a.culture == b.culture) {
        let counted = culture.iter().filter(|step| step.stages().any(|other| other == stage));
        let living = counted.filter(|step| step.now[..CLOCK].iter().any(|&count| count != 0.0));
        let pairs = living.map(|step| (root(step.now[stage]), root(step.next[stage])));
        let (now, next): (Vec<_>, Vec<_>) = pairs.filter(|(a, b)| (a + b).is_finite()).unzip();
        let centres = (mean(&now), mean(&next));
        for (now, next) in now.into_iter().zip(next) {
            count += 1.0;
            total += next;
            before += (now - centres.0).powi(2);
            after += (next - centres.1).powi(2);
            across += (now - centres.0) * (next - centres.1);
        }
    }
    [total / count, (after / count).sqrt(), across / (before * after).sqrt()]
}
