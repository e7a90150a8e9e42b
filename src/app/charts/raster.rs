//! A dense picture that lies under a chart's axes and is painted piece by piece.

use std::ops::Range;

use leptos::html::Div;
use leptos::prelude::*;
use serde::Serialize;

use super::chart::{begin_raster, paint, show_raster};

#[derive(Clone, Copy, Default)]
pub struct Raster {
    /// Of its chart.
    pub node: NodeRef<Div>,
}

/// A colour of the palette. Several may look the same, and stand for different things.
#[derive(Serialize)]
pub struct Tint {
    colour: String,
    blend: Option<Blend>,
    /// For the pointer and the CSV.
    label: String,
}

#[derive(Serialize)]
struct Blend {
    colour: String,
    share: f64,
}

impl Tint {
    pub fn new(colour: impl Into<String>, label: impl Into<String>) -> Self {
        Self { colour: colour.into(), blend: None, label: label.into() }
    }

    /// With this share of another colour mixed in.
    pub fn blended(self, colour: impl Into<String>, share: f64) -> Self {
        Self { blend: Some(Blend { colour: colour.into(), share }), ..self }
    }
}

/// Pixels, row by row from the top.
pub struct Tile<'a> {
    pub width: usize,
    /// Opacity. Empty means solid.
    pub shades: &'a [u8],
    /// Indices into the palette. Empty means its first colour.
    pub tints: &'a [u8],
}

impl Raster {
    /// `None` once its view is gone.
    fn element(self) -> Option<web_sys::HtmlDivElement> {
        self.node.try_get_untracked().flatten()
    }

    /// Starts a new picture, which must be painted all over. The old one stays until `show`.
    ///
    /// `x` and `y` are the spans that its edges stand for.
    pub fn begin(self, size: (usize, usize), x: (f64, f64), y: (f64, f64), palette: &[Tint]) {
        if let Some(element) = self.element() {
            let palette = serde_json::to_string(palette).unwrap_or_default();
            begin_raster(&element, size.0, size.1, &[x.0, x.1, y.0, y.1], &palette);
        }
    }

    /// Once a picture has been shown, what is painted on it follows after a moment unasked.
    pub fn show(self) {
        self.element().iter().for_each(|element| show_raster(element));
    }

    /// Stretches `tile` over these pixels.
    pub fn paint(self, columns: Range<usize>, rows: Range<usize>, tile: &Tile) {
        if let Some(element) = self.element() {
            let place = [columns.start, rows.start, columns.len(), rows.len()].map(|n| n as u32);
            paint(&element, &place, tile.width, tile.shades, tile.tints);
        }
    }
}
