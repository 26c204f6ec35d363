//! What an element's name says of it in Abaqus.

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct ElementType(pub String);

impl ElementType {
    fn starts(&self, families: &[&str]) -> bool {
        families.iter().any(|family| self.0.starts_with(family))
    }

    /// The number of nodes, and the letters after it: 8 and RH in C3D8RH.
    fn nodes_and_variant(&self) -> (usize, &str) {
        let dimension = self.0.find("3D").or(self.0.find("2D")).map(|at| at + 2);
        let start = dimension.or(self.0.find(|letter: char| letter.is_ascii_digit())).unwrap_or(self.0.len());
        let variant = self.0[start..].trim_start_matches(|letter: char| letter.is_ascii_digit());
        (self.0[start..self.0.len() - variant.len()].parse().unwrap_or(0), variant)
    }

    /// Never more than it has. A beam's digits mean something else.
    pub fn least_nodes(&self) -> usize {
        if self.starts(&["C", "DC", "M3D", "S8", "S9", "SC"]) { self.nodes_and_variant().0 } else { 0 }
    }

    pub fn is_continuum_shell(&self) -> bool {
        self.starts(&["SC6", "SC8"])
    }

    pub fn is_plane_stress(&self) -> bool {
        self.starts(&["CPS"])
    }

    /// Plane strain and axisymmetry.
    pub fn has_four_components(&self) -> bool {
        self.starts(&["CPE", "CAX"])
    }

    /// Axisymmetric shells and membranes, which have no shear.
    pub fn has_two_components(&self) -> bool {
        self.starts(&["SAX1", "SAX2", "MAX1", "MAX2"])
    }

    /// In CalculiX.
    pub fn has_thermal_hourglass_modes(&self) -> bool {
        ["C3D8R", "CPS4R", "CPE4R", "CAX4R", "S4R", "M3D4R", "B31R"].contains(&&*self.0)
    }

    pub fn is_truss(&self) -> bool {
        self.starts(&["T2D", "T3D"])
    }

    /// Whether a solid section's element is one whose kind of point is known.
    pub fn is_known_solid(&self) -> bool {
        self.starts(&["C3D", "CPS", "CPE", "CAX", "CGAX", "CCL", "CSS", "Q3D"]) || self.is_truss()
    }

    pub fn is_hybrid(&self) -> bool {
        self.starts(&["C"]) && self.nodes_and_variant().1.contains('H')
    }

    /// First-order reduced integration, the modified triangles and tetrahedra, and a few more.
    pub fn has_hourglass_modes(&self) -> bool {
        match self.nodes_and_variant() {
            (6 | 10, variant) => variant.starts_with('M'),
            (4 | 9 | 27, variant) => variant.starts_with('R'),
            (8, variant) => variant.starts_with('R') && self.starts(&["C3D", "Q3D", "SC", "S8R5"]),
            _ => false,
        }
    }
}
