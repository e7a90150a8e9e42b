//! Workbooks, among them one of simulated counts in the layout of the public archive.

use std::io::{Cursor, Write};

use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::data::MAX_UNPACKED_BYTES;
use crate::data::import::error::ReadError;
use crate::data::import::{Options, import};
use crate::data::timing::Repeats;
use crate::tests::support::*;

fn xlsx(sheets: &[(String, Vec<String>)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, lines) in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, line) in (0..).zip(lines) {
            for (column, cell) in (0..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// An empty sheet, then ten of 2 treatments × 3 replicates × 5 censuses, twice over with strains.
fn archive() -> Vec<u8> {
    let mut sheets = vec![("Sheet1".to_owned(), Vec::new())];
    for number in 1..=10 {
        let extra = ["Strain,", "mua,cpa,", "Habitat,", ""][number % 4];
        let mut lines = vec![format!("Treatment,Replicate,{extra}Week,L-stage,P-stage,A-stage")];
        let strains = if number % 4 == 0 { &["RR,", "SS,"][..] } else { &[""] };
        for (strain, treated) in strains.iter().flat_map(|strain| [(strain, false), (strain, true)])
        {
            for (replicate, week) in (1..=3).flat_map(|r| (0..5).map(move |t| (r, 2 * t))) {
                let values = match (number % 4, treated) {
                    (1, true) => "0.96,0.35,",
                    (1, false) => ",,",
                    (2, true) if week % 4 == 0 => "32,",
                    (2, true) => "8,",
                    (2, false) => "20,",
                    _ => strain,
                };
                let treatment = if treated { "Treated" } else { "Control" };
                let adults = if (number, lines.len()) == (10, 7) { -3 } else { 100 };
                lines.push(format!("{treatment},{replicate},{values}{week},250,5,{adults}"));
                if [3, 7].contains(&number) && treated && week == 4 {
                    lines.push(format!("{treatment},{replicate},{week},250,5,10"));
                }
            }
        }
        sheets.push((format!("Experiment {number}"), lines));
    }
    xlsx(&sheets)
}

#[test]
fn the_archive_imports_sheet_by_sheet() {
    let archive = archive();
    assert_eq!(imported(&archive).sheet.as_deref(), Some("Experiment 1"));
    let sheet = |number: usize| Options {
        sheet: Some(format!("Experiment {number}")),
        repeats: Some(Repeats::Split),
        ..Options::default()
    };
    for number in 1..=10 {
        let dataset = read_with(&archive, &Options { exclude_bad: true, ..sheet(number) });
        let cultures = if number % 4 == 0 { 12 } else { 6 };
        assert_eq!(
            (dataset.cultures.len(), dataset.steps().len()),
            (cultures, 4 * cultures),
            "{number}"
        );
        assert_eq!(dataset.repeated_times().len(), if [3, 7].contains(&number) { 3 } else { 0 });
        assert_eq!(dataset.column("c_pa").is_some(), number % 4 == 1);
        assert_eq!(dataset.column("V").is_some_and(|v| v.contains(&Some(1.6))), number % 4 == 2);
    }
    let negative = import(&archive, &sheet(10)).unwrap().bad_cells;
    assert_eq!(negative[0].to_string(), "Row 8, column “A-stage”: “-3” is negative.");
    assert_says(import(&archive, &sheet(11)).unwrap_err(), &["no sheet", "Experiment 10"]);
}

#[test]
fn date_cells_offsets_and_a_stray_cell_far_below() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(2, 1, ["When", "N"]).unwrap();
    for (row, day) in [(3, 1), (4, 2)] {
        let date = ExcelDateTime::from_ymd(2024, 3, day).unwrap();
        sheet.write_with_format(row, 1, &date, &Format::new().set_num_format("d/m/yy")).unwrap();
        sheet.write(row, 2, 0.1 + 0.2).unwrap();
    }
    sheet.write(1_000_000, 1_500, "note").unwrap();
    let dataset = read(workbook.save_to_buffer().unwrap());
    assert_eq!(censuses(&dataset), ["1|2024-03-01|0.3", "1|2024-03-02|0.3"]);
}

const XLS: &[u8] = include_bytes!("../../../fixtures/simulated.xls");
const ODS: &[u8] = include_bytes!("../../../fixtures/simulated.ods");

#[test]
fn xls_and_ods() {
    for bytes in [XLS, ODS] {
        assert_eq!(imported(bytes).sheets, ["Notes", "Counts"]);
        let expected = ["R&D é|2024-02-20|250|5|5", "R&D é|2024-03-05|15.5||103"];
        assert_eq!(censuses(&read(bytes)), expected);
    }
}

fn zipped(name: &str, piece: &[u8], times: usize) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    (0..times).for_each(|_| archive.write_all(piece).unwrap());
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_small_file_that_unpacks_huge_is_refused() {
    let refusal = |bytes: Vec<u8>| import(&bytes, &Options::default()).unwrap_err();
    let bomb = zipped("xl/sharedStrings.xml", &[b' '; 1 << 20], (MAX_UNPACKED_BYTES >> 20) + 1);
    assert_eq!(refusal(bomb), ReadError::UnpacksTooLarge);
    let repeated = br#"<table:table table:name="s"><table:table-row
        table:number-rows-repeated="999999999"><table:table-cell office:value="1"/>
        </table:table-row></table:table>"#;
    assert_eq!(refusal(zipped("content.xml", repeated, 1)), ReadError::TooManyRowsToSearch);
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn no_damage_to_a_workbook_causes_a_panic(
        file in prop::sample::select(vec![XLS, XLS, XLS, ODS]),
        edits in prop::collection::vec((0..2_400_usize, any::<u8>()), 1..6),
    ) {
        let mut bytes = file.to_vec();
        edits.into_iter().for_each(|(at, byte)| bytes[at % file.len()] = byte);
        if let Err(error) = import(&bytes, &Options::default()) {
            prop_assert!(error.to_string().ends_with('.'));
        }
    }
}

#[test]
fn numbers_keep_their_value_beside_text_with_decimal_commas() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.merge_range(0, 0, 0, 1, "Counts of adults", &Format::new()).unwrap();
    sheet.write_row(1, 0, ["week", "N"]).unwrap();
    sheet.write_column(2, 0, [0, 2, 4]).unwrap();
    sheet.write(2, 1, 21.155).unwrap().write_column(3, 1, ["7,5", "1.200"]).unwrap();
    sheet.merge_range(5, 0, 5, 1, "Counted twice", &Format::new()).unwrap();
    let dataset = read(workbook.save_to_buffer().unwrap());
    assert_eq!(censuses(&dataset), ["1|0|21.155", "1|2|7.5", "1|4|1200"]);
}

#[test]
fn an_ods_file_has_hidden_sheets_merged_cells_and_unsaved_formulas_too() {
    let cell = |attributes: &str, text: &str| {
        format!("<table:table-cell {attributes}>{text}</table:table-cell>")
    };
    let row = |first: String, rest: [&str; 2]| {
        let rest = rest.map(|text| cell("", text)).concat();
        format!("<table:table-row>{first}{rest}</table:table-row>")
    };
    let rows = [
        row(cell("", "N"), ["week", "jar"]),
        row(cell(r#"table:number-rows-spanned="2""#, "5"), ["0", "a"]),
        row("<table:covered-table-cell/>".into(), ["2", "a"]),
        row(cell(r#"table:formula="of:=1+1""#, ""), ["4", "a"]),
    ]
    .concat();
    let content = format!(
        r#"<d><style:style style:name="h"><style:table-properties table:display="false"/>
        </style:style><table:table table:name="old" table:style-name="h">{rows}</table:table>
        <table:table table:name="new">{rows}</table:table></d>"#
    );
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    let import = imported(archive.finish().unwrap().into_inner());
    assert_eq!(import.sheet.as_deref(), Some("new"));
    assert_says(&import.bad_cells[0], &["Row 4", "no saved value"]);
    assert_eq!(censuses(&import.dataset.unwrap()), ["a|0|5", "a|2|5", "a|4|"]);
}

#[test]
fn a_sheet_of_censuses_beats_an_earlier_list_of_sites() {
    let sheet = |name: &str, rows: &str| (name.into(), rows.split('|').map(Into::into).collect());
    let sites = sheet("Sites", "Site,Nest boxes|A,100|B,50|C,75|D,60");
    let import = imported(xlsx(&[sites, sheet("Data", "Week,L,P,A|0,1,2,3|2,4,5,6")]));
    assert_eq!(import.sheet.as_deref(), Some("Data"));
}
