//! The findings that the model misses something, or that parts of the data disagree, each with how
//! large it is. Among thousands of transitions nearly anything is significant.

use super::reasons::{Wording, core_in_words, moment, wording};
use crate::data::timing::TimeUnit;
use crate::inference::result::Treatment;
use crate::inference::verdict::finding::{Core, Extent, Mismatch, MovedEstimate};
use crate::sorting::SharedSort;
use crate::text::{decimals, grouped, listed, p_clause, percent, significant};

impl Wording {
    fn with_sign(self, sign: String) -> Self {
        Self { sign, ..self }
    }
}

pub fn together(stages: &[(String, f64)], parameters: &[String], is_counted: bool) -> Wording {
    let names = listed(stages.iter().map(|(stage, _)| stage));
    let ratios = listed(stages.iter().map(|(_, ratio)| decimals(*ratio, 1)));
    let sign = format!(
        "the mean of the other cultures forecasts {names} better than the model, whose squared \
         error is {ratios} times as large"
    );
    let advice = match parameters {
        [] => String::new(),
        [only] => format!(" Do not use {only}."),
        [first @ .., last] => format!(" Do not use {} or {last}.", first.join(", ")),
    };
    let counted =
        if is_counted { " Adult mortality was counted directly, so it still holds." } else { "" };
    wording(
        format!("the other cultures forecast {names} better"),
        format!(
            "The cultures rise and fall together in a way that the model misses: \
             {sign}.{advice}{counted}"
        ),
    )
    .with_sign(sign)
}

pub fn worse_than_mean(stages: &[(String, f64)]) -> Wording {
    let stage =
        |(stage, r_squared): &(String, f64)| format!("{stage} (R² = {})", decimals(*r_squared, 2));
    let stages = listed(stages.iter().map(stage));
    wording(
        "it forecasts worse than the mean",
        format!("The fit forecasts {stages} worse than guessing the mean every time would."),
    )
    .with_sign(format!("it forecasts {stages} worse than the mean does"))
}

pub fn unlike_runs(mismatches: &[(String, Mismatch)]) -> Wording {
    let clause = |(stage, mismatch): &(String, Mismatch)| match *mismatch {
        Mismatch::Mean { ratio: Some(ratio), .. } => {
            format!("the mean of {stage} is {} times the real one", significant(ratio, 2))
        }
        Mismatch::Mean { is_too_high, .. } => {
            format!("the mean of {stage} is too {}", if is_too_high { "high" } else { "low" })
        }
        Mismatch::Spread { ratio } => {
            format!("the spread of {stage} is {} times the real one", significant(ratio, 2))
        }
        Mismatch::Autocorrelation { simulated, real } => format!(
            "the autocorrelation of {stage} is {} rather than {}",
            decimals(simulated, 2),
            decimals(real, 2)
        ),
    };
    wording(
        "its simulated runs are unlike the data",
        format!(
            "Runs simulated from the fit are unlike the data: {}.",
            listed(mismatches.iter().map(clause))
        ),
    )
    .with_sign(format!("in simulated runs {}", listed(mismatches.iter().take(1).map(clause))))
}

pub fn bias(extent: Extent) -> Wording {
    let size = decimals(extent.size, 1);
    let among = among(extent);
    wording(
        "the forecasts are biased",
        format!(
            "The forecasts are biased{among}: steadily too high, or too low, by about {size} \
             standard deviations of the noise."
        ),
    )
    .with_sign(format!("the forecasts are biased{among}, by {size} standard deviations"))
}

pub fn autocorrelation(extent: Extent, may_be_counting_error: bool) -> Wording {
    let sign = format!(
        "residuals are correlated in time{}, at about {}",
        among(extent),
        decimals(extent.size, 2)
    );
    let or_else = if may_be_counting_error { ", or the counts have errors" } else { "" };
    wording(
        "the residuals are correlated",
        format!(
            "The {sign}: one forecast’s error helps predict later ones. The model misses some \
             of the dynamics{or_else}."
        ),
    )
    .with_sign(format!("the {sign}"))
}

/// " in 44 of 90 series", or nothing where there is only one.
fn among(Extent { flagged, series, .. }: Extent) -> String {
    match series {
        1 => String::new(),
        _ => format!(" in {} of {} series", grouped(flagged), grouped(series)),
    }
}

pub fn cultures_differ(p: f64, gain: f64, is_replicated: bool, matters: bool) -> Wording {
    let size =
        format!("separate estimates for each would cut the forecasts’ errors by {}", percent(gain));
    let consequence = match (is_replicated, matters) {
        (false, _) => "The estimates are an average, and their intervals are too narrow.",
        (true, false) => "The intervals by culture allow for that.",
        (true, true) => "Fitting such different cultures together can bias the estimates.",
    };
    wording(
        "the cultures differ",
        format!("The cultures differ by more than chance ({}): {size}. {consequence}", p_clause(p)),
    )
    .with_sign(format!("the cultures differ, so that {size}"))
}

pub fn drift(p: f64, time: f64, unit: TimeUnit, moved: Option<&MovedEstimate>) -> Wording {
    let moment = moment(time, unit);
    let size = moved.map(|MovedEstimate { name, from, to }| {
        format!(": {name} goes from {} to {}", significant(*from, 3), significant(*to, 3))
    });
    let size = size.unwrap_or_default();
    wording(
        "the parameters drift over time",
        format!(
            "The censuses before and after {moment} give different estimates ({}), as if the \
             population or its habitat had changed{size}.",
            p_clause(p)
        ),
    )
    .with_sign(format!("the estimates change after {moment}{size}"))
}

pub fn unbalanced(
    treatment: &Treatment,
    share: f64,
    core: &Core,
    moved: &[MovedEstimate],
) -> Wording {
    let change = |MovedEstimate { name, from, to }: &MovedEstimate| {
        format!("{name} from {} to {}", significant(*to, 3), significant(*from, 3))
    };
    let mut largest: Vec<_> = moved.iter().collect();
    let size = |moved: &MovedEstimate| (moved.from - moved.to).abs() / moved.to.abs();
    largest.order_by(|a, b| size(b).total_cmp(&size(a)));
    wording(
        "the follow-up differs",
        format!(
            "The follow-up differs from the core of the experiment, which is {}. It gives {} of \
             the data to one treatment ({}), and moves {}.",
            core_in_words(core),
            percent(share),
            treatment.short_label(),
            listed(largest.into_iter().take(2).map(change))
        ),
    )
}
