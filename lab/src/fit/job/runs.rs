//! CalculiX's runs, each in a folder that is named after its deck, so that none is made twice.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};

use crate::input::{MEGABYTE, read_text};
use crate::interrupt;

pub struct Runs {
    program: PathBuf,
    pub folder: PathBuf,
}

/// The name that a run's `.dat` file gets once it is whole.
const FINISHED: &str = "finished.dat";

impl Runs {
    pub fn new(program: Option<&Path>, folder: PathBuf) -> Result<Self> {
        let on_path = |name: &str| {
            let folders = std::env::var_os("PATH").unwrap_or_default();
            let file = Path::new(name).with_extension(std::env::consts::EXE_EXTENSION);
            std::env::split_paths(&folders).map(|folder| folder.join(&file)).find(|path| path.is_file())
        };
        let program = match program {
            Some(path) if path.is_file() => Some(path.to_owned()),
            Some(name) => on_path(&name.to_string_lossy()),
            None => on_path("ccx-logplast").or(on_path("ccx")),
        };
        let program = program.context("CalculiX is not found; name its program with --calculix")?;
        fs::create_dir_all(&folder).with_context(|| format!("cannot write {}", folder.display()))?;
        Ok(Self { program: std::path::absolute(program)?, folder })
    }

    /// The text of the `.dat` file.
    pub fn printed(&self, deck: &[u8], threads: usize) -> Result<String> {
        let mut hasher = DefaultHasher::new();
        (deck, &self.program).hash(&mut hasher);
        let folder = self.folder.join(format!("{:016x}", hasher.finish()));
        if !folder.join(FINISHED).is_file() {
            self.run(deck, &folder, threads)?;
        }
        read_text(&folder.join(FINISHED), 4000 * MEGABYTE)
    }

    fn run(&self, deck: &[u8], folder: &Path, threads: usize) -> Result<()> {
        let log = folder.join("job.log");
        let written = fs::create_dir_all(folder)
            .and(fs::write(folder.join("job.inp"), deck))
            .and(fs::File::create(&log));
        let file = written.with_context(|| format!("cannot write in {}", folder.display()))?;
        let mut command = Command::new(&self.program);
        command.arg("job").current_dir(folder).env("OMP_NUM_THREADS", threads.to_string());
        let child = command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file).spawn();
        let mut child = child.with_context(|| format!("cannot start {}", self.program.display()))?;
        while child.try_wait()?.is_none() && !interrupt::is_ended() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        child.kill()?;
        let status = child.wait()?;
        interrupt::allow();
        let said = String::from_utf8_lossy(&fs::read(&log)?).into_owned();
        match said.lines().find(|line| line.contains("*ERROR")) {
            None if status.success() => Ok(fs::rename(folder.join("job.dat"), folder.join(FINISHED))?),
            error => bail!(
                "CalculiX stopped with \"{}\"; see {}",
                error.map_or(status.to_string(), |it| it.trim().to_owned()),
                log.display()
            ),
        }
    }
}
