//! Work that follows the scenario: it starts again when its input changes, and stops with its view.

use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures::future::{AbortHandle, LocalBoxFuture, abortable};
use futures::{FutureExt, StreamExt, TryFutureExt};
use leptos::prelude::*;

use crate::app::error::TaskError;
use crate::app::pool;
use crate::app::subscriptions::watch;
use crate::jobs::Routed;

/// Stale work gets this long to finish, so that a dragged slider still shows pictures on its way.
const GRACE: Duration = Duration::from_millis(120);

const LAG: Duration = Duration::from_millis(25);

thread_local! {
    /// Tasks that have failed, some of which have no button of their own.
    static FAILED: RefCell<Vec<Control>> = RefCell::default();
}

/// An input or a result of any type, so that one [`Control`] serves every task.
type Erased = Arc<dyn Any + Send + Sync>;

/// The type is known to be right, because only [`Task`] puts values in.
fn restore<T: Send + Sync + 'static>(value: Erased) -> Arc<T> {
    value.downcast().unwrap_or_else(|_| unreachable!())
}

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    Idle,
    Busy,
    Cancelled,
    Failed(TaskError),
}

/// A result with the input that it came from, which may be a moment behind the screen.
pub struct Done<I, T> {
    pub input: I,
    pub output: T,
}

/// The part of a task that does not depend on its types.
#[derive(Clone, Copy)]
pub struct Control {
    phase: RwSignal<Phase>,
    /// A [`Done`].
    done: RwSignal<Option<Erased>>,
    running: StoredValue<Option<AbortHandle>>,
    attempts: RwSignal<u32>,
    stale: StoredValue<bool>,
    share: StoredValue<Option<f64>>,
}

impl Control {
    pub fn cancel(self) {
        self.abort();
        self.phase.set(Phase::Cancelled);
    }

    /// With every other task that has failed, since one lost worker fails many at once.
    pub fn retry(self) {
        let has_failed =
            |other: &Self| matches!(other.phase.try_get_untracked(), Some(Phase::Failed(_)));
        for control in FAILED.take().into_iter().filter(has_failed).chain([self]) {
            control.attempts.update(|attempts| *attempts += 1);
        }
    }

    pub fn phase(self) -> Phase {
        watch(self.phase).unwrap_or(Phase::Idle)
    }

    pub fn is_busy(self) -> bool {
        self.phase() == Phase::Busy
    }

    /// Whether newer input is waiting.
    pub fn is_stale(self) -> bool {
        self.stale.try_get_value().unwrap_or(true)
    }

    /// A job may go on reporting for a moment after its view is gone.
    pub fn report(self, share: f64) {
        self.share.try_set_value(Some(share));
    }

    /// The share done, if that is known. It is not a signal, so reports cost the page nothing.
    pub fn share(self) -> Option<f64> {
        self.share.try_get_value().flatten()
    }

    /// Runs `jobs` on the pool with progress, and gives their outputs in order.
    pub async fn gather<J: Routed + 'static>(
        self,
        jobs: Vec<J>,
    ) -> Result<Vec<J::Output>, TaskError> {
        let replies =
            self.gather_replies(jobs.len(), pool::exchange_all(J::WORKER, pool::encoded(jobs)));
        replies.await?.iter().map(|reply| pool::decode(reply)).collect()
    }

    async fn gather_replies(
        self,
        total: usize,
        mut replies: pool::Replies<'_>,
    ) -> Result<Vec<Vec<u8>>, TaskError> {
        let mut ordered = vec![Vec::new(); total];
        let mut count = 0.0;
        while let Some((index, reply)) = replies.next().await.transpose()? {
            ordered[index] = reply;
            count += 1.0;
            self.report(count / total as f64);
        }
        Ok(ordered)
    }

    fn abort(self) {
        self.running.try_with_value(|running| running.as_ref().map(AbortHandle::abort));
    }
}

type Work = Rc<dyn Fn(Erased, Control) -> LocalBoxFuture<'static, Result<Erased, TaskError>>>;

impl Control {
    /// Runs `work` on each input. `input` gives `None` for none.
    fn start(input: Box<dyn Fn() -> Option<Erased>>, work: Work) -> Self {
        let control = Self {
            phase: RwSignal::new(Phase::Busy),
            done: RwSignal::new(None),
            running: StoredValue::new(None),
            attempts: RwSignal::new(0),
            stale: StoredValue::new(false),
            share: StoredValue::new(None),
        };
        let waiting = Rc::new(RefCell::new(None));
        Effect::new(move || {
            control.attempts.track();
            waiting.replace(input());
            if waiting.borrow().is_none() {
                control.abort();
                control.done.set(None);
                control.phase.set(Phase::Idle);
                return;
            }
            control.phase.set(Phase::Busy);
            control.share.set_value(None);
            control.stale.set_value(true);
            match control.running.get_value() {
                Some(running) => set_timeout(move || running.abort(), GRACE),
                None => {
                    // Begun here, so that the workers are busy while the page updates the rest.
                    let mut draining = Box::pin(control.drain(waiting.clone(), work.clone()));
                    if untrack(|| draining.as_mut().now_or_never()).is_none() {
                        wasm_bindgen_futures::spawn_local(draining);
                    }
                }
            }
        });
        on_cleanup(move || control.abort());
        control
    }

    /// Reading a signal after its view is gone panics, so every access here is a `try_`.
    async fn drain(self, waiting: Rc<RefCell<Option<Erased>>>, work: Work) {
        while self.running.try_with_value(Option::is_none) == Some(true)
            && let Some(input) = waiting.take()
        {
            self.stale.set_value(false);
            let (future, handle) = abortable(untrack(|| work(input, self)));
            self.running.set_value(Some(handle));
            let outcome = future.await;
            self.running.try_set_value(None);
            let Ok(outcome) = outcome else { continue };
            self.done.try_set(outcome.clone().ok());
            if outcome.is_err() {
                FAILED.with_borrow_mut(|failed| {
                    failed.retain(|other| !other.phase.is_disposed() && other.phase != self.phase);
                    failed.push(self);
                });
            }
            if waiting.borrow().is_none() {
                self.phase.try_set(outcome.map_or_else(Phase::Failed, |_| Phase::Idle));
            }
        }
    }
}

pub struct Task<I, T> {
    pub control: Control,
    types: PhantomData<fn(I) -> T>,
}

impl<I, T> Clone for Task<I, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I, T> Copy for Task<I, T> {}

impl<I: Clone + PartialEq + Send + Sync + 'static, T: Send + Sync + 'static> Task<I, T> {
    /// Runs `work` on each new `input`, one at a time, skipping those that are overtaken. No input
    /// means no result.
    pub fn new<F: Future<Output = Result<T, TaskError>> + 'static>(
        input: impl Fn() -> Option<I> + Send + Sync + 'static,
        work: impl Fn(I, Control) -> F + 'static,
    ) -> Self {
        let input = Memo::new(move |_| input().map(Arc::new));
        let work = move |input: Erased, control| {
            let input = Arc::unwrap_or_clone(restore::<I>(input));
            let working = work(input.clone(), control);
            working.map_ok(|output| Arc::new(Done { input, output }) as Erased).boxed_local()
        };
        let input = Box::new(move || input.get().map(|input| input as Erased));
        Self { control: Control::start(input, Rc::new(work)), types: PhantomData }
    }

    /// The result, if it is for this input.
    pub fn get_for(self, input: Option<&I>) -> Option<Arc<Done<I, T>>> {
        self.get().filter(|done| Some(&done.input) == input)
    }

    /// The latest result.
    pub fn get(self) -> Option<Arc<Done<I, T>>> {
        watch(self.control.done).flatten().map(restore)
    }
}

/// `input`, a moment late. For side work that should let the main picture go first.
pub fn lagged<I: Clone + PartialEq + Send + Sync + 'static>(input: Memo<I>) -> RwSignal<I> {
    let lagged = RwSignal::new(input.get_untracked());
    Effect::new(move || {
        let latest = input.get();
        set_timeout(move || drop(lagged.try_set(latest)), LAG);
    });
    lagged
}

impl<J: Routed + Clone + PartialEq + Send + Sync + 'static> Task<J, J::Output>
where
    J::Output: Send + Sync + 'static,
{
    /// A task that is a single job.
    pub fn job(input: impl Fn() -> Option<J> + Send + Sync + 'static) -> Self {
        Self::new(input, |job, control| pool::run_watched(job, move |share| control.report(share)))
    }
}
