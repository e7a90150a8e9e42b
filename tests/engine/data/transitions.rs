//! Which censuses are paired.

use proptest::prelude::*;

use crate::data::import::Options;
use crate::data::timing::Repeats;
use crate::tests::support::*;

#[test]
fn never_across_a_gap_or_two_cultures() {
    let dataset =
        read("rep,week,L,P,A\na,0,1,1,1\na,2,1,1,1\na,6,1,1,1\na,8,1,1,1\nb,10,1,1,1\nb,12,1,1,1");
    assert_eq!(dataset.steps(), [(0, 1), (2, 3), (4, 5)]);
    assert_says(dataset.cautions().concat(), &["1 interval", "4 weeks after culture “a”, week 2"]);
}

#[test]
fn a_weekly_file_says_so_and_the_step_can_be_chosen() {
    let weekly = "week,L,P,A\n1,1,1,1\n2,1,1,1\n3,1,1,1\n4,1,1,1";
    assert_eq!(read(weekly).steps(), [(0, 2), (1, 3)]);
    assert_says(read(weekly).cautions().concat(), &["1 week apart", "taken as 2 weeks"]);
    let chosen = read_with(weekly, &Options { step: Some(1.0), ..Options::default() });
    assert_eq!(chosen.steps(), [(0, 1), (1, 2), (2, 3)]);
}

#[test]
fn a_repeated_time_is_reported_and_can_be_split() {
    let file = "week,L,P,A\n0,1,1,1\n2,2,2,2\n4,3,3,30\n4,3,3,5\n6,4,4,4";
    assert_eq!(read(file).steps(), [(0, 1)]);
    assert_says(read(file).cautions().concat(), &["1 repeated time", "week 4"]);
    let split = read_with(file, &Options { repeats: Some(Repeats::Split), ..Options::default() });
    assert_eq!(split.steps(), [(0, 1), (1, 2), (3, 4)]);
    assert_eq!(split.cell(2, 4), "30");
}

#[test]
fn fractional_times_pair_despite_binary_rounding() {
    assert_eq!(read("time,N\n0.1,5\n0.2,6\n0.3,7\n0.4,8").steps().len(), 3);
}

#[test]
fn the_summary_says_what_was_understood() {
    let dataset = read("rep,week,L,P,A\na,0,1,1,1\na,2,NA,1,1\nb,0,1,1,1\nb,2,1,1,1");
    assert_eq!(dataset.summary(), "2 cultures, 4 censuses, every 2 weeks; 1 count missing");
}

#[test]
fn monthly_and_yearly_dates_pair_by_the_calendar() {
    let file = |dates: &mut dyn Iterator<Item = String>| {
        read(dates.fold("date,N".to_owned(), |text, date| format!("{text}\n{date},5")))
    };
    let monthly = file(&mut (1..=12).map(|month| format!("2023-{month:02}-01")));
    assert_eq!((monthly.steps().len(), monthly.cautions().len()), (11, 0));
    assert_says(monthly.summary(), &["censuses, every month"]);
    let yearly = file(&mut (2001..=2010).filter(|&y| y != 2006).map(|y| format!("{y}-05-01")));
    assert_eq!(yearly.steps().len(), 7);
}

#[test]
fn uneven_censuses_pair_within_the_tolerance_and_say_so() {
    let file = "day,N\n0,5\n14,9\n27,7\n41,8\n58,6\n72,9";
    let within = |share| read_with(file, &Options { tolerance: Some(share), ..Options::default() });
    assert_eq!(read(file).steps(), [(0, 1), (1, 2), (2, 3), (4, 5)]);
    assert_says(read(file).cautions().concat(), &["In 1 of 4 transitions", "13 days", "10%"]);
    assert_eq!([0.0, 0.25].map(|share| within(share).steps().len()), [3, 5]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_tolerance_only_adds_steps_and_uses_no_census_twice(
        days in prop::collection::btree_set(0..120_u32, 2..40),
        tolerance in 0.0..0.45,
    ) {
        let file = days.iter().fold("day,N".to_owned(), |text, day| format!("{text}\n{day},5"));
        let dataset = read_with(file, &Options { step: Some(14.0), ..Options::default() });
        let steps = dataset.steps_within(tolerance);
        prop_assert!(dataset.steps_within(0.0).iter().all(|exact| steps.contains(exact)));
        for (index, &(from, to)) in steps.iter().enumerate() {
            let miss = (dataset.times[to] - dataset.times[from] - 14.0).abs();
            prop_assert!(miss <= 14.0 * tolerance);
            prop_assert!(steps[..index].iter().all(|step| step.0 != from && step.1 != to));
        }
    }
}
