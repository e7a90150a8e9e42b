//! Times as field workers write them.

use crate::data::export::tidy_csv;
use crate::tests::support::*;

/// A file with these times, where `|` stands between rows.
fn file(header: &str, times: &str) -> String {
    let rows = times.split('|').zip([12, 30, 61, 95, 88, 102, 91, 99]);
    rows.fold(format!("{header},count"), |text, (time, count)| format!("{text}\n{time},{count}"))
}

#[test]
fn each_calendar_gives_its_times_and_a_missed_census_is_a_gap() {
    for (header, written, expected, transitions) in [
        ("year,month", "2001,Nov|2001,Dec|2002,Feb", "2001-11-01 2001-12-01 2002-02-01", 1),
        ("year,month", "2001,5|2002,6|2003,4", "2001 2002 2003", 2),
        ("Day,Month,Year", "5,1,2024|19,1,2024|2,2,2024", "2024-01-05 2024-01-19 2024-02-02", 2),
        ("year,doy", "2001,1|2001,15|2001,29", "2001-01-01 2001-01-15 2001-01-29", 2),
        ("year,date", "2001,5 Jan|2001,19 Jan|2001,2 Feb", "2001-01-05 2001-01-19 2001-02-02", 2),
        ("year,quarter", "2001,3|2001,4|2002,1", "2001.5 2001.75 2002", 2),
        (
            "year,season",
            "2001,spring|2001,fall|2002,spring|2003,spring|2003,fall",
            "2001.25 2001.75 2002.25 2003.25 2003.75",
            3,
        ),
        (
            "year,season",
            "2001,Summer|2001,Autumn|2001,Winter|2002,Spring",
            "2001.25 2001.5 2001.75 2002",
            3,
        ),
        ("year,season", "2001,wet|2001,dry|2002,wet", "2001 2001.5 2002", 2),
        (
            "Label",
            "Spring 2001|Autumn 2001|Spring 2002|Spring 2003",
            "2001.25 2001.75 2002.25 2003.25",
            2,
        ),
        ("Winter", "1998/99|1999/00|2001/02|2002/03", "1998 1999 2001 2002", 2),
        ("season", "98/99|99/00|00/01", "1998 1999 2000", 2),
        ("year", "2001-02|2002-03|2003-04", "2001 2002 2003", 2),
        ("month", "2001-01|2001-02|2001-03", "2001-01-01 2001-02-01 2001-03-01", 2),
        ("when", "Nov 2001|Dec 2001|Jan 2002", "2001-11-01 2001-12-01 2002-01-01", 2),
        ("period", "2001Q3|2001Q4|2002Q1", "2001.5 2001.75 2002", 2),
        ("year", "98|99|00|01", "1998 1999 2000 2001", 3),
        (
            "date",
            "30/6/37|30/6/38|30/6/39|30/6/40",
            "1937-06-30 1938-06-30 1939-06-30 1940-06-30",
            3,
        ),
        ("date", "30/6/99|30/6/00|30/6/01", "1999-06-30 2000-06-30 2001-06-30", 2),
        ("year,week", "2001,51|2001,52|2002,1", "2001-12-17 2001-12-24 2001-12-31", 2),
        ("month", "Nov-01|Dec-01|Jan-02", "2001-11-01 2001-12-01 2002-01-01", 2),
        ("date", "200111|200112|200201", "2001-11-01 2001-12-01 2002-01-01", 2),
        ("month", "Nov|Dec|Jan|Mar", "11 12 13 15", 2),
        ("month", "11|12|1|2", "11 12 13 14", 3),
        ("month", "3|1|4|2", "1 2 3 4", 3),
        ("Label", "Spring|Summer|Autumn|Spring", "0.25 0.5 0.75 1.25", 2),
        ("day,hour", "1,6|1,18|2,6", "1.25 1.75 2.25", 2),
        ("Sampling", "T0|T1|T3|T4", "0 1 3 4", 2),
        ("year,plot", "2001,Q1|2001,Q2|2002,Q1|2002,Q2", "2001 2002 2001 2002", 2),
        ("year,habitat", "2001,wet|2001,dry|2002,wet|2002,dry", "2001 2002 2001 2002", 2),
        ("MainID,year", "7,2001|7,2002|9,2003|9,2004", "2001 2002 2003 2004", 2),
        ("week", "51|52|1|2", "51 52 53 54", 3),
        ("year,month", "2001.0,11.0|2001.0,12.0", "2001-11-01 2001-12-01", 1),
        ("Jahr", "2001|2002|2004|2005", "2001 2002 2004 2005", 2),
        ("Survey", "1|2|4|5", "1 2 4 5", 2),
        ("Label", "Gen 1|Gen 2|Gen 4|Gen 5", "1 2 4 5", 2),
        ("generation", "F1|F2|F4|F5", "1 2 4 5", 2),
        ("Hours", "0|12|24|48", "0 12 24 48", 2),
        (
            "date,time",
            "2024-01-01,8:00 am|2024-01-01,4:00 pm|2024-01-02,12:00 am",
            "2024-01-01 08:00 2024-01-01 16:00 2024-01-02",
            2,
        ),
        (
            "date,time",
            "2024-01-01,08:00|2024-01-02,10:30|2024-01-03,09:00",
            "2024-01-01 2024-01-02 2024-01-03",
            2,
        ),
    ] {
        let dataset = read(file(header, written));
        assert_eq!(
            (&*times(&dataset), dataset.steps().len()),
            (expected, transitions),
            "{written}"
        );
        assert_eq!(read(tidy_csv(&dataset)), dataset, "{written}");
    }
}

#[test]
fn a_heading_may_count_steps_or_only_describe_them() {
    for (heading, times) in [
        ("Census (14 days)", [1, 2, 3, 4]),
        ("Fortnight", [1, 2, 3, 4]),
        ("2-week period", [0, 1, 2, 3]),
        ("Time (2 wk intervals)", [0, 2, 4, 6]),
    ] {
        let rows = times.map(|time| format!("\n{time},9,5,7")).concat();
        assert_eq!(
            read(format!("{heading},L,P,A{rows}")).steps(),
            [(0, 1), (1, 2), (2, 3)],
            "{heading}"
        );
    }
}

#[test]
fn a_part_of_a_time_that_cannot_be_read_is_named_in_its_own_column() {
    let import = imported(file("year,month,day", "2023,1,31|2023,2,14|2023,2,30"));
    assert_says(&import.bad_cells[0], &["Row 4, column “day”: “30”"]);
}

#[test]
fn a_visit_number_does_not_hide_the_gap_that_the_years_show() {
    let (question, dataset) = answered(file("time,year", "1,2001|2,2002|3,2004|4,2005"), 0);
    assert_says(question, &["“time” runs evenly", "gap in “year”"]);
    assert_eq!(dataset.steps(), [(0, 1), (2, 3)]);
    let (_, by_year) = answered(file("year,day", "2001,134|2002,140|2003,131|2004,137"), 0);
    assert_eq!(times(&by_year), "2001 2002 2003 2004");
}

#[test]
fn rows_that_defy_the_calendar_raise_a_question() {
    for (header, written, by_calendar, by_rows) in [
        (
            "year,season",
            "2001,Fall|2001,Spring|2002,Fall|2002,Spring",
            [30, 12, 95, 61],
            [12, 30, 61, 95],
        ),
        ("year,month", "2001,Dec|2001,Jan|2002,Dec|2002,Jan", [30, 12, 95, 61], [12, 30, 61, 95]),
    ] {
        let counts = |pick| answered(file(header, written), pick).1.numbers.remove(0).values;
        let expected =
            [by_calendar, by_rows].map(|counts| counts.map(|count| Some(f64::from(count))));
        assert_eq!([counts(0), counts(1)], expected, "{header}");
    }
    let (question, _) = answered(file("year,days", "2001,3|2002,5|2003,6|2004,9"), 0);
    assert_says(question, &["“days” rises unevenly"]);
}
