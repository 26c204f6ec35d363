//! The state variables. All zeros is the virgin state.
//!
//! | Entries | Content |
//! |---|---|
//! | 1 | γ |
//! | 9 | Fp⁻¹ − I, column by column, in the host's basis |
//! | 6 for each block 401 | the backstress 11 22 33 12 13 23, in the material axes |
//! | 9 with block 601 | the current material axes, one after the other: output only |
//! | 1 in plane stress | the logarithm of the thickness stretch: output only |

use crate::Error;
use crate::material::backstress::{ArmstrongFrederick, BackstressSum};
use crate::material::{Material, surface::Surface};
use crate::tensor::functions::polar_rotation;
use crate::tensor::{Mat3, Real, Sym, is_finite};

/// The entries that every material has.
pub const COMMON_LEN: usize = 10;

/// The states of as many points as `R` has lanes, `stride` numbers apart.
#[derive(Clone, Copy)]
pub struct Records<'a> {
    pub data: &'a [f64],
    pub stride: usize,
}

impl Records<'_> {
    #[inline(always)]
    pub fn lane(self, lane: usize) -> Self {
        Self { data: &self.data[lane * self.stride..], ..self }
    }

    #[inline(always)]
    pub fn backstress<R: Real>(&self, index: usize) -> Sym<R> {
        Sym::from_components(R::load(&self.data[backstress_offset(index)..], self.stride))
    }

    #[inline(always)]
    pub fn backstress_sum<R: Real>(&self, laws: &[ArmstrongFrederick], multiplier: R) -> BackstressSum<R> {
        let mut sum = BackstressSum::empty();
        for (index, law) in laws.iter().enumerate() {
            sum.add(law, &self.backstress(index), multiplier);
        }
        sum
    }
}

#[inline(always)]
pub fn backstress_offset(index: usize) -> usize {
    COMMON_LEN + 6 * index
}

/// The state at the start of an increment.
pub struct State<'a, R> {
    pub gamma: R,
    /// Fp⁻¹ − I.
    pub plastic: Mat3<R>,
    pub records: Records<'a>,
}

impl<'a, R: Real> State<'a, R> {
    /// The state, and whether an update can have written its `len` entries.
    #[inline(always)]
    pub fn load(records: Records<'a>, len: usize) -> (Self, R::Mask) {
        let common = R::load::<COMMON_LEN>(records.data, records.stride);
        let [gamma, plastic @ ..] = common;
        let plastic = Mat3::from_columns(plastic);
        let mut sound =
            is_finite(&common) & !gamma.below(0.0) & plastic.shifted(1.0).determinant().above(0.0);
        for offset in COMMON_LEN..len {
            sound = sound & is_finite(&R::load::<1>(&records.data[offset..], records.stride));
        }
        (Self { gamma, plastic, records }, sound)
    }
}

/// Fp⁻¹ − I of one point.
#[inline(always)]
pub fn plastic_part(state: &[f64]) -> Mat3<f64> {
    Mat3::from_columns(f64::load(&state[1..], 0))
}

pub fn set_plastic_part(state: &mut [f64], plastic: &Mat3<f64>) {
    state[1..COMMON_LEN].copy_from_slice(&plastic.columns());
}

impl Material {
    /// The number of state variables (NSTATV) that a point needs.
    #[inline]
    pub fn state_len(&self, plane_stress: bool) -> usize {
        backstress_offset(self.backstresses().len())
            + 9 * usize::from(self.has_spin())
            + usize::from(plane_stress)
    }

    /// A short name for each state variable.
    pub fn state_names(&self, plane_stress: bool) -> Vec<String> {
        let matrix = || (0..9).map(|n| (n % 3 + 1, n / 3 + 1));
        let mut names = vec!["GAMMA".to_owned()];
        names.extend(matrix().map(|(i, j)| format!("FPINV_{i}{j}")));
        for n in 1..=self.backstresses().len() {
            names.extend([11, 22, 33, 12, 13, 23].map(|ij| format!("X{n}_{ij}")));
        }
        names.extend(matrix().filter(|_| self.has_spin()).map(|(i, axis)| format!("AXIS{axis}_{i}")));
        names.extend(plane_stress.then(|| "THICKNESS_STRAIN".to_owned()));
        names
    }

    #[inline(always)]
    pub(crate) fn backstresses(&self) -> &[ArmstrongFrederick] {
        self.plasticity.as_ref().map_or(&[], |plasticity| &plasticity.backstresses)
    }

    #[inline(always)]
    pub(crate) fn has_spin(&self) -> bool {
        self.plasticity.as_ref().is_some_and(|plasticity| plasticity.spin.is_some())
    }

    /// Writes the current material axes, Re times the initial ones, if the state has room for them.
    #[inline]
    pub(crate) fn write_axes(
        &self,
        axes: &Option<Mat3<f64>>,
        gradient: Option<&Mat3<f64>>,
        state: &mut [f64],
    ) {
        if !self.has_spin() {
            return;
        }
        let initial = axes.unwrap_or(Mat3::identity());
        let current = gradient
            .filter(|f| f.determinant() > 0.0)
            .map_or(initial, |f| polar_rotation(&(*f * plastic_part(state).shifted(1.0))) * initial);
        if is_finite(&current.columns()) {
            state[backstress_offset(self.backstresses().len())..][..9].copy_from_slice(&current.columns());
        }
    }

    /// Whether points with `available` state variables can use this material.
    #[inline(always)]
    pub(crate) fn check_use(&self, plane_stress: bool, available: usize) -> Result<(), Error> {
        let sheet_only = self.plasticity.as_ref().is_some_and(|it| matches!(it.surface, Surface::Yld2000(_)));
        if sheet_only && !plane_stress {
            return Err(Error::invalid(
                "block 206 (Barlat Yld2000-2d) is for plane stress only, and this point is not in plane stress \
                 (none is in CalculiX); block 205 works in 3D",
            ));
        }
        if plane_stress && !self.mirrors_about_plane {
            return Err(Error::invalid(
                "plane stress needs axis 3 to be normal to a plane of symmetry of the material (with block 206, \
                 along material axis 3), and it is not: check blocks 103, 203, 210 and 701",
            ));
        }
        let needed = self.state_len(plane_stress);
        if available < needed {
            return Err(Error::invalid(format!(
                "NSTATV (*DEPVAR) is {available}, but this material needs at least {needed} state variables"
            )));
        }
        Ok(())
    }
}
