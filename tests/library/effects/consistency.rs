//! Tangents against differences, the balance of energy, and each way in against the others.

use logplast::{Batch, Material, Status};
use logplast_support::abi::{Point, STATE_LEN, Umat, last_error};
use logplast_support::assert_close;
use logplast_support::driver::{Uniaxial, follow, history};
use logplast_support::handle::*;
use logplast_support::materials::*;
use logplast_support::tensors::*;

use crate::tangents::differenced_ddsdde;

fn specimens() -> impl Iterator<Item = Specimen> {
    every_effect()
        .into_iter()
        .map(|specimen| specimen.with(&[701.0, 2.0, 1.0, 0.0, -1.0, 2.0, 0.0, 702.0, 0.0]))
}

#[test]
fn all_tangents_match_differences() {
    let sheet = Specimen {
        name: "Yld2000",
        props: [ALUMINIUM_ELASTIC, YLD2000, JOHNSON_COOK, FALLING, CHABOCHE].concat(),
        step: 0.02,
    };
    for (specimen, plane) in
        specimens().map(|it| (it, false)).chain(specimens().chain([sheet]).map(|it| (it, true)))
    {
        let (name, path) = (format!("{}, {plane}", specimen.name), history(6, &specimen, 6, plane));
        let virgin = if plane { Umat::plane_stress(&specimen.props) } else { Umat::new(&specimen.props) };
        let (before, f) = (follow(Umat { temp: 150.0, ..virgin }, &path[..5]), path[5]);
        let (after, n) = (before.after(&f), if plane { 3 } else { 6 });
        assert!(after.statev[0] > before.statev[0], "{name}");
        assert!(
            !specimen.has(661) && !specimen.has(662) || (0.01..0.9).contains(&after.named("DAMAGE")),
            "{name}"
        );
        assert_close!(
            after.ddsdde[..n * n].to_vec(),
            differenced_ddsdde(&before, &f, &specimen),
            1e-6,
            "{name}"
        );

        let [hot, cold] = [0.02, -0.02].map(|dtemp| Umat { dtemp, ..before.clone() }.after(&f));
        let volume =
            |point: &Umat| if plane && !specimen.has(802) { point.thickness_strain().exp() } else { 1.0 };
        let slopes = (0..n).map(|a| {
            (hot.stress[a] * volume(&hot) - cold.stress[a] * volume(&cold)) / (0.04 * volume(&after))
        });
        assert_close!(after.ddsddt[..n].to_vec(), slopes.collect::<Vec<_>>(), 1e-6, "{name}");
        assert_close!([after.heat[1]], [(hot.heat[0] - cold.heat[0]) / 0.04], 1e-6, "{name}");
        let slope = |place: usize| {
            let d = unit_strain(if plane && place == 2 { 3 } else { place }) * (1e-5 * specimen.step);
            let [up, down] =
                [d, -d].map(|d| before.after(&if specimen.has(802) { f + d } else { f + d * f }).heat[0]);
            (up - down) / (2e-5 * specimen.step)
        };
        assert_close!(after.drplde[..n].to_vec(), (0..n).map(slope).collect::<Vec<_>>(), 1e-6, "{name}");
    }
}

#[test]
fn the_heat_is_beta_times_the_plastic_work() {
    let specimen = Specimen {
        name: "",
        props: [ORTHOTROPIC, HILL, VOCE, CHABOCHE, &[511.0, 1.0, 900.0, 0.0]].concat(),
        step: 0.03,
    };
    let [mut kept, mut handed] =
        [3.6, 0.0].map(|capacity| Umat::new(&[&specimen.props, &[521.0, 0.9, capacity][..]].concat()));
    let mut heat = 0.0;
    for f in history(4, &specimen, 30, false) {
        kept.step(&f, 0.1);
        handed.step(&f, 0.1);
        heat += handed.heat[0] * 0.1 * f.determinant();
    }
    let work = |point: &Umat| point.spd * point.dfgrd1.determinant();
    assert_close!(
        [3.6 * kept.named("TEMPERATURE_RISE"), heat],
        [0.9 * work(&kept), 0.9 * work(&handed)],
        1e-12
    );
    assert!(heat > 100.0 && kept.heat[0] == 0.0 && handed.named("TEMPERATURE_RISE") == 0.0);
}

#[test]
fn the_work_of_softening_is_gf_for_any_length() {
    for celent in [0.3, 1.0, 5.0] {
        let props = [STEEL_ELASTIC, &[301.0, 400.0, 0.0, 651.0, 1.0, 0.01, 0.0, 662.0, 20.0]].concat();
        let (mut test, step) = (Uniaxial::new(Umat { celent, ..Umat::new(&props) }, 0), 5e-5 / celent);
        let mut work_when = |place: usize, done: fn(f64) -> bool| {
            while test.point.statev[0] == 0.0 || !done(test.point.statev[place]) {
                test.pull_to(test.strain[(0, 0)] + step, 1);
            }
            test.point.spd * test.strain.trace().exp()
        };
        let (start, end) = (work_when(11, |omega| omega >= 1.0), work_when(13, |status| status == 0.0));
        assert_close!([(end - start) * celent], [20.0], 1e-3, "{celent}");
    }
}

/// Von Mises has a route of its own without the tangent, and equal temperatures share their lanes.
#[test]
fn a_prepared_material_in_a_batch_equals_the_umat() {
    const N: usize = 19;
    for (specimen, with_tangent) in
        specimens().flat_map(|it| [(Specimen { props: it.props.clone(), ..it }, true), (it, false)])
    {
        let temperatures: [f64; N] =
            std::array::from_fn(|at| if at < 9 { 150.0 } else { 160.0 * at as f64 - 1300.0 });
        let lengths: [f64; N] = std::array::from_fn(|at| 1.0 + at as f64);
        let mut points: Vec<_> = (0..N)
            .map(|at| Umat { temp: temperatures[at], celent: lengths[at], ..Umat::new(&specimen.props) })
            .collect();
        let paths: Vec<_> = (0..N)
            .map(|at| {
                history(
                    at as u64,
                    &Specimen { props: vec![], step: 0.3 * specimen.step, name: "" },
                    12,
                    false,
                )
            })
            .collect();
        let (mut old, mut new, mut stress, mut tangent, mut status) =
            ([[0.0; STATE_LEN]; N], [[0.0; STATE_LEN]; N], [[0.0; 6]; N], [[0.0; 36]; N], [0; N]);
        // SAFETY: the constants have this length.
        let material = unsafe { logplast_material_new(specimen.props.as_ptr(), specimen.props.len() as i32) };
        for step in 0..12 {
            let gradients: Vec<_> = paths.iter().map(|path| path[step]).collect();
            let tangents = if with_tangent { tangent.as_mut_ptr().cast() } else { std::ptr::null_mut() };
            let increment = Increment {
                size: size_of::<Increment>(),
                n: N,
                nstatv: STATE_LEN as i32,
                options: 0,
                dtime: 0.5,
                time: 0.5 * (step + 1) as f64,
                inputs: [
                    gradients.as_ptr().cast(),
                    temperatures.as_ptr(),
                    lengths.as_ptr(),
                    old.as_ptr().cast(),
                ],
                outputs: [
                    new.as_mut_ptr().cast(),
                    stress.as_mut_ptr().cast(),
                    tangents,
                    std::ptr::null_mut(),
                ],
                status: status.as_mut_ptr(),
            };
            // SAFETY: the arrays hold N points.
            unsafe {
                assert_eq!(logplast_update(material, &increment), 0, "{} {}", specimen.name, last_error());
                assert_eq!(logplast_update(material, &Increment { size: 8, ..increment }), 2);
            }
            old = new;
            for (at, point) in points.iter_mut().enumerate() {
                assert_close!(stress[at], point.step(&gradients[at], 0.5), 1e-9, "{}, {at}", specimen.name);
                assert_close!(new[at], point.statev, 1e-9, "{}, {at}", specimen.name);
                if with_tangent {
                    assert_close!(tangent[at], point.ddsdde, 1e-6, "{}, {at}", specimen.name);
                }
            }
        }
        // SAFETY: it is not used again.
        unsafe { logplast_material_free(material) };
    }
}

#[test]
fn what_a_law_reads_is_never_made_up() {
    for (blocks, lacking) in [
        (&[511.0, 1.0, 900.0, 0.0][..], "need the temperature"),
        (&[503.0, 1e-15, 5.0, -0.5], "needs a total time"),
        (&[654.0, 100.0, 661.0, 0.1], "need the element's length"),
    ] {
        let (material, f) = (Material::new(&[&steel(), blocks].concat()).unwrap(), shear(0.1));
        let error = material
            .update_batch(Batch::new(f.as_slice(), &mut [0.0; 20], &mut [0.0; 6], &mut [Status::Success]))
            .unwrap_err();
        assert!(error.to_string().contains(lacking), "{error}");
    }
}

#[test]
fn combinations_that_mean_nothing_are_refused_with_the_reason() {
    let at = |temperature: f64, blocks: &[f64]| [&[901.0, temperature], blocks].concat();
    for (blocks, reason) in [
        ([VOCE, &[661.0, 0.1]].concat(), "add one of the blocks 651 to 655"),
        ([VOCE, &[654.0, 9.0, 661.0, 0.1, 662.0, 1.0]].concat(), "has one softening"),
        ([VOCE, &[501.0, 40.0, 5.0, 502.0, 0.1, 1.0]].concat(), "has one rate law"),
        ([VOCE, &[511.0, 1.0, 20.0, 900.0]].concat(), "melting must lie above"),
        ([VOCE, &[511.0, 1.0, 900.0, 20.0, 110.0, 5.0]].concat(), "soft solids"),
        ([VOCE, &[651.0, 2.0, 0.5, 0.3, 0.4, 0.1]].concat(), "must rise"),
        ([VOCE, &[652.0, 0.1, 0.1, 1.0, 0.1, 0.0, 0.0, 0.0, 0.0]].concat(), "needs a rate0"),
        (vec![654.0, 100.0], "needs a yield stress"),
        (vec![503.0, 1e-15, 5.0, 0.0, 502.0, 0.1, 1.0], "needs a yield stress"),
        ([at(500.0, VOCE), at(20.0, VOCE)].concat(), "must rise"),
        ([at(20.0, VOCE), at(500.0, SWIFT)].concat(), "needs the same blocks"),
        ([VOCE, &at(20.0, STEEL_ELASTIC)].concat(), "given twice"),
        ([at(20.0, VOCE), at(500.0, &[302.0, -1.0, 0.0, 0.0, 0.0])].concat(), "at the temperature 500"),
        (
            [VOCE, &at(20.0, &[521.0, 0.9, 0.0]), &at(500.0, &[521.0, 0.9, 3.0])].concat(),
            "at all temperatures",
        ),
    ] {
        let error = Material::new(&[STEEL_ELASTIC, &blocks].concat()).expect_err(reason).to_string();
        assert!(error.contains(reason), "{error}");
    }
}

/// Cockcroft and Latham's σ₁/Wc, and Johnson and Cook's 1/γD, in pure shear.
#[test]
fn a_material_says_how_its_criteria_grow() {
    let criteria = [652.0, 0.1, 0.4, 1.5, 0.2, 0.0, 0.0, 0.0, 2.0, 654.0, 600.0];
    let material =
        logplast::Material::new(&[&[101.0, 2e5, 0.3, 301.0, 400.0, 0.0][..], &criteria].concat()).unwrap();
    let growths: Vec<_> = material.failure_growth([0.0, 0.0, 0.0, 240.0, 0.0, 0.0], 20.0).collect();
    logplast_support::assert_close!(growths, [1.0 / (0.5 * (1.0 + 0.2 * 10f64.ln())), 0.4], 1e-12);
}
