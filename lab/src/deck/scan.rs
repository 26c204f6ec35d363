//! Finds a deck's keywords, and follows its `*INCLUDE`s.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::keyword::normalised;
use super::span::{Kind, kind, lines, mark_len};
use super::text::Source;
use super::{Deck, Keyword, Span};
use crate::input::{MEGABYTE, decode, narrowed, read_bytes};
use crate::output::folder;

/// With all its included files.
const LIMIT: u64 = 1000 * MEGABYTE;
const MOST_FILES: usize = 10_000;
const DEEPEST: usize = 50;

/// Abaqus continues a keyword after a comma, but a comma may also just trail.
fn continues(keyword: &[u8], next: &[u8]) -> bool {
    let is_flag = || {
        ["UNSYMM", "COMPOSITE", "PARAMETERS", "NLGEOM", "EXPLICIT"]
            .contains(&normalised(&decode(next)).trim_end_matches(','))
    };
    keyword.trim_ascii_end().ends_with(b",")
        && kind(next) == Kind::Data
        && (next.contains(&b'=') || is_flag())
}

impl Deck {
    pub fn read(path: &Path) -> Result<Self> {
        let mut deck = Self {
            sources: vec![],
            keywords: vec![],
            by_name: Default::default(),
            parameters: Default::default(),
        };
        deck.include(path.to_owned(), None, &mut vec![], &mut { LIMIT })?;
        ensure!(
            !deck.keywords.is_empty(),
            "{} is no deck: no line starts with a keyword such as *MATERIAL",
            path.display()
        );
        for (index, keyword) in deck.keywords.iter().enumerate() {
            deck.by_name.entry(keyword.name.clone()).or_default().push(index);
        }
        deck.parameters = deck.read_parameters();
        Ok(deck)
    }

    /// `open` lists the files that are being read, and `room` is the size that is left.
    fn include(
        &mut self,
        path: PathBuf,
        included_by: Option<(Span, PathBuf)>,
        open: &mut Vec<PathBuf>,
        room: &mut u64,
    ) -> Result<()> {
        let place =
            included_by.as_ref().map(|(line, _)| format!("{}: ", self.place(line))).unwrap_or_default();
        let identity = path.canonicalize().unwrap_or(path.clone());
        ensure!(!open.contains(&identity), "{place}the *INCLUDE of {} is circular", path.display());
        ensure!(
            open.len() < DEEPEST && self.sources.len() < MOST_FILES,
            "{place}more than {MOST_FILES} included files, or {DEEPEST} deep"
        );
        let bytes = read_bytes(&path, *room)
            .and_then(|bytes| narrowed(&path, bytes))
            .map_err(|error| anyhow::anyhow!("{place}{error:#}"))?;
        *room = room.saturating_sub(bytes.len() as u64);
        let index = self.sources.len();
        self.sources.push(Source { path, bytes: vec![], included_by });

        open.push(identity);
        let mut lines =
            lines(&bytes, Span { source: index, range: mark_len(&bytes)..bytes.len(), line: 1 }).peekable();
        while let Some(mut span) = lines.next() {
            if kind(&bytes[span.range.clone()]) != Kind::Keyword {
                self.add_data(span);
                continue;
            }
            while let Some(next) =
                lines.next_if(|next| continues(&bytes[span.range.clone()], &bytes[next.range.clone()]))
            {
                span.range.end = next.range.end;
            }
            let keyword = Keyword::new(&bytes[span.range.clone()], span.clone());
            if keyword.name == "INCLUDE" {
                let name = keyword
                    .field("INPUT")
                    .with_context(|| format!("{}: *INCLUDE needs INPUT=", self.place(&span)))?;
                // Hosts look in the job's folder. The deck may come from Windows.
                let places = [name.text.clone(), name.text.replace('\\', "/")].map(|name| {
                    [0, index].map(|source| self.sources[source].path.with_file_name("").join(&name))
                });
                let path =
                    places.as_flattened().iter().find(|path| path.exists()).unwrap_or(&places[0][0]).clone();
                self.include(path, Some((span, PathBuf::from(&name.text))), open, room)?;
            } else {
                self.keywords.push(keyword);
            }
        }
        open.pop();
        drop(lines);
        self.sources[index].bytes = bytes;
        Ok(())
    }

    fn add_data(&mut self, line: Span) {
        let Some(keyword) = self.keywords.last_mut() else { return };
        match keyword.data.last_mut() {
            Some(last) if last.source == line.source && last.range.end == line.range.start => {
                last.range.end = line.range.end
            }
            _ => keyword.data.push(line),
        }
    }

    /// The included names that a job in another folder would not find.
    pub fn includes_missing_from(&self, job: &Path) -> Vec<&Path> {
        let names = self.sources.iter().filter_map(|source| Some(&*source.included_by.as_ref()?.1));
        names.filter(|name| !folder(job).join(name).exists()).collect()
    }
}
