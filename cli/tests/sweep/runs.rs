//! Runs a deck of CalculiX's suite. Results stay in `target/sweep`, and are reused while nothing has changed.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use logplast_support::calculix::{Attempt, attempts, suite};
use logplast_support::repository;

use crate::results::{self, Fields};

pub struct Run(PathBuf);

#[derive(PartialEq)]
pub enum Ending {
    Finished,
    /// With the error's line.
    Stopped(String),
    Crashed,
}

pub fn text(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

/// The deck whose restart file this one reads, as its heading says.
pub fn predecessor(deck: &str) -> Option<&str> {
    deck.split_once(".rout to ")?.0.rsplit(' ').next()
}

impl Run {
    /// `variant` names the folder, and may force the solver. A deck that restarts goes on from the run `earlier`.
    pub fn new(variant: &str, program: &Path, name: &str, deck: &str, earlier: Option<&Self>) -> Self {
        let run = Self(repository("target/sweep").join(name).join(variant).join(name));
        let mut hasher = DefaultHasher::new();
        (deck, fs::read(program).expect("run scripts/sweep"), earlier.map(|run| run.read("key")))
            .hash(&mut hasher);
        if deck.contains("@LOGPLAST") || earlier.is_some() {
            fs::read(repository("target/release/liblogplast.so"))
                .expect("run scripts/sweep")
                .hash(&mut hasher);
        }
        let key = hasher.finish().to_string();
        if run.read("key") == key {
            return run;
        }

        let folder = run.0.parent().unwrap();
        let _ = fs::remove_dir_all(folder);
        fs::create_dir_all(folder).unwrap();
        let words =
            deck.lines().filter(|line| !line.starts_with("**")).flat_map(|line| line.split(['=', ',']));
        for input in
            words.map(str::trim).filter(|word| word.contains('.') && word.starts_with(char::is_alphabetic))
        {
            if suite().join(input).is_file() {
                let _ = symlink(suite().join(input), folder.join(input));
            }
        }
        if let Some(earlier) = earlier {
            let _ = fs::copy(earlier.file("rout"), run.file("rin"));
        }
        fs::write(run.file("inp"), deck).unwrap();
        let log = fs::File::create(run.file("log")).unwrap();
        // Some decks make CalculiX print the same warning for ever.
        let mut command = Command::new("prlimit");
        command.args(["--fsize=300000000", "--cpu=900", "--core=0"]);
        command.arg(program).arg(name).current_dir(folder).stdout(log.try_clone().unwrap()).stderr(log);
        let forced = ["faer", "spooles"].into_iter().find(|solver| variant.starts_with(solver));
        command.env("LOGPLAST_SOLVER", forced.unwrap_or_default());
        let status = command.env("OMP_NUM_THREADS", "1").env_remove("LD_LIBRARY_PATH").status().unwrap();
        if status.code().is_none() {
            fs::write(run.file("log"), status.to_string()).unwrap();
        }
        fs::write(run.file("code"), status.code().unwrap_or(-1).to_string()).unwrap();
        fs::write(run.file("key"), key).unwrap();
        run
    }

    fn file(&self, ending: &str) -> PathBuf {
        format!("{}.{ending}", self.0.display()).into()
    }

    pub fn read(&self, ending: &str) -> String {
        text(&self.file(ending))
    }

    pub fn ending(&self) -> Ending {
        let log = self.read("log");
        let error = log.lines().find(|line| line.contains("*ERROR") || line.starts_with("ERROR"));
        match (&*self.read("code"), error) {
            ("0", _) if log.contains("Job finished") => Ending::Finished,
            ("0" | "16" | "201", Some(error)) => Ending::Stopped(error.trim().to_owned()),
            _ => Ending::Crashed,
        }
    }

    pub fn fields(&self) -> Fields {
        results::read(&self.read("dat"), &self.read("frd"))
    }

    pub fn attempts(&self) -> Vec<Attempt> {
        attempts(&self.read("sta"))
    }

    /// Its exit code and result files, without the clock.
    pub fn output(&self) -> Vec<String> {
        let all = ["code", "dat", "frd", "sta", "mtx"].map(|ending| self.read(ending)).join("\n");
        all.lines()
            .filter(|line| !line.contains("1UDATE") && !line.contains("1UTIME"))
            .map(str::to_owned)
            .collect()
    }
}
