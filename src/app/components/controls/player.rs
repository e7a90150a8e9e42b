//! Playing: a run step by step, or a parameter across its range. Nothing plays unasked.

use std::time::Duration;

use leptos::prelude::*;

use super::slider::IndexSlider;
use crate::app::browser;
use crate::app::lab::{Binding, Lab};
use crate::app::sliding::REST;

/// For someone who has asked for less motion, the picture changes only this often.
const CALM_BEAT: Duration = Duration::from_secs(1);
/// A longer run plays several steps to a beat.
const MOST_BEATS: usize = 200;

/// Returns whether it is playing. While it is, `advance` is called at each beat, until it returns
/// false. It is told whether the beats are the slow ones of reduced motion.
pub fn playback(beat: Duration, advance: impl Fn(bool) -> bool + Copy + 'static) -> RwSignal<bool> {
    let playing = RwSignal::new(false);
    let sliding = Lab::get().sliding;
    Effect::new(move || {
        if !playing.get() {
            return;
        }
        let is_calm = browser::prefers_reduced_motion();
        let beat = if is_calm { CALM_BEAT } else { beat };
        let tick = move || {
            if beat < REST {
                sliding.touch();
            }
            if playing.try_get_untracked() == Some(true) && !untrack(|| advance(is_calm)) {
                playing.set(false);
            }
        };
        if let Ok(timer) = set_interval_with_handle(tick, beat) {
            on_cleanup(move || timer.clear());
        }
    });
    playing
}

/// Plays through `length` states, of which `moment` is the one shown.
#[component]
pub fn Player(
    /// Of its slider.
    label: &'static str,
    moment: Binding<usize>,
    length: Memo<usize>,
    beat: Duration,
    /// The step of the first state.
    #[prop(optional, into)]
    first_step: Signal<usize>,
) -> impl IntoView {
    let last = move || length.get_untracked().saturating_sub(1);
    let is_at_end = move || moment.value.get_untracked() >= last();
    let playing = playback(beat, move |_| {
        let next = last().min(moment.get() + length.get().div_ceil(MOST_BEATS + 1));
        moment.set(next);
        next < last()
    });
    let play = move |_| {
        if !playing.get_untracked() && is_at_end() {
            moment.set(0);
        }
        playing.update(|on| *on = !*on);
    };
    let step = move |_| {
        playing.set(false);
        moment.set(if is_at_end() { 0 } else { moment.value.get_untracked() + 1 });
    };
    view! {
        <div class="player stepper wide">
            <button on:click=play>{move || if playing.get() { "Pause" } else { "Play" }}</button>
            <button on:click=step>"Step"</button>
            <IndexSlider label value=moment count=length />
            <span>"Step "{move || first_step.get() + moment.get()}</span>
        </div>
    }
}
