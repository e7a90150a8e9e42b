//! Which plots are on the screen, and which of them leads.

use leptos::prelude::*;

use super::lab::Lab;
use super::subscriptions::relay;

#[derive(Clone, Copy)]
pub struct LeadingPlot {
    /// Their ids, in the order in which they came.
    pub present: RwSignal<Vec<String>>,
    /// The one that the link names, or else the first.
    pub leading: Memo<Option<String>>,
    /// What each menu of cultures shows, where there is a choice. It need not be the link's.
    cultures: StoredValue<Vec<Signal<Option<String>>>>,
}

impl LeadingPlot {
    pub fn provide(lab: Lab) -> Self {
        let present = RwSignal::new(Vec::<String>::new());
        let named = lab.part(|scenario| scenario.sharing.plot.clone());
        let leading = Memo::new(move |_| {
            let present = present.read();
            named.get().filter(|id| present.contains(id)).or(present.first().cloned())
        });
        let leading_plot = Self { present, leading, cultures: StoredValue::new(Vec::new()) };
        provide_context(leading_plot);
        leading_plot
    }

    /// For one view, whose memos and effects then go with it. See [`relay`].
    pub fn provide_for_view(self) {
        provide_context(Self { leading: relay(self.leading), ..self });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn follow_culture(self, shown: Signal<Option<String>>) {
        let mut all = self.cultures.write_value();
        all.retain(|other| other.try_with_untracked(|_| ()).is_some());
        all.push(shown);
    }

    pub fn culture(self) -> Option<String> {
        self.cultures.read_value().iter().find_map(|shown| shown.try_get_untracked()?)
    }

    /// Lists a plot for as long as its component lives.
    pub fn enter(self, id: String) {
        self.present.write().push(id.clone());
        on_cleanup(move || {
            self.present.try_update(|all| {
                let place = all.iter().position(|plot| *plot == id)?;
                Some(all.remove(place))
            });
        });
    }
}
