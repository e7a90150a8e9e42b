//! How to get the report's numbers again: its link, its command line, its data and its version.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::Study;
use super::command::{MODEL_FILE, command_line};
use crate::data::dataset::Dataset;
use crate::data::export::{byte_order_mark, tidy_csv};
use crate::data::stored::Entry;
use crate::model::ModelKind;
use crate::scenario::Scenario;
use crate::scenario::reopening::Reopening;
use crate::text::{escaped, file_stem};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    /// A whole URL, or its fragment where the address of the app is not known.
    pub link: String,
    /// As it was typed. Without one, it is made from the link.
    pub command: Option<String>,
    /// As it was read, before a model chose its columns or its step.
    pub dataset: Arc<Dataset>,
    pub has_data: bool,
}

pub fn file_name(study: &Study) -> String {
    format!("{} report.html", study.name)
}

impl Provenance {
    /// For the head of the page, and for its body.
    pub fn html(&self, study: &Study) -> [String; 2] {
        let entry = Entry::new(&study.name, &self.dataset);
        let head = Reopening::new(&self.link, Some(&entry).filter(|_| self.has_data)).to_html();
        let code = |text: &str| format!("<code>{}</code>", escaped(text));
        let file = if self.has_data { file_name(study) } else { "FILE".into() };
        let made = || command_line(&Scenario::from_link(&self.link).0, study, &file);
        let model = match &study.request.model {
            ModelKind::Custom(custom) if self.command.is_none() => {
                format!("<p>{} holds:</p><pre>{}</pre>", code(MODEL_FILE), escaped(&custom.text))
            }
            _ => String::new(),
        };
        let link = match self.link.starts_with("http") {
            true => format!("<a href=\"{}\">{}</a>", escaped(&self.link), code(&self.link)),
            false => code(&self.link),
        };
        let data = if self.has_data { self.download(&study.name) } else { LEFT_OUT.into() };
        let rows = [
            ("Version", format!("Beetle Lab {}", env!("CARGO_PKG_VERSION"))),
            ("Data", format!("{}. {data}", escaped(&self.dataset.summary()))),
            ("Checksum of the data", code(&entry.fingerprint())),
            ("How they were read", escaped(&study.analysis.fit.reading.sentence())),
            ("Link", link),
            ("Command line", code(&self.command.clone().unwrap_or_else(made)) + &model),
        ];
        let rows = rows.map(|(name, value)| format!("<tr><th>{name}</th><td>{value}</td></tr>"));
        let body = format!(
            "<h2>To reproduce this</h2><p>Drop this file on Beetle Lab, and it opens the same fit.\
             </p><table class='provenance'>{}</table>",
            rows.concat()
        );
        [head, body]
    }

    fn download(&self, name: &str) -> String {
        let csv = tidy_csv(&self.dataset);
        format!(
            "They are in this file: <a download='{}.csv' href='data:text/csv;base64,{}'>save them \
             as CSV</a>.",
            escaped(&file_stem(name)),
            STANDARD.encode([byte_order_mark(&csv), &csv].concat())
        )
    }
}

const LEFT_OUT: &str = "The table is not in this file, though the plots show its counts. To reopen \
    the fit, first import the same data.";
