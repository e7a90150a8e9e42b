//! Datasets and their stored form.

mod import;
mod storage;
mod transitions;
