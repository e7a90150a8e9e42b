//! Censuses and a fit's predictions in the same picture.

use plotly::common::Mode;

use super::censuses::{MOST_POINTS, on_axis, time_axis};
use crate::app::charts::dynamics::series::area;
use crate::app::charts::figure::*;
use crate::app::charts::grid::{Grid, LONGEST_LINE, MOST_PANELS, shortened};
use crate::data::dataset::{Dataset, Line};
use crate::inference::forecast::treatments::{Prediction, Replicate, in_plane, replicates};
use crate::inference::result::{Fit, Treatment};
use crate::inference::uncertainty::curve_bands::{FittedCurve, observed_steps};
use crate::inference::verdict::Verdict;
use crate::model::Model;
use crate::model::symbols::{Piece, pieces};
use crate::report::fit::treatments::regime_in_brief;

/// Past this many replicates in a panel, colours would repeat.
const MOST_NAMED: usize = 8;
const NOISY: &str = "Simulated with the fitted noise";

fn title(fit: &Fit, treatment: &Treatment) -> String {
    let label = if fit.treatments.len() > 1 { treatment.short_label() } else { String::new() };
    let html = |piece| match piece {
        Piece::Words(words) => plain(words),
        symbol => Piece::html(symbol),
    };
    pieces(&shortened(&label), fit.model.spec()).into_iter().map(html).collect()
}

fn two_lines(first: String, second: &str) -> String {
    let parts = [first, plain(&shortened(second))];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("<br>")
}

/// The cultures' names in the colours of their lines, as many as fit over a panel.
fn key_to_colours(names: &[String], replicates: &[Replicate]) -> String {
    let mut room = LONGEST_LINE;
    let named = replicates.iter().take(MOST_NAMED).enumerate().map_while(|(place, replicate)| {
        let name = shortened(&names[replicate.culture]);
        room = room.checked_sub(name.chars().count() + 2).or((place == 0).then_some(0))?;
        Some(format!("<span style='color:{}'>{}</span>", kind_colour(place), plain(&name)))
    });
    let named: Vec<_> = named.collect();
    named.join(", ") + if named.len() < replicates.len() { ", …" } else { "" }
}

fn hovered(trace: Points, culture: &str) -> Points {
    trace.hover_template(format!("%{{x}}, %{{y}}<extra>{}</extra>", plain(&shortened(culture))))
}

/// A fit with what it predicts of each leading treatment.
pub struct Experiment<'a> {
    pub fit: &'a Fit,
    pub dataset: &'a Dataset,
    pub predictions: &'a [Prediction],
    pub shows_runs: bool,
}

impl Experiment<'_> {
    pub fn portraits(&self, plane: [usize; 2], verdict: Option<&Verdict>) -> Figure {
        let fit = self.fit;
        let stages = self.fit.model.spec().variables();
        let [across, up] = plane.map(|stage| stage_title(&stages[stage]));
        let up = if stages.len() == 1 { "One step later".into() } else { up };
        let titles = fit.leading_treatments().iter().enumerate().map(|(place, treatment)| {
            let regime = verdict.map(|verdict| regime_in_brief(verdict, place));
            two_lines(title(fit, treatment), regime.as_deref().unwrap_or("not checked yet"))
        });
        let [x, y] = [across, up].map(|title| axis(&title).including_zero());
        let mut grid = Grid::new(&x, &y, titles.collect(), true);
        for (panel, (predicted, all)) in self.predictions.iter().zip(replicates(fit)).enumerate() {
            let runs = predicted.runs.iter().filter(|_| self.shows_runs);
            let (x, y): (Vec<_>, _) = runs.flat_map(|run| in_plane(&run.stages, plane)).unzip();
            if !x.is_empty() {
                grid.add(panel, NOISY, dots(x, y, PINNED, 4).opacity(0.7));
            }
            for replicate in all {
                let counts = self.dataset.line_through(replicate.rows).stages;
                let (x, y) = in_plane(&counts, plane).into_iter().unzip();
                let trace = rings(x, y, &stage_colour(0), 5);
                grid.add(
                    panel,
                    "Censuses",
                    hovered(trace, &self.dataset.cultures[replicate.culture]),
                );
            }
            let (x, y): (Vec<_>, Vec<_>) =
                in_plane(&predicted.attractor, plane).into_iter().unzip();
            if predicted.is_periodic {
                grid.add(panel, "", line(x.clone(), y.clone(), ACCENT, 1.0).opacity(0.5));
            }
            let size = if predicted.is_periodic { 8 } else { 3 };
            grid.add(panel, "Fitted attractor", dots(x, y, ACCENT, size));
        }
        grid.figure
    }

    fn through_time(&self, stage: usize, titles: Vec<String>) -> Grid {
        let up = axis(&stage_title(&self.fit.model.spec().stages[stage])).including_zero();
        Grid::new(&time_axis(self.dataset.timing.unit), &up, titles, false)
    }

    fn censuses(&self, rows: Vec<usize>, stage: usize, colour: &str) -> Points {
        let Line { times, mut stages } = self.dataset.line_through(rows);
        let times = times.into_iter().map(|time| on_axis(self.dataset.timing.unit, time));
        let trace = line(times.collect(), stages.swap_remove(stage), colour, 1.2);
        trace.mode(Mode::LinesMarkers).marker(marker(colour, 3))
    }

    /// The replicates of each treatment over each other, and over one noisy run.
    pub fn overlaid(&self, stage: usize) -> Figure {
        let all = replicates(self.fit);
        let names = &self.dataset.cultures;
        let timing = self.dataset.timing;
        let is_one = all.len() == 1;
        let titles = self.fit.treatments.iter().zip(&all).map(|(treatment, all)| {
            if is_one {
                return String::new();
            }
            format!("{}<br>{}", title(self.fit, treatment), key_to_colours(names, all))
        });
        let mut grid = self.through_time(stage, titles.collect());
        for (panel, (predicted, all)) in self.predictions.iter().zip(all).enumerate() {
            if let Some(run) = predicted.runs.first().filter(|_| self.shows_runs) {
                let counts = run.stages[stage].clone();
                let time =
                    |step| on_axis(timing.unit, run.origin + step as f64 * timing.mean_step());
                grid.add(
                    panel,
                    NOISY,
                    line((0..counts.len()).map(time).collect(), counts, PINNED, 1.0),
                );
            }
            for (place, replicate) in all.into_iter().take(MOST_PANELS).enumerate() {
                let culture = &names[replicate.culture];
                let colour = if place < MOST_NAMED { kind_colour(place) } else { MUTED.into() };
                let trace = hovered(self.censuses(replicate.rows, stage, &colour), culture);
                match place {
                    _ if !is_one => grid.add_unlisted(panel, &plain(&shortened(culture)), trace),
                    MOST_NAMED.. => grid.add(panel, "Further cultures", trace),
                    _ => grid.add(panel, &plain(&shortened(culture)), trace),
                }
            }
        }
        grid.figure
    }

    /// A panel for each replicate, with its one-step forecasts.
    pub fn by_culture(&self, stage: usize) -> Figure {
        let fit = self.fit;
        let dataset = self.dataset;
        let treated = fit.treatments.iter().zip(replicates(fit));
        let all = treated.flat_map(|(treatment, all)| {
            all.into_iter().map(move |replicate| (treatment, replicate))
        });
        let all: Vec<_> = all.take(MOST_PANELS).collect();
        let titles = all.iter().map(|(treatment, replicate)| {
            two_lines(
                title(fit, treatment),
                &format!("culture {}", dataset.cultures[replicate.culture]),
            )
        });
        let mut grid = self.through_time(stage, titles.collect());
        for (panel, (treatment, replicate)) in all.into_iter().enumerate() {
            let forecasts = fit.forecasts.iter().filter(|forecast| {
                (usize::from(forecast.stage), forecast.treatment as usize)
                    == (stage, treatment.index)
                    && replicate.rows.binary_search(&forecast.rows.to).is_ok()
            });
            let time = |row: usize| on_axis(dataset.timing.unit, dataset.times[row]);
            let (x, y) =
                forecasts.map(|forecast| (time(forecast.rows.to), forecast.expected)).unzip();
            grid.add(panel, "Censuses", self.censuses(replicate.rows, stage, &stage_colour(stage)));
            grid.add(panel, "One-step forecast", rings(x, y, INK, 4));
        }
        grid.figure
    }
}

/// Each count against the one before, under the curve of its treatment.
pub fn curves(fit: &Fit, dataset: &Dataset, curves: &[FittedCurve]) -> Figure {
    let observed: Vec<_> = fit
        .leading_treatments()
        .iter()
        .map(|treatment| observed_steps(fit, dataset, treatment))
        .collect();
    // Where there are no data, the band of the curve can be too wide to show.
    let edges =
        curves.iter().flat_map(|curve| curve.scatter.iter().flatten().chain([&curve.forecasts]));
    let counts = observed.iter().flatten().map(|&(_, next)| next);
    let finite = counts.clone().chain(edges.flatten().copied()).filter(|count| count.is_finite());
    let most = 2.0 * counts.fold(0.0, |most, count| count.abs().max(most));
    let [bottom, top] =
        [f64::min, f64::max].map(|pick| finite.clone().fold(0.0, pick).clamp(-most, most));
    let margin = 0.03 * (top - bottom);
    let name = stage_title(&fit.model.spec().stages[0]);
    let up = axis("One step later").range(bottom - margin, top + margin);
    let titles = fit.leading_treatments().iter().map(|treatment| title(fit, treatment)).collect();
    let mut grid = Grid::new(&axis(&name), &up, titles, true);
    for (panel, (curve, observed)) in curves.iter().zip(observed).enumerate() {
        let colour = stage_colour(0);
        let counts = &curve.counts;
        let bands = [
            ("95% of new counts", &curve.scatter, colour.as_str(), 0.14),
            ("95% band of the curve", &curve.confidence, ACCENT, 0.28),
        ];
        for (name, edges, colour, opacity) in bands {
            let Some(edges) = edges else { continue };
            let [low, high] = edges.each_ref().map(|edge| {
                edge.iter()
                    .map(|height| height.max(bottom - margin).min(top + margin))
                    .collect::<Vec<_>>()
            });
            grid.add(panel, name, area(counts, &low, &high, colour).opacity(opacity));
        }
        let stride = observed.len().div_ceil(MOST_POINTS).max(1);
        let (x, y) = observed.into_iter().step_by(stride).unzip();
        grid.add(panel, "Observed", dots(x, y, &colour, 6));
        grid.add(panel, "Fitted curve", line(counts.clone(), curve.forecasts.clone(), ACCENT, 2.0));
    }
    grid.figure
}
