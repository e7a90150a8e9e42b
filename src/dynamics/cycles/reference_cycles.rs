//! The cycles that a series can be compared with: those inside the attractor, and those of the
//! lattice.

use serde::{Deserialize, Serialize};

use super::periodic_orbit::Cycle;
use crate::dynamics::lattice::cycle_search::LatticeCycles;

/// A cycle that a series can be compared with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReferenceCycle {
    pub origin: CycleOrigin,
    /// From 1, among the cycles of its origin and period.
    pub number: usize,
    pub cycle: Cycle,
    /// The share of time near it or, on the lattice, of states that lead to it.
    pub share: f64,
    /// Whether it is compared unless the user chooses others.
    pub leading: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum CycleOrigin {
    Continuous,
    Lattice,
    /// The lattice of this other habitat size.
    OtherHabitat(f64),
}

impl ReferenceCycle {
    pub fn is_on_lattice(&self) -> bool {
        self.origin != CycleOrigin::Continuous
    }

    /// For links: "c11.1" is the first continuous 11-cycle, "l6.1" a lattice 6-cycle, and "v6.1"
    /// one of another habitat size.
    pub fn id(&self) -> String {
        let letter = match self.origin {
            CycleOrigin::Continuous => 'c',
            CycleOrigin::Lattice => 'l',
            CycleOrigin::OtherHabitat(_) => 'v',
        };
        format!("{letter}{}.{}", self.cycle.period(), self.number)
    }
}

/// The leading ones are the dominant cycle, the equilibrium, and the first lattice cycle of each of
/// up to three periods.
pub fn references(ranked: &[(Cycle, f64)], lattice: Option<&LatticeCycles>) -> Vec<ReferenceCycle> {
    let mut found: Vec<ReferenceCycle> = Vec::new();
    let mut add = |origin: CycleOrigin, cycle: &Cycle, share: f64, leading: bool| {
        let is_alike = |known: &&ReferenceCycle| {
            known.origin == origin && known.cycle.period() == cycle.period()
        };
        let number = 1 + found.iter().filter(is_alike).count();
        found.push(ReferenceCycle { origin, number, cycle: cycle.clone(), share, leading });
    };
    let first = |wanted: bool| ranked.iter().position(|(cycle, _)| (cycle.period() == 1) == wanted);
    for (index, (cycle, share)) in ranked.iter().enumerate() {
        add(
            CycleOrigin::Continuous,
            cycle,
            *share,
            [first(true), first(false)].contains(&Some(index)),
        );
    }
    if let Some(census) = lattice {
        let short = census
            .cycles
            .iter()
            .filter(|found| found.cycle.period() <= 40 && !found.cycle.is_origin());
        let mut periods = Vec::new();
        for found in short.take(20) {
            let leads = periods.len() < 3 && !periods.contains(&found.cycle.period());
            periods.extend(leads.then_some(found.cycle.period()));
            add(
                CycleOrigin::Lattice,
                &found.cycle,
                found.basin as f64 / census.states as f64,
                leads,
            );
        }
    }
    found
}

/// The lattice cycles of the habitat size `from_size`, with their counts scaled to the size
/// `to_size`. The skeleton's cycles scale in just that way, so they are the same at every size.
pub fn from_another_habitat(
    census: &LatticeCycles,
    from_size: f64,
    to_size: f64,
) -> Vec<ReferenceCycle> {
    let mut found = references(&[], Some(census));
    for reference in &mut found {
        reference.origin = CycleOrigin::OtherHabitat(from_size);
        reference.cycle.points.iter_mut().flatten().for_each(|count| *count *= to_size / from_size);
    }
    found
}
