//! Half of a specimen's gauge length in quadratic elements with reduced integration: a slice of a round bar, or a
//! quarter of any section. The specimen lies along x, with its middle at 0, its width along y and its thickness along z.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, Matrix3, Vector3};

use crate::fit::curve::specimen::Section;
use crate::input::brief;

#[derive(Clone, Copy, PartialEq)]
pub struct Specimen {
    pub section: Section,
    pub gauge_length: f64,
    /// The share by which the diameter or the width falls from the gauge's ends to its middle.
    pub taper: f64,
    /// A round bar stays round.
    pub is_axisymmetric: bool,
}

pub struct Element {
    /// Where each of its displacements lies among the mesh's.
    pub places: Vec<usize>,
    /// F − I at its Gauss points, from its displacements. Each F has nine rows.
    pub gradient: DMatrix<f64>,
    /// Each point's share of the mesh's volume.
    pub weights: Vec<f64>,
}

/// Lengths are in half gauge lengths, so the pull is the engineering strain, and its force the stress on the mean section.
pub struct Mesh {
    /// From the middle to the end, slice by slice, each from the axis outwards.
    pub elements: Vec<Element>,
    /// The free displacements. After them come the pull of the end's plane, and the zero of the planes of symmetry.
    pub unknowns: usize,
    /// The displacements of a uniform stretch, for a unit of strain.
    pub stretch: Vec<f64>,
    pub elements_in_slice: usize,
}

/// Of the elements' lengths, from the middle outwards.
const GROWTH: f64 = 1.25;

impl std::fmt::Display for Specimen {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.section {
            Section::Round { diameter } => write!(f, "round bar of {} mm", brief(diameter)),
            Section::Flat { width, thickness } => {
                write!(f, "flat bar of {} by {} mm", brief(width), brief(thickness))
            }
        }?;
        write!(f, ", over {} mm,", brief(self.gauge_length))
    }
}

impl Specimen {
    fn dimensions(&self) -> usize {
        if self.is_axisymmetric { 2 } else { 3 }
    }

    /// The first element's length, and the counts along y and z.
    fn fineness(&self) -> (f64, [usize; 2]) {
        let count = |own: f64, other: f64| (2.6 * (own / other).sqrt()).round().clamp(1.0, 8.0) as usize;
        match self.section {
            Section::Round { diameter } if self.is_axisymmetric => (0.03 * diameter, [4, 1]),
            Section::Round { diameter } => (0.06 * diameter, [2, 2]),
            Section::Flat { width, thickness } => {
                (0.075 * (width * thickness).sqrt(), [count(width, thickness), count(thickness, width)])
            }
        }
    }

    /// From the unit cube.
    fn position(&self, [x, a, b]: [f64; 3]) -> Vector3<f64> {
        let narrowed = 1.0 - self.taper * (1.0 - x);
        let [y, z] = match self.section {
            Section::Flat { width, thickness } => [a * width * narrowed, b * thickness],
            Section::Round { diameter } => [(a, b), (b, a)]
                .map(|(own, other)| own * (1.0 - 0.5 * other * other).sqrt() * diameter * narrowed),
        };
        Vector3::new(x, y / self.gauge_length, z / self.gauge_length)
    }

    pub fn mesh(&self) -> Mesh {
        let (dimensions, (first, across)) = (self.dimensions(), self.fineness());
        let along = ((0.5 * self.gauge_length / first * (GROWTH - 1.0)).ln_1p() / GROWTH.ln()).ceil().max(2.0)
            as usize;
        let corner = |count: usize| (GROWTH.powi(count as i32) - 1.0) / (GROWTH.powi(along as i32) - 1.0);
        // Nodes are counted in half elements.
        let position = |[i, j, k]: [usize; 3]| {
            let x = 0.5 * (corner(i / 2) + corner(i.div_ceil(2)));
            self.position([x, 0.5 * j as f64 / across[0] as f64, 0.5 * k as f64 / across[1] as f64])
        };
        let local: Vec<_> = grid([3, 3, 2 * dimensions - 3])
            .filter(|at| at.iter().filter(|&&it| it == 1).count() < 2)
            .collect();
        let cells: Vec<Vec<[usize; 3]>> = grid([along, across[0], across[1]])
            .map(|cell| local.iter().map(|at| [0, 1, 2].map(|axis| 2 * cell[axis] + at[axis])).collect())
            .collect();

        let components = |nodes: &[[usize; 3]]| -> Vec<_> {
            nodes.iter().flat_map(|&node| (0..dimensions).map(move |axis| (node, axis))).collect()
        };
        let is_pulled = |(node, axis): ([usize; 3], usize)| axis == 0 && node[0] == 2 * along;
        let (mut free, mut stretch) = (BTreeMap::new(), vec![]);
        for (node, axis) in
            components(&cells.concat()).into_iter().filter(|&it| it.0[it.1] > 0 && !is_pulled(it))
        {
            free.entry((node, axis)).or_insert_with(|| {
                stretch.push(position(node)[axis] * if axis == 0 { 1.0 } else { -0.4 });
                stretch.len() - 1
            });
        }
        let unknowns = free.len();
        stretch.extend([1.0, 0.0]);

        let element = |nodes: &Vec<[usize; 3]>| {
            let place = |it| free.get(&it).copied().unwrap_or(unknowns + usize::from(!is_pulled(it)));
            let positions: Vec<_> = nodes.iter().map(|&node| position(node)).collect();
            Element::new(components(nodes).into_iter().map(place).collect(), &local, &positions)
        };
        let mut elements: Vec<_> = cells.iter().map(element).collect();
        let volume: f64 = elements.iter().flat_map(|element| &element.weights).sum();
        elements.iter_mut().flat_map(|element| &mut element.weights).for_each(|weight| *weight /= volume);
        Mesh { elements, unknowns, stretch, elements_in_slice: across[0] * across[1] }
    }
}

/// All triples below these counts, with the first running slowest.
fn grid([first, second, third]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..first * second * third).map(move |n| [n / (second * third), n / third % second, n % third])
}

/// The serendipity function of a node whose coordinates are −1, 0 or 1.
fn shape(node: &[f64], at: &[f64]) -> f64 {
    let pairs = || node.iter().zip(at);
    let product: f64 =
        pairs().map(|(&own, x)| if own == 0.0 { 1.0 - x * x } else { 0.5 * (1.0 + own * x) }).product();
    if node.contains(&0.0) {
        product
    } else {
        product * (pairs().map(|(own, x)| own * x - 1.0).sum::<f64>() + 1.0)
    }
}

impl Element {
    fn new(places: Vec<usize>, local: &[[usize; 3]], positions: &[Vector3<f64>]) -> Self {
        let dimensions = places.len() / local.len();
        let (mut gradient, mut weights) = (DMatrix::zeros(9 << dimensions, places.len()), vec![]);
        for (point, side) in grid([2, 2, dimensions - 1]).enumerate() {
            let at = Vector3::from(side.map(|side| (2.0 * side as f64 - 1.0) / 3f64.sqrt()));
            let value = |node: &[usize; 3], at: Vector3<f64>| {
                shape(&node.map(|it| it as f64 - 1.0)[..dimensions], at.as_slice())
            };
            // A central difference is exact for a quadratic.
            let slope = |node, axis| {
                0.5 * (value(node, at + Vector3::ith(axis, 1.0)) - value(node, at - Vector3::ith(axis, 1.0)))
            };
            let slopes: Vec<_> =
                local.iter().map(|node| Vector3::from_fn(|axis, _| slope(node, axis))).collect();
            let mut jacobian: Matrix3<f64> =
                positions.iter().zip(&slopes).map(|(x, slope)| x * slope.transpose()).sum();
            if dimensions == 2 {
                // The third coordinate is the angle.
                jacobian[(2, 2)] = local.iter().zip(positions).map(|(node, x)| value(node, at) * x[1]).sum();
            }
            weights.push(jacobian.determinant());
            let inverse = jacobian.try_inverse().unwrap_or_default();
            for (index, (node, slope)) in local.iter().zip(&slopes).enumerate() {
                let slope = inverse.tr_mul(slope);
                for [i, j, _] in grid([dimensions, dimensions, 1]) {
                    gradient[(9 * point + i + 3 * j, dimensions * index + i)] = slope[j];
                }
                if dimensions == 2 {
                    gradient[(9 * point + 8, 2 * index + 1)] = value(node, at) * inverse[(2, 2)];
                }
            }
        }
        Self { places, gradient, weights }
    }
}
