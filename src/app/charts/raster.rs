//! A dense picture that lies under a chart's axes and is painted piece by piece.

use std::ops::Range;

use leptos::html::Div;
use leptos::prelude::*;

use super::chart::{begin_raster, paint, show_raster};

#[derive(Clone, Copy, Default)]
pub struct Raster(pub NodeRef<Div>);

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
        self.0.try_get_untracked().flatten()
    }

    /// Starts a new picture, which must be painted all over. The old one stays until `show`.
    ///
    /// `x` and `y` are the spans that its edges stand for. A colour of the palette may be a blend,
    /// written as two colours and the share of the second. After a `|` comes what it stands for,
    /// which goes into the CSV.
    pub fn begin(self, size: (usize, usize), x: (f64, f64), y: (f64, f64), palette: &[String]) {
        if let Some(element) = self.element() {
            begin_raster(&element, size.0, size.1, &[x.0, x.1, y.0, y.1], &palette.join(";"));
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
