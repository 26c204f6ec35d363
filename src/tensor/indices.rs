//! The order of a symmetric tensor's components.

use std::f64::consts::SQRT_2;

/// The indices of the six components: 11 22 33 12 13 23.
pub const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];
/// The reverse of `PAIRS`.
pub const INDEX: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];
/// A Mandel component is the tensor component times this.
pub const WEIGHTS: [f64; 6] = [1.0, 1.0, 1.0, SQRT_2, SQRT_2, SQRT_2];
