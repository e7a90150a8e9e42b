//! Datasets and their stored form.

mod import;
mod limits;
mod storage;
mod transitions;
