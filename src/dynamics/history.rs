//! An orbit as far as it has been followed, and the patterns that can be seen in it.

use super::periodic::{distance, size_of};
use crate::model::process::has_diverged;
use crate::model::{MAX_STATES, Model};

pub const ROUND: usize = 5_000;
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
}

impl History {
    pub fn new(size: usize, start: &[f64]) -> Self {
        let mut slots = [0.0; MAX_STATES];
        slots[..size].copy_from_slice(start);
        Self { size, counts: start.to_vec(), slots }
    }

    /// Adds a round, or returns false if the orbit diverges.
    pub fn extend(&mut self, model: &impl Model, parameters: &[f64]) -> bool {
        let (counts, mut is_bounded) = (&mut self.counts, true);
        counts.reserve(ROUND * self.size);
        model.advance_while(parameters, &mut self.slots, ROUND, |now| {
            now.iter().for_each(|&count| counts.push(count));
            is_bounded = !has_diverged(now);
            is_bounded
        });
        is_bounded
    }

    fn steps(&self) -> usize {
        self.counts.len() / self.size - 1
    }

    fn at(&self, step: usize) -> &[f64] {
        &self.counts[step * self.size..][..self.size]
    }

    pub fn last(&self) -> &[f64] {
        self.at(self.steps())
    }

    pub fn recent_size(&self) -> f64 {
        let recent = &self.counts[self.counts.len() - RECENT * self.size..];
        recent.iter().fold(0.0, |largest, count| count.abs().max(largest))
    }

    /// How far the state at `step` is from the one `lag` steps before.
    fn gap(&self, step: usize, lag: usize) -> f64 {
        self.at(step).iter().zip(self.at(step - lag)).map(|(a, b)| (a - b).abs()).sum()
    }

    /// Whether each of the last `span` states is within `tolerance` of that `lag` steps before.
    fn repeats(&self, lag: usize, span: usize, tolerance: f64) -> bool {
        (0..span).all(|back| self.gap(self.steps() - back, lag) <= tolerance)
    }

    pub fn settled_period(&self) -> Option<usize> {
        let size = self.recent_size();
        let lag = (1..=LONGEST_PERIOD).find(|&lag| self.repeats(lag, RECENT, REPEAT * size))?;
        (1..=lag).find(|&part| lag % part == 0 && self.repeats(part, lag, MERGE * size))
    }

    /// Near a bifurcation the approach is too slow to finish, but it shows as a gap that keeps
    /// shrinking. On a loop the widest gap stays the same.
    pub fn approached_period(&self) -> Option<usize> {
        let quarter = self.steps() / 4;
        let widest = |lag: usize, part: usize| {
            let steps = part * quarter..(part + 1) * quarter;
            steps.map(|step| self.gap(step, lag)).fold(0.0, f64::max)
        };
        let near = 0.05 * self.recent_size();
        (1..=64).filter(|&lag| self.repeats(lag, quarter, near)).find(|&lag| {
            let [early, middle, late] = [1, 2, 3].map(|part| widest(lag, part));
            middle < 0.9 * early && late < 0.9 * middle
        })
    }

    /// Whether the total rises at least as fast at the end as it did before.
    pub fn grows_steadily(&self) -> bool {
        let total = |step: usize| self.at(step).iter().sum::<f64>();
        let (half, end) = (self.steps() / 2, self.steps());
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
        let (end, near) = (self.steps(), VISIBLE * self.recent_size());
        let is_apart =
            |&step: &usize| distance(self.at(step), self.at(end - (end - step) % period)) > near;
        (0..end).rfind(is_apart).map_or(0, |step| step + 1)
    }
}
