//! Whether NLGEOM is on, for a CalculiX that does not say.
//!
//! Each reading predicts the mechanical strain from F. A reading counts as true only if it fits to rounding,
//! and as false only if it misses by a thousand times that. So noise alone decides nothing.

use crate::arrays::Points;
use crate::ffi::report::Warning;
use crate::material::{Material, Measure};
use crate::tensor::{Mat3, PAIRS, array};
use crate::update::{Form, Settings};

static ASSUMED_NLGEOM: Warning = Warning::new(
    "this CalculiX does not say whether NLGEOM is on, and a thermal or initial strain hides it, so it is taken \
     to be on. If it is off, add block 802 to the constants. The CalculiX of scripts/calculix needs neither",
);

/// Below this strain the two readings give stresses within a few parts in 10,000.
const NEGLIGIBLE_STRAIN: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Strain {
    Green,
    Linear,
    /// Both readings fit.
    Either,
    /// None does: the host has taken a strain from it that F does not show.
    Neither,
}

/// A mechanical strain, with the whole F that it came from.
#[derive(Clone, Copy)]
struct Kinematics<'a> {
    strain: &'a [f64; 6],
    gradient: &'a [f64; 9],
}

/// Of a product of two entries of F, in units of their size.
const ROUNDING: f64 = 64.0 * f64::EPSILON;
const CLEAR_MISS: f64 = 1000.0 * ROUNDING;

/// Puts the form of an increment's strain into `settings`. `start` gives the strain and F before it. Says whether the
/// call is for a mode shape, which has no history.
#[inline(always)]
pub fn read_strain<'a>(
    (strain, gradient): (&'a [f64; 6], &'a [f64; 9]),
    start: impl FnOnce() -> Option<(&'a [f64; 6], &'a [f64; 9])>,
    point: &Points<'_>,
    material: &Material,
    settings: &mut Settings,
) -> bool {
    let end = Kinematics { strain, gradient };
    if end.is_plain_green() {
        return false;
    }
    let start = start().map(|(strain, gradient)| Kinematics { strain, gradient });
    match end.read(start, point.temperature.is_some()) {
        Strain::Green => return false,
        Strain::Linear => settings.form = Form::Small,
        Strain::Either | Strain::Neither => ASSUMED_NLGEOM.give_if(|| {
            let matters = strain.iter().any(|strain| strain.abs() > NEGLIGIBLE_STRAIN);
            matters && !settings.elastic && material.measure != Measure::Small
        }),
    }
    settings.elastic && *point.stress == [0.0; 6] && start.is_some_and(|start| *start.strain == [0.0; 6])
}

impl Kinematics<'_> {
    /// The usual case with NLGEOM, which needs no other reading: no strain was taken from ½(FᵀF − I). Where
    /// the linear strain fits too, the two differ by less than 1e-14.
    #[inline(always)]
    fn is_plain_green(&self) -> bool {
        let f = self.gradient;
        let product = |i: usize, j: usize| (0..3).map(|k| f[k + 3 * i] * f[k + 3 * j]).sum::<f64>();
        let c = array![a < 6 => product(PAIRS[a].0, PAIRS[a].1)];
        let miss = array![a < 6 => (c[a] - f64::from(a < 3) - 2.0 * self.strain[a]).abs()];
        miss.iter().sum::<f64>() <= ROUNDING * (c[0] + c[1] + c[2])
    }

    /// What any other strain is. `start` is the pair at the start of the increment.
    #[inline(never)]
    fn read(&self, start: Option<Self>, has_temperature: bool) -> Strain {
        let (h, strain) = self.tensors();
        let size = 3.0 + h.norm_squared();
        let decide = |linear: f64, green: f64| match (linear / size, green / size) {
            (linear, green) if linear <= ROUNDING && green > CLEAR_MISS => Strain::Linear,
            (linear, green) if green <= ROUNDING && linear > CLEAR_MISS => Strain::Green,
            (linear, green) if linear.min(green) <= ROUNDING => Strain::Either,
            _ => Strain::Neither,
        };
        let (off_linear, off_green) = (strain - h.symmetric_part(), strain - h.green_strain());
        let whole = || match has_temperature {
            true => decide(norm(&deviator(&off_linear)), miss_with_isotropic_expansion(&h, &strain)),
            false => decide(norm(&off_linear), norm(&off_green)),
        };
        // An initial strain drops out of the increment.
        let increment = || {
            let Some((h, strain)) = start.map(|start| start.tensors()) else { return Strain::Neither };
            let (before_linear, before_green) = (strain - h.symmetric_part(), strain - h.green_strain());
            decide(norm(&(off_linear - before_linear)), norm(&(off_green - before_green)))
        };
        // An orthotropic expansion along the global axes leaves the linear shears as they are.
        let shears = || match decide(shear_norm(&off_linear), shear_norm(&off_green)) {
            Strain::Linear if has_temperature => Strain::Linear,
            _ => Strain::Neither,
        };
        let evidence = [whole(), increment(), shears()];
        let first = |wanted: &[Strain]| evidence.into_iter().find(|found| wanted.contains(found));
        match evidence[0] {
            Strain::Either => Strain::Either,
            _ => first(&[Strain::Green, Strain::Linear]).unwrap_or(Strain::Neither),
        }
    }

    /// F − I and the strain.
    fn tensors(&self) -> (Mat3<f64>, Mat3<f64>) {
        (Mat3::from_columns(*self.gradient).shifted(-1.0), Mat3::from_components(*self.strain))
    }
}

/// How far the strain is from the Green strain of F/(1 + e), as in 2.23, or of F − e I, as before it, for the
/// thermal strain e that fits its trace.
fn miss_with_isotropic_expansion(h: &Mat3<f64>, strain: &Mat3<f64>) -> f64 {
    let f = h.shifted(1.0);
    let (whole, mechanical) = (f.norm_squared(), 3.0 + 2.0 * strain.trace());
    let divided = f.scaled((mechanical / whole).sqrt());
    // 3e² − 2e tr F + F:F = tr C of the mechanical part. Beyond a turn of 120°, tr F is negative.
    let root = (f.trace().powi(2) - 3.0 * (whole - mechanical)).max(0.0).sqrt();
    let [low, high] = [-root, root].map(|root| f.shifted(-(f.trace() + root) / 3.0));
    let miss = |f: Mat3<f64>| norm(&(*strain - f.shifted(-1.0).green_strain()));
    miss(divided).min(miss(low)).min(miss(high))
}

fn deviator(tensor: &Mat3<f64>) -> Mat3<f64> {
    tensor.shifted(-tensor.trace() / 3.0)
}

fn norm(tensor: &Mat3<f64>) -> f64 {
    tensor.norm_squared().sqrt()
}

fn shear_norm(tensor: &Mat3<f64>) -> f64 {
    PAIRS[3..].iter().map(|&(i, j)| tensor[i][j].abs()).sum()
}
