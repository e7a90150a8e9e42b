//! How is a result put into words? Sentences, tables and figures, which the page, the downloaded
//! report and the command line share. Nothing below this folder reads these words back.

pub mod decisions;
pub mod document;
pub mod drawing;
pub mod dynamics;
pub mod fit;
pub mod headline;
pub mod verdict;
