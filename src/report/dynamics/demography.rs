//! Growth of a matrix model or at low density, and elasticities, as words and tables.

use serde::{Deserialize, Serialize};

use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::stability::demography::{LowDensity, elasticities, is_linear, low_density};
use crate::model::Model;
use crate::model::setup::Setup;
use crate::sheet::{Cell, Sheet};
use crate::text::{decimals, percent, significant};

const MARKS: &str = "To say which is which, write births(…) and survivors(animals, chance).";

pub fn sheets(setup: &Setup, equilibrium: &Cycle) -> Vec<Sheet> {
    let rare = low_density(setup.model.without_totals(), &setup.parameters);
    let rare = rare.into_iter().flat_map(|rare| projection_sheets(setup, &rare, " at low density"));
    rare.chain([sensitivity(setup, equilibrium)]).collect()
}

/// What the Stability view leads with, for a model that is a matrix and nothing more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MatrixModel {
    pub headline: String,
    pub detail: String,
    pub sheets: [Sheet; 3],
}

impl MatrixModel {
    pub fn of(setup: &Setup) -> Option<Self> {
        let Setup { model, parameters, .. } = setup;
        let is_plain =
            model.lap() == 1 && model.totals().is_empty() && is_linear(model, parameters);
        let found = is_plain.then(|| low_density(model, parameters))??;
        let stages = model.spec().stages.iter().zip(&found.stable_stages);
        let (commonest, share) = stages.max_by(|a, b| a.1.total_cmp(b.1))?;
        let lambda = found.lambda;
        let change = format!("{}%", significant(100.0 * (lambda - 1.0).abs(), 2));
        let fate = match lambda {
            2.0.. => format!("grows {}-fold each step", significant(lambda, 3)),
            1.0.. => format!("grows by {change} each step"),
            _ => format!("shrinks by {change} each step"),
        };
        let detail = match found.converges {
            true => format!(
                "That rate holds in the long run, when each stage keeps a fixed share. The largest \
                 is {}, with {}.",
                commonest.name,
                percent(*share)
            ),
            false => "That rate is an average. The mix of stages goes round a cycle, and does not \
                 settle."
                .into(),
        };
        Some(Self {
            headline: format!("The population {fate}: λ = {}", decimals(lambda, 4)),
            detail,
            sheets: projection_sheets(setup, &found, ""),
        })
    }
}

/// `when` ends each title.
fn projection_sheets(setup: &Setup, rare: &LowDensity, when: &str) -> [Sheet; 3] {
    [growth(setup, rare), stages(setup, rare), entries(setup, rare)]
        .map(|sheet| Sheet { title: format!("{}{when}", sheet.title), ..sheet })
}

fn entries(setup: &Setup, rare: &LowDensity) -> Sheet {
    let stages = setup.model.spec().variables();
    let largest = rare.elasticities.iter().flatten().copied().fold(f64::MIN_POSITIVE, f64::max);
    let rows = stages.iter().zip(&rare.elasticities).map(|(stage, row)| {
        let cells = row.iter().map(|&value| Cell::decimals(value, 4).shade(value / largest));
        [Cell::Text(format!("To {}", stage.symbol))].into_iter().chain(cells).collect()
    });
    let from = stages.iter().map(|stage| format!("From {}", stage.symbol));
    Sheet::new("Elasticities of λ", ["Entry".to_owned()].into_iter().chain(from), rows).caption(
        "The percentage by which λ rises when one entry of the matrix rises by 1%. They add up \
         to 1, and the deepest colour marks the entry that matters most.",
    )
}

fn growth(setup: &Setup, rare: &LowDensity) -> Sheet {
    let span = if setup.model.lap() > 1 { "period of the habitat" } else { "step" };
    let row = |name: String, value: f64| vec![Cell::Text(name), Cell::significant(value, 6)];
    let r0 = rare.r0.filter(|r0| r0.is_finite());
    let rows = [row(format!("λ, the growth in one {span}"), rare.lambda)]
        .into_iter()
        .chain(r0.map(|r0| row("R₀, the offspring in one lifetime".into(), r0)));
    let first = &setup.model.spec().stages[0].symbol;
    let assumption = match rare.r0_if_born {
        _ if r0.is_none() || !rare.assumes_births => String::new(),
        Some(other) => format!(
            " R₀ takes the first equation as births, but its term in {first} as animals that stay \
             in that stage. If those are births too, R₀ is {}. {MARKS}",
            significant(other, 5)
        ),
        None => {
            format!(" R₀ takes the first equation as births and the others as survivors. {MARKS}")
        }
    };
    Sheet::new("Growth", ["Quantity", "Value"], rows)
        .caption(format!("A small population grows if λ is above 1.{assumption}"))
}

fn stages(setup: &Setup, rare: &LowDensity) -> Sheet {
    let all =
        setup.model.spec().stages.iter().zip(&rare.stable_stages).zip(&rare.reproductive_values);
    let rows = all.map(|((stage, &share), &value)| {
        vec![Cell::text(&stage.name), Cell::decimals(share, 4), Cell::significant(value, 5)]
    });
    Sheet::new("Stages", ["Stage", "Stable share", "Reproductive value"], rows).caption(
        "A stable share is the fraction in that stage as the population grows. Reproductive value \
         is what one animal adds to future numbers, compared with one of the first stage.",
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
