//! The estimated true numbers of one culture, with their bands, through its counts.

use super::censuses::{on_axis, time_axis};
use crate::app::charts::dynamics::series::{area, count_axis};
use crate::app::charts::figure::*;
use crate::data::dataset::Dataset;
use crate::inference::result::Fit;
use crate::inference::true_numbers::Latent;
use crate::model::Model;
use crate::report::fit::true_numbers::time_of;

pub fn true_numbers(fit: &Fit, latent: &Latent, dataset: &Dataset, culture: usize) -> Figure {
    let stages = fit.model.spec().variables();
    let unit = dataset.timing.unit;
    let title = |stage: usize| {
        let mark = if latent.hidden.contains(&stage) { ", hidden" } else { "" };
        count_axis(&format!("{}{mark}", plain(&stages[stage].name)))
    };
    let total = latent.is_total.then(|| count_axis("Total"));
    let panels: Vec<_> = (0..stages.len()).map(title).chain(total).collect();
    let mut figure = Figure::stacked(&time_axis(unit), &panels);
    let mut named = Vec::new();
    let mut add = |panel: usize, name: &'static str, trace: Points| {
        let is_first = !named.contains(&name);
        named.push(name);
        figure.add(trace.name(name).y_axis(Figure::panel(panel)).show_legend(is_first));
    };
    let all = || latent.series.iter().filter(|series| series.culture == culture);
    for (series, stage) in
        all().flat_map(|series| (0..stages.len()).map(move |stage| (series, stage)))
    {
        let times: Vec<_> =
            series.moments.iter().map(|moment| on_axis(unit, time_of(dataset, moment))).collect();
        let [low, median, high] = [0, 1, 2].map(|side| {
            series.moments.iter().map(|moment| moment.truth[stage][side]).collect::<Vec<_>>()
        });
        // A hidden first number can be almost anything, and its band would flatten the rest.
        let ceiling = 3.0 * median.iter().copied().fold(0.0, f64::max);
        let high: Vec<_> = high.into_iter().map(|count| count.min(ceiling)).collect();
        let colour = stage_colour(stage);
        add(stage, "95% band", area(&times, &low, &high, &colour).opacity(0.22));
        add(stage, "True number, estimated", line(times, median, &colour, 1.8));
    }
    let rows: Vec<_> = all()
        .flat_map(|series| &series.moments)
        .filter(|moment| moment.later == 0)
        .map(|moment| moment.row)
        .collect();
    let time = |row: usize| on_axis(unit, dataset.times[row]);
    for (stage, column) in dataset.counts().iter().enumerate() {
        let is_total = latent.is_total && stage + 1 == stages.len();
        if latent.hidden.contains(&stage) && !is_total {
            continue;
        }
        let panel = stage + usize::from(is_total);
        let (x, y) = rows.iter().filter_map(|&row| Some((time(row), column.values[row]?))).unzip();
        add(panel, "Counted", dots(x, y, INK, 5));
        let of_stage = fit.forecasts.iter().filter(|forecast| {
            (forecast.culture as usize, forecast.stage.into()) == (culture, stage)
        });
        let (x, y) = of_stage.map(|forecast| (time(forecast.rows.to), forecast.expected)).unzip();
        add(panel, "One-step forecast", rings(x, y, MUTED, 6));
    }
    figure.show_legend();
    figure
}
