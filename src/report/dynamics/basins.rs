//! The names of basins, and a series' passage through them in words.

use crate::dynamics::attractors::basins::{Basin, MOST_PHASES};
use crate::dynamics::attractors::coexistence::FoundAttractor;
use crate::dynamics::attractors::phase_shifts::Rhythm;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::stability::autonomous::in_steps;
use crate::experiments::basin_history::BasinHistory;
use crate::model::setup::Setup;
use crate::text::counted;

impl BasinHistory {
    /// Its lasting shifts, and then its crossings.
    pub fn in_words(&self) -> String {
        let crossings = match self.jumps.len() {
            0 => "It crosses no basin boundary.".into(),
            1 => {
                format!("It crosses a basin boundary once, at {}.", self.track.moments(&self.jumps))
            }
            count => format!("It crosses a basin boundary {count} times."),
        };
        let phase = match &self.rhythm {
            None => "The series follows no cycle here, so it has no phase to shift.".into(),
            Some(Rhythm { period, shifts }) if shifts.is_empty() => {
                format!(
                    "The series follows a rhythm of {period} steps, with no lasting phase shift."
                )
            }
            Some(Rhythm { period, shifts }) => format!(
                "The series follows a rhythm of {period} steps, with {}, at {}.",
                counted(shifts.len(), "lasting phase shift"),
                self.track.moments(shifts)
            ),
        };
        format!("{phase} {crossings}")
    }
}

/// Names for the basins: one for each attractor, or for each phase of each short cycle, and last
/// one for what is undetermined.
#[derive(Clone, Debug, PartialEq)]
pub struct Labels {
    pub names: Vec<String>,
    pub by_phase: bool,
    /// For each attractor, its first label and how many it has.
    ranges: Vec<(usize, usize)>,
}

impl Labels {
    /// Unless `by_phase` says, phases are told apart where there is only one attractor.
    pub fn new(setup: &Setup, members: &[FoundAttractor], by_phase: Option<bool>) -> Self {
        let by_phase = by_phase.unwrap_or(members.len() == 1);
        let mut names = Vec::new();
        let mut ranges = Vec::new();
        for (index, member) in members.iter().enumerate() {
            let alike = |all: &[FoundAttractor]| {
                all.iter().filter(|other| other.rank() == member.rank()).count()
            };
            let attractor = in_steps(&setup.model, &setup.parameters, &member.attractor);
            let name = Regime::new(attractor.kind, attractor.period).label();
            let name = if alike(members) == 1 {
                name
            } else {
                format!("{name} ({})", alike(&members[..=index]))
            };
            let phases = member
                .attractor
                .period
                .filter(|&period| by_phase && period <= MOST_PHASES)
                .unwrap_or(1);
            ranges.push((names.len(), phases));
            match phases {
                1 => names.push(name),
                _ => names.extend((1..=phases).map(|phase| format!("{name}, phase {phase}"))),
            }
        }
        names.push("Undetermined".into());
        Self { names, by_phase, ranges }
    }

    pub fn undetermined(&self) -> usize {
        self.names.len() - 1
    }

    pub fn of(&self, basin: Option<Basin>) -> usize {
        let label = |basin: Basin| {
            self.ranges.get(basin.attractor).map(|&(first, phases)| first + basin.phase % phases)
        };
        basin.and_then(label).unwrap_or(self.undetermined())
    }
}
