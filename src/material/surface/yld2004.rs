//! Yld2004-18p of Barlat and others (2005): 4 φᵃ = Σᵢⱼ |S′ᵢ − S″ⱼ|ᵃ, where S′ and S″ are the principal
//! values of two linear maps of the stress deviator.

use super::potential::{ANY_STRESS, Potential};
use super::power_sum::{Exponent, Power, in_eigenbasis};
use super::{OPEN, Surface, surfaces};
use crate::material::mirror::Mirror;
use crate::tensor::{Eigensystem, Map, Mat3, Operator, PAIRS, Real, Sym, Tabulated, array};

surfaces! {
    205 yld2004 "Barlat Yld2004-18p"
        [a: EXPONENT, c1_12 c1_13 c1_21 c1_23 c1_31 c1_32 c1_66 c1_55 c1_44
                      c2_12 c2_13 c2_21 c2_23 c2_31 c2_32 c2_66 c2_55 c2_44: ANY]
        "the exponent, then Barlat's c′ and c″; c66, c55 and c44 scale the shears 12, 13 and 23"
    nature: ANISOTROPIC, potential: yld2004_potential "Yld2004-18p",
    new: |v| Surface::Yld2004(Yld2004::new(v.part(0), [v.part(1), v.part(10)]).ok_or(OPEN)?.into());
}

#[derive(Clone, Debug)]
pub struct Yld2004 {
    exponent: Exponent,
    maps: [Operator; 2],
}

impl Yld2004 {
    /// Each map is c12, c13, c21, c23, c31, c32 and the factors of the shears 12, 13, 23. Fails if
    /// some deviator never yields.
    fn new([a]: [Tabulated; 1], coefficients: [[Tabulated; 9]; 2]) -> Option<Self> {
        let maps = coefficients.map(|[c12, c13, c21, c23, c31, c32, shear @ ..]| {
            let zero = Real::zero();
            let normal = Mat3([[zero, -c12, -c13], [-c21, zero, -c23], [-c31, -c32, zero]]);
            Operator::tabulated(&Map::orthotropic(&(normal * Mat3::deviatoric()), shear))
        });
        // Where φ vanishes does not depend on the exponent.
        let quadratic = Self { exponent: Exponent::new(Real::splat(2.0)), maps: maps.clone() };
        (quadratic.potential(&ANY_STRESS).rank() == 5).then_some(Self { exponent: Exponent::new(a), maps })
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        let mapped = array![n < 2 => self.maps[n].apply(&stress.deviator())];
        let systems = Eigensystem::of_both(&mapped[0].value().matrix(), &mapped[1].value().matrix());
        let [(first, basis_1), (second, basis_2)] = array![n < 2 => in_eigenbasis(&mapped[n], &systems[n])];
        let (powers, scale) = self.exponent.powers(array![n < 9 => first[n / 3] - second[n % 3]]);
        let rows = array![i < 3 => array![j < 3 => powers[3 * i + j]]];
        let columns = array![j < 3 => array![i < 3 => powers[3 * i + j]]];

        // The gradients in ξ of each map's components in its own eigenbasis.
        let u = array![a < 6 => self.maps[0].apply_transposed(&basis_1[a])];
        let v = array![a < 6 => self.maps[1].apply_transposed(&basis_2[a])];

        // The curvature is Σ factorₖ ⊗ partnerₖ.
        let factors =
            [u[0].0, u[1].0, u[2].0, u[3].0, u[4].0, u[5].0, v[0].0, v[1].0, v[2].0, v[3].0, v[4].0, v[5].0];
        let (mut sum, mut slope, mut partners) = (R::zero(), Sym::zero(), factors);
        let _ = array![n < 3 => {
            // Σⱼ curvatureᵢⱼ (uᵢ − vⱼ) ⊗ (uᵢ − vⱼ), gathered by its first factor.
            let (row, column) = (Power::total(rows[n]), Power::total(columns[n]));
            let (mut with_u, mut with_v) = (u[n] * row.curvature, v[n] * column.curvature);
            for m in 0..3 {
                with_u = with_u.plus(-rows[n][m].curvature, &v[m]);
                with_v = with_v.plus(-columns[n][m].curvature, &u[m]);
            }
            (partners[n], partners[n + 6]) = (with_u.0, with_v.0);
            (sum, slope) = (sum + row.value, slope.plus(row.slope, &u[n]).plus(-column.slope, &v[n]));
            // The turning of the eigenvectors.
            let (i, j) = PAIRS[n + 3];
            partners[n + 3] = (u[n + 3] * self.exponent.divided_difference(rows[i], rows[j])).0;
            partners[n + 9] = (v[n + 3] * self.exponent.divided_difference(columns[i], columns[j])).0;
            slope = slope.along(&Sym(partners[n + 3]).value(), first[n + 3] / scale);
            slope = slope.along(&Sym(partners[n + 9]).value(), second[n + 3] / scale);
        }];
        let curvature = Map(R::dyads(&factors, &partners));
        self.exponent.potential(scale, 4.0, sum, &slope, &curvature)
    }
}

pub fn is_kept_by(_: &Yld2004, mirror: &Mirror) -> bool {
    (0..3).any(|axis| mirror.is_normal_to(axis))
}
