//! Lattice: every cycle of the whole-animal model.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::Layer;
use crate::app::charts::dynamics::series::{count_axis, step_axis, steps};
use crate::app::charts::figure::*;
use crate::app::components::analyses::phase_portrait::PhasePortrait;
use crate::app::components::results::card::Card;
use crate::app::components::results::suggestions::Suggestions;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::Lab;
use crate::app::pool::task::Task;
use crate::dynamics::cycles::periodic_orbit::SIMILAR;
use crate::dynamics::lattice::cycle_search::{LatticeCycle, LatticeCycles, MOST_CLASSES};
use crate::jobs::dynamics::cycles::LatticeSearch;
use crate::jobs::dynamics::simulate::Simulate;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::report::dynamics::cycles::lattice_limit;
use crate::sheet::{Cell, Sheet};
use crate::sorting::SharedSort;
use crate::text::{counted, exact, grouped, listed, percent};

const FORMS: [&str; 3] = ["Continuous", "Lattice", "Noisy lattice"];

fn name(found: &LatticeCycle) -> String {
    match found.cycle.period() {
        1 if found.cycle.is_origin() => "Extinction".into(),
        1 => "Equilibrium".into(),
        period => format!("{period}-cycle"),
    }
}

/// The first cycle of each group of similar ones.
fn groups(census: &LatticeCycles) -> impl Iterator<Item = &LatticeCycle> {
    census
        .cycles
        .iter()
        .enumerate()
        .filter(|(index, found)| found.group == *index && !found.cycle.is_origin())
        .map(|numbered| numbered.1)
}

fn about_kinds(census: &LatticeCycles) -> String {
    let mut periods: Vec<_> = groups(census).map(|found| found.cycle.period()).collect();
    periods.order_by(Ord::cmp);
    let by_period = || periods.chunk_by(|a, b| a == b);
    let split = by_period().filter(|alike| alike.len() > 1);
    let split = listed(split.map(|alike| format!("{} of period {}", alike.len(), alike[0])));
    let rule = format!(
        "Cycles with the same period count as one kind if the average gap between them is within \
         {} of their size.",
        percent(SIMILAR)
    );
    match by_period().count() {
        _ if split.is_empty() => rule,
        count => format!(
            "{rule} That makes {split}. King et al. (2004) group cycles by period alone, which \
             makes {}.",
            counted(count, "group")
        ),
    }
}

#[component]
pub fn LatticeView() -> impl IntoView {
    let lab = Lab::get();
    let wanted = move || lab.with(|scenario| LatticeSearch::new(&scenario.setup));
    let search = Task::job(move || Some(lab.sliding.keeping_up(wanted(), LatticeSearch::sketch)));
    let forms = Task::new(
        move || Some(lab.with(|s| s.setup.clone())),
        |setup: Setup, control| {
            let noise = setup.noise.or_demographic();
            let form = |(lattice, noise)| Simulate {
                window: 120,
                ..Simulate::whole(&Setup { lattice, noise, ..setup.clone() }, 620)
            };
            control
                .gather([(false, Noise::None), (true, Noise::None), (true, noise)].map(form).into())
        },
    );
    let headline = Signal::derive(move || {
        let census = &search.get()?.output;
        let count = census.cycles.iter().filter(|found| !found.cycle.is_origin()).count();
        let sure = if census.exhausted.is_some() { "exactly" } else { "at least" };
        Some(match count {
            0 if census.exhausted.is_some() => "With whole animals, every start dies out".into(),
            0 => "With whole animals, no cycle was found".into(),
            _ => format!(
                "With whole animals, the numbers end up repeating. The model has {sure} {} to end \
                 in",
                counted(count, "cycle")
            ),
        })
    });
    let detail = Signal::derive(move || {
        let done = search.get()?;
        let census = &done.output;
        let stages = &done.input.setup.model.spec().stages;
        Some(match &census.exhausted {
            Some(tops) => format!(
                "The start decides which cycle is reached. None is missed: every run ends up with \
                 {}, and all {} such states were tried.",
                listed(stages.iter().zip(tops).map(|(stage, &top)| format!(
                    "{} ≤ {}",
                    stage.symbol,
                    grouped(top)
                ))),
                grouped(census.states)
            ),
            None if let Some(limit) = lattice_limit(census) => limit,
            None if done.input.most_classes < MOST_CLASSES => format!(
                "The list may be incomplete: {} starts were sampled. A closer search follows when \
                 you stop moving the slider.",
                grouped(census.states)
            ),
            None => format!(
                "The list may be incomplete: {} starts were sampled. To try every start, the \
                 counts need proven limits that leave at most {} million states.",
                grouped(census.states),
                MOST_CLASSES / 1_000_000
            ),
        })
    });
    let layers = move || {
        let done = search.get()?;
        let layers = groups(&done.output).take(8).enumerate().flat_map(|(i, found)| {
            Layer::cycle(&format!("{}. {}", i + 1, name(found)), &found.cycle, &kind_colour(i))
        });
        Some(layers.collect())
    };
    let side_by_side = Signal::derive(move || {
        let done = forms.get()?;
        let spec = done.input.model.spec();
        let mut figure = Figure::stacked(&step_axis(spec), &FORMS.map(count_axis));
        for (index, run) in done.output.iter().map(|simulation| &simulation.run).enumerate() {
            let trace = line(
                steps(run.first_step, run.len()),
                run.stages[0].clone(),
                &stage_colour(0),
                1.2,
            );
            figure.add(trace.name(FORMS[index]).y_axis(Figure::panel(index)));
        }
        Some(figure)
    });
    let listing = move || {
        let done = search.get()?;
        let census = &done.output;
        let leaders: Vec<_> = groups(census).map(|found| found.group).collect();
        let rows = census.cycles.iter().map(|found| {
            let point: Vec<_> = found.cycle.points[0].iter().map(|&count| exact(count)).collect();
            let group = leaders
                .iter()
                .position(|&leader| leader == found.group)
                .map(|rank| rank as f64 + 1.0);
            let basin = found.basin as f64;
            vec![
                Cell::Text(name(found)),
                Cell::decimals(group, 0),
                Cell::Text(point.join(", ")),
                Cell::count(found.basin),
                Cell::percent(basin / census.states as f64),
            ]
        });
        let sheet = Sheet::new(
            "Lattice cycles",
            ["Cycle", "Kind", "Through", "Basin (states)", "Share"],
            rows,
        )
        .caption(about_kinds(census));
        let start = move |index: usize| {
            let start = done.output.cycles[index].cycle.points[0].clone();
            lab.edit(|s| {
                s.setup.start =
                    if start.len() == s.setup.start.len() { start } else { s.setup.start.clone() }
            });
        };
        Some(table(sheet, &[("Start here", Callback::new(start))]))
    };
    let label = Signal::derive(move || headline.get().unwrap_or_default());
    let title = Signal::derive(move || {
        format!("{} in three forms of the model", lab.model.read().spec().stages[0].name)
    });
    let no_cycles = move || {
        groups(&search.get()?.output).next().is_none().then_some("There is no cycle to draw.")
    };
    view! {
        <ViewHeading title="Lattice" headline detail />
        <Status of=search.control />
        <Suggestions reason=no_cycles />
        <div class="columns" class:stale=move || search.control.is_busy()>
            <Card title>
                <Chart id="forms" label=title figure=side_by_side class="tall" />
                <p class="caption">
                    "All from the same start. The more animals there are, the less \
                     rounding and noise matter."
                </p>
            </Card>
            <PhasePortrait title="One cycle of each kind" label layers />
        </div>
        {listing}
    }
}
