//! Checks the dead adults against the living.

use crate::choice::Choice;
use crate::data::dataset::{DEAD_ADULTS, Dataset};
use crate::data::import::answer::{Answer, Asked, Dead, Reply, Sparklines};
use crate::data::import::error::Question;
use crate::data::import::values::running_total::{before, differences};
use crate::text::counted;

/// Fewer deaths than this may keep rising by chance.
const FEWEST_RISES: usize = 5;
/// A running total, as a share of the living, grows at least this much from the first half of an
/// experiment to the second. The deaths in a growing culture rise too, but their share does not.
const GROWTH: f64 = 1.5;

/// Applies the user's answer, or asks if there is none and the column is in doubt.
pub fn settle(
    dataset: &mut Dataset,
    answer: Option<Dead>,
    notes: &mut Vec<String>,
) -> Result<(), Asked> {
    let Some(slot) = dataset.numbers.iter().position(|column| column.name == DEAD_ADULTS) else {
        return Ok(());
    };
    match answer {
        None => return doubt(dataset).map_or(Ok(()), Err),
        Some(Dead::Each) => {}
        Some(Dead::Ignore) => drop(dataset.numbers.remove(slot)),
        Some(Dead::Total) => {
            dataset.numbers[slot].values = differences(dataset, slot);
            notes.push(
                "Dead adults are the differences of a running total. Where the total falls, the \
                 difference is missing."
                    .into(),
            );
        }
    }
    Ok(())
}

fn dead(dataset: &Dataset, row: usize) -> Option<f64> {
    dataset.column(DEAD_ADULTS)?[row]
}

fn doubt(dataset: &Dataset) -> Option<Asked> {
    let alive = |row| dataset.column("A")?[before(dataset, row)?];
    let rows = || 0..dataset.len();
    let known: Vec<_> = rows().filter_map(|row| dead(dataset, row).zip(alive(row))).collect();
    let excess = known.iter().filter(|(dead, alive)| dead > alive).count();
    let change = |row| Some(dead(dataset, row)? - dead(dataset, before(dataset, row)?)?);
    let changes: Vec<_> = rows().filter_map(change).collect();
    let rises = changes.iter().filter(|&&change| change > 0.0).count();
    let falls = changes.iter().filter(|&&change| change < 0.0).count();
    let share = |late: bool| {
        let is_late = |row: usize| {
            let of_culture = dataset.rows_of(dataset.culture_of[row] as usize);
            2 * row > of_culture.start + of_culture.end - 1
        };
        let half = rows().filter(|&row| is_late(row) == late);
        let both = half.filter_map(|row| dead(dataset, row).zip(alive(row)));
        let (dead, alive) = both.fold((0.0, 0.0), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
        dead / alive
    };
    // Slips of the pen do not hide a running total, if they are few or small.
    let travel = |sign: f64| changes.iter().map(|change| (sign * change).max(0.0)).sum::<f64>();
    let are_small = 3 * falls <= rises && 10.0 * travel(-1.0) <= travel(1.0);
    let only_rises = (20 * falls <= rises || are_small) && rises >= 2;
    let accumulates =
        only_rises && (excess > 0 || rises >= FEWEST_RISES && share(true) >= GROWTH * share(false));
    let too_many = format!("in {} they pass the adults alive before", counted(excess, "row"));
    let doubt = match (accumulates, excess) {
        (true, 0) => "They keep rising, as a running total does".into(),
        (true, _) => format!("They keep rising, as a running total does, and {too_many}"),
        // A few adults emerge and die between two censuses.
        (false, 2..) if 4 * excess > known.len() => {
            format!("They may include other stages, since {too_many}")
        }
        _ => return None,
    };
    Some(asking(dataset, doubt, accumulates))
}

fn asking(dataset: &Dataset, doubt: String, accumulates: bool) -> Asked {
    let sketch = |values: &[Option<f64>]| Sparklines::of_cultures(dataset, values);
    let slot = dataset.numbers.iter().position(|column| column.name == DEAD_ADULTS).unwrap_or(0);
    let answer = |&(dead, ..): &(Dead, _, _)| Answer {
        label: dead.label().into(),
        reply: Reply::Dead(dead),
        sketch: match dead {
            Dead::Total => Some(sketch(&differences(dataset, slot))),
            Dead::Each => dataset.column(DEAD_ADULTS).map(|values| sketch(values)),
            Dead::Ignore => None,
        },
    };
    let mut answers: Vec<_> = Dead::OPTIONS.iter().map(answer).collect();
    if !accumulates {
        answers.reverse();
    }
    Asked { question: Question::Dead { doubt }, answers }
}
