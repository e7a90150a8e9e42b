//! Stability: the equilibria, and how a series passes by a saddle.

mod orbit;

use std::f64::consts::TAU;
use std::time::Duration;

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::figure::*;
use crate::app::charts::portrait::{Layer, Mark};
use crate::app::charts::series::count_axis;
use crate::app::charts::tracks::Panels;
use crate::app::components::card::Card;
use crate::app::components::conditions::OwnValues;
use crate::app::components::distance::DistanceField;
use crate::app::components::elsewhere::Elsewhere;
use crate::app::components::finding::{Finding, Status};
use crate::app::components::player::Player;
use crate::app::components::selects::Select;
use crate::app::components::source::{SourceControls, source};
use crate::app::components::state_space::StateSpace;
use crate::app::components::table::table;
use crate::app::lab::{Binding, Lab, field};
use crate::app::task::Task;
use crate::dynamics::equilibria::type_in_words;
use crate::dynamics::periodic::{Cycle, EDGE, by_stage};
use crate::jobs::stability::{SaddleStudy, Stability};
use crate::model::{Model, Spec};
use crate::text::{counted, listed, significant};

/// Steps drawn behind the marker.
const TRAIL: usize = 8;

#[component]
pub fn StabilityView() -> impl IntoView {
    let lab = Lab::get();
    let source = source(lab);
    let task = Task::job(move || {
        let (setup, chosen, near) =
            lab.with(|s| (s.setup.skeleton(), s.anatomy.equilibrium, s.anatomy.near.at(&s.setup)));
        Some(Stability { setup, chosen, source: source.get(), near })
    });
    fn with<T>(
        task: Task<Stability, Option<SaddleStudy>>,
        read: impl FnOnce(&Spec, &SaddleStudy) -> T,
    ) -> Option<T> {
        let done = task.get()?;
        Some(read(done.input.setup.model.spec(), done.output.as_ref()?))
    }
    let headline = Signal::derive(move || {
        let found = with(task, |spec, study| {
            let own = &study.equilibria[study.chosen];
            format!("{}: {} at {}", fate(own), type_in_words(own).to_lowercase(), place(spec, own))
        });
        task.get().map(|_| found.unwrap_or("No equilibrium was found".into()))
    });
    let own_values = OwnValues::new(lab);
    let headline = own_values.before(headline);
    let detail = Signal::derive(move || with(task, |_, study| explanation(study)));
    let chosen =
        Binding::new(Signal::derive(move || with(task, |_, study| study.chosen)), move |index| {
            lab.edit(|scenario| scenario.anatomy.equilibrium = index);
        });
    let options = Signal::derive(move || {
        let named = |spec: &Spec, study: &SaddleStudy| {
            study
                .equilibria
                .iter()
                .enumerate()
                .map(|(i, own)| (Some(i), place(spec, own)))
                .collect::<Vec<_>>()
        };
        with(task, named).unwrap_or_default()
    });
    let length = Memo::new(move |_| with(task, |_, study| study.track.states.len()).unwrap_or(0));
    let linked = lab.part(|scenario| scenario.anatomy.moment);
    let moment = Memo::new(move |_| linked.get().min(length.get().saturating_sub(1)));
    let moment =
        Binding::new(moment, move |at| lab.adjust("at", |scenario| scenario.anatomy.moment = at));
    let sheet =
        move |index: usize| move || with(task, |_, study| table(study.sheets[index].clone(), &[]));
    let label =
        move |what| Signal::derive(move || format!("{what}. {}", detail.get().unwrap_or_default()));
    let orbit = orbit::WholeOrbit::new(lab);
    let unit = Memo::new(move |_| with(task, |_, study| study.track.unit));
    let layers =
        move || with(task, |_, own| orbit.layers(own).unwrap_or_else(|| layers(own, moment.get())));
    let nothing = move || task.get()?.output.is_none().then_some("There is nothing to study here.");
    view! {
        <Finding title="Stability" headline detail />
        <div class="controls">
            <Select label="Equilibrium" value=chosen options />
            <SourceControls />
            <DistanceField label="Fly-by within δ" distance=field!(lab, anatomy.near) />
        </div>
        {own_values.offer(lab)}
        <Player label="Census" moment length beat=Duration::from_millis(450) />
        <Status of=task.control />
        <Elsewhere reason=nothing />
        <div class="columns even">
            <StateSpace
                title="Around the equilibrium"
                label=label("The equilibrium and the series, in state space")
                layers
            >
                {orbit.controls(unit)}
            </StateSpace>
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
                            lab.peek(|s| s.anatomy.near.at(&s.setup)),
                        ),
                    ))
                    class="tall"
                />
                <p class="caption">
                    "δ is the distance from the equilibrium. Fly-bys are shaded: three or more \
                     censuses in a row under the dashed line. At a saddle, sin θ is near 0 while \
                     the series leaves along the unstable direction."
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
                        |_, study| circle(&study.equilibria[study.chosen]),
                    ))
                />
            </Card>
            <div class="stack">{sheet(0)}{sheet(2)}</div>
        </div>
        {sheet(1)}
    }
}

/// What becomes of a small push.
fn fate(equilibrium: &Cycle) -> &'static str {
    match equilibrium.is_stable() {
        _ if (equilibrium.radius() - 1.0).abs() <= EDGE => "A small push lingers",
        true => "A small push dies away",
        false => "A small push can grow",
    }
}

fn place(spec: &Spec, equilibrium: &Cycle) -> String {
    let counts = spec.stages.iter().zip(&equilibrium.points[0]);
    counts
        .map(|(stage, &count)| format!("{} = {}", stage.symbol, significant(count, 4)))
        .collect::<Vec<_>>()
        .join(", ")
}

fn explanation(study: &SaddleStudy) -> String {
    let own = &study.equilibria[study.chosen];
    let factor = significant(own.radius(), 4);
    match (own.is_stable(), study.flybys.len()) {
        _ if own.radius().is_infinite() => "The map has no finite slope there.".into(),
        _ if (own.radius() - 1.0).abs() <= EDGE => {
            "On the unit circle, a small push neither grows nor shrinks at first.".into()
        }
        (true, _) => format!("A small push shrinks to {factor} of itself at each step."),
        (false, 0) => {
            format!("A small push grows {factor}-fold at each step. The series makes no fly-by.")
        }
        (false, count) => format!(
            "A small push grows {factor}-fold at each step. The series makes {}: {}.",
            counted(count, "fly-by"),
            listed(study.flybys.iter().map(|run| study.track.stretch(run)))
        ),
    }
}

fn layers(study: &SaddleStudy, moment: usize) -> Vec<Layer> {
    let states = &study.track.states;
    let trail = states
        [moment.saturating_sub(TRAIL).min(states.len())..(moment + 1).min(states.len())]
        .to_vec();
    vec![
        Layer::new("Series", by_stage(states), PINNED, Mark::Dots(4)),
        Layer::curves("Stable space", &study.stable_space, &kind_colour(2), 1.0),
        Layer::curves("Unstable space", &study.unstable_space, &kind_colour(0), 1.0),
        Layer::curves("Unstable manifold", &study.manifold, &kind_colour(1), 1.5).faint(0.7),
        Layer::new("Equilibrium", study.equilibria[study.chosen].stages(), INK, Mark::Diamonds(10)),
        Layer::new(
            "Now",
            by_stage(&trail[trail.len().saturating_sub(1)..]),
            ACCENT,
            Mark::Dots(12),
        ),
        Layer::curves("", &[trail], ACCENT, 1.5),
    ]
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

fn circle(equilibrium: &Cycle) -> Figure {
    let mut figure = Figure::new(
        &axis("Real part").with_zero_line(),
        &axis("Imaginary part").with_zero_line().set("scaleanchor", "x"),
    );
    let (y, x) = (0..=90).map(|i| (TAU * f64::from(i) / 90.0).sin_cos()).unzip();
    figure.add(backdrop(line(x, y, MUTED, 1.0)));
    let side = |radius: f64| usize::from(radius >= 1.0 - EDGE) + usize::from(radius > 1.0 + EDGE);
    let sides = [("Inside: stable", 2), ("On the circle", 1), ("Outside: unstable", 0)];
    for (index, (name, colour)) in sides.into_iter().enumerate() {
        let own = equilibrium.multipliers.iter().filter(|(re, im)| side(re.hypot(*im)) == index);
        let (x, y) = own.copied().unzip();
        figure.add(dots(x, y, &kind_colour(colour), 10).name(name));
    }
    figure.show_legend();
    figure
}
