//! How is a user's work kept, so that no tab, refusal or slip loses any of it?
//!
//! `store.rs` is the one way to write, and `deletion.rs` the one way to delete. Neither knows the
//! browser, so the engine's tests run them from two tabs. `docs/storage.md` gives the formats.

pub mod backup;
pub mod deletion;
pub mod exercise;
pub mod fits;
pub mod key;
mod merge;
pub mod model;
pub mod names;
pub mod store;
pub mod updates;
