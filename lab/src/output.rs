//! Results: on standard output, or in a file that is written whole or not at all.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::deck::Deck;
use crate::messages::{self, say};

/// Writes to a file, or to standard output if there is none.
pub fn emit(path: Option<&Path>, bytes: &[u8]) -> Result<()> {
    crate::interrupt::allow();
    let Some(path) = path else {
        // A reader such as `head` may have seen enough.
        return match std::io::stdout().write_all(bytes) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(error).context("cannot write to standard output")
            }
            _ => Ok(()),
        };
    };
    replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
    say!("wrote {}", path.display());
    Ok(())
}

fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let existing = fs::metadata(path).ok();
    if !is_plain(path) {
        return Ok(fs::OpenOptions::new().write(true).open(path)?.write_all(bytes)?);
    }
    let path = path.canonicalize().unwrap_or(path.to_owned());
    let mut file = tempfile::Builder::new().make_in(folder(&path), |name| fs::File::create_new(name))?;
    file.write_all(bytes)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}

/// Whether this is a file or may become one. A device or a pipe must stay what it is.
fn is_plain(path: &Path) -> bool {
    let is_named = |device: &&str| path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(device));
    let is_windows_device = cfg!(windows) && ["NUL", "CON"].iter().any(is_named);
    !is_windows_device && (path.is_file() || !path.exists())
}

pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses, before any work, an output that is also an input, a file of an input deck or another output, or that has no folder.
pub fn check_targets<'a>(
    outputs: &[Option<&Path>],
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let overwrites = outputs.iter().flatten().any(|output| output.is_file());
    let with_its_parts = |input: &Path| match overwrites && input.is_file() && Deck::is_deck(input) {
        true => Deck::read(input).map_or(vec![input.to_owned()], |deck| deck.files()),
        false => vec![input.to_owned()],
    };
    let mut taken: Vec<_> =
        inputs.into_iter().flat_map(with_its_parts).filter_map(|input| input.canonicalize().ok()).collect();
    for output in outputs.iter().flatten().filter(|output| is_plain(output)) {
        let folder =
            folder(output).canonicalize().with_context(|| format!("cannot write {}", output.display()))?;
        let full = output.canonicalize().unwrap_or(folder.join(output.file_name().unwrap_or_default()));
        ensure!(
            !taken.contains(&full),
            "{} is an input or another output, and is not overwritten",
            output.display()
        );
        taken.push(full);
    }
    Ok(())
}

#[derive(clap::Args, Default)]
pub struct PlotOptions {
    /// Where to write the SVG plot [default: named after the output, or else the input]
    #[arg(long, value_name = "FILE", global = true)]
    pub plot: Option<PathBuf>,
    /// Write no plot
    #[arg(long, conflicts_with = "plot", global = true)]
    pub no_plot: bool,
}

impl PlotOptions {
    pub fn path(&self, default: PathBuf) -> Option<PathBuf> {
        (!self.no_plot).then(|| self.plot.clone().unwrap_or(default))
    }
}

/// A name for a further output: beside the main one, or else in the current folder, after the input.
pub fn companion(output: Option<&Path>, input: &Path, ending: &str) -> PathBuf {
    let output = output.filter(|output| is_plain(output));
    let name =
        format!("{}{ending}", output.unwrap_or(input).file_stem().unwrap_or_default().to_string_lossy());
    output.map_or(PathBuf::from(&name), |output| output.with_file_name(&name))
}

/// A user's text as a CSV cell that no spreadsheet takes for a formula.
pub fn csv_text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

/// A bar on standard error, if that is a terminal.
pub fn progress(what: &'static str, length: usize) -> ProgressBar {
    if messages::are_kept() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("a valid template");
    ProgressBar::new(length as u64).with_style(style).with_message(what).with_finish(ProgressFinish::AndClear)
}
