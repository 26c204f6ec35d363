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

/// `unrolled!(count, n => …)` is compiled apart for the usual numbers of unknowns, which writes its loops out.
macro_rules! unrolled {
    ($count:expr, $n:ident => $body:expr) => {
        match $count {
            7 => {
                let $n = 7;
                $body
            }
            8 => {
                let $n = 8;
                $body
            }
            $n => $body,
        }
    };
}

/// Its rows and columns are those of the unknowns that the material has.
pub struct System<R: Real> {
    pub values: [R; ROWS],
    slopes: [[R; COUNT]; ROWS],
    /// The pivot's inverse is zero where an unknown rests.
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
        for n in 0..N {
            if let Some(slope) = self.slopes[row].get_mut(first + n) {
                *slope = number.slopes[n];
            }
        }
    }

    #[inline(always)]
    fn factorise(&mut self, count: usize, problem: &Problem<'_, R>, x: &Unknowns<R>) {
        for k in 0..count {
            // Row k, through the rows above it.
            let mut row = self.slopes[k];
            for i in 0..k {
                row[i] = -row[i] * self.inverse_pivots[i];
                for j in i + 1..count {
                    row[j] = row[i].fma(self.slopes[i][j], row[j]);
                }
            }
            self.slopes[k][..count].copy_from_slice(&row[..count]);
            self.reduce_row(k);
            self.inverse_pivots[k] = row[k].recip();
            if k >= 6 && is_positive(problem.active.places()[k]) {
                let rests = x[problem.active.places()[k]].at_most(R::splat(SMALLEST))
                    & self.reduced[k].above(-problem.settings.yield_tolerance);
                self.inverse_pivots[k] = R::select(rests, R::zero(), self.inverse_pivots[k]);
            }
        }
    }

    #[inline(always)]
    fn reduce_row(&mut self, row: usize) {
        let mut sum = self.values[row];
        for k in 0..row {
            sum = self.slopes[row][k].fma(self.reduced[k], sum);
        }
        self.reduced[row] = sum;
    }

    /// Takes new values through the old elimination.
    #[inline(always)]
    pub fn reduce(&mut self, active: &Active) {
        unrolled!(active.count, count => for row in 0..count {
            self.reduce_row(row);
        });
    }

    /// Newton's step of one unknown, with those after it held.
    #[inline(always)]
    pub fn own_step(&self, column: usize) -> R {
        -self.reduced[column] * self.inverse_pivots[column]
    }

    /// Newton's steps of the unknowns before a `column`, for a `change` of that one.
    #[inline(always)]
    pub fn steps_before(&self, column: usize, count: usize, change: R) -> Unknowns<R> {
        let (mut steps, end) = ([R::zero(); COUNT], count.min(column + 1));
        if column < count {
            steps[column] = change;
        }
        for k in (0..column).rev() {
            let mut sum = self.reduced[k];
            for j in (k + 1..end).rev() {
                sum = self.slopes[k][j].fma(steps[j], sum);
            }
            steps[k] = -sum * self.inverse_pivots[k];
        }
        steps
    }

    /// Those of all.
    #[inline(always)]
    pub fn steps(&self, active: &Active) -> Unknowns<R> {
        unrolled!(active.count, count => self.steps_before(count, count, R::zero()))
    }

    /// The slopes of the stress and of the heat: in each component of Etr, and last in the host's temperature.
    #[inline(always)]
    pub fn sensitivities(&self, active: &Active) -> [[R; 7]; 7] {
        let (count, mut x) = (active.count.min(COUNT), [[R::zero(); 7]; COUNT]);
        let _ = array![b < 6 => {
            let unit = coordinates(&Sym(array![a < 6 => f64::from(a == b)]));
            array![a < 6 => x[a][b] = R::splat(unit[a])]
        }];
        if let Some(column) = active.column(RISE) {
            x[column][6] = R::one();
        }
        for k in 1..count {
            x[k] = plus_rows(x[k], &self.slopes[k][..k], &x);
        }
        for k in (0..count).rev() {
            let sum = plus_rows(array![b < 7 => -x[k][b]], &self.slopes[k][k + 1..count], &x[k + 1..]);
            x[k] = array![b < 7 => -sum[b] * self.inverse_pivots[k]];
        }
        array![a < 7 => plus_rows([R::zero(); 7], &self.slopes[STRESS + a][..count], &x)]
    }

    /// The lanes in which an unknown rests at zero.
    #[inline(always)]
    pub fn rests(&self, column: usize) -> R::Mask {
        self.inverse_pivots[column].abs().at_most(R::zero())
    }
}

/// `sum` + Σ factorⱼ rowⱼ.
#[inline(always)]
fn plus_rows<R: Real>(mut sum: [R; 7], factors: &[R], rows: &[[R; 7]]) -> [R; 7] {
    for (factor, row) in factors.iter().zip(rows) {
        sum = array![b < 7 => factor.fma(row[b], sum[b])];
    }
    sum
}

impl<R: Real> Problem<'_, R> {
    /// Fails if there is no material at this temperature.
    #[inline(always)]
    pub fn linearise(&self, x: &Unknowns<R>, system: &mut System<R>) -> Option<()> {
        compiled!(R, {
            let (material, mut k) = (self.material_after(x[RISE])?, R::zero());
            for first in (0..self.active.count).step_by(WIDTH) {
                let pass =
                    Pass::<R, WIDTH> { problem: self, material: &material, x, is_second: first > 0, system };
                k = pass.run().flow_stress;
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
            compiled!(R, unrolled!(self.active.count, count => system.factorise(count, self, x)));
            Some(())
        })
    }

    /// The same without slopes.
    #[inline(always)]
    pub fn values(&self, x: &Unknowns<R>, rise_of_tables: R, system: &mut System<R>) -> Option<Solution<R>> {
        compiled!(R, {
            let material = &*self.material_after(rise_of_tables)?;
            Some(Pass::<R, 0> { problem: self, material, x, is_second: false, system }.run())
        })
    }

    /// Any constant may be tabulated, and the laws take theirs as plain numbers. So what the tables add to the slopes in
    /// temperature is a central difference of the equations, right to about 1e-10.
    #[inline(always)]
    fn add_slopes_of_tables(&self, x: &Unknowns<R>, system: &mut System<R>) -> Option<()> {
        let Some((tables, column)) = self.material.temperatures.as_ref().zip(self.active.column(RISE)) else {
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
