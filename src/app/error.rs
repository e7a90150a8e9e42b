//! What can go wrong in the page: with background work, with a file, or in a field.

use thiserror::Error;

use crate::data::edit::EditError;
use crate::data::import::error::ReadError;
use crate::data::stored::StoredError;
use crate::inference::error::FitError;
use crate::lesson::error::LessonError;
use crate::text::quoted;
use crate::value_error::{CovarianceError, ValueError};

#[derive(Clone, Debug, Error, PartialEq)]
pub enum TaskError {
    #[error("A worker crashed, perhaps for lack of memory, and has been restarted.")]
    WorkerCrashed,
    #[error("The reader crashed on this file, which may be damaged. Try it as CSV.")]
    ReaderCrashed,
    #[error(
        "The part of Beetle Lab that computes could not be loaded. Check the connection, or reload \
         the page if the site has been updated."
    )]
    WorkerNotLoaded,
    #[error("A worker's answer made no sense. Reload the page.")]
    GarbledReply,
    #[error("The work was cancelled.")]
    Cancelled,
    #[error("The lessons and help could not be loaded.")]
    ContentNotLoaded,
    #[error(
        "This link or report needs the dataset {}, which it does not carry and this browser does \
         not have. One of that name with other counts will not do. Import the same file under \
         Data, restore a backup, or ask the sender to include it.",
        quoted(name)
    )]
    DatasetAbsent { name: String },
    #[error("This dataset cannot be opened: {0}. It is kept, and can be downloaded under Data.")]
    DatasetUnreadable(StoredError),
    #[error("The data in this link are damaged. It may have been cut short.")]
    LinkDataDamaged,
    #[error("The data in this link cannot be opened: {0}.")]
    LinkDataRefused(StoredError),
    #[error(
        "The dataset {} is deleted. Bring it back from Recently deleted, under Data.",
        quoted(name)
    )]
    DatasetDeleted { name: String },
    #[error("No such example.")]
    NoSuchExample,
    #[error("There is no fit to report.")]
    NoFitToReport,
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Fit(#[from] FitError),
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum FileError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("The browser could not read it. If it is a folder, choose a file.")]
    Inaccessible,
    #[error("The reason: {0}.")]
    Stored(#[from] StoredError),
    #[error(transparent)]
    Lesson(#[from] LessonError),
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum FieldError {
    /// Its message follows the field's label.
    #[error(transparent)]
    Value(#[from] ValueError),
    #[error("Σ {0}")]
    Covariance(#[from] CovarianceError),
    #[error(transparent)]
    Cell(#[from] EditError),
    #[error("The lower end comes first")]
    EndsReversed,
    #[error("From must be less than To")]
    FromNotBelowTo,
    #[error("Each choice needs words of its own")]
    ChoiceNotDistinct,
    #[error("The dataset is closed")]
    DatasetClosed,
}
