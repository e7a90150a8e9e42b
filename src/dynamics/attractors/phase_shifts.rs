//! Lasting shifts in the phase of a cycling series (Henson et al. 1998).
//!
//! A census's basin says where the skeleton would end up from there, which can flicker from one
//! census to the next. The phase that the counts show is the one with the lowest lag metric.

use crate::dynamics::cycles::lag_metric::by_phase;
use crate::dynamics::cycles::periodic_orbit::{Cycle, SIMILAR, distance};

/// A phase lasts if it is the nearest for a lap of the cycle, and for no fewer censuses than this.
const LEAST_STAY: usize = 3;

/// A series against the cycle that it follows.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Rhythm {
    pub period: usize,
    /// The first census of each phase that lasts, if the one that lasted before it was another.
    pub shifts: Vec<usize>,
}

/// Against the one of `cycles` that the series follows best. It follows a cycle if, in most laps,
/// it is nearer to some phase of it than to its centre.
pub fn rhythm<'a>(states: &[Vec<f64>], cycles: impl Iterator<Item = &'a Cycle>) -> Option<Rhythm> {
    let cycles = cycles.map(undoubled).filter(|cycle| cycle.period() > 1);
    let (_, period, phases) = cycles
        .map(|cycle| {
            let laps = laps(states, &cycle);
            let known = || laps.iter().flatten();
            let share = known().filter(|lap| lap.follows).count() as f64 / known().count() as f64;
            (share, cycle.period(), laps)
        })
        .filter(|&(share, ..)| share > 0.5)
        .max_by(|(one, ..), (other, ..)| one.total_cmp(other))?;
    let phases: Vec<_> =
        phases.iter().enumerate().filter_map(|(end, lap)| Some((end, (*lap)?.phase))).collect();
    let stays = phases.chunk_by(|(_, one), (_, other)| one == other);
    let mut stays: Vec<_> =
        stays.filter(|stay| stay.len() >= period.max(LEAST_STAY)).map(|stay| stay[0]).collect();
    stays.dedup_by_key(|(_, phase)| *phase);
    let middle_of_lap = |&(end, _): &(usize, usize)| end - (period - 1) / 2;
    Some(Rhythm { period, shifts: stays.iter().skip(1).map(middle_of_lap).collect() })
}

#[derive(Clone, Copy)]
struct Lap {
    phase: usize,
    follows: bool,
}

/// The lap that ends at each census, if all its counts are there.
fn laps(states: &[Vec<f64>], cycle: &Cycle) -> Vec<Option<Lap>> {
    let centre = Cycle { points: vec![mean(cycle.points.iter()); cycle.period()], ..cycle.clone() };
    let strands = by_phase(states, cycle);
    let level = by_phase(states, &centre).swap_remove(0);
    let lap = |end: usize| {
        let gaps = strands.iter().map(|strand| strand[end]).enumerate();
        let (phase, gap) = gaps.min_by(|(_, one), (_, other)| one.total_cmp(other))?;
        gap.is_finite().then_some(Lap { phase, follows: gap < level[end] })
    };
    (0..states.len()).map(lap).collect()
}

/// The shortest cycle that this one nearly repeats. Just past a doubling, no census could tell the
/// two halves of a cycle apart.
fn undoubled(cycle: &Cycle) -> Cycle {
    let points = &cycle.points;
    let period = cycle.period();
    let nearly_repeats = |&lag: &usize| {
        let gaps = (0..period).map(|t| distance(&points[t], &points[(t + lag) % period]));
        period.is_multiple_of(lag) && gaps.sum::<f64>() < SIMILAR * cycle.size() * period as f64
    };
    let lag = (2..period).find(nearly_repeats).unwrap_or(period);
    let points = (0..lag).map(|first| mean(points[first..].iter().step_by(lag))).collect();
    Cycle { points, multipliers: Vec::new(), corner_growth: None }
}

fn mean<'a>(states: impl ExactSizeIterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let count = states.len() as f64;
    let mut mean = Vec::new();
    for state in states {
        mean.resize(state.len(), 0.0);
        mean.iter_mut().zip(state).for_each(|(sum, value)| *sum += value / count);
    }
    mean
}
