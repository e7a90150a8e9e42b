//! What a planned experiment would find.

use super::{Answer, about, present};
use crate::experiments::planning::precision::{Precision, Prospect};
use crate::experiments::planning::{Design, Plan};
use crate::inference::likelihood::chosen_by;
use crate::model::Model;
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};
use crate::scenario::views::next::Topic;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, listed, percent};

/// Intervals that hold the truth less often than this, or are open more often, get a caution.
const POOR_COVERAGE: f64 = 0.85;
const OFTEN_OPEN: f64 = 0.1;
/// The widest half-width that is drawn, as a share of the value.
const WIDEST: f64 = 2.0;
/// The room that the designs share about each parameter's place.
const SPREAD: f64 = 0.6;

impl Design {
    fn in_words(self) -> String {
        format!("{} counted {} times", counted(self.cultures, "culture"), self.censuses)
    }
}

impl Precision {
    /// A half-width as a share of the value.
    fn relative(&self, half_width: f64) -> f64 {
        (half_width / self.value.abs()).min(f64::INFINITY)
    }
}

/// Its sentence is of the first design.
pub fn answer(plan: &Plan, prospects: &[Prospect]) -> Answer {
    let Prospect { design, precisions, experiments, .. } = &prospects[0];
    let key = |place: &usize| plan.parameter(*place).key.as_str();
    let (mut bounded, open): (Vec<_>, Vec<_>) =
        precisions.iter().partition(|of| of.median.is_finite());
    bounded.sort_by(|a, b| a.relative(a.median).total_cmp(&b.relative(b.median)));
    let margin = |of: &Precision| match of.relative(of.median) {
        share if share.is_finite() => format!("±{}", percent(share)),
        _ => format!("±{}", about(of.median)),
    };
    let within = match &bounded[..] {
        [best, _, _, .., worst] => {
            let [best, worst] =
                [best, worst].map(|of| format!("{} (for {})", margin(of), key(&of.parameter)));
            format!("the parameters to between {best} and {worst}")
        }
        few => listed(few.iter().map(|of| format!("{} to {}", key(&of.parameter), margin(of)))),
    };
    let open = listed(open.iter().map(|of| key(&of.parameter)));
    let clauses = present([
        (!bounded.is_empty()).then(|| format!("would typically estimate {within}")),
        (!open.is_empty()).then(|| format!("would usually fail to pin down {open}")),
    ]);
    let mut sentence = format!("{} {}.", design.in_words(), clauses.join(", but "));
    if let Some((difference, power)) = plan.difference.zip(prospects[0].power) {
        sentence += &format!(
            " With as many in a second treatment, where {} is {} and not {}, the chance of finding \
             that difference is {}.",
            key(&difference.parameter),
            about(difference.value),
            about(plan.pilot.setup.parameters[difference.parameter]),
            chance(power)
        );
    }
    if prospects.len() > 1 {
        sentence += " The other designs are in the picture and the table.";
    }
    let all = || prospects.iter().flat_map(|prospect| &prospect.precisions);
    let keys_where = |test: fn(&Precision) -> bool| {
        let is_met = |place: &&usize| all().any(|of| of.parameter == **place && test(of));
        Some(listed(plan.estimated.iter().filter(is_met).map(key))).filter(|keys| !keys.is_empty())
    };
    let stages = &plan.pilot.setup.model.spec().stages;
    let cautions = [
        keys_where(|of| of.unbounded > OFTEN_OPEN).map(|keys| {
            format!("For {keys}, the fit often fails or leaves an end of the interval open.")
        }),
        keys_where(|of| of.coverage + of.unbounded < POOR_COVERAGE).map(|keys| {
            format!("The intervals for {keys} miss the truth too often, so they promise too much.")
        }),
        (!plan.noiseless.is_empty()).then(|| {
            let names = listed(plan.noiseless.iter().map(|&stage| &stages[stage].symbol));
            let fixed = match listed(plan.unseen.iter().map(key)) {
                keys if keys.is_empty() => keys,
                keys => format!(" It has to take {keys} as known."),
            };
            format!(
                "The model puts no noise on {names}, so the fit does not predict that count.{fixed}"
            )
        }),
    ];
    let method = chosen_by(&plan.pilot.settings, plan.pilot.setup.model.spec()).describe().name;
    let assumptions = [
        Some(format!(
            "Each design was simulated {experiments} times, and fitted by {method}. A ± is half \
             the width of a 95% interval."
        )),
        Some(
            "This assumes that the model, its parameters and its noise are right, and that all \
             cultures are alike. Real cultures differ, so plan for more."
                .into(),
        ),
        plan.difference.map(|_| {
            "A difference is found if the comparison of treatments gives p < 0.05 for it, after \
             allowing for the other parameters that are tested."
                .into()
        }),
    ];
    Answer {
        topic: Topic::Plan,
        sentence,
        cautions: present(cautions),
        skips_gaps: false,
        assumptions: present(assumptions),
        drawing: drawing(plan, prospects),
        sheets: vec![power_sheet(prospects), precision_sheet(plan, prospects)],
    }
}

/// So few experiments resolve no finer.
fn chance(share: f64) -> String {
    match share {
        ..0.02 => "under 2%".into(),
        0.98.. => "over 98%".into(),
        _ => format!("about {}", percent(share)),
    }
}

fn drawing(plan: &Plan, prospects: &[Prospect]) -> Drawing {
    let mut predicted = Vec::new();
    for (case, Prospect { design, precisions, .. }) in prospects.iter().enumerate() {
        let shift = SPREAD * ((case as f64 + 0.5) / prospects.len() as f64 - 0.5);
        let ends = || {
            precisions.iter().enumerate().map(|(place, of)| {
                let height = |half: f64| 100.0 * of.relative(half).min(WIDEST);
                [of.median, of.unlucky].map(|half| (place as f64 + shift, height(half)))
            })
        };
        let whiskers = ends().flat_map(|[low, high]| [low, high, (f64::NAN, f64::NAN)]);
        let medians = ends().map(|[median, _]| median);
        predicted.push(Mark::new("", Shape::Line, Ink::Case(case), whiskers));
        predicted.push(Mark::new(&design.in_words(), Shape::Dots, Ink::Case(case), medians));
    }
    let keys = plan.estimated.iter().map(|&place| plan.parameter(place).key.clone());
    Drawing {
        across: Across::Parameters(keys.collect()),
        panels: vec![Panel {
            title: "± as % of the value".into(),
            predicted,
            observed: Vec::new(),
        }],
        caption: format!(
            "Lower is more precise. The dot is a typical experiment, and its line reaches the \
             unluckiest one in ten. Anything wider than ±{0} is drawn at {0}.",
            percent(WIDEST)
        ),
    }
}

fn design_cells(design: Design) -> Vec<Cell> {
    vec![Cell::count(design.cultures), Cell::count(design.censuses)]
}

fn power_sheet(prospects: &[Prospect]) -> Sheet {
    let rows = prospects.iter().filter_map(|Prospect { design, power, .. }| {
        let value = (*power)?;
        let cell = Cell::Number { value, text: chance(value), flagged: false, shade: 0.0 };
        Some([design_cells(*design), vec![cell]].concat())
    });
    Sheet::new("Power", ["Cultures in each treatment", "Censuses", "Chance of finding it"], rows)
}

fn precision_sheet(plan: &Plan, prospects: &[Prospect]) -> Sheet {
    let row = |design: Design, of: &Precision| {
        let number = |value: f64| Cell::significant(Some(value).filter(|x| x.is_finite()), 3);
        let mut cells = vec![Cell::Symbol(plan.parameter(of.parameter).key.clone())];
        cells.extend(design_cells(design));
        cells.extend([of.value, of.median, of.unlucky].map(number));
        cells.extend([of.coverage, of.unbounded].map(Cell::percent));
        cells
    };
    let rows = prospects.iter().flat_map(|at| at.precisions.iter().map(|of| row(at.design, of)));
    let header = [
        "Parameter",
        "Cultures",
        "Censuses",
        "Value",
        "Typical ±",
        "Unlucky ±",
        "Coverage",
        "Failed or open",
    ];
    Sheet::new("Planned precision", header, rows).caption(
        "Typical is the median, and unlucky the 90th percentile. A failed fit or an open interval \
         counts as infinitely wide, which is shown as a dash. Coverage is how often the interval \
         held the true value.",
    )
}
