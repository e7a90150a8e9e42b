//! A parameter's key as the papers print it: `mu_a` as μ with a subscript a.

use leptos::prelude::*;

use crate::model::symbols::parts;

pub fn symbol(key: &str) -> AnyView {
    let (name, qualifier) = key.split_once('[').unwrap_or((key, ""));
    let (base, subscript) = parts(name);
    let qualifier = qualifier.strip_suffix(']').map(|qualifier| format!(" ({qualifier})"));
    view! {
        <span class="symbol">
            <var>{base.to_owned()}</var>
            {(!subscript.is_empty()).then(|| view! { <sub>{subscript.to_owned()}</sub> })}
        </span>
        {qualifier}
    }
    .into_any()
}
