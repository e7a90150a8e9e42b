//! How do the bytes of a file become a table of text? A reader for each format.

pub mod aligned;
pub mod decimal_mark;
pub mod delimited;
pub mod encoding;
pub mod ods;
mod raised_marks;
mod records;
pub mod sheet_cells;
pub mod sheet_choice;
pub mod table;
pub mod workbook;
mod xml;
