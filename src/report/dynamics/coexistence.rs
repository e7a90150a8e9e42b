//! Sums up a search for coexisting attractors in stretches of the parameter.

use serde::Serialize;

use super::species::outcome_label;
use crate::dynamics::attractors::classification::Attractor;
use crate::dynamics::attractors::coexistence::MOST_ATTRACTORS;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::diagrams::coexistence::AttractorsAtValue;
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::persistence::outcome::Outcome;
use crate::sorting::SharedSort;
use crate::text::listed;

/// More undetermined stretches than this are given as one.
const MOST_UNDETERMINED: usize = 6;

/// A stretch of the parameter on which attractors coexist, or the runs were too short to tell.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Window {
    pub from: f64,
    pub to: f64,
    pub undetermined: bool,
    pub description: String,
}

pub fn windows(sweep: &Sweep, columns: &[AttractorsAtValue]) -> Vec<Window> {
    let class = |column: &AttractorsAtValue| {
        (column.attractors.len() > 1, column.undetermined && column.attractors.len() < 2)
    };
    let window = |run: &[AttractorsAtValue]| {
        let name = |found: &Attractor| {
            let regime = Regime::new(found.kind, found.period);
            let name = match found.survivors.filter(|left| left.count() > 0) {
                Some(left) => {
                    let who = outcome_label(sweep.setup.model.species(), Outcome::Survivors(left));
                    format!("{} ({who})", regime.noun())
                }
                None => regime.label().to_lowercase(),
            };
            (found.kind, found.period, name)
        };
        let mut kinds: Vec<_> = run.iter().flat_map(|c| &c.attractors).map(name).collect();
        kinds.order_by(Ord::cmp);
        kinds.dedup();
        let undetermined = class(&run[0]).1;
        let description = match run.iter().map(|column| column.attractors.len()).max() {
            _ if undetermined => {
                "Undetermined: 100,000 steps are too few to tell, or nothing attracts".into()
            }
            most => {
                let names = listed(kinds.iter().map(|(.., name)| name));
                match most.unwrap_or(0) {
                    MOST_ATTRACTORS => format!("{MOST_ATTRACTORS} or more at once, among: {names}"),
                    most => format!("Up to {most} at once, among: {names}"),
                }
            }
        };
        Window { from: run[0].at, to: run[run.len() - 1].at, undetermined, description }
    };
    columns
        .chunk_by(|a, b| class(a) == class(b))
        .filter(|run| class(&run[0]) != (false, false))
        .map(window)
        .collect()
}

/// For a table on the page.
pub fn condensed(mut all: Vec<Window>) -> Vec<Window> {
    let unsure: Vec<_> = all
        .iter()
        .filter(|window| window.undetermined)
        .map(|window| (window.from, window.to))
        .collect();
    if let [(from, _), .., (_, to)] = unsure[..]
        && unsure.len() > MOST_UNDETERMINED
    {
        all.retain(|window| !window.undetermined);
        let description =
            "Undetermined in many places, as ticked along the top of the diagram".into();
        all.push(Window { from, to, undetermined: true, description });
    }
    all
}
