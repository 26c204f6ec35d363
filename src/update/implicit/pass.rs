//! How the unknowns get their slopes, and where the equations leave theirs.

use super::problem::Problem;
use super::system::System;
use super::unknowns::*;
use crate::material::creep::Creep;
use crate::material::rate::Clock;
use crate::material::surface::Potential;
use crate::material::{Material, Plasticity};
use crate::tensor::{Dual, Real, Sym, array, compiled};

/// One pass through the equations at x. It fills the rows of `system` with their values, and with their slopes in the
/// first N unknowns or in the next.
pub struct Pass<'a, R: Real, const N: usize> {
    pub problem: &'a Problem<'a, R>,
    pub material: &'a Material,
    pub x: &'a Unknowns<R>,
    pub is_second: bool,
    pub system: &'a mut System<R>,
}

impl<R: Real, const N: usize> Pass<'_, R, N> {
    #[inline(always)]
    fn first(&self) -> usize {
        if self.is_second { N } else { 0 }
    }

    #[inline(always)]
    pub fn unknown(&self, place: usize) -> Dual<R, N> {
        let column = self.problem.active.column(place);
        Dual::variable(self.x[place], column.map_or(N, |at| at.wrapping_sub(self.first())))
    }

    /// The residual of an unknown, if the material has that, or one of the further rows.
    #[inline(always)]
    pub fn put(&mut self, place: usize, number: Dual<R, N>) {
        if let Some(row) = if place < COUNT { self.problem.active.column(place) } else { Some(place) } {
            self.system.put(row, self.first(), number);
        }
    }

    /// φ and ∇ψ of ξ. Its coordinates are unknowns, so the coordinates of a gradient are slopes.
    #[inline(always)]
    pub fn on_surface(&self, laws: &Plasticity) -> (Dual<R, N>, Sym<Dual<R, N>>) {
        let (felt, (mean, deviator)) =
            (f64::from(self.problem.material.feels_pressure()), parts(array![a < 6 => self.x[a]]));
        if const { N == 0 } {
            let (phi, gradient) = laws.surface.without_hessian(&deviator.shifted(mean * felt));
            return (Dual::constant(phi), Sym::constant(&gradient));
        }
        let potential = laws.surface.potential(&deviator.shifted(mean * felt));
        let (equivalent, Potential { gradient, hessian, .. }) = (potential.divisor(), &potential);
        let phi = self.of_stress(equivalent, *gradient * equivalent.recip(), felt);
        (phi, Sym(array![a < 6 => self.of_stress(gradient[a], Sym(hessian[a]), felt)]))
    }

    #[inline(always)]
    fn of_stress(&self, value: R, gradient: Sym<R>, felt: f64) -> Dual<R, N> {
        let (mut number, slopes) = (Dual::constant(value), coordinates(&gradient));
        let _ = array![a < 6 => if let Some(slope) = number.slopes.get_mut(a) {
            *slope = slopes[a] * if self.is_second { 0.0 } else if a == 0 { felt } else { 1.0 };
        }];
        number
    }

    #[inline(always)]
    pub fn temperature(&self) -> Dual<R, N> {
        self.unknown(RISE) + Dual::constant(self.problem.cold)
    }

    /// The stress that plastic flow needs for an increment Δγ from this γ, or else creep that is apart. These laws see
    /// nothing but Δγ and the temperature, and so are worked out with two slopes.
    #[inline(always)]
    pub fn needed(
        &self,
        laws: &Plasticity,
        multiplier: Dual<R, N>,
        gamma: R,
        creep: Option<&Creep>,
    ) -> Dual<R, N> {
        let (clock, temperature) = (&self.problem.settings.clock, self.temperature());
        let Dual { value, slopes } = needed(laws, creep, clock, [gamma, multiplier.value, temperature.value]);
        multiplier.chain((value, slopes[0])).along(slopes[1], temperature)
    }
}

/// With its slopes in Δγ and in the temperature.
#[inline(always)]
fn needed<R: Real>(
    laws: &Plasticity,
    creep: Option<&Creep>,
    clock: &Clock,
    [gamma, multiplier, temperature]: [R; 3],
) -> Dual<R, 2> {
    compiled!(R, {
        let (multiplier, temperature) = (Dual::variable(multiplier, 0), Dual::variable(temperature, 1));
        let conditions = laws.conditions(Dual::constant(gamma), Some(temperature), clock);
        match creep {
            Some(law) => law.stress(&conditions, multiplier),
            None => laws.flow_stress(conditions, multiplier),
        }
    })
}
