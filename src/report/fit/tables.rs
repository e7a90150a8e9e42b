//! The tables of estimates, regimes and tests.

use crate::dynamics::attractors::regime::Regime;
use crate::inference::result::{Estimate, Fit, Treatment};
use crate::inference::uncertainty::bootstrap::{Bootstrap, RegimeShare, Regimes};
use crate::inference::uncertainty::jackknife::FEWEST_CULTURES;
use crate::inference::uncertainty::profile::Interval;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::Level;
use crate::inference::verdict::regime::Call;
use crate::model::built_in::growth::Growth;
use crate::model::{Model, ModelKind};
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, counted, percent};

pub fn estimates(fit: &Fit, verdict: Option<&Verdict>, bootstrap: Option<&Bootstrap>) -> Sheet {
    let by_culture = fit.has_culture_intervals();
    let profiled = fit.estimates.iter().any(|estimate| estimate.interval.is_some());
    let mut header = vec!["Parameter", "Estimate"];
    header.extend(["Low, by culture", "High, by culture"].iter().filter(|_| by_culture));
    header.extend(["95% low", "95% high"].iter().filter(|_| profiled));
    header.extend(["Bootstrap low", "Bootstrap high"].iter().filter(|_| bootstrap.is_some()));
    header.push("Meaning");
    let row = |estimate: &Estimate| {
        let value = if estimate.identified {
            Cell::significant(estimate.value, 4)
        } else {
            Cell::text("not identified")
        };
        let mut row = vec![Cell::Symbol(estimate.name.clone()), value];
        if by_culture {
            row.extend(interval_cells(estimate.interval_to_quote()));
        }
        if profiled {
            row.extend(interval_cells(estimate.interval));
        }
        if let Some(bootstrap) = bootstrap {
            let (low, high) = bootstrap
                .intervals
                .get(estimate.index)
                .copied()
                .filter(|_| estimate.identified)
                .unzip();
            row.extend([low, high].map(|end| Cell::significant(end, 4)));
        }
        let meaning = Some(fit.model.spec().parameters[estimate.parameter].meaning.as_str())
            .filter(|m| !m.is_empty());
        let scope = estimate.scope.as_ref().map(|scope| format!("in {scope}"));
        let source = estimate.deaths.map(|_| "from the dead adults".to_owned());
        let key = &fit.model.spec().parameters[estimate.parameter].key;
        let is_doubted = estimate.deaths.is_none() && verdict.is_some_and(|v| v.distrusts(key));
        let doubt = is_doubted.then(|| "not to be trusted".to_owned());
        let words = meaning.map(str::to_owned).into_iter().chain(scope).chain(source).chain(doubt);
        let words: Vec<_> = words.collect();
        row.push(Cell::Prose(words.join(", ")));
        row
    };
    let open = fit
        .estimates
        .iter()
        .filter_map(|e| e.interval)
        .any(|interval| interval.open_ends().contains(&true));
    let caption = [
        (
            by_culture,
            "Quote the 95% intervals by culture: they take the culture as the replicate, and so \
             allow for cultures that differ.",
        ),
        (
            by_culture && profiled,
            "The other two columns, by profile likelihood, hold only if all cultures are alike.",
        ),
        (
            by_culture && fit.estimates.iter().any(|e| !e.has_replicates() && e.interval.is_some()),
            "Fewer than four cultures can agree by luck, so where an estimate rests on so few, its \
             interval is never narrower than the one by profile likelihood.",
        ),
        (!by_culture && profiled, "Intervals are by profile likelihood."),
        (open, "An open end means that the interval runs to the parameter's bound."),
        (
            fit.log_likelihood.is_none() && bootstrap.is_none() && !by_culture,
            "The bootstrap gives intervals for this fit.",
        ),
    ];
    let caption: Vec<_> = caption
        .into_iter()
        .filter(|part| part.0)
        .map(|part| part.1)
        .chain(few_cultures(fit))
        .collect();
    Sheet::new("Estimates", header, fit.estimates.iter().map(row)).caption(caption.join(" "))
}

/// What the intervals mean where there are too few cultures to take as replicates.
pub fn few_cultures(fit: &Fit) -> Option<&'static str> {
    match fit.cultures {
        FEWEST_CULTURES.. => None,
        _ if fit.log_likelihood.is_none() => None,
        1 => Some("The intervals describe only this population, and not how others would vary."),
        _ => Some(
            "With fewer than four cultures, the intervals describe only these cultures, and not \
             how others would vary.",
        ),
    }
}

/// Its low and its high end.
pub fn interval_cells(interval: Option<Interval>) -> [Cell; 2] {
    let Some(Interval { low, high, is_found }) = interval else {
        return [Cell::text("–"), Cell::text("–")];
    };
    [(low, is_found[0]), (high, is_found[1])].map(|end| match end {
        (Some(value), _) => Cell::significant(value, 4),
        (None, true) => Cell::text("open"),
        (None, false) => Cell::text("not found"),
    })
}

pub fn sigma(fit: &Fit) -> Sheet {
    let stages = fit.model.spec().variables();
    let pairs = (0..stages.len()).flat_map(|i| (i..stages.len()).map(move |j| (i, j)));
    // Where stages are independent, columns of zeros would only be in the way.
    let covary = |(place, (i, j)): (usize, (usize, usize))| {
        i != j && fit.sigmas.iter().any(|sigma| sigma.upper[place].is_some_and(|x| x != 0.0))
    };
    let any_covary = pairs.clone().enumerate().any(covary);
    let shown = pairs.enumerate().filter(|&(_, (i, j))| any_covary || i == j);
    let (places, pairs): (Vec<_>, Vec<_>) = shown.unzip();
    let entries = pairs.into_iter().map(|(i, j)| match i == j {
        true => format!("Var {}", stages[i].symbol),
        false => format!("Cov {}, {}", stages[i].symbol, stages[j].symbol),
    });
    let header = ["Cultures".to_owned(), "Transitions".into()].into_iter().chain(entries);
    let rows = fit.sigmas.iter().map(|sigma| {
        let entries = places.iter().map(|&place| Cell::significant(sigma.upper[place], 4));
        [Cell::text(&sigma.group), Cell::count(sigma.transitions)]
            .into_iter()
            .chain(entries)
            .collect()
    });
    Sheet::new("Noise covariance Σ", header, rows)
        .caption(fit.method.sigma_caption.clone().unwrap_or_default())
}

/// Without its noise a walk stays wherever it starts, which is no equilibrium to report.
fn with_attractors(fit: &Fit) -> &[Treatment] {
    if fit.model == ModelKind::Growth(Growth::Walk) { &[] } else { &fit.treatments }
}

pub fn behaviours(fit: &Fit, verdict: &Verdict) -> Sheet {
    let behaviours = &verdict.regimes;
    let rows = with_attractors(fit).iter().zip(behaviours).map(|(treatment, regime)| {
        let doubt = match verdict.level {
            Level::Unreliable => "Unknown: the fit is unreliable".into(),
            _ if !verdict.names_regimes() => "Unknown: the model misses a stage".into(),
            _ => match regime.call() {
                Call::Firm(firm) if firm != regime.attractor.regime() => firm.label(),
                Call::Firm(_) => "Firm".into(),
                Call::Probable(..) => capitalised(&regime.in_brief()),
                Call::Uncertain => format!("Uncertain: {}", regime.choices()),
            },
        };
        vec![
            Cell::Prose(treatment.label()),
            Cell::count(treatment.cultures),
            Cell::Text(regime.attractor.name()),
            Cell::decimals(regime.attractor.exponent(), 3),
            Cell::decimals(regime.stochastic.and_then(|exponent| exponent.value), 3),
            Cell::Prose(doubt),
        ]
    });
    let more = match fit.treatments.len() - behaviours.len().min(fit.treatments.len()) {
        0 => String::new(),
        more => format!(" {} more are not shown.", counted(more, "treatment")),
    };
    Sheet::new(
        "Predicted behaviour",
        ["Treatment", "Cultures", "At the estimate", "Exponent", "With noise", "Regime"],
        rows,
    )
    .caption(format!(
        "The fitted model is run alone, without noise, from each treatment's first census. “With \
         noise” is the stochastic Lyapunov exponent, along runs with the fitted noise.{more}"
    ))
}

/// "2-cycle in 93% of refits, equilibrium in 7%".
pub fn regime_sentence(regimes: &Regimes) -> String {
    let part = |(rank, &RegimeShare { kind, period, share })| match rank {
        0 => format!("{} in {} of refits", Regime::new(kind, period).label(), percent(share)),
        _ => format!("{} in {}", Regime::new(kind, period).label().to_lowercase(), percent(share)),
    };
    let mut parts: Vec<_> = regimes.shares.iter().enumerate().take(4).map(part).collect();
    let rest: f64 = regimes.shares.iter().skip(4).map(|regime| regime.share).sum();
    parts.extend((rest > 0.0).then(|| format!("others in {}", percent(rest))));
    parts.join(", ")
}

pub fn regimes(fit: &Fit, bootstrap: &Bootstrap) -> Sheet {
    let rows = with_attractors(fit).iter().zip(&bootstrap.regimes).map(|(treatment, regimes)| {
        let (low, high) = regimes.lyapunov.unzip();
        let words = [treatment.label(), regime_sentence(regimes)].map(Cell::Prose);
        words.into_iter().chain([low, high].map(|end| Cell::decimals(end, 3))).collect()
    });
    let failed = match bootstrap.failed {
        0 => String::new(),
        failed => format!(" Another {failed} did not converge and are left out."),
    };
    Sheet::new(
        "Regimes",
        ["Treatment", "Attractor", "Exponent, 95% low", "Exponent, 95% high"],
        rows,
    )
    .caption(format!(
        "From {} to {}, with seed {}.{failed}",
        counted(bootstrap.refits, "bootstrap refit"),
        bootstrap.plan.resampling.in_words(),
        bootstrap.plan.seed
    ))
}
