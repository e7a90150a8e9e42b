//! Where in a plane of two parameters a population can rest at a stable equilibrium.
//!
//! A grid finds the cells that the boundary crosses, and bisection on the eigenvalues puts each
//! crossing on it to a millionth of the span.

use super::branch::Kind;
use super::equilibria::equilibria;
use super::periodic::Cycle;
use super::plane::Plane;
use crate::model::Model;

const CELLS: usize = 56;
/// The edge of a span is often a degenerate case, such as no mortality at all.
const INSET: f64 = 1e-3;

/// A kind of bifurcation and two points (across, up) of its curve.
pub type Segment = (Kind, [(f64, f64); 2]);

pub fn boundaries(plane: &Plane) -> Vec<Segment> {
    let shares =
        |node: [usize; 2]| node.map(|i| INSET + (1.0 - 2.0 * INSET) * i as f64 / CELLS as f64);
    let mut grid: Vec<Vec<Option<Cycle>>> = Vec::new();
    for i in 0..=CELLS {
        let mut line: Vec<Option<Cycle>> = Vec::new();
        for j in 0..=CELLS {
            let neighbours = [line.last(), grid.last().map(|before| &before[j])];
            let followed = neighbours
                .into_iter()
                .flatten()
                .flatten()
                .find_map(|near| follow(plane, shares([i, j]), near));
            // The one followed may not be the stable one, so the search is renewed now and then.
            let renew =
                i % 8 == 0 && j % 8 == 0 && !followed.as_ref().is_some_and(Cycle::is_stable);
            line.push(followed.filter(|_| !renew).or_else(|| most_stable(plane, shares([i, j]))));
        }
        grid.push(line);
    }
    let stable =
        |node: [usize; 2]| grid[node[0]][node[1]].as_ref().filter(|cycle| cycle.is_stable());
    let mut segments = Vec::new();
    for (i, j) in (0..CELLS).flat_map(|i| (0..CELLS).map(move |j| (i, j))) {
        let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1], [i, j]];
        let crossing = |edge: &[[usize; 2]]| match (stable(edge[0]), stable(edge[1])) {
            (Some(cycle), None) => bisect(plane, shares(edge[0]), shares(edge[1]), cycle),
            (None, Some(cycle)) => bisect(plane, shares(edge[1]), shares(edge[0]), cycle),
            _ => None,
        };
        let crossings: Vec<_> = corners.windows(2).filter_map(crossing).collect();
        segments.extend(crossings.chunks_exact(2).map(|pair| (pair[0].0, [pair[0].1, pair[1].1])));
    }
    segments
}

fn is_populated(plane: &Plane, cycle: &Cycle) -> bool {
    !(plane.setup.model.counts_animals() && cycle.size() < 1e-9)
}

fn follow(plane: &Plane, shares: [f64; 2], near: &Cycle) -> Option<Cycle> {
    let found = Cycle::solve(&plane.setup.model, &plane.parameters_at(shares), &near.points[0], 1);
    found.filter(|cycle| is_populated(plane, cycle))
}

fn most_stable(plane: &Plane, shares: [f64; 2]) -> Option<Cycle> {
    let (model, parameters) = (&plane.setup.model, plane.parameters_at(shares));
    if model.reproductive_number(&parameters).is_some_and(|r0| r0 <= 1.0) {
        return None;
    }
    let found =
        equilibria(model, &parameters, 6).into_iter().filter(|cycle| is_populated(plane, cycle));
    found.min_by(|a, b| a.radius().total_cmp(&b.radius()))
}

/// `None` if no eigenvalue reaches the unit circle, so that the grid only lost sight of it.
fn bisect(
    plane: &Plane,
    mut inside: [f64; 2],
    mut outside: [f64; 2],
    stable: &Cycle,
) -> Option<(Kind, (f64, f64))> {
    let mut last = stable.clone();
    for _ in 0..16 {
        let middle = [0, 1].map(|axis| (inside[axis] + outside[axis]) / 2.0);
        match follow(plane, middle, &last).filter(Cycle::is_stable) {
            Some(cycle) => (inside, last) = (middle, cycle),
            None => outside = middle,
        }
    }
    let kind = match *last.multipliers.first().filter(|_| last.radius() > 0.98)? {
        (_, im) if im != 0.0 => Kind::NeimarkSacker,
        (re, _) if re < 0.0 => Kind::Flip,
        _ if last.size() < 0.05 * stable.size() || follow(plane, outside, &last).is_some() => {
            Kind::Transcritical
        }
        _ => Kind::Fold,
    };
    Some((kind, (plane.value(0, inside[0]), plane.value(1, inside[1]))))
}
