//! A deck's lines, split at their commas.

use super::Span;
use crate::input::decode;

pub struct Field {
    /// Without blanks and quotes around it.
    pub text: String,
    pub span: Span,
    quoted: bool,
}

impl Field {
    /// The part `start..end` of a line's bytes.
    fn new(bytes: &[u8], line: &Span, start: usize, end: usize) -> Self {
        let start = end - bytes[start..end].trim_ascii_start().len();
        let text = bytes[start..end].trim_ascii_end();
        let range = line.range.start + start..line.range.start + start + text.len();
        let (quoted, span) = (text.starts_with(b"\""), Span { range, ..line.clone() });
        Self { text: decode(text).trim_matches('"').to_owned(), span, quoted }
    }

    /// As hosts compare names: in upper case, and with blanks only inside quotes.
    pub fn label(&self) -> String {
        if self.quoted { self.text.to_uppercase() } else { normalised(&self.text) }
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

/// Keywords that people and Abaqus/CAE shorten, with the letters that tell each from all others.
const SHORTENED: [(&str, usize); 8] = [
    ("TRANSVERSESHEARSTIFFNESS", 6),
    ("HOURGLASSSTIFFNESS", 4),
    ("SOLIDSECTION", 5),
    ("SHELLSECTION", 6),
    ("MEMBRANESECTION", 4),
    ("SECTIONCONTROLS", 8),
    ("USERMATERIAL", 7),
    ("DEPVAR", 4),
];

/// Abaqus takes the start of a parameter's name for the whole.
pub fn abbreviates(given: &str, name: &str) -> bool {
    given == name || (given.len() >= 3 && name.starts_with(given))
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
        let whole = SHORTENED.iter().find(|(whole, least)| name.len() >= *least && whole.starts_with(&name));
        let name = whole.map_or(name, |whole| whole.0.to_owned());
        Self { name, parameters: parts.filter(|part| !part.0.is_empty()).collect(), span, data: vec![] }
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.parameters.iter().find(|parameter| abbreviates(&parameter.0, name)).map(|parameter| &parameter.1)
    }

    /// A parameter's value, normalised.
    pub fn word(&self, name: &str) -> Option<String> {
        self.field(name).map(|field| normalised(&field.text))
    }

    /// A parameter's value, as the name of a set or of another definition.
    pub fn label(&self, name: &str) -> Option<String> {
        self.field(name).map(Field::label)
    }

    pub fn has(&self, name: &str) -> bool {
        self.field(name).is_some()
    }
}
