//! What a fit says that its treatments do in the long run.

use super::reasons::core_in_words;
use crate::dynamics::attractors::regime::Regime;
use crate::inference::result::{Fit, Treatment};
use crate::inference::settings::CONTROLS;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::regime::{Call, PredictedRegime};
use crate::sorting::SharedSort;
use crate::text::{capitalised, listed, percent};

/// Treatments that one clause of the headline names. More are only counted.
const MOST_NAMED: usize = 3;

impl PredictedRegime {
    /// "8-cycle or chaos".
    pub fn choices(&self) -> String {
        let most = if self.shares.is_some() { 2 } else { 3 };
        let names: Vec<_> = self.candidates().into_iter().take(most).map(Regime::noun).collect();
        match &names[..] {
            // "a long cycle or loop or chaos" would be hard to read.
            [first, last] if first.contains(" or ") || last.contains(" or ") => {
                format!("{first}, or else {last}")
            }
            [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
            _ if self.repels() => "the run rests on a state that repels".into(),
            _ => format!("{} at the estimates, and no others could be tried", names.concat()),
        }
    }

    /// "3-cycle", "probably chaos", "8-cycle or chaos".
    pub fn in_brief(&self) -> String {
        match self.call() {
            Call::Firm(regime) => regime.noun(),
            Call::Probable(regime, _) => format!("probably {}", regime.noun()),
            Call::Uncertain => self.choices(),
        }
    }

    fn support(&self) -> f64 {
        self.shares.iter().flat_map(|drawn| drawn.shares.first()).map(|first| first.1).sum()
    }
}

/// The sentence of a fit that may name regimes.
pub fn answer(fit: &Fit, verdict: &Verdict) -> String {
    let all = verdict.leading_regimes(fit);
    let words = match &all[..] {
        [] => "the model is fitted".into(),
        [(_, first), rest @ ..] if rest.iter().all(|(_, r)| r.in_brief() == first.in_brief()) => {
            of_one(first, if rest.is_empty() { "" } else { " in every treatment" })
        }
        _ => of_several(&all),
    };
    match verdict.core() {
        Some(core) => format!("In {}, {words}", core_in_words(core)),
        // A label is the user's, or a symbol, and keeps its case.
        None if words.starts_with("the ") => capitalised(&words),
        None => words,
    }
}

fn of_one(regime: &PredictedRegime, scope: &str) -> String {
    let told = |regime: Regime| format!("{}{scope}: {}", regime.conduct(), regime.with_article());
    match regime.call() {
        Call::Firm(regime) => format!("the fit predicts that the numbers {}", told(regime)),
        Call::Probable(regime, _) if !scope.is_empty() => {
            format!("the numbers probably {}", told(regime))
        }
        Call::Probable(regime, share) => {
            format!("the numbers probably {} ({} likely)", told(regime), percent(share))
        }
        Call::Uncertain => {
            format!("the data cannot tell what the numbers do{scope}: {}", regime.choices())
        }
    }
}

/// Two clauses at most, since each treatment also has its row. Chaos is what an experiment looks
/// for, so it comes first, and a steady state last.
fn of_several(all: &[(&Treatment, &PredictedRegime)]) -> String {
    let labels = brief_labels(all);
    let called = |(place, (_, predicted)): (usize, &(&Treatment, &PredictedRegime))| match predicted
        .call()
    {
        Call::Firm(regime) => Some((place, regime, true)),
        Call::Probable(regime, _) => Some((place, regime, false)),
        Call::Uncertain => None,
    };
    let called: Vec<_> = all.iter().enumerate().filter_map(called).collect();
    let interest = |&(place, regime, _): &(usize, Regime, bool)| {
        let kind = match regime {
            Regime::Chaos => 4.0,
            Regime::Equilibrium => 0.0,
            _ => 2.0,
        };
        kind + all[place].1.support()
    };
    let mut ranked = called.clone();
    ranked.order_by(|a, b| interest(b).total_cmp(&interest(a)));
    let Some(&first) = ranked.first() else {
        return "the data cannot tell what the numbers do in any treatment".into();
    };
    let second = ranked.iter().copied().find(|other| other.1 != first.1);
    let mut key_said = None;
    let mut clause = |(_, regime, is_firm): (usize, Regime, bool)| {
        let alike = called.iter().filter(|other| (other.1, other.2) == (regime, is_firm));
        let names: Vec<_> = alike.map(|other| labels[other.0].as_str()).collect();
        let is_plural = names.len() > 1 || names == [CONTROLS];
        format!("{} {}", subject(&names, &mut key_said), predicate(regime, is_firm, is_plural))
    };
    let first = clause(first);
    match second.map(clause) {
        Some(second) => format!("{first}, and {second}"),
        None if called.len() < all.len() => format!("{first}, and the rest are uncertain"),
        None => first,
    }
}

/// "c_pa = 0.25 and 0.5". A key that was just said is not said again.
fn subject(names: &[&str], key_said: &mut Option<String>) -> String {
    if names.len() > MOST_NAMED {
        return format!("{} treatments", names.len());
    }
    listed(names.iter().map(|&name| match name.split_once(" = ").filter(|_| !name.contains(',')) {
        Some((key, value)) if key_said.replace(key.into()).as_deref() == Some(key) => value.into(),
        None if name == CONTROLS => "the controls".into(),
        _ => name.to_owned(),
    }))
}

fn predicate(regime: Regime, is_firm: bool, is_plural: bool) -> String {
    let probably = if is_firm { "" } else { "probably " };
    let [ending, is] = if is_plural { ["", "are"] } else { ["s", "is"] };
    match regime {
        Regime::Equilibrium => format!("{probably}settle{ending}"),
        Regime::Extinction => format!("{probably}die{ending} out"),
        Regime::Chaos => format!("{is} {probably}chaotic"),
        Regime::Cycle(period) => format!("{probably}repeat{ending} every {period} steps"),
        Regime::Loop => format!("{probably}circle{ending} without repeating"),
        _ => format!("{probably}give{ending} {}", regime.with_article()),
    }
}

/// Without the values that are the same wherever they are set.
pub fn brief_labels(all: &[(&Treatment, &PredictedRegime)]) -> Vec<String> {
    let set_values = || all.iter().flat_map(|(treatment, _)| &treatment.set_values);
    let label = |(treatment, _): &(&Treatment, &PredictedRegime)| {
        let mut brief = (*treatment).clone();
        brief.set_values.retain(|set| {
            set_values().any(|other| other.key == set.key && other.value != set.value)
        });
        let is_needed = brief.set_values.is_empty() && !treatment.set_values.is_empty();
        if is_needed { treatment.short_label() } else { brief.short_label() }
    };
    all.iter().map(label).collect()
}
