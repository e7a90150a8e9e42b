//! The series as one joined orbit on the attractor, over a span of time.

use leptos::prelude::*;

use crate::app::charts::dynamics::portrait::{Layer, Mark};
use crate::app::charts::figure::*;
use crate::app::components::controls::fields::{Check, TimeField};
use crate::app::components::results::view_heading::Status;
use crate::app::lab::{Binding, Lab, field};
use crate::app::pool::task::Task;
use crate::data::timing::TimeUnit;
use crate::dynamics::cycles::periodic_orbit::by_stage;
use crate::jobs::dynamics::simulate::{Simulate, Simulation};
use crate::jobs::dynamics::stability::SaddleStudy;

#[derive(Clone, Copy)]
pub struct WholeOrbit {
    is_shown: Binding<bool>,
    span: Binding<[Option<f64>; 2]>,
    attractor: Task<Simulate, Simulation>,
}

impl WholeOrbit {
    pub fn new(lab: Lab) -> Self {
        let is_shown = field!(lab, geometry.whole_orbit);
        let attractor = Task::job(move || {
            is_shown.get().then(|| lab.with(|s| Simulate::attractor(&s.setup_in_habitat())))
        });
        Self { is_shown, span: field!(lab, geometry.span), attractor }
    }

    /// `None` if the eigenspaces are to be drawn instead.
    pub fn layers(self, study: &SaddleStudy) -> Option<Vec<Layer>> {
        let attractor = self.attractor.get()?.output.run.stages.clone();
        let states = self.states(study);
        let first = states.iter().find(|state| state.iter().all(|count| count.is_finite()));
        let colour = stage_colour(0);
        Some(vec![
            Layer::new("Attractor", attractor, ACCENT, Mark::Dots(3)),
            Layer::new(
                "Equilibrium",
                study.equilibria[study.chosen].stages(),
                INK,
                Mark::Diamonds(10),
            ),
            Layer::new("", by_stage(&states), &colour, Mark::Line(1.0)).faint(0.6),
            Layer::new("Series", by_stage(&states), &colour, Mark::Rings(8)),
            Layer::new(
                "First of the span",
                by_stage(&Vec::from_iter(first.cloned())),
                &colour,
                Mark::Dots(9),
            ),
        ])
    }

    fn states(self, SaddleStudy { track, .. }: &SaddleStudy) -> Vec<Vec<f64>> {
        let [from, to] = self.span.get();
        let span = from.unwrap_or(f64::MIN)..=to.unwrap_or(f64::MAX);
        let within =
            track.states.iter().enumerate().filter(|(t, _)| span.contains(&track.time(*t)));
        within.map(|(_, state)| state.clone()).collect()
    }

    pub fn controls(self, unit: Memo<Option<TimeUnit>>) -> impl IntoView {
        let end = move |side: usize| {
            self.span.zoom(move |all| all[side], move |all, time| all[side] = time)
        };
        let [from, to] = [0, 1].map(end);
        let fields = move || {
            let unit = unit.get().filter(|_| self.is_shown.get())?;
            Some(view! {
                <TimeField side="From" placeholder="first" unit value=from />
                <TimeField side="To" placeholder="last" unit value=to />
            })
        };
        view! {
            <Status of=self.attractor.control />
            <div class="controls">
                <Check label="The whole orbit, on the attractor" value=self.is_shown />
                {fields}
            </div>
        }
    }
}
