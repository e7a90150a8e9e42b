//! What does the browser keep? Datasets, models, exercises and answers.

pub mod exercises;
pub mod library;
pub mod local_storage;
pub mod reactive_store;
