//! Yld2004-18p of Barlat and others (2005): 4 φᵃ = Σᵢⱼ |S′ᵢ − S″ⱼ|ᵃ, where S′ and S″ are the principal
//! values of two linear maps of the stress deviator.

use super::power_sum::{Exponent, eigenbasis};
use super::{Potential, Surface};
use crate::tensor::{Eigensystem, Mat3, Mat6, Operator, PAIRS, Real, Sym, array};

#[derive(Clone, Debug)]
pub struct Yld2004 {
    exponent: Exponent,
    maps: [Operator; 2],
}

impl Yld2004 {
    /// Each map is c12, c13, c21, c23, c31, c32 and the factors of the shears 12, 13, 23. Fails if
    /// some deviator never yields.
    pub fn new(a: f64, coefficients: [[f64; 9]; 2]) -> Option<Self> {
        let deviator = Mat3([[-1.0 / 3.0; 3]; 3]).shifted(1.0);
        let maps = coefficients.map(|[c12, c13, c21, c23, c31, c32, shear @ ..]| {
            let normal = Mat3([[0.0, -c12, -c13], [-c21, 0.0, -c23], [-c31, -c32, 0.0]]);
            Operator::new(Mat6::orthotropic(&(normal * deviator), shear))
        });
        // Where φ vanishes does not depend on the exponent.
        let quadratic = Surface::Yld2004(Box::new(Self { exponent: Exponent::new(2.0), maps: maps.clone() }));
        (quadratic.rank() == 5).then_some(Self { exponent: Exponent::new(a), maps })
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        let deviator = stress.deviator();
        let first = Eigensystem::new(&self.maps[0].apply(&deviator).matrix());
        let second = Eigensystem::new(&self.maps[1].apply(&deviator).matrix());
        let (powers, scale) =
            self.exponent.powers(array![n < 9 => first.values[n / 3] - second.values[n % 3]]);
        let rows = array![i < 3 => array![j < 3 => powers[3 * i + j]]];
        let columns = array![j < 3 => array![i < 3 => powers[3 * i + j]]];

        // The gradients in ξ of each map's components in its own eigenbasis.
        let (basis_1, basis_2) = (eigenbasis(&first.vectors), eigenbasis(&second.vectors));
        let u = array![a < 6 => self.maps[0].apply_transposed(&basis_1[a])];
        let v = array![a < 6 => self.maps[1].apply_transposed(&basis_2[a])];

        let (mut sum, mut slope, mut curvature) = (R::zero(), Sym::zero(), Mat6::zero());
        for n in 0..3 {
            // Σⱼ curvatureᵢⱼ (uᵢ − vⱼ) ⊗ (uᵢ − vⱼ), gathered by its first factor.
            let (mut with_u, mut with_v) = (Sym::zero(), Sym::zero());
            for m in 0..3 {
                sum = sum + rows[n][m].value;
                slope = slope.plus(rows[n][m].slope, &(u[n] - v[m]));
                with_u = with_u.plus(rows[n][m].curvature, &(u[n] - v[m]));
                with_v = with_v.plus(columns[n][m].curvature, &(v[n] - u[m]));
            }
            // The turning of the eigenvectors.
            let (i, j) = PAIRS[n + 3];
            let turning_1 = u[n + 3] * self.exponent.divided_difference(rows[i], rows[j]);
            let turning_2 = v[n + 3] * self.exponent.divided_difference(columns[i], columns[j]);
            curvature = curvature.plus_dyad(&u[n], &with_u).plus_dyad(&v[n], &with_v);
            curvature =
                curvature.plus_dyad(&u[n + 3], &turning_1).plus_dyad(&v[n + 3], &turning_2).mirrored();
        }
        self.exponent.potential(scale, 4.0, sum, &slope, &curvature)
    }
}
