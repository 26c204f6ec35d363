//! Places in a deck's files, and the kinds of its lines.

use std::ops::Range;

/// Some bytes of a source, from this line on.
#[derive(Clone)]
pub struct Span {
    pub source: usize,
    pub range: Range<usize>,
    pub line: usize,
}

#[derive(PartialEq)]
pub enum Kind {
    Keyword,
    Data,
    /// A comment, or an empty line.
    Neither,
}

pub fn kind(line: &[u8]) -> Kind {
    match line.trim_ascii_start() {
        [] | [b'*', b'*', ..] | [0x1a] => Kind::Neither,
        [b'*', ..] => Kind::Keyword,
        _ => Kind::Data,
    }
}

/// The length of a byte-order mark.
pub fn mark_len(bytes: &[u8]) -> usize {
    if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 }
}

/// The lines of a span, each with its ending.
pub fn lines(bytes: &[u8], mut rest: Span) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        let text = &bytes[rest.range.clone()];
        let end = text.iter().position(|byte| b"\r\n".contains(byte));
        let len = end.map_or(text.len(), |end| end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 });
        let line = Span { range: rest.range.start..rest.range.start + len, ..rest.clone() };
        (rest.range.start, rest.line) = (line.range.end, rest.line + 1);
        (len > 0).then_some(line)
    })
}
