//! Tensor algebra on nalgebra, so that expected values share no code with the library.

use fastrand::Rng;
use nalgebra::{Matrix3, Rotation3, Vector3};

pub type Tensor = Matrix3<f64>;

pub const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

pub fn components(tensor: &Tensor) -> [f64; 6] {
    PAIRS.map(|pair| tensor[pair])
}

pub fn symmetric([a, b, c, d, e, f]: [f64; 6]) -> Tensor {
    Tensor::new(a, d, e, d, b, f, e, f, c)
}

/// The tensor whose engineering component `a` is 1.
pub fn unit_strain(a: usize) -> Tensor {
    symmetric(std::array::from_fn(|b| if a == b { if a < 3 { 1.0 } else { 0.5 } } else { 0.0 }))
}

pub fn diagonal(values: [f64; 3]) -> Tensor {
    Tensor::from_diagonal(&values.into())
}

pub fn shear(amount: f64) -> Tensor {
    Tensor::new(1.0, amount, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
}

pub fn rotation(axis_times_angle: [f64; 3]) -> Tensor {
    Rotation3::new(Vector3::from(axis_times_angle)).into_inner()
}

pub fn rows(tensor: &Tensor) -> [[f64; 3]; 3] {
    tensor.transpose().into()
}

pub fn green(f: &Tensor) -> Tensor {
    (f.transpose() * f - Tensor::identity()) / 2.0
}

pub fn inverse(tensor: &Tensor) -> Tensor {
    tensor.try_inverse().expect("a regular tensor")
}

/// A function of a symmetric tensor, by Jacobi's rotations, which stay accurate at close eigenvalues.
pub fn function(tensor: &Tensor, f: impl Fn(f64) -> f64) -> Tensor {
    let (mut a, mut vectors) = (*tensor, Tensor::identity());
    for &(p, q) in PAIRS[3..].iter().cycle().take(24) {
        if a[(p, q)] != 0.0 {
            let (sin, cos) = (0.5 * (2.0 * a[(p, q)] / (a[(p, p)] - a[(q, q)])).atan()).sin_cos();
            let mut turn = Tensor::identity();
            (turn[(p, p)], turn[(q, q)], turn[(q, p)], turn[(p, q)]) = (cos, cos, sin, -sin);
            (a, vectors) = (turn.transpose() * a * turn, vectors * turn);
        }
    }
    vectors * Tensor::from_diagonal(&a.diagonal().map(f)) * vectors.transpose()
}

/// U of F = R U.
pub fn stretch(f: &Tensor) -> Tensor {
    function(&(f.transpose() * f), f64::sqrt)
}

pub fn deviator(tensor: &Tensor) -> Tensor {
    tensor - Tensor::identity() * (tensor.trace() / 3.0)
}

/// Fp⁻¹ of a state.
pub fn inverse_plastic(state: &[f64]) -> Tensor {
    Tensor::from_column_slice(&state[1..10]) + Tensor::identity()
}

/// The tensor with its third row and column from the identity.
pub fn in_plane(f: &Tensor) -> Tensor {
    Tensor::from_fn(|i, j| if i < 2 && j < 2 { f[(i, j)] } else { f64::from(i == j) })
}

/// Entries between −`size` and `size`.
pub fn random(rng: &mut Rng, size: f64) -> Tensor {
    Tensor::from_fn(|_, _| size * (2.0 * rng.f64() - 1.0))
}

/// A relative gradient that changes shape and turns by about `size`, and changes volume far less.
pub fn random_step(rng: &mut Rng, size: f64) -> Tensor {
    let velocity = random(rng, size);
    (deviator(&velocity) + Tensor::identity() * velocity.trace() * 0.01).exp()
}
