//! What a lecturer adds to a link, and where in a lesson it is.

use std::collections::BTreeMap;

use super::keys::{Keys, any, within};
use super::plots::Plot;
use crate::model::Spec;
use crate::text::{listed, quoted};
use crate::value_error::ValueError;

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
    /// The two ends of each slider that is narrowed, by its parameter's key.
    pub ranges: BTreeMap<String, (f64, f64)>,
    /// The id of the plot that comes first.
    pub plot: Option<String>,
    pub embed: bool,
    pub projector: bool,
    pub course: Course,
    /// So that a link can say which dataset it needs.
    pub dataset_name: String,
    /// The fingerprint of the data that the link was made with, if that is not the dataset's id.
    pub data_check: Option<String>,
    /// The stored body of a dataset, in the URL-safe alphabet of Base64.
    pub packed: Option<String>,
}

/// The lesson that is being followed, and the exercise that is being built.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    /// The id of a built-in lesson.
    pub lesson: Option<String>,
    /// A lecturer's exercise, packed.
    pub exercise: Option<String>,
    /// A student's answers on their way out of a frame, packed.
    pub work: Option<String>,
    /// The step, from 0. One past the last is the page for handing in.
    pub page: usize,
    /// The id of an exercise in this browser's library.
    pub editing: Option<String>,
}

impl Course {
    pub fn is_followed(&self) -> bool {
        self.lesson.is_some() || self.exercise.is_some()
    }
}

impl Sharing {
    /// Whether the screen is laid out around one plot.
    pub fn is_staged(&self) -> bool {
        self.sliders.is_some() || self.plot.is_some() || self.projector || self.course.is_followed()
    }

    pub fn shows(&self, parameter: &str) -> bool {
        self.sliders.as_ref().is_none_or(|list| list.split(',').any(|key| key == parameter))
    }

    pub fn pack(body: &str) -> String {
        body.replace('+', "-").replace('/', "_").replace('=', ".")
    }

    pub fn unpack(packed: &str) -> String {
        packed.replace('-', "+").replace('_', "/").replace('.', "=")
    }

    pub fn keys(&mut self, spec: &Spec, keys: &mut Keys) {
        let at_most = |longest: usize| {
            move |text: &String| match text.chars().count() <= longest {
                true => Ok(()),
                false => Err(ValueError::TooLong { most: longest }),
            }
        };
        keys.one("title", &mut self.title, at_most(LONGEST_TITLE));
        keys.one("note", &mut self.note, at_most(LONGEST_NOTE));
        self.slider_keys(spec, keys);
        keys.optional("show.plot", &mut self.plot, |id| Plot::parse(id).map(drop));
        keys.one("show.projector", &mut self.projector, any);
        keys.one("embed", &mut self.embed, any);
        keys.optional("lesson", &mut self.course.lesson, any);
        keys.one("page", &mut self.course.page, within(0..=99));
        keys.optional("lesson.edit", &mut self.course.editing, any);
        keys.one("data.name", &mut self.dataset_name, any);
        keys.optional("data.check", &mut self.data_check, any);
        keys.optional("lesson.work", &mut self.course.work, any);
        keys.optional("packed", &mut self.packed, at_most(LONGEST_PACKED));
        keys.optional("lesson.text", &mut self.course.exercise, any);
    }

    fn slider_keys(&mut self, spec: &Spec, keys: &mut Keys) {
        keys.optional("sliders", &mut self.sliders, any);
        let named =
            self.sliders.iter().flat_map(|list| list.split(',')).filter(|key| !key.is_empty());
        let unknown = listed(named.filter(|key| spec.parameter_index(key).is_none()).map(quoted));
        if !unknown.is_empty() {
            keys.remark(format!("sliders names {unknown}, which this model does not have."));
        }
        for parameter in &spec.parameters {
            let (least, greatest) = parameter.role.bounds();
            let mut ends = self.ranges.get(&parameter.key).map(|&(low, high)| vec![low, high]);
            keys.optional(&format!("range.{}", parameter.key), &mut ends, |ends| match ends[..] {
                [low, high] if low < high => ends.iter().try_for_each(within(least..=greatest)),
                _ => Err(ValueError::Expected("two numbers, the lower first")),
            });
            self.ranges.extend(ends.map(|ends| (parameter.key.clone(), (ends[0], ends[1]))));
        }
    }
}
