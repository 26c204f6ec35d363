//! Jobs in the real CalculiX. It prints seven digits.

mod against_built_in;
mod against_the_point;
mod build;
mod effects;
mod examples;
mod release;
mod solver;

use logplast_support::calculix::card;

const NAME: &str = "@LOGPLAST_CCX@STEEL";

fn material(props: &[f64]) -> String {
    format!("*MATERIAL,NAME={NAME}\n{}", card(props))
}
