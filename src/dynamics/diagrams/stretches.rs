//! The stretches of a parameter over which the same species persist, or the numbers run away.

use super::coexistence::AttractorsAtValue;
use crate::dynamics::persistence::outcome::Outcome;

/// What a stretch of the diagram is marked with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prospect {
    Species(Outcome),
    Unbounded,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    pub prospect: Prospect,
}

/// Who persists, or that the numbers run away, in the order of the parameter. A value that tells
/// nothing does not break a stretch.
pub fn stretches(columns: &[AttractorsAtValue]) -> Vec<Stretch> {
    let mut found = Vec::<Stretch>::new();
    let mut is_joined = false;
    for column in columns {
        let prospect = match &column.attractors[..] {
            [] if column.diverges => Some(Prospect::Unbounded),
            [] => continue,
            attractors => Outcome::among(attractors).map(Prospect::Species),
        };
        match (found.last_mut().filter(|_| is_joined), prospect) {
            (Some(last), Some(prospect)) if last.prospect == prospect => last.to = column.at,
            (_, Some(prospect)) => found.push(Stretch { from: column.at, to: column.at, prospect }),
            (_, None) => {}
        }
        is_joined = prospect.is_some();
    }
    found
}
