//! How does the page reach what the browser keeps? `crate::library` has the rules.

pub mod last_fit;
pub mod library;
pub mod local_storage;
