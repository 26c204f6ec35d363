//! Tensors as the interface lists them.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use nalgebra::Matrix3;

pub type Tensor = Matrix3<f64>;

/// 11 22 33 12 13 23.
pub const SYMMETRIC: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];
pub const GENERAL: [(usize, usize); 9] =
    [(0, 0), (1, 1), (2, 2), (0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)];

/// A symmetric tensor's shears are listed times √2.
pub const WEIGHTS: [f64; 6] = [1.0, 1.0, 1.0, SQRT_2, SQRT_2, SQRT_2];

/// A list's kind, by its length in 3D.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Symmetric = 6,
    General = 9,
}

impl Kind {
    /// In 2D the shears across the plane are left out.
    #[inline(always)]
    pub fn len(self, is_3d: bool) -> usize {
        if is_3d { self as usize } else { self as usize / 3 + 2 }
    }

    #[inline(always)]
    pub fn read(self, list: &[f64]) -> Tensor {
        let at = |n: usize| list.get(n).copied().unwrap_or(0.0);
        if self == Self::General {
            return Tensor::new(at(0), at(3), at(5), at(4), at(1), at(7), at(6), at(8), at(2));
        }
        let shear = |n: usize| at(n) * FRAC_1_SQRT_2;
        symmetric([at(0), at(1), at(2), shear(3), shear(4), shear(5)])
    }

    #[inline(always)]
    pub fn write(self, tensor: &Tensor, list: &mut [f64]) {
        match self {
            Self::General => list.iter_mut().zip(GENERAL).for_each(|(to, at)| *to = tensor[at]),
            _ => (list.iter_mut().zip(0..6)).for_each(|(to, a)| *to = tensor[SYMMETRIC[a]] * WEIGHTS[a]),
        }
    }

    /// A becomes Q A Qᵀ.
    pub fn turn(self, q: &Tensor, list: &mut [f64]) {
        self.write(&(q * self.read(list) * q.transpose()), list);
    }
}

#[inline(always)]
pub fn symmetric([a, b, c, ab, ac, bc]: [f64; 6]) -> Tensor {
    Tensor::new(a, ab, ac, ab, b, bc, ac, bc, c)
}

/// The same turn of a matrix, which is listed row by row.
pub fn turn_matrix([of, by]: [Kind; 2], is_3d: bool, q: &Tensor, matrix: &mut [f64]) {
    let (height, width) = (of.len(is_3d), by.len(is_3d));
    matrix.chunks_mut(width).for_each(|row| by.turn(q, row));
    for first in 0..width {
        let mut column = [0.0; 9];
        (0..height).for_each(|row| column[row] = matrix[first + row * width]);
        of.turn(q, &mut column[..height]);
        (0..height).for_each(|row| matrix[first + row * width] = column[row]);
    }
}
