//! Steps a block with all of a step's exponentials taken together.
//!
//! The equations run twice for each vector: once to note their exponents, and once with the
//! exponentials given. The compiler drops what each run does not use, so nothing is computed twice.

use wide::f64x2;

use super::fate::Fate;
use super::number::{Block, Lanes, Real, Tangent, exp_groups};
use super::{MAX_STATES, Model};

const PAIRS: usize = Block::WIDTH / 2;

/// A block, with or without slopes, that can be taken two lanes at a time.
pub trait Paired: Real {
    type Pair: Real;

    fn pair(&self, index: usize) -> Self::Pair;
    fn set_pair(&mut self, index: usize, pair: Self::Pair);
    /// Takes `held` for the exponential of `exponent`, and leaves the exponent in its place.
    fn exchange(exponent: Self::Pair, held: &mut f64x2) -> Self::Pair;
}

impl Paired for Block {
    type Pair = Lanes<1>;

    #[inline(always)]
    fn pair(&self, index: usize) -> Lanes<1> {
        Lanes([self.0[index]])
    }

    #[inline(always)]
    fn set_pair(&mut self, index: usize, pair: Lanes<1>) {
        [self.0[index]] = pair.0;
    }

    #[inline(always)]
    fn exchange(exponent: Lanes<1>, held: &mut f64x2) -> Lanes<1> {
        Lanes([std::mem::replace(held, exponent.0[0])])
    }
}

impl Paired for Tangent<PAIRS> {
    type Pair = Tangent<1>;

    #[inline(always)]
    fn pair(&self, index: usize) -> Tangent<1> {
        Tangent { value: self.value.pair(index), slope: self.slope.pair(index) }
    }

    #[inline(always)]
    fn set_pair(&mut self, index: usize, pair: Tangent<1>) {
        self.value.set_pair(index, pair.value);
        self.slope.set_pair(index, pair.slope);
    }

    #[inline(always)]
    fn exchange(exponent: Tangent<1>, held: &mut f64x2) -> Tangent<1> {
        let value = Block::exchange(exponent.value, held);
        Tangent { value, slope: value * exponent.slope }
    }
}

/// The skeleton's fate, except that each exponent is exchanged for the next number held.
struct Exchange<B, const ESCAPES: usize> {
    held: [f64x2; ESCAPES],
    count: usize,
    block: std::marker::PhantomData<B>,
}

impl<B: Paired, const ESCAPES: usize> Fate<B::Pair> for Exchange<B, ESCAPES> {
    #[inline(always)]
    fn escape(&mut self, exponent: B::Pair) -> B::Pair {
        self.count += 1;
        B::exchange(exponent, &mut self.held[self.count - 1])
    }

    #[inline(always)]
    fn births(&mut self, mean: B::Pair) -> B::Pair {
        mean
    }

    #[inline(always)]
    fn survivors(&mut self, animals: B::Pair, chance: B::Pair) -> B::Pair {
        animals * chance
    }
}

/// For a model that calls [`Fate::escape`] `ESCAPES` times a step, never on the result of another.
#[inline(always)]
pub fn advance<B: Paired, const PARAMETERS: usize, const STAGES: usize, const ESCAPES: usize>(
    model: &impl Model,
    parameters: &[B],
    state: &mut [B; MAX_STATES],
    steps: usize,
    mut go_on: impl FnMut(&[B]) -> bool,
) {
    let lanes: [B; PARAMETERS] = std::array::from_fn(|i| parameters[i]);
    // Keeps the state in memory. In variables it would be shuffled about at every step.
    std::hint::black_box(&mut *state);
    for _ in 0..steps {
        let is_done = exp_groups::<_, PAIRS, ESCAPES>(
            state,
            #[inline(always)]
            |state, pair| run::<_, _, STAGES, _>(model, &lanes, state, pair, [f64x2::ZERO; _]).0,
            #[inline(always)]
            |state, pair, chances| {
                let next = run::<_, _, STAGES, _>(model, &lanes, state, pair, chances).1;
                for stage in 0..STAGES {
                    state[stage].set_pair(pair, next[stage]);
                }
            },
        );
        if !is_done {
            step_plainly(model, parameters, state);
        }
        if !go_on(&state[..STAGES]) {
            break;
        }
    }
}

/// One step of one pair with these `chances`. Returns its exponents and its next state.
#[inline(always)]
fn run<B: Paired, const PARAMETERS: usize, const STAGES: usize, const ESCAPES: usize>(
    model: &impl Model,
    parameters: &[B; PARAMETERS],
    state: &[B; MAX_STATES],
    pair: usize,
    chances: [f64x2; ESCAPES],
) -> ([f64x2; ESCAPES], [B::Pair; STAGES]) {
    let parameters: [_; PARAMETERS] = std::array::from_fn(|i| parameters[i].pair(pair));
    let now: [_; STAGES] = std::array::from_fn(|i| state[i].pair(pair));
    let mut fate = Exchange::<B, _> { held: chances, count: 0, block: Default::default() };
    let mut next = now;
    model.flows(&parameters, &now, &mut fate, &mut next);
    (fate.held, next)
}

#[cold]
#[inline(never)]
fn step_plainly<B: Real>(model: &impl Model, parameters: &[B], state: &mut [B; MAX_STATES]) {
    model.advance(parameters, state, 1, |_| {});
}
