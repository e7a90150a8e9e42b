//! The bifurcation diagram in words and tables.

use super::coexistence;
use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::bifurcation::kinds::Bifurcation;
use crate::dynamics::diagrams::coexistence::AttractorsAtValue;
use crate::dynamics::diagrams::sweep::Sweep;
use crate::model::Model;
use crate::scenario::Scenario;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, exact, percent};

pub fn headline(
    scenario: &Scenario,
    bifurcations: Option<usize>,
    columns: Option<&[AttractorsAtValue]>,
) -> String {
    let axis = scenario.bifurcation.axis;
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
    parts.extend(
        share(|column| column.attractors.len() > 1)
            .map(|share| format!("coexistence over {}", percent(share))),
    );
    let unsure = share(|column| column.undetermined).filter(|&share| share >= 0.1);
    parts.extend(unsure.map(|share| format!("undetermined over {}", percent(share))));
    let key = scenario.spec().parameters.get(axis.parameter).map_or("", |p| &p.key);
    match parts.is_empty() {
        true => {
            format!("The long run along {key}, from {} to {}", exact(axis.from), exact(axis.to))
        }
        false => format!("Along {key}: {}", parts.join(", ")),
    }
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
    let places = (-libm::log10(spacing)).ceil().clamp(0.0, 14.0) as usize;
    let rows = coexistence::condensed(coexistence::windows(columns)).into_iter().map(|window| {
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
