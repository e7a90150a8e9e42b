//! Beetle Lab: nonlinear population dynamics, in the browser and on the command line.
//!
//! The interfaces that stay the same between releases are links, the command line and stored
//! data. This crate exports only what its own binaries start from.

// Each binary uses a part of the engine. Only the build with all of them can tell what is unused.
#![cfg_attr(
    not(all(target_arch = "wasm32", feature = "page", feature = "worker")),
    allow(dead_code)
)]

mod choice;
mod data;
mod dynamics;
mod experiments;
mod inference;
mod jobs;
mod lesson;
mod library;
mod model;
mod report;
mod scenario;
mod sheet;
mod sorting;
mod text;
mod value_error;

#[cfg(all(target_arch = "wasm32", feature = "page"))]
#[doc(hidden)]
pub mod app;
#[cfg(all(target_arch = "wasm32", feature = "bench"))]
#[path = "../bench/kernels.rs"]
mod bench;
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
#[doc(hidden)]
pub mod worker;

// Compiled as part of the crate, so that testing the engine does not make it public.
#[cfg(all(test, not(target_arch = "wasm32")))]
#[path = "../tests/engine/mod.rs"]
mod tests;
