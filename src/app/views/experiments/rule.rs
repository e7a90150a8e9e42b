//! A rule that adds animals inside or outside a box, against no rule.

use leptos::prelude::*;

use super::{outcomes, rule_box};
use crate::app::charts::chart::Chart;
use crate::app::charts::figure::ACCENT;
use crate::app::components::controls::axis_controls::stage_options;
use crate::app::components::controls::fields::{Entry, Labelled, NumberField, WholeField};
use crate::app::components::controls::selects::Select;
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::error::FieldError;
use crate::app::lab::{Binding, Lab, field, part};
use crate::app::pool::task::Task;
use crate::data::numbers::read_typed;
use crate::dynamics::runs::interventions::SAMPLE;
use crate::jobs::dynamics::interventions::{RuleTrial, TryRule};
use crate::model::Model;
use crate::model::noise::Noise;
use crate::report::dynamics::experiments::{self, RULE as NAMES};
use crate::scenario::views::experiments::{RULE_STEPS, UNBOUNDED};
use crate::scenario::views::simulate::MOST_REPLICATES;
use crate::text::{counted, exact, percent, significant};

pub fn show(lab: Lab) -> AnyView {
    let rule = field!(lab, experiments.rule);
    let task = Task::job(move || {
        let (setup, replicates, after) =
            lab.with(|s| (s.setup.clone(), s.simulate.replicates, s.experiments.after_rule));
        Some(TryRule { setup, rule: rule.get(), replicates, after })
            .filter(|job| job.rule.first <= job.rule.last)
    });
    let headline = Signal::derive(move || {
        let Some(done) = task.get() else {
            return (rule.get().first > rule.get().last)
                .then(|| "The rule must start before it ends".into());
        };
        Some(experiments::rule(&done.input.setup.model, &done.output.during))
    });
    let detail = Signal::derive(move || {
        let done = task.get().filter(|done| !done.output.during[1].unbounded)?;
        let runs = if done.input.setup.noise == Noise::None {
            "one run without noise".into()
        } else {
            counted(done.input.replicates, "replicate")
        };
        let after = done.output.after.as_ref().filter(|later| !later.unbounded).map(|later| {
            let steps = counted(done.input.after, "step");
            format!(
                " In the {steps} after it stops, the SD is {}.",
                significant(later.deviations[0], 3)
            )
        });
        Some(format!(
            "The rule is applied after {} of censuses, in {runs}.{}",
            percent(done.output.during[1].applied),
            after.unwrap_or_default()
        ))
    });
    let figure = Signal::derive(move || {
        let done = task.get()?;
        let spec = done.input.setup.model.spec();
        let rule = &done.input.rule;
        let mut figure = outcomes::figure(spec, &done.output.during, NAMES, SAMPLE + 1);
        let ruled = (rule.first as f64, rule.last.min(SAMPLE) as f64);
        figure.shade_x((rule.first < SAMPLE).then_some(ruled).into_iter(), ACCENT);
        Some(figure)
    });
    let preset = move |inside: bool| {
        lab.edit(|scenario| {
            scenario.stage_experiment("Chaos", Noise::Sqrt, true);
            scenario.experiments.rule.inside = inside;
        });
    };
    let sides = move || {
        let model = lab.model.get();
        let stage = |(index, stage): (usize, &crate::model::Stage)| {
            let corner = |corner: Binding<Vec<f64>>, none: f64| {
                corner.zoom(
                    move |all| all.get(index).copied().unwrap_or(none),
                    move |all, value| all[index] = value,
                )
            };
            let [from, to] = ["from", "up to"].map(|end| format!("{} {end}", stage.symbol));
            view! {
                <div class="controls">
                    {side(from, corner(part!(rule, low), -UNBOUNDED), -UNBOUNDED)}
                    {side(to, corner(part!(rule, high), UNBOUNDED), UNBOUNDED)}
                </div>
            }
        };
        model.spec().stages.iter().enumerate().map(stage).collect_view()
    };
    let sheet = move || {
        let done = task.get()?;
        let RuleTrial { during, after } = &done.output;
        let all: Vec<_> = during.iter().chain(after).cloned().collect();
        let names = &[NAMES[0], NAMES[1], "After it stops"][..all.len()];
        Some(table(outcomes::sheet(done.input.setup.model.spec(), &all, names), &[]))
    };
    let places = vec![(true, "inside the box".to_owned()), (false, "outside the box".to_owned())];
    view! {
        <ViewHeading title="Control rule" headline detail />
        <section class="card" aria-label="The rule">
            <div class="controls">
                <Select label="When a census is" value=part!(rule, inside) options=places />
                <NumberField label="Add" value=part!(rule, amount) bounds=(-1e9, 1e9) />
                <Select label="Of" value=part!(rule, stage) options=stage_options(lab) />
                <WholeField label="From step" value=part!(rule, first) range=RULE_STEPS />
                <WholeField label="To step" value=part!(rule, last) range=RULE_STEPS />
                <WholeField
                    label="Steps after"
                    value=field!(lab, experiments.after_rule)
                    range=RULE_STEPS
                />
                <WholeField
                    label="Replicates"
                    value=field!(lab, simulate.replicates)
                    range=1..=MOST_REPLICATES
                />
            </div>
            <div class="controls">{sides}</div>
            <div class="controls">
                <button on:click=move |_| preset(true)>"In-box preset"</button>
                <button on:click=move |_| preset(false)>"Out-box preset"</button>
                <span class="aside">
                    "The published experiment: the Chaos preset, on the noisy lattice."
                </span>
            </div>
        </section>
        <Status of=task.control />
        <div class="columns">
            <Card title="One run, with and without the rule">
                <Chart
                    id="rule"
                    label=Signal::derive(move || headline.get().unwrap_or_default())
                    figure
                    class="tall"
                />
                <p class="caption">
                    "The rule is in force over the shaded steps. Both runs have the same noise."
                </p>
            </Card>
            {rule_box::show(lab)}
        </div>
        {sheet}
    }
    .into_any()
}

/// One side of the box. Empty means that there is none.
fn side(label: String, value: Binding<f64>, none: f64) -> impl IntoView {
    let text = Signal::derive(
        move || if value.get() == none { String::new() } else { exact(value.get()) },
    );
    let commit = move |typed: String| {
        value.set(if typed.trim().is_empty() { none } else { read_typed(&typed)? });
        Ok::<_, FieldError>(())
    };
    view! {
        <Labelled label=label.clone()>
            <Entry label text commit placeholder="any" numeric=true />
        </Labelled>
    }
}
