//! Parameter map: the long-run behaviour over two parameters.

use futures::StreamExt;
use leptos::prelude::*;

use crate::app::charts::chart::drag_zooms;
use crate::app::charts::dynamics::map as figures;
use crate::app::charts::raster::{Raster, Tile};
use crate::app::components::analyses::fit_verdict::FitVerdict;
use crate::app::components::analyses::parameter_plot::{ParameterPlot, ZoomOut};
use crate::app::components::controls::axis_controls::AxisControls;
use crate::app::components::controls::fields::{Check, WholeField};
use crate::app::components::controls::selects::{Select, choices};
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::error::TaskError;
use crate::app::lab::{Lab, field};
use crate::app::open_dataset::OpenDataset;
use crate::app::open_fit::request_of_panel;
use crate::app::pool;
use crate::app::pool::task::{Control, Task};
use crate::dynamics::diagrams::parameter_map::ParameterGrid;
use crate::jobs::dynamics::map::{self, Boundaries, Rows};
use crate::jobs::fit::overlays::Overlay;
use crate::report::dynamics::map::{self as words, class_names};
use crate::scenario::axis::ParameterAxis;
use crate::scenario::views::map::{Colouring, SIZES, STEPS};
use crate::scenario::{Scenario, Zoom};

/// What the raster shows.
#[derive(Clone)]
struct PaintedMap {
    parameter_grid: ParameterGrid,
    colouring: Colouring,
    counts: Vec<usize>,
}

#[component]
pub fn MapView() -> impl IntoView {
    let lab = Lab::get();
    let open = OpenDataset::get();
    let raster = Raster::default();
    let frame = RwSignal::new(None::<PaintedMap>);
    let parameter_grid = lab.part(|scenario| Some(map::parameter_grid(scenario)));
    let colouring = field!(lab, map.colouring);
    let outlined = field!(lab, map.boundaries);
    let resting = lab.sliding.rested(parameter_grid);
    let drawing = Task::new(
        move || {
            Some((parameter_grid.get()?, colouring.get(), resting.read().is_some(), lab.theme()))
        },
        move |(parameter_grid, colouring, is_at_rest, _), control| {
            // Finer passes would only hold up the next coarse one.
            let passes = if is_at_rest { usize::MAX } else { 1 };
            draw(parameter_grid, colouring, passes, raster, frame, control)
        },
    );
    let boundaries = Task::job(move || resting.get().filter(|_| outlined.get()).map(Boundaries));
    let request = move || request_of_panel(lab, open);
    let overlay = Task::new(
        move || {
            let (shown, axes, treatment) =
                lab.with(|s| (s.map.overlay, s.map.axes, s.fit_display.treatment));
            Some(Overlay {
                request: request().filter(|_| shown)?,
                parameters: axes.map(|a| a.parameter),
                treatment,
            })
        },
        |job, _| async move { Ok(pool::run(job).await??) },
    );
    let figure = Signal::derive(move || {
        let PaintedMap { parameter_grid, colouring, counts } = frame.get()?;
        let mut figure = figures::frame(&parameter_grid, colouring, &counts);
        boundaries.get().iter().for_each(|done| figures::add_boundaries(&mut figure, &done.output));
        let [x, y] = lab.with(|s| {
            parameter_grid
                .parameters
                .map(|i| s.setup.parameters.get(i).copied().unwrap_or(f64::NAN))
        });
        figures::add_here(&mut figure, x, y, "Current values");
        overlay
            .get()
            .iter()
            .for_each(|done| figures::add_fit(&mut figure, done.input.parameters, &done.output));
        Some(figure)
    });
    let headline = Signal::derive(move || {
        let PaintedMap { parameter_grid, colouring, counts } = frame.get()?;
        Some(words::headline(colouring.species(&parameter_grid.setup.model), &counts))
    });
    let remark = move || {
        let done = overlay.get()?;
        let differs =
            |i: &usize| lab.with(|s| s.setup.parameters.get(*i) != done.output.parameters.get(*i));
        let elsewhere = (0..done.output.parameters.len())
            .filter(|i| !done.input.parameters.contains(i))
            .any(|i| differs(&i));
        let adopt = {
            let done = done.clone();
            move |_| lab.edit(|s| s.setup.parameters.clone_from(&done.output.parameters))
        };
        Some(view! {
            {elsewhere
                .then(|| {
                    view! {
                        <div class="notice">
                            <p>
                                "The other parameters are not at their estimates, so this is not \
                                 the fit's own map."
                            </p>
                            <button on:click=adopt>"Use the estimates"</button>
                        </div>
                    }
                })}
            {done
                .output
                .outline
                .is_empty()
                .then(|| {
                    view! {
                        <p class="about">
                            "A joint region needs both parameters to be estimated by likelihood \
                             in this treatment."
                        </p>
                    }
                })}
        })
    };
    let on_click = move |x: f64, y: f64| {
        lab.edit(|s| {
            s.map
                .axes
                .into_iter()
                .zip([x, y])
                .for_each(|(axis, at)| s.set_parameter(axis.parameter, axis.rounded(at)))
        });
    };
    let axis = move |side: usize| {
        lab.bind(move |s| s.map.axes[side], move |s, axis| s.map.set_axis(side, axis))
    };
    // For one species, who persists is part of the attractor.
    let colours = Signal::derive(move || {
        let mut colours = choices::<Colouring>();
        if lab.model.read().species().is_empty() {
            colours.remove(0);
            if colouring.get() == Colouring::Outcome {
                colours[0].0 = Colouring::Outcome;
            }
        }
        colours
    });
    let treatments = Signal::<Vec<_>>::derive(move || {
        overlay.get().map(|done| done.output.treatments.clone()).unwrap_or_default()
    });
    let is_zoomed = lab.part(|s| {
        s.map.axes.iter().any(|axis| *axis != ParameterAxis::new(s.spec(), axis.parameter))
    });
    let how = if drag_zooms() {
        "Click to go there, and drag to zoom in"
    } else {
        "Tap to go there, and pinch to zoom in"
    };
    let advice = format!("{how}. The lines are where the equilibrium loses stability.");
    view! {
        <ViewHeading title="Parameter map" headline detail=Some(advice) />
        <div class="controls">
            <div class="controls">
                <AxisControls label="Across" axis=axis(0) />
            </div>
            <div class="controls">
                <AxisControls label="Up" axis=axis(1) />
            </div>
            <Select label="Colour by" value=colouring options=colours />
            <ZoomOut is_zoomed zoom />
            <Show when=move || request().is_some()>
                <Check label="Show the fit" value=field!(lab, map.overlay) />
            </Show>
            <Show when=move || { treatments.read().len() > 1 }>
                <Select
                    label="Treatment"
                    value=field!(lab, fit_display.treatment)
                    options=treatments
                />
            </Show>
        </div>
        {[drawing.control, boundaries.control, overlay.control].map(|of| view! { <Status of /> })}
        {remark}
        <FitVerdict />
        <ParameterPlot id="map" name="Parameter map" headline figure raster zoom on_click />
        <details>
            <summary>"Layers and resolution"</summary>
            <div class="controls">
                <WholeField label="Cells a side" value=field!(lab, map.size) range=SIZES />
                <WholeField label="Steps in each cell" value=field!(lab, map.steps) range=STEPS />
                <Check label="Stability boundaries" value=outlined />
            </div>
            <p class="about">
                "Each cell is a run from the start, without noise. Close to a boundary the run may "
                "not have settled, and there the lines are the better guide. With several species, "
                "a few of each are also added to the others, to see whether the start decides."
            </p>
        </details>
    }
}

fn zoom(scenario: &mut Scenario, changes: Vec<Zoom>) {
    for Zoom { axis: name, range } in changes {
        if let Some(side) = ["x", "y"].iter().position(|axis| *axis == name) {
            scenario.map.axes[side] = scenario.map.axes[side].zoomed(scenario.spec(), &range);
        }
    }
}

async fn draw(
    parameter_grid: ParameterGrid,
    colouring: Colouring,
    passes: usize,
    raster: Raster,
    frame: RwSignal<Option<PaintedMap>>,
    control: Control,
) -> Result<(), TaskError> {
    let paint = |job: &Rows, tints: &[u8]| {
        let rows = job.rows.start * parameter_grid.size / job.parameter_grid.size
            ..job.rows.end * parameter_grid.size / job.parameter_grid.size;
        raster.paint(
            0..parameter_grid.size,
            rows,
            &Tile { width: job.parameter_grid.size, shades: &[], tints },
        );
    };
    for (pass, jobs) in
        Rows::passes(&parameter_grid, colouring).into_iter().take(passes).enumerate()
    {
        let mut bands = pool::run_all(jobs.clone());
        let mut counts = vec![0; class_names(colouring.species(&parameter_grid.setup.model)).len()];
        let mut held = Vec::new();
        while let Some((index, band)) = bands.next().await.transpose()? {
            counts.iter_mut().zip(band.counts).for_each(|(total, more)| *total += more);
            // The first pass is shown whole, so that the old map never gives way to a blank.
            if pass == 0 {
                held.push((index, band.tints));
                continue;
            }
            if control.is_stale() {
                return Ok(());
            }
            paint(&jobs[index], &band.tints);
            control.report(counts.iter().sum::<usize>() as f64 / parameter_grid.size.pow(2) as f64);
        }
        if pass == 0 {
            raster.begin(
                (parameter_grid.size, parameter_grid.size),
                parameter_grid.spans[0],
                parameter_grid.spans[1],
                &figures::palette(&parameter_grid.setup.model, colouring),
            );
            held.iter().for_each(|(index, tints)| paint(&jobs[*index], tints));
        }
        raster.show();
        frame.try_set(Some(PaintedMap {
            parameter_grid: parameter_grid.clone(),
            colouring,
            counts,
        }));
    }
    Ok(())
}
