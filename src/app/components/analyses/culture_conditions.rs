//! The values that the chosen culture ran under, against those of the panel.

use leptos::prelude::*;

use super::fit_verdict::{progress, see_the_fit, standing};
use crate::app::components::controls::series_source::chosen_culture;
use crate::app::components::results::symbol::typeset;
use crate::app::lab::Lab;
use crate::app::open_fit::OpenFit;
use crate::experiments::culture_conditions::{Conditions, Estimates, Values};
use crate::inference::inputs::recorded_parameters::{recorded, treatment_of};
use crate::model::Model;
use crate::report::fit::culture_conditions::stated;

#[derive(Clone, Copy)]
pub struct CultureValues {
    conditions: Memo<Option<Conditions>>,
    doubt: Memo<Option<String>>,
}

impl CultureValues {
    pub fn new(lab: Lab) -> Self {
        let fit = OpenFit::get();
        let culture = chosen_culture(lab);
        let conditions = Memo::new(move |_| {
            let (opened, culture) = culture.get()?;
            let estimates = fit.outcome().map_or(Estimates::Awaited, |done| {
                let treatment = done
                    .output
                    .as_ref()
                    .ok()
                    .and_then(|analysis| treatment_of(&analysis.fit, culture));
                treatment.map_or(Estimates::Absent, |treatment| {
                    Estimates::Known(treatment.parameters.clone())
                })
            });
            Some(Conditions {
                culture: opened.dataset.cultures[culture].clone(),
                recorded: recorded(&opened.dataset, lab.model.read().spec(), culture),
                estimates,
            })
        });
        let doubt = Memo::new(move |_| {
            let conditions = conditions.get()?;
            lab.with(|s| conditions.doubt(s.spec(), &s.setup.parameters))
        });
        Self { conditions, doubt }
    }

    /// The view's headline, after any doubt about its values.
    pub fn before(self, headline: Signal<Option<String>>) -> Memo<Option<String>> {
        Memo::new(move |_| {
            let doubt = self.doubt.get().map(|doubt| format!("{doubt}. "));
            Some(doubt.unwrap_or_default() + &headline.get()?)
        })
    }

    pub fn offer(self, lab: Lab) -> impl IntoView {
        let fit = OpenFit::get();
        let lacking = move |find: fn(&Conditions, &[f64]) -> Values| {
            Memo::new(move |_| {
                let conditions = self.conditions.get();
                conditions
                    .map(|conditions| lab.with(|s| find(&conditions, &s.setup.parameters)))
                    .unwrap_or_default()
            })
        };
        let unmet = lacking(Conditions::unmet);
        let unfitted = lacking(Conditions::unfitted);
        let words = Memo::new(move |_| {
            let conditions = self.conditions.get()?;
            let model = lab.model.get();
            let name = conditions.culture;
            let farthest = unfitted.get().into_iter().take(2);
            let of_fit = match conditions.estimates {
                Estimates::Awaited => format!("Fitting the dataset, for culture {name}’s values…"),
                Estimates::Absent => format!("The dataset’s fit has no values for culture {name}."),
                _ if farthest.len() == 0 => format!("These are culture {name}’s fitted values."),
                _ => format!("Culture {name}’s fit has {}.", stated(model.spec(), farthest)),
            };
            Some(format!("{of_fit} {}", standing(fit).unwrap_or_default()))
        });
        let take = move |values: Values| {
            lab.edit(|s| {
                values.into_iter().for_each(|(index, value)| s.set_parameter(index, value))
            });
        };
        let take_fit = move |_| {
            let estimates = self.conditions.get_untracked().map(|conditions| conditions.estimates);
            if let Some(Estimates::Known(values)) = estimates {
                take(values.into_iter().enumerate().collect());
            }
        };
        view! {
            {progress(fit)}
            <Show when=move || words.read().is_some()>
                <section class="offer" aria-label="The culture’s own values">
                    <p>{move || words.read().as_deref().map(typeset)}</p>
                    <Show when=move || !unmet.read().is_empty()>
                        <button class="primary" on:click=move |_| take(unmet.get_untracked())>
                            "Use its file’s values"
                        </button>
                    </Show>
                    <Show when=move || !unfitted.read().is_empty()>
                        <button on:click=take_fit>"Use its fit"</button>
                    </Show>
                    {see_the_fit(lab)}
                </section>
            </Show>
        }
    }
}
