//! What is said when a culture is studied at values that are not its own.

use crate::experiments::culture_conditions::{Conditions, Estimates};
use crate::model::Spec;
use crate::text::{exact, listed, round_significant};

/// "c_pa = 0.05 and mu_a = 0.96".
pub fn stated(spec: &Spec, values: impl Iterator<Item = (usize, f64)>) -> String {
    listed(values.map(|(index, value)| {
        format!("{} = {}", spec.parameters[index].key, exact(round_significant(value, 4)))
    }))
}

impl Conditions {
    /// What a headline must begin with, if the panel's values are not the culture's.
    pub fn doubt(&self, spec: &Spec, panel: &[f64]) -> Option<String> {
        let name = &self.culture;
        let unmet = self.unmet(panel);
        let varying = self.recorded.iter().filter(|recorded| recorded.varies);
        let varying = listed(varying.map(|recorded| &spec.parameters[recorded.parameter].key));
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
