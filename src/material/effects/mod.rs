//! The laws that act around the return, and leave it as it is.

pub mod damage;
pub mod failure;
pub mod falling_modulus;
pub mod heating;
pub mod output;
pub mod softening;

use damage::Damage;
use failure::Criterion;
use falling_modulus::FallingModulus;
use heating::Heating;
use output::Output;
use softening::ThermalSoftening;

#[derive(Clone, Debug)]
pub struct Effects {
    pub falling_modulus: Option<FallingModulus>,
    pub softening: Option<ThermalSoftening>,
    pub heating: Option<Heating>,
    /// By rising tag.
    pub failure: Vec<Criterion>,
    pub damage: Option<Damage>,
    pub output: Option<Output>,
}

impl Effects {
    /// Whether any needs the return's result. Softening only needs the temperature.
    pub fn follow_the_return(&self) -> bool {
        let Self { falling_modulus, heating, failure, damage, output, softening: _ } = self;
        falling_modulus.is_some()
            || heating.is_some()
            || !failure.is_empty()
            || damage.is_some()
            || output.is_some()
    }

    #[inline(always)]
    pub fn warming(&self) -> f64 {
        self.heating.map_or(0.0, |heating| heating.warming())
    }

    pub fn melts_at(&self, temperature: f64) -> bool {
        self.softening.is_some_and(|law| temperature >= law.scale.melting)
    }
}
