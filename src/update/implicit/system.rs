//! The equations, linearised and factorised.
//!
//! Gauss's elimination goes through the unknowns in their order. So each is left with the residual and the slope that
//! it has once those before it are solved, which is what `nested` searches on.

use super::pass::Pass;
use super::problem::Problem;
use super::unknowns::*;
use crate::material::Material;
use crate::tensor::{Dual, Real, Sym, Tabulated, array, compiled, dot, splat};
use crate::update::Outcome;

/// The rows after the residuals: the six of the host's stress, and its heat.
pub const STRESS: usize = COUNT;
pub const HEAT: usize = STRESS + 6;
const ROWS: usize = HEAT + 1;

/// Slopes that are taken in one pass. Most materials have no more unknowns.
const WIDTH: usize = 8;

/// A Newton step this small, relative to its unknown, is the last, and leaves an error of its square.
pub const LAST_STEP: f64 = 1e-8;

/// A loop over the unknowns, forwards or backwards, that is written out for those of the first pass.
macro_rules! each {
    ($k:ident < $count:ident => $body:expr) => {{
        let _ = array![$k < 8 => if $k < 6 || $k < $count { $body }];
        for $k in WIDTH..$count.min(COUNT) {
            $body
        }
    }};
    ($count:ident > $k:ident => $body:expr) => {{
        for $k in (WIDTH..$count.min(COUNT)).rev() {
            $body
        }
        let _ = array![n < 8 => {
            let $k = WIDTH - 1 - n;
            if $k < 6 || $k < $count { $body }
        }];
    }};
}

/// Its rows and columns are those of the unknowns that the material has.
pub struct System<R: Real> {
    pub values: [R; ROWS],
    slopes: [[R; COUNT]; ROWS],
    /// The pivot's inverse is zero where an unknown rests.
    inverse_pivots: Unknowns<R>,
    pub reduced: Unknowns<R>,
    pub steps: Unknowns<R>,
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
            steps: [zero; _],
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
    fn factorise(&mut self, problem: &Problem<'_, R>, x: &Unknowns<R>) {
        let count = problem.active.count;
        each!(k < count => {
            each!(j < count => {
                let mut sum = self.slopes[k][j];
                for i in 0..k.min(j) {
                    sum = self.slopes[k][i].fma(self.slopes[i][j], sum);
                }
                self.slopes[k][j] = if j < k { -sum * self.inverse_pivots[j] } else { sum };
            });
            self.reduce_row(k);
            self.inverse_pivots[k] = self.slopes[k][k].recip();
            if k >= 6 && is_positive(problem.active.places()[k]) {
                let rests = x[problem.active.places()[k]].at_most(R::splat(SMALLEST))
                    & self.reduced[k].above(-problem.settings.yield_tolerance);
                self.inverse_pivots[k] = R::select(rests, R::zero(), self.inverse_pivots[k]);
            }
        });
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
    pub fn reduce(&mut self, count: usize) {
        each!(row < count => self.reduce_row(row));
    }

    /// Newton's step of one unknown, with those after it held.
    #[inline(always)]
    pub fn own_step(&self, column: usize) -> R {
        -self.reduced[column] * self.inverse_pivots[column]
    }

    /// Newton's steps of the unknowns before a `column`, for a `change` of that one.
    #[inline(always)]
    pub fn find_steps(&mut self, column: usize, count: usize, change: R) {
        let end = count.min(column + 1);
        if column < count {
            self.steps[column] = change;
        }
        each!(column > k => {
            let mut sum = self.reduced[k];
            each!(end > j => if j > k { sum = self.slopes[k][j].fma(self.steps[j], sum) });
            self.steps[k] = -sum * self.inverse_pivots[k];
        });
    }

    /// The slopes of the stress and of the heat: in each component of Etr, and last in the host's temperature.
    #[inline(always)]
    pub fn sensitivities(&self, active: &Active) -> [[R; 7]; 7] {
        let (count, mut x) = (active.count, [[R::zero(); 7]; COUNT]);
        each!(k < count => {
            let mut sum = array![b < 7 => R::splat(match (k < 6, b < 6) {
                (true, true) => coordinates(&Sym(array![a < 6 => f64::from(a == b)]))[k],
                (false, false) => f64::from(active.places()[k] == RISE),
                _ => 0.0,
            })];
            for j in 0..k {
                sum = plus_row(sum, self.slopes[k][j], &x[j]);
            }
            x[k] = sum;
        });
        each!(count > k => {
            let mut sum = x[k];
            each!(j < count => if j > k { sum = plus_row(sum, -self.slopes[k][j], &x[j]) });
            x[k] = array![b < 7 => sum[b] * self.inverse_pivots[k]];
        });
        let mut slopes = [[R::zero(); 7]; 7];
        for (sum, row) in slopes.iter_mut().zip(&self.slopes[STRESS..]) {
            each!(j < count => *sum = plus_row(*sum, row[j], &x[j]));
        }
        slopes
    }

    /// The lanes in which an unknown rests at zero.
    #[inline(always)]
    pub fn rests(&self, column: usize) -> R::Mask {
        self.inverse_pivots[column].abs().at_most(R::zero())
    }
}

#[inline(always)]
fn plus_row<R: Real>(sum: [R; 7], factor: R, row: &[R; 7]) -> [R; 7] {
    array![b < 7 => factor.fma(row[b], sum[b])]
}

impl Problem<'_, Tabulated> {
    /// What the tables add to each row's slope in temperature.
    fn slopes_of_tables(&self, material: &Material, x: Unknowns<f64>) -> [f64; ROWS] {
        let system = &mut System::new();
        Pass::<_, 0> { problem: self, material, x: &splat(x), is_second: false, system }.run(None);
        system.values.map(|row| row.slopes[0])
    }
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
                k = pass.run(None);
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
            if const { R::LANES == 1 }
                && self.material.temperatures.is_some()
                && let Some(column) = self.active.column(RISE)
            {
                let slopes = self.tabulated().slopes_of_tables(&material, x.map(|it| it.lane(0)));
                (0..ROWS)
                    .for_each(|row| system.slopes[row][column] = system.slopes[row][column] + slopes[row]);
            }
            compiled!(R, system.factorise(self, x));
            Some(())
        })
    }

    /// The same without slopes.
    #[inline(always)]
    pub fn values(
        &self,
        x: &Unknowns<R>,
        system: &mut System<R>,
        outcome: Option<&mut Outcome<R>>,
    ) -> Option<()> {
        compiled!(R, {
            let material = &*self.material_after(x[RISE])?;
            Pass::<R, 0> { problem: self, material, x, is_second: false, system }.run(outcome);
            Some(())
        })
    }

    #[inline(always)]
    pub fn stress_error(&self, system: &System<R>) -> R {
        let deviator = array![a < 5 => system.steps[a + 1]];
        system.steps[0].abs() / system.sizes[0] + dot(deviator, deviator).sqrt() / system.sizes[1]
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
