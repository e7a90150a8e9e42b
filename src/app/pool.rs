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

/// Where a job's progress and its answer go.
struct Reply {
    answer: oneshot::Sender<Result<Uint8Array, String>>,
    progress: Box<dyn Fn(f64)>,
}

impl Reply {
    fn is_canceled(&self) -> bool {
        self.answer.is_canceled()
    }

    fn send(self, answer: Result<Uint8Array, String>) {
        drop(self.answer.send(answer));
    }
}

struct Member {
    id: u32,
    worker: Worker,
    ready: bool,
    heavy: bool,
    job: Option<Reply>,
    _handlers: [Closure<dyn Fn(Event)>; 2],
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
    queue: VecDeque<(Uint8Array, Reply)>,
    hired: u32,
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
    exchange(J::CREW, job.encode(), Box::new(progress)).map(|reply| decode(&reply?))
}

/// The outputs of many jobs as they finish, each with its job's index.
pub fn run_all<'a, J: Routed + 'a>(
    jobs: impl IntoIterator<Item = J> + 'a,
) -> impl Stream<Item = Result<(usize, J::Output), String>> + Unpin {
    exchange_all(J::CREW, encoded(jobs))
        .map(|reply| reply.and_then(|(index, bytes)| Ok((index, decode(&bytes)?))))
}

// What follows works on bytes, so that it is compiled once rather than for each kind of job.

type Requests<'a> = Box<dyn Iterator<Item = Vec<u8>> + 'a>;
pub type Replies<'a> = LocalBoxStream<'a, Result<(usize, Vec<u8>), String>>;

pub fn encoded<'a, J: Routed + 'a>(jobs: impl IntoIterator<Item = J> + 'a) -> Requests<'a> {
    Box::new(jobs.into_iter().map(|job| job.encode()))
}

pub fn decode<T: DeserializeOwned>(reply: &[u8]) -> Result<T, String> {
    postcard::from_bytes(reply)
        .map_err(|_| "A worker's answer made no sense. Reload the page.".into())
}

fn exchange(
    crew: Crew,
    request: Vec<u8>,
    progress: Box<dyn Fn(f64)>,
) -> LocalBoxFuture<'static, Result<Vec<u8>, String>> {
    let request = Uint8Array::from(&request[..]);
    Box::pin(async move {
        let (sender, answer) = oneshot::channel();
        update(crew, |pool| pool.queue.push_back((request, Reply { answer: sender, progress })));
        let mut watch = Watch(Some(crew));
        let answer = answer.await;
        watch.0 = None;
        Ok(answer.map_err(|_| "The work was cancelled.".to_owned())??.to_vec())
    })
}

/// Only a few are queued at a time, so other work can come between them.
pub fn exchange_all(crew: Crew, requests: Requests<'_>) -> Replies<'_> {
    let start = move |(index, request)| {
        exchange(crew, request, Box::new(|_| {})).map_ok(move |reply| (index, reply))
    };
    futures::stream::iter(requests.enumerate())
        .map(start)
        .buffer_unordered(2 * size(crew))
        .boxed_local()
}

/// Notices that a job's future was dropped before its answer came.
struct Watch(Option<Crew>);

impl Drop for Watch {
    fn drop(&mut self) {
        let Some(crew) = self.0 else { return };
        let abandoned = |member: &Member| member.job.as_ref().is_some_and(Reply::is_canceled);
        set_timeout(move || update(crew, |pool| pool.members.retain(|m| !abandoned(m))), PATIENCE);
    }
}

impl Pool {
    fn dispatch(&mut self, crew: Crew) {
        self.queue.retain(|(_, reply)| !reply.is_canceled());
        for member in self.members.iter_mut().filter(|member| member.ready && member.job.is_none())
        {
            let Some((request, reply)) = self.queue.pop_front() else { return };

            if member
                .worker
                .post_message_with_transfer(&request, &Array::of1(&request.buffer()))
                .is_ok()
            {
                member.job = Some(reply);
            }
        }
        let starting = self.members.iter().filter(|member| !member.ready).count();
        for _ in 0..self.queue.len().saturating_sub(starting).min(size(crew) - self.members.len()) {
            self.hire(crew);
        }
    }

    fn hire(&mut self, crew: Crew) {
        let name = ["runner", "worker", "reader"][crew as usize];
        let Ok(worker) = Worker::new(&asset(&format!("start-{name}.js"))) else {
            return self.fail_queue();
        };
        self.hired += 1;
        let id = self.hired;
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
        self.members.push(Member { id, worker, ready: false, heavy: false, job: None, _handlers });
    }

    fn heard(&mut self, id: u32, data: JsValue) {
        let Some(member) = self.members.iter_mut().find(|member| member.id == id) else { return };
        member.ready = true;
        member.heavy |= data == "heavy";
        if let Some((reply, share)) = member.job.as_ref().zip(data.as_f64()) {
            (reply.progress)(share);
        } else if let Ok(bytes) = data.dyn_into::<Uint8Array>() {
            member.job.take().into_iter().for_each(|reply| reply.send(Ok(bytes.clone())));
            self.members.retain(|member| !(member.heavy && member.id == id));
        }
    }

    /// The worker is let go, and `dispatch` hires another when there is work.
    fn lost(&mut self, id: u32, crew: Crew) {
        let Some(index) = self.members.iter().position(|member| member.id == id) else { return };
        let mut member = self.members.remove(index);
        let message = match crew {
            Crew::Runner | Crew::Engine => {
                "A worker crashed, perhaps for lack of memory, and has been restarted."
            }
            Crew::Reader => "The reader crashed on this file, which may be damaged. Try it as CSV.",
        };
        if let Some(reply) = member.job.take() {
            reply.send(Err(message.into()));
        } else if !member.ready {
            self.fail_queue();
        }
    }

    fn fail_queue(&mut self) {
        let message = "The part of Beetle Lab that computes could not be loaded. Check the \
                       connection, or reload the page if the site has been updated.";
        self.queue.drain(..).for_each(|(_, reply)| reply.send(Err(message.into())));
    }
}
