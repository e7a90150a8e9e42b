//! Tests of the engine, by topic. Expected values come from the papers, from analysis, or from an
//! independent NumPy program, and are asserted to one unit of their last digit.

#![expect(clippy::disallowed_methods, reason = "the platform's functions are an independent check")]

#[macro_use]
mod support;

mod data;
mod dynamics;
mod experiments;
mod inference;
mod lesson;
mod library;
mod model;
mod report;
mod scenario;
mod sorting;
mod text;
