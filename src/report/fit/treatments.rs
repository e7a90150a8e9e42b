//! What is said beside the figure of the whole experiment.

use std::collections::BTreeSet;

use crate::inference::forecast::treatments::{MOST_CENSUSES, Replicate, replicates};
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::Level;
use crate::inference::verdict::regime::Call;

/// What a reader of the figure must know of how it was cut and joined.
pub fn caveats(fit: &Fit) -> Vec<String> {
    let shown = replicates(fit);
    let cultures: Vec<_> = shown.iter().flatten().map(|replicate| replicate.culture).collect();
    let is_full = |all: &Vec<Replicate>| {
        all.iter().map(|replicate| replicate.rows.len()).sum::<usize>() == MOST_CENSUSES
    };
    let caveats = [
        (cultures.iter().collect::<BTreeSet<_>>().len() < cultures.len()).then(|| {
            "A culture that changes treatment is in several panels, but the model in each is run \
             at constant values."
                .into()
        }),
        (shown.len() < fit.treatments.len()).then(|| {
            format!(
                "Only the first {} of {} treatments are drawn.",
                shown.len(),
                fit.treatments.len()
            )
        }),
        (!fit.method.traits.takes_counts_as_exact)
            .then(|| "The noisy runs are of true numbers, with no counting error.".into()),
        shown.iter().any(is_full).then(|| format!("A panel has at most {MOST_CENSUSES} censuses.")),
    ];
    caveats.into_iter().flatten().collect()
}

/// The regime of the treatment at `place`, as far as the verdict lets it be named.
pub fn regime_in_brief(verdict: &Verdict, place: usize) -> String {
    match verdict.regimes.get(place) {
        Some(predicted) if verdict.names_regimes() => {
            let of_core = verdict.core_regimes.get(place).map(|(_, regime)| regime.in_brief());
            let is_disputed = of_core.is_some_and(|of_core| of_core != predicted.in_brief());
            match is_disputed || matches!(predicted.call(), Call::Uncertain) {
                true => format!("{} (uncertain)", predicted.candidates()[0].noun()),
                false => predicted.in_brief(),
            }
        }
        _ if verdict.level == Level::Unreliable => "unreliable fit".into(),
        _ => "regime not known".into(),
    }
}
