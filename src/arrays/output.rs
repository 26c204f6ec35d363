//! From an outcome to the host's arrays. A lane is written only if all of its numbers are finite.

use super::measures;
use super::points::{LARGEST, Run};
use crate::tensor::elementary::exp;
use crate::tensor::{INDEX, Map, Mask, Mat3, Real, dot, is_finite, map, mat3};
use crate::update::{Form, Outcome, Route, Thermal, in_plane};

impl Run<'_> {
    /// Writes the points from `first` on, and returns the lanes that succeeded. `gamma` is the old γ, and
    /// `volume` is det F without the thickness of plane stress.
    #[inline(always)]
    pub(super) fn write<R: Real, Chosen: Route>(
        &mut self,
        first: usize,
        (gamma, mut volume): (R, R),
        outcome: &Outcome<R>,
        tangent: Option<&Chosen::Linearisation<R>>,
    ) -> R::Mask {
        let Self { material, settings, .. } = *self;
        let (plane_stress, energy) = (Chosen::is_plane(settings), outcome.energy);
        if plane_stress && settings.has_geometry(material) {
            volume = volume * exp(outcome.thickness_strain);
        }
        let [a, b, c, d, e, f, g, h, i] = outcome.plastic.columns();
        let common = [gamma + outcome.flow.multiplier, a, b, c, d, e, f, g, h, i];
        let mut good = outcome.possible
            & is_finite(&common)
            & volume.above(1.0 / LARGEST)
            & (energy[0].abs() + energy[1].abs() + volume + outcome.thickness_strain.abs()).below(LARGEST);
        if let Some(Thermal { slopes: [stress, heat_slope], heat }) = &outcome.thermal {
            let square = stress.dot(stress) + heat_slope.dot(heat_slope) + dot(*heat, *heat);
            good = good & square.below(LARGEST * LARGEST);
        }

        good = if settings.form == Form::FirstPiola {
            let moduli = if let Some(at) = tangent { Some(Chosen::tangent(material, at)) } else { None };
            self.write_first_piola(first, outcome.stress, outcome.thickness_strain, moduli, good)
        } else {
            self.write_symmetric_stress::<R, Chosen>(first, &outcome.stress, volume.recip(), tangent, good)
        };

        let (stride, points) = (self.stride, &mut self.points);
        R::store(&common, &mut points.state[first * stride..], stride, good);
        if let Some(energies) = &mut points.energy {
            R::store(&energy, &mut energies[2 * first..], 2, good);
        }
        if let Some(details) = points.details.as_mut().filter(|_| R::LANES == 1) {
            (details.volume, details.iterations) = (volume.lane(0), outcome.iterations);
            if let Some(Thermal { slopes: [stress, heat_slope], heat }) = &outcome.thermal {
                details.thermal_slope = (*stress * volume.recip()).lane(0).components();
                (details.heat, details.heat_slope) =
                    ([heat[0].lane(0), heat[1].lane(0)], heat_slope.lane(0).components());
            }
        }
        if plane_stress {
            R::store(
                &[outcome.thickness_strain],
                &mut points.state[first * stride + material.layout.thickness..],
                stride,
                good,
            );
        }
        good
    }

    /// Stress and tangent, last of the checks and first of the writes. `scale` is 1/det F.
    #[inline(always)]
    fn write_symmetric_stress<R: Real, Chosen: Route>(
        &mut self,
        first: usize,
        tau: &Mat3<R>,
        scale: R,
        tangent: Option<&Chosen::Linearisation<R>>,
        mut good: R::Mask,
    ) -> R::Mask {
        let Self { material, settings, ref mut points, .. } = *self;
        let stress = tau.scaled(scale).components();
        good = good & is_finite(&stress);
        if let (Some(at), Some(out)) = (tangent, &mut points.tangent) {
            let mut moduli = Chosen::tangent(material, at);
            if points.triangular {
                if !Chosen::PLAIN {
                    moduli = map![a, b < 6 => (moduli[a][b] + moduli[b][a]) * 0.5];
                }
                let triangle = moduli.upper_triangle();
                good = good & is_finite(&triangle);
                R::store(&triangle, &mut out[21 * first..], 21, good);
            } else {
                if settings.has_geometry(material) {
                    // The Jaumann modulus of Kirchhoff stress, d ↦ c:d + τ d + d τ.
                    moduli = moduli.plus_anticommutator(tau).scaled(scale);
                    if Chosen::is_plane(settings) {
                        (moduli.0[4], moduli.0[5]) = ([R::zero(); 6], [R::zero(); 6]);
                    }
                }
                let columns = if Chosen::PLAIN { moduli.mirrored() } else { moduli }.columns();
                good = good
                    & if Chosen::PLAIN { is_finite(&moduli.upper_triangle()) } else { is_finite(&columns) };
                R::store(&columns, &mut out[36 * first..], 36, good);
            }
        }
        R::store(&stress, &mut points.stress[6 * first..], 6, good);
        good
    }

    /// The same for P = τ F⁻ᵀ and dP/dF.
    #[inline(always)]
    fn write_first_piola<R: Real>(
        &mut self,
        first: usize,
        tau: Mat3<R>,
        thickness_strain: R,
        moduli: Option<Map<R>>,
        good: R::Mask,
    ) -> R::Mask {
        // The function below gets a copy, lest the whole outcome stay in memory for it.
        let (tau, plane_stress) = (mat3![i, j => tau[i][j]], self.settings.plane_stress);
        R::compiled(
            #[inline(always)]
            move || {
                // At small strain P is σ, and its tangent has no geometric term.
                let (inverse, geometric) = match self.gradient(first, thickness_strain) {
                    Some(f) => (f.inverse(), tau),
                    None => (Mat3::identity(), Mat3::diagonal([R::zero(); 3])),
                };
                let stress = (tau * inverse.transpose()).columns();
                let mut good = good & is_finite(&stress);
                if let (Some(moduli), Some(out)) = (&moduli, &mut self.points.tangent) {
                    let columns = measures::first_piola(moduli, &geometric, &inverse, plane_stress);
                    good = good & is_finite(&columns);
                    R::store(&columns, &mut out[81 * first..], 81, good);
                }
                R::store(&stress, &mut self.points.stress[9 * first..], 9, good);
                good
            },
        )
    }

    /// The current axes, from the new state.
    #[inline(always)]
    pub(super) fn write_axes<R: Real>(&mut self, first: usize, thickness_strain: R, good: R::Mask) {
        let (gradient, stride) = (self.gradient(first, thickness_strain), self.stride);
        for lane in (0..R::LANES).filter(|&lane| good.lane(lane)) {
            let f = gradient.map(|f| Mat3(f.0.map(|row| row.map(|entry| entry.lane(lane)))));
            self.material.write_axes(
                &self.settings.axes,
                f.as_ref(),
                &mut self.points.state[(first + lane) * stride..],
            );
        }
    }

    /// F with its thickness stretch, if the stress depends on it.
    #[inline(always)]
    fn gradient<R: Real>(&self, first: usize, thickness_strain: R) -> Option<Mat3<R>> {
        if !self.settings.has_geometry(self.material) {
            return None;
        }
        let mut f = Mat3::from_columns(R::load(&self.points.deformation[9 * first..], 9));
        if self.settings.plane_stress {
            f = in_plane(&f);
            f.0[2][2] = exp(thickness_strain);
        }
        Some(f)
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
