//! Is an equilibrium really in the data? A crowding term finds one in nearly any random walk.

use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::attractors::regime::Regime;
use crate::inference::result::Fit;
use crate::inference::settings::Zeros;
use crate::inference::testing::density_dependence::{MOST_SIMULATIONS, design, test};
use crate::inference::testing::significance::LEVEL;
use crate::inference::verdict::finding::Finding;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::regime::{Doubt, attractor_of};
use crate::inference::verdict::{Case, CheckResult, Checked, nothing_found};
use crate::model::Model;

/// Enough to clear a plain case. Any other gets the whole test, whose p-value the user can see.
const FEW_SIMULATIONS: usize = 499;

/// For one count under one treatment, since the test pools all that it is given.
pub fn check(case: &Case) -> Checked {
    let fit = case.fit;
    if !predicts_one_equilibrium(fit) {
        return nothing_found();
    }
    let design = design(case.dataset, &fit.settings, Zeros::Drop)?;
    let p_from = |simulations| test(&design.problem, simulations).and_then(|test| test.p);
    let p =
        p_from(FEW_SIMULATIONS).filter(|&p| p < LEVEL / 5.0).or_else(|| p_from(MOST_SIMULATIONS));
    if p.is_some_and(|p| p < LEVEL) {
        return nothing_found();
    }
    Ok(unregulated(Finding::NoRegulation { p }))
}

/// Whether it is of one count under one treatment, which settles.
pub fn predicts_one_equilibrium(fit: &Fit) -> bool {
    let [treatment] = &fit.treatments[..] else { return false };
    fit.model.dimension() == 1
        && attractor_of(&fit.model, &treatment.parameters, &treatment.start).kind
            == AttractorKind::Equilibrium
}

pub fn unregulated(finding: Finding) -> CheckResult {
    let reason = Reason { finding, level: Level::Caution, remedy: Remedy::CompareModels };
    CheckResult { doubts: vec![Doubt { place: 0, regime: Regime::NoRegulation }], ..reason.into() }
}
