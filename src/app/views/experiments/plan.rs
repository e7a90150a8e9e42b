//! How many cultures, for how long? A plan from the values in the model panel.

use leptos::prelude::*;

use crate::app::components::analyses::answer::Asking;
use crate::app::components::controls::plan::plan_controls;
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::Lab;
use crate::choice::Choice;
use crate::jobs::decisions::Packed;
use crate::jobs::decisions::inquiry::Inquiry;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::scenario::views::next::Topic;

pub fn show(lab: Lab) -> AnyView {
    let asking = Asking::new(Memo::new(move |_| {
        let inquiry = lab.with(|s| Inquiry::OfSliders(Box::new(s.setup.clone()), s.plan.clone()));
        Some(Packed::of(&inquiry))
    }));
    let keys = Memo::new(move |_| {
        let model = lab.model.get();
        let free = model.spec().parameters.iter().filter(|parameter| !parameter.is_set());
        free.map(|parameter| parameter.key.clone()).collect()
    });
    let sentence = move || Some(typeset(&asking.latest()?.ok()?.sentence));
    let is_still = lab.part(|scenario| scenario.setup.noise == Noise::None);
    let add_noise = move |_| lab.edit(|s| s.setup.noise = s.setup.noise.or_demographic());
    let offer = move || {
        let button = view! { <button on:click=add_noise>"Add demographic noise"</button> };
        is_still.get().then(|| view! { <div>{button}</div> })
    };
    view! {
        <div class="finding">
            <h1>{Topic::Plan.label()}</h1>
            <p>"The plan is made from the values, the start and the noise in the model panel."</p>
        </div>
        {plan_controls(lab, keys)}
        <Status of=asking.control() />
        <div class="stack" class:stale=move || asking.is_stale()>
            <p class="conclusion" aria-live="polite">{sentence}</p>
            {asking.details("planned", offer.into_any())}
        </div>
    }
    .into_any()
}
