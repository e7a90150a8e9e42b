//! Cycles: the periodic orbits inside an attractor, and a series' episodes of each.

use std::collections::HashSet;
use std::ops::Range;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::{Layer, Mark};
use crate::app::charts::dynamics::series::count_axis;
use crate::app::charts::dynamics::series_panels::Panels;
use crate::app::charts::figure::*;
use crate::app::components::analyses::culture_conditions::CultureValues;
use crate::app::components::analyses::phase_portrait::PhasePortrait;
use crate::app::components::analyses::reference_cycles::ReferenceCycles;
use crate::app::components::controls::distance::DistanceField;
use crate::app::components::controls::fields::WholeField;
use crate::app::components::controls::series_source::{SourceControls, source};
use crate::app::components::results::card::Card;
use crate::app::components::results::suggestions::Suggestions;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Lab, field};
use crate::app::pool::task::{Done, Task};
use crate::dynamics::cycles::periodic_orbit::by_stage;
use crate::dynamics::cycles::reference_cycles::ReferenceCycle;
use crate::dynamics::diagrams::raster::rounded_up;
use crate::experiments::series::TimeSeries;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::cycles::{Compare, LagMetric};
use crate::jobs::dynamics::simulate::Simulate;
use crate::model::{Model, Spec};
use crate::report::dynamics::cycles::{headline, shortfall};
use crate::report::dynamics::stability::complex_text;
use crate::scenario::views::geometry::LONGEST_PERIOD;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, listed, significant};

type Compared = Done<Compare, (TimeSeries, Vec<LagMetric>)>;

/// Points drawn of one braid. A longer one shows its lowest strand alone.
const MOST_POINTS: usize = 6_000;

#[component]
pub fn CyclesView() -> impl IntoView {
    let lab = Lab::get();
    let references = ReferenceCycles::find(lab);
    let source = source(lab);
    let comparison = Task::job(move || {
        let (threshold, duration) =
            lab.with(|s| (s.geometry.threshold.at(&s.setup), s.geometry.duration));
        Some(Compare {
            source: source.get(),
            references: references.followed.get()?,
            threshold,
            duration,
        })
    });
    let attractor = Task::job(move || lab.with(|s| Some(Simulate::attractor(&s.setup))));
    let behaviour = Task::job(move || lab.with(|s| Some(Classify(s.setup.skeleton()))));
    let sentence = Memo::new(move |_| {
        let kind = behaviour.get().map(|done| done.output.skeleton.kind);
        Some(headline(kind, &references.all.get()?))
    });
    let headline = Signal::derive(move || Some(sentence.get()?.words));
    let figure = Signal::derive(move || sentence.get()?.figure);
    let own_values = CultureValues::new(lab);
    let headline = own_values.before(headline);
    let detail = Signal::derive(move || {
        let done = comparison.get()?;
        let all = done.input.references.iter().zip(&done.output.1);
        let found: Vec<_> = all
            .filter(|(_, by_phase)| !by_phase.episodes.is_empty())
            .map(|(reference, by_phase)| {
                format!("the {} {}", reference.noun(), counted(by_phase.episodes.len(), "time"))
            })
            .collect();
        if found.is_empty() {
            return Some("The series below follows none of them for long.".into());
        }
        let overlap = " Where two cycles look alike, it can follow both at once.";
        Some(format!(
            "The series below follows {}. Each time is called an episode.{}",
            listed(&found),
            if found.len() > 1 { overlap } else { "" }
        ))
    });
    let lag_metrics = Signal::derive(move || {
        comparison.get().map(|done| lag_metrics(lab.model.read().spec(), &done))
    });
    let layers = move || Some(layers(&*comparison.get()?, &attractor.get()?.output.run.stages));
    let label = Signal::derive(move || detail.get().unwrap_or_default());
    let no_cycles = move || {
        let is_idle =
            |reference: &ReferenceCycle| reference.cycle.period() == 1 || reference.is_on_lattice();
        let is_bare = references.all.read().as_ref()?.iter().all(is_idle);
        is_bare.then_some("No cycle was found at these values.")
    };
    view! {
        <ViewHeading title="Cycles" headline figure detail />
        <div class="controls">
            <SourceControls />
            <WholeField
                label="Up to period"
                value=field!(lab, geometry.longest_period)
                range=1..=LONGEST_PERIOD
            />
            <DistanceField label="Threshold θ" distance=field!(lab, geometry.threshold) />
            <WholeField label="Duration K" value=field!(lab, geometry.duration) range=1..=1_000 />
        </div>
        {own_values.offer(lab)}
        {references.chooser(lab)}
        <Status of=references.control />
        <Suggestions reason=no_cycles />
        <Card title="Lag-metric braids">
            <Chart id="braids" label figure=lag_metrics class="tallest" />
            <p class="caption">
                "Each thin line is how far the recent counts are from the cycle, begun at one of \
                 its steps. While the series follows the cycle, one line stays under the threshold \
                 θ. The bars at the bottom mark those episodes."
            </p>
        </Card>
        <div class="columns even">
            <PhasePortrait title="The cycles on the attractor" label layers>
                <p class="caption">
                    "Diamonds are the censuses of each episode, joined in order. Faint rings are \
                     those outside every episode."
                </p>
            </PhasePortrait>
            <div class="stack">
                {move || comparison.get().map(|done| table(episodes(&done), &[]))}
            </div>
        </div>
        {move || references.all.get().map(|all| table(orbits(&all), &[]))}
    }
}

/// The censuses that the episodes cover, which begin a period before each episode does.
fn covered<'a>(
    reference: &ReferenceCycle,
    by_phase: &'a LagMetric,
) -> impl Iterator<Item = usize> + use<'a> {
    let period = reference.cycle.period();
    by_phase.episodes.iter().flat_map(move |run| run.start + 1 - period..run.end)
}

fn layers(done: &Compared, attractor: &[Vec<f64>]) -> Vec<Layer> {
    let (track, lag_metrics) = &done.output;
    let compared = || done.input.references.iter().zip(lag_metrics);
    let inside: HashSet<_> =
        compared().flat_map(|(reference, by_phase)| covered(reference, by_phase)).collect();
    let outside = track.states.iter().enumerate().filter(|(t, _)| !inside.contains(t));
    let outside: Vec<_> = outside.map(|(_, state)| state.clone()).collect();
    let mut layers = vec![
        Layer::new("Attractor", attractor.to_vec(), PINNED, Mark::Dots(3)),
        Layer::new("In no episode", by_stage(&outside), INK, Mark::Rings(5)).faint(0.35),
    ];
    for (index, (reference, by_phase)) in compared().enumerate() {
        let colour = kind_colour(index);
        let lap = reference.cycle.period();
        let episode = |run: &Range<usize>| track.states[run.start + 1 - lap..run.end].to_vec();
        let episodes: Vec<_> = by_phase.episodes.iter().map(episode).collect();
        layers.push(Layer::curves("", &episodes, &colour, 0.6).faint(0.45));
        layers.extend(Layer::cycle(&reference.name(), &reference.cycle, &colour));
        layers.push(
            Layer::new("", by_stage(&episodes.concat()), &colour, Mark::Diamonds(5)).faint(0.7),
        );
    }
    layers
}

fn lag_metrics(spec: &Spec, done: &Compared) -> Figure {
    let (track, lag_metrics) = &done.output;
    let references = &done.input.references;
    let short = |reference: &ReferenceCycle| {
        if reference.cycle.period() == 1 {
            "Equil.".into()
        } else {
            format!("{}-cycle", reference.cycle.period())
        }
    };
    // One round scale for all, so that braids can be compared and the ticks seldom move.
    let distances = lag_metrics.iter().flat_map(|by_phase| by_phase.strands.iter().flatten());
    let top =
        rounded_up(distances.copied().filter(|distance| distance.is_finite()).fold(1e-9, f64::max));
    let scale = |reference| count_axis(&short(reference)).set("nticks", 3).range(0.0, top);
    let mut axes: Vec<_> = references.iter().map(scale).collect();
    axes.push(
        axis("Episodes")
            .set("showticklabels", false)
            .without_grid()
            .set("ticklen", 0)
            .without_zoom()
            .range(references.len() as f64 - 0.4, -0.6),
    );
    let mut panels = Panels::new(spec, track, axes, PINNED);
    for (index, (reference, by_phase)) in references.iter().zip(lag_metrics).enumerate() {
        let colour = kind_colour(index);
        let length = track.states.len();
        let lowest = || {
            vec![
                (0..length)
                    .map(|t| by_phase.strands.iter().map(|s| s[t]).fold(f64::NAN, f64::min))
                    .collect(),
            ]
        };
        let strands = if by_phase.strands.len() * length > MOST_POINTS {
            lowest()
        } else {
            by_phase.strands.clone()
        };
        let joined =
            |values: &Vec<f64>| values.iter().copied().chain([f64::NAN]).collect::<Vec<_>>();
        let (x, y) = (
            strands.iter().flat_map(|_| joined(&panels.times)).collect(),
            strands.iter().flat_map(joined).collect(),
        );
        panels.figure.add(
            backdrop(line(x, y, &colour, 0.8))
                .y_axis(Figure::panel(index + 1))
                .name(plain(&reference.name()))
                .show_legend(true),
        );
        panels.level(index + 1, done.input.threshold);
        let half = panels.times.get(1).map_or(0.5, |second| (second - panels.times[0]) / 2.0);
        let bars: Vec<_> = by_phase
            .episodes
            .iter()
            .flat_map(|run| {
                [panels.times[run.start] - half, panels.times[run.end - 1] + half, f64::NAN]
            })
            .collect();
        let heights = vec![index as f64; bars.len()];
        panels.figure.add(
            backdrop(line(bars, heights, &colour, 7.0)).y_axis(Figure::panel(references.len() + 1)),
        );
        panels.mark(covered(reference, by_phase), "", &colour);
    }
    panels.figure.show_legend();
    panels.figure
}

fn episodes(done: &Compared) -> Sheet {
    let (track, lag_metrics) = &done.output;
    let rows = done.input.references.iter().zip(lag_metrics).map(|(reference, by_phase)| {
        let runs: Vec<_> = by_phase.episodes.iter().map(|run| track.stretch(run)).collect();
        vec![
            Cell::Text(reference.name()),
            Cell::Prose(if runs.is_empty() { "none".into() } else { runs.join(", ") }),
        ]
    });
    Sheet::new("Episodes", ["Cycle", "When"], rows)
        .caption("The censuses that an episode covers begin one period earlier.")
}

fn orbits(references: &[ReferenceCycle]) -> Sheet {
    let rows = references.iter().filter(|reference| !reference.is_on_lattice()).map(|reference| {
        let point: Vec<_> =
            reference.cycle.points[0].iter().map(|&count| significant(count, 5)).collect();
        let multipliers: Vec<_> = reference.cycle.eigenvalues().map(complex_text).collect();
        vec![
            Cell::Text(reference.name()),
            Cell::percent(reference.share),
            Cell::Text(point.join(", ")),
            Cell::Text(multipliers.join(", ")),
        ]
    });
    let header = ["Cycle", "Time within θ", "Through", "Multipliers"];
    let found = references
        .iter()
        .filter(|reference| !reference.is_on_lattice())
        .map(|reference| &reference.cycle);
    Sheet::new("Periodic orbits", header, rows).caption(format!(
        "Ranked by how much of a long run without noise is spent within θ of each. Cycles that lie \
         close together count the same time. {}",
        shortfall(found).unwrap_or("A search can miss a cycle.".into())
    ))
}
