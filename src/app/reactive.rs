//! Leptos's prelude, with a `Signal`, a `Memo` and a `Show` that are compiled once.
//!
//! Leptos compiles its own afresh for each type of value. The page has some hundred such types,
//! and the copies would take it past its budget for loading. These keep the value behind `Any`.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

pub use leptos::prelude::*;
use leptos::tachys::reactive_graph::{ReactiveFunction, SharedReactiveFunction};

pub type Erased = Arc<dyn Any + Send + Sync>;

fn erase<T: Send + Sync + 'static>(value: T) -> Erased {
    Arc::new(value)
}

/// The type is known to be right, because only typed wrappers put values in.
pub fn restore<T: Send + Sync + 'static>(value: Erased) -> Arc<T> {
    value.downcast().unwrap_or_else(|_| unreachable!())
}

pub struct Signal<T>(Node, PhantomData<fn() -> T>);

/// A signal made by [`Signal::new`].
pub type Memo<T> = Signal<T>;

impl<T> Clone for Signal<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Signal<T> {}

impl<T: Send + Sync + 'static> Signal<T> {
    /// Computed at every reading.
    pub fn derive(compute: impl Fn() -> T + Send + Sync + 'static) -> Self {
        Self(Node::derived(Box::new(move |_| erase(compute()))), PhantomData)
    }

    /// Kept until its sources change, and notifies only if it then differs. `compute` is given
    /// the value before.
    pub fn new(compute: impl Fn(Option<&T>) -> T + Send + Sync + 'static) -> Self
    where
        T: PartialEq,
    {
        let compute = move |old: Option<Erased>| erase(compute(old.map(restore).as_deref()));
        let same = |a: &Erased, b: &Erased| a.downcast_ref::<T>() == b.downcast_ref();
        Self(Node::cached(Box::new(compute), same), PhantomData)
    }

    pub fn track(self) {
        self.0.get();
    }

    pub fn read(self) -> Reading<T> {
        Reading(restore(self.0.get()))
    }

    pub fn read_untracked(self) -> Reading<T> {
        Reading(restore(self.0.peek()))
    }

    pub fn with<U>(self, read: impl FnOnce(&T) -> U) -> U {
        read(&self.read())
    }

    /// Whether its view is gone, after which a reading would panic.
    pub fn is_disposed(self) -> bool {
        self.0.0.is_disposed()
    }
}

impl<T: Clone + Send + Sync + 'static> Signal<T> {
    pub fn get(self) -> T {
        Arc::unwrap_or_clone(self.read().0)
    }

    pub fn get_untracked(self) -> T {
        Arc::unwrap_or_clone(self.read_untracked().0)
    }
}

pub struct Reading<T>(Arc<T>);

impl<T> Deref for Reading<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Send + Sync + 'static> From<T> for Signal<T> {
    fn from(value: T) -> Self {
        Self(Node::constant(erase(value)), PhantomData)
    }
}

impl From<&str> for Signal<String> {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// So that a signal can stand in a `view!`.
impl<T: Clone + Send + Sync + 'static> ReactiveFunction for Signal<T> {
    type Output = T;

    fn invoke(&mut self) -> T {
        self.get()
    }

    fn into_shared(self) -> SharedReactiveFunction<T> {
        (move || self.get()).into_shared()
    }
}

/// As Leptos's `Show`, which is compiled afresh for each use.
#[component]
pub fn Show(
    #[prop(into)] when: Condition,
    #[prop(optional, into)] fallback: ViewFn,
    children: ChildrenFn,
) -> impl IntoView {
    let shown = Memo::new(move |_| when.0.get());
    move || if shown.get() { children() } else { fallback.run() }
}

pub struct Condition(Signal<bool>);

impl<F: Fn() -> bool + Send + Sync + 'static> From<F> for Condition {
    fn from(test: F) -> Self {
        Self(Signal::derive(test))
    }
}

/// A boxed `Fn` would bring three entry points for each closure, where this brings one.
trait Function: Send + Sync + 'static {
    fn call(&self, argument: Option<Erased>) -> Erased;
}

impl<F: Fn(Option<Erased>) -> Erased + Send + Sync + 'static> Function for F {
    fn call(&self, argument: Option<Erased>) -> Erased {
        self(argument)
    }
}

#[derive(Clone, Copy)]
struct Node(StoredValue<Arc<dyn Function>>);

impl Node {
    fn derived(compute: Box<dyn Function>) -> Self {
        Self(StoredValue::new(compute.into()))
    }

    fn constant(value: Erased) -> Self {
        Self::derived(Box::new(move |_| value.clone()))
    }

    fn cached(compute: Box<dyn Function>, same: fn(&Erased, &Erased) -> bool) -> Self {
        let memo = ArcMemo::new_owning(move |old: Option<Erased>| {
            let new = compute.call(old.clone());
            let changed = old.is_none_or(|old| !same(&old, &new));
            (new, changed)
        });
        Self::derived(Box::new(move |_| memo.get()))
    }

    fn get(self) -> Erased {
        self.0.get_value().call(None)
    }

    fn peek(self) -> Erased {
        untrack(|| self.get())
    }
}
