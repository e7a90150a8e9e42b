//! Are this browser's data those that the link was made with? An edit leaves a dataset's id alone,
//! so a link also has the fingerprint of the contents.

use leptos::prelude::*;

use super::lab::Lab;
use super::open_dataset::OpenDataset;
use super::storage::library::Library;
use crate::text::quoted;

/// A dataset's id, and the fingerprint that the link expects of it.
type Expected = (String, String);

/// Keeps the link in step with edits made while the dataset is open. Otherwise it turns to a
/// dataset that has the right contents, or says that none has.
#[component]
pub fn DataCheck() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let open = OpenDataset::get();
    let expected = lab.part(|s| {
        let id = s.dataset.clone()?;
        // An id is the fingerprint of the data as imported, with a number if that was taken.
        let imported = id.split('-').next().unwrap_or_default().into();
        Some((id, s.sharing.data_check.clone().unwrap_or(imported)))
    });
    let differing = RwSignal::new(None::<String>);
    let edited_here = StoredValue::new(Vec::<Expected>::new());
    Effect::new(move |agreed: Option<Option<Expected>>| {
        differing.set(None);
        let expected = expected.get().filter(|_| open.carried.read().is_none())?;
        let (id, wanted) = &expected;
        let here = library.find(id).filter(|item| item.entry.is_ok()).map(|item| item.fingerprint);
        if here.as_ref() == Some(wanted) {
            return Some(expected);
        }
        let is_edit = agreed.flatten().as_ref() == Some(&expected)
            || lab.is_from_history() && edited_here.read_value().contains(&expected);
        let twin = library.items().read().iter().find(|item| item.fingerprint == *wanted).cloned();
        match (here, twin) {
            (Some(here), _) if is_edit => {
                edited_here.write_value().push(expected.clone());
                lab.correct(|scenario| scenario.expect_data(&here));
                return Some((id.clone(), here));
            }
            (_, Some(twin)) => lab.correct(|scenario| {
                scenario.dataset = Some(twin.id);
                scenario.expect_data(&twin.fingerprint);
            }),
            (here, None) => differing.set(here),
        }
        None
    });
    let is_shown = lab.part(|scenario| scenario.uses_data());
    move || {
        let here = differing.get().filter(|_| is_shown.get())?;
        let accept = move |_| lab.edit(|scenario| scenario.expect_data(&here));
        Some(view! {
            <div class="notice" role="alert">
                <p>
                    <strong>"Your data differ from those that this link was made with. "</strong>
                    {format!(
                        "Either your copy of {} or the sender's has been edited, so you may see \
                         other results. Ask for a link that includes the data.",
                        quoted(&open.name.get())
                    )}
                </p>
                <button on:click=accept>"Go on with my copy"</button>
            </div>
        })
    }
}
