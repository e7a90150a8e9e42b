//! Fits ranked by AIC: the forms of one fit, saved fits, and the models of one count.

use crate::choice::Choice;
use crate::inference::error::FitError;
use crate::inference::result::Fit;
use crate::inference::search::noise_forms::TIE;
use crate::inference::verdict::reason::Level;
use crate::jobs::fit::estimate::{Score, Scored};
use crate::model::Model;
use crate::model::number::exp;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, listed, significant};

pub struct Rival {
    pub label: String,
    /// The fit, or why there is none.
    pub outcome: Result<Scored, String>,
}

impl Rival {
    pub fn of_model(score: &Score, outcome: Result<Scored, FitError>) -> Self {
        let label = score.0.model.spec().name.into();
        Self { label, outcome: outcome.map_err(|error| error.to_string()) }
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
    pub remark: String,
    /// Whether it is unreliable, and yet well ahead of every fit that is ranked.
    pub is_unranked_leader: bool,
}

/// AIC with the correction for small samples (Hurvich and Tsai 1989).
pub fn aicc(fit: &Fit) -> Option<f64> {
    let (counts, parameters) = (fit.counts as f64, fit.parameter_count as f64);
    let spare = Some(counts - parameters - 1.0).filter(|&spare| spare > 0.0)?;
    Some(fit.aic? + 2.0 * parameters * (parameters + 1.0) / spare)
}

/// Only fits that are not unreliable are ranked, and only those of the same observations as the
/// first such one.
pub fn standings(rivals: &[Rival], criterion: fn(&Fit) -> Option<f64>) -> Vec<Standing> {
    let mut reference = None;
    let mut admit = |rival: &Rival| {
        let Scored { fit, verdict } = rival.outcome.as_ref().map_err(Clone::clone)?;
        let unranked = |why: &str| format!("Not ranked: {why}");
        if verdict.level == Level::Unreliable {
            return Err(unranked(&format!("it is unreliable, as {}", listed(verdict.gists()))));
        }
        fit.aic.ok_or_else(|| unranked("it has no likelihood"))?;
        let value = criterion(fit).ok_or_else(|| unranked("it has too many parameters"))?;
        match *reference.get_or_insert(fit.observations) == fit.observations {
            true => Ok(value),
            false => Err(unranked("it is fitted to different observations")),
        }
    };
    let admitted: Vec<_> = rivals.iter().map(&mut admit).collect();
    let ranked: Vec<_> = admitted.iter().flatten().copied().collect();
    let best = ranked.iter().copied().fold(f64::INFINITY, f64::min);
    let odds = |value: f64| exp((best - value) / 2.0);
    let total: f64 = ranked.iter().map(|&value| odds(value)).sum();
    let leader = unranked_leader(rivals, criterion, reference, best);
    let standing = |(rival, admitted): (&Rival, Result<f64, String>)| Standing {
        criterion: rival.fit().and_then(criterion),
        gap: admitted.as_ref().ok().map(|value| value - best),
        weight: admitted.as_ref().ok().map(|&value| odds(value) / total),
        remark: admitted.map_or_else(
            |why| why,
            |value| match place(value, &ranked) {
                "" => String::new(),
                _ if leader.is_some() => "Ahead only because a better fit is unreliable".into(),
                place => place.into(),
            },
        ),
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

fn place(value: f64, all: &[f64]) -> &'static str {
    let best = all.iter().copied().fold(f64::INFINITY, f64::min);
    match all.iter().filter(|&&other| other - best < TIE).count() {
        _ if value - best >= TIE => "",
        _ if all.len() == 1 => "The only one ranked",
        1 => "Best",
        _ => "Tied",
    }
}

/// What `auto` chose from.
pub fn forms(fit: &Fit) -> Sheet {
    let candidates = &fit.forms.candidates;
    let all: Vec<_> = candidates.iter().filter_map(|own| own.aic).collect();
    let rows = candidates.iter().map(|own| {
        vec![
            Cell::text(own.form.label()),
            Cell::decimals(own.log_likelihood, 2),
            Cell::decimals(own.aic, 1),
            Cell::decimals(own.aic.zip(all.first()).map(|(aic, best)| aic - best), 1),
            Cell::Prose(own.aic.map_or("It has no maximum", |aic| place(aic, &all)).into()),
        ]
    });
    let left_out = match fit.forms.left_out {
        0 => String::new(),
        counts => format!(
            " They are ranked without {} that only the square root can score.",
            counted(counts, "count")
        ),
    };
    Sheet::new("Forms of noise", ["Form", "Log-likelihood", "AIC", "ΔAIC", "Rank"], rows)
        .caption(format!("The fit uses the first. Within {TIE} units of AIC is a tie.{left_out}"))
}

fn count(rival: &Rival, count: fn(&Fit) -> usize) -> Cell {
    rival.fit().map_or(Cell::text("–"), |fit| Cell::count(count(fit)))
}

pub fn saved_fits(rivals: &[Rival]) -> Sheet {
    let row = |(rival, standing): (&Rival, Standing)| {
        vec![
            Cell::Prose(rival.label.clone()),
            count(rival, |fit| fit.transitions),
            count(rival, |fit| fit.parameter_count),
            Cell::decimals(standing.criterion, 1),
            Cell::decimals(standing.gap, 1),
            Cell::Prose(standing.remark),
        ]
    };
    let header = ["Fit", "Transitions", "Parameters", "AIC", "ΔAIC", "Rank"];
    let rows = rivals.iter().zip(standings(rivals, |fit| fit.aic)).map(row);
    Sheet::new("Saved fits", header, rows).caption(format!(
        "AIC is for the counts themselves, so fits on different scales can be compared. Within \
         {TIE} units is a tie."
    ))
}

/// "Gompertz and Ricker are tied: these data do not choose between them".
pub fn winner(rivals: &[Rival]) -> String {
    let standings = standings(rivals, aicc);
    if let Some(place) = standings.iter().position(|own| own.is_unranked_leader) {
        let label = &rivals[place].label;
        return format!("No model can be recommended: {label} fits best, but is unreliable");
    }
    let leading =
        rivals.iter().zip(&standings).filter(|own| own.1.gap.is_some_and(|gap| gap < TIE));
    let names: Vec<_> = leading.map(|(rival, _)| &rival.label).collect();
    match names[..] {
        [] => "None of these models gives a fit that can be trusted".into(),
        [name] => format!("{name} fits best"),
        _ => format!("{} are tied: these data do not choose between them", listed(names)),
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

pub fn models(rivals: &[Rival]) -> Sheet {
    let row = |(rival, standing): (&Rival, Standing)| {
        let known = rival.fit().into_iter().flat_map(|fit| &fit.estimates).filter(|e| e.identified);
        let estimates: Vec<_> =
            known.map(|own| format!("{}\u{a0}{}", own.name, significant(own.value, 4))).collect();
        let verdict = rival.outcome.as_ref().ok().map(|scored| &scored.verdict);
        let caution = verdict.filter(|own| own.level == Level::Caution);
        let caution = caution.map(|own| format!("Caution: {}", listed(own.gists())));
        let remarks =
            Some(standing.remark).filter(|own| !own.is_empty()).into_iter().chain(caution);
        vec![
            Cell::text(&rival.label),
            Cell::decimals(standing.criterion, 1),
            Cell::decimals(standing.gap, 2),
            Cell::decimals(standing.weight, 2),
            Cell::Prose(remarks.collect::<Vec<_>>().join(". ")),
            Cell::Prose(estimates.join(", ")),
        ]
    };
    let method = rivals.iter().find_map(Rival::fit).map_or("", |fit| &fit.method.name);
    let header = ["Model", "AICc", "ΔAICc", "Weight", "Rank", "Estimates"];
    let standings = standings(rivals, aicc);
    let rows =
        order(rivals).into_iter().map(|place| row((&rivals[place], standings[place].clone())));
    Sheet::new("Models", header, rows).caption(format!(
        "All are fitted by {method}. Within {TIE} units of AICc is a tie. A weight is a model's \
         share of the evidence among those ranked."
    ))
}
