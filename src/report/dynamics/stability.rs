//! Equilibria in words and tables.

use crate::dynamics::cycles::periodic_orbit::{Cycle, EDGE};
use crate::dynamics::stability::equilibria::MOST_EQUILIBRIA;
use crate::dynamics::stability::linearisation::{Eigenvalue, modulus};
use crate::dynamics::stability::saddle::Saddle;
use crate::model::Model;
use crate::model::derived::Total;
use crate::model::setup::Setup;
use crate::sheet::{Cell, Sheet};
use crate::text::{decimals, significant};

pub fn complex_text(value: Eigenvalue) -> String {
    let part = |x: f64| if x.abs() < 1e4 { decimals(x, 4) } else { significant(x, 4) };
    match value.im {
        0.0 => part(value.re),
        im => {
            format!("{} {} {}i", part(value.re), if im > 0.0 { '+' } else { '−' }, part(im.abs()))
        }
    }
}

/// "S + I never changes, so it is held at its start of 1000", for each total.
pub fn held_totals(setup: &Setup) -> impl Iterator<Item = String> {
    setup.model.totals().iter().map(|Total { weights, value, .. }| {
        let terms = weights.iter().zip(&setup.model.spec().stages).filter(|term| *term.0 != 0.0);
        let terms = terms.map(|(&weight, stage)| match weight {
            1.0 => stage.symbol.clone(),
            _ => format!("{} {}", significant(weight, 4), stage.symbol),
        });
        format!(
            "{} never changes, so it is held at its starting value of {}",
            terms.collect::<Vec<_>>().join(" + ").replace("+ −", "− "),
            significant(*value, 4)
        )
    })
}

pub fn notes(setup: &Setup, found: usize) -> Vec<String> {
    let lap = setup.model.lap();
    let lap = (lap > 1).then(|| {
        format!(
            "The habitat repeats every {lap} steps, so states and slopes are those of one period \
             from step 0."
        )
    });
    let cut = (found >= MOST_EQUILIBRIA)
        .then(|| format!("The search stops at {found} equilibria, and there may be more."));
    let totals = held_totals(setup).map(|held| held + ", and its eigenvalue of 1 is set aside.");
    totals.chain(lap).chain(cut).collect()
}

pub fn sheets(setup: &Setup, equilibria: &[Cycle], saddle: &Saddle) -> [Sheet; 3] {
    let stages = &setup.model.spec().stages;
    let header = |before: &[&str], after: &[&str]| -> Vec<String> {
        let symbols = stages.iter().map(|stage| stage.symbol.as_str());
        before
            .iter()
            .copied()
            .chain(symbols)
            .chain(after.iter().copied())
            .map(String::from)
            .collect()
    };
    let list = equilibria.iter().map(|equilibrium| {
        let counts = equilibrium.points[0].iter().map(|&count| Cell::significant(count, 5));
        [Cell::text(type_in_words(equilibrium))]
            .into_iter()
            .chain(counts)
            .chain([Cell::significant(equilibrium.radius(), 4)])
            .collect()
    });
    let modes = saddle.eigenvalues.iter().zip(saddle.eigenvectors()).map(|(&value, vector)| {
        let entries = vector.into_iter().map(|entry| Cell::Text(complex_text(entry)));
        [Cell::Text(complex_text(value)), Cell::decimals(modulus(value), 4)]
            .into_iter()
            .chain(entries)
            .collect()
    });
    let slopes = saddle.jacobian.row_iter().zip(stages).map(|(row, stage)| {
        let entries = row.iter().map(|&slope| Cell::significant(slope, 4));
        [Cell::Text(format!("{}′", stage.symbol))].into_iter().chain(entries).collect()
    });
    [
        Sheet::new("Equilibria", header(&["Type"], &["Largest |λ|"]), list),
        Sheet::new("Eigenvalues and eigenvectors", header(&["Eigenvalue λ", "|λ|"], &[]), modes),
        Sheet::new("Jacobian", header(&["Slope of"], &[]), slopes),
    ]
}

/// "Saddle", "Stable spiral".
pub fn type_in_words(equilibrium: &Cycle) -> &'static str {
    let outside = equilibrium.eigenvalues().filter(|&value| modulus(value) > 1.0).count();
    let Some(leading) = equilibrium.eigenvalues().next() else {
        return "Unstable, with an infinite slope";
    };
    match (outside, leading.im.abs() > EDGE) {
        _ if (equilibrium.radius() - 1.0).abs() <= EDGE => "On the edge of stability",
        _ if equilibrium.corner_growth.is_some() => match equilibrium.is_stable() {
            true => "Stable: a small push dies away",
            false => "Unstable: a small push grows",
        },
        (0, true) => "Stable spiral",
        (0, false) if leading.re < -EDGE => "Stable, with damped oscillations",
        (0, false) => "Stable node",
        (all, true) if all == equilibrium.multipliers.len() => "Unstable spiral",
        (all, false) if all == equilibrium.multipliers.len() => "Repeller",
        (_, true) => "Spiral saddle",
        (_, false) => "Saddle",
    }
}
