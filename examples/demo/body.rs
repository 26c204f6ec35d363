//! A picture of a deformed body of twenty-node bricks, coloured by its last state variable. The mesh is a
//! quarter, which is mirrored in x and y.

use std::collections::HashMap;
use std::fmt::Write;

use nalgebra::{Matrix3, Rotation3, Vector3, Vector4};

/// A deformed position, and the field there.
type Sample = Vector4<f64>;

pub struct Body {
    /// Small quadrilaterals on the surface, each running anticlockwise seen from outside.
    facets: Vec<[Sample; 4]>,
    /// The sides of the elements there.
    edges: Vec<([Sample; 2], usize)>,
}

/// Each face's corners, then the middles of its sides.
const FACES: [[usize; 8]; 6] = [
    [0, 3, 2, 1, 11, 10, 9, 8],
    [4, 5, 6, 7, 12, 13, 14, 15],
    [0, 1, 5, 4, 8, 17, 12, 16],
    [1, 2, 6, 5, 9, 18, 13, 17],
    [2, 3, 7, 6, 10, 19, 14, 18],
    [3, 0, 4, 7, 11, 16, 15, 19],
];
const FACETS_ON_A_SIDE: usize = 3;

/// The numbers under a keyword.
fn numbers(deck: &str, keyword: &str) -> Vec<f64> {
    let lines = deck.lines().skip_while(|line| !line.starts_with(keyword)).skip(1);
    lines
        .take_while(|line| !line.starts_with('*'))
        .flat_map(|line| line.split(','))
        .filter_map(|it| it.parse().ok())
        .collect()
}

/// The last block of this name in a `.frd` file, by node.
fn nodal_values(frd: &str, name: &str) -> HashMap<usize, Vec<f64>> {
    let block = &frd[frd.rfind(&format!(" -4  {name}")).expect("the job wrote this field")..];
    let (mut values, mut node) = (HashMap::<_, Vec<_>>::new(), 0);
    for line in block
        .lines()
        .take_while(|line| !line.starts_with(" -3"))
        .filter(|line| matches!(&line[..3], " -1" | " -2"))
    {
        node = line[3..13].trim().parse().unwrap_or(node);
        let cells =
            (13..line.len()).step_by(12).filter_map(|at| line.get(at..at + 12)?.trim().parse::<f64>().ok());
        values.entry(node).or_default().extend(cells);
    }
    values
}

/// The serendipity interpolation over a face.
fn on_face(nodes: &[Sample; 8], x: f64, y: f64) -> Sample {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
        .map(|(a, b): (f64, f64)| 0.25 * (1.0 + a * x) * (1.0 + b * y) * (a * x + b * y - 1.0));
    let (along, across) = (0.5 * (1.0 - x * x), 0.5 * (1.0 - y * y));
    let middles = [along * (1.0 - y), across * (1.0 + x), along * (1.0 + y), across * (1.0 - x)];
    nodes.iter().zip(corners.into_iter().chain(middles)).map(|(node, weight)| node * weight).sum()
}

impl Body {
    pub fn read(deck: &str, frd: &str) -> Self {
        let (moved, state) = (nodal_values(frd, "DISP"), nodal_values(frd, "SDV"));
        let sample = |it: &[f64]| {
            let (u, field) = (&moved[&(it[0] as usize)], &state[&(it[0] as usize)]);
            (it[0] as usize, Sample::new(it[1] + u[0], it[2] + u[1], it[3] + u[2], field[field.len() - 1]))
        };
        let nodes: HashMap<_, _> = numbers(deck, "*NODE,").chunks(4).map(sample).collect();
        let elements = numbers(deck, "*ELEMENT,");
        let faces: Vec<_> =
            elements.chunks(21).flat_map(|it| FACES.map(|face| face.map(|at| it[1 + at] as usize))).collect();
        let is_outer = |face: &&[usize; 8]| {
            faces.iter().filter(|other| face[..4].iter().all(|node| other.contains(node))).count() == 1
                && (0..2).all(|axis| face.iter().any(|node| nodes[node][axis].abs() > 1e-6))
        };

        let mut body = Self { facets: vec![], edges: vec![] };
        for face in faces.iter().filter(is_outer) {
            for (x, y) in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
                body.add_face(
                    &face.map(|node| nodes[&node].component_mul(&Sample::new(x, y, 1.0, 1.0))),
                    x * y,
                );
            }
        }
        body
    }

    /// `sense` is −1 for a mirror image.
    fn add_face(&mut self, nodes: &[Sample; 8], sense: f64) {
        let (last, place) = (FACETS_ON_A_SIDE - 1, |n: usize| 2.0 * n as f64 / FACETS_ON_A_SIDE as f64 - 1.0);
        for (i, j) in (0..=last).flat_map(|i| (0..=last).map(move |j| (i, j))) {
            let facet = [(0, 0), (1, 0), (1, 1), (0, 1)]
                .map(|(a, b)| on_face(nodes, sense * place(i + a), place(j + b)));
            for side in (0..4).filter(|&side| [j == 0, i == last, j == last, i == 0][side]) {
                self.edges.push(([facet[side], facet[(side + 1) % 4]], self.facets.len()));
            }
            self.facets.push(facet);
        }
    }

    pub fn svg(&self, title: &str, field: &str) -> String {
        let top =
            (self.facets.iter().flatten().map(|sample| sample.w).fold(0.0, f64::max) / 10.0).ceil() * 10.0;
        let mut svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1000 480' font-family='sans-serif' font-size='16' \
                       text-anchor='middle' stroke-linejoin='round'>\n<rect width='1000' height='480' fill='white'/>\n"
            .to_owned();
        let turn = |axis, degrees: f64| Rotation3::from_axis_angle(&axis, degrees.to_radians()).into_inner();
        self.draw(
            &mut svg,
            turn(Vector3::x_axis(), -72.0) * turn(Vector3::z_axis(), -20.0),
            [240.0, 365.0],
            top,
        );
        self.draw(&mut svg, turn(Vector3::x_axis(), 180.0), [660.0, 250.0], top);
        for step in 0..50 {
            let colour = colour((f64::from(step) + 0.5) / 50.0, 1.0);
            let _ =
                writeln!(svg, "<rect x='900' y='{}' width='20' height='7' fill='{colour}'/>", 393 - 6 * step);
        }
        for step in 0..=2 {
            let _ = writeln!(
                svg,
                "<text x='942' y='{}'>{}</text>",
                405 - 150 * step,
                top * f64::from(step) / 2.0
            );
        }
        svg + &format!(
            "<text x='500' y='30' font-size='20'>{title}</text><text x='660' y='455'>its foot, from below</text>\n\
             <text transform='translate(985 250) rotate(-90)'>{field}</text>\n</svg>\n"
        )
    }

    /// From back to front. `view` takes the body to axes in which z points at the reader.
    fn draw(&self, svg: &mut String, view: Matrix3<f64>, origin: [f64; 2], top: f64) {
        const SCALE: f64 = 15.0;
        let seen = |sample: &Sample| view * sample.xyz();
        let path = |samples: &[Sample]| -> String {
            let points = samples.iter().map(seen);
            points
                .map(|at| format!("{:.1},{:.1} ", origin[0] + SCALE * at.x, origin[1] - SCALE * at.y))
                .collect()
        };
        let depth = |at: &usize| self.facets[*at].iter().map(|sample| seen(sample).z).sum::<f64>();
        let mut order: Vec<_> = (0..self.facets.len()).collect();
        order.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        for at in order {
            let facet = &self.facets[at];
            let [a, b, c, d] = facet.each_ref().map(seen);
            let facing = (c - a).cross(&(d - b)).normalize().z;
            if facing > 0.0 {
                let colour = colour(facet.iter().sum::<Sample>().w / (4.0 * top), 0.7 + 0.3 * facing);
                let edges: String = self
                    .edges
                    .iter()
                    .filter(|edge| edge.1 == at)
                    .map(|edge| format!("M{}", path(&edge.0)))
                    .collect();
                let _ = write!(
                    svg,
                    "<path d='M{}z' fill='{colour}' stroke='{colour}' stroke-width='.4'/>",
                    path(facet)
                );
                let _ = writeln!(svg, "<path d='{edges}' stroke='#0006'/>");
            }
        }
    }
}

/// From cold blue through red to pale yellow, rising in lightness.
fn colour(share: f64, light: f64) -> String {
    let stops = [
        [40.0, 60.0, 130.0],
        [130.0, 60.0, 140.0],
        [220.0, 80.0, 70.0],
        [250.0, 160.0, 40.0],
        [255.0, 240.0, 150.0],
    ];
    let place = 4.0 * share.clamp(0.0, 0.9999);
    let mixed =
        Vector3::from(stops[place as usize]).lerp(&stops[place as usize + 1].into(), place.fract()) * light;
    format!("#{:02x}{:02x}{:02x}", mixed.x as u8, mixed.y as u8, mixed.z as u8)
}
