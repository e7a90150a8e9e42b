//! One run of a model in any of its forms: deterministic, noisy, continuous or on the lattice.

use rand::Rng;
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::fate::{Fate, Rounded, Sampled};
use super::noise::Noise;
use super::number::ln;
use super::number::whole_animals;
use super::setup::Setup;
use super::{MAX_STATES, Model, ModelKind};

/// A count past this is taken as growth without bound.
pub const DIVERGED: f64 = 1e100;

pub fn has_diverged(state: &[f64]) -> bool {
    !state.iter().all(|count| count.abs() < DIVERGED)
}

pub struct Process {
    model: ModelKind,
    pub parameters: Vec<f64>,
    state: [f64; MAX_STATES],
    noise: Noise,
    lattice: bool,
    sigma_factor: [[f64; MAX_STATES]; MAX_STATES],
    /// For each variable that is not a lag.
    dispersion: Vec<f64>,
    generator: Pcg64,
}

/// Where a run has got to, so that another worker can go on with it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    state: [f64; MAX_STATES],
    generator: Pcg64,
}

impl Process {
    /// Each `replicate` of a seed has its own random numbers, whatever others are run.
    pub fn new(setup: &Setup, replicate: u64) -> Self {
        let mut state = [0.0; MAX_STATES];
        for (count, &start) in state.iter_mut().zip(&setup.start) {
            *count = if setup.counts_whole_animals() { whole_animals(start) } else { start };
        }
        Self {
            model: setup.model.clone(),
            parameters: setup.parameters.clone(),
            state,
            noise: setup.noise,
            lattice: setup.lattice,
            sigma_factor: setup.sigma().and_then(|sigma| sigma.factor().ok()).unwrap_or_default(),
            dispersion: setup.dispersion.variances(),
            generator: generator(setup.seed, replicate),
        }
    }

    pub fn bookmark(self) -> Bookmark {
        Bookmark { state: self.state, generator: self.generator }
    }

    pub fn resume(&mut self, bookmark: Bookmark) {
        Bookmark { state: self.state, generator: self.generator } = bookmark;
    }

    pub fn state(&self) -> &[f64] {
        &self.state[..self.model.dimension()]
    }

    /// The state with the slots beyond it.
    pub fn slots(&self) -> &[f64; MAX_STATES] {
        &self.state
    }

    /// Counts are kept from going negative.
    pub fn set_state(&mut self, state: &[f64]) {
        let floor = if self.model.counts_animals() { 0.0 } else { f64::NEG_INFINITY };
        self.state.iter_mut().zip(state).for_each(|(slot, count)| *slot = count.max(floor));
    }

    /// This state and those after it, `count` in all, or fewer if the run diverges.
    pub fn record(&mut self, count: usize) -> Vec<Vec<f64>> {
        let next = |_| {
            let state = self.state().to_vec();
            self.advance();
            state
        };
        (0..count).map(next).take_while(|state| !has_diverged(state)).collect()
    }

    pub fn advance(&mut self) {
        let model = &self.model;
        let parameters = &self.parameters;
        let now = self.state;
        let mut next = [0.0; MAX_STATES];
        if self.noise == Noise::PoissonBinomial {
            model.flows(parameters, &now, &mut Sampled(&mut self.generator), &mut next);
        } else if self.noise == Noise::NegativeBinomial {
            next = model.forecast(parameters, &now);
            for (count, &dispersion) in next.iter_mut().zip(&self.dispersion) {
                *count = negative_binomial(*count, dispersion, &mut self.generator);
            }
        } else if self.lattice {
            model.flows(parameters, &now, &mut Rounded, &mut next);
        } else if self.noise != Noise::None {
            next = model.forecast(parameters, &now);
        } else {
            model.step(parameters, &now, &mut next);
        }
        if matches!(self.noise, Noise::Log | Noise::Sqrt) {
            self.perturb(&mut next);
        }
        // Noise and the lattice are for counts, which a typed-in model may take below zero.
        if self.lattice || self.noise != Noise::None {
            next.iter_mut().filter(|count| **count < 0.0).for_each(|count| *count = 0.0);
        }
        self.state = next;
    }

    /// A stage with no variance keeps its deterministic value to the bit.
    fn perturb(&mut self, next: &mut [f64; MAX_STATES]) {
        let mut means = *next;
        if self.lattice {
            means = self.model.forecast(&self.parameters, &self.state);
        }
        let mut normals = [0.0; MAX_STATES];
        let size = self.dispersion.len();
        for normal in &mut normals[..size] {
            *normal = standard_normal(&mut self.generator);
        }
        for ((count, mean), weights) in next.iter_mut().zip(means).zip(&self.sigma_factor[..size]) {
            let weights = &weights[..size];
            if weights.iter().all(|&weight| weight == 0.0) {
                continue;
            }
            let shock: f64 = weights.iter().zip(normals).map(|(weight, z)| weight * z).sum();
            let noisy = self.noise.disturb(mean, shock);
            *count = if self.lattice { whole_animals(noisy) } else { noisy };
        }
    }
}

/// PCG XSL RR 128/64, with its state and stream hashed from the seed and the replicate, because
/// streams that differ in a few bits are correlated.
pub fn generator(seed: u64, replicate: u64) -> Pcg64 {
    let mix = |x: u64| {
        let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ (x >> 31)
    };
    let (first, second) = (mix(seed), mix(mix(seed) ^ replicate));
    Pcg64::new(u128::from(first) << 64 | u128::from(second), u128::from(mix(second)))
}

/// Uniform on [0, 1).
pub fn uniform(generator: &mut impl Rng) -> f64 {
    (generator.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
}

/// Marsaglia's polar method. `rand_distr`'s ziggurat takes the platform's logarithm in its tails,
/// so its last bit can differ between machines.
pub fn standard_normal(generator: &mut impl Rng) -> f64 {
    loop {
        let u = 2.0 * uniform(generator) - 1.0;
        let v = 2.0 * uniform(generator) - 1.0;
        let square = u * u + v * v;
        if square > 0.0 && square < 1.0 {
            return u * (-2.0 * ln(square) / square).sqrt();
        }
    }
}

/// A count with this mean and a variance of mean + `dispersion` × mean²: Poisson, about a mean
/// that is itself drawn from a gamma distribution.
pub fn negative_binomial(mean: f64, dispersion: f64, generator: &mut impl Rng) -> f64 {
    let shape = 1.0 / dispersion;
    let factor = if shape.is_finite() { gamma(shape, generator) / shape } else { 1.0 };
    Sampled(generator).births(mean * factor)
}

/// Marsaglia and Tsang's method, on the portable normal above.
fn gamma(shape: f64, generator: &mut impl Rng) -> f64 {
    if shape < 1.0 {
        return gamma(shape + 1.0, generator) * libm::pow(uniform(generator), 1.0 / shape);
    }
    let mode = shape - 1.0 / 3.0;
    loop {
        let normal = standard_normal(generator);
        let root = 1.0 + normal / (9.0 * mode).sqrt();
        let cube = root * root * root;
        let log_chance = normal * normal / 2.0 + mode * (1.0 - cube + ln(cube));
        if cube > 0.0 && ln(uniform(generator)) < log_chance {
            return mode * cube;
        }
    }
}
