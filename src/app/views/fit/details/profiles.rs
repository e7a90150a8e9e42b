//! Profile likelihoods, and the joint region of two parameters.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::fit::estimates::{profile, region};
use crate::app::components::controls::selects::Select;
use crate::app::components::results::card::Card;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::Binding;
use crate::app::pool::task::Task;
use crate::app::views::fit::{Current, FitContext};
use crate::inference::result::Estimate;
use crate::jobs::fit::follow_up::{JointRegion, ProfileCurve};

const MOST_CURVES: usize = 24;

fn profiled(Current(fitted): &Current) -> Vec<Estimate> {
    fitted
        .analysis
        .fit
        .estimates
        .iter()
        .filter(|estimate| estimate.interval.is_some())
        .cloned()
        .collect()
}

pub fn show(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let estimates =
        Memo::new(move |_| context.current.read().as_ref().map(profiled).unwrap_or_default());
    let curves = Task::new(
        move || context.current.get(),
        |current: Current, control| {
            let job = |estimate: &Estimate| ProfileCurve {
                fit: current.0.solved(),
                index: estimate.index,
            };
            control.gather(profiled(&current).iter().take(MOST_CURVES).map(job).collect())
        },
    );
    let count = Memo::new(move |_| estimates.read().len().min(MOST_CURVES));
    let chart = move |index: usize| {
        let figure = Signal::derive(move || {
            let done = curves.get()?;
            Some(profile(&profiled(&done.input).get(index)?.name, done.output.get(index)?))
        });
        let label = Signal::derive(move || {
            format!("Profile likelihood of {}", estimates.read().get(index).map_or("", |e| &e.name))
        });
        view! { <Chart id=format!("profile{index}") label figure class="small" /> }
    };
    let pair = Memo::new(move |_| {
        let estimates = estimates.get();
        let names = lab.with(|s| s.fit_display.region.clone());
        let named = |side: usize| estimates.iter().find(|e| Some(&e.name) == names[side].as_ref());
        let first = named(0).or(estimates.first())?;
        let second =
            named(1).filter(|e| *e != first).or(estimates.iter().rfind(|e| *e != first))?;
        Some([first.clone(), second.clone()])
    });
    let job = Memo::new(move |_| {
        Some(JointRegion { fit: context.fitted()?.solved(), indices: pair.get()?.map(|e| e.index) })
    });
    let outline = Task::job(move || job.get());
    let figure = Signal::derive(move || {
        let done = outline.get().filter(|done| job.read().as_ref() == Some(&done.input))?;
        Some(region(pair.get()?.each_ref(), &done.output.points))
    });
    let names = Signal::derive(move || {
        estimates.get().into_iter().map(|e| (Some(e.name.clone()), e.name)).collect::<Vec<_>>()
    });
    let side = move |side: usize, label: &'static str| {
        let name = Signal::derive(move || Some(pair.get()?[side].name.clone()));
        let value = Binding::new(name, move |name| {
            lab.edit(|s| {
                s.fit_display.region[side] = name;
                s.zooms.clear();
            })
        });
        view! { <Select label value options=names /> }
    };
    let are_slow = move || {
        context.fitted().is_some_and(|fitted| fitted.analysis.fit.method.traits.has_slow_profiles)
    };
    let none = move || {
        view! {
            <p class="about">
                {move || match are_slow() {
                    true => "This fit has no profiles yet, or is too unreliable to have any.",
                    false => "This fit has no likelihood to profile. Use the bootstrap.",
                }}
            </p>
        }
    };
    view! {
        <Show when=move || { count.get() > 0 } fallback=none>
            <Card title="Profile likelihoods">
                <Status of=curves.control />
                <div class="multiples">{move || (0..count.get()).map(chart).collect_view()}</div>
                <p class="caption">
                    "Higher means a worse fit: twice the drop in log-likelihood, with the other \
                     parameters refitted. "
                    "The 95% interval lies under the dotted line."
                </p>
            </Card>
        </Show>
        <Show when=move || pair.read().is_some()>
            <Card title="Joint 95% region">
                <div class="controls">{side(0, "Across")}{side(1, "Up")}</div>
                <Status of=outline.control />
                <Chart id="region" label="The joint 95% confidence region" figure class="tall" />
                <p class="caption">
                    {move || {
                        outline
                            .get()
                            .filter(|done| !done.output.is_closed)
                            .map(|_| {
                                "The region does not close: it is cut off at a bound, or at ten \
                                 standard errors."
                            })
                    }}
                </p>
            </Card>
        </Show>
    }
    .into_any()
}
