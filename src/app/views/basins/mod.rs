//! Basins: which attractor, or which phase of one, each start leads to.

mod picture;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::series_panels::Panels;
use crate::app::charts::figure::*;
use crate::app::charts::raster::Raster;
use crate::app::components::analyses::culture_conditions::CultureValues;
use crate::app::components::controls::axis_controls::stage_options;
use crate::app::components::controls::fields::Check;
use crate::app::components::controls::habitat::{Habitat, HabitatCheck};
use crate::app::components::controls::selects::Select;
use crate::app::components::controls::series_source::{SourceControls, source};
use crate::app::components::controls::slider::Slider;
use crate::app::components::results::card::Card;
use crate::app::components::results::suggestions::Suggestions;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Binding, Lab};
use crate::app::pool::task::Task;
use crate::dynamics::attractors::basin_targets::BasinTargets;
use crate::dynamics::attractors::coexistence::FoundAttractor;
use crate::experiments::basin_history::BasinHistory;
use crate::experiments::series::SeriesSource;
use crate::jobs::dynamics::basins::{Attractors, Slice, Switches};
use crate::model::Model;
use crate::model::setup::Setup;
use crate::report::dynamics::basins::Labels;
use crate::report::dynamics::stability::held_totals;
use crate::scenario::Scenario;
use crate::sheet::{Cell, Sheet};
use crate::text::{self};
use picture::{MOST_NAMED, Painted, colour, draw};

const SIZE: usize = 240;

#[component]
pub fn BasinsView() -> impl IntoView {
    let lab = Lab::get();
    let raster = Raster::default();
    let model = lab.part(|scenario| Attractors::of(scenario).0);
    let attractors = Task::job(move || Some(Attractors(model.get())));
    let source = source(lab);
    let is_observed = Memo::new(move |_| matches!(*source.read(), SeriesSource::Culture { .. }));
    let linked = lab.part(|scenario| scenario.geometry.composite);
    let composite = Binding::new(
        Memo::new(move |_| linked.get().unwrap_or_else(|| is_observed.get())),
        move |shown| lab.edit(|scenario| scenario.geometry.composite = Some(shown)),
    );
    // A run is left out, since each click would move it and so begin a new slice.
    let censuses = Memo::new(move |_| {
        (is_observed.get() && composite.get()).then(|| source.read().track().states)
    });
    let wanted = Memo::new(move |_| {
        let done =
            attractors.get().filter(|done| *done.input.0.model.underlying() == lab.model.get())?;
        let BasinTargets { members, spans, .. } = &done.output;
        let spans = &widened(spans, censuses.read().as_deref().unwrap_or_default());
        Some(lab.with(|s| {
            (
                slice(s, &done.input.0, members, spans),
                Labels::new(&done.input.0, members, s.geometry.by_phase),
            )
        }))
    });
    let frame = RwSignal::new(None::<Painted>);
    let resting_model = lab.sliding.at_rest(model);
    let resting = lab.sliding.rested(wanted);
    let is_at_rest = move || resting.read().is_some() && resting_model.get() == model.get();
    let drawing = Task::new(
        move || Some((wanted.get()?, is_at_rest(), lab.theme())),
        move |((slice, labels), is_fine, _), control| {
            draw(slice, labels, is_fine, raster, frame, control)
        },
    );
    let switches = Task::job(move || {
        let (Slice { setup, members, .. }, _) = wanted.get()?;
        Some(Switches { setup, members, source: source.get() })
    });
    let headline = Signal::derive(move || {
        let Painted { labels, counts, .. } = frame.get()?;
        Some(labels.headline(&counts))
    });
    let own_values = CultureValues::new(lab);
    let headline = own_values.before(headline);
    let detail = Signal::derive(move || {
        let done = switches.get()?;
        let held = held_totals(&done.input.setup).map(|total| {
            format!("{total}, and each start on the slice is adjusted to that total. ")
        });
        Some(held.collect::<String>() + &done.output.in_words())
    });
    let figure = Signal::derive(move || {
        let painted = frame.get()?;
        let start = lab.with(|scenario| scenario.setup.start.clone());
        let mut figure = picture::figure(&painted, &start);
        if let Some((done, found)) =
            composite.get().then(|| switches.get().zip(attractors.get())).flatten()
        {
            picture::add_composite(&mut figure, &painted, &done.output, &found.output.saddles);
        }
        Some(figure)
    });
    let advice = move || match composite.get() && lab.model.read().dimension() > 2 {
        true => {
            "The series is projected on the slice, and each census has the colour of its own \
             basin. Click the slice to start a run there."
        }
        false => "Click the slice to start a run there.",
    };
    let series = Signal::derive(move || {
        let done = switches.get()?;
        let BasinHistory { track, basins, rhythm, .. } = &done.output;
        let labels =
            Labels::new(&done.input.setup, &done.input.members, lab.with(|s| s.geometry.by_phase));
        let mut panels = Panels::new(done.input.setup.model.spec(), track, Vec::new(), PINNED);
        for (label, name) in labels.names.iter().enumerate().take(MOST_NAMED) {
            let inside = (0..basins.len()).filter(|&t| labels.of(basins[t]) == label);
            panels.mark(inside, name, &colour(&labels, label));
        }
        let shifts = rhythm.iter().flat_map(|rhythm| &rhythm.shifts);
        shifts.take(60).for_each(|&t| panels.figure.mark_x(panels.times[t], ACCENT));
        Some(panels.figure)
    });
    let shares = move || {
        let Painted { labels, counts, .. } = frame.get()?;
        let total = counts.iter().sum::<usize>() as f64;
        let rows = labels
            .names
            .iter()
            .zip(&counts)
            .map(|(name, &count)| vec![Cell::text(name), Cell::percent(count as f64 / total)]);
        Some(table(Sheet::new("Shares of the slice", ["Leads to", "Share"], rows), &[]))
    };
    let clicked = move |x: f64, y: f64| {
        lab.edit(|s| {
            for (stage, count) in s.geometry.slice.into_iter().zip([x, y]).rev() {
                let floor = if s.setup.model.counts_animals() { 0.0 } else { f64::MIN };
                s.setup.start[stage] = text::round_significant(count.max(floor), 3);
            }
        });
    };
    let side = move |side: usize| {
        lab.bind(
            move |s| s.geometry.slice[side],
            move |s, stage| {
                let slice = &mut s.geometry.slice;
                if slice[1 - side] == stage {
                    slice.swap(0, 1)
                } else {
                    slice[side] = stage
                }
                s.zooms.clear();
            },
        )
    };
    let phased =
        Signal::derive(move || wanted.read().as_ref().is_some_and(|(_, labels)| labels.by_phase));
    let by_phase =
        Binding::new(phased, move |by_phase| lab.edit(|s| s.geometry.by_phase = Some(by_phase)));
    let colours = vec![(false, "Attractor".to_owned()), (true, "Phase of the cycle".to_owned())];
    let held = lab.part(|s| {
        (0..s.setup.start.len()).filter(|i| !s.geometry.slice.contains(i)).collect::<Vec<_>>()
    });
    let depth = move |stage: usize| {
        let span = Signal::derive(move || {
            let found = attractors.get().and_then(|done| done.output.spans.get(stage).copied());
            found.unwrap_or((0.0, 1.0))
        });
        let count = lab.part(move |s| s.setup.start.get(stage).copied().unwrap_or(0.0));
        let value = Binding::new(count, move |count| {
            lab.adjust("depth", |s| s.setup.start[stage] = text::round_significant(count, 3));
        });
        let name = lab.peek(|s| s.spec().stages.get(stage).map(|stage| stage.name.clone()));
        let label = format!("Slice at {}", name.unwrap_or_default());
        view! {
            <div class="stepper wide">
                <span>{label.clone()}" = "{move || text::exact(count.get())}</span>
                <Slider label value span step=None />
            </div>
        }
    };
    let one_colour = move || {
        let is_one = frame.read().as_ref()?.counts.iter().filter(|&&count| count > 0).count() == 1;
        is_one.then_some("The slice is one colour, so it has no boundary to show.")
    };
    view! {
        <ViewHeading title="Basins" headline detail />
        <div class="controls">
            <Show when=move || { lab.model.read().dimension() > 1 }>
                <Select label="Across" value=side(0) options=stage_options(lab) />
                <Select label="Up" value=side(1) options=stage_options(lab) />
            </Show>
            <Select label="Colour by" value=by_phase options=colours />
            <SourceControls />
            <HabitatCheck />
        </div>
        <Habitat />
        {own_values.offer(lab)}
        <Status of=attractors.control />
        <Status of=drawing.control />
        <Suggestions reason=one_colour />
        <div class="columns even">
            <section class="card">
                <Chart
                    id="basins"
                    label=Signal::derive(move || headline.get().unwrap_or_default())
                    figure
                    node=raster.node
                    class="tall"
                    on_click=clicked
                />
                {move || held.get().into_iter().map(depth).collect_view()}
                <div class="controls">
                    <Check label="Draw the series and the saddle" value=composite />
                    <span class="aside">{advice}</span>
                </div>
            </section>
            <div class="stack">
                <Card title="The basin of each census">
                    <Chart
                        id="switches"
                        label=Signal::derive(move || detail.get().unwrap_or_default())
                        figure=series
                    />
                    <p class="caption">
                        "A line marks a lasting change in the cycle’s timing (a phase shift): \
                         another phase then fits the counts best for at least one full cycle. A \
                         crossing is a census that lands outside the basin expected from the \
                         census before. Crossings are often undone."
                    </p>
                </Card>
                {shares}
            </div>
        </div>
    }
}

/// So that they take in these states too.
fn widened(spans: &[(f64, f64)], states: &[Vec<f64>]) -> Vec<(f64, f64)> {
    let span = |(stage, &span): (usize, &(f64, f64))| {
        let counts = states.iter().filter_map(|state| state.get(stage));
        counts.fold(span, |(low, high), count| (low.min(1.05 * count), high.max(1.05 * count)))
    };
    spans.iter().enumerate().map(span).collect()
}

fn slice(
    scenario: &Scenario,
    model: &Setup,
    members: &[FoundAttractor],
    spans: &[(f64, f64)],
) -> Slice {
    let stages = scenario.geometry.slice;
    let span = |side: usize| {
        let zoomed = scenario.zooms.get(["basins.x", "basins.y"][side]);
        zoomed.map_or(spans[stages[side]], |range| (range[0], range[1]))
    };
    let mut start = scenario.setup.start.clone();
    stages.iter().for_each(|&stage| start[stage] = 0.0);
    let size = if start.len() == 1 { (4 * SIZE, 1) } else { (SIZE, SIZE) };
    let setup = Setup { start, ..model.clone() };
    Slice {
        setup,
        members: members.to_vec(),
        stages,
        spans: [span(0), span(1)],
        size,
        rows: 0..size.1,
    }
}
