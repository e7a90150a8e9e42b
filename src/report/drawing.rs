//! A plot as plain values, which the page draws with Plotly and the report as SVG.

use serde::{Deserialize, Serialize};

use crate::choice::Choice;
use crate::data::timing::TimeUnit;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    pub across: Across,
    /// From the top down, over the one axis.
    pub panels: Vec<Panel>,
    pub caption: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Across {
    Numbers(String),
    /// In a dataset's unit.
    Times(TimeUnit),
    /// They stand at 0, 1, 2 and so on.
    Parameters(Vec<String>),
}

impl Across {
    pub fn title(&self) -> &str {
        match self {
            Self::Numbers(title) => title,
            Self::Times(unit) => unit.label(),
            Self::Parameters(_) => "Parameter",
        }
    }
}

/// Its axis takes in zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub title: String,
    pub predicted: Vec<Mark>,
    /// Drawn over those.
    pub observed: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// Empty for one that has no place in the legend.
    pub name: String,
    pub shape: Shape,
    pub ink: Ink,
    /// A NaN breaks a line.
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Line,
    Dashes,
    Dots,
    Rings,
    /// The points are its outline. It has this opacity.
    Area(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Plain,
    Muted,
    Stage(usize),
    /// For one of several cases that are compared.
    Case(usize),
}

impl Mark {
    pub fn new(
        name: &str,
        shape: Shape,
        ink: Ink,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { name: name.into(), shape, ink, points: points.into_iter().collect() }
    }

    pub fn along(name: &str, shape: Shape, ink: Ink, x: &[f64], y: &[f64]) -> Self {
        Self::new(name, shape, ink, x.iter().copied().zip(y.iter().copied()))
    }

    pub fn between(
        name: &str,
        opacity: f64,
        ink: Ink,
        x: &[f64],
        [low, high]: [&[f64]; 2],
    ) -> Self {
        let [out, back] = [low, high].map(|edge| x.iter().copied().zip(edge.iter().copied()));
        Self::new(name, Shape::Area(opacity), ink, out.chain(back.rev()))
    }
}
