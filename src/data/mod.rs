//! Census data: from the bytes of a file to a [`dataset::Dataset`], and out again.

pub mod cell_fault;
pub mod cells;
pub mod culture_list;
pub mod dataset;
pub mod dates;
pub mod edit;
pub mod export;
pub mod import;
pub mod label_parts;
pub mod numbers;
mod pairing;
pub mod source;
pub mod stored;
pub mod summary;
pub mod timing;
mod unpacking;
pub mod variables;

pub const MAX_BYTES: usize = 25 * 1024 * 1024;
pub const MAX_ROWS: usize = 250_000;
/// A longer file can be searched for the cultures to keep.
pub const MAX_SEARCHED_ROWS: usize = 2_000_000;
pub const MAX_COLUMNS: usize = 2_000;
pub const MAX_CELLS: usize = 8_000_000;
pub const MAX_UNPACKED_BYTES: usize = 150 * 1024 * 1024;
