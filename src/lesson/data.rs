//! The datasets of an exercise. Each is in or out for the whole exercise, and is stored once.

use super::Lesson;
use crate::scenario::Scenario;

#[derive(Clone, Debug, PartialEq)]
pub struct CarriedData {
    /// As the links of the steps name it.
    pub id: String,
    /// As the `packed` key of a link.
    pub packed: String,
}

/// A dataset of the lecturer's own that some steps show.
#[derive(Clone, Debug, PartialEq)]
pub struct NeededData {
    pub id: String,
    pub name: String,
    /// From 0.
    pub pages: Vec<usize>,
}

impl Lesson {
    pub fn carried(&self, id: &str) -> Option<&str> {
        self.data.iter().find(|data| data.id == id).map(|data| data.packed.as_str())
    }

    /// Puts a dataset in, or with `None` takes it out, of every step.
    pub fn carry(&mut self, id: &str, packed: Option<String>) {
        for step in &mut self.steps {
            if Scenario::from_link(&step.link).0.dataset.as_deref() == Some(id) {
                step.link = without_packed(&step.link);
            }
        }
        self.data.retain(|data| data.id != id);
        self.data.extend(packed.map(|packed| CarriedData { id: id.into(), packed }));
    }

    /// Gives a dataset the name that students will see.
    pub fn rename_data(&mut self, id: &str, name: &str) {
        for step in &mut self.steps {
            let (mut view, _) = Scenario::from_link(&step.link);
            if view.dataset.as_deref() == Some(id) && view.dataset_name() != name {
                view.sharing.dataset_name = name.into();
                step.link = view.link();
            }
        }
    }

    pub fn needed_data(&self) -> Vec<NeededData> {
        let mut all = Vec::<NeededData>::new();
        for (page, step) in self.steps.iter().enumerate() {
            let (view, _) = Scenario::from_link(&step.link);
            let Some(id) = view.needed_dataset() else { continue };
            match all.iter_mut().find(|needed| needed.id == id) {
                Some(needed) => needed.pages.push(page),
                None => {
                    let name = view.dataset_name().into();
                    all.push(NeededData { id: id.into(), name, pages: vec![page] });
                }
            }
        }
        all
    }

    /// With no data that no step shows, and the rest once. A step's link may have brought its own,
    /// which stay there only if they differ from the exercise's.
    pub fn for_students(&self) -> Self {
        let mut lesson = self.clone();
        for page in 0..lesson.steps.len() {
            let (view, _) = Scenario::from_link(&lesson.steps[page].link);
            let Some(packed) = view.sharing.packed.clone() else { continue };
            match view.needed_dataset().map(|id| (id, lesson.carried(id))) {
                Some((_, Some(carried))) if carried != packed => continue,
                Some((id, None)) => lesson.data.push(CarriedData { id: id.into(), packed }),
                _ => {}
            }
            lesson.steps[page].link = without_packed(&lesson.steps[page].link);
        }
        let needed = lesson.needed_data();
        lesson.data.retain(|data| needed.iter().any(|needed| needed.id == data.id));
        lesson
    }

    /// The link of a step's view, made to open outside the exercise.
    pub fn with_its_data(&self, link: &str) -> String {
        let (mut view, _) = Scenario::from_link(link);
        let packed = view.needed_dataset().and_then(|id| self.carried(id));
        match packed.filter(|_| view.sharing.packed.is_none()) {
            Some(packed) => {
                view.sharing.packed = Some(packed.into());
                view.link()
            }
            None => link.into(),
        }
    }
}

/// The other keys stay as they were written.
fn without_packed(link: &str) -> String {
    let Some((route, query)) = link.split_once('?') else { return link.into() };
    let keys: Vec<_> = query.split('&').filter(|key| !key.starts_with("packed=")).collect();
    format!("{route}?{}", keys.join("&"))
}
