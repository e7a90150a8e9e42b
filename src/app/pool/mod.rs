//! Runs jobs on Web Workers. Dropping the future of a job cancels it.

mod replies;
pub mod task;
pub mod workers;

use std::time::Duration;

use futures::future::LocalBoxFuture;
use futures::stream::LocalBoxStream;
use futures::{FutureExt, Stream, StreamExt, TryFutureExt};
use js_sys::Uint8Array;
use leptos::prelude::set_timeout;
use serde::de::DeserializeOwned;

use super::error::TaskError;
use crate::jobs::{Routed, WorkerKind};
use replies::Digest;

/// A cancelled job that is still running after this long loses its worker.
const PATIENCE: Duration = Duration::from_millis(250);

pub struct Request {
    bytes: Uint8Array,
    batch: usize,
    /// If its reply is to be kept.
    digest: Option<Digest>,
}

impl Request {
    fn of(job: &impl Routed) -> Self {
        let bytes = job.encode();
        let digest = job.is_slow().then(|| Digest::of(&bytes));
        Self { bytes: Uint8Array::from(&bytes[..]), batch: job.batch(), digest }
    }
}

pub fn run<J: Routed>(job: J) -> impl Future<Output = Result<J::Output, TaskError>> {
    run_watched(job, |_| {})
}

pub fn run_watched<J: Routed>(
    job: J,
    progress: impl Fn(f64) + 'static,
) -> impl Future<Output = Result<J::Output, TaskError>> {
    exchange(J::WORKER, Request::of(&job), Box::new(progress)).map(|reply| decode(&reply?))
}

/// The outputs of many jobs as they finish, each with its job's index.
pub fn run_all<'a, J: Routed + 'a>(
    jobs: impl IntoIterator<Item = J> + 'a,
) -> impl Stream<Item = Result<(usize, J::Output), TaskError>> + Unpin {
    exchange_all(J::WORKER, encoded(jobs))
        .map(|reply| reply.and_then(|(index, bytes)| Ok((index, decode(&bytes)?))))
}

// What follows works on bytes, so that it is compiled once rather than for each kind of job.

type Requests<'a> = Box<dyn Iterator<Item = Request> + 'a>;
pub type Replies<'a> = LocalBoxStream<'a, Result<(usize, Vec<u8>), TaskError>>;

pub fn encoded<'a, J: Routed + 'a>(jobs: impl IntoIterator<Item = J> + 'a) -> Requests<'a> {
    Box::new(jobs.into_iter().map(|job| Request::of(&job)))
}

pub fn decode<T: DeserializeOwned>(reply: &[u8]) -> Result<T, TaskError> {
    postcard::from_bytes(reply).map_err(|_| TaskError::GarbledReply)
}

/// The request is queued at once, before the future is polled.
fn exchange(
    kind: WorkerKind,
    request: Request,
    progress: Box<dyn Fn(f64)>,
) -> LocalBoxFuture<'static, Result<Vec<u8>, TaskError>> {
    let digest = request.digest;
    if let Some(reply) = digest.and_then(Digest::reply) {
        return Box::pin(async { Ok(reply) });
    }
    let (order, answer) = workers::order(kind, request, progress);
    let watch = Watch { kind, order: Some(order) };
    Box::pin(async move {
        let answer = answer.await;
        watch.stand_down();
        let reply = answer.map_err(|_| TaskError::Cancelled)??.to_vec();
        digest.into_iter().for_each(|digest| digest.keep(&reply));
        Ok(reply)
    })
}

/// Only a few are queued at a time, so other work can come between them.
pub fn exchange_all(kind: WorkerKind, requests: Requests<'_>) -> Replies<'_> {
    let start = move |(index, request)| {
        exchange(kind, request, Box::new(|_| {})).map_ok(move |reply| (index, reply))
    };
    let mut requests = requests.peekable();
    let batch = requests.peek().map_or(1, |request| request.batch);
    futures::stream::iter(requests.enumerate())
        .map(start)
        .buffer_unordered((batch + 1) * workers::size(kind))
        .boxed_local()
}

/// Notices that a job's future was dropped before its answer came.
struct Watch {
    kind: WorkerKind,
    order: Option<u32>,
}

impl Watch {
    fn stand_down(mut self) {
        self.order = None;
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let (kind, Some(order)) = (self.kind, self.order) {
            set_timeout(move || workers::stop(kind, order), PATIENCE);
        }
    }
}
