//! The names of basins, and a series' passage through them in words.

use super::species::{attractor_label, outcome_label};
use crate::dynamics::attractors::basins::{Basin, MOST_PHASES};
use crate::dynamics::attractors::coexistence::FoundAttractor;
use crate::dynamics::attractors::phase_shifts::Rhythm;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::persistence::outcome::Outcome;
use crate::dynamics::stability::autonomous::in_steps;
use crate::experiments::basin_history::BasinHistory;
use crate::model::setup::Setup;
use crate::text::{capitalised, counted, listed, percent};

impl BasinHistory {
    /// Its lasting shifts, and then its crossings.
    pub fn in_words(&self) -> String {
        let crossings = match self.jumps.len() {
            0 => "It crosses no basin boundary, so its outcome never changes.".into(),
            1 => {
                format!("It crosses a basin boundary once, at {}.", self.track.moments(&self.jumps))
            }
            count => format!("It crosses a basin boundary {count} times."),
        };
        let phase = match &self.rhythm {
            None => "The run shown here has no regular rhythm.".into(),
            Some(Rhythm { period, shifts }) if shifts.is_empty() => {
                format!(
                    "The run shown here keeps a rhythm of {period} steps, and never falls out of \
                     step for good (no lasting phase shift)."
                )
            }
            Some(Rhythm { period, shifts }) => format!(
                "The run shown here has a rhythm of {period} steps, but falls out of step at {} \
                 ({}).",
                self.track.moments(shifts),
                counted(shifts.len(), "lasting phase shift")
            ),
        };
        let slips = match self.slips {
            0 => String::new(),
            _ => " Its phase slips on the way to the attractor, but its start decided that.".into(),
        };
        format!("{phase} {crossings}{slips}")
    }
}

/// Names for the basins: one for each attractor, or for each phase of each short cycle, and last
/// one for what is undetermined.
#[derive(Clone, Debug, PartialEq)]
pub struct Labels {
    pub names: Vec<String>,
    pub by_phase: bool,
    /// For each attractor, its first label and how many it has, and its regime.
    ranges: Vec<(usize, usize)>,
    regimes: Vec<Regime>,
    /// Of several species, who is left under each label.
    survivors: Vec<Option<String>>,
}

impl Labels {
    /// Unless `by_phase` says, phases are told apart where there is only one attractor.
    pub fn new(setup: &Setup, members: &[FoundAttractor], by_phase: Option<bool>) -> Self {
        let by_phase = by_phase.unwrap_or(members.len() == 1);
        let mut names = Vec::new();
        let mut ranges = Vec::new();
        let mut regimes = Vec::new();
        let mut survivors = Vec::new();
        for (index, member) in members.iter().enumerate() {
            let kind = |found: &FoundAttractor| (found.rank(), found.attractor.survivors);
            let alike = |all: &[FoundAttractor]| {
                all.iter().filter(|other| kind(other) == kind(member)).count()
            };
            let attractor = in_steps(&setup.model, &setup.parameters, &member.attractor);
            let regime = Regime::new(attractor.kind, attractor.period);
            let name = attractor_label(setup.model.species(), attractor.survivors, regime);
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
            regimes.push(regime);
            let who = |left| outcome_label(setup.model.species(), Outcome::Survivors(left));
            survivors.resize(names.len() + phases, attractor.survivors.map(who));
            match phases {
                1 => names.push(name),
                _ => names.extend((1..=phases).map(|phase| format!("{name}, phase {phase}"))),
            }
        }
        names.push("Undetermined".into());
        Self { names, by_phase, ranges, regimes, survivors }
    }

    /// From the cells of a slice that have each label.
    pub fn headline(&self, counts: &[usize]) -> String {
        let total = counts.iter().sum::<usize>() as f64;
        let share = |count: usize| percent(count as f64 / total);
        let mut outcomes = Vec::<(&String, usize)>::new();
        let labelled = self.survivors.iter().zip(counts).filter(|(_, count)| **count > 0);
        for (who, &count) in labelled.filter_map(|(who, count)| Some((who.as_ref()?, count))) {
            match outcomes.iter_mut().find(|(known, _)| *known == who) {
                Some((_, sum)) => *sum += count,
                None => outcomes.push((who, count)),
            }
        }
        match (&outcomes[..], &self.names[..]) {
            ([(who, count)], _) if *count as f64 >= 0.99 * total => {
                let nearly = if (*count as f64) < total { "nearly " } else { "" };
                format!("{}, from {nearly}every start shown", capitalised(who))
            }
            ([_, _, ..], _) => {
                let each = outcomes.iter().map(|(who, count)| format!("{who} ({})", share(*count)));
                format!("The start decides: {}", listed(each))
            }
            (_, [_]) => "Each start may have its own end: no attractor was found".into(),
            _ => self.of_regimes(counts, total),
        }
    }

    fn of_regimes(&self, counts: &[usize], total: f64) -> String {
        let cells = |&(first, phases): &(usize, usize)| &counts[first..first + phases];
        let reached = self.regimes.iter().zip(self.ranges.iter().map(cells));
        let reached: Vec<_> = reached.filter(|(_, cells)| cells.iter().any(|&n| n > 0)).collect();
        let share = |cells: &[usize]| percent(cells.iter().sum::<usize>() as f64 / total);
        let starts = |cells| match counts[self.undetermined()] {
            0 => "every start shown".into(),
            _ => format!("{} of the starts shown", share(cells)),
        };
        match &reached[..] {
            [] => "No start shown had reached an attractor".into(),
            [(regime, cells)] if cells.iter().filter(|&&count| count > 0).count() > 1 => format!(
                "From {} the numbers {}, but the start decides when the peaks come: the phase \
                 of {}",
                starts(cells),
                regime.conduct(),
                regime.with_article()
            ),
            [(regime, cells)] => {
                format!(
                    "From {}, the numbers {}: {}",
                    starts(cells),
                    regime.conduct(),
                    regime.noun()
                )
            }
            [_, _, _, _, ..] => {
                format!("The start decides between {} outcomes, each with its basin", reached.len())
            }
            several => {
                let each = several.iter().enumerate().map(|(place, (regime, cells))| {
                    let is_twin = several[..place].iter().any(|(other, _)| other == regime);
                    let way = if is_twin { " in another way" } else { "" };
                    let who = if place == 0 { "of the starts shown the numbers" } else { "they" };
                    format!("from {} {who} {}{way}", share(cells), regime.conduct_and_term())
                });
                format!("The start decides: {}", listed(each))
            }
        }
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
