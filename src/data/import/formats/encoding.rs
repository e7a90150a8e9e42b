//! Bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::data::import::error::ReadError;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"GIF8", "a picture"),
    (b"\x1f\x8b", "a compressed archive"),
    (b"{\\rtf", "a word-processor document"),
    (b"{\"format\":\"beetlelab-backup\"", "a backup of the library (use Restore)"),
    (b"{", "JSON"),
    (b"<!DOCTYPE", "a web page"),
    (b"<html", "a web page"),
    (b"<?xml", "XML"),
];

/// The text with line feeds for line ends, and a note if its encoding had to be guessed.
pub fn decode<'a>(
    bytes: &'a [u8],
    encoding: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>, ReadError> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(ReadError::NotTable { kind: (*kind).into() });
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ReadError::NotTable { kind: "UTF-32 text (save it as UTF-8)".into() });
    }
    let encoding = match encoding {
        Some(name) => Encoding::for_label_no_replacement(name.as_bytes())
            .ok_or_else(|| ReadError::NoSuchEncoding { name: name.into() })?,
        None => detect(bytes, notes),
    };
    // A byte-order mark overrides `encoding`.
    let (text, _, _) = encoding.decode(bytes);
    let start = || text.chars().take(4096);
    let controls = start().filter(|&c| c.is_control() && !c.is_whitespace()).count();
    if controls > 2 && controls * 20 > start().count() {
        return Err(ReadError::NotTable { kind: "binary data".into() });
    }
    Ok(if text.contains('\r') { with_line_feeds(&text).into() } else { text })
}

fn with_line_feeds(text: &str) -> String {
    let mut unified = String::with_capacity(text.len());
    let mut pieces = text.split('\r');
    unified.push_str(pieces.next().unwrap_or(""));
    for piece in pieces {
        unified.push('\n');
        unified.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    unified
}

fn detect(bytes: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // In UTF-16 the digits of a table have a zero for every other byte.
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    for (offset, encoding) in [(1, UTF_16LE), (0, UTF_16BE)] {
        if zeros(offset) * 4 > start.len() && zeros(1 - offset) * 8 < start.len() {
            return encoding;
        }
    }
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    for line in telling.take(500) {
        detector.feed(&line[..line.len().min(10_000)], false);
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A script of two bytes to a letter has them side by side. One lone byte is too little to tell.
    let are_lone = !bytes.windows(2).any(|pair| !pair[0].is_ascii() && !pair[1].is_ascii());
    let guess = if are_lone && !guess.is_single_byte() { WINDOWS_1252 } else { guess };
    notes.push(format!(
        "The file is not UTF-8, and was read as {}. If accented letters look wrong, choose \
         another encoding.",
        guess.name()
    ));
    guess
}
