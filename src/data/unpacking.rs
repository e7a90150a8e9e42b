//! Unpacks a stored dataset within the limits of a file, whether it came in a link or a backup.
//!
//! A few kilobytes can unpack to gigabytes. So the JSON is first measured as it streams by, and
//! kept only on a second pass.

use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

use super::stored::{StoredError, damaged};
use super::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES};

/// The time, the counts, dead adults and each parameter, with some to spare. Others are text.
const MOST_NUMBER_COLUMNS: usize = 16;

pub fn unpack(packed: &[u8]) -> Result<Vec<u8>, StoredError> {
    let mut size = Size::default();
    stream(packed, &mut |piece| size.add(piece))?;
    let mut json = Vec::with_capacity(size.bytes);
    stream(packed, &mut |piece| {
        json.extend_from_slice(piece);
        Ok(())
    })?;
    Ok(json)
}

fn stream(
    mut packed: &[u8],
    take: &mut dyn FnMut(&[u8]) -> Result<(), StoredError>,
) -> Result<(), StoredError> {
    let mut state = InflateState::new_boxed(DataFormat::Zlib);
    let mut buffer = vec![0; 1 << 16];
    loop {
        let done = inflate(&mut state, packed, &mut buffer, MZFlush::None);
        let status = done.status.map_err(|_| damaged("its data do not unpack"))?;
        packed = &packed[done.bytes_consumed..];
        take(&buffer[..done.bytes_written])?;
        if status == MZStatus::StreamEnd {
            return Ok(());
        }
    }
}

#[derive(Default)]
struct Size {
    bytes: usize,
    /// Of all lists together.
    items: usize,
    /// In the columns of text, whose cells have line breaks between them.
    cells: usize,
    /// The items so far of each list that is open.
    open_lists: Vec<usize>,
    /// The last string outside any list: the name of the field, while one of its lists is open.
    field: Vec<u8>,
    is_in_string: bool,
    is_escaped: bool,
}

impl Size {
    fn add(&mut self, piece: &[u8]) -> Result<(), StoredError> {
        self.bytes += piece.len();
        piece.iter().try_for_each(|&byte| self.read(byte))?;
        within(self.cells, MAX_CELLS, "cells")?;
        within(self.items, MOST_NUMBER_COLUMNS * MAX_ROWS, "counts and times")?;
        within(self.bytes, MAX_UNPACKED_BYTES, "bytes")
    }

    fn read(&mut self, byte: u8) -> Result<(), StoredError> {
        const LONGEST_NAME: usize = 20;
        const DEEPEST: usize = 3;
        let depth = self.open_lists.len();
        match byte {
            _ if self.is_escaped => {
                self.is_escaped = false;
                self.cells += usize::from(byte == b'n');
            }
            b'"' => {
                self.is_in_string = !self.is_in_string;
                if self.is_in_string && depth == 0 {
                    self.field.clear();
                }
            }
            _ if self.is_in_string => {
                self.is_escaped = byte == b'\\';
                self.field.extend((depth == 0 && self.field.len() < LONGEST_NAME).then_some(byte));
            }
            b'[' if depth == DEEPEST => return Err(damaged("its columns do not fit together")),
            b'[' => self.open_lists.push(1),
            b']' => drop(self.open_lists.pop()),
            b',' if depth > 0 => {
                self.items += 1;
                self.open_lists[depth - 1] += 1;
                let length = self.open_lists[depth - 1];
                let is_of_rows = depth > 1 || self.field == b"times" || self.field == b"cultures";
                return match is_of_rows {
                    true => within(length, MAX_ROWS, "rows"),
                    false => within(length, MAX_COLUMNS, "columns"),
                };
            }
            _ => {}
        }
        Ok(())
    }
}

fn within(found: usize, most: usize, of: &str) -> Result<(), StoredError> {
    if found <= most { Ok(()) } else { Err(StoredError::OverLimit { most, of: of.into() }) }
}
