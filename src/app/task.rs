//! Work that follows the scenario: it starts again when its input changes, and stops with its view.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures::StreamExt;
use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;

use super::pool;
use crate::jobs::Routed;

/// Stale work gets this long to finish, so that a dragged slider still shows pictures on its way.
const GRACE: Duration = Duration::from_millis(120);

const REST: Duration = Duration::from_millis(70);

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    Idle,
    /// With the share done, if that is known.
    Busy(Option<f64>),
    Cancelled,
    Failed(String),
}

/// A result with the input that it came from, which may be a moment behind the screen.
pub struct Done<I, T> {
    pub input: I,
    pub output: T,
}

/// The part of a task that does not depend on its types.
#[derive(Clone, Copy)]
pub struct Control {
    pub phase: RwSignal<Phase>,
    running: StoredValue<Option<AbortHandle>>,
    attempts: RwSignal<u32>,
    stale: StoredValue<bool>,
}

impl Control {
    pub fn cancel(self) {
        self.abort();
        self.phase.set(Phase::Cancelled);
    }

    pub fn retry(self) {
        self.attempts.update(|attempts| *attempts += 1);
    }

    pub fn is_busy(self) -> bool {
        self.phase.with(|phase| matches!(phase, Phase::Busy(_)))
    }

    /// Whether newer input is waiting.
    pub fn is_stale(self) -> bool {
        self.stale.try_get_value().unwrap_or(true)
    }

    pub fn report(self, share: f64) {
        self.phase.try_set(Phase::Busy(Some(share)));
    }

    /// Runs `jobs` on the pool with progress, and gives their outputs in order.
    pub async fn gather<J: Routed>(self, jobs: Vec<J>) -> Result<Vec<J::Output>, String> {
        let total = jobs.len();
        let (mut outputs, mut finished) = (Vec::new(), pool::run_all(jobs));
        while let Some(output) = finished.next().await {
            outputs.push(output?);
            self.report(outputs.len() as f64 / total as f64);
        }
        outputs.sort_unstable_by_key(|output| output.0);
        Ok(outputs.into_iter().map(|output| output.1).collect())
    }

    fn abort(self) {
        self.running.try_with_value(|running| running.as_ref().map(AbortHandle::abort));
    }
}

pub struct Task<I: 'static, T: 'static> {
    done: RwSignal<Option<Arc<Done<I, T>>>>,
    pub control: Control,
}

impl<I, T> Clone for Task<I, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I, T> Copy for Task<I, T> {}

impl<I: Clone + PartialEq + Send + Sync, T: Send + Sync> Task<I, T> {
    /// Runs `work` on each new `input`, one at a time, skipping those that are overtaken. No input
    /// means no result.
    pub fn new<F: Future<Output = Result<T, String>> + 'static>(
        input: impl Fn() -> Option<I> + Send + Sync + 'static,
        work: impl Fn(I, Control) -> F + 'static,
    ) -> Self {
        let control = Control {
            phase: RwSignal::new(Phase::Busy(None)),
            running: StoredValue::new(None),
            attempts: RwSignal::new(0),
            stale: StoredValue::new(false),
        };
        let task = Self { done: RwSignal::new(None), control };
        let input = Memo::new(move |_| input());
        let (waiting, work) = (Rc::new(RefCell::new(None)), Rc::new(work));
        Effect::new(move || {
            control.attempts.track();
            waiting.replace(input.get());
            if waiting.borrow().is_none() {
                control.abort();
                task.done.set(None);
                return control.phase.set(Phase::Idle);
            }
            control.phase.set(Phase::Busy(None));
            control.stale.set_value(true);
            match control.running.get_value() {
                Some(running) => set_timeout(move || running.abort(), GRACE),
                None => {
                    wasm_bindgen_futures::spawn_local(task.drain(waiting.clone(), work.clone()))
                }
            }
        });
        on_cleanup(move || control.abort());
        task
    }

    /// Reading a signal after its view is gone panics, so every access here is a `try_`.
    async fn drain<F: Future<Output = Result<T, String>>>(
        self,
        waiting: Rc<RefCell<Option<I>>>,
        work: Rc<impl Fn(I, Control) -> F>,
    ) {
        let control = self.control;
        while control.running.try_with_value(Option::is_none) == Some(true)
            && let Some(input) = waiting.take()
        {
            control.stale.set_value(false);
            let (future, handle) = abortable(untrack(|| work(input.clone(), control)));
            control.running.set_value(Some(handle));
            let outcome = future.await;
            control.running.try_set_value(None);
            let phase = match outcome {
                Err(_aborted) => continue,
                Ok(Ok(output)) => {
                    self.done.try_set(Some(Arc::new(Done { input, output })));
                    Phase::Idle
                }
                Ok(Err(message)) => {
                    self.done.try_set(None);
                    Phase::Failed(message)
                }
            };
            if waiting.borrow().is_none() {
                control.phase.try_set(phase);
            }
        }
    }

    /// The result, if it is for this input.
    pub fn get_for(self, input: Option<&I>) -> Option<Arc<Done<I, T>>> {
        self.get().filter(|done| Some(&done.input) == input)
    }

    /// The latest result.
    pub fn get(self) -> Option<Arc<Done<I, T>>> {
        self.done.try_get().flatten()
    }
}

/// `input`, once it has stood still for a moment. For slow work that a dragged slider should not
/// keep starting.
pub fn rested<I: Clone + PartialEq + Send + Sync + 'static>(
    input: Memo<Option<I>>,
) -> impl Fn() -> Option<I> + Copy {
    let rested = RwSignal::new(input.get_untracked());
    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().iter().for_each(TimeoutHandle::clear);
        let latest = input.get();
        set_timeout_with_handle(move || drop(rested.try_set(latest)), REST).ok()
    });
    move || input.get().filter(|now| rested.read().as_ref() == Some(now))
}

impl<J: Routed + Clone + PartialEq + Send + Sync> Task<J, J::Output>
where
    J::Output: Send + Sync,
{
    /// A task that is a single job.
    pub fn job(input: impl Fn() -> Option<J> + Send + Sync + 'static) -> Self {
        Self::new(input, |job, control| pool::run_watched(job, move |share| control.report(share)))
    }
}
