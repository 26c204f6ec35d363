//! Runs jobs in the CalculiX that `scripts/calculix` builds, and reads their results.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::repository;

/// One of the programs that `scripts/test` builds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Build {
    /// 2.20, and else the one chosen last.
    pub is_old: bool,
    /// Without our edits, as other people build it.
    pub is_unedited: bool,
}

impl Build {
    pub const OURS: Self = Self { is_old: false, is_unedited: false };
    pub const OURS_2_20: Self = Self { is_old: true, is_unedited: false };
    pub const UNEDITED: Self = Self { is_old: false, is_unedited: true };
    pub const UNEDITED_2_20: Self = Self { is_old: true, is_unedited: true };

    pub fn program(self) -> PathBuf {
        let ours = repository(if self.is_old { "target/calculix/2.20/ccx" } else { "target/calculix/ccx" });
        let ours = ours.canonicalize().unwrap_or(ours);
        if self.is_unedited { ours.with_file_name("ccx-unedited") } else { ours }
    }

    pub fn job(self, deck: &str) -> Job {
        Job::with_program(deck, &self.program())
    }
}

/// A folder with a deck named `job`.
pub struct Job {
    folder: TempDir,
    pub command: Command,
}

/// A table of a `.dat` file.
pub struct Table {
    pub title: String,
    pub time: f64,
    pub rows: Vec<Vec<f64>>,
}

/// A line of a `.sta` file.
pub struct Attempt {
    pub converged: bool,
    pub iterations: usize,
    pub total_time: f64,
}

pub struct Results {
    pub succeeded: bool,
    /// Standard output and standard error.
    pub log: String,
    pub dat: String,
    pub tables: Vec<Table>,
    pub attempts: Vec<Attempt>,
    pub elapsed: Duration,
}

impl Job {
    /// A job on one thread, which loads `target/release/liblogplast.so`.
    pub fn new(deck: &str) -> Self {
        Build::OURS.job(deck)
    }

    pub fn with_program(deck: &str, program: &Path) -> Self {
        assert!(program.exists(), "{} is missing: run scripts/test", program.display());
        let folder = tempfile::tempdir().expect("a temporary folder");
        fs::write(folder.path().join("job.inp"), deck).expect("the deck is written");
        let mut command = Command::new(program);
        command.arg("job").current_dir(&folder).env("OMP_NUM_THREADS", "1").env_remove("LD_LIBRARY_PATH");
        Self { folder, command }
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs to the end or to an error, and tells `progress` the time reached now and then.
    pub fn watch(&mut self, mut progress: impl FnMut(f64)) -> Results {
        let log = fs::File::create(self.file("job.log")).expect("the log is created");
        let errors = log.try_clone().expect("the log is shared");
        let started = Instant::now();
        let mut child =
            self.command.stdin(Stdio::null()).stdout(log).stderr(errors).spawn().expect("ccx starts");
        let read =
            |name| String::from_utf8_lossy(&fs::read(self.file(name)).unwrap_or_default()).into_owned();
        let mut polls = 0;
        let status = loop {
            if let Some(status) = child.try_wait().expect("ccx can be waited for") {
                break status;
            }
            polls += 1;
            if polls % 50 == 0 {
                progress(attempts(&read("job.sta")).last().map_or(0.0, |attempt| attempt.total_time));
            }
            std::thread::sleep(Duration::from_millis(4));
        };
        let (elapsed, log, dat) = (started.elapsed(), read("job.log"), read("job.dat"));
        let succeeded = status.success() && !log.contains("*ERROR");
        Results { succeeded, log, tables: tables(&dat), dat, attempts: attempts(&read("job.sta")), elapsed }
    }

    /// Runs a job that must succeed.
    #[track_caller]
    pub fn run(&mut self) -> Results {
        self.watch(|_| {}).expect_success()
    }
}

impl Results {
    #[track_caller]
    pub fn expect_success(self) -> Self {
        let lines: Vec<_> = self.log.lines().collect();
        assert!(self.succeeded, "CalculiX failed:\n{}", lines[lines.len().saturating_sub(30)..].join("\n"));
        self
    }

    /// The tables whose title contains `title`, in order of time.
    pub fn all<'a>(&'a self, title: &'a str) -> impl Iterator<Item = &'a Table> {
        self.tables.iter().filter(move |table| table.title.contains(title))
    }

    #[track_caller]
    pub fn last<'a>(&'a self, title: &'a str) -> &'a Table {
        self.all(title).last().unwrap_or_else(|| panic!("the job printed no {title}"))
    }

    pub fn iterations(&self) -> usize {
        self.attempts.iter().map(|attempt| attempt.iterations).sum()
    }

    pub fn cutbacks(&self) -> usize {
        self.attempts.iter().filter(|attempt| !attempt.converged).count()
    }
}

impl Table {
    /// The last `count` columns of all rows: the values, without the labels.
    pub fn values(&self, count: usize) -> Vec<f64> {
        self.rows.iter().flat_map(|row| row[row.len() - count..].to_vec()).collect()
    }
}

pub fn tables(dat: &str) -> Vec<Table> {
    let mut tables = Vec::<Table>::new();
    for line in dat.lines() {
        let numbers: Vec<f64> = line.split_whitespace().map_while(number).collect();
        if let (false, Some(table)) = (numbers.is_empty(), tables.last_mut()) {
            table.rows.push(numbers);
        } else if let Some((title, time)) = line.split_once(" and time ") {
            tables.push(Table {
                title: title.trim().to_owned(),
                time: number(time.trim()).unwrap_or(f64::NAN),
                rows: vec![],
            });
        } else if line.contains("O U T P U T") || line.contains("F A C T O R") || line.contains("M A S S") {
            tables.push(Table { title: line.replace(' ', ""), time: f64::NAN, rows: vec![] });
        }
    }
    tables
}

/// Fortran drops the E before an exponent of three digits.
fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let (mantissa, exponent) = word.rsplit_once('-').filter(|parts| parts.0.contains('.'))?;
        format!("{mantissa}e-{exponent}").parse().ok()
    })
}

pub fn attempts(sta: &str) -> Vec<Attempt> {
    let attempt = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        let (iterations, total_time) = (words.get(3)?.parse().ok()?, words.get(4)?.parse().ok()?);
        Some(Attempt { converged: !words[2].ends_with('U'), iterations, total_time })
    };
    sta.lines().filter_map(attempt).collect()
}

/// `*USER MATERIAL` and `*DEPVAR`, with the constants at each temperature.
pub fn card_at(tables: &[(f64, &[f64])]) -> String {
    let props = tables[0].1;
    let mut card = format!("*USER MATERIAL,CONSTANTS={}\n", props.len());
    for (temperature, props) in tables {
        for line in [props, &[*temperature][..]].concat().chunks(8) {
            card += &(line.iter().map(|value| format!("{value:.12e}")).collect::<Vec<_>>().join(",") + "\n");
        }
    }
    card + &format!(
        "*DEPVAR\n{}\n",
        logplast::Material::new(props).map_or(10, |material| material.state_len(false))
    )
}

pub fn card(props: &[f64]) -> String {
    card_at(&[(0.0, props)])
}

/// A deck of `examples/` with its included files in place.
pub fn example(name: &str) -> String {
    let read =
        |name: &str| fs::read_to_string(repository("examples").join(name)).expect("the example exists");
    let expand = |line: &str| line.strip_prefix("*INCLUDE,INPUT=").map_or(format!("{line}\n"), read);
    read(name).lines().map(expand).collect()
}

/// The folder of CalculiX's own test decks.
pub fn suite() -> PathBuf {
    repository("target/calculix/suite")
}

pub fn test_deck(name: &str) -> String {
    let bytes = fs::read(suite().join(format!("{name}.inp"))).expect("run scripts/calculix --suite");
    String::from_utf8_lossy(&bytes).into_owned()
}
