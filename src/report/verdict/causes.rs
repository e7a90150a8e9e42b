//! The reasons as a reader is given them: one for each cause, with its other signs.

use crate::inference::verdict::finding::Finding;
use crate::inference::verdict::reason::{Cause, Level, Reason, Remedy, by_cause};
use crate::text::{exact, listed};

/// More buttons than this would crowd the message out.
const MOST_REMEDIES: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    pub level: Level,
    pub message: String,
    pub remedies: Vec<Remedy>,
}

/// The gravest first.
pub fn explanations(reasons: &[Reason]) -> Vec<Explanation> {
    by_cause(reasons).iter().map(|reasons| explanation(reasons)).collect()
}

fn explanation(reasons: &[&Reason]) -> Explanation {
    let lead = reasons[0];
    let others = || reasons[1..].iter();
    let mut sentences = vec![lead.message()];
    let on_bound = |reason: &&Reason| match &reason.finding {
        Finding::OnBound { name, value } => Some(format!("{name} = {}", exact(*value))),
        _ => None,
    };
    let on_bounds: Vec<_> = reasons.iter().filter_map(on_bound).collect();
    match lead.cause() {
        Cause::Misfit | Cause::UnlikeParts if reasons.len() > 1 => {
            let signs: Vec<_> = others().map(|reason| reason.sign()).collect();
            sentences.push(format!("Also, {}.", signs.join("; ")));
        }
        _ if on_bounds.len() == reasons.len() && reasons.len() > 1 => {
            sentences = vec![format!(
                "{} sit on their bounds: the data would take them further than the model allows.",
                listed(on_bounds)
            )];
        }
        _ => sentences.extend(others().map(|reason| reason.message())),
    }
    let mut remedies = vec![lead.remedy.clone()];
    // The core is the remedy for all that differs between it and the rest.
    let has_more = !matches!(lead.finding, Finding::Unbalanced { .. });
    for reason in others().filter(|_| has_more) {
        remedies.extend((!remedies.contains(&reason.remedy)).then(|| reason.remedy.clone()));
    }
    remedies.truncate(MOST_REMEDIES);
    Explanation { level: lead.level, message: sentences.join(" "), remedies }
}
