//! Ranks fits by an information criterion, with Akaike's weights.

use crate::inference::analysis::JudgedFit;
use crate::inference::error::FitError;
use crate::inference::result::Fit;
use crate::inference::search::noise_forms::TIE;
use crate::inference::verdict::reason::Level;
use crate::model::number::exp;
use crate::model::{Model, ModelKind};

pub struct Rival {
    pub label: String,
    /// The fit, or why there is none.
    pub outcome: Result<JudgedFit, FitError>,
}

impl Rival {
    pub fn of_model(model: &ModelKind, outcome: Result<JudgedFit, FitError>) -> Self {
        Self { label: model.spec().name.into(), outcome }
    }

    pub fn fit(&self) -> Option<&Fit> {
        self.outcome.as_ref().ok().map(|scored| &scored.fit)
    }
}

/// Where one fit stands among several.
#[derive(Clone, Debug, PartialEq)]
pub struct Standing {
    /// AIC or AICc.
    pub criterion: Option<f64>,
    /// How far that is above the best. Absent for a fit that is not ranked.
    pub gap: Option<f64>,
    /// Its Akaike weight among the ranked.
    pub weight: Option<f64>,
    pub rank: Rank,
    /// Whether it is unreliable, and yet well ahead of every fit that is ranked.
    pub is_unranked_leader: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rank {
    Best,
    Tied,
    Behind,
    OnlyOne,
    /// It leads the ranked, but an unreliable fit is far better.
    AheadByDefault,
    Unranked(Unranked),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unranked {
    NoFit,
    Unreliable,
    NoLikelihood,
    TooManyParameters,
    OtherObservations,
}

pub fn aicc(fit: &Fit) -> Option<f64> {
    corrected_aic(fit.aic?, fit.counts, fit.parameter_count)
}

/// AIC with the correction for small samples (Hurvich and Tsai 1989).
pub fn corrected_aic(aic: f64, counts: usize, parameters: usize) -> Option<f64> {
    let parameters = parameters as f64;
    let spare = Some(counts as f64 - parameters - 1.0).filter(|&spare| spare > 0.0)?;
    Some(aic + 2.0 * parameters * (parameters + 1.0) / spare)
}

/// Only fits that are not unreliable are ranked, and only those of the same observations as the
/// first such one.
pub fn standings(rivals: &[Rival], criterion: fn(&Fit) -> Option<f64>) -> Vec<Standing> {
    let mut reference = None;
    let mut admit = |rival: &Rival| {
        let JudgedFit { fit, verdict } = rival.outcome.as_ref().or(Err(Unranked::NoFit))?;
        if verdict.level == Level::Unreliable {
            return Err(Unranked::Unreliable);
        }
        fit.aic.ok_or(Unranked::NoLikelihood)?;
        let value = criterion(fit).ok_or(Unranked::TooManyParameters)?;
        match *reference.get_or_insert(fit.observations) == fit.observations {
            true => Ok(value),
            false => Err(Unranked::OtherObservations),
        }
    };
    let admitted: Vec<_> = rivals.iter().map(&mut admit).collect();
    let ranked: Vec<_> = admitted.iter().flatten().copied().collect();
    let best = ranked.iter().copied().fold(f64::INFINITY, f64::min);
    let odds = |value: f64| exp((best - value) / 2.0);
    let total: f64 = ranked.iter().map(|&value| odds(value)).sum();
    let leader = unranked_leader(rivals, criterion, reference, best);
    let standing = |(rival, admitted): (&Rival, Result<f64, Unranked>)| Standing {
        criterion: rival.fit().and_then(criterion),
        gap: admitted.as_ref().ok().map(|value| value - best),
        weight: admitted.as_ref().ok().map(|&value| odds(value) / total),
        rank: match admitted.map_or_else(Rank::Unranked, |value| rank_among(value, &ranked)) {
            Rank::Best | Rank::Tied | Rank::OnlyOne if leader.is_some() => Rank::AheadByDefault,
            rank => rank,
        },
        is_unranked_leader: leader.is_some_and(|leader| std::ptr::eq(leader, rival)),
    };
    rivals.iter().zip(admitted).map(standing).collect()
}

/// Setting an unreliable fit aside must not crown one that fits far worse.
fn unranked_leader(
    rivals: &[Rival],
    criterion: fn(&Fit) -> Option<f64>,
    observations: Option<u64>,
    best: f64,
) -> Option<&Rival> {
    let scored = rivals.iter().filter_map(|rival| {
        let fit = rival.fit().filter(|fit| Some(fit.observations) == observations)?;
        Some((rival, criterion(fit)?))
    });
    let ahead = scored.filter(|&(_, value)| value < best - TIE);
    ahead.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(rival, _)| rival)
}

pub fn rank_among(value: f64, all: &[f64]) -> Rank {
    let best = all.iter().copied().fold(f64::INFINITY, f64::min);
    match all.iter().filter(|&&other| other - best < TIE).count() {
        _ if value - best >= TIE => Rank::Behind,
        _ if all.len() == 1 => Rank::OnlyOne,
        1 => Rank::Best,
        _ => Rank::Tied,
    }
}

/// The rows of the table of models: the ranked from the best down, and then the rest.
pub fn order(rivals: &[Rival]) -> Vec<usize> {
    let standings = standings(rivals, aicc);
    let gap = |place: usize| standings[place].gap.unwrap_or(f64::INFINITY);
    let mut order: Vec<_> = (0..rivals.len()).collect();
    order.sort_by(|&a, &b| gap(a).total_cmp(&gap(b)));
    order
}
