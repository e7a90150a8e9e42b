//! The file that a student hands in: a page to read, with its data at the end for the lecturer's
//! table. A file that was cut short therefore cannot pass for a whole one.

use serde::{Deserialize, Serialize};

use super::work::Work;
use super::{AnswerForm, Lesson, markup};
use crate::data::stored::{StoredError, parse_versioned};
use crate::text::escaped;

/// One whose exercise carries no data is still written as version 1.
const VERSION: u32 = 2;
const OPENING: &str = r#"<script type="application/json" id="beetlelab-hand-in">"#;
const CLOSING: &str = "</script>";
/// In the head of every such file.
const GENERATOR: &str = r#"<meta name="generator" content="Beetle Lab hand-in">"#;
const STYLE: &str = "body { max-width: 760px; margin: 24px auto; padding: 0 16px; \
    font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere } img { max-width: 100% } \
    blockquote { margin: 0; padding: 4px 12px; border-left: 3px solid #a2441a; \
    white-space: pre-wrap } section { border-top: 1px solid #cccccc; break-inside: avoid }";

#[derive(Clone, Debug, PartialEq)]
pub struct HandIn {
    pub lesson: Lesson,
    pub work: Work,
    /// When it was saved, by the student's clock: "2026-03-01 14:05:09 UTC".
    pub saved: String,
}

#[derive(Serialize, Deserialize)]
struct Data {
    version: u32,
    /// The lesson's file.
    lesson: String,
    work: Work,
    saved: String,
}

impl HandIn {
    /// `site` is the app's URL, and `figures` has a PNG data URL for each step that has a plot.
    pub fn to_html(&self, site: &str, figures: &[Option<String>]) -> String {
        let Self { lesson, work, saved } = self;
        let section = |page: usize| {
            let figure = figures.get(page).cloned().flatten().map(|url| {
                format!(r#"<img alt="The plot as it was left" src="{}">"#, escaped(&url))
            });
            let link =
                escaped(&format!("{site}{}", lesson.with_its_data(&work.link(lesson, page))));
            format!(
                "<section>{}{}<p><a href=\"{link}\">Open this view</a></p></section>\n",
                self.words_of(page),
                figure.unwrap_or_default(),
            )
        };
        let sections: String = (0..lesson.steps.len()).map(section).collect();
        let data = Data {
            version: if lesson.data.is_empty() { 1 } else { VERSION },
            lesson: lesson.to_file(),
            work: work.answers_only(),
            saved: saved.clone(),
        };
        let data = serde_json::to_string(&data).unwrap_or_default().replace('<', "\\u003c");
        let [title, name, saved] = [lesson.name(), &work.name, saved].map(escaped);
        format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">{GENERATOR}\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
             <title>{name}: {title}</title><style>{STYLE}</style></head>\n\
             <body><h1>{title}</h1><p><strong>{name}</strong>, {saved}</p>\n{sections}\
             {OPENING}{data}{CLOSING}</body></html>\n"
        )
    }

    fn words_of(&self, page: usize) -> String {
        let step = &self.lesson.steps[page];
        let response = self.work.step(page);
        let mut html = format!("<h2>{}. {}</h2>", page + 1, markup::html(&step.name(page)));
        for text in [&step.task, &step.ask].into_iter().filter(|text| !text.is_empty()) {
            html += &format!("<p>{}</p>", markup::html(text));
        }
        if step.has_question() {
            let answer = match step.form {
                AnswerForm::Choice { .. } => markup::html(&response.answer),
                _ => escaped(&response.answer),
            };
            let mark = step.form.mark(&response.answer).words();
            let mark = if mark.is_empty() { String::new() } else { format!(" <em>({mark})</em>") };
            html += &format!("<blockquote>{answer}{mark}</blockquote>");
        }
        html
    }

    pub fn from_html(html: &str) -> Result<Self, StoredError> {
        if !html.contains(GENERATOR) && !html.contains(OPENING) {
            return Err(StoredError::NotHandIn);
        }
        let damaged = |cause: &str| StoredError::Damaged { cause: cause.into() };
        let data = html.split_once(OPENING).and_then(|(_, rest)| rest.split_once(CLOSING));
        let (data, _) = data.ok_or_else(|| damaged("its end is missing"))?;
        let Data { lesson, work, saved, .. } =
            parse_versioned(data, VERSION).map_err(|error| match error {
                StoredError::Newer { .. } => error,
                _ => damaged("its answers cannot be read"),
            })?;
        let lesson = Lesson::from_file(&lesson).map_err(|_| damaged("its exercise is changed"))?;
        Ok(Self { lesson, work, saved })
    }
}
