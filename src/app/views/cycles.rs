//! Cycles: the periodic orbits inside an attractor, and a series' episodes of each.

use std::collections::HashSet;
use std::ops::Range;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::{Layer, Mark};
use crate::app::charts::dynamics::series::count_axis;
use crate::app::charts::dynamics::series_panels::Panels;
use crate::app::charts::figure::*;
use crate::app::components::analyses::culture_conditions::OwnValues;
use crate::app::components::analyses::phase_portrait::StateSpace;
use crate::app::components::analyses::reference_cycles::Landmarks;
use crate::app::components::controls::distance::DistanceField;
use crate::app::components::controls::fields::WholeField;
use crate::app::components::controls::series_source::{SourceControls, source};
use crate::app::components::results::card::Card;
use crate::app::components::results::finding::{Finding, Status};
use crate::app::components::results::suggestions::Elsewhere;
use crate::app::components::results::table::table;
use crate::app::lab::{Lab, field};
use crate::app::pool::task::{Done, Task};
use crate::dynamics::cycles::periodic_orbit::by_stage;
use crate::dynamics::diagrams::raster::rounded_up;
use crate::experiments::series::Track;
use crate::jobs::dynamics::cycles::{Braided, Compare, Landmark, shortfall};
use crate::jobs::dynamics::simulate::Simulate;
use crate::jobs::dynamics::stability::complex_text;
use crate::model::{Model, Spec};
use crate::scenario::views::anatomy::LONGEST_PERIOD;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, listed, percent, significant};

type Compared = Done<Compare, (Track, Vec<Braided>)>;

/// Points drawn of one braid. A longer one shows its lowest strand alone.
const MOST_POINTS: usize = 6_000;

#[component]
pub fn CyclesView() -> impl IntoView {
    let lab = Lab::get();
    let (landmarks, source) = (Landmarks::find(lab), source(lab));
    let comparison = Task::job(move || {
        let (threshold, duration) =
            lab.with(|s| (s.anatomy.threshold.at(&s.setup), s.anatomy.duration));
        Some(Compare {
            source: source.get(),
            landmarks: landmarks.followed.get()?,
            threshold,
            duration,
        })
    });
    let attractor = Task::job(move || lab.with(|s| Some(Simulate::attractor(&s.setup))));
    let headline = Signal::derive(move || {
        Some(
            match landmarks
                .all
                .get()?
                .first()
                .filter(|first| !first.is_on_lattice() && first.share > 0.0)
            {
                Some(first) => format!(
                    "{}: the skeleton is near it {} of the time",
                    first.name,
                    percent(first.share)
                ),
                None => "The skeleton stays near none of the cycles found".into(),
            },
        )
    });
    let own_values = OwnValues::new(lab);
    let headline = own_values.before(headline);
    let detail = Signal::derive(move || {
        let done = comparison.get()?;
        let found = done
            .input
            .landmarks
            .iter()
            .zip(&done.output.1)
            .filter(|(_, braid)| !braid.episodes.is_empty());
        Some(
            match listed(found.map(|(own, braid)| {
                format!(
                    "{} of the {}",
                    counted(braid.episodes.len(), "episode"),
                    own.name[..1].to_lowercase() + &own.name[1..]
                )
            })) {
                none if none.is_empty() => "The series has no episode of these cycles.".into(),
                found => format!("The series has {found}."),
            },
        )
    });
    let braids =
        Signal::derive(move || comparison.get().map(|done| braids(lab.model.read().spec(), &done)));
    let layers = move || Some(layers(&*comparison.get()?, &attractor.get()?.output.run.stages));
    let label = Signal::derive(move || detail.get().unwrap_or_default());
    let no_cycles = move || {
        let is_idle = |own: &Landmark| own.cycle.period() == 1 || own.is_on_lattice();
        let is_bare = landmarks.all.read().as_ref()?.iter().all(is_idle);
        is_bare.then_some("No cycle of the skeleton was found here.")
    };
    view! {
        <Finding title="Cycles" headline detail />
        <div class="controls">
            <SourceControls />
            <WholeField
                label="Up to period"
                value=field!(lab, anatomy.longest_period)
                range=1..=LONGEST_PERIOD
            />
            <DistanceField label="Threshold θ" distance=field!(lab, anatomy.threshold) />
            <WholeField label="Duration K" value=field!(lab, anatomy.duration) range=1..=1_000 />
        </div>
        {own_values.offer(lab)}
        {landmarks.chooser(lab)}
        <Status of=landmarks.control />
        <Elsewhere reason=no_cycles />
        <Card title="Lag-metric braids">
            <Chart id="braids" label figure=braids class="tallest" />
            <p class="caption">
                "Each strand is the mean distance from one phase of a cycle. While the series \
                 follows "
                "the cycle the braid unplaits, and one strand stays under θ. The bars are the \
                 episodes."
            </p>
        </Card>
        <div class="columns even">
            <StateSpace title="The cycles on the attractor" label layers>
                <p class="caption">
                    "Diamonds are the censuses of each episode, joined in order. Faint rings are \
                     those outside every episode."
                </p>
            </StateSpace>
            <div class="stack">
                {move || comparison.get().map(|done| table(episodes(&done), &[]))}
            </div>
        </div>
        {move || landmarks.all.get().map(|all| table(orbits(&all), &[]))}
    }
}

/// The censuses that the episodes cover, which begin a period before each episode does.
fn covered<'a>(landmark: &Landmark, braid: &'a Braided) -> impl Iterator<Item = usize> + use<'a> {
    let period = landmark.cycle.period();
    braid.episodes.iter().flat_map(move |run| run.start + 1 - period..run.end)
}

fn layers(done: &Compared, attractor: &[Vec<f64>]) -> Vec<Layer> {
    let (track, braids) = &done.output;
    let compared = || done.input.landmarks.iter().zip(braids);
    let inside: HashSet<_> = compared().flat_map(|(own, braid)| covered(own, braid)).collect();
    let outside = track.states.iter().enumerate().filter(|(t, _)| !inside.contains(t));
    let outside: Vec<_> = outside.map(|(_, state)| state.clone()).collect();
    let mut layers = vec![
        Layer::new("Attractor", attractor.to_vec(), PINNED, Mark::Dots(3)),
        Layer::new("In no episode", by_stage(&outside), INK, Mark::Rings(5)).faint(0.35),
    ];
    for (index, (landmark, braid)) in compared().enumerate() {
        let (colour, lap) = (kind_colour(index), landmark.cycle.period());
        let episode = |run: &Range<usize>| track.states[run.start + 1 - lap..run.end].to_vec();
        let episodes: Vec<_> = braid.episodes.iter().map(episode).collect();
        layers.push(Layer::curves("", &episodes, &colour, 0.6).faint(0.45));
        layers.extend(Layer::cycle(&landmark.name, &landmark.cycle, &colour));
        layers.push(
            Layer::new("", by_stage(&episodes.concat()), &colour, Mark::Diamonds(5)).faint(0.7),
        );
    }
    layers
}

fn braids(spec: &Spec, done: &Compared) -> Figure {
    let ((track, braids), landmarks) = (&done.output, &done.input.landmarks);
    let short = |own: &Landmark| {
        if own.cycle.period() == 1 {
            "Equil.".into()
        } else {
            format!("{}-cycle", own.cycle.period())
        }
    };
    // One round scale for all, so that braids can be compared and the ticks seldom move.
    let distances = braids.iter().flat_map(|braid| braid.strands.iter().flatten());
    let top = rounded_up(distances.copied().filter(|own| own.is_finite()).fold(1e-9, f64::max));
    let scale = |own| count_axis(&short(own)).set("nticks", 3).range(0.0, top);
    let mut axes: Vec<_> = landmarks.iter().map(scale).collect();
    axes.push(
        axis("Episodes")
            .set("showticklabels", false)
            .without_grid()
            .set("ticklen", 0)
            .without_zoom()
            .range(landmarks.len() as f64 - 0.4, -0.6),
    );
    let mut panels = Panels::new(spec, track, axes, PINNED);
    for (index, (landmark, braid)) in landmarks.iter().zip(braids).enumerate() {
        let (colour, length) = (kind_colour(index), track.states.len());
        let lowest = || {
            vec![
                (0..length)
                    .map(|t| braid.strands.iter().map(|s| s[t]).fold(f64::NAN, f64::min))
                    .collect(),
            ]
        };
        let strands = if braid.strands.len() * length > MOST_POINTS {
            lowest()
        } else {
            braid.strands.clone()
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
                .name(plain(&landmark.name))
                .show_legend(true),
        );
        panels.level(index + 1, done.input.threshold);
        let half = panels.times.get(1).map_or(0.5, |second| (second - panels.times[0]) / 2.0);
        let bars: Vec<_> = braid
            .episodes
            .iter()
            .flat_map(|run| {
                [panels.times[run.start] - half, panels.times[run.end - 1] + half, f64::NAN]
            })
            .collect();
        let heights = vec![index as f64; bars.len()];
        panels.figure.add(
            backdrop(line(bars, heights, &colour, 7.0)).y_axis(Figure::panel(landmarks.len() + 1)),
        );
        panels.mark(covered(landmark, braid), "", &colour);
    }
    panels.figure.show_legend();
    panels.figure
}

fn episodes(done: &Compared) -> Sheet {
    let (track, braids) = &done.output;
    let rows = done.input.landmarks.iter().zip(braids).map(|(landmark, braid)| {
        let runs: Vec<_> = braid.episodes.iter().map(|run| track.stretch(run)).collect();
        vec![
            Cell::text(&landmark.name),
            Cell::Prose(if runs.is_empty() { "none".into() } else { runs.join(", ") }),
        ]
    });
    Sheet::new("Episodes", ["Cycle", "When"], rows)
        .caption("The censuses that an episode covers begin one period earlier.")
}

fn orbits(landmarks: &[Landmark]) -> Sheet {
    let rows = landmarks.iter().filter(|own| !own.is_on_lattice()).map(|own| {
        let point: Vec<_> =
            own.cycle.points[0].iter().map(|&count| significant(count, 5)).collect();
        let multipliers: Vec<_> = own.cycle.eigenvalues().map(complex_text).collect();
        vec![
            Cell::text(&own.name),
            Cell::percent(own.share),
            Cell::Text(point.join(", ")),
            Cell::Text(multipliers.join(", ")),
        ]
    });
    let header = ["Cycle", "Time within θ", "Through", "Multipliers"];
    let found = landmarks.iter().filter(|own| !own.is_on_lattice()).map(|own| &own.cycle);
    Sheet::new("Periodic orbits", header, rows).caption(format!(
        "Ranked by the share of a long run of the skeleton that is within θ of each. Cycles that \
         lie close together share that time. {}",
        shortfall(found).unwrap_or("A search can miss a cycle.".into())
    ))
}
