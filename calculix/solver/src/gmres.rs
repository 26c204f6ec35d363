//! GMRES, preconditioned from the right. With the factors of a symmetric matrix it is one solution and its check.

use faer::Col;

type Operator<'a> = &'a dyn Fn(&Col<f64>) -> Col<f64>;

/// For a matrix with entries near 1.
pub struct Gmres<'a> {
    pub matrix: Operator<'a>,
    pub nearly_inverse: Operator<'a>,
    /// Of the residual over the load.
    pub tolerance: f64,
    pub most_steps: usize,
    /// Gives up as soon as the residual falls too slowly for that many.
    pub is_impatient: bool,
}

impl Gmres<'_> {
    /// None unless the true residual is within the tolerance, or at the rounding of a solution of this size.
    pub fn solve(&self, load: &Col<f64>) -> Option<Col<f64>> {
        let mut solution =
            if self.is_impatient { Col::zeros(load.nrows()) } else { (self.nearly_inverse)(load) };
        for _ in 0..3 {
            let residual = load - (self.matrix)(&solution);
            let goal = self.tolerance * load.norm_l2() + 4e-15 * solution.norm_l2();
            if residual.norm_l2() <= goal {
                return Some(solution);
            }
            solution += self.correction(residual, 0.5 * goal)?;
        }
        None
    }

    /// Keeps the images of the directions orthonormal, which gives GMRES's iterates with no small problem to solve.
    fn correction(&self, mut residual: Col<f64>, goal: f64) -> Option<Col<f64>> {
        let (mut sum, mut earlier) = (Col::zeros(residual.nrows()), Vec::<[Col<f64>; 2]>::new());
        let at_first = residual.norm_l2();
        for step in 1..=self.most_steps {
            let mut direction = (self.nearly_inverse)(&residual);
            let mut image = (self.matrix)(&direction);
            for [old_direction, old_image] in &earlier {
                let share = old_image.transpose() * &image;
                direction -= old_direction * share;
                image -= old_image * share;
            }
            let size = image.norm_l2();
            let (direction, image) = (direction / size, image / size);
            let share = image.transpose() * &residual;
            sum += &direction * share;
            residual -= &image * share;
            earlier.push([direction, image]);

            let left = residual.norm_l2();
            let on_time = at_first * (goal / at_first).powf(step as f64 / self.most_steps as f64);
            if left <= goal {
                return Some(sum);
            } else if !left.is_finite() || (self.is_impatient && step >= 3 && left > on_time) {
                break;
            }
        }
        None
    }
}
