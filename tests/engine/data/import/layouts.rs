//! Kinds of layout, and the names of columns.

use crate::data::dataset::Shape;
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::{ColumnRef, Options};
use crate::data::timing::TimeUnit;
use crate::tests::support::*;

const EXPECTED: [&str; 4] = ["a|0|1|2|3", "a|2|4|5|6", "b|0|7|8|9", "b|2|10|11|12"];

#[test]
fn every_layout_of_stages_gives_the_same_censuses() {
    let long = "jar,week,stage,count\na,0,Larvae,1\na,0,Pupae,2\na,0,Adults,3\nb,2,larva,10\n\
        b,2,pupa,11\nb,2,adult,12\na,2,L,4\na,2,P,5\na,2,A,6\nb,0,A,9\nb,0,P,8\nb,0,L,7\n\
            b,0,eggs,99";
    for file in [
        "rep,week,L,P,A\nb,2,10,11,12\na,0,1,2,3\nb,0,7,8,9\na,2,4,5,6",
        long,
        &long.replace("jar,week,stage,count", "Where,Time (weeks),Life,How many"),
        "rep,stage,week 0,week 2\na,L,1,4\na,P,2,5\na,A,3,6\nb,L,7,10\nb,P,8,11\nb,A,9,12",
        "rep,L_wk0,P_wk0,A_wk0,L_wk2,P_wk2,A_wk2\na,1,2,3,4,5,6\nb,7,8,9,10,11,12",
        "rep,week,L,P,A\na,0,1,2,3\n,2,4,5,6\nb,0,7,8,9\n,2,10,11,12",
        "rep,time,L,P,A\na,week 0,1,2,3\na,week 2,4,5,6\nb,week 0,7,8,9\nb,week 2,10,11,12",
        "Fridge,week,L,P,A\na,0,1,2,3\na,2,4,5,6\nb,0,7,8,9\nb,2,10,11,12",
        "ID,rep,week,L,P,A\n1,a,0,1,2,3\n2,a,2,4,5,6\n3,b,0,7,8,9\n4,b,2,10,11,12",
    ] {
        let dataset = read(file);
        assert_eq!(censuses(&dataset), EXPECTED, "{file}");
        assert_eq!(dataset.timing.unit, TimeUnit::Weeks, "{file}");
    }
}

#[test]
fn the_usual_names_are_known() {
    for header in [
        "Larvae,Pupae,Adults",
        "L-stage,P-stage,A-stage",
        "L_obs,P_obs,A_obs",
        "Larva #,Pupa #,Adult #",
        "# Larvae,# Pupae,# Adults",
        "NUMBER OF LARVAE,NUMBER OF PUPAE,LIVE ADULTS",
        "n_larvae,n_pupae,n_adults",
        "Lt,Pt,At",
        "L(t),P(t),A(t)",
        "Larvae (n),Pupae (n),Adults (n)",
    ] {
        assert_eq!(
            censuses(&read(format!("{header}\n1,2,3\n4,5,6"))),
            ["1|0|1|2|3", "1|1|4|5|6"],
            "{header}"
        );
    }
}

#[test]
fn a_full_name_beats_a_letter() {
    let dataset = read("week,P,N,Larvae,Pupae,Adults,A\n0,0.5,1,1,2,3,9\n2,0.5,1,4,5,6,9");
    assert_eq!(censuses(&dataset), ["1|0|1|2|3", "1|2|4|5|6"]);
    assert_eq!(dataset.column_names()[5..], ["other_P", "N", "other_A"]);
}

#[test]
fn parameters_dead_adults_and_grams() {
    let dataset = read(
        "week,L,P,A,Dead adults,cpa,μa,Habitat (g)\n0,1,2,3,,0.35,96%,20\n2,4,5,6,2,,control,60 g",
    );
    let column = |name| dataset.column(name).unwrap().clone();
    assert_eq!(column("dead_adults"), [None, Some(2.0)]);
    assert_eq!(column("c_pa"), [Some(0.35), None]);
    assert_eq!(column("mu_a"), [Some(0.96), None]);
    assert_eq!(column("V"), [Some(1.0), Some(3.0)]);
}

#[test]
fn several_columns_name_a_culture_together() {
    let rows = "x,1,0,1,1,1\nx,1,2,1,1,1\nx,2,0,1,1,1\nx,2,2,1,1,1\ny,1,0,1,1,1\ny,1,2,1,1,1";
    for header in ["Treatment,Replicate", "Diet,Replicate"] {
        let dataset = read(format!("{header},Week,L,P,A\n{rows}"));
        assert_eq!(dataset.cultures, ["x / 1", "x / 2", "y / 1"], "{header}");
    }
    // The second treatment began when the first ended, so no time is repeated to give it away.
    let later = read("Treatment,Replicate,Week,N\nx,1,0,5\nx,1,2,5\ny,1,4,5\ny,1,6,5");
    assert_eq!(later.steps(), [(0, 1), (2, 3)]);
    let by_parameter =
        read(format!("cpa,Rep,Week,L,P,A\n{}", rows.replace('x', "0.1").replace('y', "0.5")));
    assert_eq!(by_parameter.cultures.len(), 3);
    assert!(by_parameter.column("c_pa").is_some());
}

#[test]
fn single_series() {
    for file in [
        "N\n5\n8\n13",
        "5\n8\n13",
        "t,Population\n0,5\n1,8\n2,13",
        "gen;Daphnia\n0;5\n1;8\n2;13",
        "step adults\n0 5\n1 8\n2 13",
    ] {
        assert_eq!(censuses(&read(file)), ["1|0|5", "1|1|8", "1|2|13"], "{file}");
    }
    assert_eq!(censuses(&read("N\n5,5\n8,25")), ["1|0|5.5", "1|1|8.25"]);
    assert_eq!(
        censuses(&read("site,2001,2002,2003\nx,5,8,\ny,1,2,3"))[1..3],
        ["x|2002|8", "y|2001|1"]
    );
}

#[test]
fn pairs() {
    for header in [
        "Nt,Nt+1",
        "N,N_next",
        "in,out",
        "Parents,Offspring",
        "N0,N1",
        "initial,final",
        "N(t),N(t+1)",
    ] {
        let dataset = read(format!("{header}\n5,9\n7,3"));
        assert_eq!((dataset.shape, sums(&dataset)), (Shape::Pairs, vec![12.0, 12.0]), "{header}");
    }
    assert_eq!(read("year,N(t),N(t-1)\n1,5,\n2,7,5").shape, Shape::Series);
}

#[test]
fn dates() {
    for (first, second) in [
        ("2024-02-20", "2024-03-05"),
        ("20/02/2024", "05/03/2024"),
        ("2/20/24", "3/5/24"),
        ("20.2.2024", "5.3.2024"),
        ("20-Feb-24", "5-Mar-24"),
        ("\"February 20, 2024\"", "\"March 5th, 2024\""),
        ("2024-02-20T09:30:00Z", "2024-03-05 14:00"),
        ("20240220", "20240305"),
        ("45342", "45356"),
    ] {
        let dataset = read(format!("Date,L,P,A\n{first},1,2,3\n{second},4,5,6"));
        assert_eq!(censuses(&dataset), ["1|2024-02-20|1|2|3", "1|2024-03-05|4|5|6"], "{first}");
        assert_eq!(dataset.steps().len(), 1);
    }
}

#[test]
fn the_user_overrides_any_guess() {
    let roles = |roles: &[(&str, ColumnRole)]| Options {
        roles: roles.iter().map(|&(name, role)| (ColumnRef::Name(name.into()), role)).collect(),
        ..Options::default()
    };
    let file = "week,small,large,P,A\n0,1,2,3,4\n2,5,6,7,8";
    let summed =
        read_with(file, &roles(&[("small", ColumnRole::Larvae), ("LARGE", ColumnRole::Larvae)]));
    assert_eq!(censuses(&summed), ["1|0|3|3|4", "1|2|11|7|8"]);
    assert_eq!(censuses(&read_with(file, &roles(&[("A", ColumnRole::Total)]))), ["1|0|4", "1|2|8"]);
    let by_culture = read_with(file, &roles(&[("2", ColumnRole::Total), ("3", ColumnRole::Total)]));
    assert_eq!(censuses(&by_culture), ["large|0|2", "large|2|6", "small|0|1", "small|2|5"]);
}

#[test]
fn headings_with_spaces_do_not_make_spaces_the_separator() {
    let rows =
        ["Number|Larval habitat|Adult habitat|day 1|day 15", "1|Oat|W5|6|18", "2|W5|Oat|5|9"];
    for (separator, quote) in [(",", ""), ("\t", ""), (", ", ""), (",", "\""), (";", "\"")] {
        let join = format!("{quote}{separator}{quote}");
        let text = rows.map(|row| format!("{quote}{}{quote}\n", row.replace('|', &join))).concat();
        let dataset = read(&text);
        assert_eq!((dataset.cultures.len(), sums(&dataset)), (2, vec![38.0]), "{text}");
    }
}
