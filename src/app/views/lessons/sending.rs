//! Giving an exercise to a class: its data, what a student would find wrong with it, and its link.

use leptos::prelude::*;

use super::data_tick::tick;
use crate::app::components::page::link_tools::{CopyButton, length_warning, qr_code};
use crate::app::lab::{Binding, Lab};
use crate::app::pool::task::Task;
use crate::app::{address, browser};
use crate::data::stored::Entry;
use crate::jobs::Job;
use crate::jobs::files::Open;
use crate::lesson::contents::other_columns;
use crate::lesson::data::CarriedData;
use crate::lesson::{LONGEST, Lesson, MOST_STEPS};
use crate::scenario::sharing::Sharing;
use crate::text::{counted, escaped, file_stem, grouped, listed, quoted};

pub fn sending(lesson: Binding<Lesson>) -> impl IntoView {
    let lab = Lab::get();
    let given = Memo::new(move |_| lesson.value.read().for_students());
    let needed = Memo::new(move |_| given.read().needed_data());
    let url = Memo::new(move |_| given.read().link().map(|link| address::url_with(&link)));
    let unpacking = unpacking(given);
    let problems = problems(given, unpacking);
    let ticks =
        move || needed.get().into_iter().map(|data| tick(lesson, given, data)).collect_view();
    let copied = move |text: Option<String>| {
        let problems = problems.get_untracked();
        match problems.is_empty() {
            true => lab.notice.set(None),
            false => lab.tell("Copied, but not every step will open for every student.", problems),
        }
        text.unwrap_or_default()
    };
    let frame = move || {
        let url = escaped(&format!("{}&embed=1", url.get()?));
        Some(format!(
            r#"<iframe src="{url}" title="Beetle Lab" width="100%" height="720"></iframe>"#
        ))
    };
    let download = move |_| {
        let lesson = given.get_untracked();
        let name = format!("{}.md", file_stem(lesson.name()));
        browser::download(&name, browser::MARKDOWN, &lesson.to_file());
    };
    let size = move || {
        let lesson = given.read();
        let most = grouped(LONGEST);
        let steps = lesson.steps.len();
        let used = grouped(lesson.to_file().chars().count());
        format!("{steps} of at most {MOST_STEPS} steps, and {used} of at most {most} characters.")
    };
    let standing = move || {
        let problems = problems.get();
        if problems.is_empty() {
            return view! { <p class="contents">{contents(&given.read(), unpacking)}</p> }
                .into_any();
        }
        let items = problems.into_iter().map(|line| view! { <li>{line}</li> }).collect_view();
        view! { <div class="notice"><ul>{items}</ul></div> }.into_any()
    };
    let no_steps = || view! { <p>"It needs a step first. Set up a view, and add it."</p> };
    view! {
        <section class="card sending" tabindex="-1" aria-label="Give it to a class">
            <header><h2>"Give it to a class"</h2></header>
            <Show when=move || url.read().is_some() fallback=no_steps>
                {ticks}
                <div role="status">{standing}</div>
                <div class="controls">
                    <CopyButton
                        label="Copy the link for students"
                        class="primary"
                        text=move || copied(url.get())
                    />
                    <CopyButton label="Copy embed code" class="" text=move || copied(frame()) />
                    <button on:click=download>"Download its file"</button>
                </div>
                <p>
                    <strong>"Answers in a link are not secret. "</strong>
                    "The link holds the whole exercise, and a student can unpack it. Leave the \
                     answers out of work that counts for a grade."
                </p>
                {move || url.read().as_deref().and_then(length_warning)}
                <p class="about">"A link that you have given out does not follow later changes."</p>
                <details>
                    <summary>"QR code"</summary>
                    {move || url.read().as_deref().map(qr_code)}
                </details>
            </Show>
            <p class="about">{size}</p>
        </section>
    }
}

/// Of an exercise whose steps all open.
fn contents(lesson: &Lesson, unpacking: Unpacking) -> String {
    let data = match listed(lesson.needed_data().iter().map(|data| quoted(&data.name))) {
        names if names.is_empty() => "none of your data".into(),
        names => format!("{names}, which anyone with the link can read"),
    };
    let steps = counted(lesson.steps.len(), "step");
    let unpacked = unpacking.get_for(Some(&lesson.data));
    let opened = unpacked.iter().flat_map(|done| done.output.iter().flatten());
    let columns = other_columns(opened.map(|(dataset, _)| dataset));
    format!("The link carries {steps}, and {data}.{columns} Every step opens in a new browser.")
}

type Unpacking = Task<Vec<CarriedData>, Vec<<Open as Job>::Output>>;

/// Opens the data, as a student's browser will.
fn unpacking(given: Memo<Lesson>) -> Unpacking {
    Task::new(
        move || Some(given.read().data.clone()),
        |data, control| {
            let entries = data.iter().map(|data| Entry::from_body(Sharing::unpack(&data.packed)));
            control
                .gather(entries.map(|entry| Open { entry: entry.into(), exactly: false }).collect())
        },
    )
}

/// A sentence for each.
fn problems(given: Memo<Lesson>, unpacking: Unpacking) -> Memo<Vec<String>> {
    Memo::new(move |_| {
        let lesson = given.read();
        let of_steps = lesson.problems().into_iter();
        let mut lines: Vec<_> =
            of_steps.map(|(page, fault)| format!("Step {} {fault}", page + 1)).collect();
        let unpacked = unpacking.get_for(Some(&lesson.data));
        let errors =
            unpacked.iter().flat_map(|done| done.output.iter().filter_map(|o| o.as_ref().err()));
        lines.extend(
            errors.map(|error| format!("A dataset in the link cannot be opened: {error}.")),
        );
        lines
    })
}
