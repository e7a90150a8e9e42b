//! What the words of a heading suggest, where the whole is no name that we know.
//!
//! A hint raises a question or breaks a tie. It gives a role only where the values agree.

use super::names::{among, squashed};
use super::role::ColumnRole;

const COVARIATES: &str = "rain rainfall raindays prcp ppt temp tmax tmin tmean tavg snow snowdepth \
    snowfall frost wind sun sunshine weather rh ph co2 nao soi pdo enso sst ndvi effort traps \
    trapnights nights area depth lat lon long elev alt weight mass length height width flow \
    discharge price cost observer observers age dose conc food mm cm km ha ml degc celsius cum \
    rate ratio percent pct proportion sd se cv lag id row record order key serial covariate";
const COVARIATE_STEMS: &str =
    "precip temperat humid salinit elevat altitud latitud longitud concentr cumul";
const TIMES: &str = "time times hour hours hr hrs minute minutes day days week weeks wk wks month \
    months year years yr gen generation fortnight biweek date jahr année annee año ano anno jaar \
    winter season";
const VISITS: &str =
    "visit survey sampling timepoint occasion session transfer passage cycle round census season";
const PARENTS: &str = "spawner spawners spawning escapement escapements esc ssb parent parents \
    parental stock";
const RECRUITS: &str =
    "recruit recruits recruitment rec recs return returns offspring progeny smolt smolts";
const DERIVED: &str = "per log ln ratio rate year date age sd se cv id low high lower upper";
const CLASSES: &str = "age ageclass agegroup class sizeclass instar stage lifestage sex variable \
    measure metric quantity parameter";
const INTERACTING: &str = "prey predator predators host hosts parasitoid parasitoids parasite \
    parasites susceptible infected infectious recovered resource consumer";

/// In lower case, cut at punctuation, digits and capitals: "ParentEsc.2" has "parent" and "esc".
pub fn words(heading: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut before = ' ';
    for letter in heading.chars().take(80) {
        if !letter.is_alphabetic() || (letter.is_uppercase() && before.is_lowercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
        before = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

fn mentions(heading: &str, list: &str) -> bool {
    among(list, &squashed(heading)) || words(heading).iter().any(|word| among(list, word))
}

/// Weather, effort, a size, an id: a number about the census, and not of the animals.
pub fn is_covariate(heading: &str) -> bool {
    // What follows "per" is the unit of the count: voles per 100 trap nights.
    let heading = heading.split(" per ").next().unwrap_or(heading);
    let name = squashed(heading);
    mentions(heading, COVARIATES)
        || COVARIATE_STEMS.split(' ').any(|stem| name.contains(stem))
        || heading.contains(['°', '%'])
}

/// Names too weak to beat another column, but enough where there is no other.
pub fn may_be_count(heading: &str) -> bool {
    let weak = "x y z value values obs observed live alive biomass cpue index estimate cells \
        population number no census density abundance count counts";
    mentions(heading, weak) || mentions(heading, PARENTS) || mentions(heading, RECRUITS)
}

pub fn mentions_time(heading: &str) -> bool {
    let name = squashed(heading);
    mentions(heading, TIMES)
        || ["weeks", "months", "days", "years"].iter().any(|w| name.starts_with(w))
}

pub fn mentions_year(heading: &str) -> bool {
    mentions(heading, "year years yr yyyy jahr année annee año ano anno jaar")
}

/// What a count must be scaled by, to be compared with another.
pub fn is_effort(heading: &str) -> bool {
    mentions(heading, "effort traps trapnights nights hauls tows dilution")
        && !heading.contains(" per ")
}

pub fn is_visit(heading: &str) -> bool {
    mentions(heading, VISITS)
}

pub fn is_parents(heading: &str) -> bool {
    mentions(heading, PARENTS) && !mentions(heading, RECRUITS) && !mentions(heading, DERIVED)
}

pub fn is_recruits(heading: &str) -> bool {
    mentions(heading, RECRUITS) && !mentions(heading, PARENTS) && !mentions(heading, DERIVED)
}

/// A ratio, a bound or a date, made from the count that it names.
pub fn is_derived(heading: &str) -> bool {
    mentions(heading, DERIVED)
}

pub fn is_brood_year(heading: &str) -> bool {
    mentions(heading, "brood broodyear")
}

pub fn is_return_year(heading: &str) -> bool {
    mentions_year(heading) && mentions(heading, "return run")
}

/// As the label of a row, where "Long" or "Snow" may well be a place or a species.
pub fn labels_a_covariate(label: &str) -> bool {
    let name = words(label).into_iter().next().unwrap_or_default();
    among("rain rainfall precipitation temperature observers effort", &name)
        && words(label).len() <= 2
}

pub fn is_catch(heading: &str) -> bool {
    mentions(heading, "catch harvest landings yield")
}

/// "(1.2)", "Age 4" or "R3": the recruits of one age, in a brood table.
pub fn is_age_class(heading: &str) -> bool {
    let is_age_word = |word: &String| among("age a r x", word) || among(RECRUITS, word);
    heading.contains(|c: char| c.is_ascii_digit()) && words(heading).iter().all(is_age_word)
}

/// Whether its labels divide one population, as ages do, and do not name separate ones.
pub fn names_classes(heading: &str) -> bool {
    among(CLASSES, &squashed(heading))
}

pub fn names_species(heading: &str) -> bool {
    mentions(
        heading,
        "species sp spp taxon taxa organism animal commonname scientificname binomial",
    )
}

/// Names that mark a new culture where they change, but are too weak to name one by themselves.
pub fn names_place(heading: &str) -> bool {
    let places = "mainid location locationid station stationid lake pond island river transect";
    among(places, &squashed(heading))
}

/// "Prey" and "predator" are no replicates of each other.
pub fn is_interacting(label: &str) -> bool {
    among(INTERACTING, &squashed(label))
}

/// Which half of a pair a cell of a long table names: the parents, or their recruits.
pub fn half(cell: &str) -> Option<ColumnRole> {
    let parents = is_parents(cell).then_some(ColumnRole::Total);
    parents.or(is_recruits(cell).then_some(ColumnRole::Next))
}
