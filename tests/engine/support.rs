//! What the tests share.

use std::io::Write;
use std::path::Path;

use proptest::test_runner::{Config, RngSeed};

use crate::data::dataset::Dataset;
use crate::data::import::{Import, Options, import};
use crate::model::custom::templates::TEMPLATES;
use crate::model::preset::Preset;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};

/// The bytes of a real census file. Without the folder the test returns early, or fails in CI.
macro_rules! real_file {
    ($name:expr) => {
        match $crate::tests::support::read_real($name) {
            Some(bytes) => bytes,
            None => return,
        }
    };
}

/// The bytes of a made-up file.
pub fn case(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/cases");
    std::fs::read(folder.join(name)).unwrap()
}

pub fn read_real(name: &str) -> Option<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    if folder.is_dir() {
        return Some(std::fs::read(folder.join(name)).unwrap());
    }
    assert!(std::env::var_os("BEETLELAB_NEEDS_DATA").is_none(), ".ci/run needs ../shared/data");
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    // Written directly, because the harness hides what a passing test prints.
    let line = format!("SKIPPED {test}: ../shared/data is absent\n");
    std::io::stderr().write_all(line.as_bytes()).unwrap();
    None
}

/// Asserts that `found` is within one unit of the last digit of `expected`.
#[track_caller]
pub fn assert_digits(found: f64, expected: &str) {
    let decimals = expected.split_once('.').map_or(0, |(_, digits)| digits.len());
    assert_near(found, expected.parse().unwrap(), 1.000_001 * 10_f64.powi(-(decimals as i32)));
}

/// As [`assert_digits`], for numbers with spaces between them.
#[track_caller]
pub fn assert_all_digits(found: &[f64], expected: &str) {
    assert_eq!(found.len(), expected.split_whitespace().count(), "{found:?} vs {expected}");
    for (&found, expected) in found.iter().zip(expected.split_whitespace()) {
        assert_digits(found, expected);
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

#[track_caller]
pub fn assert_says(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "{message:?} does not say {part:?}");
    }
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn lpa(preset: &str, changes: &[(&str, f64)]) -> Setup {
    let found = Preset::named(&ModelKind::Lpa, preset);
    assert_eq!(found.name, preset);
    with(found.into(), changes)
}

#[track_caller]
pub fn typed(text: &str) -> Setup {
    Setup::new(&ModelKind::custom(text).unwrap_or_else(|error| panic!("{text}: {error}")))
}

/// The template whose title has these words.
pub fn template(title: &str) -> Setup {
    typed(TEMPLATES.iter().find(|text| text.lines().next().unwrap().contains(title)).unwrap())
}

pub fn with(mut setup: Setup, changes: &[(&str, f64)]) -> Setup {
    for &(key, value) in changes {
        setup.parameters[setup.model.spec().parameter_index(key).unwrap()] = value;
    }
    setup
}

pub fn imported(bytes: impl AsRef<[u8]>) -> Import {
    import(bytes.as_ref(), &Options::default()).unwrap()
}

#[track_caller]
pub fn read_with(bytes: impl AsRef<[u8]>, options: &Options) -> Dataset {
    let import = import(bytes.as_ref(), options).unwrap();
    assert_eq!((&import.question, &import.bad_cells[..]), (&None, &[][..]), "{:?}", import.columns);
    import.dataset.unwrap()
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Dataset {
    read_with(bytes, &Options::default())
}

/// The question that a file raises, and the dataset that its answer number `pick` gives.
#[track_caller]
pub fn answered(bytes: impl AsRef<[u8]>, pick: usize) -> (String, Dataset) {
    let asked = imported(&bytes);
    let question = asked.question.unwrap_or_else(|| panic!("no question: {:?}", asked.columns));
    let mut options = Options::default();
    options.answer(&asked.answers[pick].reply);
    (question.to_string(), read_with(bytes, &options))
}

/// The time of each census, with spaces between them.
pub fn times(dataset: &Dataset) -> String {
    (0..dataset.len()).map(|row| dataset.cell(row, 1)).collect::<Vec<_>>().join(" ")
}

/// Culture, time and counts, a line for each census.
pub fn censuses(dataset: &Dataset) -> Vec<String> {
    let cells = |row| (0..2 + dataset.counts().len()).map(move |column| dataset.cell(row, column));
    (0..dataset.len()).map(|row| cells(row).collect::<Vec<_>>().join("|")).collect()
}

pub fn sums(dataset: &Dataset) -> Vec<f64> {
    dataset.counts().iter().map(|column| column.values.iter().flatten().sum()).collect()
}

pub fn mean_and_variance(sample: &[f64]) -> (f64, f64) {
    let mean = sample.iter().sum::<f64>() / sample.len() as f64;
    (mean, sample.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (sample.len() - 1) as f64)
}

/// Those of every built-in model.
pub fn presets() -> Vec<&'static Preset> {
    ModelKind::built_in().flat_map(|model| Preset::of(&model)).collect()
}

/// The result for each seed below `count`, on two threads, so that a long test does not end alone.
pub fn for_seeds<T: Send>(count: u64, work: impl Fn(u64) -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let later = scope.spawn(|| (count / 2..count).map(&work).collect::<Vec<_>>());
        let mut results: Vec<_> = (0..count / 2).map(&work).collect();
        results.extend(later.join().unwrap());
        results
    })
}
