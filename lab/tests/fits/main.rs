//! The fits, on tests whose laws are known.

mod jobs;
mod machine;
mod metals;
mod necks;
mod sweep;

use logplast_lab::fit::{Files, Fit, Given, Task};
use logplast_lab::messages::keeping_messages;

/// The fit unless it failed, and all that it said.
fn fitted(task: &Task, given: &Given) -> (Option<Fit>, String) {
    let (result, mut lines) = keeping_messages(|| task.fit(given, &Files::default()));
    lines.extend(result.as_ref().err().map(|error| format!("error: {error:#}")));
    (result.ok(), lines.join("\n"))
}
