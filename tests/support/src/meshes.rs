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
