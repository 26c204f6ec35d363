//! A deck as its files and keywords, and edits to it.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::keyword::{Field, Keyword, Line};
use super::span::{self, Span};
use crate::input::parse_number;

/// A `<name>` whose value only Abaqus can work out.
#[derive(Debug)]
pub struct Unresolved(pub String);

impl std::fmt::Display for Unresolved {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} is not a plain number in *PARAMETER", self.0)
    }
}

impl std::error::Error for Unresolved {}

pub struct Deck {
    /// The main file, then one for each `*INCLUDE`.
    pub sources: Vec<Source>,
    /// In the order that a host reads them, without `*INCLUDE`.
    pub keywords: Vec<Keyword>,
    /// The places of the keywords of each name.
    pub(super) by_name: HashMap<String, Vec<usize>>,
    pub(super) parameters: HashMap<String, f64>,
}

pub struct Source {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// The `*INCLUDE` line that brought it in, and the name given there.
    pub included_by: Option<(Span, PathBuf)>,
}

impl Deck {
    /// Anything that is not named as a material file is a deck, if it is named as one or starts like one.
    pub fn is_deck(path: &Path) -> bool {
        let ends_in = |ending: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        let starts_with_keyword = || {
            let mut start = [0; 512];
            let len = std::fs::File::open(path)
                .and_then(|mut file| std::io::Read::read(&mut file, &mut start))
                .unwrap_or(0);
            start[..len].iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'*')
        };
        ends_in("inp") || (!ends_in("toml") && path.is_file() && starts_with_keyword())
    }

    pub fn bytes(&self, span: &Span) -> &[u8] {
        &self.sources[span.source].bytes[span.range.clone()]
    }

    /// "file:line".
    pub fn place(&self, span: &Span) -> String {
        format!("{}:{}", self.sources[span.source].path.display(), span.line)
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Keyword> + use<'a> {
        self.by_name.get(name).into_iter().flatten().map(|&index| &self.keywords[index])
    }

    /// The keywords whose name is wanted, in their order. Materials ask often, so no search passes the others.
    pub fn named(&self, wanted: impl Fn(&str) -> bool) -> impl DoubleEndedIterator<Item = &Keyword> {
        let mut places: Vec<_> = self.by_name.iter().filter(|it| wanted(it.0)).flat_map(|it| it.1).collect();
        places.sort_unstable();
        places.into_iter().map(|&index| &self.keywords[index])
    }

    /// The place of one of its own keywords.
    pub fn index(&self, keyword: &Keyword) -> usize {
        self.keywords.partition_point(|other| std::ptr::from_ref(other) < keyword)
    }

    /// Its own files, and those that its keywords name.
    pub fn files(&self) -> Vec<PathBuf> {
        let named =
            self.keywords.iter().filter_map(|keyword| keyword.field("INPUT").or(keyword.field("FILE")));
        let beside = named.flat_map(|name| {
            [crate::output::folder(&self.sources[0].path).join(&name.text), PathBuf::from(&name.text)]
        });
        self.sources.iter().map(|source| source.path.clone()).chain(beside).collect()
    }

    /// A keyword's data lines, without comments and empty lines.
    pub fn data<'a>(&'a self, keyword: &'a Keyword) -> impl Iterator<Item = Line> + 'a {
        let lines =
            keyword.data.iter().flat_map(|span| span::lines(&self.sources[span.source].bytes, span.clone()));
        lines
            .filter(|span| span::kind(self.bytes(span)) == span::Kind::Data)
            .map(|span| Line::new(self.bytes(&span), span))
    }

    /// An empty field is zero, as in the hosts.
    pub fn number(&self, field: &Field) -> Result<f64> {
        let (text, place) = (field.text.replace(' ', ""), || self.place(&field.span));
        match text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            Some(name) => {
                Ok(*self.parameters.get(name).ok_or_else(|| Unresolved(format!("{text} ({})", place())))?)
            }
            None if text.is_empty() => Ok(0.0),
            None => parse_number(&text)
                .with_context(|| format!("{}: \"{}\" is not a number", place(), field.text)),
        }
    }

    pub fn numbers(&self, line: &Line) -> Result<Vec<f64>> {
        line.fields.iter().map(|field| self.number(field)).collect()
    }

    /// The deck with some spans replaced. An included file that has changes takes the place of its
    /// `*INCLUDE`, so that no other file need be written.
    pub fn edited(&self, edits: Vec<(Span, Vec<u8>)>) -> Vec<u8> {
        let mut by_source = vec![vec![]; self.sources.len()];
        edits.into_iter().for_each(|(span, text)| by_source[span.source].push((span.range, text)));
        // A file comes after the one that includes it.
        for (index, source) in self.sources.iter().enumerate().rev() {
            let mut edits = std::mem::take(&mut by_source[index]);
            if edits.is_empty() && index > 0 {
                continue;
            }
            // The materials of one composite section each ask for the same lines.
            let mut seen = HashSet::new();
            edits.retain(|edit| seen.insert(edit.clone()));
            edits.sort_by_key(|edit| (edit.0.start, edit.0.end));
            let (mut text, mut done) = (Vec::with_capacity(source.bytes.len()), 0);
            for (range, replacement) in edits {
                text.extend([&source.bytes[done..range.start], &replacement].into_iter().flatten());
                done = range.end;
            }
            text.extend(&source.bytes[done..]);
            let Some((line, _)) = &source.included_by else { return text };
            text.drain(..span::mark_len(&text));
            if text.last().is_some_and(|last| !b"\r\n".contains(last)) {
                text.extend(self.line_ending(line).as_bytes());
            }
            by_source[line.source].push((line.range.clone(), text));
        }
        unreachable!("the first source is the main file")
    }

    /// The edit that puts lines before a keyword.
    pub fn lines_before(&self, keyword: &Keyword, lines: &str) -> (Span, Vec<u8>) {
        let start = keyword.span.range.start;
        let text = lines.replace('\n', self.line_ending(&keyword.span));
        (Span { range: start..start, ..keyword.span.clone() }, text.into_bytes())
    }

    /// The edit that puts lines after a keyword's data.
    pub fn lines_after(&self, keyword: &Keyword, lines: &str) -> (Span, Vec<u8>) {
        let last = self.data(keyword).last().map_or(keyword.span.clone(), |line| line.span);
        let start =
            if self.bytes(&last).ends_with(b"\n") || self.bytes(&last).ends_with(b"\r") { "" } else { "\n" };
        let text = format!("{start}{lines}").replace('\n', self.line_ending(&keyword.span));
        (Span { range: last.range.end..last.range.end, ..last }, text.into_bytes())
    }

    /// The edit that gives a keyword one more parameter.
    pub fn with_parameter(&self, keyword: &Keyword, parameter: &str) -> (Span, Vec<u8>) {
        let text = self.bytes(&keyword.span).trim_ascii_end();
        let (end, comma) =
            (keyword.span.range.start + text.len(), if text.ends_with(b",") { "" } else { "," });
        (Span { range: end..end, ..keyword.span.clone() }, format!("{comma}{parameter}").into_bytes())
    }

    /// The edit that takes a parameter without a value from a keyword.
    pub fn without_parameter(&self, keyword: &Keyword, parameter: &str) -> Option<(Span, Vec<u8>)> {
        let (field, start) = (&keyword.field(parameter)?.span, keyword.span.range.start);
        let before = &self.bytes(&keyword.span)[..field.range.end - start];
        let range =
            start + before.iter().rposition(|&byte| byte == b',')?..start + before.trim_ascii_end().len();
        Some((Span { range, ..field.clone() }, vec![]))
    }

    pub fn line_ending(&self, span: &Span) -> &'static str {
        ["\r\n", "\r"]
            .into_iter()
            .find(|ending| self.bytes(span).ends_with(ending.as_bytes()))
            .unwrap_or("\n")
    }
}
