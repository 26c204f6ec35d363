//! Every material, in every measure, in plane stress too.

use crate::material::spin::PlasticSpin;
use crate::material::{Material, Measure};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::functions::{exp_minus_one, ln_of_one_plus};
use crate::tensor::{Dual, Map, Mask, Mat3, Real, Sym, compiled, map, rarely};
use crate::update::point::{Outcome, Point, Route, Thermal};
use crate::update::return_map::{Return, return_map};
use crate::update::trial::{Trial, in_plane};
use crate::update::{implicit, plastic_flow};

pub struct AnyLaw;

impl Route for AnyLaw {
    const PLAIN: bool = false;
    type Linearisation<R: Real> = Option<Map<R>>;

    #[inline(always)]
    fn advance<R: Real>(point: &Point<'_, R>, outcome: &mut Outcome<R>) -> Self::Linearisation<R> {
        let mut tangent = if point.with_tangent { Some(Map::zero()) } else { None };
        if point.settings.measure(point.material) == Measure::Small {
            compiled!(R, point.small_strain(outcome, tangent.as_mut()));
        } else {
            point.finite_strain(outcome, tangent.as_mut());
        }
        tangent
    }

    #[inline(always)]
    fn tangent<R: Real>(_: &Material, tangent: &Option<Map<R>>) -> Map<R> {
        tangent.expect("a tangent was asked for")
    }
}

impl<R: Real> Point<'_, R> {
    #[inline(always)]
    fn finite_strain(&self, outcome: &mut Outcome<R>, mut tangent: Option<&mut Map<R>>) {
        let Self { material, settings, ref old, .. } = *self;
        let (has_gradient, plane_stress) = (settings.form.has_gradient(), settings.plane_stress);

        // 1. Trial. An isotropic solid may as well have its axes along the eigenvectors.
        let trial = Trial::new(&self.deformation, has_gradient, &old.plastic, material.measure, plane_stress);
        let turn = if material.is_isotropic() && !plane_stress {
            None
        } else {
            Some(trial.turn_from(&settings.axes))
        };
        let strain = match &turn {
            Some(turn) => Sym::from_matrix(&turn.transpose().orthonormal_dyads(trial.strain)),
            None => Sym::diagonal(trial.strain),
        };

        // 2. Return.
        let normal = settings.axes.unwrap_or(Mat3::identity()).splat()[2];
        self.correct(&strain, normal, outcome, tangent.as_deref_mut());
        let (mut flow, mut thinning) = (outcome.strain, R::zero());
        if plane_stress {
            thinning = flow.dot(&Sym::dyad(normal));
            flow = flow.plus(-thinning, &Sym::dyad(normal));
        }

        // 3. Stress.
        let stress = turned(&(outcome.conjugate * outcome.scale), &turn);
        (outcome.stress, outcome.possible) = (trial.host_stress(&stress), outcome.possible & trial.possible);
        for slope in outcome.thermal.iter_mut().flat_map(|thermal| &mut thermal.slopes) {
            *slope = Sym::from_matrix(&trial.host_stress(&turned(slope, &turn)));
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
            compiled!(R, *tangent = trial.host_tangent::<false>(tangent, &stress, symmetric));
        }

        // 5. State.
        if outcome.flowed.any() {
            self.let_flow(&trial, &stress, &turned(&flow, &turn), outcome);
        }
        if plane_stress {
            self.set_thickness(thinning, outcome);
        }
    }

    /// Step 2, with the host's axis 3 along `normal`.
    #[inline(always)]
    fn correct(
        &self,
        trial: &Sym<R>,
        normal: [R; 3],
        outcome: &mut Outcome<R>,
        mut moduli: Option<&mut Map<R>>,
    ) {
        if self.is_general {
            return implicit::solve(self, trial, normal, outcome, moduli);
        }
        let (material, start, mut trial) = (self.material, self.start(), *trial);
        if let Some(expansion) = material.expansion.as_ref().filter(|_| self.temperature.is_some()) {
            trial = trial - expansion.strain(self.cold());
        }
        // No stress acts along the strain that plane stress adds, so that has no energy.
        let normal = if self.settings.plane_stress { Some(Sym::dyad(normal)) } else { None };
        let (mut result, thickness) =
            return_map(material, &trial, normal.as_ref(), &start, moduli.as_deref_mut());
        if let Some(law) = material.falling_modulus {
            let (result, moduli, gamma) = (&mut result, moduli.as_deref_mut(), self.old.gamma);
            rarely!(
                R,
                weaken(law.factor(Dual::of(gamma + result.multiplier)).pair(), &trial, result, moduli)
            );
        }
        outcome.take(result, self.with_energy.then_some(&trial));
        outcome.thickness = thickness;
        if let Some(laws) = start.plasticity {
            outcome.spin = laws.spin_factor(&start.conditions, outcome.flow.multiplier);
        }
        if let (Some(expansion), Some(moduli), true) =
            (&material.expansion, moduli, self.settings.with_thermal_slopes)
        {
            let slope = moduli.apply(&(expansion.coefficients() * -R::one()));
            outcome.thermal = Some(Thermal { slopes: [slope, Sym::zero()], heat: [R::zero(); 2] });
        }
    }

    /// Advances Fp⁻¹, from T and ΔE in the eigenbasis.
    #[inline(always)]
    fn let_flow(&self, trial: &Trial<R>, stress: &Mat3<R>, flow: &Mat3<R>, outcome: &mut Outcome<R>) {
        let spin = if self.material.spin().is_some() {
            Some(PlasticSpin::increment(stress, flow, outcome.spin))
        } else {
            None
        };
        if let Some(spin) = &spin {
            outcome.possible =
                outcome.possible & spin.norm_squared().below(2.0 * PlasticSpin::LARGEST_TURN.powi(2));
        }
        let target = plastic_flow::target(self.material.measure, &(Mat3::diagonal(trial.strain) - *flow));
        let increment = plastic_flow::increment(trial.green, &target, spin.as_ref());
        outcome.plastic =
            self.plastic_after(&(trial.vectors * increment * trial.vectors.transpose()), outcome.flowed);
    }

    /// In plane stress, F₃₃ Fp⁻¹₃₃ is the trial stretch with the old Fp, and the elastic one with the new.
    #[inline(always)]
    fn set_thickness(&self, thinning: R, outcome: &mut Outcome<R>) {
        let (before, after) =
            (self.log_stretch(outcome.thickness), self.log_stretch(outcome.thickness - thinning));
        let (old, old_stretch) = (self.old.plastic[2][2], self.old.plastic[2][2] + 1.0);
        outcome.thickness_strain = before - ln(old_stretch);
        outcome.plastic = in_plane(&outcome.plastic);
        outcome.plastic.0[2][2] = old_stretch.fma(exp(after - before) - 1.0, old);
        outcome.possible = outcome.possible & old_stretch.above(0.0) & (after + before).abs().below(1e3);
    }

    /// The small strain variant: step 2 alone. The state holds Fp⁻¹ = exp(−εp), so that it means the
    /// same when a job goes on at finite strain.
    #[inline(always)]
    fn small_strain(&self, outcome: &mut Outcome<R>, mut tangent: Option<&mut Map<R>>) {
        let strain = self.deformation.symmetric_part();
        let axes = self.settings.axes.unwrap_or(Mat3::identity()).splat::<R>();
        let offset = ln_of_one_plus(&self.old.plastic.symmetric_part());
        let (trial, carrier) = if self.settings.plane_stress {
            (in_plane(&(strain + offset)), Mat3([axes[0], axes[1], [R::zero(); 3]]))
        } else {
            (strain + offset, axes)
        };
        let trial = Sym::from_matrix(&trial.transformed(&axes.transpose()));
        self.correct(&trial, axes[2], outcome, tangent.as_deref_mut());
        if let Some(tangent) = tangent {
            *tangent = tangent.components().carried(&carrier, self.material.has_symmetric_tangent());
        }

        let plastic = exp_minus_one(&(offset - outcome.strain.matrix().transformed(&axes)));
        outcome.plastic = Mat3::select(outcome.flowed, &plastic, &self.old.plastic);
        outcome.stress = (outcome.conjugate * outcome.scale).matrix().transformed(&carrier);
        for slope in outcome.thermal.iter_mut().flat_map(|thermal| &mut thermal.slopes) {
            *slope = slope.transformed(&carrier);
        }
        if self.settings.plane_stress {
            outcome.thickness_strain = outcome.thickness - offset[2][2];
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

/// From the return with ℂ to the one with g ℂ. Normal flow has T:dΔE = k dΔγ, and so k dΔγ/dEtr = T − D:Ee.
#[inline(always)]
fn weaken<R: Real>(
    (g, g_slope): (R, R),
    trial: &Sym<R>,
    result: &mut Return<R>,
    moduli: Option<&mut Map<R>>,
) {
    let Return { stress, flow, multiplier, .. } = *result;
    if let Some(moduli) = moduli {
        let share = R::select(multiplier.above(0.0), g_slope * multiplier / stress.dot(&flow), R::zero());
        let slope = (stress - moduli.apply(&(*trial - flow))) * share;
        *moduli = map![a, b < 6 => stress[a].fma(slope[b], moduli[a][b] * g)];
    }
    result.stress = stress * g;
}

#[inline(always)]
fn turned<R: Real>(tensor: &Sym<R>, turn: &Option<Mat3<R>>) -> Mat3<R> {
    if let Some(turn) = turn { tensor.matrix().transformed(turn) } else { tensor.matrix() }
}
