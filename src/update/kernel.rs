//! The five steps of an increment, for as many points as `R` has lanes.

use super::return_map::{Return, Start, radial, return_map};
use super::state::State;
use super::{Settings, plane_stress, plastic_flow};
use crate::material::spin::PlasticSpin;
use crate::material::{Material, Measure};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::functions::{exp_minus_one, ln_of_one_plus};
use crate::tensor::{Eigensystem, Logarithm, Mask, Mat3, Mat6, Real, Sym, array, mat3, mat6};

/// One increment's question.
pub struct Kernel<'a, R> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub old: &'a State<'a, R>,
    /// None leaves out thermal expansion.
    pub temperature: Option<R>,
}

/// Its answer. The stress is the Kirchhoff stress τ if the host gave F, and else the conjugate of the
/// host's strain. The tangent that goes with it is dS/dA, pushed forward in the same way.
pub struct Outcome<R: Real> {
    /// The return's result, in the axes that it worked in.
    pub local: Return<R>,
    pub stress: Mat3<R>,
    /// The stress's slope in temperature, if a tangent was wanted and the material expands.
    pub heating: Option<Mat3<R>>,
    /// Ee less the thermal strain, in the axes of `local`.
    pub elastic_strain: Sym<R>,
    /// The new Fp⁻¹ − I.
    pub plastic: Mat3<R>,
    /// ln F₃₃, in plane stress.
    pub thickness_strain: R,
    pub possible: R::Mask,
}

/// Step 2 with its wrappers.
struct Local<R: Real> {
    result: Return<R>,
    elastic_strain: Sym<R>,
    heating: Option<Sym<R>>,
    /// In plane stress: e₃ ⊗ e₃, and the trial strain that was added along it.
    thickness: Option<(Sym<R>, R)>,
}

impl<R: Real> Kernel<'_, R> {
    /// `deformation` is F − I if the host gave F, and else the Green strain.
    #[inline(always)]
    pub fn finite_strain(&self, deformation: &Mat3<R>, mut tangent: Option<&mut Mat6<R>>) -> Outcome<R> {
        let (material, settings, old) = (self.material, self.settings, self.old);
        let (symmetric, start) = (material.has_symmetric_tangent(), self.start());

        // 1. Trial. In plane stress the elastic thickness stretch is 1 until the return has found it.
        let inverse_plastic = old.plastic.shifted(1.0);
        let (mut green, mut carrier) = if settings.form.has_gradient() {
            let elastic = *deformation + deformation.shifted(1.0) * old.plastic;
            (elastic.green_strain(), elastic.shifted(1.0))
        } else {
            (
                deformation.transformed(&inverse_plastic.transpose()) + old.plastic.green_strain(),
                inverse_plastic,
            )
        };
        if settings.plane_stress {
            (green, carrier) = (in_plane(&green), in_plane(&carrier));
        }
        let Eigensystem { values, vectors } = Eigensystem::new(&green);
        // An eigenvalue of Ctr that is lost in the rounding of the largest has no logarithm to trust.
        let floor = (green.trace() + 1.5) * 1e-10 - 0.5;
        let mut possible = floor.less(values[0]) & floor.less(values[1]) & floor.less(values[2]);
        let logarithm =
            if material.measure == Measure::Logarithmic { Some(Logarithm::new(values)) } else { None };
        let principal = if let Some(logarithm) = &logarithm { logarithm.values } else { values };

        // An isotropic material may as well have its axes along the eigenvectors.
        let (to_principal, normal) = match &settings.axes {
            _ if material.isotropic => (None, vectors[2]),
            Some(axes) => (Some(vectors.transpose() * axes.splat()), axes.splat()[2]),
            None => (Some(vectors.transpose()), Mat3::identity()[2]),
        };
        let trial = match &to_principal {
            Some(turn) => Sym::from_matrix(&turn.transpose().dyads(principal)),
            None => Sym::diagonal(principal),
        };

        // 2. Return.
        let local = match start.plasticity {
            Some(plasticity) if material.radial && !settings.plane_stress => {
                let result = radial::solve(material, plasticity, principal, &start, tangent.as_deref_mut());
                Local { elastic_strain: trial - result.flow, result, heating: None, thickness: None }
            }
            _ => self.local(&trial, normal, &start, tangent.as_deref_mut()),
        };
        let stress = turned(&local.result.stress, &to_principal);

        // 3. Stress: Se = T : dEtr/dAtr, carried to the host's configuration.
        let carrier = carrier * vectors;
        let host_stress = carried(&stress, &logarithm, &carrier);
        let mut heating = None;
        if let Some(slope) = &local.heating {
            heating = Some(carried(&turned(slope, &to_principal), &logarithm, &carrier));
        }

        // 4. Tangent: P:D:P + T : d²Etr/dAtr², carried likewise.
        if let Some(tangent) = tangent {
            if let Some(turn) = &to_principal {
                tangent.transform(turn, symmetric);
            }
            if let Some(logarithm) = &logarithm {
                let p = &logarithm.derivative;
                *tangent = mat6![a, b => tangent[a][b] * (p[a] * p[b])];
                logarithm.add_curvature(&stress, tangent);
            }
            tangent.transform(&carrier, symmetric);
        }

        // 5. State.
        let mut plastic = old.plastic;
        let (flowed, mut flow) = (local.result.multiplier.above(0.0), local.result.flow);
        let mut thinning = R::zero();
        if let Some((normal, _)) = &local.thickness {
            thinning = flow.dot(normal);
            flow = flow.plus(-thinning, normal);
        }
        if flowed.any() {
            let increment = if to_principal.is_none() && logarithm.is_some() && !settings.plane_stress {
                vectors.dyads(plastic_flow::coaxial_increment([flow[0], flow[1], flow[2]]))
            } else {
                let flow = turned(&flow, &to_principal).matrix();
                let elastic = Mat3::diagonal(principal) - flow;
                if let Some(spin) = self.spin(&stress.matrix(), &flow, local.result.multiplier) {
                    possible = possible & spin.norm_squared().below(2.0 * PlasticSpin::LARGEST_TURN.powi(2));
                    vectors
                        * plastic_flow::increment(material.measure, values, &elastic, Some(&spin))
                        * vectors.transpose()
                } else {
                    plastic_flow::increment(material.measure, values, &elastic, None)
                        .mirrored()
                        .transformed(&vectors)
                }
            };
            plastic = Mat3::select(flowed, &(plastic + inverse_plastic * increment), &plastic);
        }
        let mut thickness_strain = R::zero();
        if let Some((_, trial)) = local.thickness {
            // F₃₃ Fp⁻¹₃₃ is the trial stretch with the old Fp, and the elastic one with the new.
            let (before, after) = (self.log_stretch(trial), self.log_stretch(trial - thinning));
            thickness_strain = before - ln(inverse_plastic[2][2]);
            plastic = in_plane(&plastic);
            plastic.0[2][2] = inverse_plastic[2][2].fma(exp(after - before) - 1.0, old.plastic[2][2]);
            possible = possible & inverse_plastic[2][2].above(0.0) & (after + before).abs().below(1e3);
        }

        let Local { result, elastic_strain, .. } = local;
        let possible = possible & result.converged;
        Outcome {
            local: result,
            stress: host_stress,
            heating,
            elastic_strain,
            plastic,
            thickness_strain,
            possible,
        }
    }

    /// The small strain variant: step 2 alone. The state holds Fp⁻¹ = exp(−εp), so that it means the
    /// same when a job goes on at finite strain.
    #[inline(always)]
    pub fn small_strain(&self, strain: &Mat3<R>, mut tangent: Option<&mut Mat6<R>>) -> Outcome<R> {
        let axes = self.settings.axes.unwrap_or(Mat3::identity()).splat::<R>();
        let offset = ln_of_one_plus(&self.old.plastic.symmetric_part());
        let (trial, carrier) = if self.settings.plane_stress {
            (in_plane(&(*strain + offset)), Mat3([axes[0], axes[1], [R::zero(); 3]]))
        } else {
            (*strain + offset, axes)
        };
        let local = self.local(
            &Sym::from_matrix(&trial.transformed(&axes.transpose())),
            axes[2],
            &self.start(),
            tangent.as_deref_mut(),
        );
        if let Some(tangent) = tangent {
            tangent.transform(&carrier, self.material.has_symmetric_tangent());
        }

        let Local { result, elastic_strain, heating, thickness } = local;
        let plastic = exp_minus_one(&(offset - result.flow.matrix().transformed(&axes)));
        Outcome {
            stress: result.stress.matrix().transformed(&carrier),
            heating: heating.map(|slope| slope.matrix().transformed(&carrier)),
            elastic_strain,
            plastic: Mat3::select(result.multiplier.above(0.0), &plastic, &self.old.plastic),
            thickness_strain: if let Some((_, trial)) = thickness { trial - offset[2][2] } else { R::zero() },
            possible: result.converged,
            local: result,
        }
    }

    #[inline(always)]
    fn start(&self) -> Start<'_, R> {
        let Self { material, settings, old, .. } = *self;
        // A viscous material has no time to flow in an increment of zero duration.
        let can_flow = !settings.elastic && (settings.duration > 0.0 || !material.is_rate_dependent());
        let plasticity = material.plasticity.as_ref().filter(|_| can_flow);
        let flow_stress = if let Some(plasticity) = plasticity {
            plasticity.static_flow_stress(old.gamma)
        } else {
            (R::zero(), R::zero())
        };
        let Settings { duration, yield_tolerance, .. } = *settings;
        Start { plasticity, gamma: old.gamma, flow_stress, records: old.records, duration, yield_tolerance }
    }

    #[inline(always)]
    fn local(
        &self,
        trial: &Sym<R>,
        normal: [R; 3],
        start: &Start<R>,
        mut moduli: Option<&mut Mat6<R>>,
    ) -> Local<R> {
        let Self { material, settings, .. } = *self;
        let mut trial = *trial;
        if let (Some(expansion), Some(temperature)) = (&material.expansion, self.temperature) {
            trial = trial - expansion.strain(temperature);
        }

        let (result, thickness) = if settings.plane_stress {
            let (normal, mut unwanted) = (Sym::dyad(normal), Mat6::zero());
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
        Local { elastic_strain: trial - result.flow, result, heating, thickness }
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

/// The tensor with its third row and column set to zero.
#[inline(always)]
pub fn in_plane<R: Real>(tensor: &Mat3<R>) -> Mat3<R> {
    mat3![i, j => if i < 2 && j < 2 { tensor[i][j] } else { R::zero() }]
}

#[inline(always)]
fn turned<R: Real>(tensor: &Sym<R>, turn: &Option<Mat3<R>>) -> Sym<R> {
    if let Some(turn) = turn { tensor.transformed(turn) } else { *tensor }
}

/// B (T : dE/dA) Bᵀ, for T in the eigenbasis.
#[inline(always)]
fn carried<R: Real>(stress: &Sym<R>, logarithm: &Option<Logarithm<R>>, carrier: &Mat3<R>) -> Mat3<R> {
    let second_piola = match logarithm {
        Some(logarithm) => Sym(array![a < 6 => stress[a] * logarithm.derivative[a]]),
        None => *stress,
    };
    second_piola.matrix().transformed(carrier)
}
