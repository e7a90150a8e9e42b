//! Paints the diagram: a sketch at once, then in full, and then the coexisting attractors.

use futures::StreamExt;
use leptos::prelude::*;

use crate::app::charts::diagram::palette;
use crate::app::charts::raster::{Raster, Tile};
use crate::app::pool;
use crate::app::task::Control;
use crate::dynamics::raster::{self, ROWS, Strip};
use crate::dynamics::sweep::Sweep;
use crate::jobs::coexist::{Coexist, Coexistence, Column};
use crate::jobs::diagram::{self, Draw, Sketch};

/// A sweep with the vertical span that it is drawn over.
pub type Framed = (Sweep, (f64, f64));

/// `of` is how many columns the strip's sweep has, and `onto` how many the raster has.
fn paint(raster: Raster, strip: &Strip, of: usize, onto: usize) {
    let columns = strip.columns.start * onto / of..strip.columns.end * onto / of;
    raster.paint(
        columns,
        0..ROWS,
        &Tile { width: strip.columns.len(), shades: &strip.shades, tints: &strip.tints },
    );
}

/// Returns the frame once the picture is whole, and nothing if newer work overtook it.
pub async fn draw(
    sweep: Sweep,
    zoomed: Option<(f64, f64)>,
    raster: Raster,
    frame: RwSignal<Option<Framed>>,
    control: Control,
) -> Result<Option<Framed>, String> {
    let mut fixed = zoomed;
    loop {
        let (sketch, span) = pool::run(Sketch(sweep.clone(), fixed)).await?;
        raster.begin((sweep.columns, ROWS), (sweep.from, sweep.to), span, &palette());
        paint(raster, &sketch, sketch.columns.len(), sweep.columns);
        raster.show();
        frame.try_set(Some((sweep.clone(), span)));
        let jobs = diagram::strips(&sweep).into_iter().map(|columns| Draw {
            sweep: sweep.clone(),
            columns,
            span,
        });
        let (mut strips, mut extents) = (pool::run_all(jobs), Vec::new());
        while extents.len() < sweep.columns {
            if control.is_stale() {
                return Ok(None);
            }
            let Some(finished) = strips.next().await else { break };
            let strip = finished?.1;
            paint(raster, &strip, 1, 1);
            extents.extend(strip.extents);
            control.report(extents.len() as f64 / sweep.columns as f64);
        }
        raster.show();
        // The sketch is short and coarse, so it can miss a tall outbreak or a slow decline.
        let needed = raster::span(&extents);
        let (height, margin) = (span.1 - span.0, 0.05 * (needed.1 - needed.0));
        let fits = needed.1 - margin <= span.1
            && needed.0 + margin >= span.0
            && needed.1 - needed.0 > 0.5 * height;
        if fixed.is_some() || fits {
            return Ok(Some((sweep.clone(), span)));
        }
        fixed = Some(needed);
    }
}

pub async fn coexistence(
    (sweep, span): Framed,
    raster: Raster,
    control: Control,
) -> Result<Vec<Column>, String> {
    let mut jobs = Coexist::chunks(&sweep, span);
    let mut results = vec![Coexistence { columns: Vec::new(), strips: Vec::new() }; jobs.len()];
    let mut due: Vec<_> = (0..jobs.len()).collect();
    while !due.is_empty() {
        let mut finished =
            pool::run_all(due.iter().map(|&index| jobs[index].clone()).collect::<Vec<_>>());
        while let Some((order, result)) = finished.next().await.transpose()? {
            if control.is_stale() {
                return Ok(Vec::new());
            }
            result
                .strips
                .iter()
                .for_each(|strip| paint(raster, strip, jobs[0].sweep.columns, sweep.columns));
            results[due[order]] = Coexistence { strips: Vec::new(), ..result };
            control.report(
                results.iter().filter(|r| !r.columns.is_empty()).count() as f64 / jobs.len() as f64,
            );
        }
        due = Coexist::pass_hints(&mut jobs, &results);
    }
    raster.show();
    Ok(results.into_iter().flat_map(|result| result.columns).collect())
}
