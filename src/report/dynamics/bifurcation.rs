//! The bifurcation diagram in words and tables.

use super::coexistence;
use super::species::outcome_label;
use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::bifurcation::kinds::Bifurcation;
use crate::dynamics::diagrams::coexistence::AttractorsAtValue;
use crate::dynamics::diagrams::stretches::{Prospect, Stretch, stretches};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::model::Model;
use crate::model::species::Species;
use crate::scenario::Scenario;
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, counted, decimals, exact, percent};

pub fn headline(
    scenario: &Scenario,
    bifurcations: Option<usize>,
    columns: Option<&[AttractorsAtValue]>,
) -> String {
    let axis = scenario.bifurcation.axis;
    let key = scenario.spec().parameters.get(axis.parameter).map_or("", |p| &p.key);
    let species = scenario.setup.model.species();
    let marked = stretches(columns.unwrap_or_default());
    if !species.is_empty() && !marked.is_empty() {
        return who_persists(species, key, axis.to - axis.from, &marked);
    }
    let mut parts = Vec::from_iter(bifurcations.map(|count| counted(count, "bifurcation")));
    let share = |test: fn(&AttractorsAtValue) -> bool| {
        let all = columns.unwrap_or_default();
        Some(all.iter().filter(|column| test(column)).count() as f64 / all.len() as f64)
            .filter(|&share| share > 0.0)
    };
    let chaos = share(|column| {
        column.attractors.iter().any(|attractor| attractor.kind == AttractorKind::Chaos)
    });
    parts.extend(chaos.map(|share| format!("chaos over {}", percent(share))));
    let growth = share(|column| column.diverges && column.attractors.is_empty());
    let dead = share(
        |column| matches!(&column.attractors[..], [only] if only.kind == AttractorKind::Extinct),
    );
    if let Some(growth) = growth {
        parts.retain(|_| bifurcations != Some(0) || chaos.is_some());
        parts.extend(dead.map(|share| format!("extinction over {}", percent(share))));
        parts.push(format!("unbounded growth over {}", percent(growth)));
    }
    parts.extend(
        share(|column| column.attractors.len() > 1)
            .map(|share| format!("coexistence over {}", percent(share))),
    );
    let unsure = share(|column| column.undetermined).filter(|&share| share >= 0.1);
    if share(|column| column.undetermined && column.attractors.is_empty()) > Some(0.9) {
        return format!("Along {key}, no attractor was found: each start may have its own end");
    }
    parts.extend(unsure.map(|share| format!("undetermined over {}", percent(share))));
    match parts.is_empty() {
        true => {
            format!("The long run along {key}, from {} to {}", exact(axis.from), exact(axis.to))
        }
        false => format!("Along {key}: {}", parts.join(", ")),
    }
}

pub fn prospect_label(species: &[Species], prospect: Prospect) -> String {
    match prospect {
        Prospect::Species(outcome) => outcome_label(species, outcome),
        Prospect::Unbounded => Regime::Unbounded.noun(),
    }
}

/// "As a rises: both coexist, then only species 2 from 1.00". `width` is that of the diagram.
fn who_persists(species: &[Species], key: &str, width: f64, all: &[Stretch]) -> String {
    const NOTICEABLE: f64 = 0.01;
    const MOST_TOLD: usize = 4;
    let mut told: Vec<_> =
        all.iter().filter(|stretch| stretch.to - stretch.from >= NOTICEABLE * width).collect();
    told.dedup_by_key(|stretch| stretch.prospect);
    let label = |stretch: &Stretch| prospect_label(species, stretch.prospect);
    let places = places(width / 100.0);
    match &told[..] {
        [only] if all.len() == 1 => format!("{}, at every {key}", capitalised(&label(only))),
        [only] => format!("{}, at nearly every {key}", capitalised(&label(only))),
        [first, rest @ ..] if told.len() <= MOST_TOLD => {
            let then = |next: &&Stretch| {
                format!(", then {} from about {}", label(next), decimals(next.from, places))
            };
            format!("As {key} rises: {}{}", label(first), rest.iter().map(then).collect::<String>())
        }
        _ => format!("Along {key}, who persists changes {} times", all.len() - 1),
    }
}

/// The decimals that tell apart values so far apart.
fn places(spacing: f64) -> usize {
    (-libm::log10(spacing)).ceil().clamp(0.0, 14.0) as usize
}

/// Empty for a model of one species.
pub fn outcomes(sweep: &Sweep, columns: &[AttractorsAtValue]) -> Sheet {
    let species = sweep.setup.model.species();
    let places = places((sweep.to - sweep.from) / columns.len().max(1) as f64);
    let rows = stretches(columns).into_iter().filter(|_| !species.is_empty()).map(|stretch| {
        vec![
            Cell::decimals(stretch.from, places),
            Cell::decimals(stretch.to, places),
            Cell::Prose(capitalised(&prospect_label(species, stretch.prospect))),
        ]
    });
    Sheet::new("Who persists", ["From", "To", "Outcome"], rows).caption(
        "Without noise. The start decides where there are attractors with different survivors.",
    )
}

pub fn bifurcations(sweep: &Sweep, longest: usize, found: &[Bifurcation]) -> Sheet {
    let rows = found.iter().map(|bifurcation| {
        let period = bifurcation.points.len();
        vec![
            Cell::significant(bifurcation.at, 7),
            Cell::text(bifurcation.kind.name()),
            Cell::Text(Regime::of_period(period).label()),
            Cell::text(if bifurcation.changes_stability {
                "Yes"
            } else {
                "No, unstable on both sides"
            }),
            Cell::text(bifurcation.onset()),
        ]
    });
    let key = &sweep.setup.model.spec().parameters[sweep.parameter].key;
    Sheet::new("Bifurcations", [key, "Kind", "Of the", "Stability changes", "Onset"], rows).caption(
        format!(
            "Of the skeleton's equilibria and its cycles up to period {longest}. A cycle that is \
             stable only in a narrow window can be missed: zoom in to search more finely. At a \
 soft onset the new motion grows from nothing; at an abrupt one the numbers jump."
        ),
    )
}

pub fn windows(sweep: &Sweep, columns: &[AttractorsAtValue]) -> Sheet {
    let spacing = (sweep.to - sweep.from) / columns.len().max(1) as f64;
    let places = places(spacing);
    let rows =
        coexistence::condensed(coexistence::windows(sweep, columns)).into_iter().map(|window| {
            // Each value stands for the stretch halfway to its neighbours.
            vec![
                Cell::decimals((window.from - spacing / 2.0).max(sweep.from), places),
                Cell::decimals((window.to + spacing / 2.0).min(sweep.to), places),
                Cell::Prose(window.description),
            ]
        });
    Sheet::new("Coexisting attractors", ["From", "To", "What is there"], rows).caption(
        "From 17 starts at each value, with each attractor followed both ways. One with a very \
         small basin can be missed.",
    )
}
