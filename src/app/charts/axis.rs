//! An axis in the house style.
//!
//! It is plain JSON, like the layout of a [`super::figure::Figure`] that holds it.

use serde_json::{Value, json};

#[derive(Clone)]
pub struct Axis(pub Value);

pub fn axis(title: &str) -> Axis {
    Axis(json!({ "title": { "text": title } }))
        // Left to itself, Plotly reads the data for the type and measures every label many times.
        .set("type", "linear")
        .set("ticklabeloverflow", "allow")
        .set("gridcolor", "var(--grid)")
        .set("linecolor", "var(--rule-strong)")
        .set("tickcolor", "var(--rule-strong)")
        .set("ticks", "outside")
        .set("ticklen", 4)
        .set("showline", true)
        .set("zeroline", false)
        .set("hoverformat", ".5~g")
}

impl Axis {
    /// `key` is one of Plotly's attributes of an axis.
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.0[key] = value.into();
        self
    }

    pub fn range(self, from: f64, to: f64) -> Self {
        self.set("range", vec![from, to])
    }

    pub fn including_zero(self) -> Self {
        self.set("rangemode", "tozero")
    }

    pub fn without_grid(self) -> Self {
        self.set("showgrid", false)
    }

    pub fn without_zoom(self) -> Self {
        self.set("fixedrange", true)
    }

    pub fn with_zero_line(self) -> Self {
        self.set("zeroline", true).set("zerolinecolor", "var(--muted)")
    }
}
