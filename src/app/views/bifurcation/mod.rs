//! Bifurcation: the long-run values of the model along one parameter.

use futures::StreamExt;
use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::figure::*;
use crate::app::charts::raster::{Raster, Tile};
use crate::app::components::axis_controls::AxisControls;
use crate::app::components::fields::WholeField;
use crate::app::components::finding::{Finding, Status};
use crate::app::components::selects::{Select, or_none};
use crate::app::lab::{Lab, field};
use crate::app::pool;
use crate::app::task::{Control, Task};
use crate::dynamics::raster::{self, ROWS};
use crate::dynamics::sweep::Sweep;
use crate::jobs::behaviour::Classify;
use crate::jobs::diagram::{self, Draw, Survey};
use crate::model::Model;
use crate::scenario::bifurcation::{COLUMNS, MOST_STEPS};

#[component]
pub fn BifurcationView() -> impl IntoView {
    let lab = Lab::get();
    let raster = Raster::default();
    let frame = RwSignal::new(None::<(Sweep, (f64, f64))>);
    let picture = Task::new(
        move || Some(lab.with(diagram::sweep)),
        move |sweep, control| async move {
            let coarse = diagram::coarse(&sweep);
            let span = raster::span(&pool::run(Survey(coarse.clone())).await?);
            let strip = pool::run(Draw { columns: 0..coarse.columns, sweep: coarse, span }).await?;
            let colour = sweep.stage.map_or(INK.into(), stage_colour);
            raster.begin((sweep.columns, ROWS), (sweep.from, sweep.to), span, &[colour]);
            raster.paint(
                0..sweep.columns,
                0..ROWS,
                &Tile { width: strip.columns.len(), shades: &strip.shades, tints: &[] },
            );
            frame.try_set(Some((sweep.clone(), span)));
            refine(&sweep, span, raster, control).await
        },
    );
    let behaviour = Task::job(move || lab.with(|s| Some(Classify(s.setup.clone()))));
    let headline = Signal::derive(move || Some(behaviour.get()?.output.headline()));
    let detail =
        Signal::derive(move || behaviour.get().map(|done| done.output.explanation(&done.input.0)));
    let figure = Signal::derive(move || {
        let (sweep, span) = frame.get()?;
        let spec = sweep.setup.model.spec();
        let up = sweep.stage.map_or("All animals".into(), |stage| stage_title(&spec.stages[stage]));
        let x = axis(&parameter_title(&spec.parameters[sweep.parameter]))
            .range(vec![sweep.from, sweep.to]);
        let mut figure = Figure::new(
            &x.show_grid(false),
            &axis(&up).range(vec![span.0, span.1]).show_grid(false),
        );
        figure.mark_x(lab.with(|s| s.setup.parameters.get(sweep.parameter).copied())?, ACCENT);
        Some(figure)
    });
    let stages = Signal::derive(move || {
        or_none(
            "Total",
            lab.model.read().spec().stages.iter().map(|s| s.name.clone()).enumerate().collect(),
        )
    });
    view! {
        <Finding title="Bifurcation" headline detail />
        <div class="controls">
            <AxisControls label="Vary" axis=field!(lab, bifurcation.axis) />
            <Select label="Show" value=field!(lab, bifurcation.stage) options=stages />
        </div>
        <Status of=picture.control />
        <section class="card">
            <Chart id="diagram" label="Bifurcation diagram" figure node=raster.0 class="tall" />
        </section>
        <details>
            <summary>"Resolution"</summary>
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
        </details>
    }
}

async fn refine(
    sweep: &Sweep,
    span: (f64, f64),
    raster: Raster,
    control: Control,
) -> Result<(), String> {
    let jobs = diagram::strips(sweep).into_iter().map(|columns| Draw {
        sweep: sweep.clone(),
        columns,
        span,
    });
    let (mut strips, mut drawn) = (pool::run_all(jobs), 0);
    while !control.is_stale()
        && let Some(finished) = strips.next().await
    {
        let strip = finished?.1;
        raster.paint(
            strip.columns.clone(),
            0..ROWS,
            &Tile { width: strip.columns.len(), shades: &strip.shades, tints: &[] },
        );
        drawn += strip.columns.len();
        control.report(drawn as f64 / sweep.columns as f64);
    }
    Ok(())
}
