//! The equations, linearised and factorised.
//!
//! Gauss's elimination goes through the unknowns in their order. So each is left with the residual and the slope that
//! it has once those before it are solved, which is what `nested` searches on.

use super::equations::{Pass, Solution};
use super::problem::Problem;
use super::unknowns::*;
use crate::tensor::{Dual, Real, Sym, array, compiled, dot};

/// The rows after the residuals: the six of the host's stress, and its heat.
pub const STRESS: usize = COUNT;
pub const HEAT: usize = STRESS + 6;
const ROWS: usize = HEAT + 1;

/// Slopes that are taken in one pass. Most materials have no more unknowns.
const WIDTH: usize = 8;

/// A Newton step this small, relative to its unknown, is the last, and leaves an error of its square.
pub const LAST_STEP: f64 = 1e-8;

pub struct System<R: Real> {
    pub values: [R; ROWS],
    /// By place, and then by column.
    slopes: [[R; COUNT.next_multiple_of(WIDTH)]; ROWS],
    /// From here on by column. The pivot's inverse is zero where an unknown rests.
    inverse_pivots: Unknowns<R>,
    pub reduced: Unknowns<R>,
    /// The sizes that steps of the pressure and of the deviator are measured against.
    sizes: [R; 2],
}

impl<R: Real> System<R> {
    #[inline(always)]
    pub fn new() -> Self {
        let zero = R::zero();
        Self {
            values: [zero; _],
            slopes: [[zero; _]; _],
            inverse_pivots: [zero; _],
            reduced: [zero; _],
            sizes: [zero; _],
        }
    }

    #[inline(always)]
    pub fn put<const N: usize>(&mut self, row: usize, first: usize, number: Dual<R, N>) {
        self.values[row] = number.value;
        self.slopes[row][first..][..N].copy_from_slice(&number.slopes);
    }

    #[inline(always)]
    fn factorise(&mut self, problem: &Problem<'_, R>, x: &Unknowns<R>) {
        let places = problem.active.places();
        for (k, &place) in places.iter().enumerate() {
            self.reduced[k] = self.values[place];
        }
        for (k, &place) in places.iter().enumerate() {
            let mut inverse = self.slopes[place][k].recip();
            if is_positive(place) {
                let rests = x[place].at_most(R::splat(SMALLEST))
                    & self.reduced[k].above(-problem.settings.yield_tolerance);
                inverse = R::select(rests, R::zero(), inverse);
            }
            self.inverse_pivots[k] = inverse;
            for (i, &row) in places.iter().enumerate().skip(k + 1) {
                let factor = -self.slopes[row][k] * inverse;
                self.slopes[row][k] = factor;
                self.reduced[i] = factor.fma(self.reduced[k], self.reduced[i]);
                for j in k + 1..places.len() {
                    self.slopes[row][j] = factor.fma(self.slopes[place][j], self.slopes[row][j]);
                }
            }
        }
    }

    /// Takes new values through the old elimination.
    #[inline(always)]
    pub fn reduce(&mut self, active: &Active) {
        for (i, &row) in active.places().iter().enumerate() {
            let mut sum = self.values[row];
            for k in 0..i {
                sum = self.slopes[row][k].fma(self.reduced[k], sum);
            }
            self.reduced[i] = sum;
        }
    }

    /// Newton's step of one unknown, with those after it held.
    #[inline(always)]
    pub fn own_step(&self, column: usize) -> R {
        -self.reduced[column] * self.inverse_pivots[column]
    }

    /// Newton's steps of the unknowns before a `column`, for a `change` of that one.
    #[inline(always)]
    pub fn steps(&self, active: &Active, column: usize, change: R) -> Unknowns<R> {
        let (mut steps, end) = ([R::zero(); COUNT], active.count.min(column + 1));
        if column < active.count {
            steps[column] = change;
        }
        for (k, &place) in active.places()[..column].iter().enumerate().rev() {
            let mut sum = self.reduced[k];
            for j in (k + 1..end).rev() {
                sum = self.slopes[place][j].fma(steps[j], sum);
            }
            steps[k] = -sum * self.inverse_pivots[k];
        }
        steps
    }

    /// The slopes of the stress and of the heat: in each component of Etr, and last in the host's temperature.
    #[inline(always)]
    pub fn sensitivities(&self, active: &Active) -> [[R; 7]; 7] {
        let (places, mut x) = (active.places(), [[R::zero(); 7]; COUNT]);
        for (k, &place) in places.iter().enumerate() {
            let mut sum = array![b < 7 => R::splat(match b {
                6 => f64::from(place == RISE),
                _ => *coordinates(&Sym(array![a < 6 => f64::from(a == b)])).get(place).unwrap_or(&0.0),
            })];
            for j in 0..k {
                sum = array![b < 7 => self.slopes[place][j].fma(x[j][b], sum[b])];
            }
            x[k] = sum;
        }
        for (k, &place) in places.iter().enumerate().rev() {
            let mut sum = x[k];
            for j in k + 1..places.len() {
                sum = array![b < 7 => (-self.slopes[place][j]).fma(x[j][b], sum[b])];
            }
            x[k] = array![b < 7 => sum[b] * self.inverse_pivots[k]];
        }
        let mut all = [[R::zero(); 7]; 7];
        for (row, sum) in all.iter_mut().enumerate() {
            for j in 0..places.len() {
                *sum = array![b < 7 => self.slopes[STRESS + row][j].fma(x[j][b], sum[b])];
            }
        }
        all
    }

    /// The lanes in which an unknown rests at zero.
    #[inline(always)]
    pub fn rests(&self, column: usize) -> R::Mask {
        self.inverse_pivots[column].abs().at_most(R::zero())
    }
}

impl<R: Real> Problem<'_, R> {
    /// Fails if there is no material at this temperature.
    #[inline(always)]
    pub fn linearise(&self, x: &Unknowns<R>, system: &mut System<R>) -> Option<()> {
        compiled!(R, {
            let (material, mut k) = (self.material_after(x[RISE])?, R::zero());
            for first in (0..self.active.count).step_by(WIDTH) {
                k = Pass::<R, WIDTH> { problem: self, material: &material, x, first, system }
                    .run()
                    .flow_stress;
            }
            // A millionth of a large pressure or strain stands for its rounding.
            let (pressure, deviator) =
                (x[0].abs(), dot(array![a < 5 => x[a + 1]], array![a < 5 => x[a + 1]]).sqrt());
            let rounding =
                self.trial.dot(&self.trial).sqrt() * (1e-6 * material.elasticity.stiffness.matrix[0][0]);
            let size = deviator + k.abs() + 1e-140;
            let felt =
                if self.feels_pressure { pressure.fma(R::splat(1e-6), rounding * 1e-3) } else { R::zero() };
            system.sizes = [size + pressure + rounding, size + felt];
            drop(material);
            if const { R::LANES == 1 } {
                self.add_slopes_of_tables(x, system)?;
            }
            system.factorise(self, x);
            Some(())
        })
    }

    /// The same without slopes.
    #[inline(always)]
    pub fn values(&self, x: &Unknowns<R>, rise_of_tables: R, system: &mut System<R>) -> Option<Solution<R>> {
        compiled!(
            R,
            Some(
                Pass::<R, 0> {
                    problem: self,
                    material: &*self.material_after(rise_of_tables)?,
                    x,
                    first: 0,
                    system
                }
                .run()
            )
        )
    }

    /// Any constant may be tabulated, and the laws take theirs as plain numbers. So what the tables add to the slopes in
    /// temperature is a central difference of the equations, right to about 1e-10.
    #[inline(always)]
    fn add_slopes_of_tables(&self, x: &Unknowns<R>, system: &mut System<R>) -> Option<()> {
        let Some((tables, column)) = self.material.temperatures.as_ref().zip(self.active.columns[RISE])
        else {
            return Some(());
        };
        let (step, values) = (2e-6 * tables.width((self.cold + x[RISE]).lane(0)), system.values);
        for step in [step, -step] {
            self.values(x, x[RISE] + step, system)?;
            for row in 0..ROWS {
                let change = system.values[row] - values[row];
                system.slopes[row][column] = change.fma(R::splat(0.5 / step), system.slopes[row][column]);
            }
        }
        system.values = values;
        Some(())
    }

    #[inline(always)]
    pub fn stress_error(&self, system: &System<R>, steps: &Unknowns<R>) -> R {
        let deviator = array![a < 5 => steps[a + 1]];
        steps[0].abs() / system.sizes[0] + dot(deviator, deviator).sqrt() / system.sizes[1]
    }

    /// What a step of one of the other unknowns is small against, besides that unknown itself.
    #[inline(always)]
    pub fn unit(&self, place: usize, system: &System<R>) -> R {
        match place {
            THICKNESS => system.sizes[0] * self.material.elasticity.shear().recip(),
            RISE => self.cold.abs() * 1e-5 + 1e-140,
            _ => R::splat(if is_positive(place) { 1e-300 } else { 1.0 }),
        }
    }

    #[inline(always)]
    pub fn error(&self, system: &System<R>, x: &Unknowns<R>, column: usize, step: R) -> R {
        let place = self.active.places()[column];
        let error = step.abs() / (x[place].abs() + self.unit(place, system));
        if !is_positive(place) {
            return error;
        }
        // Just outside the surface the residual is at its rounding long before the step is small.
        let is_exact = system.reduced[column].abs().below(if place == CREEP { 1e-10 } else { 1e-14 });
        R::select(is_exact, R::zero(), error.no_more_than(R::splat(10.0)))
    }
}
