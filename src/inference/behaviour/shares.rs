//! Shares the candidates' weights out among behaviours.

use super::candidates::Candidate;
use super::draws::{self, CountRange, Draw};
use super::{Kind, Name};

/// A model with less weight could change no name.
const NEGLIGIBLE: f64 = 1e-3;
/// The share of the weight that must agree on a level, for the counts to be called near it.
const LEVELS_OFF: f64 = 2.0 / 3.0;

pub struct Shares {
    /// Of every behaviour that has any, the largest first.
    pub names: Vec<Name>,
    pub level: Option<f64>,
    pub nearing: Option<f64>,
}

impl Shares {
    pub fn settles(&self) -> bool {
        self.names.first().is_some_and(|name| name.kind == Kind::Equilibrium && name.share > 0.5)
    }
}

/// `candidates` has the heaviest first.
pub fn shares(candidates: &[&Candidate], range: &CountRange) -> Shares {
    let unregulated = unregulated_split(candidates);
    let mut parts = Vec::<(Kind, f64)>::new();
    let mut periods = Vec::new();
    let mut levels = Vec::new();
    let mut beyond = Vec::new();
    for (candidate, weight) in weights(candidates).filter(|(_, weight)| *weight > NEGLIGIBLE) {
        if let Some(kind) = candidate.unregulated_kind() {
            parts.push((kind, weight));
            continue;
        }
        let draws = draws::of(candidate, range);
        let weight = weight / draws.len() as f64;
        for draw in draws {
            if let Draw::Nearing { level } = draw {
                beyond.push((level, weight));
            }
            match draw {
                Draw::Unregulated | Draw::Nearing { .. } => {
                    parts.extend(unregulated.iter().map(|&(kind, share)| (kind, weight * share)))
                }
                Draw::Equilibrium { level } => {
                    parts.push((Kind::Equilibrium, weight));
                    levels.push((level, weight));
                }
                Draw::Cycle { period } => {
                    parts.push((Kind::Cycle, weight));
                    periods.push((period, weight));
                }
                Draw::Chaos => parts.push((Kind::Chaos, weight)),
                Draw::Crash => {
                    parts.extend([Kind::Chaos, Kind::Cycle].map(|kind| (kind, weight / 2.0)))
                }
            }
        }
    }
    let total: f64 = parts.iter().map(|part| part.1).sum();
    // A crash is an overshoot, whose plainest form swings at every step.
    let period = weighted_median(periods).unwrap_or(2.0);
    let mut names = Vec::<Name>::new();
    for (kind, weight) in parts {
        match names.iter_mut().find(|name| name.kind == kind) {
            Some(name) => name.share += weight / total,
            None => {
                let period = (kind == Kind::Cycle).then_some(period);
                names.push(Name { kind, share: weight / total, period });
            }
        }
    }
    names.sort_by(|a, b| b.share.total_cmp(&a.share));
    let trend = names.first().map(|name| name.kind);
    beyond.retain(|&(level, _)| {
        trend == Some(if range.is_below(level) { Kind::Growing } else { Kind::Declining })
    });
    let agreed: f64 = beyond.iter().chain(&levels).map(|(_, weight)| weight).sum();
    let nearing = weighted_median(beyond).filter(|_| agreed > LEVELS_OFF * total);
    Shares { names, level: weighted_median(levels), nearing }
}

fn weights<'a>(candidates: &[&'a Candidate]) -> impl Iterator<Item = (&'a Candidate, f64)> {
    let ranked: Vec<_> = candidates.iter().map(|candidate| candidate.ranked.clone()).collect();
    let weighted = candidates
        .iter()
        .filter_map(|&candidate| Some((candidate, candidate.ranked.standing(&ranked)?.weight)));
    weighted.collect::<Vec<_>>().into_iter()
}

/// How the walk and the trend divide what is theirs.
fn unregulated_split(candidates: &[&Candidate]) -> Vec<(Kind, f64)> {
    let free =
        candidates.iter().copied().filter(|candidate| candidate.unregulated_kind().is_some());
    let split = weights(&free.collect::<Vec<_>>())
        .filter_map(|(candidate, weight)| Some((candidate.unregulated_kind()?, weight)))
        .collect::<Vec<_>>();
    if split.is_empty() { vec![(Kind::Drifting, 1.0)] } else { split }
}

fn weighted_median(mut values: Vec<(f64, f64)>) -> Option<f64> {
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rest = values.iter().map(|(_, weight)| weight).sum::<f64>() / 2.0;
    let reaches_half = |(_, weight): &(f64, f64)| {
        rest -= weight;
        rest <= 0.0
    };
    values.into_iter().find(reaches_half).map(|(value, _)| value)
}
