//! Every material, in every measure, in plane stress too.

use crate::material::spin::PlasticSpin;
use crate::material::{Material, Measure};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::functions::{exp_minus_one, ln_of_one_plus};
use crate::tensor::{Map, Mask, Mat3, Real, Sym, compiled};
use crate::update::point::{Outcome, Point, Route};
use crate::update::return_map::{Return, return_map};
use crate::update::trial::{Trial, in_plane};
use crate::update::{plane_stress, plastic_flow};

pub struct AnyLaw;

impl Route for AnyLaw {
    const PLAIN: bool = false;
    type Linearisation<R: Real> = Option<Map<R>>;

    #[inline(always)]
    fn advance<R: Real>(point: &Point<'_, R>) -> (Outcome<R>, Self::Linearisation<R>) {
        let mut tangent = if point.with_tangent { Some(Map::zero()) } else { None };
        let outcome = if point.settings.measure(point.material) == Measure::Small {
            compiled!(R, point.small_strain(tangent.as_mut()))
        } else {
            point.finite_strain(tangent.as_mut())
        };
        (outcome, tangent)
    }

    #[inline(always)]
    fn tangent<R: Real>(_: &Material, tangent: &Option<Map<R>>) -> Map<R> {
        tangent.expect("a tangent was asked for")
    }
}

/// Step 2 with its wrappers.
struct Local<R: Real> {
    result: Return<R>,
    energy: [R; 2],
    heating: Option<Sym<R>>,
    /// In plane stress: e₃ ⊗ e₃, and the trial strain that was added along it.
    thickness: Option<(Sym<R>, R)>,
}

impl<R: Real> Point<'_, R> {
    #[inline(always)]
    fn finite_strain(&self, mut tangent: Option<&mut Map<R>>) -> Outcome<R> {
        let Self { material, settings, ref old, .. } = *self;

        // 1. Trial. An isotropic material may as well have its axes along the eigenvectors.
        let has_gradient = settings.form.has_gradient();
        let trial = Trial::new(
            &self.deformation,
            has_gradient,
            &old.plastic,
            material.measure,
            settings.plane_stress,
        );
        let (turn, strain, normal) = if material.isotropic {
            (None, Sym::diagonal(trial.strain), trial.vectors[2])
        } else {
            let (turn, axes) = (trial.turn_from(&settings.axes), settings.axes.unwrap_or(Mat3::identity()));
            (Some(turn), Sym::from_matrix(&turn.transpose().orthonormal_dyads(trial.strain)), axes.splat()[2])
        };

        // 2. Return.
        let Local { result, energy, heating, thickness } =
            self.local(&strain, normal, tangent.as_deref_mut());
        let mut flow = result.flow;
        let mut thinning = R::zero();
        if let Some((normal, _)) = &thickness {
            thinning = flow.dot(normal);
            flow = flow.plus(-thinning, normal);
        }

        // 3. Stress.
        let stress = turned(&result.stress, &turn);
        let mut outcome = Outcome::new(&trial, result, trial.host_stress(&stress), energy, old.plastic);
        if let Some(slope) = &heating {
            outcome.heating = Some(trial.host_stress(&turned(slope, &turn)));
        }

        // 4. Tangent.
        if let Some(tangent) = tangent {
            let symmetric = material.has_symmetric_tangent();
            compiled!(
                R,
                *tangent = match &turn {
                    Some(turn) => tangent.components().carried(turn, symmetric),
                    None => tangent.components(),
                }
            );
            compiled!(R, *tangent = trial.host_tangent(tangent, &stress, symmetric));
        }

        // 5. State.
        if outcome.multiplier.above(0.0).any() {
            self.let_flow(&trial, &stress, &turned(&flow, &turn), &mut outcome);
        }
        if let Some((_, added)) = thickness {
            self.set_thickness(added, thinning, &mut outcome);
        }
        outcome
    }

    /// Advances Fp⁻¹, from T and ΔE in the eigenbasis.
    #[inline(always)]
    fn let_flow(&self, trial: &Trial<R>, stress: &Mat3<R>, flow: &Mat3<R>, outcome: &mut Outcome<R>) {
        let (multiplier, elastic) = (outcome.multiplier, Mat3::diagonal(trial.strain) - *flow);
        let spin = self.spin(stress, flow, multiplier);
        if let Some(spin) = &spin {
            outcome.possible =
                outcome.possible & spin.norm_squared().below(2.0 * PlasticSpin::LARGEST_TURN.powi(2));
        }
        let target = plastic_flow::target(self.material.measure, &elastic);
        let increment = plastic_flow::increment(trial.green, &target, spin.as_ref());
        outcome.plastic = self
            .plastic_after(&(trial.vectors * increment * trial.vectors.transpose()), multiplier.above(0.0));
    }

    /// In plane stress, F₃₃ Fp⁻¹₃₃ is the trial stretch with the old Fp, and the elastic one with the new.
    #[inline(always)]
    fn set_thickness(&self, trial_strain: R, thinning: R, outcome: &mut Outcome<R>) {
        let (before, after) = (self.log_stretch(trial_strain), self.log_stretch(trial_strain - thinning));
        let (old, old_stretch) = (self.old.plastic[2][2], self.old.plastic[2][2] + 1.0);
        outcome.thickness_strain = before - ln(old_stretch);
        outcome.plastic = in_plane(&outcome.plastic);
        outcome.plastic.0[2][2] = old_stretch.fma(exp(after - before) - 1.0, old);
        outcome.possible = outcome.possible & old_stretch.above(0.0) & (after + before).abs().below(1e3);
    }

    /// The small strain variant: step 2 alone. The state holds Fp⁻¹ = exp(−εp), so that it means the
    /// same when a job goes on at finite strain.
    #[inline(always)]
    fn small_strain(&self, mut tangent: Option<&mut Map<R>>) -> Outcome<R> {
        let strain = self.deformation.symmetric_part();
        let axes = self.settings.axes.unwrap_or(Mat3::identity()).splat::<R>();
        let offset = ln_of_one_plus(&self.old.plastic.symmetric_part());
        let (trial, carrier) = if self.settings.plane_stress {
            (in_plane(&(strain + offset)), Mat3([axes[0], axes[1], [R::zero(); 3]]))
        } else {
            (strain + offset, axes)
        };
        let local = self.local(
            &Sym::from_matrix(&trial.transformed(&axes.transpose())),
            axes[2],
            tangent.as_deref_mut(),
        );
        if let Some(tangent) = tangent {
            *tangent = tangent.components().carried(&carrier, self.material.has_symmetric_tangent());
        }

        let Local { result, energy, heating, thickness } = local;
        let plastic = exp_minus_one(&(offset - result.flow.matrix().transformed(&axes)));
        Outcome {
            stress: result.stress.matrix().transformed(&carrier),
            heating: heating.map(|slope| slope.matrix().transformed(&carrier)),
            energy,
            plastic: Mat3::select(result.multiplier.above(0.0), &plastic, &self.old.plastic),
            thickness_strain: if let Some((_, trial)) = thickness { trial - offset[2][2] } else { R::zero() },
            possible: result.converged,
            flow: result.flow,
            multiplier: result.multiplier,
            iterations: result.iterations,
        }
    }

    #[inline(always)]
    fn local(&self, trial: &Sym<R>, normal: [R; 3], mut moduli: Option<&mut Map<R>>) -> Local<R> {
        let Self { material, settings, .. } = *self;
        let start = &self.start(settings.plasticity(material));
        let mut trial = *trial;
        if let (Some(expansion), Some(temperature)) = (&material.expansion, self.temperature) {
            trial = trial - expansion.strain(temperature);
        }

        let (result, thickness) = if settings.plane_stress {
            let (normal, mut unwanted) = (Sym::dyad(normal), Map::zero());
            let moduli = moduli.as_deref_mut().unwrap_or(&mut unwanted);
            let (result, added) = plane_stress::solve(material, &trial, &normal, start, moduli);
            trial = trial.plus(added, &normal);
            (result, Some((normal, added)))
        } else {
            (return_map(material, &trial, start, moduli.as_deref_mut()), None)
        };

        let mut heating = None;
        if let (Some(expansion), Some(moduli)) = (&material.expansion, moduli) {
            heating = Some(moduli.apply(&(expansion.coefficients * -1.0).splat()));
        }
        Local {
            energy: self.energy(&trial, &result, material.stiffening.as_ref()),
            result,
            heating,
            thickness,
        }
    }

    /// wp Δt.
    #[inline(always)]
    fn spin(&self, stress: &Mat3<R>, flow: &Mat3<R>, multiplier: R) -> Option<Mat3<R>> {
        let plasticity = self.material.plasticity.as_ref()?;
        let law = plasticity.spin.as_ref()?;
        Some(law.increment(stress, flow, plasticity.static_flow_stress(self.old.gamma + multiplier).0))
    }

    /// ln λ of a principal strain in the material's measure; NaN if there is none.
    #[inline(always)]
    fn log_stretch(&self, strain: R) -> R {
        if self.material.measure == Measure::Logarithmic {
            return strain;
        }
        R::select(strain.above(-0.5), ln(strain * 2.0 + 1.0) * 0.5, R::splat(f64::NAN))
    }
}

#[inline(always)]
fn turned<R: Real>(tensor: &Sym<R>, turn: &Option<Mat3<R>>) -> Mat3<R> {
    if let Some(turn) = turn { tensor.matrix().transformed(turn) } else { tensor.matrix() }
}
