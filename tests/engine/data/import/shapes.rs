//! Tables that must be rearranged: blocks side by side, variables in rows, and databases.

use crate::data::dataset::Shape;
use crate::data::export::tidy_csv;
use crate::data::import::error::Question;
use crate::data::import::{ColumnRef, Correction, Options, import};
use crate::tests::support::*;

const JARS: [&str; 4] = ["a|0|1|2|3", "a|2|4|5|6", "b|0|7|8|9", "b|2|10|11|12"];

#[test]
fn cultures_side_by_side() {
    let rows = "\n0,1,2,3,7,8,9\n2,4,5,6,10,11,12";
    for file in [
        format!(",a,,,b,,\nweek,L,P,A,L,P,A{rows}"),
        format!("week,,a,,,b,\n,L,P,A,L,P,A{rows}"),
        format!("Beetles\n\nweek,a,a,a,b,b,b\nweek,L,P,A,L,P,A{rows}"),
        format!("week,a_L,a_P,a_A,b_L,b_P,b_A{rows}"),
        "a,,,,,b\nweek,L,P,A,,week,L,P,A\n0,1,2,3,,0,7,8,9\n2,4,5,6,,2,10,11,12".into(),
        "week,Larvae,,Pupae,,Adults,\n,a,b,a,b,a,b\n0,1,7,2,8,3,9\n2,4,10,5,11,6,12".into(),
        ",Week 0,,,Week 2,,\njar,L,P,A,L,P,A\na,1,2,3,4,5,6\nb,7,8,9,10,11,12".into(),
        ",a,,,b,,,Total,,\nweek,L,P,A,L,P,A,L,P,A\n\
         0,1,2,3,7,8,9,8,10,12\n2,4,5,6,10,11,12,14,16,18"
            .into(),
    ] {
        assert_eq!(censuses(&read(&file)), JARS, "{file}");
    }
    let years = "Site,2001,,2002,\n,Spring,Autumn,Spring,Autumn\nA,12,45,15,61\nB,11,41,13,55";
    assert_eq!(
        censuses(&answered(years, 0).1),
        ["A|2001|12", "A|2002|15", "B|2001|11", "B|2002|13"]
    );
    let nested = read(",hot,,cold,\n,1,2,1,2\nweek,N,N,N,N\n0,5,6,7,8\n2,9,3,4,1");
    assert_eq!(nested.cultures, ["cold / 1", "cold / 2", "hot / 1", "hot / 2"]);
    let dead = imported(format!(",Alive,,,Dead,,\nweek,L,P,A,L,P,A{rows}"));
    assert!(matches!(dead.question, Some(Question::Rivals { .. })));
}

#[test]
fn a_bad_cell_in_a_later_block_is_corrected_in_its_own_place() {
    let file = ",a,,,b,,\nweek,L,P,A,L,P,A\n0,1,2,3,7,8,9\n2,4,5,6,10,x,12";
    let bad = imported(file).bad_cells.remove(0);
    let corrections =
        vec![Correction { row: bad.row, column: ColumnRef::Index(bad.column), text: "11".into() }];
    assert_eq!(censuses(&read_with(file, &Options { corrections, ..Options::default() })), JARS);
}

#[test]
fn spawners_and_recruits() {
    for file in [
        "escapement,return\n5,9\n7,3\n2,4",
        "stock,ssb,rec\n1,5,9\n1,7,3\n1,2,4",
        "SSB,R,F\n5,9,0.1\n7,3,0.4\n2,4,0.2",
        "Low_SSB,SSB,Recruits (age 1)\n4,5,9\n5,7,3\n1,2,4",
        "Brood Year,Escapement,1.2,1.3,2.2,Return\n1,5,4,3,2,9\n2,7,1,1,1,3\n3,2,0,3,1,4",
        "ssb,rec\n5,9\n7,3\n2,4",
        "Total Escapement,R/S,Total Recruits\n5,1.8,9\n7,0.4,3\n2,2,4",
        "year,what,value\n1,spawners,5\n1,recruits,9\n2,spawners,7\n\
         2,recruits,3\n3,recruits,4\n3,spawners,2",
        "Year,2001,2002,2003\nSpawners,5,7,2\nRecruits,9,3,4",
    ] {
        let dataset = read(file);
        assert_eq!(
            (dataset.shape, dataset.len(), sums(&dataset)),
            (Shape::Pairs, 3, vec![14.0, 16.0]),
            "{file}"
        );
    }
    let ages = "Brood Year,Escapement,1.2,1.3,2.2\n2001,5,4,3,2\n2002,7,1,1,1\n2003,2,0,3,1";
    assert_eq!(sums(&answered(ages, 0).1), [14.0, 16.0]);
}

#[test]
fn variables_in_rows() {
    let expected = "culture,time,Hare,Lynx,time_unit\n\
        1,2001,30,5,years\n1,2002,45,6,years\n1,2003,66,,years\n";
    let long =
        "species,year,count\nHare,2001,30\nHare,2002,45\nHare,2003,66\nLynx,2001,5\nLynx,2002,6";
    for file in [long, "species,year 2001,year 2002,year 2003\nHare,30,45,66\nLynx,5,6,"] {
        let mut options = Options::default();
        assert_eq!(read(file).cultures, ["Hare", "Lynx"]);
        options.answer(&imported(file).answers[0].reply);
        assert_eq!(tidy_csv(&read_with(file, &options)), expected);
    }
    assert_eq!(tidy_csv(&answered(long.replace("species", "variable"), 0).1), expected);
}

#[test]
fn row_names_with_any_separator() {
    for separator in [",", ";", "\t", "|", " "] {
        for names in [["1", "2", "3"], ["\"7\"", "\"9\"", "\"12\""], ["r1", "r2", "r3"]] {
            let [a, b, c] = names;
            let file = format!("week,N\n{a},0,50\n{b},2,90\n{c},4,70").replace(',', separator);
            assert_eq!(censuses(&read(&file)), ["1|0|50", "1|2|90", "1|4|70"], "{file}");
        }
    }
    // Decimal commas also add a field to each row.
    assert!(imported("week,N\n1,12,5\n2,9,5\n3,14,5").bad_cell_count > 0);
}

#[test]
fn headings_that_give_the_time_and_what_was_counted() {
    for header in [
        "Moths wk1,Moths wk2,Moths wk3",
        "Count_Gen1,Count_Gen2,Count_Gen3",
        "gen1_n,gen2_n,gen3_n",
    ] {
        let file = format!("jar,{header},Temp_wk1,Temp_wk2\na,5,9,7,20,21\nb,3,8,6,22,20");
        assert_eq!(censuses(&read(&file))[..3], ["a|1|5", "a|2|9", "a|3|7"], "{header}");
    }
    assert_eq!(
        times(&read(",1996/97,1997/98,1998/99\nCoot,5,9,7\nTeal,3,8,")),
        "1996 1997 1998 1996 1997"
    );
}

#[test]
fn a_covariate_stays_numbers() {
    let dataset = read("year;count;temp;rain\n2001;5,5;-3,5;1.200\n2002;9;12,25;980");
    assert_says(tidy_csv(&dataset), &["5.5,-3.5,1200,", "9,12.25,980,"]);
}

#[test]
fn cultures_are_picked_from_a_database_before_the_row_limit() {
    let mut file = "id,species,year,count\n".to_owned();
    for id in 1..=3_000 {
        let species = ["Coot", "Marsh tit", "Coal tit"].get(id - 1).unwrap_or(&"Other");
        for year in 1901..=2000 {
            file += &format!("{id},{species},{year},{}\n", id * year % 97);
        }
    }
    let whole = imported(&file);
    assert_eq!(whole.question, Some(Question::PickCultures { cultures: 3_000 }));
    assert_eq!(
        (&*whole.cultures[1].name, &*whole.cultures[1].about),
        ("2", &["Marsh tit".into()][..])
    );
    let picking = |list: &str| Options { cultures: Some(list.into()), ..Options::default() };
    let picked = read_with(&file, &picking("* TIT, 2998-2999, 7"));
    assert_eq!(
        (picked.len(), picked.cultures),
        (500, ["2", "3", "7", "2998", "2999"].map(String::from).into())
    );
    let refusal = import(b"jar,week,N\na,0,1\na,2,1", &picking("a,Wren")).unwrap_err();
    assert_says(refusal, &["No culture matches “Wren”"]);
}
