//! The laws in the three components of plane stress, for a surface that does not feel the pressure.
//!
//! The deviators of plane stresses have an orthonormal basis dₐ, and tₐ is the plane stress with the deviator dₐ.
//! So T = Σ sₐ tₐ and ΔE = Σ fₐ dₐ, and a strain has the coordinates tₐ:E, in which its thickness plays no part.

use std::f64::consts::FRAC_1_SQRT_2;

use super::elasticity::Elasticity;
use super::modes::Basis;
use super::surface::{Potential, Quadratic, Surface, Yld2000};
use crate::tensor::plane::IN_PLANE;
use crate::tensor::{Map, Mat3, Real, Sym, array, jacobi, map};

#[derive(Clone, Debug)]
pub struct Sheet {
    /// The dₐ, in the material axes.
    pub deviators: [Sym<f64>; 3],
    /// The components 11, 22 and 12 of the tₐ, in the host's basis.
    pub stresses: Map<f64, 3>,
    /// The dₐ are chosen so that the stiffness is this diagonal.
    pub moduli: [f64; 3],
    /// The thickness strain of each tₐ, and of each dₐ.
    pub elastic_thickness: Sym<f64, 3>,
    pub plastic_thickness: Sym<f64, 3>,
    /// Of a quadratic surface.
    pub modes: Option<Basis<3>>,
    surface: Restricted,
}

#[derive(Clone, Debug)]
enum Restricted {
    Quadratic(Quadratic<3>),
    Yld2000(Yld2000<3>),
    /// Worked out in six components at each stress.
    Projected,
}

impl Sheet {
    pub fn new(elasticity: &Elasticity, surface: &Surface, axes: &Option<Mat3<f64>>) -> Option<Self> {
        if surface.feels_pressure() {
            return None;
        }
        let to_material = axes.unwrap_or(Mat3::identity()).transpose();
        let in_material = |tensor: Sym<f64>| tensor.transformed(&to_material);
        let plane = |deviator: Sym<f64>| deviator.shifted(-deviator[2]);
        let strain_of = |deviator: Sym<f64>| elasticity.compliance().apply(&in_material(plane(deviator)));

        let first = [
            Sym::diagonal([FRAC_1_SQRT_2, -FRAC_1_SQRT_2, 0.0]),
            Sym::diagonal([1.0, 1.0, -2.0]) * 6f64.sqrt().recip(),
            Sym([0.0, 0.0, 0.0, 1.0, 0.0, 0.0]),
        ];
        let (stresses, strains) = (first.map(|it| in_material(plane(it))), first.map(strain_of));
        let (compliances, turn) = jacobi(&map![a, b < 3 => stresses[a].dot(&strains[b])].mirrored());
        let in_host = turn.0.map(|row| Sym(row).combination(&first));
        let (deviators, moduli) = (in_host.map(in_material), compliances.map(f64::recip));

        let (surface, modes) = match surface {
            Surface::Quadratic(whole) => {
                let tensor = whole.potential(&Sym::zero()).restricted(&deviators).hessian;
                let part = Quadratic::new(tensor).ok()?;
                let modes = Basis::new(&Map::diagonal(moduli), &part.root, &part.null);
                (Restricted::Quadratic(part), Some(modes))
            }
            Surface::Yld2000(whole) => (Restricted::Yld2000(whole.restricted(&deviators)), None),
            _ => (Restricted::Projected, None),
        };
        let normal = in_material(Sym::diagonal([0.0, 0.0, 1.0]));
        Some(Self {
            stresses: Map(in_host.map(|it| IN_PLANE.map(|a| plane(it).components()[a]))),
            elastic_thickness: Sym(in_host.map(|it| strain_of(it).dot(&normal))),
            plastic_thickness: Sym(in_host.map(|it| it[2])),
            deviators,
            moduli,
            modes,
            surface,
        })
    }

    #[inline(always)]
    pub fn basis<R: Real>(&self) -> [Sym<R>; 3] {
        array![a < 3 => self.deviators[a].splat()]
    }

    /// `whole` is the surface that this sheet was made from.
    #[inline(always)]
    pub fn potential<R: Real>(&self, whole: &Surface, stress: &Sym<R, 3>) -> Potential<R, 3> {
        match &self.surface {
            Restricted::Quadratic(surface) => surface.potential(stress),
            Restricted::Yld2000(surface) => surface.potential(stress),
            Restricted::Projected => {
                whole.potential(&stress.combination(&self.basis())).restricted(&self.basis())
            }
        }
    }
}
