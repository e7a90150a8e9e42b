//! A plot small enough to stand on a button, with no axes but its range.

use leptos::prelude::*;

use crate::data::import::answer::Sparklines;
use crate::text::{exact, round_significant};

const WIDTH: f64 = 150.0;
const HEIGHT: f64 = 48.0;
const MARGIN: f64 = 3.0;

/// `None` if there is nothing to draw.
pub fn sketch(sketch: &Sparklines) -> Option<impl IntoView + use<>> {
    let ends = |axis: usize| {
        let values = || sketch.lines.iter().flatten().map(move |point| point[axis]);
        Some([values().reduce(f64::min)?, values().reduce(f64::max)?])
    };
    let (across, up) = (ends(0)?, ends(1)?);
    let place = |value: f64, [low, high]: [f64; 2], length: f64| {
        let share = (value - low) / (high - low);
        MARGIN + (length - 2.0 * MARGIN) * if share.is_finite() { share } else { 0.5 }
    };
    let mut path = String::new();
    for line in &sketch.lines {
        for (index, &[x, y]) in line.iter().enumerate() {
            let verb = if index == 0 || sketch.is_scatter { 'M' } else { 'L' };
            let (x, y) = (place(x, across, WIDTH), HEIGHT - place(y, up, HEIGHT));
            // A stroke of no length shows as a dot.
            path += &format!("{verb}{},{}h0", x.round(), y.round());
        }
    }
    let range = up.map(|end| exact(round_significant(end, 4))).join(" to ");
    Some(view! {
        <span class="sketch" aria-hidden="true">
            <svg viewBox=format!("0 0 {WIDTH} {HEIGHT}")>
                <path d=path stroke-width=if sketch.is_scatter { "5" } else { "1.5" } />
            </svg>
            <small>{(!sketch.is_of_dates).then_some(range)}</small>
        </span>
    })
}
