//! Likelihood-ratio tests, and saved fits ranked by AIC.

use std::sync::Arc;

use leptos::prelude::*;

use crate::app::components::library::bin::recently_deleted;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::Status;
use crate::app::error::TaskError;
use crate::app::pool::task::{Control, Task};
use crate::app::views::fit::FitContext;
use crate::data::dataset::Dataset;
use crate::inference::analysis::FitModel;
use crate::inference::error::FitError;
use crate::inference::inputs::state_columns::model_for;
use crate::inference::testing::ranking::Rival;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::jobs::fit::follow_up::TestHypotheses;
use crate::library::key::{Key, Kind};
use crate::model::setup::Setup;
use crate::report::fit::{hypotheses, ranking};
use crate::scenario::views::fit::{MOST_SAVED, read_recipe, recipe};
use crate::scenario::views::fit_name::{recipe_label, short_name};
use crate::sheet::Sheet;

/// The current fit, and then the other saved ones.
#[derive(Clone)]
pub struct Rivals {
    dataset: Arc<Dataset>,
    pub recipes: Vec<String>,
}

impl PartialEq for Rivals {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.dataset, &other.dataset) && self.recipes == other.recipes
    }
}

pub fn rivals(context: FitContext) -> Option<Rivals> {
    let FitModel { dataset, model, settings } = context.fitted()?.request.clone();
    let current = recipe(&model, &settings);
    let saved = context.controls.saved_fits();
    let others = saved.into_iter().filter(|other| *other != current);
    Some(Rivals { dataset, recipes: [current.clone()].into_iter().chain(others).collect() })
}

impl Rivals {
    pub async fn sheet(self, control: Control) -> Result<Sheet, TaskError> {
        let read: Vec<_> = self.recipes.iter().map(|recipe| read_recipe(recipe)).collect();
        let job = |(model, settings)| {
            let model = model_for(self.dataset.shape, &model, &settings);
            FitAndJudge(FitModel { dataset: self.dataset.clone(), model, settings })
        };
        let mut fits =
            control.gather(read.iter().flatten().cloned().map(job).collect()).await?.into_iter();
        let mut rows = Vec::new();
        for (recipe, read) in self.recipes.iter().zip(read) {
            let fit = match read {
                Ok(_) => fits.next().ok_or(TaskError::GarbledReply)?,
                Err(fault) => Err(FitError::Settings { fault: fault.message }),
            };
            let mark = if rows.is_empty() { " (current)" } else { "" };
            let chosen = fit.as_ref().ok().filter(|judged| !judged.fit.variants.is_empty());
            let chosen = chosen.map(|judged| format!(": {}", short_name(&judged.fit.model)));
            let name = recipe_label(recipe, Some(self.dataset.timing.unit));
            rows.push(Rival { label: name + &chosen.unwrap_or_default() + mark, outcome: fit });
        }
        Ok(ranking::saved_fits(&rows))
    }
}

pub fn show(context: FitContext) -> AnyView {
    let tests = Task::job(move || Some(TestHypotheses(context.fitted()?.solved())));
    let ranking = Task::new(move || rivals(context), Rivals::sheet);
    let recipe_at =
        move |index: usize| ranking.get().and_then(|done| done.input.recipes.get(index).cloned());
    let open = Callback::new(move |index| {
        let Some(recipe) = recipe_at(index) else { return };
        let Ok((_, settings)) = read_recipe(&recipe) else { return };
        context.controls.edit(|scenario| {
            scenario.fit = settings;
            if let Some(model) = scenario.model_of_fit(&recipe) {
                scenario.adopt(Setup::new(&model));
            }
        });
    });
    let controls = context.controls;
    let stored_id = move || untrack(|| controls.stored_fits()).map(|(id, _)| id);
    let forget = Callback::new(move |index| {
        let Some(recipe) = recipe_at(index) else { return };
        if let Some(id) = stored_id() {
            controls.library.write(|store| store.delete_fit(&id, &recipe));
        }
        controls.edit(|scenario| scenario.fit_display.saved.retain(|saved| *saved != recipe));
    });
    let unsaved = Memo::new(move |_| {
        let current = rivals(context)?.recipes.swap_remove(0);
        let saved = controls.stored_fits().map_or(controls.saved_fits(), |(_, fits)| fits.saved);
        (saved.len() < MOST_SAVED && !saved.contains(&current)).then_some(current)
    });
    let save = move |_| {
        let Some(recipe) = unsaved.get_untracked() else { return };
        if let Some(id) = stored_id() {
            controls.library.write(|store| store.change_fits(&id, &|fits| fits.save(&recipe)));
        }
        controls.edit(|scenario| {
            scenario.fit_display.saved.retain(|saved| *saved != recipe);
            scenario.fit_display.saved.push(recipe);
        });
    };
    let of_link = move || {
        let (_, stored) = controls.stored_fits()?;
        let count = Some(controls.saved_fits().len() - stored.saved.len()).filter(|&n| n > 0)?;
        let words = format!(
            "Only the link has {count} of these fits. To keep one with your data, open it and save \
             it."
        );
        Some(view! { <p class="about">{words}</p> })
    };
    let is_ours = move |key: &Key| {
        key.kind == Kind::Fit && controls.lab.with(|s| s.dataset.as_ref() == Some(&key.id))
    };
    view! {
        <Status of=tests.control />
        {move || {
            tests
                .get()
                .map(|done| match done.output.is_empty() {
                    true => {
                        view! {
                            <p class="about">
                                "Tests need a likelihood and several cultures, or one count "
                                "that is taken as exact."
                            </p>
                        }
                            .into_any()
                    }
                    false => table(hypotheses::tests(&done.output), &[]),
                })
        }}
        <div class="controls">
            <button disabled=move || unsaved.read().is_none() on:click=save>
                "Save this fit"
            </button>
            <span class="aside">
                "Save it and change the settings, and the two fits are ranked below."
            </span>
        </div>
        <Status of=ranking.control />
        {move || {
            ranking
                .get()
                .map(|done| table(done.output.clone(), &[("Open", open), ("Forget", forget)]))
        }}
        {of_link}
        {recently_deleted(true, is_ours)}
    }
    .into_any()
}
