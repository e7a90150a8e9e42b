//! Whether a culture is being studied at its own parameter values, in words.

use crate::inference::inputs::recorded_parameters::Recorded;
use crate::model::Spec;
use crate::text::{exact, listed, round_significant};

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

/// "c_pa = 0.05 and mu_a = 0.96".
pub fn stated(spec: &Spec, values: impl Iterator<Item = (usize, f64)>) -> String {
    listed(values.map(|(index, value)| {
        format!("{} = {}", spec.parameters[index].key, exact(round_significant(value, 4)))
    }))
}

impl Conditions {
    /// The file's values that the panel does not have.
    pub fn unmet(&self, panel: &[f64]) -> Values {
        let values = self.recorded.iter().map(|own| (own.parameter, own.value));
        values.filter(|&(index, value)| !is_same(value, panel[index])).collect()
    }

    /// The fit's values that the panel does not have, the farthest in proportion first.
    pub fn unfitted(&self, panel: &[f64]) -> Values {
        let Estimates::Known(values) = &self.estimates else { return Vec::new() };
        let values = values.iter().copied().zip(panel).enumerate();
        let mut found: Vec<_> = values
            .filter(|&(_, (own, &other))| !is_same(own, other))
            .map(|(index, (own, _))| (index, own))
            .collect();
        let gap = |&(index, own): &(usize, f64)| {
            (own - panel[index]).abs() / own.abs().max(panel[index].abs())
        };
        found.sort_by(|one, other| gap(other).total_cmp(&gap(one)));
        found
    }

    /// What a headline must begin with, if the panel's values are not the culture's.
    pub fn doubt(&self, spec: &Spec, panel: &[f64]) -> Option<String> {
        let (name, unmet) = (&self.culture, self.unmet(panel));
        let varying = self.recorded.iter().filter(|own| own.varies);
        let varying = listed(varying.map(|own| &spec.parameters[own.parameter].key));
        Some(match &self.estimates {
            _ if !unmet.is_empty() => format!(
                "Culture {name} had {}, but this is at {}",
                stated(spec, unmet.iter().copied()),
                stated(spec, unmet.iter().map(|&(index, _)| (index, panel[index])))
            ),
            _ if !varying.is_empty() => {
                format!("In culture {name}, {varying} changed over time, but here it is constant")
            }
            Estimates::Known(_) if self.unfitted(panel).is_empty() => return None,
            Estimates::Known(_) => format!("Not at culture {name}’s fitted values"),
            Estimates::Awaited => format!("Not yet checked against culture {name}’s fit"),
            Estimates::Absent => format!("Culture {name} has no fit to check these values by"),
        })
    }
}
