//! Finds the attractors whose basins are to be drawn, and a span of state space that holds them.

use serde::{Deserialize, Serialize};

use super::coexistence::{AttractorSearch, FoundAttractor};
use super::random_starts::random_starts;
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::simd::run_queue::RunQueue;
use crate::dynamics::stability::equilibria::equilibria;
use crate::model::Model;
use crate::model::setup::Setup;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BasinTargets {
    pub members: Vec<FoundAttractor>,
    /// For each stage, a span that takes in all of them.
    pub spans: Vec<(f64, f64)>,
    /// The equilibria that repel, other than extinction.
    pub saddles: Vec<Vec<f64>>,
}

impl BasinTargets {
    /// From the start, the stable equilibria and 64 random starts.
    pub fn find(setup: &Setup) -> Self {
        let Setup { model, parameters, start, .. } = setup;
        let queue = RunQueue::new(model);
        let resting = equilibria(model, parameters, 30);
        let mut search = AttractorSearch::new(&queue, parameters.clone());
        let near = resting
            .last()
            .filter(|equilibrium| !equilibrium.is_origin())
            .map_or(start, |equilibrium| &equilibrium.points[0]);
        queue.finish([async {
            search.try_start(start).await;
            search.try_exclusions(start).await;
            for equilibrium in resting.iter().filter(|equilibrium| equilibrium.is_stable()) {
                search.try_start(&equilibrium.points[0]).await;
            }
            for (seed, near) in [(0, start), (1, near)] {
                search.try_starts(&random_starts(model, parameters, near, 32, seed)).await;
            }
        }]);
        let members = search.finish().0;
        let shapes = || members.iter().map(|member| &member.shape).chain(&resting);
        let span = |stage: usize| {
            let counts = shapes().flat_map(|shape: &Cycle| &shape.points).map(|point| point[stage]);
            let (low, high) = counts.fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
            let high = if high > low { high } else { 100.0 };
            let margin = 0.3 * (high - low);
            (if model.counts_animals() { 0.0 } else { low - margin }, high + margin)
        };
        let spans = (0..model.dimension()).map(span).collect();
        let repelling = resting
            .iter()
            .filter(|equilibrium| !equilibrium.is_stable() && !equilibrium.is_origin());
        let saddles = repelling.map(|equilibrium| equilibrium.points[0].clone()).collect();
        BasinTargets { members, spans, saddles }
    }
}
