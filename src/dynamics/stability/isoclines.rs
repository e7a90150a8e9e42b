//! For a model of two variables, the curves on which one of them does not change in a step.

use crate::model::{MAX_STATES, Model, ModelKind};

const CELLS: usize = 72;
/// The grid stays this share inside its box, because no species changes on its own axis.
const INSET: f64 = 1e-6;

/// Short segments, found by marching squares over `spans`.
pub fn isocline(
    model: &impl Model,
    parameters: &[f64],
    stage: usize,
    spans: [(f64, f64); 2],
) -> Vec<Vec<Vec<f64>>> {
    let place = |cell: [usize; 2]| {
        [0, 1].map(|side| {
            let (low, high) = spans[side];
            let share = cell[side] as f64 / CELLS as f64;
            low + (high - low) * share.max(INSET)
        })
    };
    let change = |at: [f64; 2]| {
        let mut now = [0.0; MAX_STATES];
        now[..2].copy_from_slice(&at);
        model.forecast(parameters, &now)[stage] - at[stage]
    };
    let line = |i: usize| (0..=CELLS).map(|j| change(place([i, j]))).collect::<Vec<_>>();
    let grid: Vec<_> = (0..=CELLS).map(line).collect();
    let crossing = |ends: &[[usize; 2]]| {
        let [first, last] = [0, 1].map(|end| grid[ends[end][0]][ends[end][1]]);
        let [mut from, mut to] = [0, 1].map(|end| place(ends[end]));
        if (first > 0.0) == (last > 0.0) || !(first + last).is_finite() {
            return None;
        }
        for _ in 0..24 {
            let middle = [0, 1].map(|side| (from[side] + to[side]) / 2.0);
            *(if (change(middle) > 0.0) == (first > 0.0) { &mut from } else { &mut to }) = middle;
        }
        // The sign also changes across a pole or a jump.
        (change(from).abs() <= 0.01 * (first - last).abs()).then(|| from.to_vec())
    };
    let segments = |(i, j): (usize, usize)| {
        let around = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1], [i, j]];
        let points: Vec<_> = around.windows(2).filter_map(crossing).collect();
        points.chunks_exact(2).map(<[_]>::to_vec).collect::<Vec<_>>()
    };
    (0..CELLS).flat_map(|i| (0..CELLS).map(move |j| (i, j))).flat_map(segments).collect()
}

/// From zero, and a little beyond these counts.
fn span(counts: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) =
        counts.fold((0.0, 0.0), |(low, high), count| (count.min(low), count.max(high)));
    (1.5 * low, if high > low { 1.5 * high } else { 1.0 })
}

/// The isoclines of both variables, over a region that holds these states. Empty for a model of any
/// other size.
pub fn isoclines_around<'a>(
    model: &ModelKind,
    parameters: &[f64],
    states: impl Iterator<Item = &'a Vec<f64>> + Clone,
) -> Vec<Curves> {
    if model.dimension() != 2 {
        return Vec::new();
    }
    let spans = [0, 1].map(|stage| span(states.clone().map(|state| state[stage])));
    (0..2).map(|stage| isocline(model, parameters, stage, spans)).collect()
}

pub type Curves = Vec<Vec<Vec<f64>>>;
