//! When failure starts, and how the stress falls after that.

pub mod criteria;
pub mod damage;
pub mod forming_limit;
