//! The state that every view shares.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::reactive::graph::ToAnySource;

use super::address::Address;
use super::browser;
use super::sliding::Sliding;
use super::subscriptions::{relay, unsubscribe_on_cleanup, watch};
use crate::model::ModelKind;
use crate::model::custom::templates::is_users_own;
use crate::model::setup::Setup;
use crate::scenario::sharing::{Course, Sharing};
use crate::scenario::suggestions::suggestions;
use crate::scenario::{Scenario, View};

/// A message that stays above the view until it is dismissed.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub title: String,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Lab {
    scenario: RwSignal<Scenario>,
    address: Address,
    pub sliding: Sliding,
    pub model: Memo<ModelKind>,
    theme: RwSignal<u32>,
    /// What was wrong with the link that was opened.
    pub link_notice: RwSignal<Option<Notice>>,
    pub notice: RwSignal<Option<Notice>>,
    /// Whether the page was opened by its bare URL, and is still at its first view.
    pub is_new_here: RwSignal<bool>,
    /// Counts the links that have come from outside: by a load, a click or a paste.
    pub arrivals: RwSignal<u32>,
    origin: StoredValue<Origin>,
    has_lent: StoredValue<bool>,
    /// The typed models that one from the menu has taken the place of, the latest last.
    pub set_aside: RwSignal<Vec<Setup>>,
}

/// How the screen came to be as it is.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Link,
    History,
    User,
}

impl Lab {
    pub fn provide() -> Self {
        let scenario = RwSignal::new(Scenario::default());
        let lab = Self {
            scenario,
            address: Address::new(),
            sliding: Sliding::new(),
            model: Memo::new(move |_| scenario.with(|scenario| scenario.setup.model.clone())),
            theme: RwSignal::new(0),
            link_notice: RwSignal::new(None),
            notice: RwSignal::new(None),
            is_new_here: RwSignal::new(false),
            arrivals: RwSignal::new(0),
            origin: StoredValue::new(Origin::Link),
            has_lent: StoredValue::new(false),
            set_aside: RwSignal::new(Vec::new()),
        };
        lab.address.follow(move |link, is_return| lab.open(link, is_return));
        window_event_listener_untyped("recolour", move |_| *lab.theme.write() += 1);
        // Each drag of a slider is one step for Back.
        window_event_listener_untyped("pointerdown", move |_| lab.address.end_gesture());
        provide_context(lab);
        lab
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// For one view, whose memos and effects then go with it. See [`relay`].
    pub fn provide_for_view(self) {
        provide_context(Self { model: relay(self.model), ..self });
    }

    /// Counts changes of the colours, for pictures that are painted rather than plotted.
    pub fn theme(self) -> u32 {
        watch(self.theme).unwrap_or_default()
    }

    /// Whether the user has changed nothing since a link, Back or Forward made the screen.
    pub fn is_as_opened(self) -> bool {
        self.origin.get_value() != Origin::User
    }

    pub fn is_from_history(self) -> bool {
        self.origin.get_value() == Origin::History
    }

    fn open(self, link: &str, is_return: bool) {
        self.origin.set_value(if is_return { Origin::History } else { Origin::Link });
        if !is_return {
            *self.arrivals.write() += 1;
        }
        self.is_new_here.set(link.trim_start_matches(['#', '/']).is_empty());
        self.scenario.set(self.read(link));
    }

    /// The scenario of a link. What is wrong with the link is put on the screen.
    pub fn read(self, link: &str) -> Scenario {
        let (scenario, problems) = Scenario::from_link(link);
        let lines: Vec<_> = problems.into_iter().take(12).map(|problem| problem.message).collect();
        let title = "Part of this link could not be used. The rest is as it says.".into();
        self.link_notice.set((!lines.is_empty()).then_some(Notice { title, lines }));
        scenario
    }

    /// Goes to another link, in the same frame and on the same projector.
    pub fn visit(self, link: &str, course: Course) {
        self.notice.set(None);
        self.glimpse(self.in_this_frame(link, course));
        self.address.push(self.peek(Scenario::link));
        browser::scroll_to_top();
    }

    /// The scenario of a link, to be shown in the way that this one is.
    pub fn in_this_frame(self, link: &str, course: Course) -> Scenario {
        let mut next = self.read(link);
        let (embed, projector) = self.peek(|s| (s.sharing.embed, s.sharing.projector));
        next.sharing = Sharing { embed, projector, course, ..next.sharing };
        next
    }

    pub fn go_to(self, view: View) {
        self.notice.set(None);
        self.is_new_here.set(false);
        self.edit(|scenario| {
            // From the end of a lesson, or from the builder, Lessons leads to the list.
            if view == View::Lessons && scenario.view == view {
                scenario.sharing.course = Course::default();
            }
            self.disown_example_values(scenario, view);
            self.lend_values(scenario, view);
            scenario.view = view;
        });
        browser::scroll_to_top();
    }

    /// A model that was chosen for a fit comes with example values, which could pass for the fit.
    fn disown_example_values(self, scenario: &Scenario, view: View) {
        let Scenario { setup, dataset, .. } = scenario;
        let leaves_fit = scenario.view == View::Fit && dataset.is_some() && view.runs_the_model();
        if leaves_fit && setup.parameters == Setup::new(&setup.model).parameters {
            let how = "The sliders have the model's example values. To see your fit here, go back \
                       to Fit and press “Use these parameters”.";
            self.tell("This is not your fit.", [how.into()]);
        }
    }

    /// The opening values have only one outcome, so Basins borrows some that have two. Unless the
    /// user changes those, they are given back on leaving.
    fn lend_values(self, scenario: &mut Scenario, view: View) {
        let opening = Scenario::default().setup;
        let lent = Scenario::from_link(suggestions(View::Basins)[0].link).0.setup;
        let is_free = !scenario.sharing.is_staged() && !scenario.geometry.observed;
        if view == View::Basins && scenario.setup == opening && is_free {
            scenario.setup = lent;
            self.has_lent.set_value(true);
            let why = "At the usual values, every start ends in the same chaos. Those values \
                       return when you leave, unless you change something here.";
            self.tell(
                "Basins has moved the sliders to values where the start matters.",
                [why.into()],
            );
        } else if view != View::Basins {
            if self.has_lent.get_value() && scenario.setup == lent {
                scenario.setup = opening;
            }
            self.has_lent.set_value(false);
        }
    }

    /// Puts a scenario on the screen for a moment, and leaves the address and the history alone.
    pub fn glimpse(self, scenario: Scenario) {
        self.origin.set_value(Origin::Link);
        self.scenario.set(scenario);
    }

    pub fn with<T>(self, read: impl FnOnce(&Scenario) -> T) -> T {
        unsubscribe_on_cleanup(self.scenario.to_any_source());
        self.scenario.with(read)
    }

    /// As [`Self::with`], without running again when the scenario changes.
    pub fn peek<T>(self, read: impl FnOnce(&Scenario) -> T) -> T {
        self.scenario.with_untracked(read)
    }

    /// One part of the scenario, which notifies only when that part changes.
    pub fn part<T: PartialEq + Send + Sync + 'static>(
        self,
        read: impl Fn(&Scenario) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.with(&read))
    }

    /// A change that Back undoes.
    pub fn edit(self, change: impl FnOnce(&mut Scenario)) {
        let before = self.peek(Scenario::clone);
        self.scenario.update(change);
        self.record(before);
    }

    fn record(self, before: Scenario) {
        self.origin.set_value(Origin::User);
        self.scenario.update(|scenario| scenario.drop_stale_title(&before));
        if is_users_own(&before.setup.model) && !self.peek(|s| is_users_own(&s.setup.model)) {
            self.set_aside.update(|all| {
                all.retain(|other| other.model != before.setup.model);
                all.push(before.setup);
            });
        }
        self.address.push(self.peek(Scenario::link));
    }

    /// A change that the page makes by itself, and that is no step in the history.
    pub fn correct(self, change: impl FnOnce(&mut Scenario)) {
        self.scenario.update(change);
        self.address.replace(self.peek(Scenario::link));
    }

    /// One of a stream of changes from the same `control`, which Back undoes together.
    pub fn adjust(self, control: &str, change: impl FnOnce(&mut Scenario)) {
        self.origin.set_value(Origin::User);
        self.scenario.update(change);
        self.address.glide(control, self.peek(Scenario::link));
    }

    /// A control's value, and how the control changes it.
    pub fn bind<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        read: impl Fn(&Scenario) -> T + Send + Sync + 'static,
        write: impl Fn(&mut Scenario, T) + Send + Sync + 'static,
    ) -> Binding<T> {
        Binding::new(self.part(read), move |value| self.edit(|scenario| write(scenario, value)))
    }

    pub fn tell(self, title: impl Into<String>, lines: impl IntoIterator<Item = String>) {
        self.notice.set(Some(Notice { title: title.into(), lines: lines.into_iter().collect() }));
    }
}

pub struct Binding<T: Send + Sync + 'static> {
    pub value: Signal<T>,
    write: StoredValue<Arc<dyn Fn(T) + Send + Sync>>,
}

impl<T: Send + Sync> Clone for Binding<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Binding<T> {}

impl<T: Clone + Send + Sync> Binding<T> {
    pub fn new(value: impl Into<Signal<T>>, write: impl Fn(T) + Send + Sync + 'static) -> Self {
        Self { value: value.into(), write: StoredValue::new(Arc::new(write)) }
    }

    pub fn of(signal: RwSignal<T>) -> Self {
        Self::new(Signal::derive(move || signal.get()), move |value| signal.set(value))
    }

    pub fn get(self) -> T {
        self.value.get()
    }

    /// A field can lose focus, and so commit, while its view is being taken down.
    pub fn set(self, value: T) {
        if let Some(write) = self.write.try_get_value() {
            write(value);
        }
    }

    pub fn update(self, change: impl FnOnce(&mut T)) {
        if !self.write.is_disposed()
            && let Some(mut value) = self.value.try_get_untracked()
        {
            change(&mut value);
            self.set(value);
        }
    }

    /// A binding to one part of this one's value.
    pub fn zoom<U: Clone + PartialEq + Send + Sync>(
        self,
        read: impl Fn(&T) -> U + Send + Sync + 'static,
        write: impl Fn(&mut T, U) + Send + Sync + 'static,
    ) -> Binding<U> {
        let part = Memo::new(move |_| self.value.with(&read));
        Binding::new(part, move |part| self.update(|whole| write(whole, part)))
    }
}

/// Binds a control to a field of the scenario: `field!(lab, simulate.steps)`.
macro_rules! field {
    ($lab:expr, $($path:tt)+) => {
        $lab.bind(|s| Clone::clone(&s.$($path)+), |s, value| s.$($path)+ = value)
    };
}
pub(crate) use field;

/// Binds a control to a field of another binding: `part!(settings, method)`.
macro_rules! part {
    ($binding:expr, $($path:tt)+) => {
        $binding.zoom(|whole| Clone::clone(&whole.$($path)+), |whole, part| whole.$($path)+ = part)
    };
}
pub(crate) use part;
