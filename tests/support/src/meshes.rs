//! Small meshes for CalculiX jobs.

use crate::tensors::Tensor;

/// Elements of unit size in the set EALL, with the node sets NALL, and X0, X1, Y0, … on the faces.
/// Two counts give quadrilaterals, and three give bricks.
pub fn grid(element: &str, counts: &[usize]) -> String {
    let (nx, ny, nz) = (counts[0], counts[1], counts.get(2).copied().unwrap_or(0));
    let number = |[i, j, k]: [usize; 3]| 1 + i + (nx + 1) * (j + (ny + 1) * k);
    let nodes: Vec<[usize; 3]> =
        (0..=nz).flat_map(|k| (0..=ny).flat_map(move |j| (0..=nx).map(move |i| [i, j, k]))).collect();
    let mut deck = "*NODE,NSET=NALL\n".to_owned();
    deck.extend(nodes.iter().map(|&at @ [i, j, k]| format!("{},{i},{j},{k}\n", number(at))));

    deck += &format!("*ELEMENT,TYPE={element},ELSET=EALL\n");
    for (index, [i, j, k]) in
        nodes.iter().filter(|[i, j, k]| *i < nx && *j < ny && *k < nz.max(1)).enumerate()
    {
        let corners = (0..counts.len() - 1)
            .flat_map(|c| [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(a, b)| [i + a, j + b, k + c]));
        deck +=
            &format!("{}{}\n", index + 1, corners.map(|at| format!(",{}", number(at))).collect::<String>());
    }
    for (axis, side) in (0..counts.len()).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        deck += &format!("*NSET,NSET={}{side}\n", ["X", "Y", "Z"][axis]);
        deck.extend(
            nodes.iter().filter(|at| at[axis] == side * counts[axis]).map(|&at| format!("{},\n", number(at))),
        );
    }
    deck
}

/// A step that takes the cube `grid("C3D8", &[1, 1, 1])` linearly to F, and prints stress and state.
pub fn homogeneous_step(f: &Tensor, increments: usize) -> String {
    let mut step =
        format!("*STEP,NLGEOM,INC=1000\n*STATIC,DIRECT\n{:.12},1\n*BOUNDARY\n", 1.0 / increments as f64);
    for node in 0..8 {
        let moved =
            (f - Tensor::identity()) * nalgebra::Vector3::from_fn(|axis, _| f64::from(node >> axis & 1));
        step.extend((1..=3).map(|axis| format!("{},{axis},{axis},{:.12e}\n", node + 1, moved[axis - 1])));
    }
    step + "*EL PRINT,ELSET=EALL,GLOBAL=YES\nS,SDV,COORD\n*END STEP\n"
}

/// The gradients of that step.
pub fn ramp(from: &Tensor, to: &Tensor, increments: usize) -> Vec<Tensor> {
    (1..=increments).map(|step| from + (to - from) * (step as f64 / increments as f64)).collect()
}

/// Half of a bar along y, in the set EALL: CAX8R for one half size, and a quarter in C3D20R for two. Its size along x
/// is smaller by the share `taper` at y = 0. `counts` are along x, y and z, and the node sets are those of [`grid`].
pub fn tapered_bar(half_sizes: &[f64], half_length: f64, taper: f64, counts: [usize; 3]) -> String {
    let [nx, ny, nz] = counts.map(|count| 2 * count);
    let number = |[i, j, k]: [usize; 3]| 1 + i + (nx + 1) * (j + (ny + 1) * k);
    let lattice = (0..=nz).flat_map(|k| (0..=ny).flat_map(move |j| (0..=nx).map(move |i| [i, j, k])));
    let nodes: Vec<_> = lattice.filter(|at| at.iter().filter(|it| *it % 2 == 1).count() < 2).collect();
    let graded = |j: usize| (4.0 * j as f64 / ny as f64).exp_m1() / 4f64.exp_m1();
    let mut deck = "*NODE,NSET=NALL\n".to_owned();
    for &at @ [i, j, k] in &nodes {
        let y = 0.5 * (graded(j - j % 2) + graded(j + j % 2));
        let x = half_sizes[0] * (1.0 - taper * (1.0 - y)) * i as f64 / nx as f64;
        let z = half_sizes.get(1).map_or(0.0, |size| size * k as f64 / nz as f64);
        deck += &format!("{},{x:.9},{:.9},{z:.9}\n", number(at), y * half_length);
    }

    let (corners, middles) = ([(0, 0), (2, 0), (2, 2), (0, 2)], [(1, 0), (2, 1), (1, 2), (0, 1)]);
    let (element, rings) = match nz {
        0 => ("CAX8R", vec![(corners, 0), (middles, 0)]),
        _ => ("C3D20R", vec![(corners, 0), (corners, 2), (middles, 0), (middles, 2), (corners, 1)]),
    };
    deck += &format!("*ELEMENT,TYPE={element},ELSET=EALL\n");
    let is_first =
        |at: &&[usize; 3]| at.iter().zip([nx, ny, nz.max(1)]).all(|(it, end)| it % 2 == 0 && *it < end);
    for (&[i, j, k], index) in nodes.iter().filter(is_first).zip(1..) {
        let ring = |(ring, c): &([(usize, usize); 4], usize)| {
            ring.map(|(a, b)| number([i + a, j + b, k + c]).to_string()).join(",")
        };
        deck += &format!("{index},{}\n", rings.iter().map(ring).collect::<Vec<_>>().join(",\n"));
    }
    for (axis, side) in (0..=half_sizes.len()).flat_map(|axis| [(axis, 0), (axis, 1)]) {
        deck += &format!("*NSET,NSET={}{side}\n", ["X", "Y", "Z"][axis]);
        let on_face = nodes.iter().filter(|at| at[axis] == 2 * side * counts[axis]);
        deck.extend(on_face.map(|&at| format!("{},\n", number(at))));
    }
    deck
}

/// A bar along x in C3D10, six to each unit cube, with a notch a third deep in its face Y1. The sets are EALL, X0 and X1.
pub fn notched_bar(counts: [usize; 3]) -> String {
    let [nx, ny, nz] = counts.map(|count| 2 * count);
    let number = |[i, j, k]: [usize; 3]| 1 + i + (nx + 1) * (j + (ny + 1) * k);
    let nodes: Vec<_> =
        (0..=nz).flat_map(|k| (0..=ny).flat_map(move |j| (0..=nx).map(move |i| [i, j, k]))).collect();
    let mut deck = "*NODE\n".to_owned();
    for &at in &nodes {
        let [x, y, z] = at.map(|index| index as f64 / 2.0);
        let height = 1.0 - (-(x / 3.0 - nx as f64 / 12.0).powi(2)).exp() / 3.0;
        deck += &format!("{},{x},{:.8},{z}\n", number(at), y * height);
    }
    deck += "*ELEMENT,TYPE=C3D10,ELSET=EALL\n";
    let cubes = nodes.iter().filter(|at| (0..3).all(|axis| at[axis] % 2 == 0 && at[axis] < 2 * counts[axis]));
    // Each goes from a cube's first corner to its last, along the axes in one order.
    let orders = [[0, 1], [1, 2], [2, 0], [1, 0], [2, 1], [0, 2]];
    for (index, (first, [a, b])) in cubes.flat_map(|first| orders.map(|order| (first, order))).enumerate() {
        let mut corners = [*first, *first, *first, first.map(|it| it + 2)];
        (corners[1][a], corners[2][a], corners[2][b]) = (first[a] + 2, first[a] + 2, first[b] + 2);
        if index % 6 >= 3 {
            corners.swap(1, 2);
        }
        let pairs = [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)];
        let middle = |(p, q): (usize, usize)| [0, 1, 2].map(|axis| (corners[p][axis] + corners[q][axis]) / 2);
        deck +=
            &format!("{}{}\n", index + 1, pairs.map(|pair| format!(",{}", number(middle(pair)))).concat());
    }
    for (name, place) in [("X0", 0), ("X1", nx)] {
        deck += &format!("*NSET,NSET={name}\n");
        deck.extend(nodes.iter().filter(|at| at[0] == place).map(|&at| format!("{},\n", number(at))));
    }
    deck
}
