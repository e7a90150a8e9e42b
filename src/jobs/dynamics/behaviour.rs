//! The long-run behaviour of a setup, and the sentence that names it.

use serde::{Deserialize, Serialize};

use crate::dynamics::attractors::classification::{
    Attractor, AttractorKind, LONGEST_PERIOD, classify_and_time, classify_on_lattice,
    lattice_settling_step,
};
use crate::dynamics::attractors::rotation_number::rotation_number;
use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::dynamics::lyapunov::stochastic::{RUNS, StochasticExponent, stochastic_exponent};
use crate::jobs::Job;
use crate::model::noise::Noise;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model};
use crate::text::{decimals, grouped, significant};

/// A count below this share of the whole state is rounding, and is written as 0.
const DUST: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Classify(pub Setup);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Behaviour {
    /// Of the deterministic, continuous model.
    pub skeleton: Attractor,
    /// Of the deterministic lattice, if the setup is on it.
    pub lattice: Option<Attractor>,
    /// Along noisy runs, if the setup has noise.
    pub stochastic: Option<StochasticExponent>,
    pub reproductive_number: Option<f64>,
    /// The Allee threshold and the step that first falls below it, where that ends the run.
    pub crash: Option<(f64, usize)>,
    /// The stage and the step at which the equations first go below zero, where that ends the run.
    pub overshoot: Option<(usize, usize)>,
    /// The step from which the run is seen to rest or repeat.
    pub settles_at: Option<usize>,
    /// Turns in a step, on an invariant loop.
    pub rotation: Option<f64>,
}

impl Job for Classify {
    type Output = Behaviour;

    fn run(self) -> Behaviour {
        let setup = self.0;
        let (model, parameters) = (&setup.model, &setup.parameters);
        let (skeleton, settles_at) = classify_and_time(model, parameters, &setup.start);
        let threshold =
            model.allee_threshold(parameters).filter(|_| skeleton.kind == AttractorKind::Extinct);
        let crash = threshold.and_then(|threshold| {
            let mut run = Process::new(&Setup { lattice: false, ..setup.without_noise() }, 0);
            let is_below = |_: &usize| {
                let count = run.state()[0];
                run.advance();
                count < threshold
            };
            Some((threshold, (0..=100_000).find(is_below)?))
        });
        let lattice = (setup.lattice && !model.uses_time()).then(|| classify_on_lattice(&setup));
        let on_lattice = |own: &Attractor| Some(lattice_settling_step(&setup, own.period?));
        let is_loop = skeleton.kind == AttractorKind::Loop && !model.uses_time();
        Behaviour {
            settles_at: lattice.as_ref().map_or(settles_at, on_lattice),
            rotation: is_loop
                .then(|| rotation_number(model, parameters, &skeleton.state))
                .flatten(),
            overshoot: (skeleton.kind == AttractorKind::Extinct)
                .then(|| overshoot(&setup))
                .flatten(),
            lattice,
            reproductive_number: model.reproductive_number(parameters),
            stochastic: stochastic_exponent(&setup),
            skeleton,
            crash,
        }
    }
}

fn overshoot(Setup { model, parameters, start, .. }: &Setup) -> Option<(usize, usize)> {
    let mut state = [0.0; MAX_STATES];
    state[..start.len()].copy_from_slice(start);
    (1..=100_000).take_while(|_| model.can_overshoot()).find_map(|step| {
        state = model.forecast(parameters, &state);
        Some((state[..start.len()].iter().position(|&count| count < 0.0)?, step))
    })
}

impl Behaviour {
    /// The attractor that the setup reaches with its noise off.
    pub fn attractor(&self) -> &Attractor {
        self.lattice.as_ref().unwrap_or(&self.skeleton)
    }

    /// "The numbers never repeat: chaos (Lyapunov exponent 0.096 per step)".
    pub fn headline(&self) -> String {
        let attractor = self.attractor();
        let plain = match (attractor.kind, attractor.period) {
            _ if attractor.is_unstable() => "The numbers hold only until disturbed".into(),
            _ if attractor.is_uncertain() => {
                return "Too close to tell: the numbers are on the edge between a long cycle \
                        and chaos"
                    .into();
            }
            (AttractorKind::Extinct, _) => "The population dies out".into(),
            (AttractorKind::Equilibrium, _) => "The numbers settle".into(),
            (AttractorKind::Cycle, Some(period)) => {
                format!("The numbers repeat every {} steps", grouped(period))
            }
            (AttractorKind::Cycle, None) => "The numbers are slow to repeat".into(),
            (AttractorKind::Loop, _) => "The numbers circle without repeating".into(),
            (AttractorKind::Chaos, _) => "The numbers never repeat".into(),
            (AttractorKind::Diverged, _) => "The numbers run away".into(),
        };
        format!("{plain}: {}", self.in_terms())
    }

    /// The headline of a run on the screen, which does not repeat or settle if it has noise.
    pub fn headline_beside(&self, setup: &Setup) -> String {
        if setup.noise == Noise::None {
            return self.headline();
        }
        let words = format!("Without noise, {}", self.headline().replacen("The", "the", 1));
        match (words.strip_suffix(')'), self.stochastic.and_then(|own| own.value)) {
            (Some(open), Some(noisy)) => format!("{open}; {} with noise)", decimals(noisy, 3)),
            _ => words,
        }
    }

    /// The same over a run of so many steps, which may end before it has settled.
    pub fn headline_over(&self, setup: &Setup, steps: usize) -> String {
        let (words, period) = (self.headline_beside(setup), self.attractor().period.unwrap_or(0));
        match self.settles_at.filter(|&step| step > 0 && step + 2 * period > steps) {
            Some(step) => words.replacen(':', &format!(", from about step {}:", grouped(step)), 1),
            None => words,
        }
    }

    /// "chaos (Lyapunov exponent 0.096 per step)".
    fn in_terms(&self) -> String {
        let named = self.attractor().name().to_lowercase();
        match self.attractor().exponent() {
            _ if self.lattice.is_some() => format!("{named}, with whole animals"),
            Some(exponent) => {
                format!("{named} (Lyapunov exponent {} per step)", decimals(exponent, 3))
            }
            None => named,
        }
    }

    /// What the headline means, with R0.
    pub fn explanation(&self, setup: &Setup) -> String {
        let mut sentences = Vec::from_iter(self.meaning(setup));
        if self.attractor().is_unstable() {
            sentences.push(
                "The least push would lead away: it stays only because the start, or \
                rounding, has put it exactly there."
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
        if self.lattice.is_some() {
            let continuous = Self { lattice: None, ..self.clone() };
            sentences.push(format!("Without rounding: {}.", continuous.in_terms()));
        }
        sentences.extend(self.stochastic.map(with_noise));
        if !setup.model.counts_animals() && (setup.lattice || setup.noise != Noise::None) {
            sentences
                .push("Noise and the lattice need counts, so negative values are set to 0.".into());
        }
        sentences.extend(self.reproductive_number.map(|r0| match r0 {
            f64::INFINITY => "R₀ is infinite, because adults never die.".into(),
            r0 => format!("R₀ = {}.", significant(r0, 3)),
        }));
        sentences.join(" ")
    }

    /// Nothing, if the headline has said it all.
    fn meaning(&self, setup: &Setup) -> Option<String> {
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
                (AttractorKind::Loop, ..) if let Some(turns) = self.rotation => format!(
                    "The run goes round a closed curve in state space once in {} steps (rotation \
                     number {}).",
                    significant(1.0 / turns, 4),
                    significant(turns, 4)
                ),
                (AttractorKind::Equilibrium, ..) => {
                    let stages = setup.model.spec().variables().iter().zip(&attractor.state);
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
                    let steps = significant(doubling, 2);
                    format!("A small error doubles every {steps} steps.")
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

fn with_noise(StochasticExponent { value, standard_error, extinct }: StochasticExponent) -> String {
    let Some(value) = value else {
        return "Noisy runs die out or run away too soon to have an exponent.".into();
    };
    let lost = (extinct > 0).then(|| format!(", while runs last ({extinct} of {RUNS} die out)"));
    let caveat = (value > 0.0).then_some(" Noise alone can make it positive.");
    format!(
        "The stochastic exponent, along noisy runs, is {} ± {}{}.{}",
        decimals(value, 3),
        decimals(standard_error.max(0.001), 3),
        lost.unwrap_or_default(),
        caveat.unwrap_or_default()
    )
}
