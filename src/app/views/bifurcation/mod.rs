//! Bifurcation: the long-run values of the model along one parameter.

mod picture;

use leptos::prelude::*;

use crate::app::charts::chart::drag_zooms;
use crate::app::charts::dynamics::diagram as figures;
use crate::app::charts::raster::Raster;
use crate::app::components::analyses::fit_verdict::FitVerdict;
use crate::app::components::analyses::parameter_plot::{ParameterPlot, ZoomOut};
use crate::app::components::analyses::pinned;
use crate::app::components::controls::axis_controls::{AxisControls, stage_options};
use crate::app::components::controls::fields::{Check, WholeField};
use crate::app::components::controls::habitat::{Habitat, HabitatCheck};
use crate::app::components::controls::selects::{Select, choices, or_none};
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Lab, field};
use crate::app::open_dataset::OpenDataset;
use crate::app::open_fit::request_of_panel;
use crate::app::pool;
use crate::app::pool::task::Task;
use crate::dynamics::diagrams::coexistence::AttractorsAtValue;
use crate::dynamics::diagrams::sweep::Sweep;
use crate::jobs::dynamics::diagram::{self, Continue, Exponents, Outline};
use crate::jobs::fit::overlays::Observed;
use crate::model::Model;
use crate::report::dynamics::bifurcation;
use crate::scenario::axis::ParameterAxis;
use crate::scenario::views::bifurcation::{self as settings, COLUMNS, LONGEST_PERIOD, MOST_STEPS};
use crate::scenario::{Scenario, Zoom};
use picture::Framed;

const HEIGHTS: &str = "diagram.y";

/// All that the raster depends on.
#[derive(Clone, PartialEq)]
struct Wanted {
    sweep: Sweep,
    zoomed: Option<(f64, f64)>,
    coexist: bool,
    theme: u32,
}

#[component]
pub fn BifurcationView() -> impl IntoView {
    let lab = Lab::get();
    let open = OpenDataset::get();
    let raster = Raster::default();
    let frame = RwSignal::new(None::<Framed>);
    let wanted = Memo::new(move |_| Wanted {
        sweep: lab.with(diagram::sweep),
        zoomed: lab.with(|s| s.zooms.get(HEIGHTS).map(|span| (span[0], span[1]))),
        coexist: lab.with(|s| s.bifurcation.coexist),
        theme: lab.theme(),
    });
    let drawing = Task::new(
        move || Some(wanted.get()),
        move |wanted: Wanted, control| {
            picture::draw(wanted.sweep, wanted.zoomed, raster, frame, control)
        },
    );
    // The slower layers wait for the picture, and for the slider to rest.
    let drawn = Memo::new(move |_| drawing.get_for(Some(&wanted.get()))?.output.clone());
    let resting = lab.sliding.rested(drawn);
    let skeleton = lab.part(|s| Continue {
        sweep: diagram::skeleton_sweep(s),
        longest_period: s.bifurcation.periods,
    });
    let branches = Task::job(move || {
        let job = resting.get().map(|_| skeleton.get())?;
        (job.longest_period > 0 && job.sweep.repeats()).then_some(job)
    });
    let exponent_count = lab.part(|s| match s.bifurcation.exponents {
        settings::ShownExponents::Largest => 1,
        settings::ShownExponents::Spectrum => s.setup.model.dimension(),
        settings::ShownExponents::None => 0,
    });
    // The last curve stays until the next picture has its own, or it would flicker in a drag.
    let last_drawn = Memo::new(move |last: Option<&Option<Sweep>>| {
        drawn.get().map(|framed| framed.sweep).or_else(|| last?.clone())
    });
    let exponents = Task::new(
        move || Some((last_drawn.get()?, exponent_count.get())).filter(|&(_, count)| count > 0),
        |(sweep, count), control| async move {
            Ok(control.gather(Exponents::chunks(&sweep, count)).await?.concat())
        },
    );
    let coexistence = Task::new(
        move || {
            resting.get().filter(|Framed { sweep, .. }| {
                wanted.read().coexist && sweep.is_deterministic() && sweep.repeats()
            })
        },
        move |framed, control| picture::coexistence(framed, raster, control),
    );
    let observed = Task::new(
        move || {
            let (shown, stage) = lab.with(|s| (s.bifurcation.observed, s.bifurcation.stage));
            let request = request_of_panel(lab, open).filter(|_| shown)?;
            Some(Observed { request, stage })
        },
        |job, _| async move { Ok(pool::run(job).await??) },
    );
    let pinned_sweep = lab.part(diagram::pinned_sweep);
    // One that differs only in the swept parameter has the same diagram.
    let pinned_outline = Task::job(move || {
        pinned_sweep.get().filter(|pinned| *pinned != wanted.read().sweep).map(Outline)
    });
    let pinned_branches = Task::job(move || {
        let sweep = pinned_sweep.get()?.skeleton();
        let longest_period = lab.with(|s| s.bifurcation.periods);
        (longest_period > 0 && sweep.repeats()).then_some(Continue { sweep, longest_period })
    });
    let both_branches = Signal::derive(move || {
        pinned_sweep.read().as_ref()?;
        Some([pinned_branches.get()?.output.clone(), branches.get()?.output.clone()])
    });
    let pinned_at = lab
        .part(|s| Some(s.simulate.pin.as_ref()?.parameters[diagram::pinned_sweep(s)?.parameter]));
    let here =
        lab.part(|s| s.setup.parameters.get(s.bifurcation.axis.parameter).copied().unwrap_or(0.0));
    // Plotly takes long over the layers, so they come together, when the slowest is ready.
    let layers = RwSignal::new(untrack(|| (exponents.get(), branches.get())));
    Effect::new(move || {
        let latest = (exponents.get(), branches.get());
        if !coexistence.control.is_busy() {
            layers.set(latest);
        }
    });
    let figure = Signal::derive(move || {
        let Framed { sweep, span: (bottom, top) } = frame.get()?;
        let observed = observed
            .get()
            .filter(|done| done.input.request.model == *sweep.setup.model.underlying());
        let treated = observed.as_ref().map_or(&[][..], |done| &done.output);
        let outline = pinned_outline.get().filter(|done| {
            pinned_sweep.read().as_ref() == Some(&done.input.0) && done.input.0 != sweep
        });
        let outline = outline.as_ref().map_or(&[][..], |done| &done.output);
        // A few values on their way to infinity must not flatten the rest.
        let pinned_counts = outline.iter().map(|(_, count)| count).filter(|&&n| n < 8.0 * top);
        let counts = treated
            .iter()
            .flat_map(|treatment| &treatment.counts)
            .chain(pinned_counts)
            .filter(|_| wanted.read().zoomed.is_none());
        let span = (bottom, counts.fold(top, |top, count| top.max(1.04 * count)));
        let searched = coexistence.get();
        let columns = searched.as_ref().map_or(&[][..], |done| &done.output);
        let mut figure = figures::frame(&sweep, span, exponent_count.get() > 0);
        let is_alike = |other: &Sweep| {
            other.parameter == sweep.parameter && other.setup.model == sweep.setup.model
        };
        let (exponents, branches) = layers.get();
        if let Some(done) = exponents.filter(|done| {
            let (searched, _) = &done.input;
            is_alike(searched) && searched.setup.noise == sweep.setup.noise
        }) {
            figures::add_exponents(&mut figure, &done.output);
        }
        if let Some(done) = branches.filter(|done| is_alike(&done.input.sweep)) {
            figures::add_branches(&mut figure, &sweep, &done.output, columns);
        }
        figures::add_pinned(&mut figure, outline, pinned_at.get());
        figures::add_coexistence(&mut figure, &sweep, columns, span);
        figures::add_observed(&mut figure, &sweep, treated);
        figure.cursor_x(here.get());
        Some(figure)
    });
    let neighbours = Signal::derive(move || {
        let done = coexistence.get()?;
        let found = &AttractorsAtValue::nearest(&done.output, here.get())?.attractors;
        (found.len() > 1).then(|| found.iter().map(|attractor| attractor.state.clone()).collect())
    });
    let sentence = Memo::new(move |_| {
        let found = branches.get().map(|done| done.output.bifurcations.len());
        lab.with(|s| {
            bifurcation::headline(s, found, coexistence.get().as_ref().map(|done| &done.output[..]))
        })
    });
    let headline = Signal::derive(move || Some(sentence.get().words));
    let counts = Signal::derive(move || sentence.get().figure);
    let go_to =
        move |value: f64| lab.edit(|s| s.set_parameter(s.bifurcation.axis.parameter, value));
    let on_click = move |x: f64, _: f64| go_to(lab.peek(|s| s.bifurcation.axis.rounded(x)));
    let listed = move || {
        let done = branches.get()?;
        let sheet = bifurcation::bifurcations(
            &done.input.sweep,
            done.input.longest_period,
            &done.output.bifurcations,
        );
        Some(table(
            sheet,
            &[("Go there", Callback::new(move |i: usize| go_to(done.output.bifurcations[i].at)))],
        ))
    };
    let is_zoomed = lab.part(|s| {
        s.zooms.contains_key(HEIGHTS)
            || s.bifurcation.axis != ParameterAxis::new(s.spec(), s.bifurcation.axis.parameter)
    });
    let stages = stage_options(lab);
    let stage = lab.bind(
        |s| s.bifurcation.stage,
        |s, stage| {
            s.bifurcation.stage = stage;
            s.zooms.clear();
        },
    );
    let axis = lab.bind(
        |s| s.bifurcation.axis,
        |s, axis| {
            s.bifurcation.axis = axis;
            s.zooms.clear();
        },
    );
    let advice = match drag_zooms() {
        true => "Click the diagram to set the parameter, and drag across it to zoom in.",
        false => "Tap the diagram to set the parameter, and pinch to zoom in.",
    };
    let detail = Signal::derive(move || {
        Some(match skeleton.read().sweep.repeats() {
            true => advice.to_owned(),
            false => {
                format!("The equations do not repeat in t, so they have no branches. {advice}")
            }
        })
    });
    view! {
        <ViewHeading title="Bifurcation" headline figure=counts detail />
        <div class="controls">
            <AxisControls label="Vary" axis />
            <Show when=move || { stages.read().len() > 1 }>
                <Select
                    label="Show"
                    value=stage
                    options=Signal::derive(move || or_none("Total", stages.get()))
                />
            </Show>
            <ZoomOut is_zoomed zoom />
            {pinned::buttons(lab, "Pin these values")}
            <Show when=move || request_of_panel(lab, open).is_some()>
                <Check label="Mark the dataset's counts" value=field!(lab, bifurcation.observed) />
            </Show>
            {pinned::remark(lab)}
        </div>
        <Habitat />
        {[
            drawing.control,
            coexistence.control,
            exponents.control,
            branches.control,
            observed.control,
            pinned_outline.control,
            pinned_branches.control,
        ]
            .map(|of| view! { <Status of /> })}
        <FitVerdict />
        <ParameterPlot
            id="diagram"
            name="Bifurcation diagram"
            headline
            figure
            raster
            zoom
            on_click
            neighbours
        />
        <Layers />
        {pinned::comparison(lab, both_branches)}
        {move || {
            let done = coexistence.get()?;
            Some(table(bifurcation::outcomes(&done.input.sweep, &done.output), &[]))
        }}
        {listed}
        {move || {
            let done = coexistence.get()?;
            Some(table(bifurcation::windows(&done.input.sweep, &done.output), &[]))
        }}
    }
}

fn zoom(scenario: &mut Scenario, changes: Vec<Zoom>) {
    let (across, others): (Vec<_>, _) = changes.into_iter().partition(|change| change.axis == "x");
    for Zoom { range, .. } in across {
        scenario.bifurcation.axis = scenario.bifurcation.axis.zoomed(scenario.spec(), &range);
    }
    scenario.zoom("diagram", others);
}

#[component]
fn Layers() -> impl IntoView {
    let lab = Lab::get();
    view! {
        <details>
            <summary>"Layers and resolution"</summary>
            <div class="controls">
                <Select
                    label="Lyapunov exponents"
                    value=field!(lab, bifurcation.exponents)
                    options=choices()
                />
                <WholeField
                    label="Branches up to period"
                    value=field!(lab, bifurcation.periods)
                    range=0..=LONGEST_PERIOD
                />
                <Check
                    label="Search for coexisting attractors"
                    value=field!(lab, bifurcation.coexist)
                />
                <HabitatCheck />
            </div>
            <div class="controls">
                <WholeField label="Values" value=field!(lab, bifurcation.columns) range=COLUMNS />
                <WholeField
                    label="Steps dropped"
                    value=field!(lab, bifurcation.transient)
                    range=0..=MOST_STEPS
                />
                <WholeField
                    label="Steps kept"
                    value=field!(lab, bifurcation.kept)
                    range=1..=MOST_STEPS
                />
            </div>
            <p class="about">
                "Noise and whole animals are switched on in the model panel. "
                "Branches are always those of the skeleton, and the exponent takes its slopes "
                "along the run. Very negative exponents are cut off."
            </p>
        </details>
    }
}
