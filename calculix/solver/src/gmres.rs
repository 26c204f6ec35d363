//! GMRES, preconditioned from the right. With the factors of a symmetric matrix it is one solution and its check.

use faer::Col;

const MOST_STEPS: usize = 60;

/// The residual that is accepted: a share of the load, or what rounding leaves of a solution of this size.
fn allowed(load: &Col<f64>, solution: &Col<f64>) -> f64 {
    1e-11 * load.norm_l2() + 4e-15 * solution.norm_l2()
}

/// For a matrix with entries near 1. None unless the true residual is small.
pub fn solve(
    matrix: impl Fn(&Col<f64>) -> Col<f64>,
    mut nearly_inverse: impl FnMut(&Col<f64>) -> Col<f64>,
    load: &Col<f64>,
) -> Option<Col<f64>> {
    let mut solution = nearly_inverse(load);
    for _ in 0..3 {
        let (residual, goal) = (load - matrix(&solution), allowed(load, &solution));
        if residual.norm_l2() <= goal {
            return Some(solution);
        }
        solution += correction(&matrix, &mut nearly_inverse, residual, 0.5 * goal)?;
    }
    None
}

/// Keeps the images of the directions orthonormal, which gives GMRES's iterates with no small problem to solve.
fn correction(
    matrix: impl Fn(&Col<f64>) -> Col<f64>,
    mut nearly_inverse: impl FnMut(&Col<f64>) -> Col<f64>,
    mut residual: Col<f64>,
    goal: f64,
) -> Option<Col<f64>> {
    let (mut sum, mut earlier) = (Col::zeros(residual.nrows()), Vec::<[Col<f64>; 2]>::new());
    while earlier.len() < MOST_STEPS && residual.is_all_finite() {
        let mut direction = nearly_inverse(&residual);
        let mut image = matrix(&direction);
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
        if residual.norm_l2() <= goal {
            return Some(sum);
        }
        earlier.push([direction, image]);
    }
    None
}
