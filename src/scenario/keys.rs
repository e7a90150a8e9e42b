//! Reads and writes the keys of a link from one description of them.

use std::fmt::Display;
use std::ops::RangeInclusive;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::choice::Choice;
use crate::text::{self, quoted};
use crate::value_error::ValueError;

/// What stays readable in a link.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'_').remove(b'-').remove(b'.').remove(b',').remove(b':').remove(b'@');

pub type Pairs = Vec<(String, String)>;

pub fn split(query: &str) -> Pairs {
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let parts = query.split('&').filter(|part| !part.is_empty());
    let pairs = parts.map(|part| part.split_once('=').unwrap_or((part, "")));
    pairs.map(|(key, value)| (decoded(key), decoded(value))).collect()
}

pub fn join(pairs: &[(String, String)]) -> String {
    let encoded = |text| utf8_percent_encode(text, ESCAPED);
    let parts = pairs.iter().map(|(key, value)| format!("{}={}", encoded(key), encoded(value)));
    parts.collect::<Vec<_>>().join("&")
}

/// Something that a key can hold. An error completes "the key …".
pub trait Value: Sized {
    fn read(text: &str) -> Result<Self, ValueError>;
    fn write(&self) -> String;
}

impl<T: Choice> Value for T {
    fn read(text: &str) -> Result<Self, ValueError> {
        T::parse(text)
    }

    fn write(&self) -> String {
        self.word().into()
    }
}

impl Value for f64 {
    fn read(text: &str) -> Result<Self, ValueError> {
        let number = text.trim().replace('−', "-").parse::<f64>().ok().filter(|x| x.is_finite());
        // Adding zero turns −0 into 0.
        number.map(|x| x + 0.0).ok_or(ValueError::Expected("a number"))
    }

    fn write(&self) -> String {
        text::exact(*self)
    }
}

impl Value for Vec<f64> {
    fn read(text: &str) -> Result<Self, ValueError> {
        let numbers: Result<_, _> = text.split(',').map(f64::read).collect();
        numbers.map_err(|_| ValueError::Expected("numbers with commas between them"))
    }

    fn write(&self) -> String {
        self.iter().map(Value::write).collect::<Vec<_>>().join(",")
    }
}

impl Value for bool {
    fn read(text: &str) -> Result<Self, ValueError> {
        match text {
            "1" | "true" => Ok(true),
            "0" | "false" => Ok(false),
            _ => Err(ValueError::Expected("0 or 1")),
        }
    }

    fn write(&self) -> String {
        u8::from(*self).to_string()
    }
}

/// Implements [`Value`] through `FromStr` and `Display`, with words for what is expected if the
/// type's own error is not for users.
macro_rules! value_as_text {
    ($($type:ty $(=> $expected:literal)?),*) => {$(
        impl $crate::scenario::keys::Value for $type {
            fn read(text: &str) -> Result<Self, $crate::value_error::ValueError> {
                text.parse::<Self>()
                    $(.map_err(|_| $crate::value_error::ValueError::Expected($expected)))?
            }

            fn write(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
pub(crate) use value_as_text;

value_as_text!(
    usize => "a whole number, and not negative",
    u64 => "a whole number, and not negative",
    String => "text"
);

pub fn any<T>(_: &T) -> Result<(), ValueError> {
    Ok(())
}

pub fn within<T: PartialOrd + Display>(
    range: RangeInclusive<T>,
) -> impl Fn(&T) -> Result<(), ValueError> {
    move |value| match range.contains(value) {
        true => Ok(()),
        false => Err(ValueError::OutOfRange {
            low: range.start().to_string(),
            high: range.end().to_string(),
        }),
    }
}

/// Something wrong with a link.
#[derive(Clone, Debug, thiserror::Error, PartialEq)]
#[error("{message}")]
pub struct LinkFault {
    pub message: String,
    /// Whether a value was refused. Otherwise something unknown was passed over.
    pub refused: bool,
}

/// Reads the fields that are handed to it from `pairs`, or writes them there.
pub struct Keys {
    reading: bool,
    pub pairs: Pairs,
    pub problems: Vec<LinkFault>,
}

impl Keys {
    pub fn reader(query: &str) -> Self {
        Self { reading: true, pairs: split(query), problems: Vec::new() }
    }

    pub fn writer() -> Self {
        Self { reading: false, pairs: Vec::new(), problems: Vec::new() }
    }

    pub fn is_reading(&self) -> bool {
        self.reading
    }

    pub fn refuse(&mut self, message: String) {
        self.problems.push(LinkFault { message, refused: true });
    }

    pub fn remark(&mut self, message: String) {
        self.problems.push(LinkFault { message, refused: false });
    }

    pub fn one<T: Value + Clone>(
        &mut self,
        key: &str,
        field: &mut T,
        check: impl Fn(&T) -> Result<(), ValueError>,
    ) {
        let mut value = Some(field.clone());
        self.optional(key, &mut value, check);
        *field = value.unwrap_or_else(|| field.clone());
    }

    pub fn optional<T: Value>(
        &mut self,
        key: &str,
        field: &mut Option<T>,
        check: impl Fn(&T) -> Result<(), ValueError>,
    ) {
        let mut values: Vec<_> = field.take().into_iter().collect();
        let before = values.len();
        self.many(key, &mut values, check);
        if values.len() > before + 1 {
            self.remark(format!("{key} is given more than once, and the last value is used."));
        }
        *field = values.pop();
    }

    /// A key whose words depend on the model.
    pub fn among<T: PartialEq>(&mut self, key: &str, field: &mut T, options: Vec<(T, String)>) {
        let mut word = options.iter().find(|option| option.0 == *field).map(|o| o.1.clone());
        let words: Vec<_> = options.iter().map(|option| option.1.as_str()).collect();
        self.optional(key, &mut word, |word| match words.contains(&word.as_str()) {
            true => Ok(()),
            false if words.len() == 1 => Err(ValueError::OnlyOption(words[0].into())),
            false => Err(ValueError::not_among(words.clone())),
        });
        if let Some(option) = options.into_iter().find(|option| Some(&option.1) == word.as_ref()) {
            *field = option.0;
        }
    }

    /// A key that may be repeated.
    pub fn many<T: Value>(
        &mut self,
        key: &str,
        field: &mut Vec<T>,
        check: impl Fn(&T) -> Result<(), ValueError>,
    ) {
        if !self.reading {
            self.pairs.extend(field.iter().map(|value| (key.to_owned(), value.write())));
            return;
        }
        for text in self.take(key) {
            match T::read(&text).and_then(|value| check(&value).map(|()| value)) {
                Ok(value) => field.push(value),
                Err(reason) => {
                    self.refuse(format!("{key} {reason}, but the link has {}.", quoted(&text)))
                }
            }
        }
    }

    /// Removes a key's values from what is left to read.
    pub fn take(&mut self, key: &str) -> Vec<String> {
        self.pairs.extract_if(.., |pair| pair.0 == key).map(|pair| pair.1).collect()
    }

    /// The problems, with a remark on any keys that nothing has read.
    pub fn finish(mut self) -> Vec<LinkFault> {
        let unknown = text::listed(self.pairs.iter().map(|pair| quoted(&pair.0)));
        if !unknown.is_empty() {
            self.remark(format!(
                "The link has {unknown}, which this model and version do not use."
            ));
        }
        self.problems
    }
}
