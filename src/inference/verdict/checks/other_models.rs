//! What do all the models of one count say, and does the fitted one go against them?

use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::attractors::regime::Regime;
use crate::inference::behaviour::{Basis, Behaviour, Kind, Name, Unanswered, weigh};
use crate::inference::result::Fit;
use crate::inference::verdict::finding::Finding;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::regime::{Doubt, attractor_of};
use crate::inference::verdict::{Case, CheckResult};
use crate::model::Model;

/// A model this far behind in AICc has under 1% of the weight of the best.
const FAR_BEHIND: f64 = 10.0;

pub fn check(case: &Case) -> CheckResult {
    let Case { dataset, fit, .. } = *case;
    let behaviour =
        fit.behaviour.clone().unwrap_or_else(|| weigh(dataset, &fit.model, &fit.settings));
    let treatment = &fit.treatments[0];
    let fitted = attractor_of(&fit.model, &treatment.parameters, &treatment.start);
    let is_named = fit.variants.is_empty();
    let is_bounded = !matches!(fitted.kind, AttractorKind::Extinct | AttractorKind::Diverged);
    let claims_regulation = is_named && is_bounded && !fit.model.spec().parameters.is_empty();
    let is_doubted = behaviour.names.first().is_some_and(|name| name.kind.is_unregulated());
    let unregulated = (claims_regulation && is_doubted).then_some(Reason {
        finding: Finding::NoRegulation { p: None },
        level: Level::Caution,
        remedy: Remedy::CompareModels,
    });
    let reasons =
        [unanswered(&behaviour), far_behind(fit, &behaviour).filter(|_| is_named), unregulated];
    let regimes = behaviour.names.iter().filter_map(as_regime);
    let others = regimes.filter(|&regime| regime != fitted.observable_regime());
    let places = 0..fit.leading_treatments().len();
    let doubts = others.flat_map(|regime| places.clone().map(move |place| Doubt { place, regime }));
    CheckResult {
        reasons: reasons.into_iter().flatten().collect(),
        doubts: doubts.collect(),
        behaviour: Some(behaviour),
        ..CheckResult::default()
    }
}

fn unanswered(behaviour: &Behaviour) -> Option<Reason> {
    let Basis::Unanswered(why) = behaviour.basis else { return None };
    let (level, remedy) = match why {
        Unanswered::TooManyNames => return None,
        Unanswered::TooFew { .. } => (Level::Caution, Remedy::ShowProfiles),
        Unanswered::FewStarts { .. } => (Level::Unreliable, Remedy::ShowResiduals),
        Unanswered::NoModelFits { .. } => (Level::Unreliable, Remedy::ShowResiduals),
    };
    Some(Reason { finding: Finding::NoBehaviour(why), level, remedy })
}

/// A handicap guards against finding regulation, and is no reason to say that a model fits badly.
fn far_behind(fit: &Fit, behaviour: &Behaviour) -> Option<Reason> {
    let best = behaviour.models.first()?;
    let fitted = behaviour.models.iter().filter(|ranked| ranked.model == fit.model);
    let gap = fitted.filter_map(|ranked| ranked.aicc).reduce(f64::min)? - best.aicc?;
    (gap > FAR_BEHIND).then(|| Reason {
        finding: Finding::BetterModel { best: best.clone(), gap },
        level: Level::Caution,
        remedy: Remedy::other_models(fit).unwrap_or(Remedy::CompareModels),
    })
}

fn as_regime(name: &Name) -> Option<Regime> {
    Some(match name.kind {
        Kind::Growing | Kind::Declining | Kind::Drifting => Regime::NoRegulation,
        Kind::Equilibrium => Regime::Equilibrium,
        Kind::Cycle => Regime::Cycle(name.period?.round() as usize),
        Kind::Chaos => Regime::Chaos,
        Kind::Extinct => Regime::Extinction,
        Kind::Seasonal => return None,
    })
}
