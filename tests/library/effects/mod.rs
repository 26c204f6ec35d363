//! Heat, high rates, creep and failure.

mod check_values;
mod consistency;
mod hard_cases;
pub mod rate_equations;
