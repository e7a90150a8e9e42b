//! A sweep as a picture: how often each column visits each height.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::sweep::Sweep;
use crate::model::number::ln;
use crate::model::process::DIVERGED;

pub const ROWS: usize = 768;

/// The least and greatest value of a column, or `None` if it diverged.
pub type Extent = Option<(f64, f64)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strip {
    pub columns: Range<usize>,
    /// Darkness from 0 to 255, row by row from the top.
    pub shades: Vec<u8>,
    pub extents: Vec<Extent>,
}

pub fn extents(sweep: &Sweep, columns: Range<usize>) -> Vec<Extent> {
    let mut extents = vec![EMPTY; columns.len()];
    sweep.run(columns.clone(), |column, value| widen(&mut extents[column - columns.start], value));
    extents.into_iter().map(finished).collect()
}

/// Draws `columns` for values from `low` to `high`. Memory does not depend on the steps.
pub fn strip(sweep: &Sweep, columns: Range<usize>, (low, high): (f64, f64)) -> Strip {
    let width = columns.len();
    let mut visits = vec![0_u32; width * ROWS];
    let mut extents = vec![EMPTY; width];
    let rows_per_unit = ROWS as f64 / (high - low);
    sweep.run(columns.clone(), |column, value| {
        let column = column - columns.start;
        widen(&mut extents[column], value);
        let row = (high - value) * rows_per_unit;
        if (0.0..ROWS as f64).contains(&row) {
            visits[column * ROWS + row as usize] += 1;
        }
    });
    let extents: Vec<_> = extents.into_iter().map(finished).collect();
    let palette = palette(sweep.kept);
    let mut shades = vec![0; width * ROWS];
    for (column, visits) in visits.chunks(ROWS).enumerate() {
        for (row, &count) in visits.iter().enumerate() {
            if count == 0 || extents[column].is_none() {
                continue;
            }
            let shade = palette.get(count as usize).copied().unwrap_or(u8::MAX);
            // Cycles are drawn three rows thick, to stay visible when the picture is scaled down.
            let reach = usize::from(shade == u8::MAX);
            for row in row.saturating_sub(reach)..ROWS.min(row + reach + 1) {
                let pixel = &mut shades[row * width + column];
                *pixel = shade.max(*pixel);
            }
        }
    }
    Strip { columns, shades, extents }
}

/// The shade for each number of visits: logarithmic, and full at 1 in 34 of the steps kept, so
/// that cycles up to period 32 are solid lines.
fn palette(kept: usize) -> Vec<u8> {
    let full = (kept / 34).max(1);
    let shade = |count: usize| 95.0 + 160.0 * ln(count as f64) / ln(full as f64 + 1.0);
    (0..full).map(|count| shade(count) as u8).collect()
}

/// The span of values that shows all of `extents`, from zero and with a margin.
pub fn span(extents: &[Extent]) -> (f64, f64) {
    let mut tops: Vec<_> = extents.iter().flatten().map(|extent| extent.1).collect();
    tops.sort_unstable_by(f64::total_cmp);
    // A few columns on their way to infinity must not flatten the rest.
    let typical = tops.get(tops.len() * 9 / 10).copied().unwrap_or(0.0).max(1.0);
    let top = tops.into_iter().rfind(|&top| top <= 8.0 * typical).unwrap_or(0.0).max(1.0);
    (-0.02 * top, 1.05 * top)
}

const EMPTY: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

#[inline(always)]
fn widen((least, greatest): &mut (f64, f64), value: f64) {
    if value < *least {
        *least = value;
    }
    // NaN, which follows an overflow, is kept as the greatest.
    if value > *greatest || value.is_nan() {
        *greatest = value;
    }
}

fn finished((least, greatest): (f64, f64)) -> Extent {
    (least > -DIVERGED && greatest < DIVERGED).then_some((least, greatest))
}
