//! A distance in animals, which keeps to the scale of the model unless the user has set it.

use super::keys::{Keys, Value, within};
use crate::dynamics::cycles::periodic_orbit::{size_of, trace};
use crate::model::setup::Setup;
use crate::text::round_significant;
use crate::value_error::ValueError;

pub const DISTANCES: std::ops::RangeInclusive<f64> = 0.0..=1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    /// In a habitat of size 1.
    usual: f64,
    pub set: Option<f64>,
}

impl Distance {
    /// What a link that leaves it out means: `usual`, whatever its habitat. Frozen for `v=1`.
    pub fn new(usual: f64, setup: &Setup) -> Self {
        Self { usual, set: (setup.habitat() != 1.0).then(|| in_scale(usual, setup)) }
    }

    pub fn at(self, setup: &Setup) -> f64 {
        self.set.unwrap_or_else(|| self.following(setup))
    }

    /// What it would be if it were not set.
    pub fn following(self, setup: &Setup) -> f64 {
        let in_habitat = round_significant(self.usual * setup.habitat(), 6);
        if run_size(setup).is_some() { in_scale(self.usual, setup) } else { in_habitat }
    }

    pub fn key(&mut self, name: &str, keys: &mut Keys) {
        let mut written = Written(self.set);
        keys.one(name, &mut written, |distance| distance.0.iter().try_for_each(within(DISTANCES)));
        self.set = written.0;
    }
}

/// The papers' distances suit the few hundred animals of LPA.
const PAPERS_SIZE: f64 = 500.0;
const LIKE_THE_PAPERS: std::ops::RangeInclusive<f64> = 250.0..=5_000.0;

/// The greatest size in the first 100 steps of another model, if that is on another scale.
fn run_size(Setup { model, parameters, start, .. }: &Setup) -> Option<f64> {
    if model.is_in_lpa_family() {
        return None;
    }
    let size = trace(model, parameters, start, 101)[1..]
        .iter()
        .map(|state| size_of(state))
        .fold(0.0, f64::max);
    (size > 0.0 && size < *DISTANCES.end() && !LIKE_THE_PAPERS.contains(&size)).then_some(size)
}

/// A distance of the papers, in proportion to the model's own run.
pub fn in_scale(animals: f64, setup: &Setup) -> f64 {
    run_size(setup).map_or(animals, |size| round_significant(animals * size / PAPERS_SIZE, 1))
}

#[derive(Clone)]
struct Written(Option<f64>);

impl Value for Written {
    fn read(text: &str) -> Result<Self, ValueError> {
        let number = (text != "auto").then(|| f64::read(text)).transpose();
        number.map(Self).map_err(|_| ValueError::Expected("a number, or auto"))
    }

    fn write(&self) -> String {
        self.0.map_or("auto".into(), |number| number.write())
    }
}
