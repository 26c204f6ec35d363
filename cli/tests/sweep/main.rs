//! CalculiX's own test suite, as decks that we did not write. `scripts/sweep` runs all of it, and
//! `scripts/test` a sample. `LOGPLAST_DECKS` is `all`, or names separated by blanks.

#![cfg(unix)]

mod explained;
mod results;
mod runs;
mod verdict;

use std::collections::BTreeMap;
use std::sync::Mutex;

use explained::{Allowance, allows};
use logplast_support::calculix::{Build, suite, test_deck};
use runs::{Run, predecessor};
use verdict::{Effort, Verdict};

/// Each procedure and family of elements, and what once went wrong.
const SAMPLE: &str = "sc123 beamp beamb beamf beamdy1 beamdy8 beamnlt beampiso beampik beamread beamimpdy1 \
    beamptied1 contact1 contact8 contact9 rot2 rot3 rot4 segment shell1 ring1 substructure segdyn largerot7 sens_disp_orien \
    circ10p membrane2";

fn decks() -> Vec<String> {
    let wanted = std::env::var("LOGPLAST_DECKS").unwrap_or(SAMPLE.to_owned());
    if wanted != "all" {
        return wanted.split_whitespace().map(str::to_owned).collect();
    }
    let files =
        std::fs::read_dir(suite()).expect("run scripts/sweep").map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(".inp")?.to_owned())).collect();
    // These are a run's own products.
    names.retain(|name| !name.ends_with(".rfn"));
    names.sort();
    names
}

/// On all processors.
fn for_each_deck<T: Send>(work: impl Fn(&str) -> T + Sync) -> BTreeMap<String, T> {
    // The tests share the original's runs.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let (waiting, done) = (Mutex::new(decks().into_iter()), Mutex::new(BTreeMap::new()));
    let next = || waiting.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(name) = next() {
                    let result = work(&name);
                    done.lock().unwrap().insert(name, result);
                }
            });
        }
    });
    done.into_inner().unwrap()
}

/// Runs a deck as `change` leaves it, after the deck that it restarts from.
fn run(variant: &str, build: Build, name: &str, change: &dyn Fn(&str) -> String) -> Run {
    let (deck, program) = (test_deck(name), build.program());
    let earlier = predecessor(&deck).map(|earlier| {
        Run::new(&format!("{variant}-for-{name}"), &program, earlier, &change(&test_deck(earlier)), None)
    });
    Run::new(variant, &program, name, &change(&deck), earlier.as_ref())
}

fn original(name: &str) -> Run {
    run("original", Build::UNEDITED, name, &str::to_owned)
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_suite_and_the_sweep() {
    let results = for_each_deck(|name| {
        let (original, edited) = (original(name), run("edited", Build::OURS, name, &str::to_owned));
        (edited.output() == original.output(), verdict::of(name, &original))
    });

    let changed: Vec<_> = results.iter().filter(|result| !result.1.0).map(|result| result.0).collect();
    let (mut counts, mut failures, mut efforts) = (BTreeMap::new(), vec![], [[Effort::default(); 2]; 2]);
    for (name, (_, (verdict, effort))) in &results {
        *counts.entry(verdict.class()).or_insert(0) += 1;
        if let Some(detail) = verdict.detail() {
            println!("{name}: {}: {detail}", verdict.class());
        }
        failures.extend(matches!(verdict, Verdict::Fails(_)).then_some(name));
        if let Some([ours, theirs]) = *effort {
            // Of all decks, and of those whose effort is not explained.
            let kinds = if allows(name, Allowance::Effort).is_some() { 1 } else { 2 };
            efforts[..kinds].iter_mut().for_each(|sum| *sum = [sum[0] + ours, sum[1] + theirs]);
            if ours.cutbacks > theirs.cutbacks || ours.iterations > theirs.iterations + 5 {
                println!("{name}: takes {ours:?}, and the built-in plasticity {theirs:?}");
            }
        }
    }
    println!(
        "\n{} of {} decks give the unedited build's results, to the byte",
        results.len() - changed.len(),
        results.len()
    );
    counts.iter().for_each(|(class, count)| println!("{count:4} {class}"));
    for ([ours, theirs], decks) in efforts.iter().zip(["all decks", "without the explained"]) {
        println!("{decks}: logplast {ours:?}, built-in {theirs:?}");
    }
    let [ours, theirs] = efforts[1];

    assert!(changed.is_empty(), "our edits change {changed:?}");
    assert!(failures.is_empty(), "the sweep fails for {failures:?}");
    assert!(
        ours.iterations <= theirs.iterations && ours.cutbacks <= theirs.cutbacks,
        "logplast takes more work"
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_suite_with_faer_forced_on() {
    // The `.frd` file has six digits.
    const ROUNDING: f64 = 2e-5;
    let results = for_each_deck(|name| {
        let original = original(name);
        original.read("log").contains("spooles solver").then(|| {
            let ours = run("faer", Build::OURS, name, &str::to_owned);
            let difference = results::difference(&ours.fields(), &original.fields()).unwrap_or_default();
            let falls_back = ours.read("log").contains("SPOOLES takes this matrix");
            (
                if ours.ending() == original.ending() { difference } else { (1.0, "the ending".to_owned()) },
                falls_back,
            )
        })
    });
    let solved: Vec<_> = results.iter().filter_map(|(name, result)| Some((name, result.as_ref()?))).collect();
    let (same, differing): (Vec<&(_, _)>, Vec<_>) = solved.iter().partition(|it| it.1.0.0 <= ROUNDING);
    for (name, ((size, quantity), _)) in &differing {
        println!("{name}: faer differs by {size:.1e} in {quantity}");
    }
    let fallbacks = solved.iter().filter(|it| it.1.1).count();
    println!(
        "With faer, {} of {} decks agree to rounding; {fallbacks} fall back on SPOOLES",
        same.len(),
        solved.len()
    );
    let unexplained: Vec<_> =
        differing.iter().map(|it| it.0).filter(|name| allows(name, Allowance::Solver).is_none()).collect();
    assert!(unexplained.is_empty(), "faer changes {unexplained:?}");
}
