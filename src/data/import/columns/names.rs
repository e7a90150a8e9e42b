//! The names that labs give their columns.
//!
//! Names are compared in lower case without punctuation, so `L-stage`, `L_STAGE` and `Lstage` are
//! one name.

use super::role::ColumnRole;
use crate::data::timing::TimeUnit;

/// A role, and how sure the name makes us. A full name outranks a letter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match {
    pub role: ColumnRole,
    pub rank: u8,
}

pub const LETTER: u8 = 1;
/// Of a count's name that is a word, though it may have other meanings.
pub const WORD: u8 = 4;

/// Rank, role and names. Names of counts may also carry [`FILLERS`].
const NAMES: &[(u8, ColumnRole, &str)] = &[
    (5, ColumnRole::Larvae, "larvae larva larvas larval larve larven feedinglarvae"),
    (5, ColumnRole::Pupae, "pupae pupa pupas pupal pupe puppen"),
    (5, ColumnRole::Adults, "adults adult adultes adultos adulte imagines imago"),
    (LETTER, ColumnRole::Larvae, "l"),
    (LETTER, ColumnRole::Pupae, "p"),
    (LETTER, ColumnRole::Adults, "a"),
    (
        5,
        ColumnRole::DeadAdults,
        "deadadults deadadult adultsdead adultdead adultdeaths deada adead da",
    ),
    (3, ColumnRole::DeadAdults, "dead deaths"),
    (
        5,
        ColumnRole::Next,
        "nnext nextn ntp1 atp1 nt1 at1 xt1 ntplus1 anext recruits offspring progeny",
    ),
    (4, ColumnRole::Next, "out final end next nout nfinal finaln nend adultsout recovered after"),
    (2, ColumnRole::Next, "n1"),
    (5, ColumnRole::Total, "count counts abundance popsize populationsize individuals animals"),
    (4, ColumnRole::Total, "nt n pop total size density beetles xt"),
    (4, ColumnRole::Total, "totalpopulation populationcount populationestimate populationdensity"),
    (5, ColumnRole::Time, "week weeks wk wks woche semaine semana"),
    (4, ColumnRole::Time, "day days"),
    (3, ColumnRole::Time, "time step steps timestep generation generations gen period"),
    (2, ColumnRole::Time, "date dates datum fecha t year years yr month months"),
    (LETTER, ColumnRole::Time, "census"),
    (5, ColumnRole::Culture, "culture cultures cultureid culturename label code id name series"),
    (4, ColumnRole::Culture, "replicate replicates rep repl replication jar vial bottle container"),
    (
        4,
        ColumnRole::Culture,
        "population popid colony microcosm trial site plot patch unit tube dish",
    ),
    (3, ColumnRole::Culture, "treatment trt treat strain line genotype species group condition"),
    (2, ColumnRole::Culture, "block batch section experiment number no sample run"),
    (5, ColumnRole::B, "b"),
    (5, ColumnRole::CEl, "cel"),
    (5, ColumnRole::CEa, "cea"),
    (5, ColumnRole::CPa, "cpa"),
    (5, ColumnRole::MuL, "mul μl µl"),
    (5, ColumnRole::MuA, "mua μa µa"),
    (5, ColumnRole::Beta, "beta β"),
    (5, ColumnRole::Alpha, "alpha α"),
    (5, ColumnRole::C, "c"),
    (5, ColumnRole::Volume, "v"),
    (
        4,
        ColumnRole::Grams,
        "habitat habitatsize habitatg habitatgrams grams flour flourg flourgrams",
    ),
];

/// Words that add nothing to the name of a count: "number of larvae", "L_obs", "N(t)".
const FILLERS: &[&str] = &[
    "numberof",
    "number",
    "counts",
    "count",
    "observed",
    "obs",
    "stage",
    "total",
    "alive",
    "live",
    "living",
    "abundance",
    "noof",
    "num",
    "no",
    "n",
    "t",
];

/// The animals put in, where a row is a pair.
const STARTS: &str =
    "n0 a0 spawners stock parents in initial start nin ninitial initialn nstart adultsin before";

/// Whether it is one of the words of a list.
pub fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

pub fn squashed(name: &str) -> String {
    name.chars().take(80).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn lookup(name: &str) -> Option<Match> {
    let &(rank, role, _) = NAMES.iter().find(|(.., names)| among(names, name))?;
    Some(Match { role, rank })
}

pub fn recognise(heading: &str) -> Option<Match> {
    if heading.len() > 80 || !heading.contains(char::is_alphabetic) || is_lagged(heading) {
        return None;
    }
    let bare = heading.split(['(', '[']).next().unwrap_or("");
    [squashed(heading), squashed(bare)].iter().find_map(|name| {
        lookup(name).or_else(|| count_with_fillers(name, 2)).or_else(|| qualified(name))
    })
}

/// "N(t-1)" loses its sign when squashed, and would read as the next count.
fn is_lagged(heading: &str) -> bool {
    heading.to_lowercase().replace(' ', "").replace('−', "-").contains("t-1")
}

fn count_with_fillers(name: &str, depth: usize) -> Option<Match> {
    let ends = FILLERS.iter().flat_map(|word| [name.strip_suffix(word), name.strip_prefix(word)]);
    ends.flatten().find_map(|rest| {
        let deeper = || (depth > 1).then(|| count_with_fillers(rest, depth - 1)).flatten();
        let counts = |found: &Match| found.role.is_count() || found.role == ColumnRole::DeadAdults;
        let found = lookup(rest).filter(counts).or_else(deeper)?;
        // "L-stage" is surer than "L", but "Lt" and "nL" are barely more than the letter.
        let gain = if name.len() > rest.len() + 1 { 2 } else { 1 };
        let rank = if found.rank == LETTER { LETTER + gain } else { found.rank };
        // "NA" and "Na" are not adults.
        (name != "na").then_some(Match { rank, ..found })
    })
}

/// "Week number", "census date", "time in weeks", "replicate ID".
fn qualified(name: &str) -> Option<Match> {
    let after = ["number", "num", "no", "nr", "id", "name", "code", "index"];
    let before = ["timein", "time", "census", "sampling", "sample", "elapsed", "age", "t"];
    let suffixed = after.iter().filter_map(|word| name.strip_suffix(word)).filter_map(lookup);
    let prefixed = before.iter().filter_map(|word| name.strip_prefix(word)).filter_map(lookup);
    suffixed
        .filter(|found| matches!(found.role, ColumnRole::Time | ColumnRole::Culture))
        .chain(prefixed.filter(|found| found.role == ColumnRole::Time))
        .next()
}

/// "Total" or "Mean", as the label of a row or a block.
pub fn is_summary(label: &str) -> bool {
    let summaries = "total totals sum mean average avg sd se median grandtotal subtotal \
        allsites allplots overall";
    label.len() <= 14 && among(summaries, &squashed(label))
}

pub fn is_start(heading: &str) -> bool {
    let name = squashed(heading);
    let mut bare = FILLERS[..4].iter().filter_map(|word| name.strip_suffix(word));
    among(STARTS, &name) || bare.any(|rest| among(STARTS, rest))
}

/// The unit that a heading such as "Time (weeks)" names.
pub fn time_unit(heading: &str) -> Option<TimeUnit> {
    let name = squashed(heading);
    let units = [
        ("week wk woche semaine semana", TimeUnit::Weeks),
        ("day", TimeUnit::Days),
        ("month", TimeUnit::Months),
        ("year yr", TimeUnit::Years),
        ("date datum fecha", TimeUnit::Dates),
    ];
    let named = units.into_iter().find(|unit| unit.0.split(' ').any(|word| name.contains(word)));
    named.map(|unit| unit.1).or(match name.strip_prefix("time").unwrap_or(&name) {
        "w" => Some(TimeUnit::Weeks),
        "d" => Some(TimeUnit::Days),
        _ => None,
    })
}

/// The count that a cell of a long table's stage column names.
pub fn stage(cell: &str) -> Option<ColumnRole> {
    let role = recognise(cell)?.role;
    (ColumnRole::STAGES.contains(&role) || role == ColumnRole::DeadAdults).then_some(role)
}
