//! Which of the components 11 22 33 12 13 23 a UMAT's arrays hold, and in which order.

use libc::c_int;

use crate::Error;
use crate::material::habits::Caller;

#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Solid,
    PlaneStrain,
    PlaneStress,
    /// Elmer's axisymmetry, in the order r θ z.
    ElmerRing,
    KratosSolid,
}

/// In a gradient, column by column.
const SHEARS_12: [usize; 2] = [1, 3];
const SHEARS_13: [usize; 2] = [2, 6];
const SHEARS_23: [usize; 2] = [5, 7];

#[inline(always)]
fn has(shears: [usize; 2], f: &[f64; 9]) -> bool {
    shears.iter().any(|&at| f[at].abs() > 1e-10)
}

impl Element {
    /// From NDI, NSHR and NTENS, which DFGRD1 must not contradict.
    #[inline(always)]
    pub fn new(shape: [c_int; 3], caller: Caller, f: &[f64; 9]) -> Result<Self, Error> {
        match (shape, caller) {
            ([3, 3, 6], Caller::Kratos) => Ok(Self::KratosSolid),
            ([3, 3, 6], _) => Ok(Self::Solid),
            ([3, 1, 4], Caller::Elmer)
                if (f[8] != 1.0 || f[2] != 0.0 || f[6] != 0.0)
                    && !has(SHEARS_12, f)
                    && !has(SHEARS_23, f) =>
            {
                Ok(Self::ElmerRing)
            }
            ([3, 1, 4], _) if has(SHEARS_13, f) || has(SHEARS_23, f) => Err(Error::invalid(
                "NDI, NSHR = 3, 1 say that the only shear is 12, but DFGRD1 shears across that plane. If this is \
                 Elmer, take the constants from `logplast card --host elmer`",
            )),
            ([3, 1, 4], _) => Ok(Self::PlaneStrain),
            ([2, 1, 3], _) => Ok(Self::PlaneStress),
            ([ndi, nshr, ntens], _) => Err(Error::invalid(format!(
                "an element with NDI, NSHR, NTENS = {ndi}, {nshr}, {ntens} is not supported; allowed are 3, 3, 6 \
                 (3D), 3, 1, 4 (plane strain, axisymmetry) and 2, 1, 3 (plane stress, shells)"
            ))),
        }
    }

    /// Elmer's two kinds of 2D look alike while F is diagonal and F₃₃ = 1. The shear stress then shows the plane.
    pub fn in_elmer(self, f: &[f64; 9], stress: &[f64; 6]) -> Self {
        let is_ring = f[1] == 0.0 && f[3] == 0.0 && stress[4].abs() > stress[3].abs();
        if self == Self::PlaneStrain && is_ring { Self::ElmerRing } else { self }
    }

    #[inline(always)]
    pub fn components(self) -> &'static [usize] {
        match self {
            Self::Solid => &[0, 1, 2, 3, 4, 5],
            Self::PlaneStrain => &[0, 1, 2, 3],
            Self::PlaneStress => &[0, 1, 3],
            Self::ElmerRing => &[0, 1, 2, 4],
            Self::KratosSolid => &[0, 1, 2, 3, 5, 4],
        }
    }

    /// All six components: the host's own, or a copy in `room`.
    #[inline(always)]
    pub fn tensor<'a>(self, from: &'a [f64], room: &'a mut Option<[f64; 6]>) -> &'a [f64; 6] {
        if let (Self::Solid, Some(all)) = (self, from.first_chunk()) {
            return all;
        }
        let padded = room.insert([0.0; 6]);
        self.components().iter().zip(from).for_each(|(&a, &value)| padded[a] = value);
        padded
    }

    /// The host's F, or in plane stress a copy with the identity's third row and column. All zeros, which
    /// say that the host has no F, stay so.
    #[inline(always)]
    pub fn gradient<'a>(self, f: &'a [f64; 9], room: &'a mut Option<[f64; 9]>) -> &'a [f64; 9] {
        if self != Self::PlaneStress || f == &[0.0; 9] {
            return f;
        }
        room.insert([f[0], f[1], 0.0, f[3], f[4], 0.0, 0.0, 0.0, 1.0])
    }

    #[inline(always)]
    pub fn scatter(self, values: &[f64; 6], to: &mut [f64]) {
        match (self, to) {
            (Self::Solid, to) => to[..6].copy_from_slice(values),
            (Self::PlaneStress, [a, b, c]) => [*a, *b, *c] = [values[0], values[1], values[3]],
            (_, to) => self.components().iter().zip(to).for_each(|(&a, entry)| *entry = values[a]),
        }
    }

    #[inline(always)]
    pub fn scatter_tangent(self, columns: &[[f64; 6]; 6], to: &mut [f64]) {
        let len = self.components().len();
        (0..len).for_each(|at| self.scatter(&columns[self.components()[at]], &mut to[at * len..][..len]));
    }
}
