//! A quick uniaxial test of laws that keep the volume, with von Mises' surface.
//!
//! With the shear modulus E/3, a stretch that keeps the volume has the uniaxial stress as σ₁₁ − σ₂₂. So no lateral
//! strain has to be found.

use logplast::{Batch, Material, Status};

use crate::tag;

pub struct Isochoric {
    material: Material,
    state: Vec<f64>,
    pub temperature: f64,
}

impl Isochoric {
    /// None if the laws make no material.
    pub fn new(young: f64, laws: &[(u16, Vec<f64>)]) -> Option<Self> {
        let mut props =
            vec![f64::from(tag::ISOTROPIC_ELASTICITY), young / 1.5, 0.0, f64::from(tag::SMALL_STRAIN)];
        props.extend(laws.iter().flat_map(|(tag, values)| [&[f64::from(*tag)], &values[..]].concat()));
        let material = Material::new(&props).ok()?;
        Some(Self { state: vec![0.0; material.state_len(false)], material, temperature: 0.0 })
    }

    /// The stress after one increment to this strain, from one time to another.
    pub fn step(&mut self, strain: f64, [start, end]: [f64; 2]) -> Option<f64> {
        let (across, mut stress, mut status) = (1.0 - 0.5 * strain, [0.0; 6], [Status::Success]);
        let (gradient, temperature) =
            ([1.0 + strain, 0.0, 0.0, 0.0, across, 0.0, 0.0, 0.0, across], [self.temperature]);
        let batch =
            Batch::new(&gradient, &mut self.state, &mut stress, &mut status).temperatures(&temperature);
        (self.material.update_batch(batch.duration(end - start).time(end)) == Ok(Status::Success))
            .then_some(stress[0] - stress[1])
    }
}
