//! What the general return is given.

use super::unknowns::*;
use crate::material::layout::Records;
use crate::material::nature::DILATES;
use crate::material::{Material, Measure, Tuned};
use crate::tensor::{Dual, Real, Sym, Tabulated};
use crate::update::history::History;
use crate::update::{Point, Settings};

pub struct Problem<'a, R: Real> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub active: Active,
    /// Whether the flow depends on it. Without flow, the pressure is as good as any other stress.
    pub feels_pressure: bool,
    pub records: Records<'a>,
    pub history: History<R>,
    pub gamma: R,
    /// Etr, and in plane stress e₃ ⊗ e₃.
    pub trial: Sym<R>,
    pub normal: Sym<R>,
    /// The temperature before this increment's heat, and whether the host has given one.
    pub cold: R,
    pub has_temperature: bool,
    pub length: R,
    /// The old det Fp, if the stress has that factor.
    pub volume: Option<R>,
}

impl<'a, R: Real> Problem<'a, R> {
    #[inline(always)]
    pub fn new(point: &Point<'a, R>, trial: &Sym<R>, normal: [R; 3]) -> Self {
        let Point { material, settings, old, .. } = *point;
        let (derived, flowing) = (&material.derived, settings.plasticity(material));
        let dilates = material.is(DILATES) && settings.measure(material) != Measure::Small;
        let active = Active::new(|place| match place {
            THICKNESS => settings.plane_stress,
            STIFFNESS => material.stiffening.is_some(),
            OWN => flowing.is_some_and(|laws| laws.own.is_some()),
            CREEP => flowing.is_some_and(|laws| {
                laws.creep_strain.is_some() && settings.clock.creeps && settings.clock.duration > 0.0
            }),
            RISE => derived.heats_itself || (derived.feels_temperature && settings.with_thermal_slopes),
            _ => flowing.is_some(),
        });
        Self {
            material,
            settings,
            active,
            feels_pressure: flowing.is_none()
                || material.feels_pressure()
                || material.own_unknown().is_some(),
            records: old.records,
            history: History::load(material, old.records),
            gamma: old.gamma,
            trial: *trial,
            normal: if settings.plane_stress { Sym::dyad(normal) } else { Sym::zero() },
            cold: point.cold(),
            has_temperature: point.temperature.is_some(),
            length: point.length,
            volume: if dilates { Some(old.plastic.shifted(1.0).determinant().recip()) } else { None },
        }
    }

    /// That of a single point, in numbers that take the slopes of tabulated constants.
    #[inline(always)]
    pub fn tabulated(&self) -> Problem<'a, Tabulated> {
        let Self { material, settings, active, feels_pressure, records, has_temperature, .. } = *self;
        let [gamma, cold, length] = [self.gamma, self.cold, self.length].map(|it| Real::splat(it.lane(0)));
        let [trial, normal] = [self.trial, self.normal].map(|it| it.lane(0).splat());
        let (history, volume) =
            (History::load(material, records), self.volume.map(|it| Real::splat(it.lane(0))));
        #[rustfmt::skip]
        return Problem {
            material, settings, active, feels_pressure, records, history, gamma, trial, normal, cold, has_temperature, length, volume,
        };
    }

    /// The material after a rise of temperature. One with tables comes alone, and not on lanes.
    #[inline(always)]
    pub fn material_after(&self, rise: R) -> Option<Tuned<'a>> {
        self.material.for_point((self.cold + rise).lane(0), self.records)
    }

    /// Etr less the thermal strain.
    #[inline(always)]
    pub fn mechanical<D: Real<Plain = R>>(&self, material: &Material, temperature: D) -> Sym<D> {
        let trial = Sym::constant(&self.trial);
        match &material.expansion {
            Some(law) if self.has_temperature => trial - law.strain(temperature),
            // A perturbation wants the slope all the same.
            Some(law) if self.settings.elastic => {
                trial - law.coefficients() * D::zero().along(R::one(), temperature)
            }
            _ => trial,
        }
    }

    /// The same without slopes.
    #[inline(always)]
    pub fn plain_trial(&self, material: &Material, temperature: R) -> Sym<R> {
        self.mechanical::<Dual<R, 0>>(material, Real::constant(temperature)).value()
    }
}
