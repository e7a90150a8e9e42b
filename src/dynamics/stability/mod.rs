//! Where are the equilibria, and what happens near them?

pub mod autonomous;
pub mod corner;
pub mod demography;
pub mod equilibria;
pub mod isoclines;
pub mod linearisation;
pub mod saddle;
