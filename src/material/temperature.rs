//! Tables over temperature, of a material's constants and its flow stress.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Material;
use super::block::{Block, Slot, blocks};

blocks! {
    901 temperature "temperature" [theta: ANY]
        "the blocks after it, up to the next, hold at this temperature; k(γ) and all other constants are linear in between"
    role: Temperature, nature: |_| PLAIN;
}

#[derive(Debug)]
pub struct Temperatures {
    /// Tells the threads' copies apart.
    pub(super) id: u64,
    pub segments: Vec<Segment>,
    /// At every temperature.
    pub mirrors_about_plane: bool,
    /// At some.
    pub feels_pressure: bool,
}

/// From one temperature to the next.
#[derive(Debug)]
pub struct Segment {
    pub ends: [f64; 2],
    /// That of the first, with the hardening laws of both.
    pub material: Material,
    /// How many of those are the first's.
    pub cold_laws: usize,
    pub changes: Vec<Change>,
}

/// A block, with its values at both ends.
#[derive(Debug)]
pub struct Change {
    pub block: &'static Block,
    pub slot: Slot,
    pub values: [Vec<f64>; 2],
}

impl Temperatures {
    pub fn new(segments: Vec<Segment>, mirrors_about_plane: bool, feels_pressure: bool) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self { id: NEXT.fetch_add(1, Ordering::Relaxed), segments, mirrors_about_plane, feels_pressure }
    }

    pub(super) fn index(&self, temperature: f64) -> usize {
        self.segments[1..].partition_point(|segment| segment.ends[0] <= temperature)
    }
}
