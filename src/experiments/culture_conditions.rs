//! Whether a culture is being studied at its own parameter values.

use crate::inference::inputs::recorded_parameters::Recorded;
use crate::sorting::SharedSort;

/// Values within this share of each other are the same, as one typed from a table is.
const SAME: f64 = 5e-3;

/// Each with the index of its parameter.
pub type Values = Vec<(usize, f64)>;

/// What a fit of the dataset says of the culture.
#[derive(Clone, Debug, PartialEq)]
pub enum Estimates {
    Awaited,
    /// There is no fit, or it leaves the culture out.
    Absent,
    Known(Vec<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Conditions {
    pub culture: String,
    pub recorded: Vec<Recorded>,
    pub estimates: Estimates,
}

fn is_same(one: f64, other: f64) -> bool {
    (one - other).abs() <= SAME * one.abs().max(other.abs())
}

impl Conditions {
    /// The file's values that the panel does not have.
    pub fn unmet(&self, panel: &[f64]) -> Values {
        let values = self.recorded.iter().map(|recorded| (recorded.parameter, recorded.value));
        values.filter(|&(index, value)| !is_same(value, panel[index])).collect()
    }

    /// The fit's values that the panel does not have, the farthest in proportion first.
    pub fn unfitted(&self, panel: &[f64]) -> Values {
        let Estimates::Known(values) = &self.estimates else { return Vec::new() };
        let values = values.iter().copied().zip(panel).enumerate();
        let mut found: Vec<_> = values
            .filter(|&(_, (fitted, &other))| !is_same(fitted, other))
            .map(|(index, (fitted, _))| (index, fitted))
            .collect();
        let gap = |&(index, fitted): &(usize, f64)| {
            (fitted - panel[index]).abs() / fitted.abs().max(panel[index].abs())
        };
        found.order_by(|one, other| gap(other).total_cmp(&gap(one)));
        found
    }
}
