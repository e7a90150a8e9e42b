//! The test for a cycle, in words.

use crate::data::timing::{TimeUnit, Timing};
use crate::inference::settings::Scale;
use crate::inference::testing::cycle_test::{CycleTest, FEWEST_CENSUSES, LONGEST, SIMULATIONS};
use crate::inference::testing::significance::LEVEL;
use crate::text::{grouped, p_clause, percent, round_significant};

/// That of a period, in the plural.
pub fn unit(timing: Timing) -> String {
    let is_steps = timing.unit == TimeUnit::Steps && timing.step == 1.0;
    format!("{}s", if is_steps { "step" } else { timing.unit.noun() })
}

pub fn sentence(test: Option<&CycleTest>, timing: Timing) -> String {
    let Some(test) = test else {
        return format!(
            "A periodogram needs at least {FEWEST_CENSUSES} counts that do not lie on a \
             straight line."
        );
    };
    let period = round_significant(test.periods[test.peak] * timing.mean_step(), 2);
    let peak = format!(
        "The highest peak is at {period} {}, and explains {} of the variation",
        unit(timing),
        percent(test.powers[test.peak])
    );
    match test.p < LEVEL {
        true => format!("There is a rhythm beyond chance ({}). {peak}.", p_clause(test.p)),
        false => {
            format!("No cycle is shown ({}). {peak}, which could be chance.", p_clause(test.p))
        }
    }
}

pub fn method(test: &CycleTest) -> String {
    format!(
        "This uses the {} of the counts{}, with any straight-line trend removed. The test compares \
         them with {} simulated series that depend as much on the step before, but have no cycle.",
        if test.scale == Scale::Log { "logs" } else { "square roots" },
        if test.is_cut { format!(" in the last {LONGEST} steps") } else { String::new() },
        grouped(SIMULATIONS)
    )
}
