//! ℂ and ℕ diagonalised together, which turns a quadratic return into one scalar equation.

use super::elasticity::Elasticity;
use super::surface::{LinearTerm, Quadratic};
use crate::tensor::{Map, Operator, Sym, jacobi};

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
}

impl Modes {
    /// The modes that flow are built inside the range of ℕ, and the others inside its null space.
    /// So plastic flow keeps volume to rounding, however large the bulk modulus is.
    pub fn new(elasticity: &Elasticity, surface: &Quadratic) -> Self {
        let (stiffness, root) = (&elasticity.stiffness, &surface.root);
        let images = Map(root.0.map(|row| stiffness.apply(&Sym(row)).0));
        let (mut lambda, turn) = jacobi(&(images * root.transpose()).mirrored());
        let mut strain = (turn * *root).0.map(Sym);
        let mut stress = strain.map(|mode| stiffness.apply(&mode));

        for a in 0..6 {
            if let Some(null) = surface.null[a] {
                stress[a] = null;
                for b in (0..a).filter(|&b| surface.null[b].is_some()) {
                    stress[a] = stress[a].plus(-null.dot(&strain[b]), &stress[b]);
                }
                strain[a] = elasticity.compliance.apply(&stress[a]);
            }
            let scale = strain[a].dot(&stress[a]).sqrt().recip();
            (strain[a], stress[a]) = (strain[a] * scale, stress[a] * scale);
        }

        // The orthotropic return leaves out the first mode, if that does not flow.
        if let Some(idle) = (0..3).find(|&a| lambda[a] == 0.0) {
            lambda.swap(0, idle);
            strain.swap(0, idle);
            stress.swap(0, idle);
        }

        let rows = |modes: [Sym<f64>; 6]| Operator::new(Map(modes.map(|mode| mode.0)));
        let metric = strain.map(|mode| mode.dot(&mode));
        let stress = rows(stress);
        let linear = surface.linear.map(|term| LinearTerm { tensor: stress.apply(&term.tensor), ..term });
        Self { strain: rows(strain), stress, lambda, metric, linear }
    }

    /// Whether the identity is diagonal too, as backstresses need. It is when ℂ and ℕ commute.
    pub fn are_orthogonal(&self) -> bool {
        let gram = self.strain.matrix * self.strain.matrix.transpose();
        (0..6).all(|a| (0..a).all(|b| gram[a][b].abs() <= 1e-13 * (gram[a][a] * gram[b][b]).sqrt()))
    }
}
