//! Quadratic yield: f = ξ:ℕ:ξ + L:ξ − k², with the flow direction n = (ℕ:ξ + βL)/k.

use super::Potential;
use crate::tensor::{Mat3, Mat6, Real, Sym, jacobi};

#[derive(Clone, Copy, Debug)]
pub struct LinearTerm {
    pub tensor: Sym<f64>,
    /// ½ is normal to the surface; 1 is the paper's.
    pub beta: f64,
}

#[derive(Clone, Debug)]
pub struct Quadratic {
    /// ℕ.
    pub tensor: Mat6<f64>,
    /// Rows rₐ with ℕ = Σ rₐ ⊗ rₐ.
    pub root: Mat6<f64>,
    /// Where rₐ is zero, a unit stress that ℕ does not feel.
    pub null: [Option<Sym<f64>>; 6],
    pub linear: Option<LinearTerm>,
}

impl Quadratic {
    /// Fails with the smallest eigenvalue unless ℕ is positive semidefinite and not zero.
    pub fn new(tensor: Mat6<f64>, linear: Option<LinearTerm>) -> Result<Self, f64> {
        let (values, vectors) = jacobi(&tensor);
        let size = tensor.largest_entry();
        // A deviatoric ℕ typed with seven digits has a slightly negative eigenvalue.
        if !(1e-100..1e100).contains(&size) || !values.iter().all(|&value| value >= -1e-6 * size) {
            return Err(values.into_iter().fold(f64::INFINITY, f64::min));
        }
        let (mut root, mut null) = (Mat6::zero(), [None; 6]);
        for a in 0..6 {
            if values[a] > 1e-13 * size {
                root.0[a] = vectors[a].map(|entry| entry * values[a].sqrt());
            } else {
                null[a] = Some(Sym(vectors[a]));
            }
        }
        Ok(Self { tensor: (root.transpose() * root).mirrored(), root, null, linear })
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        // Through the root, a large pressure costs φ no more digits than it costs the deviator.
        let root = self.root.splat::<R>();
        let felt = root.apply(stress);
        Potential {
            equivalent: felt.dot(&felt).sqrt(),
            gradient: root.transpose().apply(&felt),
            hessian: self.tensor.splat(),
        }
    }
}

/// The ratio ρ of a stress to the one on the surface in its direction, for q = ξ:ℕ:ξ/k² and
/// p = L:ξ/k²: the positive root of ρ² = q + p ρ.
#[inline(always)]
pub fn gauge<R: Real>(q: R, p: R) -> R {
    let root = p.fma(p, q * 4.0).sqrt();
    R::select(p.below(0.0), q * 2.0 / (root - p), (root + p) * 0.5)
}

/// ℕ of Hill (1948), with yield at Rᵢᵢ k in tension and at Rᵢⱼ k/√3 in shear. Fails with
/// FG + GH + HF unless that is positive, which closes the surface in the deviatoric plane.
pub fn hill(normal: [f64; 3], shear: [f64; 3]) -> Result<Mat6<f64>, f64> {
    let [a, b, c] = normal.map(|ratio| (ratio * ratio).recip());
    let (f, g, h) = (0.5 * (b + c - a), 0.5 * (c + a - b), 0.5 * (a + b - c));
    let convexity = f * g + g * h + h * f;
    let block = Mat3([[g + h, -h, -g], [-h, h + f, -f], [-g, -f, f + g]]);
    let tensor = Mat6::orthotropic(&block, shear.map(|ratio| 1.5 / (ratio * ratio)));
    if convexity > 1e-12 * (a + b + c).powi(2) { Ok(tensor) } else { Err(convexity) }
}

/// 3/2 of the deviatoric projector, so that k is the uniaxial yield stress.
pub fn von_mises() -> Mat6<f64> {
    Mat6::orthotropic(&Mat3([[-0.5; 3]; 3]).shifted(1.5), [1.5; 3])
}
