//! Which of several species persist, and can an infection or an enemy invade?

pub mod invasion;
pub mod outcome;
pub mod survivors;
