//! ℂ and ℕ diagonalised together, which turns a quadratic return into one scalar equation.

use std::sync::OnceLock;

use super::elasticity::Elasticity;
use super::surface::{LinearTerm, Quadratic};
use crate::tensor::{Factorised, Map, Mat3, Operator, Real, Sym, array, jacobi};

/// Strain modes mₐ and stress modes sₐ = ℂ:mₐ with mₐ:s_b = δ, so that ℂ = Σ sₐ ⊗ sₐ and
/// ℕ = Σ λₐ mₐ ⊗ mₐ. A strain's coordinates are sₐ:E, and a stress's are mₐ:T.
#[derive(Clone, Debug)]
pub struct Modes {
    /// The mₐ, as rows.
    pub strain: Operator,
    /// The sₐ, as rows.
    pub stress: Operator,
    pub lambda: [f64; 6],
    /// mₐ:mₐ, the diagonal of the identity in this basis.
    pub metric: [f64; 6],
    /// The linear term, with the coordinates sₐ:L.
    pub linear: Option<LinearTerm>,
    are_orthogonal: OnceLock<bool>,
}

/// The same in N dimensions, and no more than that.
#[derive(Clone, Debug)]
pub struct Basis<const N: usize> {
    pub strain: Map<f64, N>,
    pub stress: Map<f64, N>,
    pub lambda: [f64; N],
}

impl<const N: usize> Basis<N> {
    /// The modes that flow are built inside the range of ℕ, and the others inside its `null` space.
    /// So plastic flow keeps volume to rounding, however large the bulk modulus is.
    pub fn new(stiffness: &Map<f64, N>, root: &Map<f64, N>, null: &[Option<Sym<f64, N>>; N]) -> Self {
        let factorised = Factorised::new(stiffness);
        let (mut lambda, turn) = jacobi(&stiffness.sandwiched(root).mirrored());
        let mut strain = (turn * *root).0.map(Sym);
        let mut stress = strain.map(|mode| stiffness.apply(&mode));
        for a in 0..N {
            if let Some(unfelt) = null[a] {
                stress[a] = unfelt;
                for b in (0..a).filter(|&b| null[b].is_some()) {
                    stress[a] = stress[a].plus(-unfelt.dot(&strain[b]), &stress[b]);
                }
                strain[a] = factorised.solve(&stress[a]);
            }
            let scale = strain[a].dot(&stress[a]).inverse_sqrt();
            (strain[a], stress[a]) = (strain[a] * scale, stress[a] * scale);
        }

        // The orthotropic return leaves out the first mode, if that does not flow.
        if let Some(idle) = (0..3).find(|&a| lambda[a] == 0.0) {
            lambda.swap(0, idle);
            strain.swap(0, idle);
            stress.swap(0, idle);
        }
        Self { strain: Map(strain.map(|mode| mode.0)), stress: Map(stress.map(|mode| mode.0)), lambda }
    }
}

impl Basis<6> {
    /// Each shear is then a mode already.
    fn orthotropic(stiffness: &Map<f64>, surface: &Quadratic) -> Self {
        let null = array![a < 3 => surface.null[a].map(|Sym([x, y, z, ..])| Sym([x, y, z]))];
        let normal = Basis::new(&stiffness.normal_block(), &surface.root.normal_block(), &null);
        let roots = array![a < 3 => stiffness[a + 3][a + 3].sqrt()];
        Self {
            strain: Map::orthotropic(&Mat3(normal.strain.0), roots.map(f64::recip)),
            stress: Map::orthotropic(&Mat3(normal.stress.0), roots),
            lambda: array![a < 6 => if a < 3 { normal.lambda[a % 3] } else { surface.tensor[a][a] * stiffness[a][a] }],
        }
    }
}

impl Modes {
    pub fn new(elasticity: &Elasticity, surface: &Quadratic) -> Self {
        let stiffness = &elasticity.stiffness;
        let Basis { strain, stress, lambda } = if stiffness.is_orthotropic && surface.is_orthotropic {
            Basis::orthotropic(&stiffness.matrix, surface)
        } else {
            Basis::new(&stiffness.matrix, &surface.root, &surface.null)
        };
        let (metric, stress) = (strain.0.map(|mode| Sym(mode).dot(&Sym(mode))), Operator::new(stress));
        let linear = surface.linear.map(|term| LinearTerm { tensor: stress.apply(&term.tensor), ..term });
        Self {
            strain: Operator::new(strain),
            stress,
            lambda,
            metric,
            linear,
            are_orthogonal: OnceLock::new(),
        }
    }

    /// Whether the identity is diagonal too, as backstresses need. It is when ℂ and ℕ commute.
    #[inline]
    pub fn are_orthogonal(&self) -> bool {
        *self.are_orthogonal.get_or_init(|| {
            let gram = self.strain.matrix * self.strain.matrix.transpose();
            (0..6).all(|a| (0..a).all(|b| gram[a][b].abs() <= 1e-13 * (gram[a][a] * gram[b][b]).sqrt()))
        })
    }
}
