//! Limits hold on every way in, and exported text stays text.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use proptest::prelude::*;

use crate::data::export::csv;
use crate::data::import::{Options, check_size, import};
use crate::data::stored::Entry;
use crate::data::{MAX_BYTES, MAX_COLUMNS, MAX_ROWS, MAX_SEARCHED_ROWS};
use crate::dynamics::lattice::cycle_search::{MOST_COUNTS, search};
use crate::model::ModelKind;
use crate::report::dynamics::cycles::lattice_limit;
use crate::tests::support::*;

/// As a link or a backup would have it: one count, and some columns of empty text.
fn packed(rows: usize, texts: usize) -> Entry {
    let times: Vec<_> = (0..rows).map(|row| row.to_string()).collect();
    let times = times.join(",");
    let cells = "\\n".repeat(rows - 1);
    let texts: Vec<_> = (0..texts).map(|column| format!(r#"["c{column}","{cells}"]"#)).collect();
    let json = format!(
        r#"{{"counts":["N"],"time_unit":"steps","model_step":1,"repeated_times":"skip",
        "cultures":[["a",{rows}]],"times":[{times}],"numbers":[["N",[{times}]]],"texts":[{}]}}"#,
        texts.join(",")
    );
    Entry::from_body(
        STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 1)),
    )
}

#[test]
fn packed_data_have_the_limits_of_a_file() {
    for (rows, texts, limit) in [
        (MAX_ROWS, 78, "8,000,000 cells"),
        (2, 20_000, "2,000 columns"),
        (MAX_ROWS + 1, 0, "250,000 rows"),
    ] {
        assert_says(packed(rows, texts).dataset().unwrap_err(), &[limit, "which is the limit"]);
    }
    assert_eq!(packed(MAX_ROWS, 1).dataset().unwrap().len(), MAX_ROWS);
    assert_eq!(packed(2, MAX_COLUMNS - 1).dataset().unwrap().texts.len(), MAX_COLUMNS - 1);
}

#[test]
fn each_refusal_names_its_true_cause() {
    let refusal = |text: String| import(text.as_bytes(), &Options::default()).unwrap_err();
    assert_says(
        refusal(format!("t,N\n1,2\n{}", ",".repeat(1_000_000))),
        &["Row 3", "2,000 columns"],
    );
    let rows = format!("N\n{}", "1\n".repeat(MAX_SEARCHED_ROWS + 1));
    assert_says(refusal(rows), &["more than 2,000,000 rows"]);
    assert_says(check_size(MAX_BYTES as u64 + 1).unwrap_err(), &["larger than 26,214,400 bytes"]);
    assert_says(check_size(30 << 20).unwrap_err(), &["30.0 MB"]);
    let fault = |formula: String| ModelKind::custom(&format!("x' = {formula}\nx = 1")).unwrap_err();
    assert_says(fault(["x"; 62].join(" + ")), &["sum is too long, at 61 terms"]);
    assert_says(fault(["x"; 62].join(" * ")), &["product is too long, at 61 factors"]);
    assert_says(fault(format!("{}x{}", "(".repeat(70), ")".repeat(70))), &["nested"]);
}

#[test]
fn a_row_padded_to_the_width_of_a_spreadsheet_is_read() {
    let padding = ",".repeat(16_382);
    assert_eq!(read(format!("t,N{padding}\n1,5{padding}\n2,6{padding}\n")).len(), 2);
}

#[test]
fn a_lattice_search_stops_at_its_limit_and_says_so() {
    // x counts round 4,000 values and y stays as it is, so each y has a long cycle of its own.
    let setup = typed("x' = (y > 0) * mod(x + 1, 4000)\ny' = y\nx = 5\ny = 100000");
    let census = search(&setup, 0, 2_000, |_| {});
    let counts: usize = census.cycles.iter().map(|found| 2 * found.cycle.period()).sum();
    assert!((MOST_COUNTS..MOST_COUNTS + 8_000).contains(&counts), "{counts}");
    assert_says(lattice_limit(&census).unwrap(), &["limit of 500,000 counts"]);
}

/// The cells of a line, as a spreadsheet finds them that splits at these signs.
fn cells(line: &str, separators: &str) -> Vec<String> {
    let mut cells = vec![String::new()];
    let mut is_quoted = false;
    let mut may_quote = true;
    for letter in line.chars() {
        match letter {
            '"' if may_quote => is_quoted = !is_quoted,
            _ if separators.contains(letter) && !is_quoted => {
                cells.push(String::new());
                may_quote = true;
            }
            _ => {
                may_quote = is_quoted;
                cells.last_mut().unwrap().push(letter);
            }
        }
    }
    cells
}

#[test]
fn a_label_with_a_semicolon_is_quoted() {
    assert_eq!(csv([vec!["wet;=1+1".into(), "5".into()]]), "\"wet;=1+1\",5\n");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_way_of_splitting_an_export_gives_a_formula(text in "(=1\\+1|@a|;|\t|,| |wet|'){1,7}") {
        let line = csv([vec!["a".into(), text, "b".into()]]);
        for separators in [",", ",;\t", ";", "\t"] {
            // With its closing quotation mark, the end of a cell is no formula.
            let is_formula =
                |cell: &String| cell.trim().starts_with(['=', '@']) && !cell.contains('"');
            let cells = cells(line.trim_end(), separators);
            prop_assert!(!cells.iter().any(is_formula), "{cells:?}");
        }
    }
}
