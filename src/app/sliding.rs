//! Whether a slider is moving. Jobs, plots and the address all wait for it to rest.

use std::time::Duration;

use leptos::prelude::*;

use super::browser;
use super::subscriptions::watch;

/// A slider, or any stream of changes, is at rest this long after its last move.
pub const REST: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub struct Sliding {
    moves: RwSignal<bool>,
    timer: StoredValue<Option<TimeoutHandle>>,
}

impl Sliding {
    pub fn new() -> Self {
        Self { moves: RwSignal::new(false), timer: StoredValue::new(None) }
    }

    /// Notes that a slider has moved.
    pub fn touch(self) {
        self.set(true);
        let timer = set_timeout_with_handle(move || self.set(false), REST).ok();
        self.timer.with_value(|old| old.iter().for_each(TimeoutHandle::clear));
        self.timer.set_value(timer);
    }

    fn moves(self) -> bool {
        watch(self.moves).unwrap_or_default()
    }

    fn set(self, moves: bool) {
        if self.moves.get_untracked() != moves {
            browser::set_sliding(moves);
            self.moves.set(moves);
        }
    }

    /// `job`, or its quick `sketch` while a slider moves. A slow job that is overtaken shows
    /// nothing, and in Chromium keeps its core for two seconds after its worker is stopped.
    pub fn keeping_up<J>(self, job: J, sketch: fn(J) -> J) -> J {
        if self.moves() { sketch(job) } else { job }
    }

    /// `input` as it was when the slider last rested. For slow work that a drag should not keep
    /// starting.
    pub fn at_rest<I: Clone + PartialEq + Send + Sync + 'static>(self, input: Memo<I>) -> Memo<I> {
        Memo::new(move |last: Option<&I>| {
            let moves = self.moves();
            last.filter(|_| moves).cloned().unwrap_or_else(|| input.get())
        })
    }

    /// As [`Self::at_rest`], but nothing while `input` moves.
    pub fn rested<I: Clone + PartialEq + Send + Sync + 'static>(
        self,
        input: Memo<Option<I>>,
    ) -> Memo<Option<I>> {
        let rested = self.at_rest(input);
        Memo::new(move |_| input.get().filter(|now| rested.read().as_ref() == Some(now)))
    }
}
