//! Simo's necking bar and the other example jobs: their decks, and the curves in their results.

use crate::calculix::{Results, example};

pub const RADIUS: f64 = 6.413;
/// The radius at mid-length, before the test.
pub const NECK_RADIUS: f64 = 0.982 * RADIUS;

/// The bar at the end of an increment, in mm and kN.
#[derive(Clone, Copy)]
pub struct Sample {
    pub displacement: f64,
    pub force: f64,
    pub radius: f64,
}

pub fn deck() -> String {
    example("necking.inp")
}

/// The same with CalculiX's own plasticity, and Voce's law as a table.
pub fn built_in_deck() -> String {
    let deck = deck();
    let (start, end) =
        (deck.find("*USER MATERIAL").expect("a card"), deck.find("*SOLID SECTION").expect("a section"));
    let table: String =
        voce_table(150).iter().map(|[stress, strain]| format!("{stress:.4},{strain:.6}\n")).collect();
    format!("{}*ELASTIC\n206900,0.29\n*PLASTIC\n{table}{}", &deck[..start], &deck[end..])
        .replace("@LOGPLAST_CCX@", "")
}

/// Pairs (stress, plastic strain) of the steel, closest where it bends most.
pub fn voce_table(points: usize) -> Vec<[f64; 2]> {
    let strains = (0..points).map(|point| 3.0 * (point as f64 / (points - 1) as f64).powi(3));
    strains
        .map(|strain| [450.0 + 265.0 * (1.0 - (-16.93 * strain).exp()) + 129.24 * strain, strain])
        .collect()
}

/// The history of the axisymmetric bar, whose forces CalculiX gives for a 2° sector.
pub fn history(results: &Results) -> Vec<Sample> {
    let samples = results.all("total force").zip(results.all("set NECK")).map(|(force, neck)| Sample {
        displacement: 7.0 * force.time,
        force: force.rows[0][1] * 180.0 / 1000.0,
        radius: NECK_RADIUS + neck.rows[0][1],
    });
    [Sample { displacement: 0.0, force: 0.0, radius: NECK_RADIUS }].into_iter().chain(samples).collect()
}

pub fn peak_force(history: &[Sample]) -> f64 {
    history.iter().map(|sample| sample.force).fold(0.0, f64::max)
}

/// Linear between increments.
pub fn radius_at(history: &[Sample], displacement: f64) -> f64 {
    let pair = history
        .windows(2)
        .find(|pair| pair[1].displacement >= displacement - 1e-9)
        .expect("the bar got this far");
    let share = (displacement - pair[0].displacement) / (pair[1].displacement - pair[0].displacement);
    pair[0].radius + share * (pair[1].radius - pair[0].radius)
}

/// The 3D bar's final neck: points (x, y) of a quarter of its outline, from the x axis to the y axis.
pub fn oval_outline(results: &Results) -> Vec<(f64, f64)> {
    quarter_outline(results, "set NECK", NECK_RADIUS)
}

/// Where a set's nodes are in the end, if they started evenly spaced on a quarter circle.
fn quarter_outline(results: &Results, set: &str, radius: f64) -> Vec<(f64, f64)> {
    let rows = &results.last(set).rows;
    let point = |(index, row): (usize, &Vec<f64>)| {
        let angle = std::f64::consts::FRAC_PI_2 * index as f64 / (rows.len() - 1) as f64;
        (radius * angle.cos() + row[1], radius * angle.sin() + row[2])
    };
    rows.iter().enumerate().map(point).collect()
}

/// The drawn flange's rim: pairs (angle to rolling in degrees, radius).
pub fn flange_radii(results: &Results) -> Vec<(f64, f64)> {
    let outline = quarter_outline(results, "set RIM", 80.0);
    outline.into_iter().map(|(x, y)| (y.atan2(x).to_degrees(), x.hypot(y))).collect()
}
