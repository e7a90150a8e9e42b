//! Values that are not what they seem, under headings that give nothing away.

use proptest::prelude::*;

use crate::data::import::Options;
use crate::data::import::answer::{Mend, Reply};
use crate::tests::support::*;

fn series(counts: &[String]) -> String {
    let rows = counts.iter().zip(1990..).map(|(count, year)| format!("{year},{count}\n"));
    format!("year,count\n{}", rows.collect::<String>())
}

fn counts(length: usize) -> impl Strategy<Value = Vec<u32>> {
    prop::collection::vec(20..400_u32, length)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_code_for_missing_is_asked_about(
        counts in counts(20),
        code in prop::sample::select(&[999, 9999, 99_999, 8888, 1000][..]),
        gaps in prop::sample::subsequence((1..20).collect::<Vec<_>>(), 2..4),
    ) {
        let cell = |row: usize| if gaps.contains(&row) { code } else { counts[row] }.to_string();
        let (_, dataset) = answered(series(&(0..20).map(cell).collect::<Vec<_>>()), 0);
        let expected = (0..20).map(|row| (!gaps.contains(&row)).then(|| f64::from(counts[row])));
        prop_assert_eq!(&dataset.counts()[0].values, &expected.collect::<Vec<_>>());
    }

    #[test]
    fn logarithms_are_told_by_their_values(counts in counts(15), base in 0..3_usize) {
        let log = [libm::log, libm::log10, libm::log2][base];
        let cells: Vec<_> = counts.iter().map(|&n| format!("{:.5}", log(n.into()))).collect();
        let (_, dataset) = answered(series(&cells), 0);
        prop_assert_eq!(sums(&dataset), [f64::from(counts.iter().sum::<u32>())]);
    }

    #[test]
    fn a_summary_under_any_name_is_not_silently_a_culture(
        jars in prop::collection::vec(counts(8), 2..5),
        name in "[a-z]{5,9}",
        is_mean: bool,
    ) {
        let sum = |week: usize| f64::from(jars.iter().map(|jar| jar[week]).sum::<u32>());
        let mut file = String::from("jar,week,count\n");
        for week in 0..8 {
            for (jar, counts) in jars.iter().enumerate() {
                file += &format!("J{jar},{week},{}\n", counts[week]);
            }
            let divisor = if is_mean { jars.len() as f64 } else { 1.0 };
            file += &format!("{name},{week},{:.1}\n", sum(week) / divisor);
        }
        prop_assert_eq!(sums(&answered(&file, 0).1), [(0..8).map(sum).sum::<f64>()]);
    }

    #[test]
    fn plain_counts_and_densities_raise_no_question(counts in counts(25), scale in 0..3_i32) {
        let cell = |&count: &u32| (f64::from(count) / 10_f64.powi(scale)).to_string();
        prop_assert_eq!(read(series(&counts.iter().map(cell).collect::<Vec<_>>())).len(), 25);
    }
}

#[test]
fn a_population_that_grows_to_99_keeps_its_counts() {
    let counts = "44 47 46 39 42 33 36 48 57 65 74 81 99 99".split(' ').map(String::from);
    assert_eq!(sums(&read(series(&counts.collect::<Vec<_>>()))), [810.0]);
}

#[test]
fn a_rising_count_is_offered_as_differences() {
    let totals = "3 10 14 30 31 45 60 62 80 99".split(' ').map(String::from);
    let file = series(&totals.collect::<Vec<_>>());
    assert_says(&imported(&file).answers[0].label, &["differences"]);
    let (_, dataset) = answered(file.replace("count", "cumulative count"), 0);
    assert_eq!(sums(&dataset), [96.0]);
}

#[test]
fn repeated_visits_are_not_silently_replicates() {
    let rows =
        (0..12).map(|row| format!("{},{},{}\n", 2000 + row / 2, 1 + row % 2, 40 + row * 7 % 9));
    let file = format!("year,visit,count\n{}", rows.collect::<String>());
    let mut options = Options::default();
    options.answer(&imported(&file).answers[0].reply);
    options.answer(&Reply::Mend(Mend::Mean));
    assert_eq!(censuses(&read_with(&file, &options))[..2], ["1|2000|43.5", "1|2001|44"]);
    assert_eq!(answered(&file, 1).1.cultures.len(), 2);
}

#[test]
fn an_effort_that_varies_is_named() {
    let file =
        |last: u32| format!("year,Trap nights,count\n2000,100,12\n2001,100,38\n2002,{last},9");
    assert_says(imported(file(300)).notes.concat(), &["not corrected for “Trap nights”"]);
    assert!(imported(file(100)).notes.is_empty());
}
