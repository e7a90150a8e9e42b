//! A run left alone beside one that is not.

use crate::app::charts::dynamics::series::{count_axis, step_axis, steps};
use crate::app::charts::figure::*;
use crate::dynamics::runs::interventions::Outcome;
use crate::model::Spec;
use crate::sheet::{Cell, Sheet};

/// The first stage in each, on one scale, for at most `length` steps.
pub fn figure(spec: &Spec, outcomes: &[Outcome; 2], names: [&str; 2], length: usize) -> Figure {
    let counts = |outcome: &Outcome| {
        outcome.sample.iter().take(length).map(|state| state[0]).collect::<Vec<_>>()
    };
    let title = |name: &str| format!("{name}: {}", symbol_markup(&spec.stages[0].symbol));
    let mut figure = Figure::stacked(&step_axis(spec), &names.map(|name| count_axis(&title(name))));
    figure.layout["yaxis2"]["matches"] = "y".into();
    for (index, counts) in outcomes.iter().map(counts).enumerate() {
        let trace = line(steps(0, counts.len()), counts, &stage_colour(0), 1.2);
        figure.add(trace.name(names[index]).y_axis(Figure::panel(index)));
    }
    figure
}

pub fn sheet(spec: &Spec, outcomes: &[Outcome], names: &[&str]) -> Sheet {
    let row = |name: String, cell: &dyn Fn(&Outcome) -> Cell| {
        [Cell::Text(name)].into_iter().chain(outcomes.iter().map(cell)).collect()
    };
    let mut rows = Vec::new();
    for (i, stage) in spec.variables().iter().enumerate() {
        rows.push(row(format!("Mean {}", stage.symbol), &|outcome| {
            Cell::significant(outcome.means[i], 4)
        }));
        rows.push(row(format!("SD of {}", stage.symbol), &|outcome| {
            Cell::significant(outcome.deviations[i], 3)
        }));
        rows.push(row(format!("Amplitude of {}", stage.symbol), &|outcome| {
            Cell::significant(outcome.ranges[i], 3)
        }));
    }
    if outcomes[1].moved_in_all > 0.0 {
        rows.push(row("Animals moved in all".into(), &|outcome| {
            Cell::significant(outcome.moved_in_all, 3)
        }));
        rows.push(row("Steps with a move".into(), &|outcome| Cell::percent(outcome.applied)));
        rows.push(row("Animals moved per step".into(), &|outcome| {
            Cell::significant(outcome.moved, 3)
        }));
    }
    Sheet::new("Outcome", ["Measure"].iter().chain(names).copied(), rows).caption(
        "These figures use the counts at each census, before any animals are moved. Amplitude is \
         the highest count minus the lowest, averaged over replicates.",
    )
}
