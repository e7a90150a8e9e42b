//! A field for a distance that follows the habitat size until it is set.

use leptos::prelude::*;

use super::fields::NumberField;
use crate::app::lab::{Binding, Lab};
use crate::scenario::distance::{DISTANCES, Distance};
use crate::text::exact;

#[component]
pub fn DistanceField(label: &'static str, distance: Binding<Distance>) -> impl IntoView {
    let lab = Lab::get();
    let shown = Memo::new(move |_| lab.with(|s| distance.get().at(&s.setup)));
    let value =
        Binding::new(shown, move |number| distance.update(|distance| distance.set = Some(number)));
    let following = Memo::new(move |_| {
        let fixed = Some(distance.get()).filter(|distance| distance.set.is_some())?;
        lab.with(|s| s.spec().habitat().map(|_| fixed.following(&s.setup)))
    });
    let release = move || {
        let words = format!("Follow V ({})", exact(following.get()?));
        let unset = move |_| distance.update(|distance| distance.set = None);
        Some(view! { <button on:click=unset>{words}</button> })
    };
    let bounds = DISTANCES.into_inner();
    (view! { <NumberField label value bounds /> }, release)
}
