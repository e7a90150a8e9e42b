//! The workers of one kind: starting them, handing them jobs, and ending them.

use std::cell::RefCell;
use std::collections::VecDeque;

use futures::channel::oneshot;
use js_sys::{Array, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::Request;
use crate::app::browser::asset;
use crate::app::error::TaskError;
use crate::jobs::WorkerKind;

const MOST_WORKERS: usize = 16;
/// With no worker left after so many have failed to load, the waiting jobs are told so.
const MOST_FAILED_STARTS: usize = 3;

type Answer = Result<Uint8Array, TaskError>;

/// A request, and where its progress and its answer go.
struct PendingJob {
    id: u32,
    request: Request,
    answer: oneshot::Sender<Answer>,
    progress: Box<dyn Fn(f64)>,
}

impl PendingJob {
    fn close(self, answer: Answer) {
        drop(self.answer.send(answer));
    }
}

struct PooledWorker {
    id: u32,
    worker: Worker,
    ready: bool,
    heavy: bool,
    /// The first is running.
    orders: VecDeque<PendingJob>,
    _handlers: [Closure<dyn Fn(Event)>; 2],
}

impl PooledWorker {
    fn take(&mut self, order: PendingJob) {
        // A brief request is copied, so that it can go to another worker if this one is let go.
        let Request { bytes, batch, .. } = &order.request;
        let given = if *batch > 1 { Array::new() } else { Array::of1(&bytes.buffer()) };
        if self.worker.post_message_with_transfer(bytes, &given).is_ok() {
            self.orders.push_back(order);
        }
    }
}

impl Drop for PooledWorker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

#[derive(Default)]
struct Pool {
    members: Vec<PooledWorker>,
    queue: VecDeque<PendingJob>,
    last_id: u32,
    /// Each keeps its place empty until the queue is. One failure need not mean that all will fail:
    /// offline, WebKit can send one worker's script to the host and serve another's from the store.
    failed_starts: usize,
}

thread_local! {
    static POOLS: [RefCell<Pool>; 3] = Default::default();
}

/// Changes a pool, then hands out whatever work can be.
fn update(kind: WorkerKind, change: impl FnOnce(&mut Pool)) {
    POOLS.with(|pools| {
        let mut pool = pools[kind as usize].borrow_mut();
        change(&mut pool);
        pool.dispatch(kind);
    });
}

pub fn size(kind: WorkerKind) -> usize {
    match kind {
        WorkerKind::Engine => {
            (window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS)
        }
        WorkerKind::Runner => 2,
        WorkerKind::Reader => 1,
    }
}

/// Returns the order's id, and where its answer will come.
pub fn order(
    kind: WorkerKind,
    request: Request,
    progress: Box<dyn Fn(f64)>,
) -> (u32, oneshot::Receiver<Answer>) {
    let (answer, receiver) = oneshot::channel();
    let mut id = 0;
    update(kind, |pool| {
        id = pool.new_id();
        pool.queue.push_back(PendingJob { id, request, answer, progress });
    });
    (id, receiver)
}

/// Stops the worker that still holds this order, if one does.
pub fn stop(kind: WorkerKind, order: u32) {
    let holds = |member: &PooledWorker| member.orders.iter().any(|held| held.id == order);
    update(kind, |pool| drop(pool.dismiss(holds)));
}

impl Pool {
    fn new_id(&mut self) -> u32 {
        self.last_id = self.last_id.wrapping_add(1);
        self.last_id
    }

    fn dispatch(&mut self, kind: WorkerKind) {
        self.queue.retain(|order| !order.answer.is_canceled());
        if self.members.is_empty() && self.failed_starts >= size(kind).min(MOST_FAILED_STARTS) {
            self.fail_queue();
        }
        let vacancies = size(kind).saturating_sub(self.members.len() + self.failed_starts);
        while let Some(order) = self.queue.pop_front() {
            let batch = if vacancies == 0 { order.request.batch } else { 1 };
            let has_room = |member: &&mut PooledWorker| {
                let batches = member.orders.iter().map(|held| held.request.batch);
                member.ready && member.orders.len() < batches.fold(batch, usize::min)
            };
            match self.members.iter_mut().filter(has_room).min_by_key(|member| member.orders.len())
            {
                Some(member) => member.take(order),
                None => {
                    self.queue.push_front(order);
                    break;
                }
            }
        }
        if self.queue.is_empty() {
            self.failed_starts = 0;
        }
        let starting = self.members.iter().filter(|member| !member.ready).count();
        for _ in 0..self.queue.len().saturating_sub(starting).min(vacancies) {
            self.spawn_worker(kind);
        }
    }

    /// Lets a worker go, and puts the brief jobs that it held back in the queue. `dispatch` starts
    /// another when there is work.
    fn dismiss(&mut self, which: impl Fn(&PooledWorker) -> bool) -> Option<PooledWorker> {
        let mut member = self.members.remove(self.members.iter().position(which)?);
        while let Some(order) = member.orders.pop_back_if(|order| order.request.batch > 1) {
            self.queue.push_front(order);
        }
        Some(member)
    }

    fn spawn_worker(&mut self, kind: WorkerKind) {
        let name = ["runner", "worker", "reader"][kind as usize];
        let Ok(worker) = Worker::new(&asset(&format!("workers/start-{name}.js"))) else {
            return self.fail_queue();
        };
        let id = self.new_id();
        // The handlers return before the pool is touched, because it may drop them.
        let later = move |change: Box<dyn FnOnce(&mut Pool)>| {
            wasm_bindgen_futures::spawn_local(async move { update(kind, change) });
        };
        let on_message = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            let data = event.unchecked_into::<MessageEvent>().data();
            later(Box::new(move |pool| pool.heard(id, data)));
        });
        let on_error = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            later(Box::new(move |pool| pool.lost(id, kind)));
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        let _handlers = [on_message, on_error];
        self.members.push(PooledWorker {
            id,
            worker,
            ready: false,
            heavy: false,
            orders: VecDeque::new(),
            _handlers,
        });
    }

    fn heard(&mut self, id: u32, data: JsValue) {
        let Some(member) = self.members.iter_mut().find(|member| member.id == id) else { return };
        member.ready = true;
        member.heavy |= data == "heavy";
        if let Some((order, share)) = member.orders.front().zip(data.as_f64()) {
            (order.progress)(share);
        } else if let Ok(bytes) = data.dyn_into::<Uint8Array>() {
            if let Some(order) = member.orders.pop_front() {
                order.close(Ok(bytes));
            }
            self.dismiss(|member| member.heavy && member.id == id);
        }
    }

    fn lost(&mut self, id: u32, kind: WorkerKind) {
        let Some(member) = self.members.iter_mut().find(|member| member.id == id) else { return };
        let error = match kind {
            WorkerKind::Runner | WorkerKind::Engine => TaskError::WorkerCrashed,
            WorkerKind::Reader => TaskError::ReaderCrashed,
        };
        if let Some(order) = member.orders.pop_front() {
            order.close(Err(error));
        }
        if self.dismiss(|member| member.id == id).is_some_and(|member| !member.ready) {
            self.failed_starts += 1;
        }
    }

    fn fail_queue(&mut self) {
        self.queue.drain(..).for_each(|order| order.close(Err(TaskError::WorkerNotLoaded)));
    }
}
