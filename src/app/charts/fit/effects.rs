//! The comparison of treatments: a forest plot of the ratios, and each group's mean counts.

use crate::app::charts::dynamics::series::area;
use crate::app::charts::figure::*;
use crate::app::charts::grid::shortened;
use crate::data::timing::TimeUnit;
use crate::inference::effects::{Effect, Effects};
use crate::inference::result::Fit;
use crate::inference::testing::significance::LEVEL;
use crate::inference::verdict::Verdict;
use crate::model::Model;
use crate::report::fit::effects::time_title;
use crate::report::fit::notes::group_label;
use crate::text::significant;

/// Past this many, colours would repeat.
pub const MOST_GROUPS_DRAWN: usize = 8;
const MOST_ROWS: usize = 60;
/// The axis reaches at most this many doublings from 1, so that one wild ratio does not crush the
/// rest.
const FARTHEST: f64 = 5.0;

/// Each effect that has a place on a log scale, with its ratio.
pub fn forest_rows(effects: &Effects) -> impl Iterator<Item = (&Effect, f64)> {
    let rows = effects.rows.iter().filter_map(|effect| Some((effect, effect.ratio?)));
    rows.filter(|&(_, ratio)| ratio > 0.0).take(MOST_ROWS)
}

fn group_name(fit: &Fit, effects: &Effects, group: usize) -> String {
    plain(&shortened(&group_label(fit.settings.group_by.as_deref(), &effects.groups[group].name)))
}

pub fn forest(fit: &Fit, effects: &Effects, verdict: Option<&Verdict>) -> Figure {
    let rows: Vec<_> = forest_rows(effects).collect();
    let place = |ratio: f64| libm::log2(ratio).clamp(-FARTHEST, FARTHEST);
    let ends = rows.iter().flat_map(|(effect, ratio)| effect.interval.unwrap_or([*ratio; 2]));
    let reach = ends.fold(1.0, |reach: f64, end| reach.max(place(end).abs()));
    let powers = (-4..=4).filter(|power| reach < 3.0 || power % 2 == 0);
    let tick = |power: i32| {
        if power < 0 { format!("1/{}", 1 << -power) } else { (1 << power).to_string() }
    };
    let baseline = group_name(fit, effects, effects.baseline);
    let across = axis(&format!("Ratio to {baseline}"))
        .range(-1.06 * reach, 1.06 * reach)
        .set("tickvals", powers.clone().collect::<Vec<_>>())
        .set("ticktext", powers.map(tick).collect::<Vec<_>>());
    let label = |(effect, _): &(&Effect, f64)| {
        let key = symbol_markup(&fit.model.spec().parameters[effect.parameter].key);
        format!("{key}, {}", group_name(fit, effects, effect.group))
    };
    let up = axis("")
        .range(rows.len() as f64 - 0.4, -0.6)
        .set("tickvals", (0..rows.len()).collect::<Vec<_>>())
        .set("ticktext", rows.iter().map(label).collect::<Vec<_>>())
        .set("automargin", true)
        .without_grid();
    let mut figure = Figure::new(&across.without_zoom(), &up.without_zoom());
    figure.mark_x(0.0, MUTED);
    for (row, (effect, ratio)) in rows.into_iter().enumerate() {
        let is_trusted = verdict.is_none_or(|verdict| effect.is_trusted(fit, verdict));
        let colour = if is_trusted { kind_colour(effect.group) } else { PINNED.into() };
        let row = row as f64;
        // A mark with no line would look exact.
        figure.add(backdrop(match effect.interval {
            Some(ends) => line(ends.map(place).into(), vec![row; 2], &colour, 2.0),
            None => dashed(vec![-reach, reach], vec![row; 2], &colour, 1.0),
        }));
        let mark = if effect.p.is_ok_and(|p| p < LEVEL) { dots } else { rings };
        let hover = format!("{}<extra></extra>", significant(ratio, 3));
        figure.add(mark(vec![place(ratio)], vec![row], &colour, 9).hover_template(hover));
    }
    figure
}

/// A panel for each stage. `None` for pairs, which have no time.
pub fn mean_counts(fit: &Fit, effects: &Effects, unit: TimeUnit) -> Option<Figure> {
    let stages = 0..effects.groups[0].means.len();
    let stages: Vec<_> = stages
        .filter(|&stage| effects.groups.iter().any(|group| !group.means[stage].times.is_empty()))
        .collect();
    let panel = |&stage: &usize| axis(&plain(&fit.counted(stage).name)).including_zero();
    let panels: Vec<_> = stages.iter().map(panel).collect();
    let mut figure =
        (!panels.is_empty()).then(|| Figure::stacked(&axis(time_title(unit)), &panels))?;
    figure.show_legend();
    for (panel, &stage) in stages.iter().enumerate() {
        for (index, group) in effects.groups.iter().enumerate().take(MOST_GROUPS_DRAWN) {
            let curve = &group.means[stage];
            let colour = kind_colour(index);
            let band = area(&curve.times, &curve.lows, &curve.highs, &colour).opacity(0.14);
            figure.add(band.y_axis(Figure::panel(panel)));
            let mean = line(curve.times.clone(), curve.means.clone(), &colour, 2.0);
            let mean = mean.name(group_name(fit, effects, index)).show_legend(panel == 0);
            figure.add(mean.y_axis(Figure::panel(panel)));
        }
    }
    Some(figure)
}
