//! Stability: the equilibria, and how a series passes by a saddle.

mod orbit;
mod words;

use std::f64::consts::TAU;
use std::time::Duration;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::{Layer, Mark};
use crate::app::charts::dynamics::series::count_axis;
use crate::app::charts::dynamics::series_panels::Panels;
use crate::app::charts::figure::*;
use crate::app::components::analyses::culture_conditions::CultureValues;
use crate::app::components::analyses::phase_portrait::PhasePortrait;
use crate::app::components::controls::distance::DistanceField;
use crate::app::components::controls::fields::Check;
use crate::app::components::controls::habitat::{Habitat, HabitatCheck};
use crate::app::components::controls::player::Player;
use crate::app::components::controls::selects::Select;
use crate::app::components::controls::series_source::{SourceControls, source};
use crate::app::components::results::card::Card;
use crate::app::components::results::fold::Fold;
use crate::app::components::results::suggestions::Suggestions;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Binding, Lab, field};
use crate::app::pool::task::Task;
use crate::dynamics::cycles::periodic_orbit::{EDGE, by_stage};
use crate::dynamics::stability::isoclines::Curves;
use crate::jobs::dynamics::stability::{Invade, SaddleStudy, Stability};
use crate::model::symbols::in_unicode;
use crate::model::{Model, Spec};

/// Steps drawn behind the marker.
const TRAIL: usize = 8;

#[component]
pub fn StabilityView() -> impl IntoView {
    let lab = Lab::get();
    let source = source(lab);
    let isoclines = field!(lab, geometry.isoclines);
    let task = Task::job(move || {
        let (setup, chosen, near) = lab.with(|s| {
            (s.setup_in_habitat().skeleton(), s.geometry.equilibrium, s.geometry.near.at(&s.setup))
        });
        Some(Stability {
            setup,
            chosen,
            source: source.get(),
            near,
            wants_isoclines: isoclines.get(),
        })
    });
    fn with<T>(
        task: Task<Stability, Option<SaddleStudy>>,
        read: impl FnOnce(&Spec, &SaddleStudy) -> T,
    ) -> Option<T> {
        let done = task.get()?;
        Some(read(done.input.setup.model.spec(), done.output.as_ref()?))
    }
    let invading = Task::job(move || lab.with(|s| Some(Invade(s.setup_in_habitat().skeleton()))));
    let headline = Signal::derive(move || {
        let invasion = || Some(invading.get()?.output.first()?.headline());
        let found = with(task, words::headline).or_else(invasion);
        task.get().map(|_| found.unwrap_or("No equilibrium was found".into()))
    });
    let own_values = CultureValues::new(lab);
    let headline = own_values.before(headline);
    let detail = Signal::derive(move || {
        let mut sentences = Vec::from_iter(with(task, words::explanation));
        if let Some(done) = invading.get() {
            let spec = done.input.0.model.spec();
            sentences.extend(done.output.iter().map(|invasion| invasion.in_words(spec)));
        }
        Some(sentences.join(" "))
    });
    let chosen =
        Binding::new(Signal::derive(move || with(task, |_, study| study.chosen)), move |index| {
            lab.edit(|scenario| scenario.geometry.equilibrium = index);
        });
    let options = Signal::derive(move || {
        let named = |spec: &Spec, study: &SaddleStudy| {
            study
                .equilibria
                .iter()
                .enumerate()
                .map(|(i, equilibrium)| (Some(i), words::place(spec, &equilibrium.points[0])))
                .collect::<Vec<_>>()
        };
        with(task, named).unwrap_or_default()
    });
    let length = Memo::new(move |_| with(task, |_, study| study.track.states.len()).unwrap_or(0));
    let linked = lab.part(|scenario| scenario.geometry.moment);
    let moment = Memo::new(move |_| linked.get().min(length.get().saturating_sub(1)));
    let moment =
        Binding::new(moment, move |at| lab.adjust("at", |scenario| scenario.geometry.moment = at));
    let sheet =
        move |index: usize| move || with(task, |_, study| table(study.sheets[index].clone(), &[]));
    let label =
        move |what| Signal::derive(move || format!("{what}. {}", detail.get().unwrap_or_default()));
    let orbit = orbit::WholeOrbit::new(lab);
    let unit = Memo::new(move |_| with(task, |_, study| study.track.unit));
    let layers = move || {
        with(task, |spec, study| {
            orbit.layers(study).unwrap_or_else(|| layers(spec, study, moment.get()))
        })
    };
    let nothing = move || task.get()?.output.is_none().then_some(words::NOTHING);
    let matrix = Memo::new(move |_| with(task, |_, study| study.matrix_model.clone()).flatten());
    let matrix_tables = move || {
        let [growth, stages, entries] = matrix.get()?.sheets.map(|sheet| table(sheet, &[]));
        Some(view! { <div class="columns even">{growth}{stages}</div>{entries} })
    };
    let demography = move || {
        with(task, |_, study| {
            study.demography.iter().map(|sheet| table(sheet.clone(), &[])).collect_view()
        })
    };
    view! {
        <ViewHeading title="Stability" headline detail />
        {matrix_tables}
        <div class="controls">
            <Select label="Equilibrium" value=chosen options />
            <SourceControls />
            <DistanceField label="Fly-by within δ" distance=field!(lab, geometry.near) />
            <HabitatCheck />
        </div>
        <Habitat />
        {own_values.offer(lab)}
        <Player label="Census" moment length beat=Duration::from_millis(450) />
        <Status of=task.control />
        <Suggestions reason=nothing />
        <div class="columns even">
            <PhasePortrait
                title="Around the equilibrium"
                label=label("The equilibrium and the series, in state space")
                layers
            >
                <Show when=move || lab.model.read().dimension() == 2>
                    <div class="controls">
                        <Check label="Isoclines" value=isoclines />
                    </div>
                </Show>
                {orbit.controls(unit)}
            </PhasePortrait>
            <Card title="Distance and direction">
                <Chart
                    id="flyby"
                    label=label("The series, its distance from the equilibrium and its angle")
                    figure=Signal::derive(move || with(
                        task,
                        |spec, study| measures(
                            spec,
                            study,
                            moment.get(),
                            lab.peek(|s| s.geometry.near.at(&s.setup)),
                        ),
                    ))
                    class="tall"
                />
                <p class="caption">
                    "δ is the distance from the equilibrium. Fly-bys are shaded: three or more \
                     censuses in a row under the dashed line. At a saddle, sin θ is near 0 while \
                     the series leaves in the direction in which pushes grow (the unstable \
                     direction)."
                </p>
            </Card>
        </div>
        <div class="columns even">
            <Card title="Eigenvalues and the unit circle">
                <Chart
                    id="circle"
                    label=label("The eigenvalues in the complex plane")
                    figure=Signal::derive(move || with(
                        task,
                        |_, study| circle(&study.multipliers),
                    ))
                />
            </Card>
            <div class="stack">{sheet(0)}{sheet(2)}</div>
        </div>
        {sheet(1)}
        <Show when=move || matrix.read().is_none()>
            <Fold
                title="Growth at low density, and elasticities"
                is_open=field!(lab, geometry.demography)
            >
                {demography}
            </Fold>
        </Show>
    }
}

fn layers(spec: &Spec, study: &SaddleStudy, moment: usize) -> Vec<Layer> {
    let states = &study.track.states;
    let trail = states
        [moment.saturating_sub(TRAIL).min(states.len())..(moment + 1).min(states.len())]
        .to_vec();
    let isocline = |(stage, curves): (usize, &Curves)| {
        let name = format!("{} does not change", in_unicode(&spec.stages[stage].symbol));
        Layer::curves(&name, curves, &stage_colour(stage), 2.0)
    };
    let all: Vec<_> =
        study.equilibria.iter().map(|equilibrium| equilibrium.points[0].clone()).collect();
    let geometry = match study.isoclines.is_empty() {
        true => vec![
            Layer::curves("Stable space", &study.stable_space, &kind_colour(2), 1.0),
            Layer::curves("Unstable space", &study.unstable_space, &kind_colour(0), 1.0),
            Layer::curves("Unstable manifold", &study.manifold, &kind_colour(1), 1.5).faint(0.7),
        ],
        false => {
            let others = Layer::new("Other equilibria", by_stage(&all), INK, Mark::Rings(8));
            study.isoclines.iter().enumerate().map(isocline).chain([others]).collect()
        }
    };
    let marks = [
        Layer::new("Equilibrium", study.equilibria[study.chosen].stages(), INK, Mark::Diamonds(10)),
        Layer::new(
            "Now",
            by_stage(&trail[trail.len().saturating_sub(1)..]),
            ACCENT,
            Mark::Dots(12),
        ),
        Layer::curves("", &[trail], ACCENT, 1.5),
    ];
    [Layer::new("Series", by_stage(states), PINNED, Mark::Dots(4))]
        .into_iter()
        .chain(geometry)
        .chain(marks)
        .collect()
}

fn measures(spec: &Spec, study: &SaddleStudy, moment: usize, near: f64) -> Figure {
    let mut axes = vec![count_axis("<i>δ</i>")];
    axes.extend((!study.sines.is_empty()).then(|| count_axis("sin <i>θ</i>").range(0.0, 1.05)));
    let mut panels = Panels::new(spec, &study.track, axes, &stage_colour(0));
    panels.figure.add(panels.series(1, study.distances.clone(), INK, 1.2).name("δ"));
    panels.level(1, near);
    if !study.sines.is_empty() {
        panels.figure.add(panels.series(2, study.sines.clone(), INK, 1.2).name("sin θ"));
    }
    panels.shade(&study.flybys, &kind_colour(0));
    if let Some(&time) = panels.times.get(moment) {
        panels.figure.cursor_x(time);
    }
    panels.figure
}

fn circle(multipliers: &[(f64, f64)]) -> Figure {
    let mut figure = Figure::new(
        &axis("Real part").with_zero_line(),
        &axis("Imaginary part").with_zero_line().set("scaleanchor", "x"),
    );
    let (y, x) = (0..=90).map(|i| libm::sincos(TAU * f64::from(i) / 90.0)).unzip();
    figure.add(backdrop(line(x, y, MUTED, 1.0)));
    let side = |radius: f64| usize::from(radius >= 1.0 - EDGE) + usize::from(radius > 1.0 + EDGE);
    let sides = [("Inside: stable", 2), ("On the circle", 1), ("Outside: unstable", 0)];
    for (index, (name, colour)) in sides.into_iter().enumerate() {
        let on_side = multipliers.iter().filter(|(re, im)| side(libm::hypot(*re, *im)) == index);
        let (x, y) = on_side.copied().unzip();
        figure.add(dots(x, y, &kind_colour(colour), 10).name(name));
    }
    figure.show_legend();
    figure
}
