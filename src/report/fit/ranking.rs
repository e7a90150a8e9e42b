//! Tables of fits ranked by AIC: the forms of one fit, saved fits, and the models of one count.

use crate::choice::Choice;
use crate::inference::analysis::JudgedFit;
use crate::inference::result::Fit;
use crate::inference::search::noise_forms::TIE;
use crate::inference::testing::ranking::{
    Rank, Rival, Standing, Unranked, aicc, order, rank_among, standings,
};
use crate::inference::verdict::reason::Level;
use crate::model::Model;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, listed, significant};

pub fn rank_in_words(rank: Rank) -> &'static str {
    match rank {
        Rank::Best => "Best",
        Rank::Tied => "Tied",
        Rank::Behind => "",
        Rank::OnlyOne => "The only one ranked",
        Rank::AheadByDefault => "Ahead only because a better fit is unreliable",
        Rank::Unranked(Unranked::NoFit) => "Not fitted",
        Rank::Unranked(Unranked::Unreliable) => "Not ranked: it is unreliable",
        Rank::Unranked(Unranked::NoLikelihood) => "Not ranked: it has no likelihood",
        Rank::Unranked(Unranked::TooManyParameters) => "Not ranked: it has too many parameters",
        Rank::Unranked(Unranked::OtherObservations) => {
            "Not ranked: it is fitted to different observations"
        }
    }
}

/// Its rank, or why it has none.
pub fn remark(rival: &Rival, standing: &Standing) -> String {
    let words = rank_in_words(standing.rank);
    match &rival.outcome {
        Err(refusal) => refusal.to_string(),
        Ok(JudgedFit { verdict, .. }) if standing.rank == Rank::Unranked(Unranked::Unreliable) => {
            format!("{words}, as {}", listed(verdict.gists()))
        }
        Ok(_) => words.into(),
    }
}

/// What `auto` chose from.
pub fn forms(fit: &Fit) -> Sheet {
    let candidates = &fit.forms.candidates;
    let all: Vec<_> = candidates.iter().filter_map(|candidate| candidate.aic).collect();
    let rows = candidates.iter().map(|candidate| {
        vec![
            Cell::text(candidate.form.label()),
            Cell::decimals(candidate.log_likelihood, 2),
            Cell::decimals(candidate.aic, 1),
            Cell::decimals(candidate.aic.zip(all.first()).map(|(aic, best)| aic - best), 1),
            Cell::Prose(
                candidate
                    .aic
                    .map_or("It has no maximum", |aic| rank_in_words(rank_among(aic, &all)))
                    .into(),
            ),
        ]
    });
    let left_out = match fit.forms.left_out {
        0 => String::new(),
        counts => format!(
            " They are ranked without {} that only the square root can score.",
            counted(counts, "count")
        ),
    };
    Sheet::new("Forms of noise", ["Form", "Log-likelihood", "AIC", "ΔAIC", "Rank"], rows).caption(
        format!("The fit uses the first form. AICs within {TIE} units are tied.{left_out}"),
    )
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
            Cell::Prose(remark(rival, &standing)),
        ]
    };
    let header = ["Fit", "Transitions", "Parameters", "AIC", "ΔAIC", "Rank"];
    let standings = standings(rivals, |fit| fit.aic);
    let apart = Rank::Unranked(Unranked::OtherObservations);
    // A model with a delay uses fewer counts even when it is named, so it is offered no remedy.
    let is_automatic = |fit: &Fit| !fit.variants.is_empty() && fit.model.dimension() == 1;
    let remedy = match standings.iter().any(|standing| standing.rank == apart)
        && rivals.iter().filter_map(Rival::fit).any(is_automatic)
    {
        true => {
            " An automatic model uses only the counts that all its candidates can forecast. To \
             rank it with the others, choose its model by name."
        }
        false => "",
    };
    let rows = rivals.iter().zip(standings).map(row);
    Sheet::new("Saved fits", header, rows).caption(format!(
        "AIC is for the counts themselves, so fits on different scales can be compared. AICs \
         within {TIE} units are tied.{remedy}"
    ))
}

/// "Gompertz and Ricker are tied: these data do not choose between them".
pub fn winner(rivals: &[Rival]) -> String {
    let standings = standings(rivals, aicc);
    if let Some(place) = standings.iter().position(|standing| standing.is_unranked_leader) {
        let label = &rivals[place].label;
        return format!("No model can be recommended: {label} fits best, but is unreliable");
    }
    let leading =
        rivals.iter().zip(&standings).filter(|entry| entry.1.gap.is_some_and(|gap| gap < TIE));
    let names: Vec<_> = leading.map(|(rival, _)| &rival.label).collect();
    match names[..] {
        [] => "None of these models gives a fit that can be trusted".into(),
        [name] => format!("{name} fits best"),
        _ => format!("{} are tied: these data do not choose between them", listed(names)),
    }
}

pub fn models(rivals: &[Rival]) -> Sheet {
    let row = |(rival, standing): (&Rival, Standing)| {
        let known = rival.fit().into_iter().flat_map(|fit| &fit.estimates).filter(|e| e.identified);
        let estimates: Vec<_> = known
            .map(|estimate| format!("{}\u{a0}{}", estimate.name, significant(estimate.value, 4)))
            .collect();
        let verdict = rival.outcome.as_ref().ok().map(|scored| &scored.verdict);
        let caution = verdict.filter(|verdict| verdict.level == Level::Caution);
        let caution = caution.map(|verdict| format!("Caution: {}", listed(verdict.gists())));
        let remarks = Some(remark(rival, &standing))
            .filter(|words| !words.is_empty())
            .into_iter()
            .chain(caution);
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
        "All are fitted by {method}. AICc scores within {TIE} units are tied. A weight is a \
         model's share of the evidence among those ranked."
    ))
}
