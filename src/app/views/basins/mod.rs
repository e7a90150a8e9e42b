//! Basins: which attractor, or which phase of one, each start leads to.

mod picture;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::figure::*;
use crate::app::charts::raster::Raster;
use crate::app::charts::tracks::Panels;
use crate::app::components::axis_controls::stage_options;
use crate::app::components::card::Card;
use crate::app::components::elsewhere::Elsewhere;
use crate::app::components::finding::{Finding, Status};
use crate::app::components::selects::Select;
use crate::app::components::slider::Slider;
use crate::app::components::source::{SourceControls, source};
use crate::app::components::table::table;
use crate::app::lab::{Binding, Lab};
use crate::app::task::Task;
use crate::jobs::basins::{Attractors, Itinerary, Labels, Slice, Switches, Territory};
use crate::model::Model;
use crate::model::setup::Setup;
use crate::scenario::Scenario;
use crate::sheet::{Cell, Sheet};
use crate::text::{self, counted, listed, percent};
use picture::{MOST_NAMED, Painted, colour, draw};

const SIZE: usize = 240;

#[component]
pub fn BasinsView() -> impl IntoView {
    let (lab, raster) = (Lab::get(), Raster::default());
    // The attractors do not depend on the start, so a click does not begin a new search.
    let model =
        lab.part(|s| Setup { start: Setup::new(&s.setup.model).start, ..s.setup.skeleton() });
    let attractors = Task::job(move || Some(Attractors(model.get())));
    let wanted = Memo::new(move |_| {
        let done = attractors.get().filter(|done| done.input.0.model == lab.model.get())?;
        let Territory { members, spans } = &done.output;
        Some(lab.with(|s| {
            (slice(s, &done.input.0, members, spans), Labels::new(members, s.anatomy.by_phase))
        }))
    });
    let frame = RwSignal::new(None::<Painted>);
    let (resting_model, resting) = (lab.sliding.at_rest(model), lab.sliding.rested(wanted));
    let is_at_rest = move || resting.read().is_some() && resting_model.get() == model.get();
    let drawing = Task::new(
        move || Some((wanted.get()?, is_at_rest(), lab.theme.get())),
        move |((slice, labels), is_fine, _), control| {
            draw(slice, labels, is_fine, raster, frame, control)
        },
    );
    let source = source(lab);
    let switches = Task::job(move || {
        let (Slice { setup, members, .. }, _) = wanted.get()?;
        Some(Switches { setup, members, source: source.get() })
    });
    let headline = Signal::derive(move || {
        let Painted { labels, counts, .. } = frame.get()?;
        let total = counts.iter().sum::<usize>() as f64;
        Some(match &labels.names[..] {
            [only, _] if counts[1] == 0 => {
                format!("Every start on this slice leads to: {}", only.to_lowercase())
            }
            [_, _, _, _, _, ..] => {
                format!("{} share this slice", counted(labels.undetermined(), "basin"))
            }
            names => {
                let present = names.iter().zip(counts).filter(|&(_, count)| count > 0);
                listed(
                    present
                        .map(|(name, count)| format!("{name}: {}", percent(count as f64 / total))),
                )
            }
        })
    });
    let detail = Signal::derive(move || {
        let done = switches.get()?;
        let Itinerary { track, jumps, .. } = &done.output;
        let at = listed(jumps.iter().map(|&t| track.unit.text(track.time(t))));
        Some(match jumps.len() {
            0 => "The series stays in step. Click the slice to start a run there.".into(),
            1 => format!(
                "The series switches basin once, at {at}. Click the slice to start a run there."
            ),
            count => format!("The series switches basin {count} times, at {at}."),
        })
    });
    let figure = Signal::derive(move || {
        let start = lab.with(|scenario| scenario.setup.start.clone());
        Some(picture::figure(frame.read().as_ref()?, &start))
    });
    let series = Signal::derive(move || {
        let done = switches.get()?;
        let Itinerary { track, destinies, jumps } = &done.output;
        let labels = Labels::new(&done.input.members, lab.with(|s| s.anatomy.by_phase));
        let mut panels = Panels::new(done.input.setup.model.spec(), track, Vec::new(), PINNED);
        for (label, name) in labels.names.iter().enumerate().take(MOST_NAMED) {
            let own = (0..destinies.len()).filter(|&t| labels.of(destinies[t]) == label);
            panels.mark(own, name, &colour(&labels, label));
        }
        jumps.iter().take(60).for_each(|&t| panels.figure.mark_x(panels.times[t], ACCENT));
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
            for (stage, count) in s.anatomy.slice.into_iter().zip([x, y]).rev() {
                let floor = if s.setup.model.counts_animals() { 0.0 } else { f64::MIN };
                s.setup.start[stage] = text::round_significant(count.max(floor), 3);
            }
        });
    };
    let side = move |side: usize| {
        lab.bind(
            move |s| s.anatomy.slice[side],
            move |s, stage| {
                let slice = &mut s.anatomy.slice;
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
        Binding::new(phased, move |by_phase| lab.edit(|s| s.anatomy.by_phase = Some(by_phase)));
    let colours = vec![(false, "Attractor".to_owned()), (true, "Phase of the cycle".to_owned())];
    let held = lab.part(|s| {
        (0..s.setup.start.len()).filter(|i| !s.anatomy.slice.contains(i)).collect::<Vec<_>>()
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
        let name = lab.peek(|s| s.spec().stages.get(stage).map(|own| own.name.clone()));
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
        <Finding title="Basins" headline detail />
        <div class="controls">
            <Show when=move || { lab.model.read().dimension() > 1 }>
                <Select label="Across" value=side(0) options=stage_options(lab) />
                <Select label="Up" value=side(1) options=stage_options(lab) />
            </Show>
            <Select label="Colour by" value=by_phase options=colours />
            <SourceControls />
        </div>
        <Status of=attractors.control />
        <Status of=drawing.control />
        <Elsewhere reason=one_colour />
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
            </section>
            <div class="stack">
                <Card title="The basin of each census">
                    <Chart
                        id="switches"
                        label=Signal::derive(move || detail.get().unwrap_or_default())
                        figure=series
                    />
                    <p class="caption">
                        "A line marks a census that is not where the one before would have led."
                    </p>
                </Card>
                {shares}
            </div>
        </div>
    }
}

fn slice(
    scenario: &Scenario,
    model: &Setup,
    members: &[crate::dynamics::coexistence::Member],
    spans: &[(f64, f64)],
) -> Slice {
    let stages = scenario.anatomy.slice;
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
