//! The pools of Web Workers. Dropping the future of a job cancels it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use futures::channel::oneshot;
use futures::future::LocalBoxFuture;
use futures::stream::LocalBoxStream;
use futures::{FutureExt, Stream, StreamExt, TryFutureExt};
use js_sys::{Array, Uint8Array};
use leptos::prelude::{set_timeout, window};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::browser::asset;
use crate::jobs::{Crew, Routed};

/// A cancelled job that is still running after this long loses its worker.
const PATIENCE: Duration = Duration::from_millis(250);
const MOST_WORKERS: usize = 16;

pub struct Request {
    bytes: Uint8Array,
    batch: usize,
}

impl Request {
    fn of(job: &impl Routed) -> Self {
        Self { bytes: Uint8Array::from(&job.encode()[..]), batch: job.batch() }
    }
}

/// A request, and where its progress and its answer go.
struct Order {
    id: u32,
    request: Request,
    answer: oneshot::Sender<Result<Uint8Array, String>>,
    progress: Box<dyn Fn(f64)>,
}

impl Order {
    fn close(self, answer: Result<Uint8Array, String>) {
        drop(self.answer.send(answer));
    }
}

struct Member {
    id: u32,
    worker: Worker,
    ready: bool,
    heavy: bool,
    /// The first is running.
    orders: VecDeque<Order>,
    _handlers: [Closure<dyn Fn(Event)>; 2],
}

impl Member {
    fn take(&mut self, order: Order) {
        // A brief request is copied, so that it can go to another worker if this one is let go.
        let Request { bytes, batch } = &order.request;
        let given = if *batch > 1 { Array::new() } else { Array::of1(&bytes.buffer()) };
        if self.worker.post_message_with_transfer(bytes, &given).is_ok() {
            self.orders.push_back(order);
        }
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

#[derive(Default)]
struct Pool {
    members: Vec<Member>,
    queue: VecDeque<Order>,
    last_id: u32,
}

thread_local! {
    static POOLS: [RefCell<Pool>; 3] = Default::default();
}

/// Changes a pool, then hands out whatever work can be.
fn update(crew: Crew, change: impl FnOnce(&mut Pool)) {
    POOLS.with(|pools| {
        let mut pool = pools[crew as usize].borrow_mut();
        change(&mut pool);
        pool.dispatch(crew);
    });
}

fn size(crew: Crew) -> usize {
    match crew {
        Crew::Engine => {
            (window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS)
        }
        Crew::Runner => 2,
        Crew::Reader => 1,
    }
}

pub fn run<J: Routed>(job: J) -> impl Future<Output = Result<J::Output, String>> {
    run_watched(job, |_| {})
}

pub fn run_watched<J: Routed>(
    job: J,
    progress: impl Fn(f64) + 'static,
) -> impl Future<Output = Result<J::Output, String>> {
    exchange(J::CREW, Request::of(&job), Box::new(progress)).map(|reply| decode(&reply?))
}

/// The outputs of many jobs as they finish, each with its job's index.
pub fn run_all<'a, J: Routed + 'a>(
    jobs: impl IntoIterator<Item = J> + 'a,
) -> impl Stream<Item = Result<(usize, J::Output), String>> + Unpin {
    exchange_all(J::CREW, encoded(jobs))
        .map(|reply| reply.and_then(|(index, bytes)| Ok((index, decode(&bytes)?))))
}

// What follows works on bytes, so that it is compiled once rather than for each kind of job.

type Requests<'a> = Box<dyn Iterator<Item = Request> + 'a>;
pub type Replies<'a> = LocalBoxStream<'a, Result<(usize, Vec<u8>), String>>;

pub fn encoded<'a, J: Routed + 'a>(jobs: impl IntoIterator<Item = J> + 'a) -> Requests<'a> {
    Box::new(jobs.into_iter().map(|job| Request::of(&job)))
}

pub fn decode<T: DeserializeOwned>(reply: &[u8]) -> Result<T, String> {
    postcard::from_bytes(reply)
        .map_err(|_| "A worker's answer made no sense. Reload the page.".into())
}

/// The request is queued at once, before the future is polled.
fn exchange(
    crew: Crew,
    request: Request,
    progress: Box<dyn Fn(f64)>,
) -> LocalBoxFuture<'static, Result<Vec<u8>, String>> {
    let ((sender, answer), mut watch) = (oneshot::channel(), Watch { crew, order: None });
    update(crew, |pool| {
        let id = *watch.order.insert(pool.new_id());
        pool.queue.push_back(Order { id, request, answer: sender, progress });
    });
    Box::pin(async move {
        let answer = answer.await;
        watch.stand_down();
        Ok(answer.map_err(|_| "The work was cancelled.".to_owned())??.to_vec())
    })
}

/// Only a few are queued at a time, so other work can come between them.
pub fn exchange_all(crew: Crew, requests: Requests<'_>) -> Replies<'_> {
    let start = move |(index, request)| {
        exchange(crew, request, Box::new(|_| {})).map_ok(move |reply| (index, reply))
    };
    let mut requests = requests.peekable();
    let batch = requests.peek().map_or(1, |request| request.batch);
    futures::stream::iter(requests.enumerate())
        .map(start)
        .buffer_unordered((batch + 1) * size(crew))
        .boxed_local()
}

/// Notices that a job's future was dropped before its answer came.
struct Watch {
    crew: Crew,
    order: Option<u32>,
}

impl Watch {
    fn stand_down(mut self) {
        self.order = None;
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let (crew, Some(id)) = (self.crew, self.order) else { return };
        let holds = move |member: &Member| member.orders.iter().any(|order| order.id == id);
        set_timeout(move || update(crew, |pool| drop(pool.dismiss(holds))), PATIENCE);
    }
}

impl Pool {
    fn new_id(&mut self) -> u32 {
        self.last_id = self.last_id.wrapping_add(1);
        self.last_id
    }

    fn dispatch(&mut self, crew: Crew) {
        self.queue.retain(|order| !order.answer.is_canceled());
        let vacancies = size(crew) - self.members.len();
        while let Some(order) = self.queue.pop_front() {
            let batch = if vacancies == 0 { order.request.batch } else { 1 };
            let has_room = |member: &&mut Member| {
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
        let starting = self.members.iter().filter(|member| !member.ready).count();
        for _ in 0..self.queue.len().saturating_sub(starting).min(vacancies) {
            self.hire(crew);
        }
    }

    /// Lets a worker go, and puts the brief jobs that it held back in the queue. `dispatch` hires
    /// another when there is work.
    fn dismiss(&mut self, which: impl Fn(&Member) -> bool) -> Option<Member> {
        let mut member = self.members.remove(self.members.iter().position(which)?);
        while let Some(order) = member.orders.pop_back_if(|order| order.request.batch > 1) {
            self.queue.push_front(order);
        }
        Some(member)
    }

    fn hire(&mut self, crew: Crew) {
        let name = ["runner", "worker", "reader"][crew as usize];
        let Ok(worker) = Worker::new(&asset(&format!("start-{name}.js"))) else {
            return self.fail_queue();
        };
        let id = self.new_id();
        // The handlers return before the pool is touched, because it may drop them.
        let later = move |change: Box<dyn FnOnce(&mut Pool)>| {
            wasm_bindgen_futures::spawn_local(async move { update(crew, change) });
        };
        let on_message = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            let data = event.unchecked_into::<MessageEvent>().data();
            later(Box::new(move |pool| pool.heard(id, data)));
        });
        let on_error = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            later(Box::new(move |pool| pool.lost(id, crew)));
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        let _handlers = [on_message, on_error];
        self.members.push(Member {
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

    fn lost(&mut self, id: u32, crew: Crew) {
        let Some(member) = self.members.iter_mut().find(|member| member.id == id) else { return };
        let message = match crew {
            Crew::Runner | Crew::Engine => {
                "A worker crashed, perhaps for lack of memory, and has been restarted."
            }
            Crew::Reader => "The reader crashed on this file, which may be damaged. Try it as CSV.",
        };
        if let Some(order) = member.orders.pop_front() {
            order.close(Err(message.into()));
        }
        if self.dismiss(|member| member.id == id).is_some_and(|member| !member.ready) {
            self.fail_queue();
        }
    }

    fn fail_queue(&mut self) {
        let message = "The part of Beetle Lab that computes could not be loaded. Check the \
                       connection, or reload the page if the site has been updated.";
        self.queue.drain(..).for_each(|order| order.close(Err(message.into())));
    }
}
