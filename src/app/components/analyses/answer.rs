//! The work on a question of "What next?", and its answer.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::drawing;
use crate::app::components::page::notices::{bullets, cautions};
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::table::table;
use crate::app::error::TaskError;
use crate::app::pool;
use crate::app::pool::task::{Control, Task};
use crate::jobs::decisions::{Advice, Advise, Packed};
use crate::report::decisions::Answer;

/// An answer, or why there is none.
pub type Reply = Result<Answer, String>;

/// Runs every round of an inquiry on the pool.
pub async fn advise(inquiry: Packed, control: Control) -> Result<Reply, TaskError> {
    let mut job = Advise { inquiry, results: Vec::new() };
    loop {
        match pool::run(job.clone()).await? {
            Advice::Parts(parts) => job.results.extend(control.gather(parts).await?),
            Advice::Answer(answer) => return Ok(Ok(answer)),
            Advice::Refusal(reason) => return Ok(Err(reason)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Asking {
    inquiry: Memo<Option<Packed>>,
    task: Task<Packed, Reply>,
}

impl Asking {
    pub fn new(inquiry: Memo<Option<Packed>>) -> Self {
        Self { inquiry, task: Task::new(move || inquiry.get(), advise) }
    }

    pub fn control(self) -> Control {
        self.task.control
    }

    /// To the inquiry as it now stands.
    pub fn reply(self) -> Option<Reply> {
        Some(self.task.get_for(self.inquiry.read().as_ref())?.output.clone())
    }

    /// To the last that was answered, which stays in view while the next is worked on.
    pub fn latest(self) -> Option<Reply> {
        Some(self.task.get()?.output.clone())
    }

    pub fn is_stale(self) -> bool {
        self.task.get_for(self.inquiry.read().as_ref()).is_none()
    }

    /// All of the answer but its sentence. `id` is that of its plot. A `remedy` follows
    /// the doubts.
    pub fn details(self, id: &'static str, remedy: AnyView) -> AnyView {
        let answer = Memo::new(move |_| self.latest()?.ok());
        let part = move |show: fn(&Answer) -> AnyView| move || answer.read().as_ref().map(show);
        let figure =
            Signal::derive(move || Some(drawing::figure(&answer.read().as_ref()?.drawing)));
        let label = Signal::derive(move || {
            answer.read().as_ref().map(|answer| answer.sentence.clone()).unwrap_or_default()
        });
        let has_answer = Memo::new(move |_| answer.read().is_some());
        let refusal = move || {
            let reason = self.latest()?.err()?;
            Some(view! { <div class="notice" role="alert">{typeset(&reason)}</div> })
        };
        let caption = part(|answer| answer.drawing.caption.clone().into_any());
        let assumptions = part(|answer| bullets(answer.assumptions.clone()).into_any());
        let tables = part(|answer| {
            answer.sheets.iter().map(|sheet| table(sheet.clone(), &[])).collect_view().into_any()
        });
        view! {
            {refusal}
            {part(|answer| cautions(answer.cautions.clone()).into_any())}
            {remedy}
            <Show when=move || has_answer.get()>
                <section class="card">
                    <Chart id label figure class="answer" />
                    <p class="caption">{caption}</p>
                </section>
                <div class="notes">{assumptions}</div>
                {tables}
            </Show>
        }
        .into_any()
    }
}
