//! Quadratic yield: f = ξ:ℕ:ξ + L:ξ − k², with the flow direction n = (ℕ:ξ + βL)/k.

use super::Surface;
use super::potential::Potential;
use crate::material::block::{Block, block};
use crate::tensor::{Map, Mat3, Real, Sym, jacobi};

pub const VON_MISES: Block = block! {
    201 von_mises "von Mises" []
        "the surface that applies when none is given"
    role: Surface, nature: |_| PLAIN, state: [],
    install: |material, v, _| Surface::von_mises(v)?.put(material),
};

pub const HILL: Block = block! {
    202 hill "Hill 1948" [R11 R22 R33 R12 R13 R23: POSITIVE]
        "yield at Rii k in tension and Rij k/√3 in shear, as Abaqus's *POTENTIAL"
    role: Surface, nature: |_| ANISOTROPIC, state: [],
    install: |material, v, _| Surface::hill(v)?.put(material),
};

pub const GENERAL: Block = block! {
    203 quadratic_yield "general quadratic yield"
        [N1111 N1122 N2222 N1133 N2233 N3333 N1112 N2212 N3312 N1212 N1113 N2213 N3313 N1213 N1313
         N1123 N2223 N3323 N1223 N1323 N2323: ANY]
        "tensor components of ℕ in ξ:ℕ:ξ = k²"
    role: Surface, nature: |_| ANISOTROPIC, state: [],
    install: |material, v, _| Surface::general(v)?.put(material),
};

pub const LINEAR_TERM: Block = block! {
    210 linear_term "linear term" [L11 L22 L33 L12 L13 L23: ANY, beta: SHARE]
        "ξ:ℕ:ξ + L:ξ = k² and n = (ℕ:ξ + βL)/k, with L in tensor components and units of stress"
    role: LinearTerm, nature: |v| ANISOTROPIC | when(v[6] != 0.5, UNSYMMETRIC), state: [],
    install: |material, v, _| match &mut material.plastic().surface {
        Surface::Quadratic(surface) => set(&mut surface.linear, LinearTerm { tensor: Sym::from_components(part(v, 0)), beta: v[6] }),
        _ => Err("it goes with blocks 201 to 203 only".to_owned()),
    },
};

#[derive(Clone, Copy, Debug)]
pub struct LinearTerm {
    pub tensor: Sym<f64>,
    /// ½ is normal to the surface; 1 is the paper's.
    pub beta: f64,
}

#[derive(Clone, Debug)]
pub struct Quadratic<const N: usize = 6> {
    /// ℕ.
    pub tensor: Map<f64, N>,
    /// Rows rₐ with ℕ = Σ rₐ ⊗ rₐ.
    pub root: Map<f64, N>,
    /// Where rₐ is zero, a unit stress that ℕ does not feel.
    pub null: [Option<Sym<f64, N>>; N],
    pub is_orthotropic: bool,
    pub linear: Option<LinearTerm>,
}

impl<const N: usize> Quadratic<N> {
    /// Fails with the smallest eigenvalue unless ℕ is positive semidefinite and not zero.
    pub fn new(tensor: Map<f64, N>, linear: Option<LinearTerm>) -> Result<Self, f64> {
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
        Ok(Self {
            tensor: (root.transpose() * root).mirrored(),
            root,
            null,
            is_orthotropic: tensor.is_orthotropic(),
            linear,
        })
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R, N>) -> Potential<R, N> {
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
pub fn hill(normal: [f64; 3], shear: [f64; 3]) -> Result<Map<f64>, f64> {
    let [a, b, c] = normal.map(|ratio| (ratio * ratio).recip());
    let (f, g, h) = (0.5 * (b + c - a), 0.5 * (c + a - b), 0.5 * (a + b - c));
    let convexity = f * g + g * h + h * f;
    let block = Mat3([[g + h, -h, -g], [-h, h + f, -f], [-g, -f, f + g]]);
    let tensor = Map::orthotropic(&block, shear.map(|ratio| 1.5 / (ratio * ratio)));
    if convexity > 1e-12 * (a + b + c).powi(2) { Ok(tensor) } else { Err(convexity) }
}

/// 3/2 of the deviatoric projector, so that k is the uniaxial yield stress.
pub fn von_mises() -> Map<f64> {
    Map::orthotropic(&Mat3([[-0.5; 3]; 3]).shifted(1.5), [1.5; 3])
}
