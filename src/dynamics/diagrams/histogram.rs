//! Counts how often each orbit of a block visits each height of a picture.

use wide::bytemuck::cast;
use wide::u8x16;

use crate::dynamics::simd::block::{Block, WIDTH};
use crate::model::number::{Real, ln};
use crate::model::process::DIVERGED;

pub const ROWS: usize = 768;

/// The least and greatest value of a column, or `None` if it diverged.
pub type Extent = Option<(f64, f64)>;

/// How far each lane has reached.
pub struct Reach {
    least: Block,
    greatest: Block,
    /// Zero, or NaN in a lane that has ever been NaN, which the other two pass over.
    spoilt: Block,
}

impl Default for Reach {
    fn default() -> Self {
        let [least, greatest, spoilt] = [f64::MAX, f64::MIN, 0.0].map(Block::constant);
        Self { least, greatest, spoilt }
    }
}

impl Reach {
    #[inline(always)]
    pub fn widen(&mut self, values: Block) {
        self.least = self.least.lowered_to(values);
        self.greatest = self.greatest.raised_to(values);
        self.spoilt = self.spoilt * values;
    }

    pub fn extents(&self) -> [Extent; WIDTH] {
        std::array::from_fn(|lane| {
            let [least, greatest, spoilt] =
                [&self.least, &self.greatest, &self.spoilt].map(|all| all.as_slice()[lane]);
            (least > -DIVERGED && greatest < DIVERGED && spoilt == 0.0).then_some((least, greatest))
        })
    }
}

pub struct Histogram {
    high: f64,
    rows_per_unit: f64,
    /// From the top, between two rows that take whatever falls outside and are never read. The
    /// counts are small, so that they all stay in the processor's first cache.
    visits: Vec<[u16; WIDTH]>,
    reach: Reach,
    /// The shade for each number of visits. The last, [`SOLID`], is for any more as well.
    palette: Vec<u8>,
}

/// One row of a block.
pub type Shades = u8x16;

pub const SOLID: u8 = u8::MAX;

impl Histogram {
    /// For `kept` visits from each lane.
    pub fn new((low, high): (f64, f64), kept: usize) -> Self {
        // Shades are logarithmic, and full at 1 in 34 visits, so cycles up to period 32 are solid.
        let full = (kept / 34).clamp(1, u16::MAX.into());
        let shade = |count: usize| 95.0 + 160.0 * ln(count as f64) / ln(full as f64 + 1.0);
        Self {
            high,
            rows_per_unit: ROWS as f64 / (high - low),
            visits: vec![[0; WIDTH]; ROWS + 2],
            reach: Reach::default(),
            palette: (0..full).map(|count| shade(count) as u8).chain([SOLID]).collect(),
        }
    }

    #[inline(always)]
    pub fn record(&mut self, values: Block, visits: u32) {
        self.reach.widen(values);
        let depth = (Block::constant(self.high) - values) * Block::constant(self.rows_per_unit);
        // Adding 2^52 rounds to a whole number and leaves it in the low bits.
        let rows = Block::constant(0.0)
            .raised_to(depth + Block::constant(0.5))
            .lowered_to(Block::constant(ROWS as f64 + 1.0))
            + Block::constant((1_u64 << 52) as f64);
        let counts = &mut self.visits[..ROWS + 2];
        let visits = visits.min(u16::MAX.into()) as u16;
        for (lane, row) in rows.as_slice().iter().enumerate() {
            let count = &mut counts[row.to_bits() as u32 as usize][lane];
            *count = count.saturating_add(visits);
        }
    }

    /// Calls `ink(row, shades)` from the top down for each row that has been visited, and empties
    /// the tally for the next block. A lane that has diverged is left blank.
    pub fn drain(&mut self, mut ink: impl FnMut(usize, Shades)) -> [Extent; WIDTH] {
        let extents = std::mem::take(&mut self.reach).extents();
        let bounded = Shades::from_array(extents.map(|extent| extent.map_or(0, |_| u8::MAX)));
        let most = self.palette.len() - 1;
        for (row, counts) in self.visits[1..=ROWS].iter_mut().enumerate() {
            let [left, right] = cast::<_, [u8x16; 2]>(*counts);
            if cast::<_, u128>(left | right) == 0 {
                continue;
            }
            // Whether a pixel is inked is a toss-up in chaos, so it is not decided by a branch.
            let shades = std::array::from_fn(|lane| self.palette[most.min(counts[lane].into())]);
            ink(row, bounded & Shades::from_array(shades));
            *counts = [0; WIDTH];
        }
        extents
    }
}
