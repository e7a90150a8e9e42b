//! A distance in animals, which grows with the habitat unless the user has set it.

use super::keys::{Keys, Value, within};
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
        Self { usual, set: (setup.habitat() != 1.0).then_some(usual) }
    }

    pub fn at(self, setup: &Setup) -> f64 {
        self.set.unwrap_or_else(|| self.following(setup))
    }

    /// What it would be if it were not set.
    pub fn following(self, setup: &Setup) -> f64 {
        round_significant(self.usual * setup.habitat(), 6)
    }

    pub fn key(&mut self, name: &str, keys: &mut Keys) {
        let mut written = Written(self.set);
        keys.one(name, &mut written, |distance| distance.0.iter().try_for_each(within(DISTANCES)));
        self.set = written.0;
    }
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
