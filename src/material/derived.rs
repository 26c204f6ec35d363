//! What follows from a material's laws taken together. Constants may change at every call, so each costly part is
//! made only when a return asks for it.

use std::sync::OnceLock;

use super::modes::Modes;
use super::sheet::Sheet;

/// The commonest materials have shorter routes through an increment. All but the last are plastic, are linear in
/// the logarithmic strain, and have no spin or thermal strain.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    /// With isotropic elasticity and hardening.
    VonMises,
    /// The same with backstresses.
    Chaboche,
    /// See `Derived::plain_orthotropic`.
    Hill,
    AnySurface,
    #[default]
    AnyLaw,
}

#[derive(Clone, Debug, Default)]
pub struct Derived {
    pub kind: Kind,
    /// ℂ and a quadratic surface are orthotropic, one normal stress such as the pressure is not felt, and there is no
    /// backstress or linear term.
    pub plain_orthotropic: bool,
    /// Temperature or one of the `Effects` stands between the arrays and a route.
    pub has_effects: bool,
    /// At some temperature, creep reads the total time.
    pub ages: bool,
    /// At some temperature, softening reads the element's length.
    pub needs_length: bool,
    pub(super) modes: OnceLock<Option<Modes>>,
    pub(super) mirrors_about_plane: OnceLock<bool>,
    pub(super) sheet: OnceLock<Option<Sheet>>,
}
