//! How are many orbits run at once? In SIMD lanes, each with the bits that it has alone.

pub mod batch;
pub mod block;
pub mod run_queue;
