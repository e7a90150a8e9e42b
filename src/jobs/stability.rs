//! The equilibria of a model, one of them in detail, and a series passing by it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Job;
use super::track::{SeriesSource, Track};
use crate::dynamics::equilibria::{THOROUGH, equilibria, type_in_words};
use crate::dynamics::linear::{Eigenvalue, modulus};
use crate::dynamics::periodic::Cycle;
use crate::dynamics::saddle::{Saddle, flybys};
use crate::model::Model;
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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SaddleStudy {
    pub equilibria: Vec<Cycle>,
    pub chosen: usize,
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
        let (model, parameters) = (&self.setup.model, &self.setup.parameters);
        let equilibria = equilibria(model, parameters, THOROUGH);
        let chosen = choose(&equilibria, self.chosen)?;
        let (saddle, track) =
            (Saddle::new(model, parameters, &equilibria[chosen]), self.source.track());
        let distances = saddle.distances(&track.states);
        let reach = 0.25 * distances.iter().copied().fold(saddle.state.norm(), f64::max);
        let is_saddle = !saddle.stable.is_empty() && !saddle.unstable.is_empty();
        Some(SaddleStudy {
            sheets: sheets(&self.setup, &equilibria, &saddle),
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
