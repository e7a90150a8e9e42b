//! Who persists, in words. A species' name may be singular or plural, so its verbs take "will".

use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::persistence::invasion::Invasion;
use crate::dynamics::persistence::outcome::Outcome;
use crate::dynamics::runs::ensemble::Ensemble;
use crate::model::Spec;
use crate::model::species::{Species, Subset};
use crate::sorting::SharedSort;
use crate::text::{capitalised, grouped, listed, percent, significant};

fn names(species: &[Species], is_named: impl Fn(usize) -> bool) -> String {
    listed((0..species.len()).filter(|&index| is_named(index)).map(|index| &species[index].name))
}

pub fn all_coexist(species: &[Species]) -> String {
    if species.len() == 2 {
        "both coexist".into()
    } else {
        format!("all {} coexist", species.len())
    }
}

/// "both coexist", "only species 2", "the start decides".
pub fn outcome_label(species: &[Species], outcome: Outcome) -> String {
    let Outcome::Survivors(left) = outcome else { return "the start decides".into() };
    match left.count() {
        0 => "all die out".into(),
        count if count == species.len() => all_coexist(species),
        count if count > 1 && count + 1 == species.len() => {
            format!("all but {}", names(species, |index| !left.has(index)))
        }
        _ => format!("only {}", names(species, |index| left.has(index))),
    }
}

/// The same as a clause: "only species 2 will persist".
pub fn who_persists(species: &[Species], left: Subset) -> String {
    let label = outcome_label(species, Outcome::Survivors(left));
    if (1..species.len()).contains(&left.count()) { format!("{label} will persist") } else { label }
}

/// "Only species 2: equilibrium", or the regime alone for a model of one species.
pub fn attractor_label(species: &[Species], left: Option<Subset>, regime: Regime) -> String {
    match left.filter(|&left| left != Subset::NONE) {
        Some(left) => {
            let who = capitalised(&outcome_label(species, Outcome::Survivors(left)));
            format!("{who}: {}", regime.noun())
        }
        None => regime.label(),
    }
}

/// What a run from another start shows.
pub fn start_decides(species: &[Species], other: Subset) -> String {
    format!("The start decides: from another start, {}.", who_persists(species, other))
}

/// How often each species wins, if there are several. The replicates have run `steps`.
pub fn wins(species: &[Species], ensemble: &Ensemble, steps: usize) -> Option<String> {
    let mut left = ensemble.survivors.clone();
    left.order_by_key(|&(_, times)| std::cmp::Reverse(times));
    let mut parts = Vec::new();
    for (survivors, times) in left {
        let who = match survivors.count() {
            0 => "none".into(),
            2 if species.len() == 2 => "both".into(),
            count if count == species.len() => "all".into(),
            _ => outcome_label(species, Outcome::Survivors(survivors)),
        };
        parts.push(format!("{who} in {}", percent(times as f64 / ensemble.replicates as f64)));
    }
    let [runs, steps] = [ensemble.replicates, steps].map(grouped);
    (!parts.is_empty())
        .then(|| format!("Who is left at step {steps}, in {runs} noisy runs: {}", listed(parts)))
}

impl Invasion {
    /// "R₀ = 2.00 for I".
    pub fn headline(&self) -> String {
        let fate = if self.r0 > 1.0 { "A few can spread" } else { "A few cannot spread" };
        format!("{fate}: R₀ = {} for {}", significant(self.r0, 4), self.invader)
    }

    pub fn in_words(&self, spec: &Spec) -> String {
        let counts = spec.variables().iter().zip(&self.state).filter(|(_, count)| **count != 0.0);
        let place = counts.map(|(stage, &n)| format!("{} = {}", stage.symbol, significant(n, 4)));
        format!(
            "R₀ = {} for {}: while they are rare and {}, each gives rise to that many new ones.",
            significant(self.r0, 4),
            self.invader,
            listed(place)
        )
    }
}
