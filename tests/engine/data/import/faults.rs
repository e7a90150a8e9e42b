//! What the importer asks, what it refuses, and how a bad cell is put right.

use crate::data::dates::DateOrder;
use crate::data::import::error::ReadError;
use crate::data::import::{ColumnRef, Correction, Options, import};
use crate::data::numbers::Decimal;
use crate::data::{MAX_BYTES, MAX_ROWS};
use crate::tests::support::*;

#[test]
fn where_two_readings_are_plausible_it_asks() {
    for (file, said) in [
        (
            "date,N\n01/02/2024,5\n01/03/2024,6",
            "day or the month come first in “01/02/2024”, in row 2",
        ),
        ("week;N\n0;1.234\n2;870", "“1.234” in row 2, column “N” a decimal, or thousands"),
        ("date,N\nSep 12,5\nSep 26,6", "has no year"),
        ("week,Larvae,Larvae,P,A\n0,1,2,3,4", "“Larvae” (column 2) or “Larvae” (column 3)"),
        ("week,Larvae,Pupae\n0,1,2", "Which column holds the adults"),
        ("week,x,y\n0,1,2\n2,3,4", "Which columns hold the counts"),
        ("week,A,B,C\n0,1,2,3\n2,3,4,5", "Which columns hold the counts"),
        ("week,L,P,A\n", "no rows of data"),
    ] {
        let import = imported(file);
        assert_says(import.question.unwrap_or_else(|| panic!("{file}")), &[said]);
        assert!(import.dataset.is_none() && !import.columns.is_empty());
    }
}

#[test]
fn and_takes_the_answer() {
    let order = Options { date_order: Some(DateOrder::MonthFirst), ..Options::default() };
    assert_eq!(censuses(&read_with("date,N\n01/02/2024,5", &order)), ["1|2024-01-02|5"]);
    let comma = Options { decimal: Some(Decimal::Comma), ..Options::default() };
    assert_eq!(sums(&read_with("week;N\n0;1.234\n2;870", &comma)), [2_104.0]);
}

#[test]
fn bad_cells_are_named_by_row_and_column_then_corrected_or_excluded() {
    let file =
        "Title\n\nweek,L,P,A\r\n0,1,2,3\r\n\r\n2,4,5,-6\r\n4,1O,8,9\r\nsix,1,1,1\r\n8,1,5,2,3";
    let found: Vec<_> = imported(file).bad_cells.iter().map(ToString::to_string).collect();
    let expected = [
        "Row 6, column “A”: “-6” is negative.",
        "Row 7, column “L”: “1O” is not a number.",
        "Row 8, column “week”: “six” is not a time.",
        "Row 9, column “column 5”: “3” ends a row of 5 cells, but the header has 4.",
    ];
    assert_eq!(found, expected);
    let options = Options {
        corrections: vec![
            Correction { row: 6, column: ColumnRef::Index(3), text: "6".into() },
            Correction { row: 7, column: ColumnRef::Index(1), text: "".into() },
        ],
        excluded_rows: vec![8, 9],
        ..Options::default()
    };
    assert_eq!(censuses(&read_with(file, &options)), ["1|0|1|2|3", "1|2|4|5|6", "1|4||8|9"]);
    let all_out = read_with(file, &Options { exclude_bad: true, ..Options::default() });
    assert_eq!(censuses(&all_out), ["1|0|1|2|3", "1|2|4|5|", "1|4||8|9"]);
}

#[test]
fn what_is_no_table_is_refused_by_name() {
    for (bytes, said) in [
        (&b""[..], "empty"),
        (b" \n\n", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n", "a picture"),
        (b"\x01\x02\x03\x04\x05\x06\x07\xff\xfa", "binary data"),
        (b"PK\x03\x04junk", "workbook cannot be read"),
        (b"\xd0\xcf\x11\xe0junk", "workbook cannot be read"),
        (b"rep,week,N\na,0,1\n\"b,2,3\nc,4,5\n", "opens in row 3"),
    ] {
        assert_says(import(bytes, &Options::default()).unwrap_err(), &[said]);
    }
}

#[test]
fn the_limits_are_exact() {
    let rows = |count: usize| format!("N\n{}", "1\n".repeat(count));
    assert_eq!(read(rows(MAX_ROWS)).len(), MAX_ROWS);
    let refusal = |bytes: &[u8]| import(bytes, &Options::default()).unwrap_err();
    assert_eq!(refusal(rows(MAX_ROWS + 1).as_bytes()), ReadError::TooManyRows);
    assert_says(refusal(&vec![b'1'; MAX_BYTES + 1]), &["limit is 25 MB"]);
    assert_eq!(refusal("1,".repeat(5_000).as_bytes()), ReadError::TooManyColumns { row: 1 });
}
