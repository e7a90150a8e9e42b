//! The models, their arithmetic and their noise.

mod custom;
mod exp;
mod noise;
mod notation;
mod reproducibility;
