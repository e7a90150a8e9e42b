//! A trace, with its coordinates kept apart from its style. Writing long series as JSON and reading
//! them back would be most of the work of a redraw.

use plotly::common::{Fill, HoverInfo, Line, Marker, Mode};
use plotly::{Scatter, Trace};

pub struct Points {
    /// x, y and, in 3-D, z. What is not finite leaves a gap.
    pub coordinates: Vec<Vec<f64>>,
    style: Box<Scatter<f64, f64>>,
}

/// Passes these settings on to the style.
macro_rules! settings {
    ($($name:ident: $kind:ty,)*) => {$(
        pub fn $name(self, value: $kind) -> Self {
            Self { style: self.style.$name(value), ..self }
        }
    )*};
}

impl Points {
    pub fn new(coordinates: Vec<Vec<f64>>) -> Self {
        Self { coordinates, style: Box::default() }
    }

    pub fn style_as_json(&self) -> String {
        self.style.to_json()
    }

    settings! {
        clip_on_axis: bool,
        fill: Fill,
        fill_color: String,
        hover_info: HoverInfo,
        hover_template: impl AsRef<str>,
        line: Line,
        marker: Marker,
        mode: Mode,
        name: impl AsRef<str>,
        opacity: f64,
        show_legend: bool,
        x_axis: impl AsRef<str>,
        y_axis: impl AsRef<str>,
    }
}
