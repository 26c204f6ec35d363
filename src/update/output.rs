//! From an outcome to the host's arrays. A lane is written only if all of its numbers are finite.

use super::kernel::{Outcome, Route};
use super::points::{Job, LARGEST};
use super::state::{COMMON_LEN, Records, backstress_offset};
use super::{Form, Settings, measures};
use crate::material::{Material, Measure};
use crate::tensor::elementary::exp;
use crate::tensor::{INDEX, Mask, Mat3, Mat6, Real, Sym, compiled, is_finite, mat6};

impl Job<'_, '_> {
    /// Writes the points from `first` on, and returns the lanes that succeeded. `gamma` is the old γ.
    #[inline(always)]
    pub(super) fn write<R: Real, Way: Route>(
        &mut self,
        first: usize,
        deformation: &Mat3<R>,
        gamma: R,
        outcome: &Outcome<R>,
        linearisation: &Way::Linearisation<R>,
    ) -> R::Mask {
        let Self { material, settings, .. } = *self;
        let plane_stress = !Way::PLAIN && settings.plane_stress;

        // The geometry that turns τ into the host's stress.
        let (mut gradient, mut volume) = (None, R::one());
        if settings.form.has_gradient() && (Way::PLAIN || settings.measure(material) != Measure::Small) {
            let mut f = deformation.shifted(1.0);
            if plane_stress {
                f.0[2][2] = exp(outcome.thickness_strain);
            }
            (gradient, volume) = (Some(f), f.determinant());
        }
        let mut energy = [R::zero(); 2];
        if self.points.energy.is_some() {
            energy = [stored_energy(material, outcome), outcome.local.stress.dot(&outcome.local.flow)];
        }
        let [a, b, c, d, e, f, g, h, i] = outcome.plastic.columns();
        let common = [gamma + outcome.local.multiplier, a, b, c, d, e, f, g, h, i];
        let mut good = outcome.possible
            & is_finite(&common)
            & volume.above(1.0 / LARGEST)
            & (energy[0].abs() + energy[1].abs() + volume + outcome.thickness_strain.abs()).below(LARGEST);
        if let Some(heating) = &outcome.heating {
            good = good & heating.norm_squared().below(LARGEST * LARGEST);
        }

        good = self.write_stress::<R, Way>(
            first,
            &outcome.stress,
            gradient,
            volume.recip(),
            linearisation,
            good,
        );

        let (stride, points) = (self.points.state_stride, &mut *self.points);
        let state = &mut points.state[first * stride..];
        R::store(&common, state, stride, good);
        if !Way::PLAIN && material.state_len(plane_stress) > COMMON_LEN {
            compiled!(R, write_further_state(material, settings, outcome, &gradient, state, stride, good));
        }
        if let Some(energies) = &mut points.energy {
            R::store(&energy, &mut energies[2 * first..], 2, good);
        }
        if let Some(extras) = points.extras.as_mut().filter(|_| R::LANES == 1) {
            (extras.volume, extras.iterations) = (volume.lane(0), outcome.local.iterations);
            if let Some(heating) = &outcome.heating {
                extras.heating = Sym(heating.scaled(volume.recip()).components()).lane(0).0;
            }
        }
        good
    }

    /// Stress and tangent, last of the checks and first of the writes. `scale` is 1/det F.
    #[inline(always)]
    fn write_stress<R: Real, Way: Route>(
        &mut self,
        first: usize,
        tau: &Mat3<R>,
        gradient: Option<Mat3<R>>,
        scale: R,
        linearisation: &Way::Linearisation<R>,
        mut good: R::Mask,
    ) -> R::Mask {
        let (form, plane_stress) = (self.settings.form, !Way::PLAIN && self.settings.plane_stress);
        let (points, tau) = (&mut *self.points, *tau);
        let stress = tau.scaled(scale).components();
        let stress_out = &mut points.stress[first * form.stress_len()..];
        good = good & is_finite(&stress);
        let mut first_piola_tangent = None;

        if let Some(out) = points.tangent.as_deref_mut() {
            let mut moduli = Way::tangent(self.material, linearisation);
            if form == Form::FirstPiola {
                first_piola_tangent = Some((moduli, &mut out[81 * first..]));
            } else if points.triangular {
                if !Way::PLAIN {
                    moduli = mat6![a, b => (moduli[a][b] + moduli[b][a]) * 0.5];
                }
                let triangle = moduli.upper_triangle();
                good = good & is_finite(&triangle);
                R::store(&triangle, &mut out[21 * first..], 21, good);
            } else {
                if gradient.is_some() {
                    // The Jaumann modulus of Kirchhoff stress, d ↦ c:d + τ d + d τ.
                    moduli = moduli.plus_anticommutator(&tau).scaled(scale);
                    if plane_stress {
                        (moduli.0[4], moduli.0[5]) = ([R::zero(); 6], [R::zero(); 6]);
                    }
                }
                let columns = if Way::PLAIN { moduli.mirrored() } else { moduli }.columns();
                good =
                    good & if Way::PLAIN { is_finite(&moduli.upper_triangle()) } else { is_finite(&columns) };
                R::store(&columns, &mut out[36 * first..], 36, good);
            }
        }
        if form == Form::FirstPiola {
            return write_first_piola(tau, gradient, plane_stress, stress_out, first_piola_tangent, good);
        }
        R::store(&stress, stress_out, 6, good);
        good
    }

    pub(super) fn write_elastic_tangent(&mut self, point: usize) {
        let Some(tangents) = &mut self.points.tangent else { return };
        let (moduli, n) =
            (self.material.elastic_moduli(&self.settings.axes), self.settings.form.stress_len());
        if self.points.triangular {
            return tangents[21 * point..][..21].copy_from_slice(&moduli.upper_triangle());
        }
        let component = |at: usize| if n == 9 { INDEX[at % 3][at / 3] } else { at };
        for (at, entry) in tangents[point * n * n..][..n * n].iter_mut().enumerate() {
            *entry = moduli[component(at % n)][component(at / n)];
        }
    }
}

impl Material {
    /// The tensor components of ℂ in the host's basis.
    pub(crate) fn elastic_moduli(&self, axes: &Option<Mat3<f64>>) -> Mat6<f64> {
        let moduli = self.elasticity.stiffness.matrix.components();
        axes.map_or(moduli, |axes| moduli.carried(&axes, true))
    }
}

/// Ψ.
#[inline(always)]
fn stored_energy<R: Real>(material: &Material, outcome: &Outcome<R>) -> R {
    let strain = &outcome.elastic_strain;
    let Some(law) = &material.stiffening else { return outcome.local.stress.dot(strain) * 0.5 };
    let mut energy = material.elasticity.stiffness.apply(strain).dot(strain);
    for lane in 0..R::LANES {
        energy.set_lane(lane, law.energy(energy.lane(lane)));
    }
    energy
}

/// Writes P = τ F⁻ᵀ and dP/dF where they are finite, and returns those lanes.
#[inline(always)]
fn write_first_piola<R: Real>(
    tau: Mat3<R>,
    gradient: Option<Mat3<R>>,
    plane_stress: bool,
    stress_out: &mut [f64],
    tangent: Option<(Mat6<R>, &mut [f64])>,
    mut good: R::Mask,
) -> R::Mask {
    compiled!(R, {
        // At small strain P is σ, and its tangent has no geometric term.
        let (inverse, geometric) = match &gradient {
            Some(f) => (f.inverse(), tau),
            None => (Mat3::identity(), Mat3::diagonal([R::zero(); 3])),
        };
        let stress = (tau * inverse.transpose()).columns();
        good = good & is_finite(&stress);
        if let Some((moduli, out)) = tangent {
            let columns = measures::first_piola(&moduli, &geometric, &inverse, plane_stress);
            good = good & is_finite(&columns);
            R::store(&columns, out, 81, good);
        }
        R::store(&stress, stress_out, 9, good);
        good
    })
}

/// Writes the backstresses, the current axes and the thickness strain.
#[inline(always)]
fn write_further_state<R: Real>(
    material: &Material,
    settings: &Settings,
    outcome: &Outcome<R>,
    gradient: &Option<Mat3<R>>,
    state: &mut [f64],
    stride: usize,
    good: R::Mask,
) {
    let (flow, multiplier) = (&outcome.local.flow, outcome.local.multiplier);
    for (index, law) in material.backstresses().iter().enumerate() {
        let new = law.advance(&Records { data: state, stride }.backstress(index), flow, multiplier);
        R::store(
            &new.components(),
            &mut state[backstress_offset(index)..],
            stride,
            good & multiplier.above(0.0),
        );
    }
    if material.has_spin() {
        for lane in (0..R::LANES).filter(|&lane| good.lane(lane)) {
            let f = gradient.map(|f| Mat3(f.0.map(|row| row.map(|entry| entry.lane(lane)))));
            material.write_axes(&settings.axes, f.as_ref(), &mut state[lane * stride..]);
        }
    }
    if settings.plane_stress {
        R::store(&[outcome.thickness_strain], &mut state[material.state_len(false)..], stride, good);
    }
}
