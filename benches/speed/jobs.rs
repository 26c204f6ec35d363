//! Whole CalculiX jobs: our build with logplast, against the unedited one with its own plasticity.

use std::fs;
use std::process::Stdio;
use std::time::Instant;

use logplast_support::calculix::{Build, attempts, card, tables};
use logplast_support::materials::steel;
use logplast_support::meshes::{grid, notched_bar};
use logplast_support::necking::voce_table;

struct Model {
    mesh: String,
    /// The increment's share of the step, and the end's displacement.
    increment: f64,
    motion: &'static str,
}

impl Model {
    fn block(counts: [usize; 3], increment: f64) -> Self {
        Self { mesh: grid("C3D8", &counts), increment, motion: "X1,1,1,0.15\nX1,2,3,0" }
    }

    fn deck(&self, material: &str) -> String {
        let Self { mesh, increment, motion } = self;
        format!(
            "{mesh}{material}*BOUNDARY\nX0,1,3\n*STEP,NLGEOM\n*STATIC,DIRECT\n{increment},1\n*BOUNDARY\n{motion}\n\
             *NODE PRINT,NSET=X1,TOTALS=ONLY\nRF\n*END STEP\n"
        )
    }

    fn with_logplast(&self) -> String {
        let name = "@LOGPLAST_CCX@A";
        self.deck(&format!(
            "*MATERIAL,NAME={name}\n{}*SOLID SECTION,ELSET=EALL,MATERIAL={name}\n",
            card(&steel())
        ))
    }

    fn built_in(&self) -> String {
        let table: String =
            voce_table(150).iter().map(|[stress, strain]| format!("{stress:.4},{strain:.8}\n")).collect();
        self.deck(&format!(
            "*MATERIAL,NAME=A\n*ELASTIC\n206900,0.29\n*PLASTIC\n{table}*SOLID SECTION,ELSET=EALL,MATERIAL=A\n"
        ))
    }
}

struct Cost {
    unknowns: String,
    cpu: f64,
    wall: f64,
    megabytes: f64,
    iterations: usize,
    force: f64,
}

fn cost(build: Build, deck: &str, threads: &str) -> Cost {
    let (mut job, started) = (build.job(deck), Instant::now());
    let log = fs::File::create(job.file("job.log")).expect("the log");
    let process = job
        .command
        .env("OMP_NUM_THREADS", threads)
        .stdin(Stdio::null())
        .stdout(log)
        .spawn()
        .map(|it| it.id());
    // SAFETY: zeros are a valid `rusage`, and nothing else waits for this child.
    let usage = unsafe {
        let (mut status, mut usage) = (0, std::mem::zeroed::<libc::rusage>());
        libc::wait4(process.expect("ccx starts") as libc::pid_t, &mut status, 0, &mut usage);
        assert_eq!(status, 0, "the job has failed");
        usage
    };
    let read = |name| fs::read_to_string(job.file(name)).expect("a result");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64;
    let log = read("job.log");
    let unknowns = log.split("number of equations").nth(1).and_then(|rest| rest.split_whitespace().next());
    Cost {
        unknowns: unknowns.expect("a count").to_owned(),
        cpu: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        wall: started.elapsed().as_secs_f64(),
        megabytes: usage.ru_maxrss as f64 / 1024.0,
        iterations: attempts(&read("job.sta")).iter().map(|it| it.iterations).sum(),
        force: tables(&read("job.dat")).last().expect("a force").rows[0]
            .iter()
            .map(|it| it * it)
            .sum::<f64>()
            .sqrt(),
    }
}

/// For each count of threads the middle one by its time, of one, three or five runs as their length allows. They take turns.
fn usual_costs<const N: usize>(build: Build, deck: &str, threads: [&str; N]) -> [Cost; N] {
    let (started, mut all) = (Instant::now(), threads.map(|_| Vec::new()));
    for _ in (0..5).take_while(|round| round % 2 == 0 || started.elapsed().as_secs() < 50 * N as u64) {
        all.iter_mut().zip(threads).for_each(|(costs, threads)| costs.push(cost(build, deck, threads)));
    }
    all.map(|mut costs| {
        costs.sort_by(|a, b| a.wall.total_cmp(&b.wall));
        costs.swap_remove(costs.len() / 2)
    })
}

/// Those whose name contains `filter`.
pub fn against_built_in(filter: &str) {
    println!(
        "| Job | Unknowns | Iterations | CPU seconds | Ratio | Peak memory, MB | Two threads over one | Force |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    let plate = Model { mesh: grid("C3D8I", &[24, 16, 2]), increment: 0.1, motion: "X1,3,3,3" };
    let notched = Model { mesh: notched_bar([30, 13, 10]), increment: 0.5, motion: "X1,1,1,0.06\nX1,2,3,0" };
    let models = [
        ("block, C3D8", Model::block([30, 25, 21], 0.5)),
        ("plate, C3D8I", plate),
        ("notched bar, C3D10", notched),
    ];
    for (name, model) in models.iter().filter(|it| it.0.contains(filter)) {
        let [ours, on_two] = usual_costs(Build::OURS, &model.with_logplast(), ["1", "2"]);
        let [theirs] = usual_costs(Build::UNEDITED, &model.built_in(), ["1"]);
        println!(
            "| {name} | {} | {} for {} | {:.1} for {:.1} | {:.2} | {:.0} for {:.0} | {:.2} | {:+.2} % |",
            ours.unknowns,
            ours.iterations,
            theirs.iterations,
            ours.cpu,
            theirs.cpu,
            ours.cpu / theirs.cpu,
            ours.megabytes,
            theirs.megabytes,
            on_two.wall / ours.wall,
            100.0 * (ours.force / theirs.force - 1.0)
        );
    }
}

pub fn sizes() {
    println!("\n| Unknowns of a cube | CPU seconds an iteration | Peak memory, MB |\n|---|---|---|");
    for side in [14, 21, 32, 46] {
        let ours = cost(Build::OURS, &Model::block([side; 3], 1.0).with_logplast(), "1");
        println!("| {} | {:.2} | {:.0} |", ours.unknowns, ours.cpu / ours.iterations as f64, ours.megabytes);
    }
}
