//! From a host's arrays to points on SIMD lanes, along a route, and back in the host's measures.

mod axes;
mod call;
mod measures;
mod output;
mod points;
mod run;

pub use points::{Details, LARGEST, Points};
