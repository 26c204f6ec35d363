//! Works out what is `Derived` from a material's laws.

use super::mirror::Mirror;
use super::modes::Modes;
use super::sheet::Sheet;
use super::{Kind, Material, Measure, Plasticity};

impl Material {
    /// To be called whenever the laws have changed.
    pub(crate) fn derive(&mut self) {
        let quadratic = self.plasticity.as_ref().and_then(|plasticity| plasticity.surface.as_quadratic());
        self.derived.plain_orthotropic = self.backstresses().is_empty()
            && self.elasticity.stiffness.is_orthotropic()
            && quadratic.is_some_and(|it| {
                it.is_orthotropic && it.linear.is_none() && it.null[..3].iter().any(Option::is_some)
            });
        self.derived.kind = self.find_kind();
        self.derived.has_effects = self.temperatures.is_some() || self.effects.follow_the_return();
        let creep = self.plasticity.as_ref().and_then(|plasticity| plasticity.viscosity?.creep);
        self.derived.ages = creep.is_some_and(|creep| creep.m != 0.0);
        self.derived.needs_length = self.effects.damage.is_some_and(|damage| damage.needs_length());
        self.derived.modes.take();
        self.derived.mirrors_about_plane.take();
        self.derived.sheet.take();
    }

    /// Every field is named here, so that a new law has to say whether the short routes know it.
    fn find_kind(&self) -> Kind {
        let Self {
            plasticity:
                Some(Plasticity {
                    surface,
                    backstresses,
                    spin: None,
                    hardening: _,
                    viscosity: _,
                    only_creeps: _,
                    associative: _,
                    steep: _,
                    kinked: _,
                }),
            stiffening: None,
            expansion: None,
            measure: Measure::Logarithmic,
            isotropic_when_virgin,
            derived,
            isotropic: _,
            elasticity: _,
            axes: _,
            layout: _,
            // These are dealt with before a route is chosen.
            effects: _,
            temperatures: _,
        } = self
        else {
            return Kind::AnyLaw;
        };
        match surface.as_quadratic() {
            Some(_) if *isotropic_when_virgin && backstresses.is_empty() => Kind::VonMises,
            Some(_) if *isotropic_when_virgin => Kind::Chaboche,
            Some(_) if derived.plain_orthotropic => Kind::Hill,
            _ => Kind::AnySurface,
        }
    }

    /// The basis in which the return is one scalar equation, if there is one.
    #[inline(always)]
    pub(crate) fn modes(&self) -> Option<&Modes> {
        let find = || {
            let modes = Modes::new(&self.elasticity, self.plasticity.as_ref()?.surface.as_quadratic()?);
            (self.backstresses().is_empty() || modes.are_orthogonal()).then_some(modes)
        };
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
                && self.expansion.as_ref().is_none_or(|expansion| mirror.keeps(&expansion.coefficients))
                && self.plasticity.as_ref().is_none_or(|plasticity| plasticity.surface.is_kept_by(&mirror))
        })
    }
}
