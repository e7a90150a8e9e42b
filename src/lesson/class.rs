//! A class's files as one table.

use super::hand_in::HandIn;
use super::work::Mark;
use super::{Lesson, markup};
use crate::data::dataset::natural_order;
use crate::sheet::{Cell, Sheet};
use crate::sorting::SharedSort;
use crate::text::counted;

#[derive(Clone, Debug, PartialEq)]
pub struct Submission {
    pub file: String,
    pub hand_in: HandIn,
}

/// A table for each exercise, the fullest first. Versions of one exercise are kept apart, since
/// their questions or right answers differ. `site` is the app's URL.
pub fn tables(all: &[Submission], site: &str) -> Vec<Sheet> {
    let mut groups: Vec<Vec<&Submission>> = Vec::new();
    for submission in all {
        match groups.iter_mut().find(|group| group[0].hand_in.lesson == submission.hand_in.lesson) {
            Some(group) => group.push(submission),
            None => groups.push(vec![submission]),
        }
    }
    groups.order_by_key(|group| std::cmp::Reverse(group.len()));
    let mut titles = Vec::new();
    let mut sheet = |mut group: Vec<&Submission>| {
        group.order_by(|a, b| {
            natural_order(&student(a), &student(b)).then(a.hand_in.saved.cmp(&b.hand_in.saved))
        });
        let lesson = &group[0].hand_in.lesson;
        let title = markup::plain(lesson.name());
        titles.push(title.clone());
        let title = match titles.iter().filter(|other| **other == title).count() {
            1 => format!("Answers to {title}"),
            version => format!("Answers to {title}, version {version}"),
        };
        let mut header = header(lesson);
        let mut rows: Vec<_> = group.iter().map(|submission| row(submission, site)).collect();
        let mut caption = format!(
            "{}. A student can try a question again, and can edit the file.",
            counted(group.len(), "file")
        );
        let repeats = repeats(&group);
        if repeats.iter().any(|repeat| !repeat.is_empty()) {
            header.insert(1, "Same name".into());
            rows.iter_mut().zip(repeats).for_each(|(row, mark)| row.insert(1, Cell::Text(mark)));
            caption +=
                " Files with the same name in them are in the order of the students' clocks.";
        }
        Sheet::new(&title, header, rows).caption(caption)
    };
    groups.into_iter().map(&mut sheet).collect()
}

/// However the name was spaced and capitalised.
fn student(submission: &Submission) -> String {
    submission.hand_in.work.name.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// For each of a sorted group, its place among the files of its student, if there are several.
fn repeats(group: &[&Submission]) -> Vec<String> {
    let marks = |files: &[&Submission]| {
        let count = files.len();
        (1..=count).map(move |number| match count {
            1 => String::new(),
            _ if number == count => format!("latest of {count}"),
            _ => format!("earlier ({number} of {count})"),
        })
    };
    group.chunk_by(|a, b| student(a) == student(b)).flat_map(marks).collect()
}

fn header(lesson: &Lesson) -> Vec<String> {
    let keys = lesson.steps.iter().filter(|step| step.form.has_key()).count();
    let mut header = vec!["Name".to_owned()];
    header.extend((keys > 0).then(|| format!("Right of {keys}")));
    for (page, step) in lesson.steps.iter().enumerate() {
        let number = page + 1;
        let ask = if step.ask.is_empty() { step.name(page) } else { step.ask.clone() };
        header.extend(step.has_question().then(|| format!("{number}. {}", markup::plain(&ask))));
        if step.form.has_key() {
            header.extend([format!("{number}. Mark"), format!("{number}. Tries")]);
        }
        header.push(format!("{number}. View"));
    }
    header.extend(["Saved".into(), "File".into()]);
    header
}

fn row(Submission { file, hand_in }: &Submission, site: &str) -> Vec<Cell> {
    let HandIn { lesson, work, saved } = hand_in;
    let mark = |page: usize| lesson.steps[page].form.mark(&work.step(page).answer);
    let mut row = vec![Cell::Quoted(work.name.clone())];
    if lesson.steps.iter().any(|step| step.form.has_key()) {
        let right = (0..lesson.steps.len()).filter(|&page| mark(page) == Mark::Right);
        row.push(Cell::count(right.count()));
    }
    for (page, step) in lesson.steps.iter().enumerate() {
        let response = work.step(page);
        row.extend(step.has_question().then(|| step.form.cell(&response.answer)));
        if step.form.has_key() {
            row.extend([Cell::text(mark(page).words()), Cell::count(response.tries)]);
        }
        row.push(Cell::Link(format!("{site}{}", lesson.with_its_data(&work.link(lesson, page)))));
    }
    row.extend([Cell::text(saved), Cell::Quoted(file.clone())]);
    row
}
