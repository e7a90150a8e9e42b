//! Where will the count be? Quantiles of runs that are pooled over the draws.

use super::draws::Draw;
use super::origin::Origin;
use crate::dynamics::runs::ensemble::{Band, LEVELS, quantile};
use crate::model::Model;
use crate::model::process::has_diverged;

const RUNS: usize = 4_000;

/// For each variable, from step 0. A run that diverges ranks above the rest, so a level that only
/// such runs reach is infinite.
pub fn bands(origin: &Origin, draws: &[Draw], steps: usize) -> Vec<Band> {
    let stages = origin.setup.model.variables();
    let mut counts = vec![vec![Vec::with_capacity(RUNS); steps + 1]; stages];
    for (number, draw) in (0..).zip(draws) {
        let mut runs = origin.runs(draw, number);
        for _ in 0..RUNS.div_ceil(draws.len()) {
            runs.restart();
            let mut is_lost = false;
            for step in 0..=steps {
                let state = runs.process.state();
                is_lost |= has_diverged(state);
                for (of_stage, &count) in counts.iter_mut().zip(state) {
                    of_stage[step].push(if is_lost { f64::INFINITY } else { count });
                }
                runs.process.advance();
            }
        }
    }
    let band = |mut of_stage: Vec<Vec<f64>>| {
        of_stage.iter_mut().for_each(|sample| sample.sort_unstable_by(f64::total_cmp));
        // Between two infinities the quantile is NaN, which `min` passes over.
        let at =
            |level| of_stage.iter().map(|all| quantile(all, level).min(f64::INFINITY)).collect();
        LEVELS.map(at)
    };
    counts.into_iter().map(band).collect()
}
