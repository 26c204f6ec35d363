//! The stresses and the tangents that a host can ask for.

use logplast::Response;

use crate::layout::{GENERAL, Kind, Tensor, symmetric};

#[derive(Clone, Copy, PartialEq)]
pub enum Stress {
    Cauchy,
    SecondPiola,
    FirstPiola,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tangent {
    /// dσ/dF.
    Cauchy,
    /// dS/dE.
    SecondPiola,
    /// dP/dF.
    FirstPiola,
    /// dτ/dΔF.
    Kirchhoff,
    /// dσ/dε.
    Small,
}

impl Stress {
    pub fn kind(self) -> Kind {
        if self == Self::FirstPiola { Kind::General } else { Kind::Symmetric }
    }

    /// `inverse` is F⁻¹.
    #[inline(always)]
    pub fn of(self, response: &Response, inverse: &Tensor) -> Tensor {
        let cauchy = symmetric(response.stress);
        match self {
            Self::Cauchy => cauchy,
            Self::SecondPiola => {
                times_transposed(inverse, &times_transposed(inverse, &(cauchy * response.volume)))
            }
            Self::FirstPiola => times_transposed(&(cauchy * response.volume), inverse),
        }
    }
}

/// A Bᵀ. Unlike nalgebra's product, it is inlined.
#[inline(always)]
fn times_transposed(a: &Tensor, b: &Tensor) -> Tensor {
    let mut product = Tensor::zeros();
    for at @ (i, j) in GENERAL {
        product[at] = a[(i, 0)] * b[(j, 0)] + a[(i, 1)] * b[(j, 1)] + a[(i, 2)] * b[(j, 2)];
    }
    product
}

impl Tangent {
    /// Of what it is the slope, and in what.
    pub fn kinds(self) -> [Kind; 2] {
        match self {
            Self::Cauchy | Self::Kirchhoff => [Kind::Symmetric, Kind::General],
            Self::FirstPiola => [Kind::General; 2],
            Self::SecondPiola | Self::Small => [Kind::Symmetric; 2],
        }
    }
}
