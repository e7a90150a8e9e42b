//! The bifurcation diagram as pixels, in strips of columns. A pixel is as dark as its orbit visits
//! it often.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::histogram::{Extent, Histogram, ROWS, SOLID, Shades};
use super::sweep::Sweep;
use crate::dynamics::simd::block::WIDTH;

/// A reach below this is that of a population that has died out.
const NOTHING: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strip {
    pub columns: Range<usize>,
    /// Darkness from 0 to 255, row by row from the top.
    #[serde(with = "super::sparse_pixels")]
    pub shades: Vec<u8>,
    /// Which attractor each pixel belongs to, from 1. Empty where they are not told apart.
    #[serde(with = "super::sparse_pixels")]
    pub tints: Vec<u8>,
    pub extents: Vec<Extent>,
}

impl Strip {
    /// `fill` is given the first column of each block in turn, and records its values.
    pub fn draw(
        columns: Range<usize>,
        mut tally: Histogram,
        mut fill: impl FnMut(usize, &mut Histogram),
    ) -> Self {
        let width = columns.len();
        let padded = width.next_multiple_of(WIDTH);
        let mut shades = vec![0; padded * ROWS];
        let mut extents = Vec::new();
        for left in (0..width).step_by(WIDTH) {
            fill(columns.start + left, &mut tally);
            let blocks = shades.as_chunks_mut::<WIDTH>().0;
            extents.extend(tally.drain(|row, inks| {
                let mut darken = |row: usize, ink: Shades| {
                    let pixels = &mut blocks[(row * padded + left) / WIDTH];
                    *pixels = Shades::from_array(*pixels).max(ink).to_array();
                };
                darken(row, inks);
                // Cycles are three rows thick, to stay visible when the picture is scaled down.
                let solid = inks.simd_eq(Shades::splat(SOLID));
                darken(row.saturating_sub(1), solid);
                darken((row + 1).min(ROWS - 1), solid);
            }));
        }
        if padded > width {
            shades = shades.chunks(padded).flat_map(|row| &row[..width]).copied().collect();
        }
        extents.truncate(width);
        Self { columns, shades, tints: Vec::new(), extents }
    }
}

/// Draws `columns` for the values in `span`. Memory does not depend on the steps.
pub fn strip(sweep: &Sweep, columns: Range<usize>, span: (f64, f64)) -> Strip {
    // A hundredth of a row, for a value at the top of the picture.
    let tolerance = 0.01 * (span.1 - span.0) / ROWS as f64 / span.0.abs().max(span.1.abs());
    Strip::draw(columns, Histogram::new(span, sweep.kept), |first, tally| {
        sweep.run_block(first, tolerance, |values, visits| tally.record(values, visits));
    })
}

/// How far `extents` go below zero and above it.
fn reaches(extents: &[Extent]) -> [f64; 2] {
    let reach = |mut ends: Vec<f64>| {
        ends.sort_unstable_by(f64::total_cmp);
        // A few columns on their way to infinity must not flatten the rest.
        let typical = ends
            .iter()
            .skip(ends.len() * 9 / 10)
            .find(|&&end| end > NOTHING)
            .copied()
            .unwrap_or(0.0);
        ends.into_iter().rfind(|&end| end <= 8.0 * typical).unwrap_or(0.0).max(0.0)
    };
    let (below, above) = extents.iter().flatten().map(|extent| (-extent.0, extent.1)).unzip();
    [below, above].map(reach)
}

/// The span of values that shows all of `extents`, from zero and with a margin.
pub fn span(extents: &[Extent]) -> (f64, f64) {
    let [below, above] = reaches(extents).map(rounded_up);
    let height = if below + above > NOTHING { below + above } else { 1.0 };
    (-below - 0.02 * height, -below + 1.04 * height)
}

/// A span for `extents` in place of this one, if it cuts them off or is mostly empty.
pub fn better_span(extents: &[Extent], (low, high): (f64, f64)) -> Option<(f64, f64)> {
    let [below, above] = reaches(extents);
    let whole_span = span(extents);
    (-below < low || above > high || whole_span.1 - whole_span.0 < 0.5 * (high - low))
        .then_some(whole_span)
}

/// Up to the next of eight steps in each doubling, so that the axis stands still while a slider
/// moves a little.
pub fn rounded_up(end: f64) -> f64 {
    const DROPPED: u64 = (1 << 49) - 1;
    if end > 0.0 { f64::from_bits((end.to_bits() + DROPPED) & !DROPPED) } else { 0.0 }
}
