//! The sentences that name the long-run behaviour of a model.

use super::species::{start_decides, who_persists};
use crate::dynamics::attractors::behaviour::Behaviour;
use crate::dynamics::attractors::classification::{Attractor, AttractorKind, LONGEST_PERIOD};
use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::dynamics::lyapunov::stochastic::{RUNS, StochasticExponent};
use crate::model::built_in::growth::Growth;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::species::Subset;
use crate::model::{Model, ModelKind};
use crate::report::headline::Headline;
use crate::text::{capitalised, decimals, grouped, significant};

/// A count below this share of the whole state is rounding, and is written as 0.
const DUST: f64 = 1e-12;

impl Behaviour {
    /// "The numbers never repeat: chaos (Lyapunov exponent 0.096 per step)". It is of the run
    /// without its noise. A run of `steps` may end before it has settled, and then it says from
    /// when.
    pub fn headline(&self, setup: &Setup, steps: Option<usize>) -> Headline {
        let attractor = self.attractor();
        let is_noisy = setup.noise != Noise::None;
        if setup.model == ModelKind::Growth(Growth::Walk) {
            let words = "The numbers have no level to return to, and only noise moves them: a \
                         random walk";
            return Headline { words: words.into(), figure: None };
        }
        if attractor.kind == AttractorKind::Extinct && is_frequency(setup) {
            let fate = format!("{} falls to 0", setup.model.spec().stages[0].symbol);
            let words = if is_noisy { format!("Without noise, {fate}") } else { fate };
            return Headline { words, figure: None };
        }
        let left = attractor.survivors.filter(|&left| left != Subset::NONE);
        let who = left.map(|left| format!("{}, and ", who_persists(setup.model.species(), left)));
        let plain = who.unwrap_or_default() + &in_plain_words(attractor);
        let opening =
            if is_noisy { format!("Without noise, {plain}") } else { capitalised(&plain) };
        if attractor.is_uncertain() {
            let words =
                format!("{opening}: the numbers are on the edge between a long cycle and chaos");
            return Headline { words, figure: None };
        }
        let period = attractor.period.unwrap_or(0);
        let is_late =
            |&step: &usize| step > 0 && steps.is_some_and(|steps| step + 2 * period > steps);
        let from = self
            .settles_at
            .filter(is_late)
            .map(|step| format!(", from about step {}", grouped(step)));
        let Headline { words: term, figure } = in_terms(attractor, self.lattice.is_some());
        let noisy = self.stochastic.and_then(|exponent| exponent.value).filter(|_| is_noisy);
        let noisy = noisy.map(|value| format!("; {} with noise", decimals(value, 3)));
        Headline {
            words: format!("{opening}{}: {term}", from.unwrap_or_default()),
            figure: figure.map(|figure| figure + &noisy.unwrap_or_default()),
        }
    }

    /// What the headline means, with R0.
    pub fn explanation(&self, setup: &Setup) -> String {
        let mut sentences = Vec::from_iter(self.meaning(setup));
        let other = self.other_survivors.filter(|&other| Some(other) != self.attractor().survivors);
        sentences.extend(other.map(|other| start_decides(setup.model.species(), other)));
        if self.attractor().is_unstable() {
            sentences.push(
                "The least push would lead away: it stays only because the start, or \
                rounding, has put it exactly there."
                    .into(),
            );
        }
        sentences.extend(self.digits_end.map(|step| {
            format!(
                "The computed run comes to rest after about {step} steps, but only because binary \
                 arithmetic runs out of digits. A slope that is not exactly 2 avoids that."
            )
        }));
        let can_lose = self.attractor().kind == AttractorKind::Extinct;
        if setup.noise == Noise::Sqrt && (can_lose || !setup.model.species().is_empty()) {
            sentences.push(
                "Extinction does not last under this noise, which adds animals even to an empty \
                 habitat."
                    .into(),
            );
        }
        if setup.noise == Noise::PoissonBinomial && !setup.model.tells_births() {
            sentences.push(
                "The noise takes every term as births, so a stage can outnumber the one that it \
                 came from. Mark the survivors in the equations, as in survivors(L, 1 - mu)."
                    .into(),
            );
        }
        if setup.noise != Noise::None && setup.model.is_closed() {
            sentences
                .push("The noise does not keep the total constant, as the equations do.".into());
        }
        if self.lattice.is_some() {
            sentences.push(format!("Without rounding: {}.", in_terms(&self.skeleton, false)));
        }
        let is_bounded = self.skeleton.kind != AttractorKind::Diverged;
        sentences.extend(self.stochastic.map(|exponent| with_noise(exponent, is_bounded)));
        if !setup.model.counts_animals() && (setup.lattice || setup.noise != Noise::None) {
            sentences
                .push("Noise and the lattice need counts, so negative values are set to 0.".into());
        }
        sentences.extend(self.reproductive_number.map(|r0| match r0 {
            f64::INFINITY => "R₀ is infinite, because adults never die.".into(),
            r0 => format!("R₀ = {}.", significant(r0, 3)),
        }));
        sentences.extend(self.invasions.iter().map(|found| found.in_words(setup.model.spec())));
        sentences.join(" ")
    }

    /// Nothing, if the headline has said it all.
    fn meaning(&self, setup: &Setup) -> Option<String> {
        if setup.model == ModelKind::Growth(Growth::Walk) {
            return None;
        }
        let attractor = self.attractor();
        Some(
            match (attractor.kind, attractor.period, self.crash.filter(|_| self.lattice.is_none()))
            {
                (AttractorKind::Extinct, ..) if setup.start.iter().all(|&count| count == 0.0) => {
                    "There are no animals to start with.".into()
                }
                (AttractorKind::Extinct, _, Some((threshold, step))) => format!(
                    "At step {} the population is below its Allee threshold of {}, where too few \
                 animals are left to replace themselves. Whatever came before was a transient.",
                    grouped(step),
                    significant(threshold, 3)
                ),
                (AttractorKind::Extinct, ..) if let Some((stage, step)) = self.overshoot => {
                    format!(
                        "At step {} the equations take {} through zero: more are removed than \
                         there are.",
                        grouped(step),
                        setup.model.spec().stages[stage].name_in_sentence()
                    )
                }
                (AttractorKind::Extinct, ..) if attractor.is_stranded() => {
                    "A crash takes it below the least number that a computer holds. In exact \
                     arithmetic it would recover, but no real population would."
                        .into()
                }
                (AttractorKind::Extinct, ..) | (AttractorKind::Cycle, Some(_), _) => return None,
                _ if attractor.is_uncertain() => {
                    "The run does not repeat, but 100,000 steps cannot tell its exponent from zero."
                        .into()
                }
                (AttractorKind::Loop, ..)
                    if let Some(loops) = self.rotation.and_then(separate_loops) =>
                {
                    match loops {
                        2 => "The run alternates between two loops in state space.".into(),
                        _ => format!("The run visits {loops} loops in state space, in turn."),
                    }
                }
                (AttractorKind::Loop, ..) if let Some(turns) = self.rotation => format!(
                    "The run goes round a closed curve in state space once in {} steps (rotation \
                     number {}).",
                    significant(1.0 / turns, 4),
                    significant(turns, 4)
                ),
                (AttractorKind::Equilibrium, ..) => {
                    let state = without_the_lost(&setup.model, attractor);
                    let stages = setup.model.spec().variables().iter().zip(&state);
                    // A stage that is dying out beside the others never quite reaches zero.
                    let dust = DUST * size_of(&attractor.state);
                    let shown =
                        |count: f64| significant(if count.abs() < dust { 0.0 } else { count }, 4);
                    let counts: Vec<_> = stages
                        .map(|(s, &count)| format!("{} = {}", s.symbol, shown(count)))
                        .collect();
                    format!("The run settles at {}.", counts.join(", "))
                }
                (AttractorKind::Cycle, None, _) => format!(
                    "The run is stable, but does not repeat within {} steps.",
                    grouped(LONGEST_PERIOD)
                ),
                (AttractorKind::Loop, ..) => {
                    "The run follows a closed curve in state space.".into()
                }
                (AttractorKind::Chaos, ..) => {
                    let doubling = std::f64::consts::LN_2 / attractor.lyapunov.unwrap_or(f64::NAN);
                    match significant(doubling, 2).as_str() {
                        "1.0" => "A small error doubles at every step.".into(),
                        steps => format!("A small error doubles every {steps} steps."),
                    }
                }
                (AttractorKind::Diverged, ..) if setup.model.is_custom() => {
                    "The numbers grow without bound, \
                or leave the range in which the equations are defined."
                        .into()
                }
                (AttractorKind::Diverged, ..) => "Nothing holds the numbers in check.".into(),
            },
        )
    }
}

fn without_the_lost(model: &ModelKind, attractor: &Attractor) -> Vec<f64> {
    let mut state = attractor.state.clone();
    let is_lost =
        |&(index, _): &(usize, _)| attractor.survivors.is_some_and(|left| !left.has(index));
    for (_, species) in model.species().iter().enumerate().filter(is_lost) {
        species.stages.members().for_each(|stage| state[stage] = 0.0);
    }
    state
}

/// A run that never repeats, and yet turns by exactly p/q, is on q separate loops.
fn separate_loops(turns: f64) -> Option<u32> {
    const EXACTLY: f64 = 1e-6;
    (2..=12).find(|&loops| libm::remainder(turns * f64::from(loops), 1.0).abs() < EXACTLY)
}

/// One variable named as books name a share, which starts under 1 and would stay at 1.
fn is_frequency(Setup { model, parameters, start, .. }: &Setup) -> bool {
    const ROUND_OFF: f64 = 1e-12;
    model.dimension() == 1
        && model.spec().stages[0].symbol.starts_with(['p', 'q', 'x'])
        && start[0] < 1.0
        && (model.forecast(parameters, &[1.0])[0] - 1.0).abs() < ROUND_OFF
}

fn in_plain_words(attractor: &Attractor) -> String {
    match (attractor.kind, attractor.period) {
        _ if attractor.is_unstable() => "the numbers hold only until disturbed".into(),
        _ if attractor.is_uncertain() => "too close to tell".into(),
        (AttractorKind::Extinct, _) => "the population dies out".into(),
        (AttractorKind::Equilibrium, _) => "the numbers settle".into(),
        (AttractorKind::Cycle, Some(period)) => {
            format!("the numbers repeat every {} steps", grouped(period))
        }
        (AttractorKind::Cycle, None) => "the numbers are slow to repeat".into(),
        (AttractorKind::Loop, _) => "the numbers circle without repeating".into(),
        (AttractorKind::Chaos, _) => "the numbers never repeat".into(),
        (AttractorKind::Diverged, _) => "the numbers run away".into(),
    }
}

/// "chaos (Lyapunov exponent 0.096 per step)".
fn in_terms(attractor: &Attractor, is_on_lattice: bool) -> Headline {
    let name = attractor.name().to_lowercase();
    if is_on_lattice {
        return Headline { words: format!("{name}, with whole animals"), figure: None };
    }
    let figure = |exponent| format!("Lyapunov exponent {} per step", decimals(exponent, 3));
    Headline { words: name, figure: attractor.exponent().map(figure) }
}

fn with_noise(exponent: StochasticExponent, is_bounded: bool) -> String {
    let StochasticExponent { value, standard_error, extinct } = exponent;
    let Some(value) = value else {
        return "Noisy runs die out or run away too soon to have an exponent.".into();
    };
    let lost = (extinct > 0).then(|| format!(", while runs last ({extinct} of {RUNS} die out)"));
    let caveat = (value > 0.0 && is_bounded).then_some(" Noise alone can make it positive.");
    format!(
        "The stochastic exponent, along noisy runs, is {} ± {}{}.{}",
        decimals(value, 3),
        decimals(standard_error.max(0.001), 3),
        lost.unwrap_or_default(),
        caveat.unwrap_or_default()
    )
}
