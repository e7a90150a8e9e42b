//! The sentence that a fit leads with.

use crate::dynamics::attractors::regime::Regime;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::{Level, Reason};
use crate::inference::verdict::regime::PredictedRegime;
use crate::text::listed;

/// "Caution: the cultures differ. The fit predicts a 2-cycle". An unreliable fit names no regime.
pub fn headline(verdict: &Verdict) -> String {
    let gists = listed(verdict.gists());
    match verdict.level {
        Level::Sound => format!("Sound. {}", prediction(verdict)),
        Level::Caution => format!("Caution: {gists}. {}", prediction(verdict)),
        Level::Unreliable => format!("Unreliable: {gists}"),
    }
}

fn prediction(verdict: &Verdict) -> String {
    let (uncertain, firm): (Vec<_>, Vec<_>) =
        verdict.regimes.iter().partition(|regime| regime.is_uncertain());
    let mut regimes = Vec::new();
    for regime in firm.iter().map(|predicted| predicted.attractor.regime()) {
        if !regimes.contains(&regime) {
            regimes.push(regime);
        }
    }
    let predicted =
        format!("The fit predicts {}", listed(regimes.into_iter().map(Regime::with_article)));
    match uncertain[..] {
        [] => predicted,
        [only] if firm.is_empty() => format!("The regime is uncertain: {}", only.choices()),
        _ if firm.is_empty() => "The regime is uncertain in every treatment".into(),
        _ => format!(
            "{predicted} for {} of {} treatments, and the regime is uncertain in the rest",
            firm.len(),
            verdict.regimes.len()
        ),
    }
}

impl Verdict {
    /// The gists of the gravest reasons: two at most. Checks that could not run share one.
    pub fn gists(&self) -> Vec<String> {
        let gravest = self.reasons.iter().filter(|reason| reason.level == self.level);
        let (not_run, found): (Vec<_>, Vec<_>) = gravest.partition(|reason| reason.is_not_run());
        let not_run = match not_run[..] {
            [] => None,
            [only] => Some(only.gist()),
            _ => Some(format!("{} checks could not be made", not_run.len())),
        };
        found.into_iter().map(Reason::gist).chain(not_run).take(2).collect()
    }
}

impl PredictedRegime {
    /// "8-cycle or chaos".
    pub fn choices(&self) -> String {
        let regimes = [self.attractor.observable_regime()].into_iter().chain(self.others.clone());
        let names: Vec<_> = regimes.take(3).map(Regime::noun).collect();
        match &names[..] {
            [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
            _ if self.repels() => "the run rests on a state that repels".into(),
            _ => format!("{} at the estimates, and no others could be tried", names.concat()),
        }
    }
}
