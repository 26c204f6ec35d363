//! Every tangent against central differences of its stress.

use logplast::Material;
use logplast_support::abi::{Ccx, Umat};
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;
use logplast_support::{assert_close, difference};
use nalgebra::Matrix6;

/// DDSDDE by differences of τ under F → (I + h d) F.
pub fn differenced_ddsdde(before: &Umat, f: &Tensor, specimen: &Specimen) -> Vec<f64> {
    let (n, h, small) = (before.shape[2] as usize, 2e-5 * specimen.step, specimen.has(802));
    let kirchhoff = |d: Tensor| {
        let f = if small { f + d } else { (Tensor::identity() + d) * f };
        let next = before.after(&f);
        let thickness = if n == 3 { next.thickness_strain().exp() } else { 1.0 };
        (next.stress, if small { 1.0 } else { f.determinant() * thickness })
    };
    let volume = kirchhoff(Tensor::zeros()).1;
    let column = |place: usize| {
        let d = unit_strain(if n == 3 && place == 2 { 3 } else { place }) * h;
        let (above, below) = (kirchhoff(d), kirchhoff(-d));
        (0..n).map(move |a| (above.0[a] * above.1 - below.0[a] * below.1) / (2.0 * h * volume))
    };
    (0..n).flat_map(column).collect()
}

/// Checks both symbols after `past`, and returns whether the increment was plastic.
#[track_caller]
fn check(specimen: &Specimen, past: &[Tensor], f: &Tensor) -> bool {
    let name = specimen.name;
    let before = follow(Umat::new(&specimen.props), past);
    let after = before.after(f);
    assert_close!(after.ddsdde, differenced_ddsdde(&before, f, specimen), 1e-6, "{name}, UMAT");
    let plastic = after.statev[0] > before.statev[0];
    let asymmetry =
        difference(Matrix6::from_column_slice(&after.ddsdde).transpose().as_slice(), &after.ddsdde);
    if Material::new(&specimen.props).unwrap().has_symmetric_tangent() || !plastic {
        assert!(asymmetry < 1e-13, "{name}: {asymmetry}");
    } else if !past.is_empty() {
        assert!(asymmetry > 1e-7, "{name} asks for UNSYMM without need: {asymmetry}");
    }

    let mut point = follow(Ccx::new(&specimen.props), past);
    point.deform(f);
    let h = 2e-5 * specimen.step / f.norm_squared();
    let stress = |b: usize, h: f64| {
        let mut moved = point.clone();
        moved.emec[b] += if b < 3 { h } else { 0.5 * h };
        // Any shear keeps the call from being taken for one without NLGEOM.
        moved.xkl[(0, 1)] += 1e-3;
        moved.call();
        moved.stre
    };
    let differences = Matrix6::from_fn(|a, b| (stress(b, h)[a] - stress(b, -h)[a]) / (2.0 * h));
    point.xkl[(0, 1)] += 1e-3;
    point.call();
    assert_close!(point.tangent(), differences.symmetric_part(), 1e-6, "{name}, CCX");
    plastic
}

#[test]
fn every_law_at_large_non_coaxial_strain_loading_and_unloading() {
    for specimen in every_law().into_iter().map(|specimen| specimen.with(TURNED)) {
        let mut plastic = 0;
        for seed in 0..4 {
            let path = history(seed, &specimen, 4, false);
            plastic += usize::from(check(&specimen, &path[..3], &path[3]));
            let unloaded = path[3] * 0.9 + path[2] * 0.1;
            check(&specimen, &path, &unloaded);
        }
        assert!(plastic >= 3 || specimen.name == "hyperelastic", "{} hardly yielded", specimen.name);
    }
}

#[test]
fn every_law_at_equal_eigenvalues() {
    let turn = rotation([0.3, -0.5, 0.8]);
    for specimen in every_law() {
        let large = (2.0 * specimen.step).exp();
        for stretches in
            [[1.0; 3], [1.001; 3], [large, 1.0 / large.sqrt(), 1.0 / large.sqrt()], [1.0001, 1.0, 1.0]]
        {
            check(&specimen, &[], &diagonal(stretches));
            check(&specimen, &[], &(turn * diagonal(stretches) * turn.transpose()));
        }
    }
}

/// A wrong geometric term passes in tension, and at small stress.
#[test]
fn a_soft_material_at_a_fifth_more_volume_and_half_a_shear() {
    let props =
        [&[104.0, 5.0, 3.0, 2.0, 4.0, 2.5, 3.5, 10.0], SOFT_HILL, &[301.0, 2.0, 1.0], TURNED].concat();
    let start = shear(0.5) * 1.2f64.cbrt();
    let increment = Tensor::new(1.02, 0.08, 0.01, 0.03, 0.97, -0.02, -0.015, 0.025, 1.01);
    assert!(check(&Specimen { name: "soft", props, step: 0.3 }, &[start], &(increment * start)));
}

#[test]
fn ddsddt_is_the_slope_in_temperature() {
    let soft =
        Specimen { name: "soft", props: [&soft()[..], &[120.0, 1e-3, 2e-3, -1e-3, 0.0]].concat(), step: 0.3 };
    for specimen in every_law().into_iter().filter(|specimen| specimen.has(120)).chain([soft]) {
        for (point, n) in [(Umat::new(&specimen.props), 6), (Umat::plane_stress(&specimen.props), 3)] {
            let path = history(1, &specimen, 3, n == 3);
            let before = follow(point, &path[..2]);
            let heated = |dtemp: f64| Umat { dtemp, ..before.clone() }.after(&path[2]);
            // As in DDSDDE, the change of a sheet's volume is left out.
            let volume = |point: &Umat| if n == 3 { point.thickness_strain().exp() } else { 1.0 };
            let (at, above, below) = (heated(30.0), heated(30.01), heated(29.99));
            let slope = |a: usize| {
                (above.stress[a] * volume(&above) - below.stress[a] * volume(&below)) / (0.02 * volume(&at))
            };
            assert_close!(
                at.ddsddt[..n].to_vec(),
                (0..n).map(slope).collect::<Vec<_>>(),
                1e-6,
                "{}",
                specimen.name
            );
        }
    }
    assert_eq!(Umat::new(&steel()).after(&shear(0.1)).ddsddt, [0.0; 6]);
}
