//! What the tests, benchmarks and the demo share.

pub mod abi;
pub mod calculix;
pub mod driver;
pub mod elements;
pub mod explicit;
pub mod fuzzing;
pub mod handle;
pub mod materials;
pub mod meshes;
pub mod necking;
pub mod robustness;
pub mod stated;
pub mod tensors;

use std::path::{Path, PathBuf};
use std::process::Command;

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .expect("tests/support lies in the repository")
        .join(path)
}

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?} did not start: {error}"));
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?} failed:\n{stdout}\n{stderr}");
    stdout.into_owned()
}

/// The largest difference between two arrays, over the largest entry of the second. NaN if either has one.
#[track_caller]
pub fn difference(actual: &[f64], expected: &[f64]) -> f64 {
    assert!(
        actual.len() == expected.len() && !actual.is_empty(),
        "{} values for {}",
        actual.len(),
        expected.len()
    );
    let largest =
        |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0);
    let error = largest(&mut actual.iter().zip(expected).map(|(a, b)| a - b));
    if error == 0.0 { 0.0 } else { error / largest(&mut expected.iter().copied()) }
}

/// Asserts that the `difference` is within the tolerance.
#[macro_export]
macro_rules! assert_close {
    ($actual:expr, $expected:expr, $tolerance:expr $(, $($context:tt)+)?) => {
        match (&$actual, &$expected) {
            (actual, expected) => {
                let (actual, expected): (&[f64], &[f64]) = (actual.as_slice(), expected.as_slice());
                let error = $crate::difference(actual, expected);
                let context: &[String] = &[$(format!($($context)+))?];
                let shown = actual.len().min(36);
                assert!(error <= $tolerance, "{context:?}: off by {error:.2e}\n{:?}\n{:?}", &actual[..shown], &expected[..shown]);
            }
        }
    };
}
