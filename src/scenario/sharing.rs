//! What a lecturer adds to a link, and where in a lesson it is.

use super::keys::{Keys, any, within};

pub const LONGEST_TITLE: usize = 120;
pub const LONGEST_NOTE: usize = 1_500;
/// Characters of a dataset inside a link.
pub const LONGEST_PACKED: usize = 60_000;
/// Some mail programs and course pages cut a link that is longer.
pub const SAFE_LINK: usize = 8_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sharing {
    pub title: String,
    pub note: String,
    /// The parameters whose sliders are shown, with commas between. Absent means the whole panel.
    pub sliders: Option<String>,
    pub embed: bool,
    pub lesson: Option<String>,
    /// The lesson's step, from 0.
    pub page: usize,
    /// So that a link can say which dataset it needs.
    pub dataset_name: String,
    /// The stored body of a dataset, in the URL-safe alphabet of Base64.
    pub packed: Option<String>,
}

impl Sharing {
    pub fn shows(&self, parameter: &str) -> bool {
        self.sliders.as_ref().is_none_or(|list| list.split(',').any(|key| key == parameter))
    }

    pub fn pack(body: &str) -> String {
        body.replace('+', "-").replace('/', "_").replace('=', ".")
    }

    pub fn packed_body(&self) -> Option<String> {
        Some(self.packed.as_ref()?.replace('-', "+").replace('_', "/").replace('.', "="))
    }

    pub fn keys(&mut self, keys: &mut Keys) {
        let at_most = |longest: usize| {
            move |text: &String| match text.chars().count() <= longest {
                true => Ok(()),
                false => Err(format!("must have at most {longest} characters")),
            }
        };
        keys.one("title", &mut self.title, at_most(LONGEST_TITLE));
        keys.one("note", &mut self.note, at_most(LONGEST_NOTE));
        keys.optional("sliders", &mut self.sliders, any);
        keys.one("embed", &mut self.embed, any);
        keys.optional("lesson", &mut self.lesson, any);
        keys.one("page", &mut self.page, within(0..=99));
        keys.one("data.name", &mut self.dataset_name, any);
        keys.optional("packed", &mut self.packed, at_most(LONGEST_PACKED));
    }
}
