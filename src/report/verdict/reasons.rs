//! The reasons of a verdict in words: a gist for the headline, and a message.

use super::{behaviour, misfit, unchecked};
use crate::choice::Choice;
use crate::data::timing::TimeUnit;
use crate::inference::result::Treatment;
use crate::inference::verdict::finding::{Change, Core, Finding, Flatness};
use crate::inference::verdict::reason::{Level, Reason};
use crate::inference::verdict::regime::PredictedRegime;
use crate::report::fit::variants;
use crate::text::{counted, decimals, exact, listed, p_clause, percent, significant};

/// Of the treatments whose regime is uncertain.
const MOST_LISTED: usize = 8;

pub(super) struct Wording {
    pub gist: String,
    pub message: String,
    /// A clause with its size, for where another reason of the same cause leads.
    pub sign: String,
}

pub(super) fn wording(gist: impl Into<String>, message: impl Into<String>) -> Wording {
    let gist = gist.into();
    Wording { sign: gist.clone(), gist, message: message.into() }
}

impl Reason {
    /// A few words for the headline, which name no regime: "the cultures differ".
    pub fn gist(&self) -> String {
        in_words(&self.finding, self.level).gist
    }

    pub fn message(&self) -> String {
        in_words(&self.finding, self.level).message
    }

    pub fn sign(&self) -> String {
        in_words(&self.finding, self.level).sign
    }
}

fn in_words(finding: &Finding, level: Level) -> Wording {
    match finding {
        Finding::Exploratory { is_total, unidentified } => exploratory(*is_total, unidentified),
        Finding::FewStarts { distinct, parameters } => wording(
            "its curve is not identified",
            format!(
                "The steps start from only {}, too few to test a curve with {}. Many other curves \
                 fit as well, so the shape of this one is unknown (not identified).",
                counted(*distinct, "distinct count"),
                counted(*parameters, "parameter")
            ),
        ),
        Finding::NoBehaviour(why) => {
            let (gist, message) = behaviour::unanswered(*why);
            wording(gist, message)
        }
        Finding::BetterModel { best, gap } => {
            let name = variants::name(best);
            wording(
                format!("another model fits far better ({name})"),
                format!(
                    "{name} fits far better than this model, by {} in AICc. The headline weighs \
                     all the models, but the estimates are this one’s.",
                    decimals(*gap, 0)
                ),
            )
        }
        Finding::NotConverged { iterations, ridge } => wording(
            "the search did not converge",
            format!(
                "The search for the best fit did not converge in {}, so these may not be the best \
                 estimates.{}",
                counted(*iterations, "iteration"),
                naming(ridge, |names| format!(
                    " It was still moving {names} along a ridge of nearly equal fits."
                ))
            ),
        ),
        Finding::SingularNoise { groups } => wording(
            "the likelihood has no maximum",
            format!(
                "Part of the fitted noise is zero (Σ is singular{}): a stage is forecast exactly, \
                 or there are too few transitions. The likelihood then has no maximum, so there \
                 are no intervals. Leave out a stage that the experimenter set, share Σ, or use \
                 least squares.",
                naming(groups, |names| format!(" for the {names} group"))
            ),
        ),
        Finding::Unidentified { names, cause } => unidentified(&listed(names), *cause),
        Finding::StoppedByRange { name, value, low, high } => wording(
            format!("your range for {name} stops it"),
            format!(
                "{name} is stopped at {} by the range that you typed, [{}, {}]. The data would \
                 take it further.",
                exact(*value),
                exact(*low),
                exact(*high)
            ),
        ),
        Finding::OnBound { name, value } => wording(
            format!("{name} is on its bound"),
            format!(
                "{name} sits on its bound of {}: the data would take it further than the model \
                 allows.",
                exact(*value)
            ),
        ),
        Finding::MoreDeadThanAlive { name } => wording(
            "more adults died than were alive",
            format!("More adults died than were alive before, so {name} is taken as 1."),
        ),
        Finding::ZeroVariance { names } => wording(
            "a variance is estimated as zero",
            format!(
                "The estimate of {} is 0. That is common where two kinds of noise are hard to \
                 tell apart, so read its interval rather than the zero.",
                listed(names)
            ),
        ),
        Finding::HangsOnZeros { zeros, rule, change } => wording(
            "the answer hangs on the rule for zeros",
            format!(
                "Zero has no logarithm, and the answer depends on what is done with the {}: with \
                 {}, {}.",
                counted(*zeros, "zero"),
                rule.in_words(),
                changed(change)
            ),
        ),
        Finding::HangsOnForm { form, is_better, change } => wording(
            "another form of noise changes the answer",
            format!(
                "The {} form of noise fits {}, and with it {}.",
                form.in_words(),
                if *is_better { "better" } else { "about as well" },
                changed(change)
            ),
        ),
        Finding::FewData { counts, parameters } => wording(
            "there are few data",
            format!(
                "There are only {} for {}. The intervals are too narrow, and the other checks can \
                 miss a wrong model.",
                counted(*counts, "count"),
                counted(*parameters, "parameter")
            ),
        ),
        Finding::OpenInterval { names } => wording(
            format!("the data set no limit on {}", listed(names)),
            format!(
                "The data set no limit on {} on one side: values far from the estimate fit about \
                 as well. Quote the interval, not the estimate.",
                listed(names)
            ),
        ),
        Finding::Unused(reading) => wording("much of the file went unused", reading.shortfall()),
        Finding::Excluded { counts } => wording(
            "some counts are left out",
            format!(
                "This method treats {} as impossible, such as animals where none were forecast, so \
                 the fit leaves them out. Either they were miscounted, or the model lacks \
                 something.",
                counted(*counts, "count")
            ),
        ),
        Finding::Together { stages, parameters, has_counted_mortality, .. } => {
            misfit::together(stages, parameters, *has_counted_mortality)
        }
        Finding::Unbalanced { treatment, share, core, moved } => {
            misfit::unbalanced(treatment, *share, core, moved)
        }
        Finding::Window { share, failed } => wording(
            "it fails on the times left out",
            format!(
                "The chosen times leave out {} of these cultures’ data, and with all of it {}. \
                 Nearly any model suits some stretch of time, so this fit describes only the \
                 chosen times.",
                percent(*share),
                in_words(failed, level).gist
            ),
        ),
        Finding::WorseThanMean { stages } => misfit::worse_than_mean(stages),
        Finding::UncountedStage { stage } => wording(
            "a stage was not counted",
            format!("There are no counts of {stage}, which this method needs for its forecasts."),
        ),
        Finding::CountingError { tau, p, changes_regime } => wording(
            "the counts may have error",
            format!(
                "The counts look as if they have error, of about τ = {} ({}). Taking them as \
                 exact biases the estimates{}.",
                significant(*tau, 2),
                p_clause(*p),
                if *changes_regime { ", and here it changes the regime" } else { "" }
            ),
        ),
        Finding::OtherPeaks { count, gap, noise } => wording(
            "another fit is nearly as good",
            format!(
                "The likelihood has {} nearly as high. The next is only {} lower, with {}. The \
                 intervals cover all these peaks.",
                counted(*count, "other peak"),
                significant(*gap, 2),
                listed(noise.iter().map(|(name, sd)| format!("{name} = {}", significant(*sd, 2))))
            ),
        ),
        Finding::PoorApproximation { log_likelihood, particles } => wording(
            "its likelihood is only approximate",
            format!(
                "The approximate log-likelihood is {}, but a check by simulation (a particle \
                 filter) gives {} ± {}. The estimates, intervals and AIC may be off.",
                decimals(*log_likelihood, 2),
                decimals(particles.log_likelihood, 2),
                decimals(particles.standard_error, 2)
            ),
        ),
        Finding::NoRegulation { p } => wording(
            "the data do not show density dependence",
            format!(
                "A population with no crowding at all could give these counts{}. The fit finds \
                 some crowding in nearly any series, and here it may be chance.",
                p.map(|p| format!(" ({})", p_clause(p))).unwrap_or_default()
            ),
        ),
        Finding::NoRegulationWithError => wording(
            "the data do not show density dependence",
            "With counting error, a population with no crowding at all could give these counts. \
             Regulation this weak tends to be overestimated.",
        ),
        Finding::WeakRegulation => wording(
            "regulation is weak",
            "The return to equilibrium is slow, so even this fit overstates its speed a little. \
             Its 95% intervals hold the truth about 86% of the time.",
        ),
        Finding::CulturesDiffer { p, gain, is_replicated } => {
            misfit::cultures_differ(*p, *gain, *is_replicated, level > Level::Sound)
        }
        Finding::Drift { p, time, unit, moved } => misfit::drift(*p, *time, *unit, moved.as_ref()),
        Finding::Outlier { place, stage, observed, expected } => wording(
            "a count is far from its forecast",
            format!(
                "At {place}, the count of {stage} is {} where {} was forecast. Check it and the \
                 census before for a slip, since one such count can move the whole fit.",
                exact(*observed),
                significant(*expected, 3)
            ),
        ),
        Finding::UnlikeRuns { mismatches } => misfit::unlike_runs(mismatches),
        Finding::Bias { extent } => misfit::bias(*extent),
        Finding::Autocorrelation { extent, may_be_counting_error } => {
            misfit::autocorrelation(*extent, *may_be_counting_error)
        }
        Finding::UncertainRegimes { treatments, is_only_treatment } => {
            uncertain_regimes(treatments, *is_only_treatment)
        }
        Finding::NotRun { check, obstacle } => {
            wording(unchecked::gist(*check), unchecked::message(*check, obstacle))
        }
    }
}

/// A clause about `names`, unless there are none.
fn naming(names: &[String], clause: impl Fn(String) -> String) -> String {
    if names.is_empty() { String::new() } else { clause(listed(names)) }
}

/// "week 40", or a date.
pub fn moment(time: f64, unit: TimeUnit) -> String {
    match unit {
        TimeUnit::Dates => unit.text(time),
        _ => format!("{} {}", unit.label().to_lowercase(), unit.text(time)),
    }
}

/// "cultures 1–24 to week 80".
pub fn core_in_words(Core { cultures, to, unit }: &Core) -> String {
    const LONGEST_LIST: usize = 16;
    let is_numbers = !cultures.contains(char::is_alphabetic) && cultures.len() <= LONGEST_LIST;
    let cultures = match is_numbers {
        true => format!("cultures {}", cultures.replace('-', "–").replace(',', ", ")),
        false => "the first cultures".into(),
    };
    format!("{cultures} to {}", moment(*to, *unit))
}

fn exploratory(is_total: bool, unidentified: &[String]) -> Wording {
    let counts = if is_total { "a total" } else { "one stage" };
    let named = match unidentified {
        [first @ .., last] if first.len() > 4 => {
            format!(" It cannot identify {} or {last}.", first.join(", "))
        }
        _ => naming(unidentified, |names| format!(" It cannot identify {names}.")),
    };
    wording(
        format!("with only {counts} counted, this fit is exploratory"),
        format!(
            "With only {counts} counted, quite different numbers of the hidden stages explain the \
             counts as well, and no method of fitting is reliable.{named} Count a second stage, \
             or fix the parameters that you know."
        ),
    )
}

fn unidentified(names: &str, cause: Flatness) -> Wording {
    match cause {
        Flatness::Equations => wording(
            format!("the equations cannot determine {names}"),
            format!(
                "The equations cannot determine {names}, whatever the data: other values give the \
                 same forecasts. Fix a parameter at a value that you know, or take it out."
            ),
        ),
        Flatness::EdgeOfModel => wording(
            "the best fit lies at the edge of the model",
            format!(
                "The fit keeps improving as it takes {names} to extreme values, so there is no \
                 estimate to give. The data call for a shape that this model only approaches."
            ),
        ),
        Flatness::Data => wording(
            format!("these data cannot identify {names}"),
            format!(
                "These data cannot identify {names}: other values fit equally well. Fix a \
                 parameter at a value that you know, or add data in which the counts vary more."
            ),
        ),
    }
}

/// "b is 8.72 rather than 4.13 and the regime changes".
fn changed(change: &Change) -> String {
    let estimates = change.estimates.iter().take(2).map(|moved| {
        let [to, from] = [moved.to, moved.from].map(|value| significant(value, 3));
        format!("{} is {to} rather than {from}", moved.name)
    });
    listed(estimates.chain(change.changes_regime.then(|| "the regime changes".into())))
}

fn uncertain_regimes(treatments: &[(Treatment, PredictedRegime)], is_only: bool) -> Wording {
    let place = |(treatment, regime): &(Treatment, PredictedRegime)| match is_only {
        true => format!(": {}", regime.choices()),
        false => format!(" at {} ({})", treatment.short_label(), regime.choices()),
    };
    let mut places: Vec<_> = treatments.iter().take(MOST_LISTED).map(place).collect();
    places.extend((treatments.len() > MOST_LISTED).then(|| " and in more treatments".into()));
    wording(
        "the regime is uncertain",
        format!(
            "Estimates that fit about as well behave differently, so the regime is uncertain{}.",
            places.join(";")
        ),
    )
}
