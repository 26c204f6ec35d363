//! The stiffnesses that Abaqus takes from a section's elastic layers. A plain section is one layer.

use nalgebra::{Matrix2, Matrix6};

pub struct Layer {
    pub thickness: f64,
    /// For engineering strains 11 22 33 12 13 23, in the section's axes.
    pub stiffness: Matrix6<f64>,
}

impl Layer {
    fn in_plane_shear(&self) -> f64 {
        self.stiffness[(3, 3)]
    }

    /// The moduli along axes 1 and 2 with no stress across the sheet.
    fn plate_moduli(&self) -> [f64; 2] {
        let c = &self.stiffness;
        [0, 1].map(|axis| c[(axis, axis)] - c[(axis, 2)].powi(2) / c[(2, 2)])
    }
}

pub struct Laminate(pub Vec<Layer>);

impl Laminate {
    fn thickness(&self) -> f64 {
        self.0.iter().map(|layer| layer.thickness).sum()
    }

    /// Gauss's three points in each layer, with their heights above the middle and their weights.
    fn points<'a>(&'a self) -> Vec<(&'a Layer, f64, f64)> {
        let (mut bottom, offset) = (-0.5 * self.thickness(), 0.15f64.sqrt());
        let of_layer = |layer: &'a Layer| {
            let Layer { thickness, .. } = *layer;
            bottom += thickness;
            let rule = [(-offset, 5.0), (0.0, 8.0), (offset, 5.0)];
            rule.map(|(at, weight)| (layer, bottom + (at - 0.5) * thickness, weight * thickness / 18.0))
        };
        self.0.iter().flat_map(of_layer).collect()
    }

    fn integral(&self, value: impl Fn(&Layer, f64) -> f64) -> f64 {
        self.points().into_iter().map(|(layer, z, weight)| value(layer, z) * weight).sum()
    }

    /// The mean of the three shear moduli.
    pub fn shear_modulus(&self) -> f64 {
        self.integral(|layer, _| (3..6).map(|a| layer.stiffness[(a, a)]).sum::<f64>() / 3.0)
            / self.thickness()
    }

    pub fn membrane_shear_modulus(&self) -> f64 {
        self.integral(|layer, _| layer.in_plane_shear()) / self.thickness()
    }

    pub fn bending_shear_modulus(&self) -> f64 {
        12.0 * self.integral(|layer, z| layer.in_plane_shear() * z * z) / self.thickness().powi(3)
    }

    /// K11, K22 and K12, which store the energy of the shear stresses of bending about one axis:
    /// τ(z) = V ∫ Q (z − z₀) dz / D. One material has 5/6 G t.
    pub fn transverse_shear(&self) -> [f64; 3] {
        let stress_per_force = |axis: usize| {
            let q = |layer: &Layer| layer.plate_moduli()[axis];
            let neutral = self.integral(|layer, z| q(layer) * z) / self.integral(|layer, _| q(layer));
            let bending = self.integral(|layer, z| q(layer) * (z - neutral).powi(2));
            let below = |z: f64| {
                let mut top = -0.5 * self.thickness();
                let part = |layer: &Layer| {
                    let bottom = top;
                    top += layer.thickness;
                    0.5 * q(layer) * ((z.clamp(bottom, top) - neutral).powi(2) - (bottom - neutral).powi(2))
                };
                self.0.iter().map(part).sum::<f64>()
            };
            self.points().iter().map(|point| below(point.1) / bending).collect::<Vec<_>>()
        };
        let (stresses, mut flexibility) = ([0, 1].map(stress_per_force), Matrix2::zeros());
        for (index, (layer, _, weight)) in self.points().into_iter().enumerate() {
            let compliance = layer.stiffness.fixed_view::<2, 2>(4, 4).try_inverse().unwrap_or_default();
            flexibility +=
                Matrix2::from_fn(|a, b| stresses[a][index] * compliance[(a, b)] * stresses[b][index])
                    * weight;
        }
        let k = flexibility.try_inverse().unwrap_or_default();
        [k[(0, 0)], k[(1, 1)], if k[(0, 1)].abs() > 1e-12 * k.trace() { k[(0, 1)] } else { 0.0 }]
    }
}
