//! A melt keeps its volume's stiffness, and a trace of ℂ so that its tangent is regular. It forgets γ.

use super::problem::Problem;
use crate::material::Material;
use crate::material::thermal::softening::ThermalSoftening;
use crate::tensor::{Map, Mask, Real, Sym, array};
use crate::update::Outcome;

impl<R: Real> Problem<'_, R> {
    #[inline(always)]
    pub fn melts(&self, material: &Material, rise: R) -> R::Mask {
        R::splat(material.melting_point()).at_most(self.cold + rise) & Mask::splat(!self.settings.elastic)
    }

    /// Changes the `molten` lanes. Those that were so from the start have done no work.
    #[inline(always)]
    pub fn melt(
        &self,
        material: &Material,
        [were, molten]: [R::Mask; 2],
        outcome: &mut Outcome<R>,
        moduli: Option<&mut Map<R>>,
    ) {
        let (identity, elasticity) = (Sym::diagonal([1.0; 3]), &material.elasticity);
        let bulk = (1.0 - ThermalSoftening::FLOOR) / elasticity.compliance().apply(&identity).dot(&identity);
        let mut own: Map<R> = elasticity
            .stiffness
            .matrix
            .scaled(ThermalSoftening::FLOOR)
            .plus_dyad(&identity, &(identity * bulk))
            .splat();
        let mut trial = self.plain_trial(material, self.cold + outcome.rise);
        let mut stress = own.apply(&trial);
        if self.settings.plane_stress {
            let column = own.apply(&self.normal);
            let give = -column.dot(&self.normal).recip();
            let thickness = stress.dot(&self.normal) * give;
            (trial, stress) = (trial.plus(thickness, &self.normal), stress.plus(thickness, &column));
            own = own.plus_dyad(&column, &(column * give));
            outcome.thickness = R::select(molten, thickness, outcome.thickness);
        }
        let elastic = elasticity.compliance().splat().apply(&stress);
        let intact =
            (R::one() - self.history.damage(R::zero(), R::zero()).0) * self.volume.unwrap_or(R::one());

        (outcome.scale, outcome.molten) = (R::select(molten, intact, outcome.scale), molten);
        (outcome.flowed, outcome.possible) = (outcome.flowed | molten, outcome.possible | molten);
        outcome.strain = Sym::select(molten, &(trial - elastic), &outcome.strain);
        outcome.conjugate = Sym::select(molten, &stress, &outcome.conjugate);
        outcome.flow.multiplier = R::select(molten, -self.gamma, outcome.flow.multiplier);
        outcome.spin = R::select(molten, R::zero(), outcome.spin);
        let [stored, work] = outcome.energy;
        outcome.energy = [
            R::select(molten, stress.dot(&elastic) * intact * 0.5, stored),
            R::select(were, R::zero(), work),
        ];
        if let Some(moduli) = moduli {
            *moduli = Map::select(molten, &own.scaled(intact), moduli);
        }
        if let Some(thermal) = &mut outcome.thermal {
            thermal.slopes = array![n < 2 => Sym::select(molten, &Sym::zero(), &thermal.slopes[n])];
            thermal.heat =
                [R::select(were, R::zero(), thermal.heat[0]), R::select(molten, R::zero(), thermal.heat[1])];
        }
    }
}
