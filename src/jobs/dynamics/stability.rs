//! The equilibria of a model, one of them in detail, and a series passing by it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::persistence::invasion::{Invasion, invasions};
use crate::dynamics::stability::autonomous::least_cycle;
use crate::dynamics::stability::equilibria::{THOROUGH, choose, equilibria, with_every_eigenvalue};
use crate::dynamics::stability::isoclines::{Curves, isoclines_around};
use crate::dynamics::stability::saddle::{Saddle, flybys};
use crate::experiments::series::{SeriesSource, TimeSeries};
use crate::jobs::Job;
use crate::model::Model;
use crate::model::setup::Setup;
use crate::report::dynamics::demography::{self, MatrixModel};
use crate::report::dynamics::stability::{notes, sheets};
use crate::sheet::Sheet;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stability {
    pub setup: Setup,
    pub chosen: Option<usize>,
    pub source: SeriesSource,
    pub near: f64,
    pub wants_isoclines: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SaddleStudy {
    /// Of the map over one period of the habitat, and within the totals that are conserved.
    pub equilibria: Vec<Cycle>,
    /// Every census of each, which is more than one in a periodic habitat.
    pub orbits: Vec<Vec<Vec<f64>>>,
    pub chosen: usize,
    /// Its eigenvalues, with the 1 of each total.
    pub multipliers: Vec<(f64, f64)>,
    /// The steps in a period of the habitat.
    pub lap: usize,
    /// What a reader must know of how the equilibria were looked for.
    pub notes: Vec<String>,
    pub demography: Vec<Sheet>,
    pub matrix_model: Option<MatrixModel>,
    /// For each of two variables, if they were asked for.
    pub isoclines: Vec<Curves>,
    /// The equilibria, the eigenvalues with their eigenvectors, and the Jacobian.
    pub sheets: [Sheet; 3],
    pub stable_space: Curves,
    pub unstable_space: Curves,
    pub manifold: Curves,
    pub track: TimeSeries,
    pub distances: Vec<f64>,
    /// Empty unless it is a saddle.
    pub sines: Vec<f64>,
    pub flybys: Vec<Range<usize>>,
}

impl Job for Stability {
    /// `None` if no equilibrium is found.
    type Output = Option<SaddleStudy>;

    fn run(self) -> Option<SaddleStudy> {
        let setup = self.setup.isolated()?;
        let model = setup.model.without_totals();
        let parameters = &setup.parameters;
        let equilibria = equilibria(&setup.model, parameters, THOROUGH);
        let chosen = choose(&setup, &equilibria, self.chosen)?;
        let whole = with_every_eigenvalue(&setup, &equilibria[chosen]);
        let saddle = Saddle::new(model, parameters, &whole);
        let track = self.source.track().every(model.lap());
        let shown =
            equilibria.iter().flat_map(|equilibrium| &equilibrium.points).chain(&track.states);
        let isoclines = if self.wants_isoclines {
            isoclines_around(model, parameters, shown)
        } else {
            Vec::new()
        };
        let distances = saddle.distances(&track.states);
        let reach = 0.25 * distances.iter().copied().fold(saddle.state.norm(), f64::max);
        let is_saddle = !saddle.stable.is_empty() && !saddle.unstable.is_empty();
        Some(SaddleStudy {
            sheets: sheets(&setup, &equilibria, &saddle),
            orbits: equilibria
                .iter()
                .map(|equilibrium| least_cycle(model, parameters, &equilibrium.points))
                .collect(),
            multipliers: whole.multipliers,
            lap: model.lap(),
            notes: notes(&setup, equilibria.len()),
            demography: demography::sheets(&setup, &equilibria[chosen]),
            matrix_model: MatrixModel::of(&setup),
            isoclines,
            stable_space: saddle.outline(&saddle.stable, reach),
            unstable_space: saddle.outline(&saddle.unstable, reach),
            manifold: saddle.unstable_manifold(model, parameters, 8.0 * reach),
            sines: if is_saddle { saddle.sines(&track.states) } else { Vec::new() },
            flybys: if saddle.unstable.is_empty() {
                Vec::new()
            } else {
                flybys(&distances, self.near)
            },
            equilibria,
            chosen,
            track,
            distances,
        })
    }
}

/// R₀ of each infection or enemy, at the state without it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invade(pub Setup);

impl Job for Invade {
    type Output = Vec<Invasion>;

    fn run(self) -> Vec<Invasion> {
        invasions(&self.0)
    }
}
