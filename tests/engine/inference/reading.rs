//! What a fit says that it read, and the check on how much of the file it used.

use proptest::prelude::*;

use crate::data::import::Options;
use crate::data::stored::Entry;
use crate::inference::reading::Loss;
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::reason::Level;
use crate::model::ModelKind;
use crate::tests::inference::fits::{judged, try_fit};
use crate::tests::support::*;

#[test]
fn the_sentence_has_the_columns_the_range_and_the_steps() {
    let dataset = read(case("meanings/french-year.csv"));
    let stored = Entry::new("pond", &dataset).dataset().unwrap();
    for dataset in [dataset, stored] {
        let sentence = try_fit(&dataset, &ModelKind::Ricker, "").unwrap().reading.sentence();
        assert_says(sentence, &["(30 to 252) from “effectif”", "“an”", "13 of 15 possible steps"]);
    }
}

#[test]
fn a_fit_of_little_of_its_file_is_not_sound() {
    let (_, dataset) = answered(case("meanings/counted-twice.csv"), 2);
    let (fit, verdict) = judged(&dataset, &ModelKind::Ricker, "");
    assert_eq!(fit.reading.left_out, [(Loss::RepeatedTime, 36)]);
    let reason = verdict.reasons.iter().find(|reason| reason.finding.check() == Check::Unused);
    assert_says(reason.unwrap().message(), &["36 of 60 steps"]);
    assert_ne!(verdict.level, Level::Sound);
}

#[test]
fn rows_that_could_not_be_read_count_as_unused() {
    let rows = (0..30).map(|week| match week {
        ..15 => format!("{week},{}\n", 100 + week * 37 % 50),
        _ => format!("?,{}\n", 100 + week),
    });
    let options = Options { exclude_bad: true, ..Options::default() };
    let dataset = read_with(format!("week,count\n{}", rows.collect::<String>()), &options);
    assert_near(
        try_fit(&dataset, &ModelKind::Ricker, "").unwrap().reading.share_unused(),
        0.5,
        1e-9,
    );
}

#[test]
fn steps_that_the_user_leaves_out_are_told_but_are_no_fault() {
    let dataset = read(case("meanings/staggered-series.csv"));
    let (fit, verdict) = judged(&dataset, &ModelKind::Ricker, "cultures=coast");
    assert_eq!(fit.reading.left_out, [(Loss::OtherCultures, 26)]);
    assert!(verdict.reasons.iter().all(|reason| reason.finding.check() != Check::Unused));
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn every_step_is_used_or_accounted_for(
        cells in prop::collection::vec(prop::option::weighted(0.9, 50..300_u32), 40),
        skipped in prop::sample::subsequence((1..39).collect::<Vec<usize>>(), 0..4),
    ) {
        let weeks: Vec<_> = (0..40).filter(|week| !skipped.contains(week)).collect();
        let cell = |week: usize| cells[week].map_or("NA".into(), |count| count.to_string());
        let rows: String = weeks.iter().map(|&week| format!("{week},{}\n", cell(week))).collect();
        let dataset = read(format!("week,count\n{rows}"));
        let reading = try_fit(&dataset, &ModelKind::Ricker, "").unwrap().reading;
        let is_whole = |pair: &&[usize]| {
            pair[1] == pair[0] + 1 && pair.iter().all(|&week| cells[week].is_some())
        };
        prop_assert_eq!(reading.possible, weeks.len() - 1);
        prop_assert_eq!(reading.used, weeks.windows(2).filter(is_whole).count());
        let lost: usize = reading.left_out.iter().map(|(_, count)| count).sum();
        prop_assert_eq!(reading.used + lost, reading.possible);
    }
}
