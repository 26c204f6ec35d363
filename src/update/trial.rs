//! Steps 1, 3 and 4: the trial state, and the way from its eigenbasis back to the host.

use crate::material::Measure;
use crate::tensor::{Eigensystem, Logarithm, Map, Mat3, Real, array, map, mat3};

/// The elastic deformation if nothing flowed.
pub struct Trial<R: Real> {
    /// The eigenvalues of Atr = ½(Ctr − I).
    pub green: [R; 3],
    /// Its eigenvectors, as columns in the host's basis.
    pub vectors: Mat3<R>,
    /// The eigenvalues of Etr.
    pub strain: [R; 3],
    pub possible: R::Mask,
    /// None for the Green strain variant.
    logarithm: Option<Logarithm<R>>,
    /// Takes the eigenbasis to the configuration of the host's stress.
    carrier: Mat3<R>,
}

impl<R: Real> Trial<R> {
    /// `deformation` is F − I if the host `has_gradient`, and else the Green strain; `plastic` is Fp⁻¹ − I.
    /// In plane stress the elastic thickness stretch is 1 until the return has found it.
    #[inline(always)]
    pub fn new(
        deformation: &Mat3<R>,
        has_gradient: bool,
        plastic: &Mat3<R>,
        measure: Measure,
        plane_stress: bool,
    ) -> Self {
        let (mut green, mut carrier) = if has_gradient {
            let elastic = *deformation + deformation.shifted(1.0) * *plastic;
            (elastic.green_strain(), elastic.shifted(1.0))
        } else {
            // Ctr = (I + P)ᵀ C (I + P) = C + 2 sym(Pᵀ C (I + ½P)).
            let c = (*deformation + *deformation).shifted(1.0);
            let change = plastic.transpose() * (c * plastic.scaled(R::splat(0.5)).shifted(1.0));
            (*deformation + change.symmetric_part(), plastic.shifted(1.0))
        };
        if plane_stress {
            (green, carrier) = (in_plane(&green), in_plane(&carrier));
        }
        let Eigensystem { values, vectors } = Eigensystem::new(&green);
        // An eigenvalue of Ctr that is lost in the rounding of the largest has no logarithm to trust.
        let floor = (green.trace() + 1.5) * 1e-10 - 0.5;
        let possible = floor.less(values[0]) & floor.less(values[1]) & floor.less(values[2]);
        let logarithm = if measure == Measure::Logarithmic { Some(Logarithm::new(values)) } else { None };
        let strain = if let Some(logarithm) = &logarithm { logarithm.values } else { values };
        Self { green: values, vectors, strain, possible, logarithm, carrier: carrier * vectors }
    }

    /// The rotation that takes components in the material `axes` to the eigenbasis.
    #[inline(always)]
    pub fn turn_from(&self, axes: &Option<Mat3<f64>>) -> Mat3<R> {
        if let Some(axes) = axes { self.vectors.transpose() * axes.splat() } else { self.vectors.transpose() }
    }

    /// Se = T : dEtr/dAtr, carried to the host, from T in the eigenbasis.
    #[inline(always)]
    pub fn host_stress(&self, stress: &Mat3<R>) -> Mat3<R> {
        let (t, p) = (stress.components(), self.derivative());
        Mat3::from_components(array![a < 6 => t[a] * p[a]]).transformed(&self.carrier)
    }

    /// The same for a T that is diagonal there.
    #[inline(always)]
    pub fn coaxial_host_stress(&self, stress: [R; 3]) -> Mat3<R> {
        let p = self.derivative();
        self.carrier.dyads(array![i < 3 => stress[i] * p[i]])
    }

    /// P:D:P + T : d²Etr/dAtr², carried to the host, from the components of D and T in the eigenbasis. If they are
    /// `COAXIAL`, T is diagonal there and D has the zeros of orthotropy.
    #[inline(always)]
    pub fn host_tangent<const COAXIAL: bool>(
        &self,
        moduli: &Map<R>,
        stress: &Mat3<R>,
        symmetric: bool,
    ) -> Map<R> {
        let p = self.derivative();
        let mut tangent = map![a, b < 6 => match COAXIAL && a != b && a.max(b) >= 3 {
            true => R::zero(),
            false => moduli[a][b] * (p[a.min(b)] * p[a.max(b)]),
        }];
        if let Some(logarithm) = &self.logarithm {
            logarithm.add_curvature(stress, COAXIAL, &mut tangent);
        }
        (if symmetric { tangent.mirrored() } else { tangent }).carried(&self.carrier, symmetric)
    }

    /// P = dEtr/dAtr, which is diagonal.
    #[inline(always)]
    fn derivative(&self) -> [R; 6] {
        if let Some(logarithm) = &self.logarithm { logarithm.derivative } else { [R::one(); 6] }
    }
}

/// The tensor with its third row and column set to zero.
#[inline(always)]
pub fn in_plane<R: Real>(tensor: &Mat3<R>) -> Mat3<R> {
    mat3![i, j => if i < 2 && j < 2 { tensor[i][j] } else { R::zero() }]
}
