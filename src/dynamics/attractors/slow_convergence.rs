//! What can be told of an orbit that has not repeated by the end of its run.

use super::orbit_history::History;
use crate::dynamics::cycles::periodic_orbit::{Cycle, EDGE, size_of, trace};
use crate::dynamics::stability::linearisation::{linearise, radius_at_origin};
use crate::model::Model;

/// A population that is this share of its present size is as good as gone.
const REMNANT: f64 = 1e-6;

/// Whether an orbit is on a slow way to the origin: it keeps shrinking, it would at every smaller
/// size, and no equilibrium is there to stop it.
pub fn fades(model: &impl Model, parameters: &[f64], history: &History) -> bool {
    let (Some(lag), state) = (history.shrinking_lag(), history.last()) else { return false };
    let shrinks = |share: f64| {
        let smaller: Vec<_> = state.iter().map(|count| share * count).collect();
        let run = trace(model, parameters, &smaller, 240 * lag + 1);
        size_of(&run[240 * lag]) < size_of(&run[120 * lag])
    };
    let mut shares =
        std::iter::successors(Some(0.5), |share| Some(share / 2.0).filter(|&half| half > REMNANT));
    let is_stopped = || {
        radius_at_origin(model, parameters) > 1.0 + EDGE
            || Cycle::solve(model, parameters, state, lag)
                .is_some_and(|cycle| cycle.size() > REMNANT * size_of(state))
    };
    (model.uses_time() || !is_stopped()) && shares.all(shrinks)
}

/// The point of a cycle that an orbit is still closing in on.
pub fn limit(
    model: &impl Model,
    parameters: &[f64],
    state: &[f64],
    period: usize,
) -> Option<Vec<f64>> {
    let cycle = Cycle::solve(model, parameters, state, period)?;
    let is_it = !model.uses_time() && cycle.period() == period && cycle.is_stable();
    is_it.then(|| cycle.points[cycle.nearest(state).0].clone())
}

/// Whether a map of one variable rises wherever the orbit goes, and yet the orbit comes round.
pub fn turns_circle(model: &impl Model, parameters: &[f64], history: &History) -> bool {
    let counts = history.recent_counts();
    let steps = || counts.clone().zip(counts.clone().skip(1));
    let rises = |count: f64| linearise(model, parameters, &[count], 1, None).jacobian[0] > 0.0;
    !model.uses_time()
        && steps().any(|(later, earlier)| later > earlier)
        && steps().any(|(later, earlier)| later < earlier)
        && counts.clone().all(rises)
}
