//! The models, their arithmetic and their noise.

mod custom;
mod exp;
mod matrices;
mod noise;
mod notation;
mod reproducibility;
