//! One sample, saved in every ordinary way.

use proptest::prelude::*;

use crate::data::import::{Options, import};
use crate::tests::support::*;

const SAMPLE: &str = "Culture,Week,Larvae,Pupae,Adults,cpa\n\
    Zoë,0,1250,5,100,0.35\nZoë,2,15,NA,103,0.35\nZoë,4,184,13,237,0.35\n\
    André,0,250,5,100,0.05\nAndré,2,11,210,4,0.05\nAndré,4,30,10,52,0.05\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn each_cell(change: impl Fn(&str) -> String, separator: &str) -> String {
    let line = |line: &str| line.split(',').map(&change).collect::<Vec<_>>().join(separator);
    SAMPLE.lines().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn encodings() {
    let marked = format!("\u{feff}{SAMPLE}");
    let western = encoding_rs::WINDOWS_1252.encode(SAMPLE).0.into_owned();
    assert_says(imported(&western).notes.concat(), &["not UTF-8"]);
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SAMPLE, u16::to_le_bytes),
        utf16(SAMPLE, u16::to_be_bytes),
        western,
    ] {
        assert_eq!(read(bytes), read(SAMPLE));
    }
    let mac = Options { encoding: Some("macintosh".into()), ..Options::default() };
    assert_eq!(read_with(encoding_rs::MACINTOSH.encode(SAMPLE).0, &mac), read(SAMPLE));
}

#[test]
fn separators_numbers_and_clutter() {
    let german = SAMPLE.replace(',', ";").replace('.', ",");
    let (header, body) = SAMPLE.split_once('\n').unwrap();
    for text in [
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace(',', "\t"),
        SAMPLE.replace(',', ", "),
        SAMPLE.replace(',', " "),
        SAMPLE.replace(',', "|"),
        each_cell(|cell| format!("\"{cell}\""), ","),
        each_cell(|cell| format!("\"{cell}\""), ", "),
        each_cell(|cell| format!("{cell:>9}"), ""),
        each_cell(|cell| format!("{cell:<9}"), "").replace("NA", "  "),
        each_cell(|cell| format!("\"{}\"", cell.replace('.', ",")), ","),
        german.clone(),
        german.replace("1250", "1.250"),
        german.replace("1250", "1\u{a0}250"),
        format!("sep=;\n{german}"),
        SAMPLE.replace("1250", "\"1,250\""),
        SAMPLE.replace("1250", "1.25E+03"),
        SAMPLE.replace("1250", "1250.0"),
        SAMPLE.replace("NA", ""),
        SAMPLE.replace("NA", "#DIV/0!"),
        SAMPLE.replace("NA", "#N/A"),
        format!("{}\n{body}", header.to_uppercase()),
        format!("Beetle census, spring\nLab 4\n\n{SAMPLE}"),
        format!(
            "Larvae and adults,,,,,\nStarted,2024,,,,\n,,,,,\n{SAMPLE},,,,,\nCounted twice,,,,,"
        ),
        format!("# a \"comment, with a quote\n{SAMPLE}# the end"),
        format!("{SAMPLE}Total,,1740,243,596,\n"),
        format!("{header}\n,weeks,n,n,n,rate\n{body}"),
        SAMPLE.replace("André,0", &format!("\n{header}\nAndré,0")),
        SAMPLE.lines().map(|line| format!(",,{},,\n", line.replacen(',', ",,", 1))).collect(),
        format!("# {}", SAMPLE.replace(',', " ")),
    ] {
        assert_eq!(read(&text), read(SAMPLE), "{text}");
    }
}

#[test]
fn aligned_text_with_row_names_or_headings_of_two_words() {
    let from_r = "\"week\" \"L\" \"P\" \"A\"\n\"1\" 0 1 2 3\n\"2\" 2 4 5 6\n";
    let typed = "Week  Larva #  Pupa #  Live adults\n----  -------  ------  -----------\n   \
                 0        1       2            3\n   2        4       5            6\n";
    for text in [from_r, typed] {
        assert_eq!(censuses(&read(text)), ["1|0|1|2|3", "1|2|4|5|6"], "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn no_bytes_cause_a_panic(
        edits in prop::collection::vec((0..SAMPLE.len(), prop_oneof![
            any::<u8>(),
            prop::sample::select(b",;\t\n\r\" #-.0e/:".to_vec()),
        ]), 0..40),
        length in 0..2 * SAMPLE.len(),
        header_row in prop::option::of(0..4_usize),
    ) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        bytes.truncate(length);
        match import(&bytes, &Options { header_row, ..Options::default() }) {
            Ok(import) => prop_assert!(import.dataset.is_some() != import.question.is_some()),
            Err(error) => prop_assert!(error.to_string().ends_with('.')),
        }
    }

    #[test]
    fn no_table_of_plausible_cells_causes_a_panic(
        rows in prop::collection::vec(prop::collection::vec(prop::sample::select(vec![
            "", "L", "P", "A", "N", "N_next", "week", "stage", "count", "rep", "day 1", "day 8",
            "L0", "cpa", "DA", "0", "1", "2", "2.5", "-1", "1e400", "NA", "2024-01-01", "1/2/2024",
            "Sep 3", "é", "date", "culture", "time", "time_unit",
        ]), 1..7), 1..8),
        separator in prop::sample::select(vec![",", ";", " "]),
    ) {
        let text = rows.iter().map(|row| row.join(separator)).collect::<Vec<_>>().join("\n");
        if let Ok(import) = import(text.as_bytes(), &Options::default())
            && let Some(dataset) = import.dataset
        {
            prop_assert!(!(dataset.summary() + &dataset.cautions().concat()).contains("NaN"));
            prop_assert_eq!(read(crate::data::export::tidy_csv(&dataset)), dataset);
        }
    }
}
