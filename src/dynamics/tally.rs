//! Counts how often each orbit of a block visits each height of a picture.

use super::block::{Block, WIDTH};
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

pub struct Tally {
    high: f64,
    rows_per_unit: f64,
    /// From the top, between two rows that take whatever falls outside. The counts are small, so
    /// that they all stay in the processor's first cache.
    visits: Vec<[u16; WIDTH]>,
    reach: Reach,
    /// The shade for each number of visits. More than these is [`SOLID`].
    palette: Vec<u8>,
}

pub const SOLID: u8 = u8::MAX;

impl Tally {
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
            palette: (0..full).map(|count| shade(count) as u8).collect(),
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
        let (counts, visits) = (&mut self.visits[..ROWS + 2], visits.min(u16::MAX.into()) as u16);
        for (lane, row) in rows.as_slice().iter().enumerate() {
            let count = &mut counts[row.to_bits() as u32 as usize][lane];
            *count = count.saturating_add(visits);
        }
    }

    /// Calls `ink(row, lane, shade)` wherever a lane that has not diverged has been, and empties
    /// the tally for the next block.
    pub fn drain(&mut self, mut ink: impl FnMut(usize, usize, u8)) -> [Extent; WIDTH] {
        let extents = std::mem::take(&mut self.reach).extents();
        let bounded = bits(extents.map(|extent| extent.is_some()));
        for (row, counts) in self.visits[1..=ROWS].iter().enumerate() {
            // Whether a pixel is inked is a toss-up in chaos, so it is not decided by a branch.
            let mut lanes = bounded & bits(counts.map(|count| count > 0));
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                lanes &= lanes - 1;
                ink(row, lane, self.palette.get(counts[lane] as usize).copied().unwrap_or(SOLID));
            }
        }
        self.visits.fill([0; WIDTH]);
        extents
    }
}

#[inline(always)]
fn bits(flags: [bool; WIDTH]) -> u32 {
    (0..WIDTH).fold(0, |bits, lane| bits | u32::from(flags[lane]) << lane)
}
