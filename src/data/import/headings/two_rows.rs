//! A heading that is written over two rows, as "Dead" over "adults".

use super::header_row::is_value;
use crate::data::import::columns::{name_hints, names};
use crate::data::import::formats::table::Row;

/// What a heading tells of its column.
fn meaning(heading: &str) -> impl PartialEq + Default + use<> {
    let hints = [name_hints::is_parents, name_hints::is_recruits, name_hints::is_brood_year];
    (names::recognise(heading).map(|found| found.role), hints.map(|hint| hint(heading)))
}

/// Joins to each heading the cell of the row beside the header, where the two mean something that
/// the heading alone does not. So a title or a row of units changes nothing. Gives whether any did.
pub fn join(headings: &mut [String], header: Row, other: Row) -> bool {
    let is_above = other.number() + 1 == header.number();
    let is_beside = is_above || other.number() == header.number() + 1;
    if !is_beside || other.filled().count() < 2 || other.filled().any(is_value) {
        return false;
    }
    let mut has_joined = false;
    for (column, heading) in headings.iter_mut().enumerate() {
        let [upper, lower] = match is_above {
            true => [other.cell(column), heading.as_str()],
            false => [heading.as_str(), other.cell(column)],
        };
        let joined = format!("{upper} {lower}").trim().to_owned();
        if meaning(&joined) != meaning(heading) && meaning(&joined) != Default::default() {
            *heading = joined;
            has_joined = true;
        }
    }
    has_joined
}
