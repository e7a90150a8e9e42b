//! Lessons, exercises and handing in.

mod files;
mod giving_out;
mod handing_in;
