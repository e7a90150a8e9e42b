//! A block of orbits in SIMD lanes, each with its own start and parameters.

pub use crate::model::number::Block;
use crate::model::number::{Real, Tangent, ln};
use crate::model::{MAX_STATES, Model};

pub const WIDTH: usize = Block::WIDTH;
/// A relative change that comes of rounding alone.
const ROUND_OFF: f64 = 1e-13;
pub type States = [Block; MAX_STATES];

/// Steps between rescalings of the tangent, few enough that it stays within range.
const STRIDE: usize = 12;

pub fn splat(values: &[f64]) -> Vec<Block> {
    values.iter().map(|&value| Block::constant(value)).collect()
}

/// The lanes start from `starts` in turn, and any left over repeat the last.
pub fn gather(starts: &[impl AsRef<[f64]>]) -> States {
    std::array::from_fn(|stage| {
        across(starts, |start| start.as_ref().get(stage).copied().unwrap_or(0.0))
    })
}

/// A value of each item in its lane. Lanes that are left over repeat the last.
pub fn across<T>(items: &[T], value: impl Fn(&T) -> f64) -> Block {
    Block::from_fn(|lane| value(&items[lane.min(items.len() - 1)]))
}

pub fn lane(states: &[Block], lane: usize) -> Vec<f64> {
    states.iter().map(|stage| stage.as_slice()[lane]).collect()
}

#[inline(never)]
pub fn run(model: &impl Model, parameters: &[Block], states: &mut States, steps: usize) {
    model.advance_block(parameters, states, steps, |_| true);
}

/// A multiple of most short periods.
pub const LAP: usize = 120;
/// A multiple of the commonest periods, and the steps between looks at a run.
const SHORT_LAP: usize = 24;

/// Runs `steps`, or fewer if every lane settles on a cycle whose period divides a lap, and then
/// gives that lap. A run is never cut shorter than [`LAP`].
#[inline(never)]
pub fn settle(
    model: &impl Model,
    parameters: &[Block],
    states: &mut States,
    steps: usize,
    tolerance: f64,
) -> Option<usize> {
    let may_stop = tolerance > 0.0 && !model.uses_time();
    let mut watch = Watch::new(&states[..model.dimension()], tolerance);
    let mut step = 0;
    model.advance_block(parameters, states, steps, |now| {
        step += 1;
        step % SHORT_LAP != 0 || !may_stop || !watch.finds_lap(now)
    });
    watch.lap
}

/// Looks at a run every [`SHORT_LAP`] steps.
struct Watch {
    /// The states at every look of the last two laps, in a ring.
    seen: Vec<Block>,
    looks: usize,
    tolerance: f64,
    lap: Option<usize>,
}

impl Watch {
    const KEPT: usize = 2 * LAP / SHORT_LAP + 1;

    fn new(start: &[Block], tolerance: f64) -> Self {
        Self { seen: start.repeat(Self::KEPT), looks: 0, tolerance, lap: None }
    }

    #[inline(never)]
    fn finds_lap(&mut self, now: &[Block]) -> bool {
        self.looks += 1;
        let place = |steps: usize| (self.looks - steps / SHORT_LAP) % Self::KEPT * now.len();
        self.seen[place(0)..][..now.len()].copy_from_slice(now);
        let ago = |steps: usize| &self.seen[place(steps)..][..now.len()];
        self.lap = [SHORT_LAP, LAP].into_iter().find(|&lap| {
            self.looks * SHORT_LAP >= LAP.max(2 * lap)
                && has_settled([ago(2 * lap), ago(lap), now], self.tolerance)
        });
        self.lap.is_some()
    }
}

/// From three states a lap apart: whether each stage of each lane has less than `tolerance` of its
/// own size left to move, judging by how its laps shrink. So a small stage that is growing has not.
fn has_settled([first, second, third]: [&[Block]; 3], tolerance: f64) -> bool {
    (0..WIDTH).all(|lane| {
        let change = |(then, now): (&Block, &Block)| {
            let then = then.as_slice()[lane];
            let now = now.as_slice()[lane];
            if now == then { 0.0 } else { ((now - then) / now).abs() }
        };
        let [last, change]: [f64; 2] = [(first, second), (second, third)]
            .map(|(then, now)| then.iter().zip(now).map(change).sum());
        // Round-off does not shrink.
        (change < ROUND_OFF && last < ROUND_OFF) || change < tolerance * (1.0 - change / last)
    })
}

/// The largest Lyapunov exponent of each lane over the next `steps`, after a tenth as many in
/// which the tangent aligns. NaN for a lane that diverges.
pub fn exponents(
    model: &impl Model,
    parameters: &[Block],
    states: &mut States,
    steps: usize,
) -> [f64; WIDTH] {
    let size = model.dimension();
    let parameters: Vec<_> =
        parameters.iter().map(|&value| Tangent { value, slope: Block::constant(0.0) }).collect();
    let mut moving: [_; MAX_STATES] = std::array::from_fn(|i| Tangent {
        value: states[i],
        slope: Block::constant(if i < size { 1.0 / (i + 1) as f64 } else { 0.0 }),
    });
    let strides = steps.div_ceil(STRIDE);
    // Growth is kept as a power of two and a remainder, so there is no logarithm in the loop.
    let mut doublings = [0_i64; WIDTH];
    let mut growth = |strides: usize| -> [f64; WIDTH] {
        let mut length = Block::constant(0.0);
        for _ in 0..strides {
            model.advance_block(&parameters, &mut moving, STRIDE, |_| true);
            length = moving[..size]
                .iter()
                .fold(Block::constant(0.0), |sum, entry| sum + entry.slope.abs());
            let power = |lane: usize| {
                ((length.as_slice()[lane].to_bits() >> 52 & 0x7ff) as i64 - 1023).clamp(-1000, 1000)
            };
            let shrink = Block::from_fn(|lane| f64::from_bits(((1023 - power(lane)) as u64) << 52));
            (0..WIDTH).for_each(|lane| doublings[lane] += power(lane));
            moving[..size].iter_mut().for_each(|entry| entry.slope = entry.slope * shrink);
            length = length * shrink;
        }
        std::array::from_fn(|lane| {
            doublings[lane] as f64 * std::f64::consts::LN_2 + ln(length.as_slice()[lane])
        })
    };
    let (before, after) = (growth(strides.div_ceil(10)), growth(strides));
    *states = moving.map(|entry| entry.value);
    std::array::from_fn(|lane| match after[lane] {
        f64::NEG_INFINITY => f64::NEG_INFINITY,
        after => (after - before[lane]) / (strides * STRIDE) as f64,
    })
}
