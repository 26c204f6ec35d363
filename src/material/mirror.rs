//! Planes of symmetry, which plane stress needs.

use crate::tensor::{Map, Sym};

/// The reflection through a plane.
pub struct Mirror {
    normal: [f64; 3],
    map: Map<f64>,
}

impl Mirror {
    /// How far a law may be from symmetry, relative to its size.
    const TOLERANCE: f64 = 1e-9;

    pub fn new(normal: [f64; 3]) -> Self {
        let reflection = Sym::dyad(normal).matrix().scaled(-2.0).shifted(1.0);
        Self { normal, map: Map::transformation(&reflection) }
    }

    pub fn is_normal_to(&self, axis: usize) -> bool {
        (0..3).all(|i| i == axis || self.normal[i].abs() <= Self::TOLERANCE)
    }

    pub fn keeps(&self, tensor: &Sym<f64>) -> bool {
        let change = self.map.apply(tensor) - *tensor;
        change.dot(&change).sqrt() <= Self::TOLERANCE * tensor.dot(tensor).sqrt()
    }

    pub fn keeps_map(&self, map: &Map<f64>) -> bool {
        let change = (self.map * *map).plus(-1.0, &(*map * self.map));
        change.largest_entry() <= Self::TOLERANCE * map.largest_entry()
    }
}
