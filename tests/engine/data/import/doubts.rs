//! A column is judged by its values as well as its name.

use proptest::prelude::*;

use crate::data::dataset::Shape;
use crate::data::import::error::ReadError;
use crate::data::import::{Options, import};
use crate::tests::support::*;

/// Whole rows from columns, each a heading and its cells with spaces between them.
fn table(columns: &[(&str, &str)]) -> String {
    let cells: Vec<Vec<_>> = columns
        .iter()
        .map(|column| [column.0].into_iter().chain(column.1.split(' ')).collect())
        .collect();
    let row = |row: usize| cells.iter().map(|column| column[row]).collect::<Vec<_>>().join(",");
    (0..cells[0].len()).map(row).collect::<Vec<_>>().join("\n")
}

const YEARS: (&str, &str) = ("year", "2001 2002 2003 2004 2005 2006");
const COUNTS: &str = "12 30 61 45 88 70";
const OTHERS: &str = "610 540 720 480 655 590";

#[test]
fn what_is_no_count_is_not_taken_for_one() {
    for (columns, said) in [
        (&[YEARS, ("n", "4 5 4 6 3 5"), ("mean", COUNTS)][..], "size of a sample"),
        (
            &[("jar", "a a a b b b"), ("Density", "10 10 10 50 50 50"), ("Adults", COUNTS)],
            "never changes",
        ),
        (&[("Return year", YEARS.1), ("Escapement", COUNTS), ("Return", OTHERS)], "same year"),
        (
            &[
                ("site", "a b Rainfall"),
                ("2001", "4 5 610"),
                ("2002", "9 3 540"),
                ("2003", "7 8 720"),
            ],
            "“Rainfall”",
        ),
        (
            &[
                YEARS,
                ("Small larvae", COUNTS),
                ("Large larvae", OTHERS),
                ("P", COUNTS),
                ("A", COUNTS),
            ],
            "the larvae",
        ),
        (&[YEARS, ("Number", COUNTS), ("Foo", OTHERS)], "Which columns"),
        (&[YEARS, ("n", "10 10 10 10 10 10"), ("Voles", COUNTS)], "never changes"),
        (
            &[YEARS, ("Total", "12 42 103 148 236 306"), ("Voles", COUNTS)],
            "running total of “Voles”",
        ),
        (&[YEARS, ("Total (mm)", OTHERS), ("Voles", COUNTS)], "covariate"),
        (
            &[YEARS, ("Population", COUNTS), ("Density", OTHERS)],
            "“Density” (column 3) or “Population”",
        ),
        (&[YEARS, ("count", COUNTS), ("C", "11.5 12 9.5 14 13 10")], "fix the parameter c"),
        (&[("count", COUNTS), ("T", "11.5 12.1 9.5 14 13.7 10")], "as a temperature"),
        (
            &[
                YEARS,
                ("Escapement", COUNTS),
                ("Catch", "1 5 2 9 4 3"),
                ("Return", "13 35 63 54 92 73"),
            ],
            "same year",
        ),
        (
            &[("year", "1 1 2 2 3 3"), ("age", "1 2 1 2 1 2"), ("count", COUNTS)],
            "parts of one population",
        ),
    ] {
        let file = table(columns);
        assert_says(imported(&file).question.unwrap_or_else(|| panic!("{file}")), &[said]);
        // Whichever answer is given, it is the last.
        (0..imported(&file).answers.len()).for_each(|pick| drop(answered(&file, pick)));
    }
}

#[test]
fn the_only_column_is_read_with_its_doubt_in_a_note() {
    for (column, said) in [
        (("Rainfall", OTHERS), "named like a covariate"),
        (("Foo", "1 2 3 4 5 6"), "runs 1, 2, 3"),
        (("Foo", "1.5 2.25 0.5 1.75 3.5 2.5"), "no other column could be"),
    ] {
        assert_says(imported(table(&[YEARS, column])).notes.concat(), &[said]);
    }
}

#[test]
fn three_unknown_counts_are_offered_as_stages() {
    let file = table(&[YEARS, ("Foo", OTHERS), ("Adults", COUNTS), ("Bar", "9 5 8 3 7 4")]);
    let pick = imported(&file).answers.iter().position(|answer| answer.label.contains("pupae"));
    assert_eq!(sums(&answered(&file, pick.unwrap()).1), [3595.0, 36.0, 306.0]);
}

#[test]
fn marks_on_the_counts_do_not_hand_their_role_to_another_column() {
    let file = table(&[YEARS, ("Pairs", "45* 52* 38 61? 40* 47"), ("Boxes", OTHERS)]);
    assert_eq!(imported(file).answers[0].label, "“Pairs”");
}

#[test]
fn clean_files_need_no_question() {
    for columns in [
        &[YEARS, ("Voles", COUNTS)][..],
        &[YEARS, ("Number", COUNTS)],
        &[("No.", "1 2 4 5 6 7"), YEARS, ("Herons", COUNTS)],
        &[("", "1 2 3 4 5 6"), YEARS, ("Voles", COUNTS)],
        &[YEARS, ("Rainfall", OTHERS), ("Population", COUNTS)],
        &[YEARS, ("Males", "5 10 31 20 40 30"), ("Females", "7 20 30 25 48 40"), ("Total", COUNTS)],
        &[("Population", "1 1 1 2 2 2"), ("week", "0 2 4 0 2 4"), ("N", COUNTS)],
        &[("Population", "7 9 7 9 7 9"), ("week", "0 0 2 2 4 4"), ("Voles", COUNTS)],
        &[YEARS, ("count", COUNTS), ("rec", "5 9 4 7 1 8")],
    ] {
        let dataset = read(table(columns));
        assert_eq!((dataset.shape, sums(&dataset)), (Shape::Series, vec![306.0]), "{columns:?}");
    }
}

#[test]
fn the_dead_are_checked_against_the_living() {
    let file = |adults, dead| {
        table(&[
            ("week", "0 2 4 6 8 10 12"),
            ("L", "9 5 9 5 9 5 9"),
            ("P", "5 9 5 9 5 9 5"),
            ("A", adults),
            ("Dead", dead),
        ])
    };
    let steady = "90 95 99 93 98 91 96";
    assert_says(answered(file(steady, "0 4 9 12 18 21 27"), 0).0, &["running total"]);
    let (question, without) = answered(file(steady, "0 140 20 180 15 170 30"), 0);
    assert_says(question, &["other stages", "3 rows"]);
    assert!(without.column("dead_adults").is_none());
    // A tenth of a growing culture dies at each step.
    assert!(
        read(file("10 20 40 80 160 320 640", "0 1 2 4 8 16 32")).column("dead_adults").is_some()
    );
}

#[test]
fn labels_that_look_alike() {
    let file = |one: &str, other: &str| format!("jar,week,N\n{one},0,5\n{other},2,9\n{one},4,7");
    for other in ["Jar １", "Jar  1", "Ja\u{200b}r 1", "Jar\u{2009}1"] {
        assert_eq!(read(file(other, "Jar 1")).cultures, ["Jar 1"], "{other}");
    }
    assert_eq!(read(file("Lé", "Le\u{301}")).cultures, ["Lé"]);
    for other in ["jar 1", "Jar1", "Jar_01", "J\u{430}r 1"] {
        let (question, joined) = answered(file("Jar 1", other), 0);
        assert_says(question, &["“Jar 1”", other, "one label, or two"]);
        assert_eq!(
            (joined.steps().len(), answered(file("Jar 1", other), 1).1.cultures.len()),
            (2, 2)
        );
    }
    for (one, other) in [("0.05", "0.5"), ("1 2", "12"), ("A+", "A-"), ("10", "100")] {
        let both = format!("{}\n{other},0,3", file(one, other));
        assert_eq!(read(both).cultures.len(), 2, "{one}");
    }
}

#[test]
fn quotation_marks_lose_no_census() {
    let dittos = "site,trt,week,N\na,x,0,5\n\",\",2,9\n\",\",4,7\nb,y,0,3\n\",y,2,4";
    assert_eq!(censuses(&read(dittos)), ["a|0|5", "a|2|9", "a|4|7", "b|0|3", "b|2|4"]);
    let stray = "week,N,note\n0,5,\"big\n2,9,\n4,7,small\"\n6,8,";
    let refusal = import(stray.as_bytes(), &Options::default()).unwrap_err();
    assert_eq!(refusal, ReadError::StrayQuote { row: 2, last: 4 });
    for note in ["week,N,note\n0,5,\"two\nlines\"\n2,9,", "note,week,N\n\"\ntwo, lines\",0,5\n,2,9"]
    {
        assert_eq!(censuses(&read(note)), ["1|0|5", "1|2|9"], "{note}");
    }
}

/// Clean files of eight rows. `#` is a count.
const CLEAN: [&[(&str, &str)]; 12] = {
    let years = ("Year", "2001 2002 2003 2004 2006 2007 2008 2009");
    let jars = ("jar", "a a a a b b b b");
    let weeks = ("week", "0 2 4 6 0 2 4 6");
    [
        &[years, ("Count", "#")],
        &[years, ("Population", "#")],
        &[years, ("Voles", "#")],
        &[("N", "#")],
        &[jars, weeks, ("N", "#")],
        &[jars, ("N", "#")],
        &[("Fridge", "a b a b a b a b"), ("week", "0 0 2 2 4 4 6 6"), ("Adults", "#")],
        &[jars, weeks, ("Larvae", "#"), ("Pupae", "#"), ("Adults", "#")],
        &[("L", "#"), ("P", "#"), ("A", "#")],
        &[years, ("Spawners", "#"), ("Recruits", "#")],
        &[("week", "0 0 0 2 2 2 4 4"), ("stage", "L P A L P A L P"), ("count", "#")],
        &[("site", "a b c d e f g h"), ("2001", "#"), ("2002", "#"), ("2003", "#")],
    ]
};

fn spaced(cells: impl IntoIterator<Item = impl ToString>) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(" ")
}

/// A heading and its cells: an id, a row number or a covariate.
fn extras() -> impl Strategy<Value = (&'static str, String)> {
    let named = |names: &'static str| prop::sample::select(names.split(',').collect::<Vec<_>>());
    let eight = |range| prop::collection::vec(range, 8);
    let ids = prop_oneof![
        (1..9_000_u32).prop_map(|first| spaced(first..first + 8)),
        Just(spaced((1..9).map(|number| format!("S{number:03}")))),
        prop::collection::hash_set(100..90_000_u32, 8)
            .prop_map(|set| { spaced(set.into_iter().collect::<std::collections::BTreeSet<_>>()) }),
    ];
    let measures = prop_oneof![
        eight(0..900_i32).prop_map(spaced),
        eight(-90..300)
            .prop_map(|all| spaced(all.into_iter().map(|tenths| f64::from(tenths) / 10.0))),
        eight(0..900).prop_map(|mut all| {
            all.sort_unstable();
            spaced(all)
        }),
    ];
    prop_oneof![
        (named("id,ID,Record,sample,Sample ID,key,code,obs_id,No."), ids),
        (named(",X,row,#,index,obs,n,N,no,Number,count,visit,rec"), Just(spaced(1..9))),
        (
            named("Rainfall,Temp,Temperature (°C),pH,NAO,Effort,Foo,Frost days,Area,Size,x1"),
            measures
        ),
    ]
}

proptest! {
    #![proptest_config(seeded(4_000))]

    #[test]
    fn an_added_column_changes_nothing_or_raises_a_question(
        clean in prop::sample::select(&CLEAN[..]),
        counts in prop::collection::vec(prop::collection::vec(0..500_u32, 8).prop_map(spaced), 5),
        (heading, cells) in extras(),
        place in 0..6_usize,
    ) {
        let mut columns: Vec<(&str, &str)> = clean.to_vec();
        for (column, counts) in columns.iter_mut().zip(&counts).filter(|column| column.0.1 == "#") {
            column.1 = counts;
        }
        let before = read(table(&columns));
        columns.insert(place.min(columns.len()), (heading, &cells));
        let after = imported(table(&columns));
        if let Some(after) = after.dataset {
            // Where a row is a culture, an id is as good a name for it as any.
            let unnamed = |dataset| {
                let mut lines = censuses(dataset);
                if clean[0].0 == "site" {
                    lines.iter_mut().for_each(|line| drop(line.drain(..line.find('|').unwrap())));
                }
                lines
            };
            prop_assert_eq!(unnamed(&after), unnamed(&before), "{}", table(&columns));
            prop_assert_eq!(after.timing, before.timing);
            prop_assert_eq!(after.numbers, before.numbers);
        }
    }
}
