//! Voids, reversal, rate tables, creep, flow potentials and the cone.

mod check_values;
mod hard_returns;
mod rate_equations;
