//! The equilibria of a model, one of them in detail, and a series passing by it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::stability::autonomous::least_cycle;
use crate::dynamics::stability::equilibria::{
    MOST_EQUILIBRIA, THOROUGH, equilibria, type_in_words,
};
use crate::dynamics::stability::isoclines::isocline;
use crate::dynamics::stability::linearisation::{Eigenvalue, eigenvalues, linearise, modulus};
use crate::dynamics::stability::saddle::{Saddle, flybys};
use crate::experiments::series::{SeriesSource, Track};
use crate::jobs::Job;
use crate::model::Model;
use crate::model::derived::Total;
use crate::model::setup::Setup;
use crate::sheet::{Cell, Sheet};
use crate::text::{decimals, significant};

pub type Curves = Vec<Vec<Vec<f64>>>;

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
    /// For each of two variables, if they were asked for.
    pub isoclines: Vec<Curves>,
    /// The equilibria, the eigenvalues with their eigenvectors, and the Jacobian.
    pub sheets: [Sheet; 3],
    pub stable_space: Curves,
    pub unstable_space: Curves,
    pub manifold: Curves,
    pub track: Track,
    pub distances: Vec<f64>,
    /// Empty unless it is a saddle.
    pub sines: Vec<f64>,
    pub flybys: Vec<Range<usize>>,
}

/// The largest, which for a population is the one that its dynamics turn around.
pub fn choose(equilibria: &[Cycle], chosen: Option<usize>) -> Option<usize> {
    chosen.filter(|&index| index < equilibria.len()).or(equilibria.len().checked_sub(1))
}

pub fn complex_text(value: Eigenvalue) -> String {
    let part = |x: f64| if x.abs() < 1e4 { decimals(x, 4) } else { significant(x, 4) };
    match value.im {
        0.0 => part(value.re),
        im => {
            format!("{} {} {}i", part(value.re), if im > 0.0 { '+' } else { '−' }, part(im.abs()))
        }
    }
}

impl Job for Stability {
    /// `None` if no equilibrium is found.
    type Output = Option<SaddleStudy>;

    fn run(self) -> Option<SaddleStudy> {
        let setup = self.setup.isolated()?;
        let (model, parameters) = (setup.model.without_totals(), &setup.parameters);
        let equilibria = equilibria(&setup.model, parameters, THOROUGH);
        let chosen = choose(&equilibria, self.chosen)?;
        let whole = with_every_eigenvalue(&setup, &equilibria[chosen]);
        let (saddle, track) =
            (Saddle::new(model, parameters, &whole), self.source.track().every(model.lap()));
        let shown = || equilibria.iter().flat_map(|own| &own.points).chain(&track.states);
        let spans = || [0, 1].map(|stage| span(shown().map(|state| state[stage])));
        let stages = (0..2).filter(|_| self.wants_isoclines && model.dimension() == 2);
        let isoclines = stages.map(|stage| isocline(model, parameters, stage, spans())).collect();
        let distances = saddle.distances(&track.states);
        let reach = 0.25 * distances.iter().copied().fold(saddle.state.norm(), f64::max);
        let is_saddle = !saddle.stable.is_empty() && !saddle.unstable.is_empty();
        Some(SaddleStudy {
            sheets: sheets(&setup, &equilibria, &saddle),
            orbits: equilibria
                .iter()
                .map(|own| least_cycle(model, parameters, &own.points))
                .collect(),
            multipliers: whole.multipliers,
            lap: model.lap(),
            notes: notes(&setup, equilibria.len()),
            demography: crate::report::dynamics::demography::sheets(&setup, &equilibria[chosen]),
            isoclines,
            stable_space: saddle.outline(&saddle.stable, reach),
            unstable_space: saddle.outline(&saddle.unstable, reach),
            manifold: saddle.unstable_manifold(model, parameters),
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

/// With the eigenvalue of 1 that each conserved total has.
pub fn with_every_eigenvalue(setup: &Setup, equilibrium: &Cycle) -> Cycle {
    let model = setup.model.without_totals();
    let values =
        eigenvalues(&linearise(model, &setup.parameters, &equilibrium.points[0], 1, None).jacobian);
    Cycle { multipliers: values.iter().map(|z| (z.re, z.im)).collect(), ..equilibrium.clone() }
}

/// From zero, and a little beyond these counts.
fn span(counts: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) =
        counts.fold((0.0, 0.0), |(low, high), count| (count.min(low), count.max(high)));
    (1.5 * low, if high > low { 1.5 * high } else { 1.0 })
}

pub fn notes(setup: &Setup, found: usize) -> Vec<String> {
    let total = |Total { weights, value, .. }: &Total| {
        let terms = weights.iter().zip(&setup.model.spec().stages).filter(|own| *own.0 != 0.0);
        let terms = terms.map(|(&weight, stage)| match weight {
            1.0 => stage.symbol.clone(),
            _ => format!("{} {}", significant(weight, 4), stage.symbol),
        });
        format!(
            "{} never changes, so it is held at its start of {}, and its eigenvalue of 1 is set \
             aside.",
            terms.collect::<Vec<_>>().join(" + ").replace("+ −", "− "),
            significant(*value, 4)
        )
    };
    let lap = setup.model.lap();
    let lap = (lap > 1).then(|| {
        format!(
            "The habitat repeats every {lap} steps, so states and slopes are those of one period \
             from step 0."
        )
    });
    let cut = (found >= MOST_EQUILIBRIA)
        .then(|| format!("The search stops at {found} equilibria, and there may be more."));
    setup.model.totals().iter().map(total).chain(lap).chain(cut).collect()
}

fn sheets(setup: &Setup, equilibria: &[Cycle], saddle: &Saddle) -> [Sheet; 3] {
    let stages = &setup.model.spec().stages;
    let header = |before: &[&str], after: &[&str]| -> Vec<String> {
        let symbols = stages.iter().map(|stage| stage.symbol.as_str());
        before
            .iter()
            .copied()
            .chain(symbols)
            .chain(after.iter().copied())
            .map(String::from)
            .collect()
    };
    let list = equilibria.iter().map(|own| {
        let counts = own.points[0].iter().map(|&count| Cell::significant(count, 5));
        [Cell::text(type_in_words(own))]
            .into_iter()
            .chain(counts)
            .chain([Cell::significant(own.radius(), 4)])
            .collect()
    });
    let modes = saddle.eigenvalues.iter().zip(saddle.eigenvectors()).map(|(&value, vector)| {
        let entries = vector.into_iter().map(|entry| Cell::Text(complex_text(entry)));
        [Cell::Text(complex_text(value)), Cell::decimals(modulus(value), 4)]
            .into_iter()
            .chain(entries)
            .collect()
    });
    let slopes = saddle.jacobian.row_iter().zip(stages).map(|(row, stage)| {
        let entries = row.iter().map(|&slope| Cell::significant(slope, 4));
        [Cell::Text(format!("{}′", stage.symbol))].into_iter().chain(entries).collect()
    });
    [
        Sheet::new("Equilibria", header(&["Type"], &["Largest |λ|"]), list),
        Sheet::new("Eigenvalues and eigenvectors", header(&["Eigenvalue λ", "|λ|"], &[]), modes),
        Sheet::new("Jacobian", header(&["Slope of"], &[]), slopes),
    ]
}
