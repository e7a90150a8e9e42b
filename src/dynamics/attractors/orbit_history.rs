//! An orbit as far as it has been followed, and the patterns that can be seen in it.

use crate::dynamics::cycles::periodic_orbit::{distance, size_of};
use crate::dynamics::simd::block::{Block, WIDTH};
use crate::model::number::Real;
use crate::model::process::{DIVERGED, has_diverged};
use crate::model::{MAX_STATES, Model};

pub const ROUND: usize = 5_000;
pub const MOST_ROUNDS: usize = 20;
pub const LONGEST_PERIOD: usize = 2_000;
/// The steps that are judged after each round: many, because a chaotic orbit can linger near zero
/// after a crash.
const RECENT: usize = ROUND - LONGEST_PERIOD;
/// States are the same if they differ by this share of the orbit's size.
const REPEAT: f64 = 1e-10;
/// Points of a cycle this close are one point, approached from alternate sides.
const MERGE: f64 = 1e-5;
/// A gap of this share of the orbit's size can be seen in a plot.
const VISIBLE: f64 = 0.01;

/// Every state of the orbit so far, end to end.
pub struct History {
    size: usize,
    counts: Vec<f64>,
    /// The last state, with its clock.
    pub slots: [f64; MAX_STATES],
    /// The largest count in the recent steps. Infinite if the last round diverged.
    recent_size: f64,
}

impl History {
    pub fn new(size: usize, start: &[f64]) -> Self {
        let mut slots = [0.0; MAX_STATES];
        slots[..size].copy_from_slice(start);
        Self { size, counts: start.to_vec(), slots, recent_size: 0.0 }
    }

    /// Adds a round.
    pub fn extend(&mut self, model: &impl Model, parameters: &[f64]) {
        let mut slots = self.slots;
        let mut room = self.open_round().chunks_exact_mut(model.dimension());
        model.advance_while(parameters, &mut slots, ROUND, |now| {
            room.next().into_iter().flatten().zip(now).for_each(|(slot, &count)| *slot = count);
            !has_diverged(now)
        });
        self.close_round(slots);
    }

    /// Room for the states of another round, which [`Self::close_round`] then takes in.
    pub fn open_round(&mut self) -> &mut [f64] {
        let known = self.counts.len();
        // An orbit that needs a third round will probably need them all.
        self.counts.reserve_exact(
            if self.rounds() == 2 { MOST_ROUNDS - 2 } else { 1 } * ROUND * self.size,
        );
        self.counts.resize(known + ROUND * self.size, 0.0);
        &mut self.counts[known..]
    }

    pub fn close_round(&mut self, slots: [f64; MAX_STATES]) {
        let round = &self.counts[self.counts.len() - ROUND * self.size..];
        let (early, recent) = round.split_at((ROUND - RECENT) * self.size);
        let is_bounded = largest(early) < DIVERGED;
        self.slots = slots;
        self.recent_size = if is_bounded { largest(recent) } else { f64::INFINITY };
    }

    pub fn rounds(&self) -> usize {
        self.steps() / ROUND
    }

    pub fn has_diverged(&self) -> bool {
        has_diverged(&[self.recent_size])
    }

    fn steps(&self) -> usize {
        self.counts.len() / self.size - 1
    }

    #[inline(always)]
    fn at(&self, step: usize) -> &[f64] {
        &self.counts[step * self.size..][..self.size]
    }

    pub fn start(&self) -> &[f64] {
        self.at(0)
    }

    pub fn last(&self) -> &[f64] {
        self.at(self.steps())
    }

    pub fn recent_size(&self) -> f64 {
        self.recent_size
    }

    /// How far the state at `step` is from the one `lag` steps before.
    #[inline(always)]
    fn gap(&self, step: usize, lag: usize) -> f64 {
        self.at(step).iter().zip(self.at(step - lag)).map(|(a, b)| (a - b).abs()).sum()
    }

    /// Whether each of the last `span` states is within `tolerance` of that `lag` steps before.
    fn repeats(&self, lag: usize, span: usize, tolerance: f64) -> bool {
        // The earliest first, since an orbit that is still closing in fails there.
        let end = self.steps();
        (end + 1 - span..=end).all(|step| self.gap(step, lag) <= tolerance)
    }

    pub fn settled_period(&self) -> Option<usize> {
        let size = self.recent_size();
        let end = self.counts.len() - self.size;
        let near = REPEAT * size;
        let may_repeat =
            |lag: usize| (self.counts[end] - self.counts[end - lag * self.size]).abs() <= near;
        let lag =
            (1..=LONGEST_PERIOD).find(|&lag| may_repeat(lag) && self.repeats(lag, RECENT, near))?;
        (1..=lag).find(|&part| lag % part == 0 && self.repeats(part, lag, MERGE * size))
    }

    /// Near a bifurcation the approach is too slow to finish, but it shows as a gap that keeps
    /// shrinking. On a loop the widest gap stays the same.
    pub fn approached_period(&self) -> Option<usize> {
        let quarter = self.steps() / 4;
        let widest = |lag: usize, part: usize| {
            let gaps = (part * quarter..(part + 1) * quarter).map(|step| self.gap(step, lag));
            gaps.fold(0.0, |widest, gap| if gap > widest { gap } else { widest })
        };
        let near = 0.05 * self.recent_size();
        // The early gaps are looked at last, since on a loop the later ones already tell.
        (1..=64).filter(|&lag| self.repeats(lag, quarter, near)).find(|&lag| {
            let middle = widest(lag, 2);
            widest(lag, 3) < 0.9 * middle && middle < 0.9 * widest(lag, 1)
        })
    }

    /// Whether the total moves away from zero at least as fast at the end as before.
    pub fn grows_steadily(&self) -> bool {
        let total = |step: usize| self.at(step).iter().sum::<f64>().abs();
        let half = self.steps() / 2;
        let end = self.steps();
        (half..end).all(|step| total(step + 1) > total(step))
            && total(end) - total(end - ROUND) >= 0.999 * (total(half + ROUND) - total(half))
    }

    /// The shortest lag, as of a life cycle, over which every recent state is smaller.
    pub fn shrinking_lag(&self) -> Option<usize> {
        let size = |back: usize| size_of(self.at(self.steps() - back));
        (1..MAX_STATES).find(|&lag| (0..RECENT).all(|back| size(back) < size(back + lag)))
    }

    /// The recent counts of the first stage, the latest first.
    pub fn recent_counts(&self) -> impl Iterator<Item = f64> + Clone {
        (0..RECENT).map(|back| self.at(self.steps() - back)[0])
    }

    /// The step from which the orbit cannot be told by eye from its last lap of `period` steps.
    pub fn settling_step(&self, period: usize) -> usize {
        let end = self.steps();
        let near = VISIBLE * self.recent_size();
        let is_apart =
            |&step: &usize| distance(self.at(step), self.at(end - (end - step) % period)) > near;
        (0..end).rfind(is_apart).map_or(0, |step| step + 1)
    }
}

/// In size, or infinite if one is not a number.
fn largest(counts: &[f64]) -> f64 {
    let mut tops = Block::constant(0.0);
    let mut sums = Block::constant(0.0);
    let whole = counts.chunks_exact(WIDTH);
    let rest = whole.remainder();
    let rest = Block::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
    let mut take = |block: Block| {
        tops = tops.raised_to(block.abs());
        sums = sums + block;
    };
    whole.for_each(|counts| take(Block::from_fn(|lane| counts[lane])));
    take(rest);
    let top = tops.as_slice().iter().copied().fold(0.0, f64::max);
    if sums.as_slice().iter().any(|sum| sum.is_nan()) { f64::INFINITY } else { top }
}
