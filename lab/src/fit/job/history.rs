//! What a run has printed, increment by increment.

use anyhow::{Result, ensure};
use logplast::Material;

use super::plan::Test;
use super::specimen::make_positive;
use crate::fit::curve::Point;

pub struct History {
    /// The displacement and the force, from zero on.
    pub curve: Vec<Point>,
    increments: Vec<Increment>,
}

#[derive(Default)]
struct Increment {
    time: f64,
    force: f64,
    displacements: Vec<f64>,
    /// At each point, if they were printed.
    stresses: Vec<[f64; 6]>,
    gammas: Vec<f64>,
}

/// Fortran drops the E before an exponent of three digits.
fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.rsplit_once('-').filter(|parts| parts.0.contains('.')).map(|_| 0.0))
}

impl History {
    pub fn read(printed: &str, test: &Test) -> Result<Self> {
        let (mut increments, mut title) = (vec![Increment::default()], "");
        for line in printed.lines() {
            let numbers: Vec<_> = line.split_whitespace().map_while(number).collect();
            let Some(last) = increments.last_mut() else { break };
            match (title, &numbers[..]) {
                (_, []) if line.trim().is_empty() => {}
                (_, []) => {
                    let time = line.split_once(" and time ").and_then(|parts| number(parts.1.trim()));
                    title = line.split_whitespace().next().filter(|_| time.is_some()).unwrap_or_default();
                    // The force is the first that an increment prints.
                    increments.extend(
                        time.filter(|_| title == "total")
                            .map(|time| Increment { time, ..Increment::default() }),
                    );
                }
                ("total", [_, _, _]) => last.force = numbers[test.force.direction - 1],
                ("displacements", [_, _, _, _]) => {
                    last.displacements.push(numbers[test.displacement.direction])
                }
                ("stresses", &[_, _, a, b, c, d, e, f]) => last.stresses.push([a, b, c, d, e, f]),
                ("equivalent", &[_, _, gamma]) => last.gammas.push(gamma),
                _ => {}
            }
        }
        ensure!(
            increments.len() > 1 && increments[1..].iter().all(|it| !it.displacements.is_empty()),
            "the job prints no force or no displacement; check the names of the node sets"
        );
        let point = |it: &Increment| {
            let mean = it.displacements.iter().sum::<f64>() / it.displacements.len().max(1) as f64;
            (test.displacement.factor * mean, test.force.factor * it.force)
        };
        let mut curve: Vec<_> = increments.iter().map(point).collect();
        make_positive(&mut curve);
        ensure!(
            curve.iter().any(|it| it.0 > 0.0) && curve.iter().any(|it| it.1 > 0.0),
            "the job's force or displacement is zero; check the sets and the directions, and that this CalculiX can load libraries"
        );
        // An unloading at the end is no part of the curve.
        curve.truncate(
            1 + curve.windows(2).take_while(|pair| pair[1].0 >= pair[0].0 - 1e-9 * pair[0].0).count(),
        );
        Ok(Self { curve, increments })
    }

    pub fn end(&self) -> f64 {
        self.curve[self.curve.len() - 1].0
    }

    /// The largest ω of any point and criterion, against the displacement. It is summed as the material sums it.
    pub fn damage(&self, material: &Material) -> Vec<Point> {
        let (mut sums, mut damage) = (Vec::<f64>::new(), vec![(0.0, 0.0)]);
        for (pair, point) in self.increments.windows(2).zip(&self.curve[1..]) {
            let befores = pair[0].gammas.iter().chain(std::iter::repeat(&0.0));
            let growths = pair[1].stresses.iter().zip(pair[1].gammas.iter().zip(befores)).flat_map(
                |(stress, (after, before))| {
                    let flow = (after - before).max(0.0);
                    material
                        .failure_growth(*stress, flow / (pair[1].time - pair[0].time))
                        .map(move |growth| growth * flow)
                },
            );
            sums = growths
                .zip(sums.iter().chain(std::iter::repeat(&0.0)))
                .map(|(growth, sum)| sum + growth)
                .collect();
            damage.push((point.0, sums.iter().copied().fold(0.0, f64::max)));
        }
        damage
    }
}
