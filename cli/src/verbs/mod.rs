//! One module for each verb. They use what lies beside this folder, and never each other.

pub mod behaviour;
pub mod card;
pub mod check;
pub mod convert;
pub mod fit;
pub mod flc;
pub mod paths;
pub mod run;
