//! Redo the papers: each figure as a link to its live view, on real counts where there are any.

use leptos::ev;
use leptos::prelude::*;

use crate::app::browser;
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::content::{Paper, PaperFigure, Texts};
use crate::app::lab::Lab;
use crate::app::pool::task::Task;
use crate::app::storage::library::Library;
use crate::experiments::examples::example;
use crate::experiments::published::PaperCultures;
use crate::jobs::files::Recognise;
use crate::scenario::sharing::Course;
use crate::scenario::{View, keys};
use crate::sorting::SharedSort;
use crate::text::quoted;

const ARCHIVE: &str = "https://doi.org/10.5061/dryad.qjq2bvqmp";

#[derive(Clone, PartialEq)]
struct Candidate {
    id: String,
    name: String,
    job: Recognise,
}

type Known = Vec<(Candidate, PaperCultures)>;

#[component]
pub fn PapersView() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let texts = Texts::get();
    let candidates = move || {
        let stored = library.items().get().into_iter().filter_map(|item| {
            let name = item.name().to_owned();
            let job = Recognise::Stored(item.entry.ok()?);
            Some(Candidate { id: item.id, name, job })
        });
        let content = texts.content()?;
        let figures = content.papers.iter().flat_map(|paper| &paper.figures);
        let mut ids: Vec<_> = figures.filter_map(|figure| figure.simulated.clone()).collect();
        ids.order_by(Ord::cmp);
        ids.dedup();
        let simulated = ids.into_iter().filter_map(|id| {
            let name = example(&id)?.name.into();
            let job = Recognise::Example(id.clone());
            Some(Candidate { id, name, job })
        });
        Some(stored.chain(simulated).collect::<Vec<_>>())
    };
    let search = Task::new(candidates, |all: Vec<Candidate>, control| async move {
        let casts =
            control.gather(all.iter().map(|candidate| candidate.job.clone()).collect()).await?;
        Ok(all.into_iter().zip(casts).collect::<Known>())
    });
    let papers = move || {
        let content = texts.content()?;
        let known = search.get()?;
        Some(content.papers.iter().map(|entry| paper(lab, entry, &known.output)).collect_view())
    };
    let detail = Some(
        "Each figure of the five papers that Beetle Lab implements, as a live view. Those that \
         need counts use simulated data until you import the real ones."
            .to_owned(),
    );
    view! {
        <ViewHeading title="Redo the papers" headline=None detail />
        <details>
            <summary>"How to get the real counts"</summary>
            <ol>
                <li>
                    "Download the workbook of the "
                    <a href=ARCHIVE target="_blank" rel="noreferrer">
                        "Beetle Team Tribolium Data Archive"
                    </a>
                    " (Desharnais 2023, Dryad, CC0)."
                </li>
                <li>
                    "Under "
                    <button class="link" on:click=move |_| lab.go_to(View::Data)>"Data"</button>
                    ", choose the file and add each sheet that you want to the library."
                </li>
                <li>
                    "Come back. The app recognises an experiment by its design, and each figure \
                     says which dataset it will use. If yours is not picked, choose it in the \
                     figure’s view."
                </li>
            </ol>
        </details>
        <Status of=texts.task.control />
        <Status of=search.control />
        {papers}
    }
}

fn paper(lab: Lab, paper: &Paper, known: &Known) -> impl IntoView + use<> {
    let figures = paper.figures.iter().map(|entry| figure(lab, &paper.title, entry, known));
    view! {
        <section class="card paper">
            <h2>{paper.title.clone()}</h2>
            <p class="about">{paper.text.clone()}</p>
            <ul>{figures.collect_view()}</ul>
        </section>
    }
}

/// The user's own dataset if one holds the experiment, and otherwise the simulated one.
fn dataset_for<'a>(
    figure: &PaperFigure,
    known: &'a Known,
) -> Option<&'a (Candidate, PaperCultures)> {
    let holds = |(candidate, casts): &&(Candidate, PaperCultures)| {
        matches!(candidate.job, Recognise::Stored(_))
            && figure.counts.as_ref().is_some_and(|experiment| casts.contains_key(experiment))
    };
    let stands_in = |(candidate, _): &&(Candidate, PaperCultures)| {
        Some(&candidate.id) == figure.simulated.as_ref()
    };
    known.iter().find(holds).or_else(|| known.iter().find(stands_in))
}

fn figure(lab: Lab, paper: &str, figure: &PaperFigure, known: &Known) -> impl IntoView + use<> {
    let (route, query) = figure.link.split_once('?').unwrap_or((&figure.link, ""));
    let mut pairs = keys::split(query);
    let dataset = dataset_for(figure, known);
    let source = dataset.map(|(candidate, _)| match candidate.job {
        Recognise::Stored(_) => format!("Your dataset {}.", quoted(&candidate.name)),
        Recognise::Example(_) => "Simulated data.".into(),
    });
    if let Some((candidate, casts)) = dataset {
        let cast = figure.counts.as_ref().and_then(|experiment| casts.get(experiment));
        for (_, value) in &mut pairs {
            let part = value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            if let Some(cultures) = part.and_then(|part| cast?.get(part)) {
                value.clone_from(cultures);
            }
        }
        pairs.extend([
            ("data".into(), candidate.id.clone()),
            ("data.name".into(), candidate.name.clone()),
        ]);
    }
    let (number, _) = figure.title.split_once(':').unwrap_or((&figure.title, ""));
    let (authors, _) = paper.split_once(':').unwrap_or((paper, ""));
    let mark = dataset.filter(|(candidate, _)| matches!(candidate.job, Recognise::Example(_)));
    let mark = mark.map_or("", |_| " on simulated data");
    pairs.push(("title".into(), format!("{authors}, {number}, redone{mark}")));
    let link = format!("{route}?{}", keys::join(&pairs));
    let href = link.clone();
    let go = move |event: ev::MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            lab.visit(&link, Course::default());
        }
    };
    let differs = figure
        .differs
        .as_deref()
        .map(|text| view! { <p class="about">"Ours differs: "{typeset(text)}</p> });
    view! {
        <li>
            <img src=browser::asset(&figure.picture) alt="" loading="lazy" />
            <div>
                <a href=href on:click=go>{typeset(&figure.title)}</a>
                <p class="about">{source}</p>
            </div>
            <div>
                <p>{typeset(&figure.see)}</p>
                {differs}
            </div>
        </li>
    }
}
