//! Simulated populations whose behaviour is known. Most follow none of the candidate models.

use std::f64::consts::TAU;

use rand_pcg::Pcg64;

use crate::inference::behaviour::Kind::{self, *};
use crate::model::number::{exp, ln};
use crate::model::process::{generator, negative_binomial, standard_normal, uniform};

const K: f64 = 500.0;
const WARM_UP: usize = 60;

pub struct Truth {
    pub name: &'static str,
    pub kind: Kind,
    /// Of a cycle, from the roots of the equations at their equilibrium.
    pub period: Option<f64>,
    pub is_candidate: bool,
    pub counts: fn(&mut Dice, usize) -> Vec<f64>,
}

pub struct Dice(Pcg64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(generator(seed, 28))
    }

    pub fn normal(&mut self) -> f64 {
        standard_normal(&mut self.0)
    }

    /// `next` takes the number now and the one before, in units of K. Its noise is lognormal.
    fn run(&mut self, length: usize, sd: f64, mut next: impl FnMut(f64, f64) -> f64) -> Vec<f64> {
        let mut state = [0.7; 2];
        let step = |_| {
            state = [next(state[0], state[1]).max(1e-3) * exp(sd * self.normal()), state[0]];
            K * state[0]
        };
        (0..WARM_UP + length).map(step).collect::<Vec<_>>().split_off(WARM_UP)
    }

    fn trend(&mut self, length: usize, start: f64, factor: f64, sd: f64) -> Vec<f64> {
        let next = |count: &f64| Some(count * factor * exp(sd * self.normal()));
        std::iter::successors(Some(start), next).take(length).collect()
    }

    fn miscount(&mut self, counts: Vec<f64>, tau: f64) -> Vec<f64> {
        counts.into_iter().map(|count| count * exp(tau * self.normal())).collect()
    }

    /// One census in twenty finds only a third of the animals.
    fn spoil(&mut self, counts: Vec<f64>) -> Vec<f64> {
        counts.into_iter().map(|n| if uniform(&mut self.0) < 0.05 { n / 3.0 } else { n }).collect()
    }

    fn sample(&mut self, counts: Vec<f64>, share: f64) -> Vec<f64> {
        counts.into_iter().map(|n| negative_binomial(share * n, 1e-4, &mut self.0)).collect()
    }
}

fn ricker(r: f64) -> impl Fn(f64, f64) -> f64 {
    move |now, _| now * exp(r * (1.0 - now))
}

fn logistic(r: f64) -> impl Fn(f64, f64) -> f64 {
    move |now, _| r * now * (1.0 - now)
}

/// Maynard Smith and Slatkin's map, whose slope at the equilibrium is 1 − 0.8 β.
fn slatkin(beta: f64) -> impl Fn(f64, f64) -> f64 {
    move |now, _| 5.0 * now / (1.0 + exp(beta * ln(now)))
}

/// Delayed Gompertz, with roots of modulus 0.9.
fn ringing(period: f64) -> impl Fn(f64, f64) -> f64 {
    move |now, before| exp(1.8 * libm::cos(TAU / period) * ln(now) - 0.81 * ln(before))
}

/// The prey of a predator that grows by exp(prey − 1). At the equilibrium of 1 and 1 the roots
/// solve z² − 1.6 z + 1 = 0, which gives a period of 9.8.
fn prey(dice: &mut Dice, length: usize) -> Vec<f64> {
    let mut predators = 1.0;
    dice.run(length, 0.04, |now, _| {
        let next = now * exp(0.4 * (1.0 - now) + 0.4 * (1.0 - predators));
        predators *= exp(now - 1.0);
        next
    })
}

fn shifted(dice: &mut Dice, length: usize) -> Vec<f64> {
    let mut step = 0;
    dice.run(length, 0.15, |now, _| {
        step += 1;
        now * exp(1.0 - now / if step > WARM_UP + length / 2 { 1.4 } else { 1.0 })
    })
}

fn red_noise(dice: &mut Dice, length: usize) -> Vec<f64> {
    let mut weather = Dice::new(dice.normal().to_bits());
    let mut shock = 0.0;
    dice.run(length, 0.0, |now, _| {
        shock = 0.5 * shock + 0.15 * weather.normal();
        now * exp(1.2 * (1.0 - now) + shock)
    })
}

const fn candidate(
    name: &'static str,
    kind: Kind,
    counts: fn(&mut Dice, usize) -> Vec<f64>,
) -> Truth {
    Truth { name, kind, period: None, is_candidate: true, counts }
}

const fn other(name: &'static str, kind: Kind, counts: fn(&mut Dice, usize) -> Vec<f64>) -> Truth {
    Truth { is_candidate: false, ..candidate(name, kind, counts) }
}

impl Truth {
    const fn every(self, period: f64) -> Self {
        Self { period: Some(period), ..self }
    }
}

pub const TRUTHS: &[Truth] = &[
    candidate("Ricker, steady", Equilibrium, |d, n| d.run(n, 0.15, ricker(1.2))),
    candidate("Ricker, slow", Equilibrium, |d, n| d.run(n, 0.15, ricker(0.5))),
    candidate("Ricker, 2-cycle", Cycle, |d, n| d.run(n, 0.05, ricker(2.3))).every(2.0),
    candidate("Ricker, chaos", Chaos, |d, n| d.run(n, 0.05, ricker(3.0))),
    candidate("Beverton–Holt", Equilibrium, |d, n| {
        d.run(n, 0.2, |x, _| 8.0 * x / (1.0 + 7.0 * x))
    }),
    candidate("Delay, short", Cycle, |d, n| d.run(n, 0.2, ringing(4.5))).every(4.5),
    candidate("Delay, miscounted", Cycle, |d, n| {
        let truth = d.run(n, 0.2, ringing(8.0));
        d.miscount(truth, 0.15)
    })
    .every(8.0),
    candidate("Walk", Drifting, |d, n| d.trend(n, 2000.0, 1.0, 0.15)),
    candidate("Walk, miscounted", Drifting, |d, n| {
        let truth = d.trend(n, 2000.0, 1.0, 0.12);
        d.miscount(truth, 0.12)
    }),
    candidate("Growth", Growing, |d, n| d.trend(n, 30.0, 1.07, 0.08)),
    candidate("Decline", Declining, |d, n| d.trend(n, 30_000.0, 0.93, 0.08)),
    other("Logistic, steady", Equilibrium, |d, n| d.run(n, 0.05, logistic(2.4))),
    other("Logistic, 2-cycle", Cycle, |d, n| d.run(n, 0.02, logistic(3.3))).every(2.0),
    other("Logistic, chaos", Chaos, |d, n| d.run(n, 0.005, logistic(3.9))),
    other("Slatkin, steady", Equilibrium, |d, n| d.run(n, 0.15, slatkin(1.6))),
    other("Slatkin, 2-cycle", Cycle, |d, n| d.run(n, 0.05, slatkin(3.0))).every(2.0),
    other("Ceiling", Equilibrium, |d, n| d.run(n, 0.2, |x, _| (2.0 * x).min(1.0))),
    other("Delayed Ricker", Cycle, |d, n| d.run(n, 0.1, |x, y| x * exp(1.1 * (1.0 - y))))
        .every(5.9),
    other("Prey", Cycle, prey).every(9.8),
    other("Level shift", Equilibrium, shifted),
    other("Red noise", Equilibrium, red_noise),
    other("Bad censuses, steady", Equilibrium, |d, n| {
        let truth = d.run(n, 0.15, ricker(1.2));
        d.spoil(truth)
    }),
    other("Bad censuses, cycle", Cycle, |d, n| {
        let truth = d.run(n, 0.3, ringing(6.0));
        d.spoil(truth)
    })
    .every(6.0),
    other("Bad censuses, growth", Growing, |d, n| {
        let truth = d.trend(n, 30.0, 1.08, 0.06);
        d.spoil(truth)
    }),
    other("Immigration", Equilibrium, |d, n| d.run(n, 0.2, |x, _| 0.3 * x + 0.7)),
    other("Immigration, sparse", Equilibrium, |d, n| {
        let truth = d.run(n, 0.3, |x, _| 0.3 * x + 0.7);
        d.sample(truth, 0.003)
    }),
];
