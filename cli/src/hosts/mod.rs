//! What each host does to a user material that it does not do to its own. `check` reports it, and `convert`
//! mends what a deck can.

pub mod abaqus;
pub mod calculix;
