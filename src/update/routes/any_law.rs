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
        point.advance_by(&Plain)
    }

    #[inline(always)]
    fn tangent<R: Real>(_: &Material, tangent: &Option<Map<R>>) -> Map<R> {
        tangent.expect("a tangent was asked for")
    }
}

/// The result of step 2 with its wrappers.
pub struct Local<R: Real> {
    pub result: Return<R>,
    pub energy: [R; 2],
    /// The slopes of T in temperature, and of the host's heat in Etr.
    pub thermal_slope: Option<Sym<R>>,
    pub heat_slope: Option<Sym<R>>,
    /// In plane stress: e₃ ⊗ e₃, and the trial strain that was added along it.
    pub thickness: Option<(Sym<R>, R)>,
    /// η/k of the plastic spin.
    pub spin: Option<R>,
}

/// A way to do step 2.
pub trait Corrector<R: Real> {
    /// Whether it can work in any axes if the material is isotropic.
    const ANY_AXES: bool;

    /// `normal` is the host's axis 3.
    fn correct(
        &self,
        point: &Point<'_, R>,
        trial: &Sym<R>,
        normal: [R; 3],
        moduli: Option<&mut Map<R>>,
    ) -> Local<R>;
}

impl<R: Real> Point<'_, R> {
    #[inline(always)]
    pub fn advance_by(&self, corrector: &impl Corrector<R>) -> (Outcome<R>, Option<Map<R>>) {
        let mut tangent = if self.with_tangent { Some(Map::zero()) } else { None };
        let outcome = if self.settings.measure(self.material) == Measure::Small {
            compiled!(R, self.small_strain(corrector, tangent.as_mut()))
        } else {
            self.finite_strain(corrector, tangent.as_mut())
        };
        (outcome, tangent)
    }

    #[inline(always)]
    fn finite_strain<C: Corrector<R>>(&self, corrector: &C, mut tangent: Option<&mut Map<R>>) -> Outcome<R> {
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
        let (turn, strain, normal) = if C::ANY_AXES && material.isotropic {
            (None, Sym::diagonal(trial.strain), trial.vectors[2])
        } else {
            let (turn, axes) = (trial.turn_from(&settings.axes), settings.axes.unwrap_or(Mat3::identity()));
            (Some(turn), Sym::from_matrix(&turn.transpose().orthonormal_dyads(trial.strain)), axes.splat()[2])
        };

        // 2. Return.
        let Local { result, energy, thermal_slope, heat_slope, thickness, spin } =
            corrector.correct(self, &strain, normal, tangent.as_deref_mut());
        let mut flow = result.flow;
        let mut thinning = R::zero();
        if let Some((normal, _)) = &thickness {
            thinning = flow.dot(normal);
            flow = flow.plus(-thinning, normal);
        }

        // 3. Stress.
        let stress = turned(&result.stress, &turn);
        let mut outcome = Outcome::new(&trial, result, trial.host_stress(&stress), energy, old.plastic);
        for (slope, carried) in
            [(&thermal_slope, &mut outcome.thermal_slope), (&heat_slope, &mut outcome.heat_slope)]
        {
            if let Some(slope) = slope {
                *carried = Some(trial.host_stress(&turned(slope, &turn)));
            }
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
            self.let_flow(&trial, &stress, &turned(&flow, &turn), spin, &mut outcome);
        }
        if let Some((_, added)) = thickness {
            self.set_thickness(added, thinning, &mut outcome);
        }
        outcome
    }

    /// Advances Fp⁻¹, from T and ΔE in the eigenbasis.
    #[inline(always)]
    fn let_flow(
        &self,
        trial: &Trial<R>,
        stress: &Mat3<R>,
        flow: &Mat3<R>,
        spin: Option<R>,
        outcome: &mut Outcome<R>,
    ) {
        let (multiplier, elastic) = (outcome.multiplier, Mat3::diagonal(trial.strain) - *flow);
        let spin = spin.map(
            #[inline(always)]
            |factor| PlasticSpin::increment(stress, flow, factor),
        );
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
    fn small_strain(&self, corrector: &impl Corrector<R>, mut tangent: Option<&mut Map<R>>) -> Outcome<R> {
        let strain = self.deformation.symmetric_part();
        let axes = self.settings.axes.unwrap_or(Mat3::identity()).splat::<R>();
        let offset = ln_of_one_plus(&self.old.plastic.symmetric_part());
        let (trial, carrier) = if self.settings.plane_stress {
            (in_plane(&(strain + offset)), Mat3([axes[0], axes[1], [R::zero(); 3]]))
        } else {
            (strain + offset, axes)
        };
        let local = corrector.correct(
            self,
            &Sym::from_matrix(&trial.transformed(&axes.transpose())),
            axes[2],
            tangent.as_deref_mut(),
        );
        if let Some(tangent) = tangent {
            *tangent = tangent.components().carried(&carrier, self.material.has_symmetric_tangent());
        }

        let Local { result, energy, thermal_slope, heat_slope, thickness, .. } = local;
        let plastic = exp_minus_one(&(offset - result.flow.matrix().transformed(&axes)));
        Outcome {
            stress: result.stress.matrix().transformed(&carrier),
            thermal_slope: thermal_slope.map(|slope| slope.matrix().transformed(&carrier)),
            heat_slope: heat_slope.map(|slope| slope.matrix().transformed(&carrier)),
            energy,
            plastic: Mat3::select(result.multiplier.above(0.0), &plastic, &self.old.plastic),
            thickness_strain: if let Some((_, trial)) = thickness { trial - offset[2][2] } else { R::zero() },
            possible: result.converged,
            flow: result.flow,
            multiplier: result.multiplier,
            iterations: result.iterations,
        }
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

/// The return, with thermal strain and plane stress.
struct Plain;

impl<R: Real> Corrector<R> for Plain {
    const ANY_AXES: bool = true;

    #[inline(always)]
    fn correct(
        &self,
        point: &Point<'_, R>,
        trial: &Sym<R>,
        normal: [R; 3],
        mut moduli: Option<&mut Map<R>>,
    ) -> Local<R> {
        let Point { material, settings, .. } = *point;
        let start = &point.start(settings.plasticity(material));
        let mut trial = *trial;
        if let (Some(expansion), Some(temperature)) = (&material.expansion, point.temperature) {
            trial = trial - expansion.strain(temperature);
        }

        let (result, thickness) = if settings.plane_stress {
            let (normal, mut unwanted) = (Sym::dyad(normal), Map::zero());
            let moduli = moduli.as_deref_mut().unwrap_or(&mut unwanted);
            let (result, added) = plane_stress::solve(material, 1.0, &trial, &normal, start, moduli);
            trial = trial.plus(added, &normal);
            (result, Some((normal, added)))
        } else {
            (return_map(material, 1.0, &trial, start, moduli.as_deref_mut()), None)
        };

        let (mut thermal_slope, mut spin) = (None, None);
        if let (Some(expansion), Some(moduli)) = (&material.expansion, moduli) {
            thermal_slope = Some(moduli.apply(&(expansion.coefficients * -1.0).splat()));
        }
        if let Some((plasticity, Some(law))) = start.plasticity.map(|it| (it, it.spin)) {
            spin = Some(R::splat(law.eta) / plasticity.static_flow_stress(start.gamma + result.multiplier).0);
        }
        let energy = point.energy(&trial, &result, material.stiffening.as_ref());
        Local { result, energy, thermal_slope, heat_slope: None, thickness, spin }
    }
}

#[inline(always)]
fn turned<R: Real>(tensor: &Sym<R>, turn: &Option<Mat3<R>>) -> Mat3<R> {
    if let Some(turn) = turn { tensor.matrix().transformed(turn) } else { tensor.matrix() }
}
