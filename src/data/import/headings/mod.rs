//! Where are a table's headings, and which rows are data?

pub mod headed_table;
pub mod header_row;
pub mod side_by_side;
mod stacked;
pub mod tidy_export;
mod two_rows;
