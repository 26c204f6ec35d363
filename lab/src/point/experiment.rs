//! A whole test of one point: its targets in turn, at a temperature and for an element's length.

use anyhow::{Context, Result, ensure};
use logplast::props::Role;

use crate::definition::Definition;
use crate::input::shortest;
use crate::messages::say;
use crate::output;
use crate::point::driver::{Control, Driver, Loading, Row, Target, column_names};
use crate::point::history::History;

/// What is left open here is assumed, with a note.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    /// For targets that have none.
    pub temperature: Option<f64>,
    pub length: Option<f64>,
    pub controls_error: bool,
    /// Unless the point is virgin.
    pub state: Option<&'a [f64]>,
}

/// One row for each target. `place` names a target in an error.
pub fn drive(
    definition: &Definition,
    mut targets: Vec<Target>,
    conditions: Conditions<'_>,
    place: impl Fn(usize) -> String,
) -> Result<Vec<Row>> {
    let mut definition = definition.clone();
    if targets[0].temperature.is_some() {
        ensure!(
            conditions.temperature.is_none(),
            "the history has temperatures, so --temperature has no use"
        );
    } else if let Some(temperature) = conditions.temperature.or(definition.coldest()) {
        if conditions.temperature.is_none() {
            say!(
                "note: no temperature is given, so the test is at the temperature {}",
                shortest(temperature)
            );
        }
        targets.iter_mut().for_each(|target| target.temperature = Some(temperature));
        definition = definition.unstrained_at(temperature);
    }
    if definition.has_role(Role::Damage) && conditions.length.is_none() {
        say!("note: no length is given, so the point softens as an element of length 1");
    }
    let mut driver =
        Driver::new(&definition, &targets[0], conditions.length.unwrap_or(1.0), conditions.controls_error)?;
    conditions.state.map_or(Ok(()), |state| driver.resume(state, &targets[0]))?;
    let bar = output::progress("running", targets.len());
    let row = |(index, target)| {
        bar.inc(1);
        driver.advance(target).with_context(|| place(index))
    };
    targets.iter().enumerate().map(row).collect()
}

/// Numbers under their names.
pub type Columns = Vec<(String, Vec<f64>)>;

/// The columns of `logplast run` along a history, and each row's state. `steps` are equal increments to each row.
pub fn follow(
    definition: &Definition,
    history: Columns,
    steps: Option<usize>,
    conditions: Conditions<'_>,
) -> Result<(Columns, Vec<Vec<f64>>)> {
    let (given, steps) = (History::new(history)?.targets(definition)?, steps.unwrap_or(1));
    ensure!(
        (1..=(10_000_000 / given.len()).max(1)).contains(&steps),
        "steps must be at least 1, and make at most 1e7 increments"
    );
    let shares = || (1..=steps).map(|step| step as f64 / steps as f64);
    let between = given.windows(2).flat_map(|pair| shares().map(|share| pair[0].toward(&pair[1], share)));
    let targets = [given[0]].into_iter().chain(between).collect();
    let rows = drive(definition, targets, conditions, |at| format!("row {}", at.div_ceil(steps)))?;

    let mut columns: Columns =
        column_names(&definition.material()?).into_iter().map(|name| (name, vec![])).collect();
    for row in rows.iter().step_by(steps) {
        columns.iter_mut().zip(row.values()).for_each(|(column, value)| column.1.push(value));
    }
    Ok((columns, rows.into_iter().step_by(steps).map(|row| row.state).collect()))
}

/// The true stress of a test along x, at each of its true strains.
pub fn uniaxial_stresses(definition: &Definition, strains: &[f64]) -> Result<Vec<f64>> {
    let mut controls = [Control::Stress; 6];
    controls[0] = Control::Strain;
    let target = |strain| Target {
        time: 0.0,
        temperature: None,
        loading: Loading::Mixed(controls, [strain, 0.0, 0.0, 0.0, 0.0, 0.0]),
    };
    let mut driver = Driver::new(definition, &target(0.0), 1.0, true)?;
    let kirchhoff = |row: Row| row.stress[0] * row.strain[..3].iter().sum::<f64>().exp();
    strains.iter().map(|&strain| driver.advance(&target(strain)).map(kirchhoff)).collect()
}
