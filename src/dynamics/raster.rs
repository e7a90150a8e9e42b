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
    #[serde(with = "serde_bytes")]
    pub shades: Vec<u8>,
    /// Which attractor each pixel belongs to, from 1. Empty where they are not told apart.
    #[serde(with = "serde_bytes")]
    pub tints: Vec<u8>,
    pub extents: Vec<Extent>,
}

/// Counts visits to each row of some columns.
pub struct Tally {
    high: f64,
    rows_per_unit: f64,
    visits: Vec<u32>,
    extents: Vec<(f64, f64)>,
}

impl Tally {
    pub fn new(width: usize, (low, high): (f64, f64)) -> Self {
        let rows_per_unit = ROWS as f64 / (high - low);
        Self { high, rows_per_unit, visits: vec![0; width * ROWS], extents: vec![EMPTY; width] }
    }

    #[inline(always)]
    pub fn record(&mut self, column: usize, value: f64) {
        self.record_many(column, value, 1);
    }

    #[inline(always)]
    fn record_many(&mut self, column: usize, value: f64, visits: u32) {
        widen(&mut self.extents[column], value);
        let row = (self.high - value) * self.rows_per_unit;
        if (0.0..ROWS as f64).contains(&row) {
            self.visits[column * ROWS + row as usize] += visits;
        }
    }

    /// `kept` values were recorded in each of `columns`.
    pub fn into_strip(self, columns: Range<usize>, kept: usize) -> Strip {
        let (width, palette) = (columns.len(), palette(kept));
        let extents: Vec<_> = self.extents.into_iter().map(finished).collect();
        let mut shades = vec![0; width * ROWS];
        for (column, visits) in
            self.visits.chunks(ROWS).enumerate().filter(|c| extents[c.0].is_some())
        {
            // Most of a column is empty, and is passed over sixteen rows at a time.
            let inked = visits
                .chunks(16)
                .enumerate()
                .filter(|(_, rows)| rows.iter().fold(0, |a, b| a | b) > 0);
            for (row, &count) in
                inked.flat_map(|(chunk, rows)| (16 * chunk..).zip(rows)).filter(|r| *r.1 > 0)
            {
                let shade = palette.get(count as usize).copied().unwrap_or(u8::MAX);
                // Cycles are drawn three rows thick, to stay visible when the picture is scaled
                // down.
                let reach = usize::from(shade == u8::MAX);
                for row in row.saturating_sub(reach)..ROWS.min(row + reach + 1) {
                    let pixel = &mut shades[row * width + column];
                    *pixel = shade.max(*pixel);
                }
            }
        }
        Strip { columns, shades, tints: Vec::new(), extents }
    }
}

/// Draws `columns` for the values in `span`. Memory does not depend on the steps.
pub fn strip(sweep: &Sweep, columns: Range<usize>, span: (f64, f64)) -> Strip {
    let mut tally = Tally::new(columns.len(), span);
    // A hundredth of a row, for a value at the top of the picture.
    let tolerance = 0.01 * (span.1 - span.0) / ROWS as f64 / span.0.abs().max(span.1.abs());
    sweep.run_until_settled(columns.clone(), Some(tolerance), |column, value, visits| {
        tally.record_many(column - columns.start, value, visits);
    });
    tally.into_strip(columns, sweep.kept)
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
    let reach = |mut ends: Vec<f64>| {
        ends.sort_unstable_by(f64::total_cmp);
        // A few columns on their way to infinity must not flatten the rest.
        let typical =
            ends.iter().skip(ends.len() * 9 / 10).find(|&&end| end > 1e-6).copied().unwrap_or(0.0);
        ends.into_iter().rfind(|&end| end <= 8.0 * typical).unwrap_or(0.0).max(0.0)
    };
    let (below, above) = extents.iter().flatten().map(|extent| (-extent.0, extent.1)).unzip();
    let (bottom, top) = (-reach(below), reach(above));
    let height = if top - bottom > 1e-6 { top - bottom } else { 1.0 };
    (bottom - 0.02 * height, bottom + 1.06 * height)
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
