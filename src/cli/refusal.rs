//! Why a command is refused. It then exits 2.

use std::io;
use std::path::PathBuf;

use thiserror::Error;

use super::load::advice;
use crate::choice::Choice;
use crate::data::import::Import;
use crate::data::import::error::{BadCell, Question, ReadError};
use crate::data::stored::StoredError;
use crate::data::timing::TimeUnit;
use crate::data::variables::ColumnError;
use crate::inference::decisions::error::DecisionError;
use crate::inference::error::FitError;
use crate::model::custom::syntax::SyntaxError;
use crate::scenario::View;
use crate::scenario::keys::LinkFault;
use crate::text::{counted, listed, quoted};

/// Of the cells that cannot be read.
const MOST_LISTED: usize = 20;

#[derive(Debug, Error)]
pub enum Refusal {
    #[error("Cannot read {}: {error}.", path.display())]
    CannotRead { path: PathBuf, error: io::Error },
    #[error("Cannot write {}: {error}.", path.display())]
    CannotWrite { path: PathBuf, error: io::Error },
    #[error("Cannot write: {0}.")]
    CannotPrint(io::Error),
    #[error(transparent)]
    File(#[from] ReadError),
    #[error(
        "{}\nCorrect {} in the file or with --set, or leave out with --exclude-bad.",
        lines(cells.iter().take(MOST_LISTED)),
        counted(*count, "cell")
    )]
    BadCells { cells: Vec<BadCell>, count: usize },
    /// The file could be read in more than one way.
    #[error("{question}{}", advice(import, question))]
    Question { question: Box<Question>, import: Box<Import> },
    #[error("{}: {error}", path.display())]
    Model { path: PathBuf, error: SyntaxError },
    #[error("{0}\nUse --state STATE=COLUMN.")]
    Columns(#[from] ColumnError),
    #[error("{}", with_advice(.0))]
    Fit(#[from] FitError),
    #[error("This report cannot be opened: {0}.")]
    Report(#[from] StoredError),
    #[error("This report was saved without its data. Give the data file in its place.")]
    ReportWithoutData,
    #[error(transparent)]
    Decision(#[from] DecisionError),
    #[error("Which culture is at risk? Use --risk-culture with one of {}.", listed(cultures))]
    WhichCulture { cultures: Vec<String> },
    #[error("--plan-treatment must be from 1 to {treatments}.")]
    NotATreatment { treatments: usize },
    #[error("--counting-error, --tau, --first-state and --hidden are for --method state-space.")]
    CountingFlags,
    #[error("--tau is for lognormal error. Poisson error has no size to set.")]
    TauWithPoisson,
    #[error("--form is for --method counts.")]
    FormFlag,
    #[error("--scale is for --method ml or cls. Whole counts take --form.")]
    ScaleFlag,
    #[error(
        "--models compares models of one count, and these data have several. For stages, use \
         --model auto."
    )]
    ModelsFlag,
    #[error("{} is not a {}.", quoted(typed), unit.label().to_lowercase())]
    NotATime { typed: String, unit: TimeUnit },
    #[error(
        "A region needs two estimates that have profiles ({}), not {}.",
        listed(profiled),
        quoted(typed)
    )]
    NotARegion { typed: String, profiled: Vec<String> },
    #[error("{}", lines(.0))]
    Link(Vec<LinkFault>),
    #[error("{} does not apply to this model. {reason}", view.label())]
    ViewDoesNotApply { view: View, reason: &'static str },
    #[error(
        "A link to {} shows data that are kept in the browser. Use `beetlelab {} FILE`.",
        .0.label(),
        .0.word()
    )]
    ViewOfData(View),
    #[error("The {} view opens only in the browser.", .0.label())]
    BrowserOnly(View),
}

fn lines<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("\n")
}

fn with_advice(error: &FitError) -> String {
    let FitError::Impossible { cases, .. } = error else { return error.to_string() };
    let cases = cases.iter().map(|case| format!("{}: {}.\n", case.place, case.reason));
    format!(
        "{}{error}\nUse --drop-impossible, or --method ml --scale sqrt.",
        cases.collect::<String>()
    )
}
