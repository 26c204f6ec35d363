//! What follows from a material's laws taken together. Constants may change at every call, so each costly part is
//! made only when a return asks for it.

use std::sync::OnceLock;

use super::Material;
use super::mirror::Mirror;
use super::modes::Modes;
use super::nature::RECOVERS;
use super::sheet::Sheet;
use super::surface::Surface;
use crate::tensor::{Real, Sym};

#[derive(Clone, Debug, Default)]
pub struct Derived {
    /// ℂ and a quadratic surface are orthotropic, one normal stress such as the pressure is not felt, and there is no
    /// linear term.
    pub plain_orthotropic: bool,
    /// A law reads the duration.
    pub is_rate_dependent: bool,
    /// The return depends on the temperature.
    pub feels_temperature: bool,
    /// And the point's own heat changes that.
    pub heats_itself: bool,
    /// That, or a falling modulus: the flow acts back on its own return.
    pub acts_back: bool,
    /// Something has to be recorded or watched after the return: heat, melting, failure or output.
    pub records: bool,
    feels_pressure: OnceLock<bool>,
    modes: OnceLock<Option<Modes>>,
    mirrors_about_plane: OnceLock<bool>,
    sheet: OnceLock<Option<Sheet>>,
}

impl Material {
    /// To be called whenever the laws have changed.
    pub(crate) fn derive(&mut self) {
        let (softens, recovers) = (self.softens(), self.is(RECOVERS));
        let (laws, derived) = (self.plasticity.as_ref(), &mut self.derived);
        let quadratic = laws.and_then(|laws| laws.surface.as_quadratic());
        derived.plain_orthotropic = self.elasticity.stiffness.is_orthotropic
            && quadratic.is_some_and(|it| {
                it.is_orthotropic && it.linear.is_none() && it.null[..3].iter().any(Option::is_some)
            });
        derived.is_rate_dependent = recovers || laws.is_some_and(|laws| laws.is_viscous());
        derived.feels_temperature = softens || self.expansion.is_some() || self.temperatures.is_some();
        derived.heats_itself = derived.feels_temperature && self.heating.is_some_and(|law| law.is_adiabatic);
        derived.acts_back = derived.heats_itself || self.falling_modulus.is_some();
        derived.records = softens
            || self.heating.is_some()
            || laws.is_some_and(|laws| laws.own.is_some())
            || !self.criteria.is_empty()
            || self.output.or(self.last_temperature).is_some();
        derived.feels_pressure.take();
        derived.modes.take();
        derived.mirrors_about_plane.take();
        derived.sheet.take();
    }

    /// Whether a surface feels the pressure, at some temperature.
    #[inline(always)]
    pub(crate) fn feels_pressure(&self) -> bool {
        *self.derived.feels_pressure.get_or_init(|| match &self.temperatures {
            Some(all) => all.feels_pressure,
            None => self.plasticity.as_ref().is_some_and(|laws| laws.surfaces().any(Surface::feels_pressure)),
        })
    }

    /// The stress that the surfaces get. A pressure that they do not feel would only add its rounding.
    #[inline(always)]
    pub(crate) fn felt<R: Real>(&self, mean: R, deviator: &Sym<R>) -> Sym<R> {
        deviator.shifted(mean * f64::from(self.feels_pressure()))
    }

    /// The basis in which the return is one scalar equation, if there is one.
    #[inline(always)]
    pub(crate) fn modes(&self) -> Option<&Modes> {
        let find = || Some(Modes::new(&self.elasticity, self.plasticity.as_ref()?.surface.as_quadratic()?));
        self.derived.modes.get_or_init(find).as_ref()
    }

    /// The laws in the three components of plane stress, if the surface does not feel the pressure.
    #[inline(always)]
    pub(crate) fn sheet(&self) -> Option<&Sheet> {
        let find = || Sheet::new(&self.elasticity, &self.plasticity.as_ref()?.surface, &self.axes);
        self.derived.sheet.get_or_init(find).as_ref()
    }

    /// Whether the reflection through the host's 1-2 plane leaves every law as it is, as plane stress needs.
    #[inline(always)]
    pub(crate) fn mirrors_about_plane(&self) -> bool {
        *self.derived.mirrors_about_plane.get_or_init(|| {
            let mirror = Mirror::new(self.axes.map_or([0.0, 0.0, 1.0], |axes| axes[2]));
            self.temperatures.as_ref().is_none_or(|all| all.mirrors_about_plane)
                && mirror.keeps_map(&self.elasticity.stiffness.matrix)
                && self.expansion.as_ref().is_none_or(|expansion| mirror.keeps(&expansion.coefficients()))
                && self
                    .plasticity
                    .as_ref()
                    .is_none_or(|laws| laws.surfaces().all(|it| it.is_kept_by(&mirror)))
        })
    }
}
