//! "My counts have error", and what follows from it.

use leptos::prelude::*;

use crate::app::components::controls::fields::{Check, Entry, Labelled};
use crate::app::components::controls::selects::{Select, choices};
use crate::app::error::FieldError;
use crate::app::lab::{Binding, part};
use crate::app::views::fit::FitControls;
use crate::data::dataset::Shape;
use crate::data::numbers::read_typed;
use crate::inference::counting_error::{CountingError, TAUS};
use crate::inference::settings::Method;
use crate::model::Model;
use crate::scenario::keys::within;
use crate::text::exact;

pub fn show(controls: FitControls) -> impl IntoView {
    let settings = controls.settings();
    let has_error = settings.zoom(
        |settings| settings.method.takes().counting,
        |settings, has| settings.method = if has { Method::StateSpace } else { Method::Auto },
    );
    let is_series = Memo::new(move |_| {
        controls.open.opened.get().is_some_and(|opened| opened.dataset.shape != Shape::Pairs)
    });
    view! {
        <Show when=move || is_series.get()>
            <Check label="My counts have error" value=has_error />
        </Show>
        {move || has_error.get().then(|| untrack(|| error_fields(controls)))}
    }
}

fn error_fields(controls: FitControls) -> impl IntoView {
    let counting = part!(controls.settings(), counting);
    let error = part!(counting, error);
    let tau = part!(counting, tau);
    let label = "Its size τ, if you know it";
    let text = Signal::derive(move || tau.get().map(exact).unwrap_or_default());
    let commit = move |typed: String| {
        let number = (!typed.trim().is_empty()).then(|| read_typed(&typed)).transpose()?;
        number.iter().try_for_each(within(TAUS))?;
        tau.set(number);
        Ok::<_, FieldError>(())
    };
    let model = Memo::new(move |_| controls.model());
    let hidden = part!(counting, hidden);
    let ticks = move || {
        let model = Some(model.get()).filter(|model| model.variables() > 1)?;
        let ticks =
            model.spec().variables().iter().map(|stage| tick(hidden, &stage.symbol, &stage.name));
        Some(view! {
            <fieldset class="chips">
                <legend>"Not counted (all, if only their total was)"</legend>
                {ticks.collect_view()}
            </fieldset>
        })
    };
    view! {
        <Select label="Counting error" value=error options=choices() />
        <Show when=move || error.get() == CountingError::Lognormal>
            <Labelled label>
                <Entry label text commit placeholder="estimate" numeric=true />
            </Labelled>
        </Show>
        <Select label="The first census is" value=part!(counting, first_state) options=choices() />
        {ticks}
    }
}

fn tick(hidden: Binding<Vec<String>>, symbol: &str, name: &str) -> impl IntoView + use<> {
    let wanted = symbol.to_owned();
    let symbol = symbol.to_owned();
    let value = hidden.zoom(
        move |all| all.contains(&wanted),
        move |all, is_hidden| {
            all.retain(|other| *other != symbol);
            all.extend(is_hidden.then(|| symbol.clone()));
        },
    );
    view! { <Check label=name.to_owned() value /> }
}
