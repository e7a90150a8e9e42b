//! Finds the papers' experiments, and the cultures of their figures, in a dataset.
//!
//! Copies of the counts name their sheets and cultures in different ways, so an experiment is known
//! by its design, and a culture by a checksum.

use std::collections::BTreeMap;

use crate::data::culture_list::ALL;
use crate::data::culture_list::write_list;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::inputs::recorded_parameters::recorded;
use crate::model::{Model, ModelKind};

/// The censuses that a checksum covers.
const SUMMED: usize = 5;

/// For each experiment that a dataset holds, what stands for each `{name}` in `content/papers.md`.
pub type PaperCultures = BTreeMap<String, BTreeMap<String, String>>;

struct Culture {
    name: String,
    start: Vec<f64>,
    c_pa: Option<f64>,
    mu_a: Option<f64>,
    has_usual_habitat: bool,
    checksum: f64,
    /// The words of its name and of its first row.
    words: Vec<String>,
}

impl Culture {
    fn of(dataset: &Dataset, index: usize) -> Self {
        let spec = ModelKind::Lpa.spec();
        let rows = dataset.rows_of(index);
        let name = dataset.cultures[index].clone();
        let recorded = recorded(dataset, spec, index);
        let given = |key| {
            recorded.iter().find(|record| spec.parameter_index(key) == Some(record.parameter))
        };
        let counts = rows.clone().take(SUMMED).flat_map(|row| {
            dataset.counts().iter().map(move |column| column.values[row].unwrap_or(0.0))
        });
        let texts = dataset.texts.iter().map(|column| column.values.get(rows.start));
        let words = texts.chain([name.as_str()]).flat_map(str::split_whitespace);
        Self {
            start: counts.clone().take(spec.stages.len()).collect(),
            c_pa: given("c_pa").map(|record| record.value),
            mu_a: given("mu_a").map(|record| record.value),
            has_usual_habitat: given("V")
                .is_none_or(|record| record.value == 1.0 && !record.varies),
            checksum: counts.zip(1..).map(|(count, place)| count * f64::from(place)).sum(),
            words: words.map(str::to_uppercase).collect(),
            name,
        }
    }
}

pub fn recognise(dataset: &Dataset) -> PaperCultures {
    if dataset.shape != Shape::Stages {
        return PaperCultures::new();
    }
    let cultures: Vec<_> = (0..dataset.cultures.len()).map(|i| Culture::of(dataset, i)).collect();
    let all = |test: &dyn Fn(&Culture) -> bool| {
        let chosen: Vec<_> = cultures.iter().map(test).collect();
        let list = || write_list(&dataset.cultures, &chosen);
        chosen.contains(&true).then(|| if chosen.contains(&false) { list() } else { ALL.into() })
    };
    // The one with this checksum, or else the one at this place among those that pass the test.
    let one = |test: &dyn Fn(&Culture) -> bool, checksum: f64, place: usize| {
        let passing = || cultures.iter().filter(|culture| test(culture));
        let found = passing().find(|culture| culture.checksum == checksum).or(passing().nth(place));
        found.map(|culture| culture.name.clone())
    };
    let is_standard = |culture: &Culture| culture.start == [250.0, 5.0, 100.0];
    let hunted = |c_pa: f64, checksum, place| {
        one(&|culture| is_standard(culture) && culture.c_pa == Some(c_pa), checksum, place)
    };
    let strain = |name: &str| {
        let is_of = |culture: &Culture| culture.words.iter().any(|word| word == name);
        all(&|culture| is_of(culture) && culture.mu_a == Some(0.73)).and(all(&is_of))
    };
    let is_of_1980 = |culture: &Culture| culture.start == [70.0, 35.0, 64.0];
    let is_jillsons = |culture: &Culture| {
        let is_start = culture.start == [75.0, 0.0, 30.0] || culture.start == [178.0, 4.0, 5.0];
        is_start && culture.has_usual_habitat
    };
    let controls_of_1980 = [11_085.0, 10_370.0, 9_734.0, 10_987.0];
    let experiments = [
        (
            "hunt",
            vec![
                ("all", all(&is_standard)),
                ("7", hunted(0.05, 7_014.0, 0)),
                ("13", hunted(0.35, 6_316.0, 0)),
                ("18", hunted(1.0, 3_933.0, 0)),
            ],
        ),
        ("rr", vec![("all", strain("RR"))]),
        ("ss", vec![("all", strain("SS"))]),
        (
            "1980",
            vec![
                (
                    "all",
                    all(&|culture| controls_of_1980.contains(&culture.checksum))
                        .or(all(&is_of_1980)),
                ),
                ("a", one(&is_of_1980, controls_of_1980[0], 0)),
                ("b", one(&is_of_1980, controls_of_1980[1], 1)),
            ],
        ),
        (
            "jillson",
            vec![
                ("all", all(&is_jillsons)),
                (
                    "first",
                    cultures
                        .iter()
                        .find(|culture| is_jillsons(culture))
                        .map(|culture| culture.name.clone()),
                ),
            ],
        ),
    ];
    let complete = |(experiment, parts): (&str, Vec<(&str, Option<String>)>)| {
        let cast = parts.into_iter().map(|(part, cultures)| Some((part.to_owned(), cultures?)));
        Some((experiment.to_owned(), cast.collect::<Option<_>>()?))
    };
    experiments.into_iter().filter_map(complete).collect()
}
