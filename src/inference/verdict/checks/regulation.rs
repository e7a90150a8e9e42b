//! Is an equilibrium really in the data? A crowding term finds one in nearly any random walk.

use crate::dynamics::attractors::classification::AttractorKind;
use crate::inference::settings::Zeros;
use crate::inference::testing::density_dependence::{MOST_SIMULATIONS, design, test};
use crate::inference::testing::significance::LEVEL;
use crate::inference::verdict::regime::{Doubt, attractor_of};
use crate::inference::verdict::{Case, Check, Findings, Level, Reason, Remedy};
use crate::text::p_clause;

/// Enough to clear a plain case. Any other gets the whole test, whose p-value the user can see.
const FEW_SIMULATIONS: usize = 499;

/// For one count under one treatment, since the test pools all that it is given.
pub fn check(case: &Case) -> Option<Findings> {
    let fit = case.fit;
    let [treatment] = &fit.treatments[..] else { return None };
    let own = design(case.dataset, &fit.model, &fit.settings, Zeros::Drop)?;
    if attractor_of(&fit.model, &treatment.parameters, &treatment.start).kind
        != AttractorKind::Equilibrium
    {
        return None;
    }
    let p_from = |simulations| test(&own.problem, simulations).and_then(|test| test.p);
    let p =
        p_from(FEW_SIMULATIONS).filter(|&p| p < LEVEL / 5.0).or_else(|| p_from(MOST_SIMULATIONS));
    if p.is_some_and(|p| p < LEVEL) {
        return None;
    }
    let reason = Reason {
        check: Check::Regulation,
        level: Level::Caution,
        gist: "the data do not show density dependence".into(),
        message: format!(
            "A population with no crowding at all could give these counts{}. The fit finds some \
             crowding in nearly any series, and here it may be chance.",
            p.map(|p| format!(" ({})", p_clause(p))).unwrap_or_default()
        ),
        remedy: Remedy::CompareModels,
    };
    let doubts = vec![Doubt { place: 0, name: "No regulation".into() }];
    Some(Findings { doubts, ..Some(reason).into() })
}
