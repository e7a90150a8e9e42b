//! Lessons, exercises and handing in.

mod files;
mod handing_in;
