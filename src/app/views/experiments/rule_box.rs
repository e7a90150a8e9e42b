//! The box of a control rule, drawn on the attractor.

use leptos::prelude::*;

use super::observing::by_heat;
use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::portrait;
use crate::app::charts::figure::*;
use crate::app::components::results::card::Card;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::Lab;
use crate::app::pool::task::Task;
use crate::dynamics::lyapunov::hot_spots::Sensitivity;
use crate::dynamics::runs::interventions::Rule;
use crate::jobs::dynamics::interventions::HotSpots;
use crate::model::setup::Setup;
use crate::scenario::views::experiments::UNBOUNDED;
use crate::scenario::views::simulate::Portrait;
use crate::sorting::SharedSort;

/// An axis ends at so many times the top of the box, if the attractor goes on beyond that.
const MAGNIFIED: f64 = 4.0;

pub fn show(lab: Lab) -> impl IntoView {
    let task = Task::job(move || Some(HotSpots(lab.with(|scenario| scenario.setup.skeleton()))));
    let rule = lab.part(|scenario| scenario.experiments.rule.clone());
    let figure = Signal::derive(move || {
        let done = task.get().filter(|done| done.input.0.start.len() == rule.read().low.len())?;
        Some(figure(&done.input.0, &done.output, &rule.read()))
    });
    view! {
        <Status of=task.control />
        <Card title="The box on the attractor">
            <Chart id="box" label="The rule’s box, on the attractor" figure class="tall" />
            <p class="caption">
                "Colours show how much a small change grows (local exponents), as under Hot spots. \
                 If the box covers only low counts, the plot zooms in on them."
            </p>
        </Card>
    }
}

/// On the first two stages that the box has a side in.
fn figure(setup: &Setup, found: &Sensitivity, rule: &Rule) -> Figure {
    let is_free = |&stage: &usize| rule.low[stage] <= -UNBOUNDED && rule.high[stage] >= UNBOUNDED;
    let mut stages: Vec<_> = (0..rule.low.len()).collect();
    stages.order_by_key(is_free);
    stages.truncate(2);
    stages.order_by(Ord::cmp);
    let plane = [stages[0], stages[stages.len() - 1]];
    let mut figure = portrait(setup, Portrait::Plane(plane[0], plane[1]), by_heat(found));
    let mut side = |place: usize| {
        let stage = plane[place];
        let counts = found.spots.iter().map(|spot| spot.state[stage]);
        let [least, most] = [f64::min, f64::max].map(|pick| counts.clone().fold(0.0, pick));
        // One variable is drawn against its next count, which the box does not bound.
        if place == stages.len() {
            return [least, most];
        }
        let top = MAGNIFIED * rule.high[stage];
        if top > 0.0 && top < most {
            figure.layout[["xaxis", "yaxis"][place]]["range"] =
                vec![least - 0.03 * top, top].into();
        }
        let end = |limit: f64, open: f64| if limit.abs() < UNBOUNDED { limit } else { open };
        [end(rule.low[stage], least), end(rule.high[stage], most)]
    };
    let [left, right] = side(0);
    let [bottom, top] = side(1);
    let (x, y) = (vec![left, right, right, left, left], vec![bottom, bottom, top, top, bottom]);
    figure.add(line(x, y, INK, 2.0).name("The box"));
    figure
}
