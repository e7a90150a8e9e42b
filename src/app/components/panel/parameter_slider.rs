//! One parameter: its symbol and meaning, a slider that can play, and a number field.

use std::time::Duration;

use leptos::prelude::*;

use crate::app::components::controls::fields::NumberEntry;
use crate::app::components::controls::player::playback;
use crate::app::components::controls::slider::Slider;
use crate::app::components::results::symbol::symbol;
use crate::app::lab::{Binding, Lab};
use crate::model::Parameter;
use crate::text::round_significant;

const BEAT: Duration = Duration::from_millis(80);
/// Beats in which a slider plays across its whole range, and the same with reduced motion.
const STOPS: f64 = 120.0;
const CALM_STOPS: f64 = 10.0;

pub fn parameter_slider(lab: Lab, index: usize, parameter: &Parameter) -> impl IntoView + use<> {
    let current = lab.part(move |s| s.setup.parameters.get(index).copied().unwrap_or(0.0));
    let key = StoredValue::new(parameter.key.clone());
    let usual = parameter.span;
    let shown = lab.part(move |scenario| scenario.sharing.shows(&key.read_value()));
    let range =
        lab.part(move |s| s.sharing.ranges.get(&*key.read_value()).copied().unwrap_or(usual));
    let value = Binding::new(current, move |value| {
        lab.adjust(&key.read_value(), |scenario| scenario.set_parameter(index, value));
    });
    // The track grows to take in a typed value, and keeps that size while the thumb is dragged.
    let track = Memo::new(move |before: Option<&Track>| {
        let range = range.get();
        let value = current.get();
        let (low, high) =
            before.filter(|track| track.range == range).map_or(range, |track| track.span);
        Track { range, span: (low.min(value), high.max(value)) }
    });
    let span = Signal::derive(move || track.get().span);
    let step = Signal::derive(move || Some(track.get().step()));
    // A narrow range needs more digits than a wide one.
    let slid = Binding::new(current, move |slid| value.set(round_significant(slid, 12)));
    let (playing, button) = play_button(&parameter.key, slid, track);
    // Or playing would overwrite what is being typed.
    let take_over = move |event: leptos::ev::FocusEvent| {
        if event_target::<web_sys::Element>(&event).tag_name() == "INPUT" {
            playing.set(false);
        }
    };
    view! {
        <div class="slider" hidden=move || !shown.get() on:focusin=take_over>
            <span class="name">
                {symbol(&parameter.key)}<span>{parameter.meaning.clone()}</span>
            </span>
            <Slider label=format!("{} slider", parameter.key) value=slid span step />
            <NumberEntry label=parameter.key.clone() value bounds=parameter.role.bounds() step />
            {button}
        </div>
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Track {
    /// As the model or the link gives it.
    range: (f64, f64),
    span: (f64, f64),
}

impl Track {
    fn step(self) -> f64 {
        let (low, high) = self.span;
        round_significant(libm::pow(10.0, libm::log10((high - low) / 500.0).floor()), 1)
    }
}

/// With whether it is playing.
fn play_button(key: &str, value: Binding<f64>, track: Memo<Track>) -> (RwSignal<bool>, AnyView) {
    // Any other value means that the user has taken over.
    let played_to = StoredValue::new(0.0);
    let set = move |to: f64| {
        value.set(to);
        played_to.set_value(value.value.get_untracked());
    };
    let playing = playback(BEAT, move |is_calm| {
        let (low, high) = track.get().span;
        let step = track.get().step();
        if value.get() != played_to.get_value() {
            return false;
        }
        let next = value.get() + (high - low) / if is_calm { CALM_STOPS } else { STOPS };
        set(high.min(step * (next / step).round()));
        next < high
    });
    let play = move |_| {
        let (low, high) = track.get_untracked().span;
        let now = value.value.get_untracked();
        if !playing.get_untracked() {
            set(if now >= high { low } else { now });
        }
        playing.update(|on| *on = !*on);
    };
    let button = view! {
        <button
            class="play"
            aria-label=format!("Play across the range of {key}")
            aria-pressed=move || playing.get().to_string()
            on:click=play
        />
    };
    (playing, button.into_any())
}
