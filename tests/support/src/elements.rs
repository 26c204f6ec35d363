//! A unit cube, square or line along y, in any of CalculiX's structural elements.

use std::collections::BTreeMap;

pub const ALL: &str = "C3D8 C3D8R C3D8I C3D20 C3D20R C3D4 C3D10 C3D10T C3D6 C3D15 \
    CPS3 CPS4 CPS4R CPS6 CPS8 CPS8R CPE3 CPE4 CPE4R CPE6 CPE8 CPE8R CAX3 CAX4 CAX4R CAX6 CAX8 CAX8R \
    S3 S4 S4R S6 S8 S8R M3D3 M3D4 M3D4R M3D6 M3D8 M3D8R B31 B31R B32 B32R T3D2 T3D3";

/// Corners, as the bits x, y and z.
const BRICK: [&[usize]; 1] = [&[0, 1, 3, 2, 4, 5, 7, 6]];
const WEDGES: [&[usize]; 2] = [&[0, 1, 3, 4, 5, 7], &[0, 3, 2, 4, 7, 6]];
const TETRAHEDRA: [&[usize]; 6] =
    [&[0, 1, 3, 7], &[0, 3, 2, 7], &[0, 2, 6, 7], &[0, 6, 4, 7], &[0, 4, 5, 7], &[0, 5, 1, 7]];
const SQUARE: [&[usize]; 1] = [&[0, 1, 3, 2]];
const TRIANGLES: [&[usize]; 2] = [&[0, 1, 3], &[0, 3, 2]];
const LINE: [&[usize]; 1] = [&[0, 2]];

#[derive(Clone, Copy, Debug)]
pub struct Element(pub &'static str);

impl Element {
    pub fn is(self, families: &[&str]) -> bool {
        families.iter().any(|family| self.0.starts_with(family))
    }

    fn nodes(self) -> usize {
        let digits = self
            .0
            .trim_end_matches(char::is_alphabetic)
            .rsplit(char::is_alphabetic)
            .next()
            .unwrap_or_default();
        digits.parse::<usize>().map_or(0, |count| if self.is(&["B"]) { count - 29 } else { count })
    }

    fn cells(self) -> &'static [&'static [usize]] {
        match (self.is(&["C3D"]), self.nodes()) {
            _ if self.is(&["B", "T"]) => &LINE,
            (true, 8 | 20) => &BRICK,
            (true, 6 | 15) => &WEDGES,
            (true, _) => &TETRAHEDRA,
            (false, 4 | 8) => &SQUARE,
            (false, _) => &TRIANGLES,
        }
    }

    fn is_quadratic(self) -> bool {
        self.nodes() > self.cells()[0].len()
    }

    /// As the manual defines it. A beam counts as the solid that it is expanded to.
    pub fn length(self) -> f64 {
        let root = (self.cells().len() as f64).powf(if self.is(&["C3D"]) { -1.0 / 3.0 } else { -0.5 });
        if self.is_quadratic() { 0.5 * root } else { root }
    }

    /// Across y.
    pub fn area(self) -> f64 {
        if self.is(&["CAX"]) { std::f64::consts::PI } else { 1.0 }
    }

    /// Its mesh and section, held so that it may contract freely, and the nodes with their coordinates.
    pub fn model(self, material: &str) -> (String, Vec<(usize, [f64; 3])>) {
        let edges: &[(usize, usize)] = match (self.cells()[0].len(), self.is(&["C3D"])) {
            _ if !self.is_quadratic() => &[],
            (8, _) => &[
                (0, 1),
                (1, 2),
                (2, 3),
                (3, 0),
                (4, 5),
                (5, 6),
                (6, 7),
                (7, 4),
                (0, 4),
                (1, 5),
                (2, 6),
                (3, 7),
            ],
            (6, _) => &[(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)],
            (4, true) => &[(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)],
            (4, false) => &[(0, 1), (1, 2), (2, 3), (3, 0)],
            (3, _) => &[(0, 1), (1, 2), (2, 0)],
            _ => &[(0, 1)],
        };
        let (mut numbers, mut cells) = (BTreeMap::new(), format!("*ELEMENT,TYPE={},ELSET=EALL\n", self.0));
        for (cell, index) in self.cells().iter().zip(1..) {
            let mut pairs: Vec<_> = (0..cell.len()).map(|at| (at, at)).chain(edges.iter().copied()).collect();
            if self.is(&["B", "T"]) {
                pairs[1..].reverse();
            }
            let mut number = |&(a, b): &(usize, usize)| {
                let next = numbers.len() + 1;
                numbers
                    .entry([0, 1, 2].map(|axis| (cell[a] >> axis & 1) + (cell[b] >> axis & 1)))
                    .or_insert(next)
                    .to_string()
            };
            let lines =
                pairs.chunks(10).map(|line| line.iter().map(&mut number).collect::<Vec<_>>().join(","));
            cells += &format!("{index},{}\n", lines.collect::<Vec<_>>().join(",\n"));
        }
        let nodes: Vec<_> =
            numbers.iter().map(|(at, &number)| (number, at.map(|it| 0.5 * it as f64))).collect();
        let mut deck = "*NODE,NSET=NALL\n".to_owned();
        deck.extend(nodes.iter().map(|(number, [x, y, z])| format!("{number},{x},{y},{z}\n")));
        deck += &cells;
        for (name, axis, at) in [("X0", 0, 0.0), ("Y0", 1, 0.0), ("Y1", 1, 1.0), ("Z0", 2, 0.0)] {
            deck += &format!("*NSET,NSET={name}\n");
            deck.extend(nodes.iter().filter(|node| node.1[axis] == at).map(|node| format!("{},\n", node.0)));
        }
        let (kind, rest) = match &self.0[..1] {
            "S" => ("SHELL", "\n1\n"),
            "M" => ("MEMBRANE", "\n1\n"),
            "B" => ("BEAM", ",SECTION=RECT\n1,1\n0,0,1\n"),
            _ if self.is(&["C3D", "CAX"]) => ("SOLID", "\n"),
            _ => ("SOLID", "\n1\n"),
        };
        deck += &format!("*{kind} SECTION,ELSET=EALL,MATERIAL={material}{rest}*BOUNDARY\nX0,1\nY0,2\n");
        deck += if self.is(&["CP", "CAX"]) { "" } else { "Z0,3\n" };
        deck += if self.is(&["B"]) { "Y0,5\n" } else { "" };
        (deck, nodes)
    }
}
