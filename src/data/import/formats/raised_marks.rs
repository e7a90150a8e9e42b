//! Numbers with a raised mark, such as a footnote's. A workbook's plain text joins the mark to the
//! digits, so 120 with a raised 2 would be 1202. Written as 120², it is named as unreadable.

use std::collections::HashMap;
use std::io::{BufReader, Read, Seek};

use quick_xml::events::Event;
use zip::ZipArchive;

use super::xml::{attribute, each_event};
use crate::data::import::error::ReadError;
use crate::data::numbers::is_number;

pub fn raised(text: &str) -> String {
    let lifted = |letter: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(letter.to_digit(10)? as usize);
    text.chars().map(|letter| lifted(letter).unwrap_or(letter)).collect()
}

/// For each text of an xlsx that reads as a number only without its formatting, the text as shown.
pub fn in_xlsx(
    archive: &mut ZipArchive<impl Read + Seek>,
) -> Result<HashMap<String, String>, ReadError> {
    let mut found = HashMap::new();
    for index in 0..archive.len() {
        let Ok(part) = archive.by_index(index) else { continue };
        let name = part.name().map(|name| name.to_lowercase()).unwrap_or_default();
        let is_sheet = name.contains("worksheets/") && name.ends_with(".xml");
        if !is_sheet && !name.ends_with("sharedstrings.xml") {
            continue;
        }
        let (mut plain, mut shown) = (String::new(), String::new());
        let mut is_raised = false;
        let mut in_text = false;
        each_event(BufReader::new(part), |event| {
            match event {
                Event::Start(tag) => match tag.local_name().as_ref() {
                    "vertAlign" => {
                        is_raised = attribute(tag, "val").is_some_and(|v| v != "baseline")
                    }
                    "t" => in_text = true,
                    _ => {}
                },
                Event::Text(text) if in_text => {
                    plain.push_str(text);
                    shown.push_str(&if is_raised { raised(text) } else { text.to_string() });
                }
                Event::End(tag) => match tag.local_name().as_ref() {
                    "t" => in_text = false,
                    "r" => is_raised = false,
                    "si" | "is" => {
                        let [plain, shown] = [&mut plain, &mut shown].map(std::mem::take);
                        if plain != shown && is_number(plain.trim()) {
                            found.insert(plain.trim().to_owned(), shown);
                        }
                    }
                    _ => {}
                },
                _ => {}
            }
            Ok(())
        })?;
    }
    Ok(found)
}
