//! Quadratic yield: φ² = ξ:ℕ:ξ.

use super::potential::Potential;
use super::{LinearTerm, Surface, surfaces};
use crate::material::mirror::Mirror;
use crate::tensor::{Map, Mat3, Real, Sym, Tabulated, jacobi};

surfaces! {
    201 von_mises "von Mises" []
        "the surface that applies when none is given"
    nature: PLAIN, potential: von_mises_potential "von Mises",
    new: |_| checked(von_mises())?;

    202 hill "Hill 1948" [R11 R22 R33 R12 R13 R23: POSITIVE]
        "yield at Rii k in tension and Rij k/√3 in shear, as Abaqus's *POTENTIAL"
    nature: ANISOTROPIC, potential: hill_potential "Hill",
    new: |v| checked(hill(v.part(0), v.part(3)).ok_or(NOT_CONVEX)?)?;

    203 quadratic_yield "general quadratic yield"
        [N1111 N1122 N2222 N1133 N2233 N3333 N1112 N2212 N3312 N1212 N1113 N2213 N3313 N1213 N1313
         N1123 N2223 N3323 N1223 N1323 N2323: ANY]
        "tensor components of ℕ in ξ:ℕ:ξ = k²"
    nature: ANISOTROPIC, potential: quadratic_potential "quadratic",
    new: |v| checked(Map::from_upper_components(&v.part(0)))?;
}

const NOT_CONVEX: &str = "the ratios give no convex surface: each of 1/R11, 1/R22 and 1/R33 must be less than the sum of the other two";

fn checked(tensor: Map<Tabulated>) -> Result<Surface, String> {
    let demand = "a convex surface needs a tensor that is positive semidefinite and not zero";
    let refusal = |smallest| format!("{demand}, but its smallest eigenvalue is {smallest:.3e}");
    let (tensor, slope) = tensor.value_and_slope();
    Ok(Surface::Quadratic(Quadratic { slope, ..Quadratic::new(tensor).map_err(refusal)? }.into()))
}

impl Default for Surface {
    fn default() -> Self {
        checked(von_mises()).expect("it is convex")
    }
}

#[derive(Clone, Debug)]
pub struct Quadratic<const N: usize = 6> {
    /// ℕ, and its slope in temperature.
    pub tensor: Map<f64, N>,
    slope: Map<f64, N>,
    /// Rows rₐ with ℕ = Σ rₐ ⊗ rₐ.
    pub root: Map<f64, N>,
    /// Where rₐ is zero, a unit stress that ℕ does not feel.
    pub null: [Option<Sym<f64, N>>; N],
    pub is_orthotropic: bool,
    pub linear: Option<LinearTerm>,
}

impl<const N: usize> Quadratic<N> {
    /// Fails with the smallest eigenvalue unless ℕ is positive semidefinite and not zero.
    pub fn new(tensor: Map<f64, N>) -> Result<Self, f64> {
        let (values, vectors) = jacobi(&tensor);
        let size = tensor.largest_entry();
        // A deviatoric ℕ typed with seven digits has a slightly negative eigenvalue.
        if !(1e-100..1e100).contains(&size) || !values.iter().all(|&value| value >= -1e-6 * size) {
            return Err(values.into_iter().fold(f64::INFINITY, f64::min));
        }
        let (mut root, mut null) = (Map::zero(), [None; N]);
        for a in 0..N {
            if values[a] > 1e-13 * size {
                root.0[a] = vectors[a].map(|entry| entry * values[a].sqrt());
            } else {
                null[a] = Some(Sym(vectors[a]));
            }
        }
        let (is_orthotropic, tensor) = (tensor.is_orthotropic(), (root.transpose() * root).mirrored());
        Ok(Self { tensor, slope: Map::zero(), root, null, is_orthotropic, linear: None })
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R, N>) -> Potential<R, N> {
        // Through the root, a large pressure costs φ no more digits than it costs the deviator.
        let root = self.root.splat::<R>();
        let (felt, change) = (root.apply(stress), self.slope.splat().apply(&stress.value()));
        Potential {
            equivalent: felt.dot(&felt).along(change.dot(&stress.value()), R::warming()).sqrt(),
            gradient: root.transpose().apply(&felt).along(&change, R::warming()),
            hessian: self.tensor.splat(),
        }
    }
}

/// ℕ of Hill (1948), with yield at Rᵢᵢ k in tension and at Rᵢⱼ k/√3 in shear. Fails unless
/// FG + GH + HF is positive, which closes the surface in the deviatoric plane.
pub fn hill<R: Real<Mask = bool>>(normal: [R; 3], shear: [R; 3]) -> Option<Map<R>> {
    let [a, b, c] = normal.map(|ratio| (ratio * ratio).recip());
    let (f, g, h) = ((b + c - a) * 0.5, (c + a - b) * 0.5, (a + b - c) * 0.5);
    let convexity = f * g + g * h + h * f;
    let block = Mat3([[g + h, -h, -g], [-h, h + f, -f], [-g, -f, f + g]]);
    let tensor = Map::orthotropic(&block, shear.map(|ratio| R::splat(1.5) / (ratio * ratio)));
    ((a + b + c) * (a + b + c) * 1e-12).less(convexity).then_some(tensor)
}

/// 3/2 of the deviatoric projector, so that k is the uniaxial yield stress.
fn von_mises() -> Map<Tabulated> {
    hill([Real::one(); 3], [Real::one(); 3]).expect("it is convex")
}

pub fn is_kept_by(surface: &Quadratic, mirror: &Mirror) -> bool {
    mirror.keeps_map(&surface.tensor) && surface.linear.is_none_or(|term| mirror.keeps(&term.tensor.value()))
}
