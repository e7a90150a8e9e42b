//! A pinned set of values beside the current one.

use super::species::attractor_label;
use crate::choice::Choice;
use crate::dynamics::attractors::behaviour::Behaviour;
use crate::dynamics::bifurcation::continuation::Continuation;
use crate::model::Model;
use crate::model::setup::Setup;
use crate::sheet::{Cell, Sheet};
use crate::text::{exact, listed, round_significant, significant};

pub struct Side<'a> {
    pub setup: &'a Setup,
    pub behaviour: &'a Behaviour,
    /// Along the parameter of a diagram, if there is one.
    pub branches: Option<&'a Continuation>,
}

fn value(number: Option<f64>) -> Cell {
    let text = |value| exact(round_significant(value, 6)).replace('-', "−");
    number.map_or(Cell::text("–"), |value| Cell::Number {
        value,
        text: text(value),
        flagged: false,
        shade: 0.0,
    })
}

/// The pinned side first.
pub fn side_by_side(sides: [Side; 2]) -> Sheet {
    let mut rows = Vec::new();
    let mut add = |name: Cell, cell: &dyn Fn(&Side) -> Cell| {
        let [pinned, current] = sides.each_ref().map(cell);
        let mark = Cell::text(if pinned == current { "" } else { "Differs" });
        rows.push(vec![name, pinned, current, mark]);
    };
    add(Cell::text("Long run"), &|Side { setup, behaviour, .. }| {
        let attractor = behaviour.attractor();
        Cell::Prose(attractor_label(setup.model.species(), attractor.survivors, attractor.regime()))
    });
    add(Cell::text("Lyapunov exponent"), &|side| {
        Cell::decimals(side.behaviour.attractor().exponent(), 3)
    });
    if sides.iter().all(|side| side.branches.is_some()) {
        add(Cell::text("Stability changes at"), &|side| {
            let all = side.branches.iter().flat_map(|branches| &branches.bifurcations);
            let places = all.filter(|found| found.changes_stability).map(|b| significant(b.at, 4));
            Cell::Prose(
                Some(listed(places)).filter(|text| !text.is_empty()).unwrap_or("None".into()),
            )
        });
    }
    if sides[0].setup.model != sides[1].setup.model {
        add(Cell::text("Model"), &|side| Cell::Quoted(side.setup.model.title().into()));
    }
    let [pinned, current] = sides.each_ref().map(|side| side.setup.model.spec());
    let only_pinned =
        pinned.parameters.iter().filter(|p| current.parameter_index(&p.key).is_none());
    for parameter in current.parameters.iter().chain(only_pinned) {
        add(Cell::Symbol(parameter.key.clone()), &|Side { setup, .. }| {
            value(setup.model.spec().parameter_index(&parameter.key).map(|i| setup.parameters[i]))
        });
    }
    for (index, stage) in current.variables().iter().enumerate() {
        add(Cell::Text(format!("{} at the start", stage.symbol)), &|side| {
            value(side.setup.start.get(index).copied())
        });
    }
    add(Cell::text("Noise"), &|side| Cell::text(side.setup.noise.label()));
    Sheet::new("The two sets", ["Quantity", "Pinned", "Current", ""], rows)
        .caption("The long-run behaviour and its Lyapunov exponent are found without noise.")
}
