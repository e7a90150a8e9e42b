//! Lets long-lived signals forget the memos and effects of a view that is gone.
//!
//! In reactive_graph 0.2.16 a subscriber that is disposed stays in the lists of its sources. So the
//! page's memory would grow with every change of view.

use leptos::prelude::*;
use leptos::reactive::graph::{AnySource, Observer, Source, ToAnySource};

/// Takes the running memo or effect off the list of `source` when it ends, or before it runs again.
pub fn unsubscribe_on_cleanup(source: AnySource) {
    if let Some(subscriber) = Observer::get() {
        on_cleanup(move || source.remove_subscriber(&subscriber));
    }
}

/// A long-lived memo, about to be read.
pub fn watched<T: Send + Sync + 'static>(memo: Memo<T>) -> Memo<T> {
    unsubscribe_on_cleanup(ArcMemo::from(memo).to_any_source());
    memo
}

/// A copy of a long-lived memo for one view. The view subscribes to the copy, which goes with it.
/// So work that outlasts the view must read the copy with `try_`.
pub fn relay<T: Clone + PartialEq + Send + Sync + 'static>(memo: Memo<T>) -> Memo<T> {
    Memo::new(move |_| watched(memo).get())
}

/// Reads a signal that may outlive the view that reads it.
pub fn watch<T: Clone + Send + Sync + 'static>(signal: RwSignal<T>) -> Option<T> {
    let value = signal.try_get()?;
    unsubscribe_on_cleanup(signal.to_any_source());
    Some(value)
}
