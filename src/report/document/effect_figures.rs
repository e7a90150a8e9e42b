//! The report's figures of a comparison of treatments.

use super::Study;
use super::figures::{stage_colour, trace};
use super::svg::{Style, Trace, forest, plot_around};
use crate::inference::effects::group_means::MeanCounts;
use crate::inference::effects::{Effect, Group};
use crate::model::Model;
use crate::model::symbols::in_unicode;
use crate::report::fit::effects::time_title;
use crate::report::fit::notes::group_label;

/// A forest plot for each parameter.
pub fn ratios(study: &Study) -> Vec<String> {
    let fit = &study.analysis.fit;
    let Some(effects) = &fit.effects else { return Vec::new() };
    let figure = |of_parameter: &[Effect]| {
        let row = |effect: &Effect| {
            let ratio = effect.ratio.filter(|&ratio| ratio > 0.0)?;
            Some((effects.groups[effect.group].name.as_str(), ratio, effect.interval))
        };
        let rows: Vec<_> = of_parameter.iter().filter_map(row).collect();
        let key = &fit.model.spec().parameters[of_parameter[0].parameter].key;
        (!rows.is_empty()).then(|| forest(&in_unicode(key), &rows))
    };
    effects.rows.chunk_by(|a, b| a.parameter == b.parameter).filter_map(figure).collect()
}

/// For each stage, a panel for each group, all on the same axes.
pub fn means(study: &Study) -> Vec<String> {
    let fit = &study.analysis.fit;
    let Some(effects) = &fit.effects else { return Vec::new() };
    let across = time_title(study.request.dataset.timing.unit);
    let of_stage = |stage: usize| {
        let traces = |group: &Group| {
            let MeanCounts { times, means, lows, highs } = &group.means[stage];
            let along = |counts: &[f64]| times.iter().copied().zip(counts.to_vec());
            [
                trace(along(lows).chain(along(highs).rev()), Style::Area, stage_colour(stage)),
                trace(along(means), Style::Line, stage_colour(stage)),
            ]
        };
        let panels: Vec<_> = effects.groups.iter().map(traces).collect();
        let figure = |(group, traces): (&Group, &[Trace; 2])| {
            let title = group_label(fit.settings.group_by.as_deref(), &group.name);
            plot_around(&title, [across, &fit.counted(stage).name], traces, panels.iter().flatten())
        };
        effects.groups.iter().zip(&panels).map(figure).collect::<Vec<_>>()
    };
    (0..effects.groups[0].means.len()).flat_map(of_stage).collect()
}
