//! The classes of the parameter map, and its sentence.

use super::species::{all_coexist, outcome_label};
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::diagrams::parameter_map::CellOutcome;
use crate::dynamics::persistence::outcome::Outcome;
use crate::model::species::{Species, Subset};
use crate::sorting::SharedSort;
use crate::text::{capitalised, listed, percent};

const REGIMES: [&str; 11] = [
    "Extinct",
    "Equilibrium",
    "2-cycle",
    "3-cycle",
    "4-cycle",
    "5- to 8-cycle",
    "Longer cycle",
    "Invariant loop",
    "Chaos",
    "Unbounded",
    "Undetermined",
];
/// The classes of a population that lasts.
const LASTING: std::ops::Range<usize> = 1..9;
pub const UNBOUNDED_CLASS: usize = 9;
const START_DECIDES: usize = 11;
const SOME_LOST: usize = 12;
/// Then a class for each species alone, and then for all but each.
const ALONE: usize = 13;
/// The colours that the style sheet has for those.
const SPECIES_COLOURS: usize = 6;

/// An index into [`class_names`], for a model of so many species.
pub fn class(outcome: CellOutcome, species: usize) -> usize {
    match outcome {
        CellOutcome::Extinct => 0,
        CellOutcome::Period(period @ 1..=4) => period,
        CellOutcome::Period(5..=8) => 5,
        CellOutcome::Period(_) | CellOutcome::LongCycle => 6,
        CellOutcome::Loop => 7,
        CellOutcome::Chaos => 8,
        CellOutcome::Diverged => UNBOUNDED_CLASS,
        CellOutcome::Undetermined => 10,
        CellOutcome::Species(Outcome::StartDecides) => START_DECIDES,
        CellOutcome::Species(Outcome::Survivors(left)) => {
            let first = |is_left| (0..species).position(|i| left.has(i) == is_left).unwrap_or(0);
            match left.count() {
                0 => 0,
                1 => ALONE + first(true),
                count if count == species => 1,
                count if count + 1 == species => ALONE + species + first(false),
                _ => SOME_LOST,
            }
        }
    }
}

pub fn class_colour(class: usize) -> String {
    let shade = if class < ALONE { class } else { ALONE + (class - ALONE) % SPECIES_COLOURS };
    format!("var(--class-{shade})")
}

/// `species` is empty unless the map is by who persists.
pub fn class_names(species: &[Species]) -> Vec<String> {
    let mut names = Vec::from(REGIMES.map(String::from));
    if species.is_empty() {
        return names;
    }
    for name in &mut names[LASTING] {
        *name = format!("{}: {}", capitalised(&all_coexist(species)), name.to_lowercase());
    }
    let label = |outcome| capitalised(&outcome_label(species, outcome));
    names.extend([label(Outcome::StartDecides), "Several die out".into()]);
    for is_alone in [true, false] {
        let left = |one| Subset::of((0..species.len()).filter(|&i| (i == one) == is_alone));
        names.extend((0..species.len()).map(|one| label(Outcome::Survivors(left(one)))));
    }
    names
}

/// From the cells in each class.
pub fn headline(species: &[Species], counts: &[usize]) -> String {
    let total = counts.iter().sum::<usize>() as f64;
    if species.is_empty() {
        return of_regimes(counts, total);
    }
    let uncapitalised = |name: String| name[..1].to_lowercase() + &name[1..];
    let names = class_names(species).into_iter().map(uncapitalised);
    let mut classes: Vec<_> = names.zip(counts.iter().copied()).collect();
    let together = classes.drain(LASTING).map(|(_, count)| count).sum();
    classes.insert(0, (all_coexist(species), together));
    classes.retain(|&(_, count)| count > 0);
    classes.order_by_key(|&(_, count)| std::cmp::Reverse(count));
    classes.truncate(4);
    let share = |(name, count)| format!("{name} ({})", percent(count as f64 / total));
    format!("On this map: {}", listed(classes.into_iter().map(share)))
}

/// The three commonest.
fn of_regimes(counts: &[usize], total: f64) -> String {
    let conduct = |class: usize| match class {
        0 => Regime::Extinction.conduct_and_term(),
        1..=4 => Regime::of_period(class).conduct_and_term(),
        5 => "repeat every 5 to 8 steps".into(),
        6 => Regime::LongCycle.conduct_and_term(),
        7 => Regime::Loop.conduct_and_term(),
        8 => Regime::Chaos.conduct_and_term(),
        UNBOUNDED_CLASS => Regime::Unbounded.conduct_and_term(),
        _ => "had not shown where they lead".into(),
    };
    let mut classes: Vec<_> = (0..counts.len()).filter(|&class| counts[class] > 0).collect();
    classes.order_by_key(|&class| std::cmp::Reverse(counts[class]));
    let clauses = classes.iter().take(3).enumerate().map(|(place, &class)| {
        let who = if place == 0 { "of this map the numbers" } else { "they" };
        format!("on {} {who} {}", percent(counts[class] as f64 / total), conduct(class))
    });
    capitalised(&listed(clauses))
}
