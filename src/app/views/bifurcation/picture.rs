//! Paints the diagram, with a sketch first unless it is quick, and then the coexisting attractors.

use std::pin::Pin;

use futures::future::{Either, select};
use futures::{FutureExt, StreamExt};
use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;

use crate::app::charts::dynamics::diagram::palette;
use crate::app::charts::raster::{Raster, Tile};
use crate::app::error::TaskError;
use crate::app::pool;
use crate::app::pool::task::Control;
use crate::dynamics::diagrams::coexistence::{AttractorsAtValue, Coexist, Coexistence};
use crate::dynamics::diagrams::histogram::ROWS;
use crate::dynamics::diagrams::raster::{self, Strip};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::jobs::dynamics::diagram::{self, Draw, Sketch};

/// Milliseconds that the whole picture may take before the sketch is shown in its place. A sketch
/// that is replaced sooner would only flicker.
const SKETCH_AFTER: u32 = 40;

/// A sweep with the vertical span that it is drawn over.
#[derive(Clone, PartialEq)]
pub struct Framed {
    pub sweep: Sweep,
    pub span: (f64, f64),
}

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
) -> Result<Option<Framed>, TaskError> {
    let mut fixed = zoomed;
    loop {
        let sketching = pool::run(Sketch { sweep: sweep.clone(), span: fixed });
        let mut overdue = TimeoutFuture::new(SKETCH_AFTER);
        let start = |span| {
            let job = |columns| Draw { sweep: sweep.clone(), columns, span };
            let jobs: Vec<_> = diagram::strips(&sweep).into_iter().map(job).collect();
            let mut strips = pool::run_all(jobs).peekable();
            Pin::new(&mut strips).peek().now_or_never();
            (span, strips)
        };
        // The span seldom changes from one picture to the next, so work begins on the last one.
        let last = frame.try_with_untracked(|frame| Some(frame.as_ref()?.span)).flatten();
        let guess = fixed.or(last).filter(|_| sweep.is_deterministic()).map(start);
        let (sketch, span) = sketching.await?;
        let (_, mut strips) =
            guess.filter(|(guessed, _)| *guessed == span).unwrap_or_else(|| start(span));
        let show = || {
            raster.show();
            frame.try_set(Some(Framed { sweep: sweep.clone(), span }));
        };
        raster.begin((sweep.columns, ROWS), (sweep.from, sweep.to), span, &palette());
        let mut unseen = Vec::new();
        let mut extents = Vec::new();
        while let Either::Left((Some(finished), _)) = select(strips.next(), &mut overdue).await {
            let (_, strip) = finished?;
            paint(raster, &strip, 1, 1);
            extents.extend_from_slice(&strip.extents);
            unseen.push(strip);
        }
        if extents.len() < sweep.columns {
            paint(raster, &sketch, sketch.columns.len(), sweep.columns);
            unseen.iter().for_each(|strip| paint(raster, strip, 1, 1));
            show();
        }
        while extents.len() < sweep.columns {
            if control.is_stale() {
                return Ok(None);
            }
            let Some(finished) = strips.next().await else { break };
            let (_, strip) = finished?;
            paint(raster, &strip, 1, 1);
            extents.extend(strip.extents);
            control.report(extents.len() as f64 / sweep.columns as f64);
        }
        show();
        // The sketch is short and coarse, so it can miss a tall outbreak or a slow decline.
        match raster::better_span(&extents, span) {
            Some(better) if fixed.is_none() => fixed = Some(better),
            _ => return Ok(Some(Framed { sweep: sweep.clone(), span })),
        }
    }
}

pub async fn coexistence(
    Framed { sweep, span }: Framed,
    raster: Raster,
    control: Control,
) -> Result<Vec<AttractorsAtValue>, TaskError> {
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
