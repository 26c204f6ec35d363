//! One check against central differences, for each law that gives its own slope.

use super::hardening::Hardening;
use super::kinematic::BackstressSum;
use crate::Material;
use crate::tensor::{Mat3, Sym};

/// `law` maps a number to values and their slopes; `size` is the size of the slopes.
#[track_caller]
fn check(name: &str, at: f64, size: f64, law: impl Fn(f64) -> (Vec<f64>, Vec<f64>)) {
    const STEP: f64 = 1e-6;
    let (above, below) = (law(at + STEP).0, law(at - STEP).0);
    for (n, slope) in law(at).1.into_iter().enumerate() {
        let difference = (above[n] - below[n]) / (2.0 * STEP);
        assert!((difference - slope).abs() <= 1e-7 * size, "{name}, entry {n}: {slope} is not {difference}");
    }
}

#[test]
fn backstress() {
    check("Armstrong-Frederick", 0.02, 1e4, |x| {
        let mut sum = BackstressSum::empty();
        sum.add([4000.0, 30.0], &Sym([50.0, -20.0, -30.0, 10.0, 5.0, 40.0]), x);
        (
            [&sum.recalled.0[..], &[sum.modulus]].concat(),
            [&sum.recalled_slope.0[..], &[sum.modulus_slope]].concat(),
        )
    });
}

#[test]
fn yield_surfaces_also_at_equal_principal_stresses() {
    let mut blocks = vec![vec![202.0, 1.0, 0.9, 1.1, 0.8, 1.2, 0.95]];
    for a in [2.0, 4.5, 8.0, 100.0] {
        let sheet = [
            [-0.07, 0.94, 0.08, 1.0, 0.52, 1.36, 0.95, 1.07, 1.02],
            [0.98, 0.48, 0.58, 0.87, 1.15, -0.08, 1.4, 1.15, 1.05],
        ];
        blocks.extend([sheet, [[1.0; 9]; 2]].map(|maps| [&[205.0, a], maps.as_flattened()].concat()));
        blocks.extend(
            [[0.49, 1.38, 0.75, 1.02, 1.04, 0.9, 1.23, 1.49], [1.0; 8]]
                .map(|it| [&[206.0, a][..], &it].concat()),
        );
        blocks.push(vec![204.0, a]);
        // At a = 2 the Hessian jumps where a principal value is zero.
        blocks.extend(
            (a > 2.0).then(|| vec![207.0, a, 0.35, 1.0, 0.48, 0.26, 0.95, 0.21, 0.47, 0.9, 1.1, 1.2]),
        );
    }
    let material =
        |block: &Vec<f64>| Material::new(&[&[101.0, 1e3, 0.3, 301.0, 1.0, 0.0], &block[..]].concat());
    let surfaces: Vec<_> =
        blocks.iter().map(|it| material(it).unwrap().plasticity.unwrap().surface).collect();
    let turned = Mat3::frame([2.0, 1.0, 0.5], [-1.0, 2.0, 0.3]).unwrap();
    let mut stresses = vec![Sym([0.9, -0.5, 0.2, 0.7, -0.3, 0.4])];
    for gap in [0.0, 1e-12, 1e-7, 1e-5, 1e-3] {
        for principal in [[1.0, gap, 0.0], [1.0, 1.0 + gap, 0.0]] {
            stresses.extend([Sym::diagonal(principal), Sym::diagonal(principal).transformed(&turned)]);
        }
    }
    for (surface, stress) in
        surfaces.iter().flat_map(|surface| stresses.iter().map(move |stress| (surface, stress)))
    {
        let size = surface.potential(stress).hessian.largest_entry();
        for b in 0..6 {
            check(&format!("{surface:?} at {stress:?}"), stress[b], size, |component| {
                let mut moved = *stress;
                moved.0[b] = component;
                let at = surface.potential(&moved);
                let values = [&at.gradient.0[..], &[0.5 * at.equivalent.powi(2)]].concat();
                (values, [&at.hessian.column(b)[..], &[at.gradient[b]]].concat())
            });
        }
    }
}

#[test]
fn each_higher_term_of_a_hardening_law_is_the_slope_of_the_one_before() {
    for law in [Hardening::Voce([450.0, 265.0, 16.93, 129.24]), Hardening::Swift([646.0, 0.025, 0.227])] {
        for (n, gamma) in (1..6).flat_map(|n| [(n, 0.02), (n, 0.3)]) {
            check(&format!("{law:?}, term {n}"), gamma, law.series(0.02)[n].abs() * n as f64, |gamma| {
                (vec![law.series(gamma)[n - 1]], vec![law.series(gamma)[n] * n as f64])
            });
        }
    }
}
