//! Splits delimited text into records, and gives up on one that has too many fields to hold.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

/// A spreadsheet may pad each row with empty cells, up to its 16,384 columns.
const MOST_FIELDS: usize = 20_000;

pub struct TooManyFields;

pub struct Records<'a> {
    parser: Reader,
    text: &'a str,
    /// Bytes of the text that have been read.
    pub position: usize,
    /// The fields of the latest record, without their quotation marks, and where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self { parser, text, position: 0, bytes: vec![0; 256], ends: vec![0; 16], count: 0 }
    }

    /// False at the end of the text.
    pub fn advance(&mut self) -> Result<bool, TooManyFields> {
        let mut length = 0;
        self.count = 0;
        loop {
            let (outcome, read, written, ended) = self.parser.read_record(
                &self.text.as_bytes()[self.position..],
                &mut self.bytes[length..],
                &mut self.ends[self.count..],
            );
            self.position += read;
            length += written;
            self.count += ended;
            match outcome {
                _ if self.count > MOST_FIELDS => return Err(TooManyFields),
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::Record => return Ok(true),
                ReadRecordResult::End => return Ok(false),
            }
        }
    }

    /// Of the latest record.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.count).map(|index| {
            let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
            str::from_utf8(&self.bytes[start..self.ends[index]]).unwrap_or_default()
        })
    }
}
