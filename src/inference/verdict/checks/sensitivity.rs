//! Does the answer change under a choice that is just as reasonable?

use crate::inference::fit::fit;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Stop;
use crate::inference::search::noise_forms::{TIE, rank};
use crate::inference::settings::{Scale, Settings};
use crate::inference::uncertainty::profile::covariance;
use crate::inference::verdict::regime::{Doubt, attractor_of, family};
use crate::inference::verdict::{Case, Check, Findings, Level, Reason, Remedy};
use crate::text::{counted, listed, significant};

/// An estimate has changed if it moves by so many standard errors, and by this ratio.
const CHANGED: Move = Move { errors: 2.0, ratio: 1.1 };
const OVERTURNED: Move = Move { errors: 4.0, ratio: 1.5 };

struct Move {
    errors: f64,
    ratio: f64,
}

/// How another fit of the same model differs.
#[derive(Default)]
struct Difference {
    /// "b is 8.72 rather than 4.13".
    estimates: Vec<String>,
    is_overturned: bool,
    doubts: Vec<Doubt>,
}

impl Difference {
    fn from(case: &Case, settings: &Settings) -> Self {
        let other = fit(case.dataset, &case.fit.model, settings, false);
        let other = other.ok().filter(|other| other.optimum.stop == Stop::Converged);
        other.map(|other| Self::between(case, &other)).unwrap_or_default()
    }

    fn between(case: &Case, other: &Fit) -> Self {
        let mut difference = Self::default();
        let covariance = covariance(&*case.design.problem.for_tests(), &case.fit.optimum.values);
        for own in case.fit.estimates.iter().filter(|own| own.deaths.is_none()) {
            let same = other.estimates.iter().find(|same| same.name == own.name && same.identified);
            let Some(value) = same.map(|same| same.value) else { continue };
            let gap = (value - own.value).abs();
            let moved = |by: Move| {
                gap > by.errors * covariance[(own.index, own.index)].sqrt()
                    && gap > (by.ratio - 1.0) * value.abs().min(own.value.abs())
            };
            if moved(CHANGED) {
                let [there, here] = [value, own.value].map(|value| significant(value, 3));
                difference.estimates.push(format!("{} is {there} rather than {here}", own.name));
            }
            difference.is_overturned |= moved(OVERTURNED);
        }
        for (place, own) in case.fit.leading_treatments().iter().enumerate() {
            let same = other.treatments.iter().find(|same| same.index == own.index);
            let Some(same) = same else { continue };
            let name = family(&attractor_of(&other.model, &same.parameters, &own.start));
            if name != family(&attractor_of(&other.model, &own.parameters, &own.start)) {
                difference.doubts.push(Doubt { place, name });
            }
        }
        difference
    }

    /// `None` if the answer is the same.
    fn in_words(&self) -> Option<String> {
        let regime = (!self.doubts.is_empty()).then(|| "the regime changes".to_owned());
        let parts: Vec<_> = self.estimates.iter().take(2).cloned().chain(regime).collect();
        (!parts.is_empty()).then(|| listed(parts))
    }
}

pub fn by_zero_rule(case: &Case) -> Findings {
    let under =
        |zeros| (zeros, Difference::from(case, &Settings { zeros, ..case.fit.settings.clone() }));
    let others = case.design.other_zero_rules().into_iter().map(under);
    let gravest =
        others.max_by_key(|(_, own)| (own.is_overturned, own.estimates.len(), own.doubts.len()));
    let Some((rule, difference)) = gravest else { return Findings::default() };
    let both_change = !difference.estimates.is_empty() && !difference.doubts.is_empty();
    let reason = difference.in_words().map(|words| Reason {
        check: Check::Zeros,
        level: if difference.is_overturned || both_change {
            Level::Unreliable
        } else {
            Level::Caution
        },
        gist: "the answer hangs on the rule for zeros".into(),
        message: format!(
            "The log scale has no place for {}, and the answer hangs on what is done with them: \
             with {}, {words}.",
            counted(case.design.zeros, "zero"),
            rule.in_words()
        ),
        remedy: match case.fit.is_automatic {
            _ if case.fit.latent.is_some() => Remedy::PoissonError,
            true => Remedy::MaximumLikelihood(Scale::Sqrt),
            false => Remedy::Auto,
        },
    });
    Findings { doubts: difference.doubts, ..reason.into() }
}

/// The rivals are the forms that are tied with the fit's own, or better.
pub fn by_form(case: &Case) -> Findings {
    let Case { dataset, fit, .. } = *case;
    let ranking = match fit.is_automatic {
        true => fit.forms.clone(),
        false => rank(dataset, &fit.model, &fit.settings).unwrap_or_default(),
    };
    let own = ranking.candidates.iter().find(|own| Some(own.form) == fit.method.form);
    let Some(own_aic) = own.and_then(|own| own.aic) else { return Findings::default() };
    for rival in ranking.candidates.iter().filter(|rival| Some(rival.form) != fit.method.form) {
        let Some(aic) = rival.aic.filter(|&aic| aic < own_aic + TIE) else { continue };
        let difference = Difference::from(case, &rival.settings);
        let Some(words) = difference.in_words() else { continue };
        let is_better = aic < own_aic - TIE;
        let standing = if is_better { "better" } else { "about as well" };
        let reason = Reason {
            check: Check::Form,
            level: if is_better && difference.is_overturned {
                Level::Unreliable
            } else {
                Level::Caution
            },
            gist: "another form of noise changes the answer".into(),
            message: format!(
                "The {} form fits {standing}, and with it {words}.",
                rival.form.in_words()
            ),
            remedy: if is_better { Remedy::Auto } else { rival.remedy() },
        };
        return Findings { doubts: difference.doubts, ..Some(reason).into() };
    }
    Findings::default()
}
