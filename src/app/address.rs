//! Keeps the address bar and the history in step with the scenario.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::History;

use super::browser;
use super::sliding::REST;

#[derive(Default)]
struct State {
    /// The control whose changes are being gathered into the current history entry.
    gesture: Option<String>,
    unwritten: Option<String>,
    timer: Option<TimeoutHandle>,
}

#[derive(Clone, Copy)]
pub struct Address(StoredValue<State>);

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// A frame shares its history with the page around it, whose Back button is not ours to use.
pub fn is_framed() -> bool {
    window().parent().ok().flatten().is_some_and(|parent| parent != window())
}

/// Marks the entries of the history that the page has shown, to tell Back from a pasted link.
const SEEN: JsValue = JsValue::TRUE;

/// The page's own URL with another fragment.
pub fn url_with(link: &str) -> String {
    let href = window().location().href().unwrap_or_default();
    format!("{}{link}", href.split('#').next().unwrap_or(""))
}

impl Address {
    pub fn new() -> Self {
        Self(StoredValue::new(State::default()))
    }

    /// Calls `open` with the link now, and whenever Back, Forward or the user changes it. It is
    /// also told whether Back or Forward did.
    pub fn follow(self, open: impl Fn(&str, bool) + 'static) {
        self.replace(fragment());
        open(&fragment(), false);
        window_event_listener(ev::popstate, move |event| {
            self.0.update_value(|state| state.gesture = None);
            self.replace(fragment());
            browser::commit_field();
            open(&fragment(), event.state() == SEEN);
        });
    }

    pub fn push(self, link: String) {
        self.flush();
        self.0.update_value(|state| state.gesture = None);
        if link != fragment()
            && let Ok(history) = window().history()
        {
            let write = if is_framed() {
                History::replace_state_with_url
            } else {
                History::push_state_with_url
            };
            drop(write(&history, &SEEN, "", Some(&link)));
        }
    }

    /// With no entry in the history.
    pub fn replace(self, link: String) {
        self.0.update_value(|state| state.unwritten = Some(link));
        self.flush();
    }

    /// The first change from a control makes a history entry, and the others rewrite it once the
    /// control rests. Each writing takes milliseconds, and Safari throws after 100 in 10 seconds.
    pub fn glide(self, control: &str, link: String) {
        if self.0.with_value(|state| state.gesture.as_deref() != Some(control)) {
            self.push(link);
            self.0.update_value(|state| state.gesture = Some(control.into()));
            return;
        }
        self.0.update_value(|state| {
            state.unwritten = Some(link);
            state.timer.iter().for_each(TimeoutHandle::clear);
            state.timer = set_timeout_with_handle(move || self.flush(), REST).ok();
        });
    }

    /// The next change makes an entry of its own, even if it comes from the same control.
    pub fn end_gesture(self) {
        self.0.update_value(|state| state.gesture = None);
    }

    fn flush(self) {
        let unwritten = self.0.try_update_value(|state| state.unwritten.take()).flatten();
        if let (Some(link), Ok(history)) = (unwritten, window().history()) {
            let url = Some(link.as_str()).filter(|link| !link.is_empty());
            drop(history.replace_state_with_url(&SEEN, "", url));
        }
    }
}
