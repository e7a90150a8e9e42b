//! The power at each period, over the band that the fitted model would give.

use crate::app::charts::dynamics::series::area;
use crate::app::charts::figure::*;
use crate::data::timing::Timing;
use crate::inference::testing::cycle_test::CycleTest;
use crate::report::fit::periodogram::unit;

pub fn powers(test: &CycleTest, timing: Timing, stage: usize) -> Figure {
    let periods: Vec<_> = test.periods.iter().map(|steps| steps * timing.mean_step()).collect();
    let across = axis(&format!("Period ({})", unit(timing)))
        .set("type", "log")
        .set("dtick", "D2")
        .set("minorloglabels", "complete");
    let mut figure = Figure::new(&across, &axis("Share of the variation").including_zero());
    let colour = stage_colour(stage);
    if let Some([low, high]) = &test.band {
        let band = area(&periods, low, high, MUTED).opacity(0.25);
        figure.add(band.name("Fitted model, 90% band").show_legend(true));
    }
    let peak = dots(vec![periods[test.peak]], vec![test.powers[test.peak]], &colour, 8);
    figure.add(line(periods, test.powers.clone(), &colour, 2.0).name("Observed"));
    figure.add(peak.name("Highest peak"));
    figure.show_legend();
    figure
}
