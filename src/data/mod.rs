//! Census data: from the bytes of a file to a [`dataset::Dataset`], and out again.

pub mod cells;
pub mod dataset;
pub mod dates;
pub mod edit;
pub mod export;
pub mod import;
pub mod numbers;
pub mod stored;
pub mod summary;
pub mod timing;
pub mod variables;

pub const MAX_BYTES: usize = 25 * 1024 * 1024;
pub const MAX_ROWS: usize = 250_000;
pub const MAX_COLUMNS: usize = 2_000;
pub const MAX_CELLS: usize = 8_000_000;
pub const MAX_UNPACKED_BYTES: usize = 150 * 1024 * 1024;
