//! Dennis and Taper's (1994) test of density dependence in one count.
//!
//! The statistic is the t of the slope of ln(N′/N) on N, which is minus Ricker's c. In a time
//! series it does not follow Student's distribution, because each N′ is the next N. So it is
//! simulated under the fitted density-independent model, from the first count of each run.

use super::significance::{Conclusion, LEVEL, NullHypothesis, Test};
use super::statistics::{mean, scatter};
use crate::data::dataset::Dataset;
use crate::inference::error::FitError;
use crate::inference::problem::Problem;
use crate::inference::problem::design::{self, Design};
use crate::inference::settings::{Method, Scale, Settings, Zeros};
use crate::model::ModelKind;
use crate::model::built_in::growth::Growth;
use crate::model::number::{exp, ln};
use crate::model::process::{generator, standard_normal};

const SEED: u64 = 1;
/// Long data get fewer simulations, down to the least, so that the test stays quick.
pub const MOST_SIMULATIONS: usize = 19_999;
const LEAST_SIMULATIONS: usize = 199;
const STEPS_IN_ALL: usize = 2_000_000;

/// The transitions of a fit of one count, on the log scale.
pub fn design(dataset: &Dataset, settings: &Settings, zeros: Zeros) -> Result<Design, FitError> {
    let null = ModelKind::Growth(Growth::DensityIndependent);
    let settings =
        Settings { method: Method::Ml, scale: Scale::Log, zeros, ..settings.for_another_model() };
    design::design(dataset, &null, &settings)
}

pub fn test(problem: &Problem, most_simulations: usize) -> Option<Test> {
    let transitions = &problem.transitions;
    let mut sizes: Vec<_> = transitions.iter().map(|t| t.now[0]).collect();
    let mut growths: Vec<_> = transitions.iter().map(|t| ln(t.next[0] / t.now[0])).collect();
    let statistic = slope_t(&sizes, &growths)?;
    let drift = mean(&growths);
    let spread = (scatter(&growths) / growths.len() as f64).sqrt();
    // For each transition, the one whose end it starts from.
    let before = |index: usize| {
        let row = transitions[index].rows.from;
        let earlier = transitions[..index].binary_search_by_key(&row, |t| t.rows.to).ok();
        earlier.filter(|&other| transitions[other].rows.from < row)
    };
    let before: Vec<_> = (0..transitions.len()).map(before).collect();
    let simulations = (STEPS_IN_ALL / sizes.len()).clamp(LEAST_SIMULATIONS, most_simulations);
    let mut generator = generator(SEED, 0);
    let mut as_low = 0;
    let mut usable = 0;
    for _ in 0..simulations {
        for (index, before) in before.iter().enumerate() {
            growths[index] = drift + spread * standard_normal(&mut generator);
            if let Some(other) = *before {
                sizes[index] = sizes[other] * exp(growths[other]);
            }
        }
        if let Some(simulated) = slope_t(&sizes, &growths) {
            usable += 1;
            as_low += usize::from(simulated <= statistic);
        }
    }
    let p = (usable > simulations / 2).then(|| (as_low + 1) as f64 / (usable + 1) as f64);
    let conclusion = match p {
        None => Conclusion::SimulationsDiverge,
        Some(p) if p < LEVEL => Conclusion::Rejected,
        Some(_) => Conclusion::NotRejected,
    };
    Some(Test {
        null: NullHypothesis::NoDensityDependence,
        statistic,
        df: 1,
        p,
        conclusion,
        allee_exponent: None,
        simulations: Some(usable),
    })
}

fn slope_t(sizes: &[f64], growths: &[f64]) -> Option<f64> {
    let typical = mean(sizes);
    let drift = mean(growths);
    let mut across = 0.0;
    let mut along = 0.0;
    for (size, growth) in sizes.iter().zip(growths) {
        let crowding = size / typical - 1.0;
        across += crowding * (growth - drift);
        along += crowding * crowding;
    }
    let correlation = across / (along * scatter(growths)).sqrt();
    let t = correlation * ((sizes.len() as f64 - 2.0) / (1.0 - correlation * correlation)).sqrt();
    (t.is_finite() && sizes.len() > 3).then_some(t)
}
