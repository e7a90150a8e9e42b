//! Panels side by side and in rows, as one figure. `public/plots/grid.js` places them.

use std::collections::HashSet;

use leptos::prelude::*;
use serde_json::json;

use super::chart::Chart;
use super::figure::*;

/// Plotly takes seconds over more.
pub const MOST_PANELS: usize = 60;
/// Letters in a line of a panel's title.
pub const LONGEST_LINE: usize = 26;

pub struct Grid {
    pub figure: Figure,
    /// The names that are in the legend already.
    named: HashSet<String>,
    panels: usize,
}

/// A user's text, cut to fit over a panel.
pub fn shortened(text: &str) -> String {
    // Names that begin alike differ at their ends.
    let letters: Vec<_> = text.chars().collect();
    if letters.len() <= LONGEST_LINE {
        return text.into();
    }
    let [start, end] = [&letters[..LONGEST_LINE / 2], &letters[letters.len() - LONGEST_LINE / 2..]];
    start.iter().chain(&['…']).chain(end).collect()
}

impl Grid {
    /// The panels share the range of y, and also that of x if `shares_x`. A title is markup.
    pub fn new(x: &Axis, y: &Axis, titles: Vec<String>, shares_x: bool) -> Self {
        let mut figure = Figure::new(x, y);
        let panels = titles.len();
        if panels > 1 {
            figure.layout["meta"] = json!({ "panels": titles, "sharesX": shares_x });
        } else if let Some(title) = titles.first().filter(|title| !title.is_empty()) {
            let text = title.replace("<br>", ": ");
            figure.layout["legend"] = json!({ "title": { "text": format!("{text}  ") } });
        }
        figure.show_legend();
        Self { figure, named: HashSet::new(), panels }
    }

    /// The first trace of each name stands for all in the legend. One with no name is scenery.
    pub fn add(&mut self, panel: usize, name: &str, trace: Points) {
        let is_first = !name.is_empty() && self.named.insert(name.into());
        let trace = if name.is_empty() { backdrop(trace) } else { trace.name(name) };
        self.place(panel, trace.show_legend(is_first));
    }

    /// For a trace that its panel's title names, so that the legend need not.
    pub fn add_unlisted(&mut self, panel: usize, name: &str, trace: Points) {
        self.place(panel, trace.name(name).show_legend(false));
    }

    fn place(&mut self, panel: usize, trace: Points) {
        let up = Figure::panel(panel.min(self.panels.saturating_sub(1)));
        self.figure.add(trace.x_axis(up.replace('y', "x")).y_axis(up));
    }
}

/// A chart as tall as its panels need.
#[component]
pub fn GridChart(
    id: &'static str,
    #[prop(into)] label: Signal<String>,
    figure: Signal<Option<Figure>>,
    #[prop(into)] panels: Signal<usize>,
) -> impl IntoView {
    let rows = move || {
        let [two, three, four] = [2, 3, 4].map(|across| panels.get().div_ceil(across));
        format!("--rows-of-2: {two}; --rows-of-3: {three}; --rows-of-4: {four}")
    };
    view! {
        <div class="panels" style=rows>
            <Chart id label figure />
        </div>
    }
}
