//! A Plotly figure in the house style.
//!
//! Colours are written `var(--name)`. `public/plots/theme.js` looks them up, so that the style
//! sheet alone decides them.

use plotly::common::{HoverInfo, Line, Marker, MarkerSymbol, Mode};
use serde_json::{Value, json};

pub use super::axis::{Axis, axis};
pub use super::points::Points;
use crate::model::symbols::Piece;
use crate::model::{Parameter, Stage};

pub const INK: &str = "var(--ink)";
pub const MUTED: &str = "var(--muted)";
pub const ACCENT: &str = "var(--accent)";
pub const PINNED: &str = "var(--pinned)";

/// The style sheet has six.
pub fn stage_colour(stage: usize) -> String {
    format!("var(--stage-{})", stage % 6)
}

/// For attractors, cycles and phases.
pub fn kind_colour(index: usize) -> String {
    format!("var(--kind-{})", index % 8)
}

/// An entry of the legend for something that is not a trace.
pub fn swatch(name: &str, colour: &str) -> Points {
    let square = marker(colour, 11).symbol(MarkerSymbol::Square);
    dots(vec![f64::NAN], vec![f64::NAN], colour, 0).marker(square).name(plain(name))
}

/// Plotly reads labels as markup, links included, and `%{…}` as a template.
pub fn plain(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace("%{", "&#37;{")
}

pub fn symbol_markup(key: &str) -> String {
    Piece::Symbol(key).html()
}

pub fn parameter_title(parameter: &Parameter) -> String {
    match plain(&parameter.meaning).as_str() {
        "" => symbol_markup(&parameter.key),
        meaning => format!("{meaning}, {}", symbol_markup(&parameter.key)),
    }
}

pub fn stage_title(stage: &Stage) -> String {
    match stage.name == stage.symbol {
        true => symbol_markup(&stage.symbol),
        false => format!("{}, {}", plain(&stage.name), symbol_markup(&stage.symbol)),
    }
}

pub fn line(x: Vec<f64>, y: Vec<f64>, colour: &str, width: f64) -> Points {
    Points::new(vec![x, y])
        .mode(Mode::Lines)
        .line(Line::new().color(colour.to_owned()).width(width))
}

pub fn dots(x: Vec<f64>, y: Vec<f64>, colour: &str, size: usize) -> Points {
    Points::new(vec![x, y]).mode(Mode::Markers).marker(marker(colour, size)).clip_on_axis(false)
}

pub fn rings(x: Vec<f64>, y: Vec<f64>, colour: &str, size: usize) -> Points {
    dots(x, y, colour, size).marker(marker(colour, size).symbol(MarkerSymbol::CircleOpen))
}

pub fn marker(colour: &str, size: usize) -> Marker {
    Marker::new().color(colour.to_owned()).size(size)
}

pub fn dashed(x: Vec<f64>, y: Vec<f64>, colour: &str, width: f64) -> Points {
    let style = Line::new().color(colour.to_owned()).width(width);
    line(x, y, colour, width).line(style.dash(plotly::common::DashType::Dot))
}

/// Scenery, with no place in the legend or under the pointer.
pub fn backdrop(trace: Points) -> Points {
    trace.show_legend(false).hover_info(HoverInfo::Skip)
}

/// The layout is plain JSON, because plotly.rs has a fixed number of axes and lacks some keys.
#[derive(Clone, Debug)]
pub struct Figure {
    /// The style of each trace.
    traces: Vec<String>,
    /// For each trace, how many numbers each of its coordinates has.
    lengths: Vec<Vec<usize>>,
    /// Every coordinate, in order.
    numbers: Vec<f64>,
    pub layout: Value,
}

impl Figure {
    pub fn blank() -> Self {
        let layout = json!({ "showlegend": false, "shapes": [] });
        Self { traces: Vec::new(), lengths: Vec::new(), numbers: Vec::new(), layout }
    }

    pub fn new(x: &Axis, y: &Axis) -> Self {
        Self::stacked(x, std::slice::from_ref(y))
    }

    /// Panels of equal height, the first on top, over one x axis.
    pub fn stacked(x: &Axis, panels: &[Axis]) -> Self {
        Self::weighted(x, panels, 1.0)
    }

    /// As [`Self::stacked`], with the top panel `weight` times as high as each other.
    pub fn weighted(x: &Axis, panels: &[Axis], weight: f64) -> Self {
        let mut figure = Self::blank();
        let total = weight + (panels.len() - 1) as f64;
        let edge = |below: usize| if below == panels.len() { 1.0 } else { below as f64 / total };
        for (index, panel) in panels.iter().enumerate() {
            let gap = if index == 0 { 0.0 } else { (0.16 / total).min(0.04) };
            let domain = [edge(panels.len() - index - 1), edge(panels.len() - index) - gap];
            let name = Self::panel(index).replace('y', "yaxis");
            figure.layout[name] = panel.clone().set("domain", domain.to_vec()).0;
        }
        figure.layout["xaxis"] = x.clone().set("anchor", Self::panel(panels.len() - 1)).0;
        figure
    }

    /// The name by which a trace refers to a panel's y axis.
    pub fn panel(index: usize) -> String {
        if index == 0 { "y".into() } else { format!("y{}", index + 1) }
    }

    pub fn add(&mut self, trace: Points) {
        self.push(trace.style_as_json(), &trace.coordinates);
    }

    fn push(&mut self, style: String, coordinates: &[Vec<f64>]) {
        self.traces.push(style);
        self.lengths.push(coordinates.iter().map(Vec::len).collect());
        coordinates.iter().for_each(|values| self.numbers.extend_from_slice(values));
    }

    /// A colour bar from −1 to 1, with labels at places on it.
    pub fn add_scale(
        &mut self,
        title: &str,
        [low, zero, high]: [&str; 3],
        ticks: &[(f64, String)],
    ) {
        let (places, labels): (Vec<_>, Vec<_>) = ticks.iter().cloned().unzip();
        let trace = json!({
            "type": "scatter", "mode": "markers", "showlegend": false, "hoverinfo": "skip",
            "marker": {
                "color": [0], "cmin": -1, "cmax": 1,
                "colorscale": [[0, low], [0.5, zero], [1, high]],
                "colorbar": {
                    "title": { "text": title, "side": "right" },
                    "tickvals": places, "ticktext": labels,
                    "thickness": 10, "len": 0.7, "outlinewidth": 0, "xpad": 0,
                },
            },
        });
        self.push(trace.to_string(), &[vec![f64::NAN], vec![f64::NAN]]);
    }

    pub fn show_legend(&mut self) {
        self.layout["showlegend"] = true.into();
    }

    /// For a map, whose marks are dark in either theme, since they lie on its colours. So each
    /// has a twin without points, which stands for it in the legend in the theme's ink.
    pub fn add_on_map(&mut self, trace: Points) {
        let key = trace.style_as_json().replace("--on-map", "--ink");
        self.add(trace.show_legend(false));
        self.push(key.replace("--fit-on-map", "--fit"), &[vec![f64::NAN], vec![f64::NAN]]);
    }

    /// Its lines differ in width, which a legend would otherwise even out.
    pub fn show_map_legend(&mut self) {
        self.show_legend();
        self.layout["legend"] = json!({ "itemsizing": "trace" });
    }

    /// Makes the axes as wide as `whole` needs, with unseen points at the corners of its traces.
    pub fn make_room_for(&mut self, whole: &Self) {
        let mut numbers = &whole.numbers[..];
        for (style, lengths) in whole.traces.iter().zip(&whole.lengths) {
            let ends = |&length: &usize| {
                let coordinates = numbers.split_off(..length).unwrap_or_default();
                [f64::min, f64::max]
                    .map(|pick| coordinates.iter().copied().fold(f64::NAN, pick))
                    .into()
            };
            let corners = Points::new(lengths.iter().map(ends).collect());
            let style: Value = serde_json::from_str(style).unwrap_or_default();
            let corners = corners.y_axis(style["yaxis"].as_str().unwrap_or("y"));
            self.add(backdrop(corners.mode(Mode::Markers).opacity(0.0)));
        }
    }

    pub fn add_shape(&mut self, shape: Value) {
        if let Some(shapes) = self.layout["shapes"].as_array_mut() {
            shapes.push(shape);
        }
    }

    /// A line from the top of the plot to the bottom.
    pub fn mark_x(&mut self, x: f64, colour: &str) {
        self.add_shape(json!({
            "type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1,
            "line": { "color": colour, "width": 1.5 },
        }));
    }

    /// A mark for where a control stands. A saved picture leaves it out.
    pub fn cursor_x(&mut self, x: f64) {
        self.mark_x(x, ACCENT);
        if let Some(mark) = self.layout["shapes"].as_array_mut().and_then(|all| all.last_mut()) {
            mark["name"] = "cursor".into();
        }
    }

    /// Shades stretches of the x axis, as one shape, since Plotly is slow to draw each.
    pub fn shade_x(&mut self, stretches: impl Iterator<Item = (f64, f64)>, colour: &str) {
        let path: String = stretches.map(|(from, to)| format!("M{from},0V1H{to}V0Z")).collect();
        if !path.is_empty() {
            self.add_shape(json!({
                "type": "path", "path": path, "yref": "paper", "fillcolor": colour,
                "opacity": 0.14, "line": { "width": 0 }, "layer": "below",
            }));
        }
    }

    /// As `public/plots/bridge.js` takes it: JSON, and the numbers that go into its traces.
    pub fn parts(&self) -> (String, &[f64]) {
        let Self { traces, lengths, numbers, layout } = self;
        let data = traces.join(",");
        (format!(r#"{{"data":[{data}],"lengths":{lengths:?},"layout":{layout}}}"#), numbers)
    }
}
