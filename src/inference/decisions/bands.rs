//! Where will the count be? Quantiles of runs that are pooled over the draws.

use super::draws::Draws;
use super::origin::Origin;
use super::runs::Runs;
use super::sources::Role;
use crate::dynamics::runs::ensemble::{Band, LEVELS, quantile};
use crate::model::process::has_diverged;

const RUNS: usize = 4_000;

/// The future of one culture. Each list has a band for each variable, from step 0.
pub struct Outlook {
    pub origin: Origin,
    /// Of the true numbers, if the fit takes the counts to have error.
    pub bands: Vec<Band>,
    /// In that case, those of the counts. Otherwise empty.
    pub of_counts: Vec<Band>,
    /// Empty unless regulation is in doubt.
    pub unregulated: Vec<Band>,
}

impl Outlook {
    /// `place` is that of the origin among `origins`.
    pub fn new(
        draws: &[Draws],
        origins: &[Origin],
        place: usize,
        steps: usize,
        has_error: bool,
    ) -> Self {
        let origin = origins[place].clone();
        let of = |role, is_counted| {
            let draws: Vec<_> = draws.iter().filter(|some| some.role == role).collect();
            bands(&draws, &origin, place, steps, is_counted)
        };
        Self {
            bands: of(Role::Sample, !has_error),
            of_counts: if has_error { of(Role::Sample, true) } else { Vec::new() },
            unregulated: of(Role::Unregulated, !has_error),
            origin,
        }
    }
}

/// A run that diverges ranks above the rest, so a level that only such runs reach is infinite.
fn bands(
    all: &[&Draws],
    origin: &Origin,
    place: usize,
    steps: usize,
    is_counted: bool,
) -> Vec<Band> {
    let total: usize = all.iter().map(|draws| draws.sample.len()).sum();
    if total == 0 {
        return Vec::new();
    }
    let mut counts = vec![vec![Vec::with_capacity(RUNS); steps + 1]; origin.counts.len()];
    for (draws, draw) in all.iter().flat_map(|draws| draws.sample.iter().map(move |d| (draws, d))) {
        let mut runs = Runs::new(draws, draw, place, draw.number);
        for _ in 0..RUNS.div_ceil(total) {
            runs.restart();
            let mut is_lost = false;
            for step in 0..=steps {
                is_lost |= has_diverged(runs.process.state());
                for (stage, of_stage) in counts.iter_mut().enumerate() {
                    of_stage[step].push(match is_counted {
                        _ if is_lost => f64::INFINITY,
                        true if step == 0 => origin.counts[stage],
                        true => runs.count(stage),
                        false => runs.process.state()[stage],
                    });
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
