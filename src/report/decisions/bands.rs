//! Where the count will be.

use super::future::NO_LIMIT_SHOWN;
use super::{Answer, Basis, about, present};
use crate::choice::Choice;
use crate::dynamics::runs::ensemble::{Band, LEVELS};
use crate::inference::decisions::bands::Outlook;
use crate::inference::decisions::draws::Tally;
use crate::model::Model;
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};
use crate::report::fit::diagnostics;
use crate::scenario::views::next::Topic;
use crate::sheet::{Cell, Sheet};
use crate::text::percent;

/// A band is drawn up to this multiple of the counts and its own median, or it could flatten them.
const CEILING: f64 = 4.0;

/// Of the 90% band at its last step.
fn range([low, .., high]: &Band) -> String {
    match [low, high].map(|level| level[level.len() - 1]) {
        [low, high] if about(low) == about(high) && high.is_finite() => {
            format!("at {}", about(low))
        }
        [low, high] if high.is_finite() => format!("between {} and {}", about(low), about(high)),
        [low, _] if low.is_finite() => format!("over {}, with no upper limit", about(low)),
        _ => "beyond all bounds".into(),
    }
}

impl Basis<'_> {
    pub fn of_outlook(self, outlook: &Outlook, tally: Tally) -> Answer {
        let Outlook { origin, bands, of_counts, unregulated } = outlook;
        let steps = bands[0][0].len() - 1;
        let stages = self.fit.model.spec().variables();
        let what = if of_counts.is_empty() { "count" } else { "true number" };
        let ranges = match &bands[..] {
            [only] => {
                let [low, _, median, _, high] = only.each_ref().map(|level| level[steps]);
                let median = (median.is_finite() && low < high)
                    .then(|| format!(" (median {})", about(median)));
                format!(
                    "there is a 90% chance that the {what} is {}{}",
                    range(only),
                    median.unwrap_or_default()
                )
            }
            _ => {
                let each = stages.iter().zip(bands);
                let each = each
                    .map(|(stage, band)| format!("{} {}", stage.name_in_sentence(), range(band)));
                format!("the 90% ranges of the {what}s put {}", each.collect::<Vec<_>>().join("; "))
            }
        };
        let mut sentence = format!(
            "For {} ({} after the last census){}, {ranges}.",
            self.dataset.timing.unit.at(self.time_after(origin, steps)),
            self.span(steps),
            self.in_culture(origin.culture),
        );
        if let [only] = &of_counts[..] {
            sentence += &format!(" A count of it, with its error, would be {}.", range(only));
        }
        if let [only] = &unregulated[..] {
            sentence += &format!("{NO_LIMIT_SHOWN} it is {}.", range(only));
        }
        Answer {
            topic: Topic::Forecast,
            sentence: self.led(&sentence),
            cautions: present(self.doubts(origin, steps, tally)),
            skips_gaps: self.skipped_steps() > 0,
            assumptions: self.assumptions(),
            drawing: self.bands_drawing(outlook),
            sheets: vec![self.bands_sheet(std::slice::from_ref(outlook))],
        }
    }

    fn bands_drawing(self, outlook: &Outlook) -> Drawing {
        let Outlook { origin, bands, of_counts, unregulated } = outlook;
        let times: Vec<_> =
            (0..bands[0][0].len()).map(|step| self.time_after(origin, step)).collect();
        let stages = self.fit.model.spec().variables();
        let mut is_cut = false;
        let panel = |(stage, band): (usize, &Band)| {
            let observed = self.counted(origin.culture, stage);
            let counts = observed.iter().flat_map(|mark| &mark.points).map(|&(_, count)| count);
            let heights = counts.chain(band[2].iter().copied()).filter(|count| count.is_finite());
            let top = CEILING * heights.fold(0.0, |most, count| count.abs().max(most));
            let ink = Ink::Stage(stage);
            let mut predicted = vec![
                Mark::between("90% band", 0.16, ink, &times, [&band[0], &band[4]]),
                Mark::between("50% band", 0.26, ink, &times, [&band[1], &band[3]]),
                Mark::along("Median", Shape::Dashes, ink, &times, &band[2]),
            ];
            let others = [
                ("90% of counts", Shape::Dashes, of_counts),
                ("90% band with no limit", Shape::Line, unregulated),
            ];
            for (name, shape, bands) in others {
                let edges = bands.get(stage).into_iter().flat_map(|b| [(name, &b[0]), ("", &b[4])]);
                predicted
                    .extend(edges.map(|(name, y)| Mark::along(name, shape, Ink::Muted, &times, y)));
            }
            for Mark { shape, points, .. } in &mut predicted {
                for (_, height) in points.iter_mut().filter(|(_, height)| *height > top) {
                    is_cut = true;
                    *height = if matches!(shape, Shape::Area(_)) { top } else { f64::NAN };
                }
            }
            let title = if stages.len() > 1 { &stages[stage].name } else { "Count" };
            Panel { title: title.into(), predicted, observed }
        };
        let panels = bands.iter().enumerate().map(panel).collect();
        let caption =
            if is_cut { "A band is cut off at the top. The table has it whole." } else { "" };
        Drawing { across: Across::Times(self.dataset.timing.unit), panels, caption: caption.into() }
    }

    /// The culture, the time and the stage of each step from the first on, and then its quantiles.
    fn future_rows(self, outlooks: &[Outlook]) -> Vec<[Vec<Cell>; 2]> {
        let mut rows = Vec::new();
        for Outlook { origin, bands, .. } in outlooks {
            for (stage, band) in self.fit.model.spec().variables().iter().zip(bands) {
                rows.extend((1..band[0].len()).map(|step| {
                    let place = vec![
                        Cell::text(&self.dataset.cultures[origin.culture]),
                        self.time_cell(origin, step),
                        Cell::text(&stage.symbol),
                    ];
                    let count = |level: &Vec<f64>| {
                        Cell::significant(Some(level[step]).filter(|count| count.is_finite()), 3)
                    };
                    [place, band.iter().map(count).collect()]
                }));
            }
        }
        rows
    }

    pub fn bands_sheet(self, outlooks: &[Outlook]) -> Sheet {
        let places = ["Culture", self.dataset.timing.unit.label(), "Stage"].map(String::from);
        let rows = self.future_rows(outlooks).into_iter().map(|parts| parts.concat());
        Sheet::new("Future counts", places.into_iter().chain(LEVELS.map(percent)), rows).caption(
            "Each column is the number that this share of simulated futures stays under. A dash \
             means no upper limit.",
        )
    }

    /// The one-step forecasts of the past, and then the quantiles of the future.
    pub fn all_forecasts(self, outlooks: &[Outlook]) -> Sheet {
        let mut sheet = diagnostics::forecasts(self.fit, self.dataset);
        sheet.title = "All forecasts".into();
        sheet.header.extend(LEVELS.map(|level| format!("quantile_{:02.0}", 100.0 * level)));
        let blank = || Cell::text("");
        sheet.rows.iter_mut().for_each(|row| row.extend(LEVELS.map(|_| blank())));
        sheet.rows.extend(self.future_rows(outlooks).into_iter().map(|[place, quantiles]| {
            let of_past = vec![blank(), quantiles[2].clone(), blank(), blank()];
            [place, of_past, quantiles].concat()
        }));
        sheet
    }
}
