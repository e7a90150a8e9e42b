//! Lessons: the list of them, and the card that guides a step above its live view.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::components::card::Card;
use crate::app::components::finding::{Finding, Status};
use crate::app::content::{Lesson, Texts};
use crate::app::lab::Lab;
use crate::scenario::{Scenario, View};
use crate::text::{counted, quoted};

fn open_step(lab: Lab, lesson: &Lesson, page: usize) {
    let Some(step) = lesson.steps.get(page) else { return };
    lab.edit(|scenario| {
        let embed = scenario.sharing.embed;
        *scenario = Scenario::from_link(&step.link).0;
        let sharing = &mut scenario.sharing;
        (sharing.lesson, sharing.page, sharing.embed) = (Some(lesson.id.clone()), page, embed);
    });
    browser::scroll_to_top();
}

#[component]
pub fn LessonsView() -> impl IntoView {
    let (lab, texts) = (Lab::get(), Texts::get());
    let card = move |(index, lesson): (usize, &Lesson)| {
        let (own, title) = (lesson.clone(), lesson.title.clone());
        view! {
            <li class="card">
                <h2>
                    {index + 1}". "<button class="link" on:click=move |_| open_step(lab, &own, 0)>
                        {title}
                    </button>
                </h2>
                <p>{lesson.text.clone()}</p>
                <p class="about">{counted(lesson.steps.len(), "step")}</p>
            </li>
        }
    };
    let detail =
        Some("Short tours, each step a live view with something to try and a question.".to_owned());
    view! {
        <Finding title="Lessons" headline=None detail />
        <Status of=texts.task.control />
        <ul class="lessons">
            {move || {
                texts.content().map(|own| own.lessons.iter().enumerate().map(card).collect_view())
            }}
        </ul>
        <Card title="Glossary">{move || texts.content().map(|own| own.terms(None))}</Card>
    }
}

#[component]
pub fn Guide() -> impl IntoView {
    let (lab, texts) = (Lab::get(), Texts::get());
    let place = lab.part(|s| {
        Some((s.sharing.lesson.clone()?, s.sharing.page)).filter(|_| s.view != View::Lessons)
    });
    let leave = move |_| {
        lab.edit(|s| {
            (s.view, s.sharing.lesson, s.sharing.sliders, s.sharing.page) =
                (View::Lessons, None, None, 0)
        })
    };
    move || {
        let (id, page) = place.get()?;
        let Some(content) = texts.content() else {
            return Some(view! { <Status of=texts.task.control /> }.into_any());
        };
        let found =
            content.lessons.iter().find(|own| own.id == id).filter(|own| page < own.steps.len());
        let Some(lesson) = found else {
            return Some(
                view! {
                    <div class="notice" role="alert">
                        "There is no such step in a lesson called "
                        {quoted(&id)}
                        "."
                    </div>
                }
                .into_any(),
            );
        };
        let step = lesson.steps[page].clone();
        let go = |label: &'static str, class: &'static str, to: usize| {
            let own = lesson.clone();
            (to < own.steps.len()).then(|| {
                view! {
                    <button class=class on:click=move |_| open_step(lab, &own, to)>
                        {label}
                    </button>
                }
            })
        };
        let buttons = (
            go("Previous step", "", page.wrapping_sub(1)),
            go("Next step", "primary", page + 1),
            go("Restart this step", "", page),
        );
        let position = format!("{}, step {} of {}", lesson.title, page + 1, lesson.steps.len());
        let terms =
            content.terms(Some(&[&*step.text, &step.task, &step.ask, &step.answer].join(" ")));
        Some(view! {
            <section class="card guide" aria-label="Lesson">
                <header>
                    <h2>{step.title}</h2>
                    <span class="aside">{position}</span>
                </header>
                <p>{step.text}</p>
                <p>
                    <strong>"Try: "</strong>
                    {step.task}
                </p>
                // Leptos reuses the element, which would give away the next step's answer.
                <details prop:open=false>
                    <summary>{step.ask}</summary>
                    <p class="answer">{step.answer}</p>
                    {terms}
                </details>
                <div class="controls">{buttons}<button on:click=leave>"All lessons"</button></div>
            </section>
        }.into_any())
    }
}

#[component]
pub fn Help() -> impl IntoView {
    let (lab, texts) = (Lab::get(), Texts::get());
    let view = lab.part(|scenario| crate::choice::Choice::word(scenario.view));
    let asked = RwSignal::new(false);
    let help = move || {
        let content = asked.get().then(|| texts.content())??;
        let text = content.help.iter().find(|own| own.title == view.get())?.text.clone();
        let terms = content.terms(Some(&text));
        Some((view! { <p>{text}</p> }, terms))
    };
    view! {
        <details class="help" on:toggle=move |_| asked.set(true)>
            <summary>"About this view, and its terms"</summary>
            {help}
            <Status of=texts.task.control />
        </details>
    }
}
