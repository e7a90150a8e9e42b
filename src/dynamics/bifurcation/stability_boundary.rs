//! Where in a plane of two parameters a population can rest at a stable equilibrium.
//!
//! A grid finds the edges that the boundary crosses, and bisection on the eigenvalues puts each
//! crossing on it to a millionth of the span. A stable strip too thin for the grid shows as an edge
//! whose ends are unstable in different ways.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::kinds::BifurcationKind;
use super::normal_form::Critical;
use crate::dynamics::EMPTY;
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::diagrams::parameter_map::ParameterGrid;
use crate::dynamics::stability::equilibria::equilibria;
use crate::model::Model;

const CELLS: usize = 56;
/// Of an edge, in search of a thin stable strip.
const HALVINGS: usize = 8;
/// The edge of a span is often a degenerate case, such as no mortality at all.
const INSET: f64 = 1e-3;

/// A short piece of the curve of a bifurcation. Its ends are (across, up).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Segment {
    pub kind: BifurcationKind,
    pub ends: [(f64, f64); 2],
}

#[derive(Clone, Copy)]
struct Crossing {
    kind: BifurcationKind,
    at: (f64, f64),
}

impl Crossing {
    fn to(self, other: Self) -> Segment {
        Segment { kind: self.kind, ends: [self.at, other.at] }
    }
}

/// A place, as shares of the spans, and the populated equilibrium there.
struct Node {
    shares: [f64; 2],
    equilibrium: Option<Cycle>,
}

impl Node {
    fn stable(&self) -> Option<&Cycle> {
        self.equilibrium.as_ref().filter(|cycle| cycle.is_stable())
    }

    fn weakness(&self) -> Option<BifurcationKind> {
        self.equilibrium.as_ref().and_then(weakness)
    }
}

pub fn boundaries(parameter_grid: &ParameterGrid) -> Vec<Segment> {
    let mut grid = grid(parameter_grid);
    spread_stable(parameter_grid, &mut grid);
    let cells = || (0..CELLS).flat_map(|i| (0..CELLS).map(move |j| (i, j)));
    let mut edges = BTreeMap::new();
    let mut segments = Vec::new();
    for (i, j) in cells() {
        let mut around = Vec::new();
        for ends in [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)].windows(2) {
            let (from, to) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            let found = edges.entry((from, to)).or_insert_with(|| {
                crossings(parameter_grid, &grid[from.0][from.1], &grid[to.0][to.1], HALVINGS)
            });
            match from == ends[0] {
                true => around.extend(found.iter()),
                false => around.extend(found.iter().rev()),
            }
        }
        segments.extend(join(around));
    }
    segments
}

fn grid(parameter_grid: &ParameterGrid) -> Vec<Vec<Node>> {
    let mut grid: Vec<Vec<Node>> = Vec::new();
    for i in 0..=CELLS {
        let mut line: Vec<Node> = Vec::new();
        for j in 0..=CELLS {
            let shares = [i, j].map(|i| INSET + (1.0 - 2.0 * INSET) * i as f64 / CELLS as f64);
            let neighbours = [line.last(), grid.last().map(|before| &before[j])];
            // The one followed may not be the stable one, so the search is renewed now and then.
            line.push(node(parameter_grid, shares, neighbours, i % 8 == 0 && j % 8 == 0));
        }
        grid.push(line);
    }
    grid
}

fn node(
    parameter_grid: &ParameterGrid,
    shares: [f64; 2],
    neighbours: [Option<&Node>; 2],
    renew: bool,
) -> Node {
    let mut known = neighbours.into_iter().flatten().filter_map(|near| near.equilibrium.as_ref());
    let followed = known.find_map(|near| follow(parameter_grid, shares, near));
    let kept = followed.filter(|cycle| !renew || cycle.is_stable());
    Node { shares, equilibrium: kept.or_else(|| most_stable(parameter_grid, shares)) }
}

/// Follows each stable equilibrium into the nodes that lost sight of it.
fn spread_stable(parameter_grid: &ParameterGrid, grid: &mut [Vec<Node>]) {
    let mut due: Vec<_> = (0..=CELLS).flat_map(|i| (0..=CELLS).map(move |j| (i, j))).collect();
    while let Some((i, j)) = due.pop() {
        let Some(stable) = grid[i][j].stable().cloned() else { continue };
        for (i, j) in [(i + 1, j), (i, j + 1), (i.wrapping_sub(1), j), (i, j.wrapping_sub(1))] {
            if let Some(next) = grid.get_mut(i).and_then(|line| line.get_mut(j))
                && next.stable().is_none()
                && let Some(found) =
                    follow(parameter_grid, next.shares, &stable).filter(Cycle::is_stable)
            {
                next.equilibrium = Some(found);
                due.push((i, j));
            }
        }
    }
}

/// In order from one node to the other.
fn crossings(
    parameter_grid: &ParameterGrid,
    from: &Node,
    to: &Node,
    halvings: usize,
) -> Vec<Crossing> {
    match (from.stable(), to.stable()) {
        (Some(cycle), None) => {
            Vec::from_iter(bisect(parameter_grid, from.shares, to.shares, cycle))
        }
        (None, Some(cycle)) => {
            Vec::from_iter(bisect(parameter_grid, to.shares, from.shares, cycle))
        }
        (None, None) if halvings > 0 && from.weakness() != to.weakness() => {
            let shares = [0, 1].map(|axis| (from.shares[axis] + to.shares[axis]) / 2.0);
            // Beside a fold, the stable equilibrium is the twin of the one that was followed.
            let renew = [from, to].iter().any(|end| end.weakness() == Some(BifurcationKind::Fold));
            let middle = node(parameter_grid, shares, [Some(from), Some(to)], renew);
            [(from, &middle), (&middle, to)]
                .map(|(a, b)| crossings(parameter_grid, a, b, halvings - 1))
                .concat()
        }
        _ => Vec::new(),
    }
}

/// Pairs the crossings around a cell: each with the next of its kind, or else with another that is
/// left over, where two curves meet.
fn join(mut around: Vec<Crossing>) -> Vec<Segment> {
    let mut segments = Vec::new();
    let mut odd = Vec::new();
    while !around.is_empty() {
        let first = around.remove(0);
        match around.iter().position(|other| other.kind == first.kind) {
            Some(next) => segments.push(first.to(around.remove(next))),
            None => odd.push(first),
        }
    }
    segments.extend(odd.chunks_exact(2).map(|pair| pair[0].to(pair[1])));
    segments
}

/// The way in which the largest eigenvalue leaves the unit circle. `Fold` stands for any through 1.
fn weakness(equilibrium: &Cycle) -> Option<BifurcationKind> {
    Some(match *equilibrium.multipliers.first()? {
        _ if equilibrium.corner_growth.is_some() => BifurcationKind::BorderCollision,
        (_, im) if im != 0.0 => BifurcationKind::NeimarkSacker,
        (re, _) if re < 0.0 => BifurcationKind::Flip,
        _ => BifurcationKind::Fold,
    })
}

fn is_populated(parameter_grid: &ParameterGrid, cycle: &Cycle) -> bool {
    !(parameter_grid.setup.model.counts_animals() && cycle.size() < EMPTY)
}

fn follow(parameter_grid: &ParameterGrid, shares: [f64; 2], near: &Cycle) -> Option<Cycle> {
    let found = Cycle::solve(
        &parameter_grid.setup.model,
        &parameter_grid.parameters_at(shares),
        &near.points[0],
        1,
    );
    found.filter(|cycle| is_populated(parameter_grid, cycle))
}

fn most_stable(parameter_grid: &ParameterGrid, shares: [f64; 2]) -> Option<Cycle> {
    let model = &parameter_grid.setup.model;
    let parameters = parameter_grid.parameters_at(shares);
    if model.reproductive_number(&parameters).is_some_and(|r0| r0 <= 1.0) {
        return None;
    }
    let found = equilibria(model, &parameters, 6)
        .into_iter()
        .filter(|cycle| is_populated(parameter_grid, cycle));
    found.min_by(|a, b| a.radius().total_cmp(&b.radius()))
}

/// `None` if no eigenvalue reaches the unit circle, so that the grid only lost sight of it.
fn bisect(
    parameter_grid: &ParameterGrid,
    mut inside: [f64; 2],
    mut outside: [f64; 2],
    stable: &Cycle,
) -> Option<Crossing> {
    let mut last = stable.clone();
    for _ in 0..16 {
        let middle = [0, 1].map(|axis| (inside[axis] + outside[axis]) / 2.0);
        match follow(parameter_grid, middle, &last).filter(Cycle::is_stable) {
            Some(cycle) => {
                inside = middle;
                last = cycle;
            }
            None => outside = middle,
        }
    }
    let model = &parameter_grid.setup.model;
    let parameters = parameter_grid.parameters_at(outside);
    let beyond = Cycle::solve(model, &parameters, &last.points[0], 1);
    let state = &beyond.as_ref().unwrap_or(&last).points[0];
    let goes_on =
        || last.size() < 0.05 * stable.size() || follow(parameter_grid, outside, &last).is_some();
    let is_pitchfork = || {
        let scales =
            &vec![Some(stable.size()).filter(|&size| size > 0.0).unwrap_or(1.0); state.len()];
        Critical {
            model,
            parameters: &parameters,
            state,
            period: 1,
            scales,
            multiplier: 1.0.into(),
        }
        .is_pitchfork()
    };
    let collides = model.sides(&parameter_grid.parameters_at(inside), &last.points[0])
        != model.sides(&parameters, state);
    let kind = match weakness(&last).filter(|_| last.radius() > 0.98) {
        None if collides => BifurcationKind::BorderCollision,
        Some(BifurcationKind::Fold) if goes_on() && is_pitchfork() => BifurcationKind::Pitchfork,
        Some(BifurcationKind::Fold) if goes_on() => BifurcationKind::Transcritical,
        kind => kind?,
    };
    Some(Crossing {
        kind,
        at: (parameter_grid.value(0, inside[0]), parameter_grid.value(1, inside[1])),
    })
}
