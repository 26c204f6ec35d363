//! The kernel over arrays of points, in a host's measures. Every entry to the library ends here.

use super::kernel::{Kernel, Outcome, in_plane};
use super::state::{COMMON_LEN, Records, State, backstress_offset};
use super::{Form, Settings, measures};
use crate::Status;
use crate::material::{Material, Measure};
use crate::tensor::elementary::exp;
use crate::tensor::simd::{Task, dispatch};
use crate::tensor::{INDEX, Mask, Mat3, Mat6, Real, Sym, compiled, is_finite};

/// Energies and volume ratios stay below this, so that a host's adapter can multiply and divide them.
pub const LARGEST: f64 = 1e100;

/// Arrays with one record for each point, whose lengths the caller has checked. A point that fails
/// keeps its state, stress and energies, and gets the elastic tangent.
#[derive(Default)]
pub struct Points<'a> {
    pub deformation: &'a [f64],
    /// None leaves out thermal expansion.
    pub temperature: Option<&'a [f64]>,
    /// The old state, unless `state` holds it.
    pub old_state: Option<&'a [f64]>,
    pub state: &'a mut [f64],
    pub state_stride: usize,
    pub stress: &'a mut [f64],
    pub tangent: Option<&'a mut [f64]>,
    /// The stored energy and the increment's dissipation, per reference volume.
    pub energy: Option<&'a mut [f64]>,
    pub status: &'a mut [Status],
    /// Of a single point.
    pub extras: Option<&'a mut Extras>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    /// The slope of the stress in temperature, for the forms with six components.
    pub heating: [f64; 6],
    /// det F; 1 at small strain.
    pub volume: f64,
    pub iterations: u32,
}

impl Points<'_> {
    #[inline(always)]
    pub fn update(&mut self, material: &Material, settings: &Settings) {
        dispatch(Job { material, settings, points: self });
    }
}

pub struct Job<'a, 'b> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub points: &'a mut Points<'b>,
}

impl Task for Job<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        let count = self.points.status.len();
        let whole = count - count % R::LANES;
        for first in (0..whole).step_by(R::LANES) {
            compiled!(R, self.update::<R>(first));
        }
        for first in whole..count {
            compiled!(R::Single, self.update::<R::Single>(first));
        }
    }
}

impl Job<'_, '_> {
    /// Updates the points from `first` on, one for each lane.
    #[inline(always)]
    fn update<R: Real>(&mut self, first: usize) {
        let Self { material, settings, ref mut points } = *self;
        let (form, finite) = (settings.form, settings.measure(material) != Measure::Small);
        let (stride, state_len) = (points.state_stride, material.state_len(settings.plane_stress));
        let state = &mut points.state[first * stride..];
        if let Some(old) = points.old_state {
            let (records, len) =
                if stride == state_len { (1, R::LANES * stride) } else { (R::LANES, state_len) };
            for record in 0..records {
                state[record * stride..][..len].copy_from_slice(&old[(first + record) * stride..][..len]);
            }
        }
        let (old, sound) = State::<R>::load(Records { data: state, stride }, state_len);

        let input = &points.deformation[first * form.deformation_len()..];
        let mut deformation = if form.has_gradient() {
            Mat3::from_columns(R::load(input, 9)).shifted(-1.0)
        } else {
            Mat3::from_components(R::load(input, 6))
        };
        if settings.plane_stress {
            deformation = in_plane(&deformation);
        }
        let mut temperature = None;
        if let Some(temperatures) = points.temperature {
            temperature = Some(R::load::<1>(&temperatures[first..], 1)[0]);
        }

        let kernel = Kernel { material, settings, old: &old, temperature };
        let mut moduli = if points.tangent.is_some() { Some(Mat6::zero()) } else { None };
        let outcome = if finite {
            kernel.finite_strain(&deformation, moduli.as_mut())
        } else {
            compiled!(R, kernel.small_strain(&deformation.symmetric_part(), moduli.as_mut()))
        };
        let gamma = old.gamma + outcome.local.multiplier;

        // The geometry that turns τ into the host's stress.
        let mut gradient = None;
        let (mut volume, mut good) = (R::one(), sound & outcome.possible);
        if finite && form.has_gradient() {
            let mut f = deformation.shifted(1.0);
            if settings.plane_stress {
                f.0[2][2] = exp(outcome.thickness_strain);
            }
            (volume, gradient) = (f.determinant(), Some(f));
            good = good & volume.above(1.0 / LARGEST);
        }
        let mut energy = [R::zero(); 2];
        if points.energy.is_some() {
            energy = [stored_energy(material, &outcome), outcome.local.stress.dot(&outcome.local.flow)];
        }
        let [a, b, c, d, e, f, g, h, i] = outcome.plastic.columns();
        let common = [gamma, a, b, c, d, e, f, g, h, i];
        good = good
            & is_finite(&common)
            & (energy[0].abs() + energy[1].abs() + volume + outcome.thickness_strain.abs()).below(LARGEST);
        if let Some(heating) = &outcome.heating {
            good = good & heating.norm_squared().below(LARGEST * LARGEST);
        }

        // Stress and tangent, last of the checks and first of the writes.
        let stress_out = &mut points.stress[first * form.stress_len()..];
        let tangent_out =
            points.tangent.as_deref_mut().map(|all| &mut all[first * form.stress_len().pow(2)..]);
        let tangent = moduli.as_ref().zip(tangent_out);
        if form == Form::FirstPiola {
            good = compiled!(
                R,
                write_first_piola(
                    &outcome.stress,
                    &gradient,
                    settings.plane_stress,
                    stress_out,
                    tangent,
                    good
                )
            );
        } else {
            let scale = volume.recip();
            let stress = outcome.stress.scaled(scale).components();
            good = good & is_finite(&stress);
            if let Some((moduli, out)) = tangent {
                let mut moduli = moduli.components();
                if gradient.is_some() {
                    moduli = measures::jaumann(&moduli, &outcome.stress).scaled(scale);
                    if settings.plane_stress {
                        (moduli.0[4], moduli.0[5]) = ([R::zero(); 6], [R::zero(); 6]);
                    }
                }
                let columns = moduli.columns();
                good = good & is_finite(&columns);
                R::store(&columns, out, 36, good);
            }
            R::store(&stress, stress_out, 6, good);
        }

        R::store(&common, state, stride, good);
        if state_len > COMMON_LEN {
            compiled!(R, write_further_state(material, settings, &outcome, &gradient, state, stride, good));
        }
        if let Some(energies) = &mut points.energy {
            R::store(&energy, &mut energies[2 * first..], 2, good);
        }
        if let Some(extras) = &mut points.extras {
            (extras.volume, extras.iterations) = (volume.lane(0), outcome.local.iterations);
            if let Some(heating) = &outcome.heating {
                extras.heating = Sym(heating.scaled(volume.recip()).components()).lane(0).0;
            }
        }
        points.status[first..][..R::LANES].fill(Status::Success);
        if !good.all() {
            for lane in (0..R::LANES).filter(|&lane| !good.lane(lane)) {
                self.fail(first + lane, if sound.lane(lane) { Status::Cutback } else { Status::Invalid });
            }
        }
    }

    #[cold]
    fn fail(&mut self, point: usize, status: Status) {
        self.points.status[point] = status;
        let Some(tangents) = &mut self.points.tangent else { return };
        let (moduli, n) =
            (self.material.elastic_moduli(&self.settings.axes), self.settings.form.stress_len());
        let component = |at: usize| if n == 9 { INDEX[at % 3][at / 3] } else { at };
        for (at, entry) in tangents[point * n * n..][..n * n].iter_mut().enumerate() {
            *entry = moduli[component(at % n)][component(at / n)];
        }
    }
}

impl Material {
    /// The tensor components of ℂ in the host's basis.
    pub(crate) fn elastic_moduli(&self, axes: &Option<Mat3<f64>>) -> Mat6<f64> {
        let mut moduli = self.elasticity.stiffness.matrix;
        if let Some(axes) = axes {
            moduli.transform(axes, true);
        }
        moduli.components()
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
    tau: &Mat3<R>,
    gradient: &Option<Mat3<R>>,
    plane_stress: bool,
    stress_out: &mut [f64],
    tangent: Option<(&Mat6<R>, &mut [f64])>,
    mut good: R::Mask,
) -> R::Mask {
    // At small strain P is σ, and its tangent has no geometric term.
    let (inverse, geometric) = match gradient {
        Some(f) => (f.inverse(), *tau),
        None => (Mat3::identity(), Mat3::diagonal([R::zero(); 3])),
    };
    let stress = (*tau * inverse.transpose()).columns();
    good = good & is_finite(&stress);
    if let Some((moduli, out)) = tangent {
        let columns = measures::first_piola(&moduli.components(), &geometric, &inverse, plane_stress);
        good = good & is_finite(&columns);
        R::store(&columns, out, 81, good);
    }
    R::store(&stress, stress_out, 9, good);
    good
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
