//! A deck's lines, split at their commas.

use super::Span;
use crate::input::decode;

pub struct Field {
    /// Without blanks and quotes around it.
    pub text: String,
    pub span: Span,
}

impl Field {
    /// The part `start..end` of a line's bytes.
    fn new(bytes: &[u8], line: &Span, start: usize, end: usize) -> Self {
        let start = end - bytes[start..end].trim_ascii_start().len();
        let text = bytes[start..end].trim_ascii_end();
        let range = line.range.start + start..line.range.start + start + text.len();
        Self { text: decode(text).trim_matches('"').to_owned(), span: Span { range, ..line.clone() } }
    }
}

/// The ranges between commas outside quotes, without the empty ones at the end.
fn split(bytes: &[u8]) -> Vec<(usize, usize)> {
    let (mut parts, mut start, mut quoted) = (vec![], 0, false);
    for (at, &byte) in bytes.iter().enumerate() {
        quoted ^= byte == b'"';
        if byte == b',' && !quoted {
            parts.push((std::mem::replace(&mut start, at + 1), at));
        }
    }
    parts.push((start, bytes.len()));
    parts.truncate(
        parts
            .iter()
            .rposition(|&(start, end)| !bytes[start..end].trim_ascii().is_empty())
            .map_or(0, |last| last + 1),
    );
    parts
}

/// Upper case and without blanks, as hosts compare words.
pub fn normalised(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_whitespace()).flat_map(char::to_uppercase).collect()
}

pub struct Line {
    pub span: Span,
    pub fields: Vec<Field>,
}

impl Line {
    pub fn new(bytes: &[u8], span: Span) -> Self {
        Self {
            fields: split(bytes)
                .into_iter()
                .map(|(start, end)| Field::new(bytes, &span, start, end))
                .collect(),
            span,
        }
    }
}

pub struct Keyword {
    /// Normalised, and without the star.
    pub name: String,
    /// Normalised names, with their values.
    pub parameters: Vec<(String, Field)>,
    /// Its own lines.
    pub span: Span,
    /// What follows, up to the next keyword; in several parts if an `*INCLUDE` lies between.
    pub data: Vec<Span>,
}

impl Keyword {
    pub fn new(bytes: &[u8], span: Span) -> Self {
        let parameter = |(start, end): (usize, usize)| {
            let equals = bytes[start..end].iter().position(|&byte| byte == b'=').map(|at| start + at);
            let name = normalised(&decode(&bytes[start..equals.unwrap_or(end)]));
            (name, Field::new(bytes, &span, equals.map_or(end, |at| at + 1), end))
        };
        let mut parts = split(bytes).into_iter().map(parameter);
        let name = parts.next().map(|first| first.0.trim_start_matches('*').to_owned()).unwrap_or_default();
        Self { name, parameters: parts.filter(|part| !part.0.is_empty()).collect(), span, data: vec![] }
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.parameters.iter().find(|parameter| parameter.0 == name).map(|parameter| &parameter.1)
    }

    /// A parameter's value, normalised.
    pub fn word(&self, name: &str) -> Option<String> {
        self.field(name).map(|field| normalised(&field.text))
    }

    pub fn has(&self, name: &str) -> bool {
        self.field(name).is_some()
    }
}
