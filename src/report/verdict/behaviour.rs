//! What a series of one count does, in words. Periods and rates are in the file's unit of time.

use super::reasons::moment;
use crate::data::timing::{TimeUnit, Timing};
use crate::inference::behaviour::{Basis, Behaviour, FEWEST_COUNTS, Kind, Name, Unanswered};
use crate::inference::search::noise_forms::TIE;
use crate::model::built_in::growth::Growth;
use crate::model::{Model, ModelKind};
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, counted, decimals, exact, grouped, percent, round_significant};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// The share of the weight at which the first of several names is called probable.
const PROBABLE: f64 = 2.0 / 3.0;

struct Speaker<'a> {
    behaviour: &'a Behaviour,
    timing: Timing,
}

pub fn answer(behaviour: &Behaviour, timing: Timing) -> String {
    let speaker = Speaker { behaviour, timing };
    let cycles = || speaker.says("cycle", &format!("about every {}", speaker.period()));
    match behaviour.basis {
        Basis::Models => speaker.by_models(),
        Basis::LastFall { time } => {
            let when = match timing.unit {
                TimeUnit::Years => format!("in {}", exact(time.floor())),
                TimeUnit::Dates => format!("by {}", moment(time, timing.unit)),
                _ => format!("at {}", moment(time, timing.unit)),
            };
            let who = if behaviour.cultures > 1 { "All died out, the last" } else { "It died out" };
            format!("{who} {when}")
        }
        Basis::Seasons { peak } => {
            let peak = peak.map(|month| format!(", with a peak in {}", MONTHS[month]));
            format!("The counts follow the seasons{}", peak.unwrap_or_default())
        }
        Basis::ExactRepeat => format!(
            "The counts repeat exactly, every {}: a {}-cycle",
            speaker.period(),
            exact(behaviour.names[0].period.unwrap_or_default())
        ),
        Basis::PlainCycle { is_explained: true } => cycles() + &speaker.delay(),
        Basis::PlainCycle { .. } => cycles() + ". None of these models explains the cycle",
        Basis::Unanswered(why) => match why {
            Unanswered::TooFew { .. } => {
                "There are too few counts to tell what the population does"
            }
            Unanswered::FewStarts { distinct: 1 } => {
                "The counts never change, so they show nothing"
            }
            Unanswered::FewStarts { .. } => {
                "The counts change too little to tell what the population does"
            }
            Unanswered::NoModelFits { .. } => "No model here explains how the counts change",
            Unanswered::TooManyNames => "The data cannot tell what the population does",
        }
        .into(),
    }
}

/// The gist and the message of a reason.
pub fn unanswered(why: Unanswered) -> (&'static str, String) {
    match why {
        Unanswered::TooFew { scored } => (
            "there are too few counts",
            format!(
                "Comparing models takes at least {FEWEST_COUNTS} counts that each follow two other \
                 censuses, and {}. So no behaviour is named.",
                if scored == 0 {
                    "these data have fewer".into()
                } else {
                    format!("there are {scored}")
                }
            ),
        ),
        Unanswered::FewStarts { distinct } => (
            "the counts hardly vary",
            format!(
                "The steps start from only {}, so no curve through them can be tested.",
                counted(distinct, "distinct count")
            ),
        ),
        Unanswered::NoModelFits { autocorrelation } => (
            "no model explains the counts",
            format!(
                "Even the best of the usual models leaves errors that are correlated in time, at \
                 {}. Something else drives these counts.",
                decimals(autocorrelation, 2)
            ),
        ),
        Unanswered::TooManyNames => {
            ("many behaviours fit", "More than three behaviours fit.".into())
        }
    }
}

/// What the headline names, with the shares. It has no rows unless the models were weighed.
pub fn sheet(behaviour: Option<&Behaviour>, timing: Timing) -> Sheet {
    let weighed = behaviour.filter(|behaviour| behaviour.basis == Basis::Models);
    let rows = weighed.into_iter().flat_map(|behaviour| {
        behaviour.names.chunks(1).map(move |name| {
            let option = Speaker { behaviour, timing }.options(name, false);
            vec![Cell::Prose(capitalised(&option)), Cell::text(percent(name[0].share))]
        })
    });
    Sheet::new("What all the models say", ["The counts", "Share of the weight"], rows)
        .caption("The headline rests on these shares. Those under 5% are left out.")
}

impl Speaker<'_> {
    /// "It cycles …", "They cycle …".
    fn says(&self, verb: &str, rest: &str) -> String {
        match self.behaviour.cultures {
            ..2 => format!("It {verb}s {rest}"),
            _ => format!("They {verb} {rest}"),
        }
    }

    /// So many steps as a number and the noun of its unit.
    fn length(&self, steps: f64) -> (f64, &'static str) {
        let length = steps * self.timing.mean_step();
        match self.timing.unit {
            _ if self.behaviour.is_of_pairs => (steps, "generation"),
            TimeUnit::Steps if self.timing.step == 1.0 => (steps, "step"),
            TimeUnit::Dates if self.timing.step >= 365.0 => (length / 365.25, "year"),
            TimeUnit::Dates if self.timing.step >= 28.0 => (length * 12.0 / 365.25, "month"),
            unit => (length, unit.noun()),
        }
    }

    fn cycle_length(&self) -> (String, &'static str) {
        let period = self.behaviour.names.iter().find_map(|name| name.period);
        let (length, noun) = self.length(period.unwrap_or_default());
        (about(length), noun)
    }

    /// "9.6 years".
    fn period(&self) -> String {
        let (length, noun) = self.cycle_length();
        if length == "1" { noun.into() } else { format!("{length} {noun}s") }
    }

    /// "3.4% a year".
    fn rate(&self) -> String {
        let (length, noun) = self.length(1.0);
        let each = match about(length) {
            one if one == "1" => format!("a {noun}"),
            length => format!("every {length} {noun}s"),
        };
        format!("{}% {each}", about(100.0 * (self.behaviour.growth.unwrap_or(1.0) - 1.0).abs()))
    }

    fn level(&self) -> String {
        self.behaviour.level.map_or("a level".into(), |level| format!("about {}", about(level)))
    }

    fn delay(&self) -> String {
        let delayed = ModelKind::Growth(Growth::DelayedGompertz);
        let is_delayed = self.behaviour.models.first().is_some_and(|best| best.model == delayed);
        let (length, noun) = self.length(1.0);
        let before = if about(length) == "1" { noun } else { "census" };
        match is_delayed {
            true => format!(". Growth depends on the count of the {before} before"),
            false => String::new(),
        }
    }

    fn by_models(&self) -> String {
        let Behaviour { names, is_of_pairs, settles_if_exact, .. } = self.behaviour;
        let kinds: Vec<_> = names.iter().map(|name| name.kind).collect();
        let noun = self.length(1.0).1;
        match kinds[..] {
            [Kind::Growing] | [Kind::Growing, Kind::Equilibrium] if *is_of_pairs => {
                "Offspring mostly outnumber their parents. Any \
                equilibrium lies near or beyond the largest numbers seen"
                    .into()
            }
            [Kind::Declining] | [Kind::Declining, Kind::Equilibrium] if *is_of_pairs => {
                "Offspring are mostly fewer than their \
                parents. Any equilibrium lies near or below the least numbers seen"
                    .into()
            }
            [trend, ..] if let (Some(level), false) = (self.behaviour.nearing, is_of_pairs) => {
                format!(
                    "The counts {} ever more slowly, and may be levelling off near {}",
                    if trend == Kind::Growing { "grew" } else { "fell" },
                    about(level)
                )
            }
            [Kind::Equilibrium] if self.behaviour.cultures > 1 => {
                format!("The populations return to {}", self.level())
            }
            [Kind::Equilibrium] => format!("The population returns to {}", self.level()),
            [Kind::Cycle] => {
                self.says("cycle", &format!("about every {}", self.period())) + &self.delay()
            }
            [Kind::Chaos] => format!("The swings are chaotic{}", self.rival_of_ricker()),
            [Kind::Growing] => {
                self.says("grow", &format!("by about {}, with no sign of a limit", self.rate()))
            }
            [Kind::Declining] => self.says("decline", &format!("by about {}", self.rate())),
            [Kind::Drifting] => "No regulation is shown. The counts move like a random walk".into(),
            [Kind::Growing, Kind::Drifting] => format!(
                "The counts grew by about {}, with no sign of a limit. A run of good {noun}s could \
                 also explain that",
                self.rate()
            ),
            [Kind::Declining, Kind::Drifting] => format!(
                "The counts fell by about {}. A run of bad {noun}s could also explain that",
                self.rate()
            ),
            [Kind::Drifting, Kind::Equilibrium, ..] if *settles_if_exact => format!(
                "If the counts are exact, they return to {}. A random walk with counting error \
                 fits as well",
                self.level()
            ),
            [first, ..] if first.is_unregulated() => {
                format!("No regulation is shown. The counts may {}", self.options(names, true))
            }
            _ if kinds.iter().all(|kind| !kind.is_unregulated()) => self.regulated(names),
            _ if names[0].share >= PROBABLE => format!(
                "The counts probably {}, but may {}",
                self.options(&names[..1], false),
                self.options(&names[1..], false)
            ),
            _ => format!("The counts may {}", self.options(names, false)),
        }
    }

    /// "wander freely, or return slowly to a level".
    fn options(&self, names: &[Name], is_weak: bool) -> String {
        let option = |name: &Name| match name.kind {
            Kind::Growing => "keep growing".into(),
            Kind::Declining => "keep falling".into(),
            Kind::Equilibrium if is_weak => "return slowly to a level".into(),
            Kind::Equilibrium => format!("return to {}", self.level()),
            Kind::Cycle => format!("cycle about every {}", self.period()),
            Kind::Chaos => "swing chaotically".into(),
            _ => "wander freely".to_owned(),
        };
        let options: Vec<_> = names.iter().map(option).collect();
        match &options[..] {
            [first @ .., last] if !first.is_empty() => format!("{}, or {last}", first.join(", ")),
            _ => options.concat(),
        }
    }

    fn regulated(&self, names: &[Name]) -> String {
        let (length, noun) = self.cycle_length();
        let thing = |name: &Name| match name.kind {
            Kind::Equilibrium => "a steady level".into(),
            Kind::Cycle => format!("a cycle of {length} {noun}s"),
            _ => "chaos".to_owned(),
        };
        let others: Vec<_> = names[1..].iter().map(thing).collect();
        let who = if self.behaviour.cultures > 1 { "They are" } else { "It is" };
        format!(
            "{who} regulated. The data cannot tell {} from {}",
            thing(&names[0]),
            others.join(" or ")
        )
    }

    /// Ricker is the model that a reader expects chaos from.
    fn rival_of_ricker(&self) -> String {
        let models = &self.behaviour.models;
        let of_ricker = models.iter().find(|ranked| ranked.model == ModelKind::Ricker);
        let gap = of_ricker.and_then(|ricker| ricker.standing(models)).map(|standing| standing.gap);
        match models.first().filter(|_| gap.is_some_and(|gap| gap > 5.0 * TIE)) {
            Some(best) => format!(". {} fits far better than Ricker", best.model.spec().name),
            None => String::new(),
        }
    }
}

/// To two significant digits: "9.6", "480", "6,000".
fn about(value: f64) -> String {
    match round_significant(value, 2) {
        large @ 1e3..1e15 => grouped(large as u64),
        other => exact(other),
    }
}
