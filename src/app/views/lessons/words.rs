//! The help for each view, and definitions from the glossary.

use leptos::prelude::*;

use crate::app::components::results::view_heading::Status;
use crate::app::content::{Section, Texts};
use crate::app::lab::Lab;
use crate::choice::Choice;

pub fn definitions(terms: &[Section]) -> impl IntoView + use<> {
    let entry = |term: &Section| {
        view! {
            <div>
                <dt>{term.title.clone()}</dt>
                <dd>{term.text.clone()}</dd>
            </div>
        }
    };
    let entries = terms.iter().map(entry).collect_view();
    (!terms.is_empty()).then(|| view! { <dl class="terms">{entries}</dl> })
}

#[component]
pub fn Help() -> impl IntoView {
    let lab = Lab::get();
    let texts = Texts::get();
    let view = lab.part(|scenario| scenario.view.word());
    let asked = RwSignal::new(false);
    let help = move || {
        let content = asked.get().then(|| texts.content())??;
        let text = content.help.iter().find(|section| section.title == view.get())?.text.clone();
        let terms = definitions(&content.terms_in(&text));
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
