//! What must hold in every element and every procedure of CalculiX, however the increments fall. A miss is allowed
//! only where `check` names the trap. `LOGPLAST_CASES=all` runs every combination, and other words
//! choose those that have them, as in `LOGPLAST_CASES="heat CAX"`.

use std::fs;

use logplast_support::calculix::{Job, Results, card};
use logplast_support::elements::{ALL, Element};

use crate::Folder;

const NAME: &str = "@LOGPLAST_CCX@M";
const K: f64 = 400.0;
const YOUNG: f64 = 2e5;
const STRAIN: f64 = 0.2;
/// Waves cross the unit body a few hundred times in the unit of time.
const DENSITY: f64 = 1.0;
const CAPACITY: f64 = 3.6;

const PROCEDURES: [&str; 6] = [
    "STATIC",
    "VISCO,CETOL=1",
    "COUPLED TEMPERATURE-DISPLACEMENT",
    "UNCOUPLED TEMPERATURE-DISPLACEMENT",
    "DYNAMIC,ALPHA=-0.3",
    "DYNAMIC,EXPLICIT",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Increments {
    Few,
    Many,
    /// One that is too large, with too few iterations.
    CutBack,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    element: Element,
    procedure: &'static str,
    increments: Increments,
}

/// The largest relative miss, or why there is none.
type Miss = Result<f64, String>;

fn largest_miss(values: impl IntoIterator<Item = f64>, expected: f64) -> Miss {
    values
        .into_iter()
        .map(|value| (value / expected - 1.0).abs())
        .reduce(f64::max)
        .ok_or("nothing is printed".to_owned())
}

fn finished(mut job: Job) -> Result<Results, String> {
    let results = job.watch(|_| {});
    let error = results.log.lines().find(|line| line.contains("*ERROR")).unwrap_or("it crashes").to_owned();
    if results.succeeded { Ok(results) } else { Err(error) }
}

/// One state variable, counted from 1, at each point.
fn state(results: &Results, number: usize) -> Vec<f64> {
    results
        .all("state variables")
        .last()
        .map_or(vec![], |table| table.rows.iter().map(|row| row[1 + number]).collect())
}

/// Shells and beams print in their own axes.
fn pull_stresses(results: &Results) -> impl Iterator<Item = f64> {
    results.last("stresses").rows.iter().map(|row| row[2..5].iter().copied().fold(0.0, f64::max))
}

impl Case {
    fn conducts(self) -> bool {
        self.procedure.contains("TEMPERATURE")
    }

    /// The stress and γ of a pull over those of uniaxial stress.
    fn constraint(self) -> f64 {
        if self.element.is(&["CPE"]) { 2.0 / 3f64.sqrt() } else { 1.0 }
    }

    fn gamma(self) -> f64 {
        self.constraint() * (STRAIN - K / YOUNG)
    }

    fn model(self, poisson: f64, laws: &[f64]) -> String {
        // Implicit steps have next to no inertia.
        let density = if self.procedure.contains("EXPLICIT") { DENSITY } else { 1e-6 };
        let ramp: String = (0..=40)
            .map(|n| f64::from(n) / 40.0)
            .map(|t| format!("{t},{:.9}\n", if t < 0.2 { t * t / 0.36 } else { (t - 0.1) / 0.9 }))
            .collect();
        format!(
            "*MATERIAL,NAME={NAME}\n{}*DENSITY\n{density:e}\n*SPECIFIC HEAT\n{:e}\n*CONDUCTIVITY\n50\n{}\
            *INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,0\n*AMPLITUDE,NAME=RAMP,TIME=TOTAL TIME\n{ramp}",
            card(&[&[101.0, YOUNG, poisson], laws].concat()),
            CAPACITY / density,
            self.element.model(NAME).0
        )
    }

    fn step(self, nlgeom: bool, duration: f64, loads: &str) -> String {
        let (size, controls) = match self.increments {
            Increments::Few => (0.25, ""),
            Increments::Many => (0.01, ""),
            Increments::CutBack => (duration, "*CONTROLS,PARAMETERS=TIME INCREMENTATION\n4,8,9,4,10,4,,12\n"),
        };
        format!(
            "*STEP,{}INC=100000\n{controls}*{}\n{size},{duration},1e-9,{size}\n{loads}*EL PRINT,ELSET=EALL,FREQUENCY=100000\nS,SDV\n{}*END STEP\n",
            if nlgeom { "NLGEOM," } else { "" },
            self.procedure,
            if self.conducts() { "*NODE PRINT,NSET=NALL,FREQUENCY=100000\nNT\n" } else { "" }
        )
    }

    fn pull(self, duration: f64) -> String {
        self.step(true, duration, &format!("*BOUNDARY,AMPLITUDE=RAMP\nY1,2,2,{:.9}\n", STRAIN.exp_m1()))
    }

    fn uniform(self, run: &mut Runner) -> Miss {
        let results = run(self.model(0.3, &[301.0, K, 0.0]) + &self.pull(1.0))?;
        // Nothing damps the pressure waves of an explicit step, so there the stress is von Mises'.
        let mises = |row: &Vec<f64>| {
            (0.5 * (0..3).map(|a| (row[2 + a] - row[2 + (a + 1) % 3]).powi(2)).sum::<f64>()).sqrt()
        };
        let stress = match self.procedure.contains("EXPLICIT") {
            true => largest_miss(results.last("stresses").rows.iter().map(mises), K),
            false => largest_miss(pull_stresses(&results), self.constraint() * K),
        };
        Ok(largest_miss(state(&results, 1), self.gamma())?.max(stress?))
    }

    /// In a step that conducts it, and else at the points.
    fn heat(self, run: &mut Runner) -> Miss {
        let capacity = if self.conducts() { 0.0 } else { CAPACITY };
        let results = run(self.model(0.3, &[301.0, K, 0.0, 521.0, 0.9, capacity]) + &self.pull(1.0))?;
        let rises =
            if self.conducts() { results.last("temperatures").values(1) } else { state(&results, 12) };
        largest_miss(rises, 0.9 * K * self.gamma() / CAPACITY)
    }

    /// Failure starts at once, and the pull ends at D = 0.4. The force then lies on the line under which the work is
    /// Gf times the volume over the length. Every node is led, since a softening body would not stay uniform.
    fn softening(self, run: &mut Runner) -> Miss {
        let energy = 0.5 * K * self.element.length() * self.gamma() / 0.4;
        let across = (-STRAIN * if self.element.is(&["CPE"]) { 1.0 } else { 0.5 }).exp_m1();
        let mut loads = "*BOUNDARY,AMPLITUDE=RAMP\n".to_owned();
        for (node, [x, y, _]) in self.element.model(NAME).1 {
            loads += &format!("{node},2,2,{:.9}\n", y * STRAIN.exp_m1());
            loads.extend(
                (!self.element.is(&["CPE", "CAX"])).then(|| format!("{node},1,1,{:.9}\n", x * across)),
            );
        }
        let results = run(self.model(0.3, &[301.0, K, 0.0, 651.0, 1.0, 1e-6, 0.0, 662.0, energy])
            + &self.step(true, 1.0, &loads))?;
        largest_miss(state(&results, 13), 0.4)
    }

    /// At a constant stress γ = A qⁿ t^(m+1)/(m + 1). So that strain is prescribed, and qⁿ must be what it was made for.
    fn creep(self, run: &mut Runner) -> Miss {
        let (stress, is_plane) = (100.0 * self.constraint(), self.element.is(&["CPE"]));
        let strain = |t: f64| {
            stress / YOUNG * if is_plane { 1.0 - 0.49 * 0.49 } else { 1.0 }
                + 0.02 * t.sqrt() / self.constraint()
        };
        let history: String = (1..=400)
            .map(|n| (f64::from(n) / 400.0).powi(2))
            .map(|t| format!("{t:.10},{:.10}\n", strain(t)))
            .collect();
        let step = self.step(false, 1.0, "*BOUNDARY,AMPLITUDE=CREEP\nY1,2,2,1\n");
        let results = run(format!(
            "{}*AMPLITUDE,NAME=CREEP\n0,0\n{history}{step}",
            self.model(0.49, &[503.0, 1e-8, 3.0, -0.5])
        ))?;
        Ok(largest_miss(state(&results, 1), 0.02)?
            .max(largest_miss(pull_stresses(&results).map(|it| it.powi(3)), stress.powi(3))?))
    }

    fn restart(self, run: &mut Runner) -> Miss {
        let capacity = if self.conducts() { 0.0 } else { CAPACITY };
        let laws = [
            302.0, K, 200.0, 10.0, 0.0, 401.0, 2e3, 20.0, 511.0, 1.0, 1000.0, 0.0, 521.0, 0.9, capacity,
            654.0, 500.0,
        ];
        let first =
            self.model(0.3, &laws) + &self.pull(0.5).replace("*END STEP", "*RESTART,WRITE\n*END STEP");
        let whole = run(first.clone() + &self.pull(0.5))?;
        let (mut before, after) = (Job::new(&first), Job::new(&format!("*RESTART,READ\n{}", self.pull(0.5))));
        before.watch(|_| {});
        fs::copy(before.file("job.rout"), after.file("job.rin")).map_err(|error| error.to_string())?;
        let after = finished(after)?;
        let ratios = [1, 12, 19]
            .into_iter()
            .flat_map(|number| state(&after, number).into_iter().zip(state(&whole, number)));
        largest_miss(ratios.map(|(after, whole)| after / whole), 1.0)
    }
}

type Runner<'a> = dyn FnMut(String) -> Result<Results, String> + 'a;
type Invariant = fn(Case, &mut Runner) -> Miss;

const INVARIANTS: [(&str, Invariant); 5] = [
    ("uniform", Case::uniform),
    ("heat", Case::heat),
    ("softening", Case::softening),
    ("creep", Case::creep),
    ("restart", Case::restart),
];

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn each_holds_within_a_percent_or_check_names_the_trap() {
    let mut cases = vec![];
    for (element, procedure) in
        ALL.split_whitespace().flat_map(|element| PROCEDURES.map(|it| (Element(element), it)))
    {
        for increments in [Increments::Few, Increments::Many, Increments::CutBack] {
            // An explicit step sizes its own increments. Neither it nor a static one holds a constant stress for creep.
            let is_explicit = procedure.contains("EXPLICIT");
            let applies = |name| {
                (!is_explicit || increments == Increments::Many)
                    && (name != "creep" || !(is_explicit || procedure == "STATIC"))
            };
            cases.extend(
                INVARIANTS
                    .iter()
                    .filter(|it| applies(it.0))
                    .map(|it| (it, Case { element, procedure, increments })),
            );
        }
    }
    let cases: Vec<_> = match std::env::var("LOGPLAST_CASES") {
        Ok(words) => {
            let is_wanted = |text: String| words.split(' ').all(|word| word == "all" || text.contains(word));
            cases.into_iter().filter(|((name, _), case)| is_wanted(format!("{name}, {case:?}"))).collect()
        }
        Err(_) => cases.into_iter().step_by(13).collect(),
    };
    let outcomes = logplast_lab::parallel::map(&cases, |&(&(name, invariant), case)| {
        let (mut deck, mut cutbacks) = (String::new(), 0);
        let miss = invariant(case, &mut |own| {
            deck = own;
            finished(Job::new(&deck)).inspect(|results| cutbacks += results.cutbacks())
        });
        let holds = miss.as_ref().is_ok_and(|&miss| miss < 0.01);
        let is_named = !holds
            && Folder::new()
                .write("in.inp", &deck)
                .attempt("check in.inp --no-plot")
                .out
                .contains("in any CalculiX");
        (holds, is_named, cutbacks > 0, format!("{name}, {case:?}: {miss:.3?}"))
    });
    let count = |of: fn(&(bool, bool, bool, String)) -> bool| outcomes.iter().filter(|it| of(it)).count();
    println!(
        "of {}, {} hold, {} are named traps, and {} had cutbacks",
        cases.len(),
        count(|it| it.0),
        count(|it| it.1),
        count(|it| it.2)
    );
    let silent: Vec<_> = outcomes.iter().filter(|it| !it.0 && !it.1).map(|it| &*it.3).collect();
    assert!(silent.is_empty(), "{}", silent.join("\n"));
    assert!(count(|it| it.0) * 3 > 2 * cases.len() && count(|it| it.2) > 0);
}
