//! Reading files as people really save them.

mod layout;
mod number;
mod spreadsheet;
pub mod table;
pub mod units;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub use number::{brief, parse_cell, parse_number, rounded, shortest};

pub const MEGABYTE: u64 = 1_000_000;

/// A file's bytes, unless it has more than `limit`.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let too_large =
        || format!("{} is too large: the limit is {} MB", path.display(), limit.div_ceil(MEGABYTE));
    let cannot_read = || format!("cannot read {}", path.display());
    let file = File::open(path).with_context(cannot_read)?;
    let size = file.metadata().with_context(cannot_read)?.len();
    ensure!(size <= limit, too_large());
    // A pipe has no size to ask for.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).with_context(cannot_read)?;
    ensure!(bytes.len() as u64 <= limit, too_large());
    Ok(bytes)
}

/// The bytes as UTF-8 if they are UTF-16, which shows in its mark or in its zeros; else as they are.
pub fn narrowed(path: &Path, bytes: Vec<u8>) -> Result<Vec<u8>> {
    let zeros_at = |parity: usize| {
        bytes.iter().take(200).skip(parity).step_by(2).filter(|&&byte| byte == 0).count() * 4
            > bytes.len().min(200)
    };
    let wide = match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => {
            Some(encoding).filter(|&encoding| encoding == UTF_16LE || encoding == UTF_16BE)
        }
        None => [(UTF_16LE, 1), (UTF_16BE, 0)]
            .into_iter()
            .find(|&(_, parity)| zeros_at(parity))
            .map(|found| found.0),
    };
    let bytes = wide.map(|encoding| encoding.decode(&bytes).0.into_owned().into_bytes()).unwrap_or(bytes);
    if bytes.iter().take(4096).any(|&byte| byte == 0) {
        bail!("{} is not a text file; save it as text", path.display());
    }
    Ok(bytes)
}

/// UTF-8 where it is valid, and else Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), str::to_owned)
}

/// A file's text, with plain line feeds.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    text_of(path, read_bytes(path, limit)?)
}

fn text_of(path: &Path, bytes: Vec<u8>) -> Result<String> {
    let text = decode(&narrowed(path, bytes)?);
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    };
    // Old Windows programs end a file with Ctrl-Z.
    Ok(text.strip_suffix('\u{1a}').map(str::to_owned).unwrap_or(text))
}

/// "did you mean …?" with the nearest of the names, or else a list of them all.
pub fn suggestion<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let (names, wrong): (Vec<_>, _) = (names.into_iter().collect(), wrong.to_lowercase());
    let distance = |name: &&&str| strsim::damerau_levenshtein(&wrong, &name.to_lowercase());
    let nearest = names.iter().min_by_key(distance).filter(|name| distance(name) <= 1 + name.len() / 4);
    match nearest.or(names.iter().find(|name| wrong.len() > 3 && name.to_lowercase().contains(&wrong))) {
        Some(name) => format!("did you mean \"{name}\"?"),
        None if names.is_empty() => "none is allowed here".to_owned(),
        None => format!("known are {}", names.join(", ")),
    }
}
