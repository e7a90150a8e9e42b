//! The experiments in words: hot spots, and a run left alone beside one that is not.

use crate::dynamics::lyapunov::hot_spots::Sensitivity;
use crate::dynamics::runs::interventions::Outcome;
use crate::model::number::exp;
use crate::model::{Model, ModelKind};
use crate::report::headline::Headline;
use crate::text::{decimals, exact, listed, percent, significant};

pub const RULE: [&str; 2] = ["No rule", "With the rule"];
pub const STEERING: [&str; 2] = ["Left alone", "Steered"];
pub const SCHEDULE: [&str; 2] = ["Constant", "Scheduled"];

pub fn hot_spots(&Sensitivity { least, greatest, has_died, .. }: &Sensitivity) -> Headline {
    /// A step that multiplies by less than e to this power leaves nothing but rounding.
    const WIPES_OUT: f64 = -12.0;
    let words = match () {
        () if has_died => "The population dies out, and has no hot spots",
        () if least.is_nan() => "The run grows without bound, and has no attractor",
        () if greatest < WIPES_OUT => "One step wipes out a small change, so there is no hot spot",
        () if greatest.is_infinite() => "At the hottest spot, the map has no finite slope",
        () => {
            let factor = significant(exp(greatest), 3);
            let [low, high] = [least, greatest].map(|exponent| decimals(exponent, 2));
            let span = if least < WIPES_OUT { "up".into() } else { format!("from {low}") };
            return Headline {
                words: format!(
                    "At certain numbers, one step multiplies a small change by as much as \
                     {factor}: a hot spot"
                ),
                figure: Some(format!("local Lyapunov exponents {span} to {high}")),
            };
        }
    };
    words.to_owned().into()
}

/// The headline where a run grows without bound, or the change costs a species its life.
fn upset(
    model: &ModelKind,
    outcomes: &[Outcome; 2],
    names: [&str; 2],
    what: &str,
) -> Option<String> {
    let which = |cases: [bool; 2]| match cases {
        [false, false] => None,
        [true, true] => Some("either way".to_owned()),
        [first, _] => Some(format!("in one case: {}", names[usize::from(!first)].to_lowercase())),
    };
    if let Some(which) = which(outcomes.each_ref().map(|outcome| outcome.unbounded)) {
        return Some(format!("The population grows without bound {which}"));
    }
    let is_dead =
        |outcome: &Outcome| model.counts_animals() && outcome.means.iter().all(|&mean| mean == 0.0);
    if let Some(which) = which(outcomes.each_ref().map(is_dead)) {
        return Some(format!("The population dies out {which}"));
    }
    let lost = model.groups().iter().filter(|species| {
        let [alone, treated] =
            outcomes.each_ref().map(|outcome| species.stages.total(&outcome.means));
        alone > 0.0 && treated == 0.0
    });
    let lost = listed(lost.map(|species| &species.name));
    (!lost.is_empty()).then(|| format!("{what} wipes out {lost}"))
}

/// The verb for a fall, for next to no change, or for a rise.
fn change(before: f64, after: f64, [falls, stays, rises]: [&'static str; 3]) -> &'static str {
    const SLIGHT: f64 = 0.05;
    match after - before {
        gap if gap.abs() <= SLIGHT * before.abs() + f64::EPSILON.sqrt() => stays,
        ..0.0 => falls,
        _ => rises,
    }
}

fn calming(model: &ModelKind, outcomes: &[Outcome; 2], what: &str) -> String {
    let [before, after] = outcomes.each_ref().map(|outcome| outcome.deviations[0]);
    format!(
        "{what} {} the swings in {} (standard deviation from {} to {})",
        change(before, after, ["calms", "hardly changes", "widens"]),
        model.spec().stages[0].name_in_sentence(),
        significant(before, 3),
        significant(after, 3)
    )
}

pub fn rule(model: &ModelKind, outcomes: &[Outcome; 2]) -> String {
    let what = "This control rule";
    upset(model, outcomes, RULE, what).unwrap_or_else(|| calming(model, outcomes, what))
}

pub fn schedule(model: &ModelKind, outcomes: &[Outcome; 2]) -> String {
    upset(model, outcomes, SCHEDULE, "The schedule").unwrap_or_else(|| {
        // A total that the model conserves would show nothing.
        let class = model.groups().last().filter(|_| model.is_closed());
        let [before, after] = outcomes.each_ref().map(|Outcome { means, .. }| {
            let all = means[..model.variables()].iter().sum();
            class.map_or(all, |class| class.stages.total(means))
        });
        let what = class.map_or("total".into(), |class| format!("of {}", class.name));
        format!(
            "Conditions that change on this schedule {} the average {what}: from {} to {}",
            change(before, after, ["lower", "hardly change", "raise"]),
            significant(before, 4),
            significant(after, 4)
        )
    })
}

/// The headline and the cost. `outcomes` is `None` without a saddle.
pub fn steering(model: &ModelKind, outcomes: Option<&[Outcome; 2]>, tolerance: f64) -> [String; 2] {
    let Some(outcomes @ [_, steered]) = outcomes else {
        let needs =
            "Steering needs a balance point that some pushes lead back to, and others away from.";
        return ["There is no saddle to steer to".into(), needs.into()];
    };
    let upset = upset(model, outcomes, STEERING, "Steering");
    if steered.moved_in_all == 0.0 {
        let why = format!(
            "No forecast strays by more than the tolerance of {} from a path back to the balance \
             point, or no move would bring it nearer. Try a lower tolerance.",
            exact(tolerance)
        );
        return [upset.unwrap_or("Steering never acts".into()), why];
    }
    let unit = if model.counts_animals() { " animals" } else { "" };
    let mut cost = format!("It moves {}{unit} in all.", significant(steered.moved_in_all, 3));
    if steered.applied > 0.0 && !steered.unbounded {
        cost += &format!(
            " Once under way it moves {} per step, and acts after {} of censuses.",
            significant(steered.moved, 3),
            percent(steered.applied)
        );
    }
    [upset.unwrap_or_else(|| calming(model, outcomes, "Steering")), cost]
}
