//! Reads a census file, and turns each question about it into the flags that answer it.

use std::collections::HashMap;

use super::note;
use super::refusal::Refusal;
use crate::choice::Choice;
use crate::data::dataset::{Dataset, Shape};
use crate::data::import::answer::{Answer, Reply};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::error::Question;
use crate::data::import::{Import, PreviewColumn};
use crate::jobs::Job;
use crate::jobs::files::{Description, Read};
use crate::text::{for_shell, listed, quoted};

pub struct Loaded {
    pub dataset: Dataset,
    /// For each of the dataset's names, such as L, the one column of the file that it came from.
    pub headings: HashMap<String, String>,
}

/// One reading of a file, which may be tried again with other options.
pub struct Attempt {
    job: Read,
    import: Import,
    description: Description,
}

impl Attempt {
    pub fn new(job: Read) -> Result<Self, Refusal> {
        // The importer turns a panic of the workbook parser into a refusal, which is all to show.
        std::panic::set_hook(Box::new(|_| {}));
        let read = job.clone().run();
        drop(std::panic::take_hook());
        let (import, description) = read?;
        Ok(Self { job, import, description })
    }

    /// A fit chooses its cultures after the file is read, since its list may name groups. Only
    /// where other cultures stand in the way are they left unread.
    pub fn narrowed(self, list: Option<&str>) -> Result<Self, Refusal> {
        let is_too_large = matches!(self.import.question, Some(Question::PickCultures { .. }));
        if list.is_none() || !is_too_large && self.import.bad_cell_count == 0 {
            return Ok(self);
        }
        let mut job = self.job.clone();
        job.options.cultures = list.map(str::to_owned);
        Self::new(job).or_else(|refusal| if is_too_large { Err(refusal) } else { Ok(self) })
    }

    /// With one model step for each census, unless the user has set the step.
    pub fn with_step_of_censuses(mut self) -> Result<Self, Refusal> {
        let step = self.import.dataset.as_ref().and_then(Dataset::step_of_censuses);
        if self.job.options.step.is_some() || step.is_none() {
            return Ok(self);
        }
        self.job.options.step = step;
        Self::new(self.job)
    }

    pub fn is_narrowed(&self) -> bool {
        self.job.options.cultures.is_some()
    }

    /// A typed-in model's variables may be plain columns, or stand in rows. `suits` says whether a
    /// dataset has a column for each.
    pub fn for_own_model(
        self,
        is_mapped: bool,
        suits: impl Fn(&Dataset) -> bool,
    ) -> Result<Self, Refusal> {
        let doubts_count = matches!(self.import.question, Some(Question::Count { .. }));
        if self.import.suits_own_model() || self.import.lacks_stage || doubts_count && is_mapped {
            let mut job = self.job;
            job.options.free_form = true;
            return Self::new(job);
        }
        let is_unsuited = |dataset: &Dataset| dataset.shape == Shape::Series && !suits(dataset);
        let asks_classes = matches!(self.import.question, Some(Question::Classes { .. }));
        if !asks_classes && !self.import.dataset.as_ref().is_some_and(is_unsuited) {
            return Ok(self);
        }
        let with_role = |role| self.import.columns.iter().filter(move |column| column.role == role);
        let spread = |column: &PreviewColumn| {
            let counts =
                with_role(ColumnRole::Total).map(|column| (column.index, ColumnRole::Count));
            let mut job = self.job.clone();
            job.options.answer(&Reply::Roles(
                counts.chain([(column.index, ColumnRole::Variable)]).collect(),
            ));
            Self::new(job)
                .ok()
                .filter(|attempt| attempt.import.dataset.as_ref().is_some_and(&suits))
        };
        let spread = with_role(ColumnRole::Culture).find_map(spread);
        Ok(spread.unwrap_or(self))
    }

    pub fn finish(self) -> Result<Loaded, Refusal> {
        let Self { mut import, description, .. } = self;
        import.notes.iter().for_each(|text| note(text));
        if import.bad_cell_count > 0 {
            return Err(Refusal::BadCells {
                cells: import.bad_cells,
                count: import.bad_cell_count,
            });
        }
        let (None, Some(dataset)) = (&import.question, import.dataset.take()) else {
            let question = import.question.clone().unwrap_or(Question::NoRows);
            return Err(Refusal::Question { question: question.into(), import: import.into() });
        };
        note(&format!("{}. {}", description.summary, import.reading()));
        description.cautions.iter().for_each(|text| note(text));
        let heading = |column: &PreviewColumn| {
            let is_alone =
                import.columns.iter().filter(|other| other.role == column.role).count() == 1;
            is_alone.then(|| (column.role.word().to_owned(), column.name.clone()))
        };
        let headings = import.columns.iter().filter_map(heading).collect();
        Ok(Loaded { dataset, headings })
    }
}

pub fn advice(import: &Import, question: &Question) -> String {
    let line =
        |answer: &Answer| format!("\n  {}    {}", flags(import, &answer.reply), answer.label);
    match question {
        _ if !import.answers.is_empty() => {
            format!("\nUse one of:{}", import.answers.iter().map(line).collect::<String>())
        }
        Question::NoRows | Question::TooManyCensuses => String::new(),
        Question::PickCultures { .. } => format!(
            "\nUse --cultures LIST, with names or patterns such as '*tit*'. The names are {}.",
            listed(import.cultures.iter().map(|listing| quoted(&listing.name)))
        ),
        _ => "\nUse --column ROLE=NAME.".into(),
    }
}

fn flags(import: &Import, reply: &Reply) -> String {
    let column = |&(index, role): &(usize, ColumnRole)| {
        let name =
            import.columns.iter().find(|column| column.index == index).map(|column| &column.name);
        let is_unique = |name: &&String| {
            import.columns.iter().filter(|column| column.name == **name).count() == 1
        };
        let name = name.filter(is_unique).cloned().unwrap_or_else(|| (index + 1).to_string());
        format!("--column {}", for_shell(&format!("{}={name}", role.word())))
    };
    match reply {
        Reply::Roles(roles) => roles.iter().map(column).collect::<Vec<_>>().join(" "),
        Reply::Decimal(decimal) => format!("--decimal {}", decimal.word()),
        Reply::DateOrder(order) => format!("--dates {}", order.word()),
        Reply::Dead(dead) => format!("--dead {}", dead.word()),
        Reply::Labels(labels) => format!("--labels {}", labels.word()),
        Reply::Order(order) => format!("--order {}", order.word()),
        Reply::Mend(mend) => format!("--mend {}", mend.word()),
        Reply::Repeats(rule) => format!("--repeats {}", rule.word()),
        Reply::Uncounted => "--uncounted".into(),
        Reply::Swapped(swapped) => format!("--swapped-dates {}", swapped.word()),
    }
}
