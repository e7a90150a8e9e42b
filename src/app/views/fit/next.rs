//! What next? Five questions about a fit, each folded away, and not worked on, until it is asked.

use leptos::prelude::*;

use super::FitContext;
use super::pictures::forecasts::cultures;
use crate::app::components::analyses::answer::Asking;
use crate::app::components::controls::culture::CulturePicker;
use crate::app::components::controls::fields::{KeyField, WholeField};
use crate::app::components::controls::plan::plan_controls;
use crate::app::components::controls::selects::Select;
use crate::app::components::results::fold::Fold;
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::field;
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::inference::settings::{ModelChoice, Settings};
use crate::inference::verdict::reason::Remedy;
use crate::jobs::decisions::Packed;
use crate::jobs::decisions::inquiry::{Inquiry, Question, Subject};
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::scenario::Scenario;
use crate::scenario::keys::any;
use crate::scenario::views::next::{Additions, HORIZONS, Topic};
use crate::text::capitalised;

/// The work on each question, in the order of [`Topic`].
#[derive(Clone, Copy)]
pub struct Questions([Asking; 5]);

impl Questions {
    pub fn provide(context: FitContext) {
        let (_, culture) = cultures(context);
        provide_context(Self(std::array::from_fn(|place| {
            let question = Memo::new(move |_| question(context, Topic::OPTIONS[place].0, culture));
            let seed = context.controls.lab.part(|scenario| scenario.fit_display.plan.seed);
            Asking::new(Memo::new(move |_| inquiry(context, question.get()?, seed.get())))
        })));
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn on(self, topic: Topic) -> Asking {
        self.0[topic as usize]
    }
}

fn question(context: FitContext, topic: Topic, culture: Memo<Option<usize>>) -> Option<Question> {
    let culture = culture.get()?;
    context.controls.lab.with(|scenario| {
        let next = &scenario.fit_display.next;
        next.asks(topic).then(|| match topic {
            Topic::Forecast => Question::Forecast { steps: next.ahead, culture: Some(culture) },
            Topic::Risk => Question::Risk { question: next.risk.clone(), culture },
            Topic::Harvest => Question::Harvest,
            Topic::Skill => Question::Skill { culture },
            Topic::Plan => Question::Plan {
                question: scenario.plan.clone(),
                treatment: scenario.fit_display.treatment,
            },
        })
    })
}

/// There is none until the fit has its verdict, which leads the answer if it is bad.
pub fn inquiry(context: FitContext, question: Question, seed: u64) -> Option<Packed> {
    let verdict = context.verdict.get()?;
    let fitted = context.fitted()?;
    let fit = fitted.analysis.fit.clone();
    let subject = Subject { request: fitted.request.clone(), fit, verdict, seed };
    Some(Packed::of(&Inquiry::OfFit(Box::new(subject), question)))
}

pub fn show(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let fold = move |topic: Topic| {
        let is_open = lab.bind(
            move |scenario| scenario.fit_display.next.asks(topic),
            move |scenario, is_open| scenario.fit_display.next.ask(topic, is_open),
        );
        let is_offered = Memo::new(move |_| {
            let applies = context.fitted().is_some_and(|fitted| match topic {
                Topic::Harvest => fitted.analysis.fit.model.variables() == 1,
                _ => fitted.request.dataset.shape != Shape::Pairs,
            });
            applies || is_open.get()
        });
        view! {
            <Show when=move || is_offered.get()>
                <Fold title=topic.label() is_open>
                    <Show when=move || is_open.get()>{answer(context, topic)}</Show>
                </Fold>
            </Show>
        }
    };
    view! {
        <section class="next" aria-label="What next?">
            <h2>"What next?"</h2>
            {Topic::all().map(fold).collect_view()}
        </section>
    }
    .into_any()
}

fn answer(context: FitContext, topic: Topic) -> AnyView {
    let asking = Questions::get().on(topic);
    let sentence = move || match asking.latest() {
        Some(reply) => reply.ok().map(|answer| typeset(&answer.sentence)),
        None => context.verdict.read().is_none().then(|| typeset("The fit is not checked yet.")),
    };
    let offer = move || {
        let model = context.fitted()?.analysis.fit.model.clone();
        let (label, change): (_, fn(&mut Scenario)) = match asking.latest()? {
            Ok(answer) if answer.skips_gaps => {
                ("Bridge the gaps, with counting error", |scenario| {
                    Remedy::CountingError.apply(&mut scenario.fit)
                })
            }
            Err(_)
                if topic == Topic::Harvest && model != ModelKind::Ricker && !model.is_custom() =>
            {
                ("Fit a Ricker curve instead", fit_ricker)
            }
            _ => return None,
        };
        let apply = move |_| context.controls.edit(change);
        Some(view! { <div><button on:click=apply>{label}</button></div> })
    };
    view! {
        <div class="stack">
            {controls(context, topic)}
            <Status of=asking.control() />
            <div class="stack" class:stale=move || asking.is_stale()>
                <p class="conclusion" aria-live="polite">{sentence}</p>
                {asking.details(topic.word(), offer.into_any())}
            </div>
        </div>
    }
    .into_any()
}

fn fit_ricker(scenario: &mut Scenario) {
    scenario.adopt(Setup::new(&ModelKind::Ricker));
    scenario.fit =
        Settings { model_choice: ModelChoice::Named, ..scenario.fit.for_another_model() };
}

fn controls(context: FitContext, topic: Topic) -> AnyView {
    let lab = context.controls.lab;
    let (names, _) = cultures(context);
    let own = match topic {
        Topic::Forecast => {
            let value = field!(lab, fit_display.next.ahead);
            view! { <WholeField label="Steps ahead" value range=HORIZONS /> }.into_any()
        }
        Topic::Risk => risk_controls(context),
        Topic::Skill => ().into_any(),
        Topic::Harvest => return ().into_any(),
        Topic::Plan => return design_controls(context),
    };
    view! { <div class="controls">{own} <CulturePicker names /></div> }.into_any()
}

fn risk_controls(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let options = Memo::new(move |_| {
        let Some(fitted) = context.fitted() else { return Vec::new() };
        let model = &fitted.analysis.fit.model;
        let stages = model.spec().variables();
        let all = if model.species().is_empty() { "All stages together" } else { "Choose…" };
        let mut options = vec![(Vec::new(), all.to_owned())];
        for species in model.species() {
            let members = species.stages.members().filter_map(|stage| stages.get(stage));
            let symbols: Vec<_> = members.map(|stage| stage.symbol.clone()).collect();
            options.extend((symbols.len() > 1).then(|| (symbols, capitalised(&species.name))));
        }
        options.extend(stages.iter().map(|stage| (vec![stage.symbol.clone()], stage.name.clone())));
        options
    });
    let added = lab.bind(
        |scenario| Additions(scenario.fit_display.next.risk.added.clone()),
        |scenario, Additions(added)| scenario.fit_display.next.risk.added = added,
    );
    view! {
        <KeyField
            label="Falls to (a count), or by (%)"
            value=field!(lab, fit_display.next.risk.threshold)
            check=any
        />
        <WholeField
            label="Within steps"
            value=field!(lab, fit_display.next.risk.horizon)
            range=HORIZONS
        />
        <Show when=move || { options.read().len() > 2 }>
            <Select label="Of" value=field!(lab, fit_display.next.risk.stages) options />
        </Show>
        <KeyField label="Animals added each step" value=added check=any />
        <span class="aside">"Such as −5, 10 to compare removing 5 with adding 10."</span>
    }
    .into_any()
}

fn design_controls(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let keys = Memo::new(move |_| {
        let Some(fitted) = context.fitted() else { return Vec::new() };
        let fit = &fitted.analysis.fit;
        let key = |place: usize| fit.model.spec().parameters[place].key.clone();
        let mut keys: Vec<_> =
            fit.estimates.iter().map(|estimate| key(estimate.parameter)).collect();
        keys.dedup();
        keys
    });
    let options = Signal::<Vec<_>>::derive(move || {
        context.fitted().map(|fitted| fitted.analysis.fit.treatment_choices()).unwrap_or_default()
    });
    let value = field!(lab, fit_display.treatment);
    view! {
        <Show when=move || { options.read().len() > 1 }>
            <div class="controls">
                <Select label="Like the cultures of" value options />
            </div>
        </Show>
        {plan_controls(lab, keys)}
    }
    .into_any()
}
