//! The names of cycles, and the limits of the search for them.

use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::cycles::reference_cycles::{CycleOrigin, ReferenceCycle};
use crate::dynamics::cycles::unstable_cycles::MOST_OF_A_PERIOD;
use crate::dynamics::lattice::cycle_search::{LatticeCycles, MOST_COUNTS};
use crate::report::headline::Headline;
use crate::sorting::SharedSort;
use crate::text::{capitalised, exact, percent};

/// Says so if the search stopped short of all the cycles of some period.
pub fn shortfall<'a>(cycles: impl Iterator<Item = &'a Cycle>) -> Option<String> {
    let mut periods: Vec<_> = cycles.map(Cycle::period).collect();
    periods.order_by(Ord::cmp);
    let full = periods.chunk_by(|a, b| a == b).find(|alike| alike.len() >= MOST_OF_A_PERIOD)?;
    Some(format!(
        "The search stops at {MOST_OF_A_PERIOD} cycles of one period, so from period {} on there \
         may be more.",
        full[0]
    ))
}

/// From the long run without noise, and the cycles that were found, the most visited first.
pub fn headline(kind: Option<AttractorKind>, cycles: &[ReferenceCycle]) -> Headline {
    /// The share of the time that makes visits to a cycle more than rare.
    const OFTEN: f64 = 0.1;
    let first = cycles.first().filter(|first| !first.is_on_lattice() && first.share > 0.0);
    let words = match (kind, first) {
        (Some(AttractorKind::Extinct), _) => {
            "Without noise the population dies out, and follows no cycle"
        }
        (Some(AttractorKind::Diverged), _) => {
            "Without noise the numbers run away, and follow no cycle"
        }
        (_, None) => "Without noise the numbers stay near none of the cycles that were found",
        (_, Some(first)) => {
            let conduct = match (kind, first.share >= OFTEN) {
                (_, false) => "The numbers now and then come near",
                (Some(AttractorKind::Chaos), _) => "The chaos keeps returning to",
                _ => "The numbers keep close to",
            };
            return Headline {
                words: format!("{conduct} {}: the {}", first.pattern(), first.noun()),
                figure: Some(format!(
                    "near it {} of the time, without noise",
                    percent(first.share)
                )),
            };
        }
    };
    words.to_owned().into()
}

impl ReferenceCycle {
    /// "Saddle 11-cycle (2)".
    pub fn name(&self) -> String {
        capitalised(&self.noun())
    }

    /// "one pattern, 11 steps long".
    pub fn pattern(&self) -> String {
        match self.cycle.period() {
            1 => "one steady level".into(),
            period => format!("one pattern, {period} steps long"),
        }
    }

    pub fn noun(&self) -> String {
        let contracts = self.cycle.eigenvalues().any(|value| value.norm_sqr() < 1.0);
        let kind = match self.origin {
            CycleOrigin::Continuous if self.cycle.is_stable() => "stable",
            CycleOrigin::Continuous if contracts => "saddle",
            CycleOrigin::Continuous => "unstable",
            CycleOrigin::Lattice | CycleOrigin::OtherHabitat(_) => "lattice",
        };
        let mut name = format!("{kind} {}", Regime::of_period(self.cycle.period()).noun());
        if self.number > 1 {
            name += &format!(" ({})", self.number);
        }
        if let CycleOrigin::OtherHabitat(size) = self.origin {
            name += &format!(" of V = {}", exact(size));
        }
        name
    }
}

/// Why a search of the lattice tried fewer starts than it was asked to, if it did.
pub fn lattice_limit(census: &LatticeCycles) -> Option<String> {
    census.is_cut_short.then(|| {
        format!(
            "The search stopped after {}, because its cycles had reached the limit of {} counts in \
             all. There are probably many more.",
            crate::text::counted(census.states as usize, "start"),
            crate::text::grouped(MOST_COUNTS)
        )
    })
}
