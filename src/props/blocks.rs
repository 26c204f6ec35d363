//! Every block, declared once.

use std::fmt;
use std::ops::Bound::{Excluded, Included};

use super::{MAX_TABLE_POINTS, Range};

/// One kind of block.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// The number that starts it in PROPS.
    pub tag: u16,
    /// Its name in a material file.
    pub name: &'static str,
    /// What it is, in a few words.
    pub title: &'static str,
    /// What its constants mean.
    pub meaning: &'static str,
    /// Its values, in order. A table's count is followed by that many pairs.
    pub constants: &'static [Constant],
}

/// One value of a block.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    /// Its name in messages and in a material file.
    pub name: &'static str,
    /// What it may be.
    pub range: Range,
}

impl Block {
    /// The block with this tag.
    pub fn with_tag(tag: u16) -> Option<&'static Self> {
        BLOCKS.iter().find(|block| block.tag == tag)
    }

    /// Whether a material may have several, which then add up.
    pub fn may_repeat(&self) -> bool {
        matches!(self.tag, 301..=305 | 401)
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "block {} ({})", self.tag, self.title)
    }
}

const ANY: Range = Range::ANY;
const POSITIVE: Range = Range::POSITIVE;
const NOT_NEGATIVE: Range = Range::NOT_NEGATIVE;
const POISSON: Range = Range::new(Excluded(-1.0), Excluded(0.5));
const BETA: Range = Range::new(Excluded(0.0), Included(1.0));
/// Below 2 the curvature of the surface is infinite at equal principal stresses.
const EXPONENT: Range = Range::new(Included(2.0), Included(200.0));
const COUNT: Range = Range::whole(1, MAX_TABLE_POINTS);
const SWITCH: Range = Range::whole(0, 1);

macro_rules! blocks {
    ($($tag:literal $name:ident $title:literal [$($($constant:ident)+: $range:ident),*] $meaning:literal;)*) => {
        &[$(Block {
            tag: $tag,
            name: stringify!($name),
            title: $title,
            meaning: $meaning,
            constants: &[$($(Constant { name: stringify!($constant), range: $range },)+)*],
        }),*]
    };
}

/// All blocks, by rising tag.
pub static BLOCKS: &[Block] = blocks! {
    101 isotropic_elasticity "isotropic elasticity" [E: POSITIVE, nu: POISSON]
        "Young's modulus and Poisson's ratio";
    102 orthotropic_elasticity "orthotropic elasticity" [E1 E2 E3: POSITIVE, nu12 nu13 nu23: ANY, G12 G13 G23: POSITIVE]
        "engineering constants, as in Abaqus";
    103 anisotropic_elasticity "anisotropic elasticity"
        [C1111 C1122 C2222 C1133 C2233 C3333 C1112 C2212 C3312 C1212 C1113 C2213 C3313 C1213 C1313
         C1123 C2223 C3323 C1223 C1323 C2323: ANY]
        "tensor components of ℂ";
    104 split_elasticity "split elastic energy" [mu1 mu2 mu3: ANY, mu12 mu13 mu23 kappa: POSITIVE]
        "Ψ = Σ μij (dev Ee)ij² + ½ κ (tr Ee)², over all nine ij";
    110 stiffening "stiffening" [c: POSITIVE]
        "Ψ = (c/2)(exp(Ee:ℂ:Ee/c) − 1), for soft solids";
    120 thermal_expansion "thermal expansion" [alpha1 alpha2 alpha3 theta0: ANY]
        "Ψ is taken at Ee − diag(α)(θ − θ0), with θ at the end of the increment";
    201 von_mises "von Mises" []
        "the surface that applies when none is given";
    202 hill "Hill 1948" [R11 R22 R33 R12 R13 R23: POSITIVE]
        "yield at Rii k in tension and Rij k/√3 in shear, as Abaqus's *POTENTIAL";
    203 quadratic_yield "general quadratic yield"
        [N1111 N1122 N2222 N1133 N2233 N3333 N1112 N2212 N3312 N1212 N1113 N2213 N3313 N1213 N1313
         N1123 N2223 N3323 N1223 N1323 N2323: ANY]
        "tensor components of ℕ in ξ:ℕ:ξ = k²";
    204 hosford "Hosford" [a: EXPONENT]
        "the exponent: 2 and 4 are von Mises, 6 suits bcc and 8 fcc metals";
    205 yld2004 "Barlat Yld2004-18p"
        [a: EXPONENT, c1_12 c1_13 c1_21 c1_23 c1_31 c1_32 c1_66 c1_55 c1_44
                      c2_12 c2_13 c2_21 c2_23 c2_31 c2_32 c2_66 c2_55 c2_44: ANY]
        "the exponent, then Barlat's c′ and c″; c66, c55 and c44 scale the shears 12, 13 and 23";
    206 yld2000 "Barlat Yld2000-2d" [a: EXPONENT, alpha1 alpha2 alpha3 alpha4 alpha5 alpha6 alpha7 alpha8: ANY]
        "the exponent and Barlat's α; plane stress only";
    210 linear_term "linear term" [L11 L22 L33 L12 L13 L23: ANY, beta: BETA]
        "ξ:ℕ:ξ + L:ξ = k² and n = (ℕ:ξ + βL)/k, with L in tensor components and units of stress";
    301 linear_hardening "linear hardening" [k0 H: ANY]
        "k = k0 + H γ";
    302 voce "Voce hardening" [k0 Q: ANY, b: NOT_NEGATIVE, H: ANY]
        "k = k0 + Q (1 − exp(−b γ)) + H γ";
    303 swift "Swift hardening" [K: POSITIVE, eps0: NOT_NEGATIVE, n: POSITIVE]
        "k = K (ε0 + γ)ⁿ";
    304 ludwik "Ludwik hardening" [k0: ANY, K: NOT_NEGATIVE, n: POSITIVE]
        "k = k0 + K γⁿ";
    305 hardening_table "hardening table" [count: COUNT]
        "then that many pairs (stress, γ) from γ = 0; linear between them, constant after the last";
    401 backstress "Armstrong-Frederick backstress" [C b: NOT_NEGATIVE]
        "dX = (⅔ C n − b X) dγ; b = 0 is Prager's law, and several are Chaboche's";
    501 cowper_symonds "Cowper-Symonds rate dependence" [D p: POSITIVE]
        "k is multiplied by 1 + (rate of γ/D)^(1/p); an increment of zero duration is elastic";
    601 plastic_spin "Dafalias plastic spin" [eta: ANY]
        "wp dt = (η/k)(T n − n T) dγ; also writes the current material axes to the state";
    701 axes "material axes" [a1 a2 a3 b1 b2 b3: ANY]
        "axis 1 along a and axis 2 in the plane of a and b, relative to the host's orientation";
    702 abaqus_basis "basis of DFGRD" [turning: SWITCH]
        "0: fixed. 1: follow Abaqus, whose basis turns under *ORIENTATION";
    703 explicit_element "element kind in VUMAT" [shell: SWITCH]
        "four components mean 0: plane strain or axisymmetry. 1: a shell, membrane or plane stress";
    801 green_strain "Green strain variant" []
        "½(Ce − I) in place of Ee";
    802 small_strain "small strain variant" []
        "ε − εp in place of Ee, and no geometry";
};
