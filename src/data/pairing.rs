//! Which censuses are one model step apart, and how long a step is unless the user says.

use std::collections::BTreeMap;
use std::ops::Range;

use super::dataset::{Dataset, Shape};
use super::timing::{Repeats, TimeUnit, Timing, is_valid_step, tick};

/// A day, a week, a fortnight, a month and a year: what uneven dates are likely to aim at.
const ROUND_DAYS: [f64; 5] = [1.0, 7.0, 14.0, 30.0, 365.0];
/// How far the mean of uneven intervals may be from a round length, as a share of it.
const ROUNDING: f64 = 0.04;

impl Dataset {
    /// The runs of rows that share a culture and a time.
    pub fn moments(&self) -> Vec<Range<usize>> {
        let key = |row: usize| (self.culture_of[row], tick(self.times[row]));
        let mut moments: Vec<Range<usize>> = Vec::new();
        for row in 0..self.len() {
            match moments.last_mut() {
                Some(last) if key(last.start) == key(row) => last.end = row + 1,
                _ => moments.push(row..row + 1),
            }
        }
        moments
    }

    /// The rows (from, to) of each transition: one culture, one step apart. A pair is a transition
    /// by itself.
    pub fn steps(&self) -> Vec<(usize, usize)> {
        self.steps_within(self.timing.tolerance)
    }

    /// Exact steps come first. Censuses that they leave free are then joined, the nearest to a step
    /// first, so that the tolerance never has a census forecast twice.
    pub fn steps_within(&self, tolerance: f64) -> Vec<(usize, usize)> {
        if self.shape == Shape::Pairs {
            return (0..self.len()).map(|row| (row, row)).collect();
        }
        let mut moments = self.moments();
        moments.retain(|rows| rows.len() == 1 || self.timing.repeats == Repeats::Split);
        let key = |moment: usize, later: f64| {
            let row = moments[moment].start;
            (self.culture_of[row], tick(self.times[row] + later))
        };
        let keys: Vec<_> = (0..moments.len()).map(|moment| key(moment, 0.0)).collect();
        let first_at = |from: usize, later| keys.partition_point(|&other| other < key(from, later));
        let step = self.timing.step;
        let exact = self.timing.unit.alike(self.timing.step);
        let exactly = |from: usize| {
            let to = first_at(from, *exact.start());
            keys.get(to).filter(|&&other| other <= key(from, *exact.end())).map(|_| to)
        };
        let mut targets: Vec<_> = (0..moments.len()).map(exactly).collect();
        let mut is_reached = vec![false; moments.len()];
        targets.iter().flatten().for_each(|&to| is_reached[to] = true);

        let mut near = Vec::new();
        for from in (0..moments.len()).filter(|&from| targets[from].is_none()) {
            let after = first_at(from, step);
            let (culture, aim) = key(from, step);
            let nearest = after.saturating_sub(1).max(from + 1)..keys.len().min(after + 1);
            for (to, (its_culture, time)) in nearest.map(|to| (to, keys[to])) {
                let miss = (time - aim).abs();
                if its_culture == culture && miss <= tick(tolerance * step) {
                    near.push((miss, from, to));
                }
            }
        }
        near.sort_unstable();
        for (_, from, to) in near {
            if targets[from].is_none() && !is_reached[to] {
                (targets[from], is_reached[to]) = (Some(to), true);
            }
        }
        let rows =
            |(from, to): (&Range<usize>, Option<usize>)| Some((from.end - 1, moments[to?].start));
        moments.iter().zip(targets).filter_map(rows).collect()
    }

    /// The length of each transition that only the tolerance allows.
    pub fn inexact_steps(&self) -> Vec<f64> {
        let exact = self.timing.unit.alike(self.timing.step);
        let exact = tick(*exact.start())..=tick(*exact.end());
        let ticks = self.steps().into_iter().map(|(a, b)| tick(self.times[b] - self.times[a]));
        // A third of a day is a tick more or less, depending on the hour.
        let misses = |&ticks: &i64| ticks > 0 && !(-1..=1).any(|by| exact.contains(&(ticks + by)));
        ticks.filter(misses).map(|ticks| ticks as f64 / 1e6).collect()
    }

    /// The time from each census to the next of its culture, with the row that it leaves.
    pub fn intervals(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        (1..self.len()).filter_map(|row| {
            let ticks = tick(self.times[row] - self.times[row - 1]);
            let follows = self.culture_of[row] == self.culture_of[row - 1] && ticks > 0;
            follows.then(|| (row - 1, ticks as f64 / 1e6))
        })
    }

    /// The commonest interval, and of those the shortest. Where censuses are uneven, it is the
    /// middle of the largest cluster of intervals.
    pub fn usual_interval(&self) -> Option<f64> {
        let mut all: Vec<_> = self.intervals().map(|(_, interval)| interval).collect();
        all.sort_unstable_by(f64::total_cmp);
        let commonest = commonest(&all)?;
        let between = |lengths: std::ops::RangeInclusive<f64>| {
            let first = all.partition_point(|length| tick(*length) < tick(*lengths.start()));
            &all[first..all.partition_point(|length| tick(*length) <= tick(*lengths.end()))]
        };
        // Changing the tolerance should not move the step.
        let usual = Timing::new(self.timing.unit, self.timing.step);
        let clusters = all.iter().rev().map(|&length| between(usual.near(length)));
        let cluster = clusters.max_by_key(|cluster| cluster.len())?;
        let exact = between(self.timing.unit.alike(commonest)).len();
        if self.timing.tolerance == 0.0 || 3 * exact >= 2 * cluster.len() && exact > 1 {
            return Some(commonest);
        }
        if cluster.first() == cluster.last() {
            return cluster.first().copied();
        }
        let mean = cluster.iter().sum::<f64>() / cluster.len() as f64;
        let in_days = matches!(self.timing.unit, TimeUnit::Days | TimeUnit::Dates);
        let mut round = ROUND_DAYS.into_iter().filter(|_| in_days).chain([mean.round()]);
        let aim = round.find(|length| (mean - length).abs() <= ROUNDING * length);
        aim.or(Some(cluster[cluster.len() / 2]))
    }

    /// The interval between censuses, where the step is longer only by default.
    pub fn step_of_censuses(&self) -> Option<f64> {
        let is_default = self.shape == Shape::Stages && self.timing.step == self.default_step();
        let usual = self.usual_interval().filter(|&usual| is_valid_step(usual))?;
        (is_default && usual < self.timing.step).then_some(usual)
    }

    /// Two weeks for beetle stages if the censuses allow it, and otherwise their usual interval.
    pub fn default_step(&self) -> f64 {
        let usual = self.usual_interval().filter(|&usual| is_valid_step(usual)).unwrap_or(1.0);
        let Some(two_weeks) = self.timing.unit.two_weeks().filter(|_| self.shape == Shape::Stages)
        else {
            return usual;
        };
        let divides = tick(two_weeks) % tick(usual) == 0;
        let occurs = self.intervals().any(|(_, interval)| interval == two_weeks);
        if divides || occurs { two_weeks } else { usual }
    }
}

fn commonest(intervals: &[f64]) -> Option<f64> {
    let mut tally = BTreeMap::new();
    for &interval in intervals {
        *tally.entry(tick(interval)).or_insert(0_usize) += 1;
    }
    let usual = tally.into_iter().rev().max_by_key(|&(_, count)| count);
    usual.map(|(ticks, _)| ticks as f64 / 1e6)
}
