//! Growth at low density and elasticities, as tables.

use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::stability::demography::{LowDensity, elasticities, low_density};
use crate::model::Model;
use crate::model::setup::Setup;
use crate::sheet::{Cell, Sheet};

pub fn sheets(setup: &Setup, equilibrium: &Cycle) -> Vec<Sheet> {
    let rare = low_density(setup.model.without_totals(), &setup.parameters);
    let rare = rare.into_iter().flat_map(|growth_while_rare| {
        [growth(setup, &growth_while_rare), stages(setup, &growth_while_rare)]
    });
    rare.chain([sensitivity(setup, equilibrium)]).collect()
}

fn growth(setup: &Setup, rare: &LowDensity) -> Sheet {
    let span = if setup.model.lap() > 1 { "period of the habitat" } else { "step" };
    let row = |name: String, value: f64| vec![Cell::Text(name), Cell::significant(value, 6)];
    let r0 = rare.r0.filter(|r0| r0.is_finite());
    let rows = [row(format!("λ, the growth in one {span}"), rare.lambda)]
        .into_iter()
        .chain(r0.map(|r0| row("R₀, the offspring in one lifetime".into(), r0)));
    let assumption = match r0.is_some() && rare.assumes_births {
        true => {
            " R₀ takes the first equation as births and the others as survivors. If that is wrong, \
             write the terms as births(…) and survivors(animals, chance)."
        }
        false => "",
    };
    Sheet::new("Growth at low density", ["Quantity", "Value"], rows).caption(format!(
        "From the slopes at zero. A rare population grows if λ is above 1.{assumption}"
    ))
}

fn stages(setup: &Setup, rare: &LowDensity) -> Sheet {
    let all =
        setup.model.spec().stages.iter().zip(&rare.stable_stages).zip(&rare.reproductive_values);
    let rows = all.map(|((stage, &share), &value)| {
        vec![Cell::text(&stage.name), Cell::decimals(share, 4), Cell::significant(value, 5)]
    });
    Sheet::new("Stages at low density", ["Stage", "Stable share", "Reproductive value"], rows)
        .caption(
            "The shares that a rare population keeps as it grows, and what one animal adds to its \
         future, against one of the first stage.",
        )
}

fn sensitivity(setup: &Setup, equilibrium: &Cycle) -> Sheet {
    let spec = setup.model.spec();
    let all =
        spec.parameters.iter().zip(elasticities(&setup.model, &setup.parameters, equilibrium));
    let rows = all.filter(|(_, by_stage)| by_stage.iter().any(Option::is_some)).map(
        |(parameter, by_stage)| {
            let cells = by_stage.into_iter().map(|value| Cell::decimals(value, 4));
            [Cell::text(&parameter.key)].into_iter().chain(cells).collect()
        },
    );
    let header =
        ["Parameter"].into_iter().chain(spec.variables().iter().map(|stage| stage.symbol.as_str()));
    Sheet::new("Elasticities of the equilibrium", header, rows)
        .caption("The percentage by which each count moves when the parameter rises by 1%.")
}
