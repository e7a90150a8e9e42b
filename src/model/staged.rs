//! Steps a block with all of a step's exponentials taken together.
//!
//! The equations run twice for each vector: once to note their exponents, and once with the
//! exponentials given. The compiler drops what each run does not use, so nothing is computed twice.

use wide::f64x2;

use super::fate::Fate;
use super::number::{Block, Lanes, Real, exp_groups};
use super::{MAX_STATES, Model};

type Pair = Lanes<1>;
const PAIRS: usize = Block::WIDTH / Pair::WIDTH;

/// The skeleton's fate, which exchanges each exponent for the number that it holds in that place.
struct Exchange<const ESCAPES: usize> {
    held: [f64x2; ESCAPES],
    count: usize,
}

impl<const ESCAPES: usize> Fate<Pair> for Exchange<ESCAPES> {
    #[inline(always)]
    fn escape(&mut self, exponent: Pair) -> Pair {
        self.count += 1;
        Lanes([std::mem::replace(&mut self.held[self.count - 1], exponent.0[0])])
    }

    #[inline(always)]
    fn births(&mut self, mean: Pair) -> Pair {
        mean
    }

    #[inline(always)]
    fn survivors(&mut self, animals: Pair, chance: Pair) -> Pair {
        animals * chance
    }
}

/// For a model that calls [`Fate::escape`] `ESCAPES` times a step, never on the result of another.
#[inline(always)]
pub fn advance<const PARAMETERS: usize, const STAGES: usize, const ESCAPES: usize>(
    model: &impl Model,
    parameters: &[Block],
    state: &mut [Block; MAX_STATES],
    steps: usize,
    mut go_on: impl FnMut(&[Block]) -> bool,
) {
    let own: [Block; PARAMETERS] = std::array::from_fn(|i| parameters[i]);
    // Keeps the state in memory. In variables it would be shuffled about at every step.
    std::hint::black_box(&mut *state);
    for _ in 0..steps {
        let is_done = exp_groups::<_, PAIRS, ESCAPES>(
            state,
            #[inline(always)]
            |state, pair| run::<_, STAGES, _>(model, &own, state, pair, [f64x2::ZERO; _]).0,
            #[inline(always)]
            |state, pair, chances| {
                let next = run::<_, STAGES, _>(model, &own, state, pair, chances).1;
                (0..STAGES).for_each(|stage| [state[stage].0[pair]] = next[stage].0);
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

/// One step of one vector with these `chances`. Returns its exponents and its next state.
#[inline(always)]
fn run<const PARAMETERS: usize, const STAGES: usize, const ESCAPES: usize>(
    model: &impl Model,
    parameters: &[Block; PARAMETERS],
    state: &[Block; MAX_STATES],
    pair: usize,
    chances: [f64x2; ESCAPES],
) -> ([f64x2; ESCAPES], [Pair; STAGES]) {
    let parameters: [_; PARAMETERS] = std::array::from_fn(|i| Lanes([parameters[i].0[pair]]));
    let now: [_; STAGES] = std::array::from_fn(|i| Lanes([state[i].0[pair]]));
    let (mut fate, mut next) = (Exchange { held: chances, count: 0 }, [Pair::constant(0.0); _]);
    model.flows(&parameters, &now, &mut fate, &mut next);
    (fate.held, next)
}

#[cold]
#[inline(never)]
fn step_plainly(model: &impl Model, parameters: &[Block], state: &mut [Block; MAX_STATES]) {
    model.advance(parameters, state, 1, |_| {});
}
