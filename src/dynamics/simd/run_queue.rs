//! Lets several searches share SIMD lanes, though each is written as if it ran alone.
//!
//! A search awaits the attractor of a run. Once every search is waiting, their runs are made
//! together.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::batch::{Run, classify_all};
use crate::dynamics::attractors::classification::{Attractor, Effort};
use crate::model::ModelKind;

struct PendingRun {
    run: Run,
    effort: Effort,
    answer: Rc<Cell<Option<Attractor>>>,
}

pub struct RunQueue<'a> {
    pub model: &'a ModelKind,
    orders: RefCell<Vec<PendingRun>>,
}

impl<'a> RunQueue<'a> {
    pub fn new(model: &'a ModelKind) -> Self {
        Self { model, orders: RefCell::default() }
    }

    /// It may be awaited only within [`Self::finish`].
    pub async fn classify(&self, parameters: &[f64], start: &[f64], effort: Effort) -> Attractor {
        let run = Run { parameters: parameters.to_vec(), start: start.to_vec() };
        let answer = Rc::<Cell<_>>::default();
        self.orders.borrow_mut().push(PendingRun { run, effort, answer: answer.clone() });
        poll_fn(|_| answer.take().map_or(Poll::Pending, Poll::Ready)).await
    }

    /// Takes each search to its end.
    pub fn finish(&self, searches: impl IntoIterator<Item = impl Future<Output = ()>>) {
        let mut open: Vec<_> = searches.into_iter().map(Box::pin).collect();
        let mut context = Context::from_waker(Waker::noop());
        while !open.is_empty() {
            open.retain_mut(|search| search.as_mut().poll(&mut context).is_pending());
            let mut orders = self.orders.borrow_mut();
            // The long runs wait, so that as many as possible go together.
            let is_brief = orders.iter().any(|pending| pending.effort == Effort::GLANCE);
            let effort = if is_brief { Effort::GLANCE } else { Effort::PROOF };
            let due = orders.extract_if(.., |pending| pending.effort == effort);
            let (runs, answers): (Vec<_>, Vec<_>) =
                due.map(|pending| (pending.run, pending.answer)).unzip();
            for (answer, attractor) in answers.iter().zip(classify_all(self.model, &runs, effort)) {
                answer.set(Some(attractor));
            }
        }
    }
}
