//! One material point, driven through a test.

pub mod driver;
pub mod experiment;
pub mod history;
