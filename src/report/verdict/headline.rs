//! What a fit leads with: the answer in one sentence, and then its level and main doubt.

use std::fmt;

use super::{behaviour, regimes};
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::finding::Finding;
use crate::inference::verdict::reason::{Level, Reason, by_cause};
use crate::report::fit::{effects, variants};
use crate::text::{listed, percent};

#[derive(Clone, Debug, PartialEq)]
pub struct FitHeadline {
    pub answer: String,
    /// "49% of the data left out".
    pub left_out: Option<String>,
    /// "Caution: the cultures differ".
    pub standing: String,
}

impl fmt::Display for FitHeadline {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.answer)?;
        self.left_out.iter().try_for_each(|left_out| write!(out, " ({left_out})"))?;
        write!(out, ". {}", self.standing)
    }
}

pub fn headline(fit: &Fit, verdict: &Verdict) -> FitHeadline {
    let share = fit.coverage.share_left_out();
    let doubt = verdict.gists().into_iter().next().unwrap_or_default();
    let stands = verdict.stated_behaviour(fit).is_some_and(|stated| !stated.names.is_empty());
    FitHeadline {
        answer: answer(fit, verdict),
        left_out: (share > 0.0).then(|| format!("{} of the data left out", percent(share))),
        standing: match verdict.level {
            Level::Sound => "Sound: no check failed".into(),
            Level::Caution => format!("Caution: {doubt}"),
            Level::Unreliable if stands => format!("Unreliable estimates: {doubt}"),
            Level::Unreliable => format!("Unreliable: {doubt}"),
        },
    }
}

fn answer(fit: &Fit, verdict: &Verdict) -> String {
    let unexplained = verdict.reasons.iter().find_map(|reason| match &reason.finding {
        Finding::Together { stages, has_tried_variants, .. } => {
            let stages = listed(stages.iter().map(|(stage, _)| stage));
            Some(match has_tried_variants {
                true => format!("No model here explains {stages}"),
                false => format!("This model does not explain {stages}"),
            })
        }
        _ => None,
    });
    let of_effects = fit.effects.as_ref().map(|found| effects::answer(fit, found, verdict));
    let of_count = verdict.stated_behaviour(fit).map(|found| behaviour::answer(found, fit.timing));
    let answer = of_effects.or(of_count).or(unexplained).or_else(|| variants::without_births(fit));
    answer.unwrap_or_else(|| match verdict.level {
        Level::Unreliable => "This fit cannot tell what the population does".into(),
        _ => regimes::answer(fit, verdict),
    })
}

impl Verdict {
    /// The gists of the gravest reasons, one for each cause and two at most.
    pub fn gists(&self) -> Vec<String> {
        let gist = |reasons: Vec<&Reason>| {
            let gravest = reasons.iter().filter(|reason| reason.level == self.level).count();
            match gravest {
                0 => None,
                2.. if reasons[0].is_not_run() => {
                    Some(format!("{gravest} checks could not be made"))
                }
                _ => Some(reasons[0].gist()),
            }
        };
        by_cause(&self.reasons).into_iter().filter_map(gist).take(2).collect()
    }
}
