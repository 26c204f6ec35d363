//! Specimens that CalculiX has pulled, on finer meshes than the fit's own, give back their law.

use logplast::Material;
use logplast_lab::definition::Definition;
use logplast_lab::fit::{CurveOptions, Data, Given, Task, neck, tension};
use logplast_support::assert_close;
use logplast_support::calculix::{Job, card};
use logplast_support::meshes::tapered_bar;

use crate::fitted;

const ELASTIC: [f64; 3] = [101.0, 2e5, 0.3];
/// Each bends after its peak in a way that the uniform part does not show.
const STEEL: [f64; 10] = [302.0, 450.0, 200.0, 20.0, 60.0, 302.0, 0.0, 350.0, 1.5, 0.0];
const SHEET: [f64; 9] = [303.0, 420.0, 0.01, 0.2, 302.0, 0.0, 120.0, 4.0, 0.0];
/// In CalculiX the bar lies along y, which is then the material's first axis.
const ALONG_Y: [f64; 7] = [701.0, 0.0, 1.0, 0.0, -1.0, 0.0, 0.0];

pub fn bar_deck(
    props: &[f64],
    half_sizes: &[f64],
    half_length: f64,
    taper: f64,
    counts: [usize; 3],
    strain: f64,
) -> String {
    let across = if half_sizes.len() == 2 { "Z0,3\n" } else { "" };
    format!(
        "{}*MATERIAL,NAME=@LOGPLAST_CCX@M\n{}*SOLID SECTION,ELSET=EALL,MATERIAL=@LOGPLAST_CCX@M\n\
        *BOUNDARY\nX0,1\nY0,2\n{across}*STEP,NLGEOM,INC=1000\n*STATIC\n0.002,1,1e-5,0.0125\n*BOUNDARY\nY1,2,2,{:.9}\n\
        *NODE PRINT,NSET=Y1,TOTALS=ONLY\nRF\n*END STEP\n",
        tapered_bar(half_sizes, half_length, taper, counts),
        card(props),
        strain * half_length
    )
}

/// Engineering strains and stresses, until this share of the load is lost.
fn pulled(deck: &str, strain: f64, per_force: f64, lost: f64) -> Data {
    let mut rows: Vec<_> = (0..10).map(|row| (4e-5 * f64::from(row), 8.0 * f64::from(row))).collect();
    let mut peak = 0.0;
    for table in Job::new(deck).run().all("total force") {
        let stress = per_force * table.rows[0][1];
        peak = stress.max(peak);
        rows.extend((stress > (1.0 - lost) * peak).then_some((strain * table.time, stress)));
    }
    assert!(rows[rows.len() - 1].1 < (1.0 - 0.7 * lost) * peak, "the bar has not necked");
    let (strain, stress) = rows.into_iter().unzip();
    Data::Arrays { name: "tension".to_owned(), strain, stress }
}

#[track_caller]
fn assert_comes_back(
    law: &[f64],
    surface: &[f64],
    data: Data,
    curves: CurveOptions,
    taper: f64,
    least_strain: f64,
) {
    let known = [&ELASTIC[..], law, surface].concat();
    let given = Given { base: Some(Definition::from_props("m", &known).unwrap()), ..Given::default() };
    let neck = neck::Options { taper: Some(taper), no_neck: false };
    let (fit, said) =
        fitted(&Task::Tension(vec![data], tension::Options { curves, neck, ..Default::default() }), &given);
    let last: f64 = said.split("up to a true strain of ").nth(1).expect(&said)[..4].parse().unwrap();
    assert!(last > least_strain && !said.contains("misses the neck"), "{said}");
    let (found, known) = (fit.expect(&said).definition.material().unwrap(), Material::new(&known).unwrap());
    let gammas = (1..=50).map(|step| last * f64::from(step) / 50.0);
    let worst = gammas
        .map(|it| (found.flow_stress(it).unwrap() / known.flow_stress(it).unwrap() - 1.0).abs())
        .fold(0.0, f64::max);
    println!("up to {last}, the law is off by {:.2} % at most", 100.0 * worst);
    assert_close!([1.0 + worst], [1.0], 0.03, "{said}");
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_round_bar() {
    for (law, taper, strain) in [(&STEEL[..], 0.005, 0.4), (&SHEET[..], 0.02, 0.45)] {
        let deck = bar_deck(&[&ELASTIC[..], law].concat(), &[4.0], 15.0, taper, [8, 32, 0], strain);
        let data = pulled(&deck, strain, 180.0 / (std::f64::consts::PI * 16.0), 0.3);
        let curves = CurveOptions { diameter: Some(8.0), gauge_length: Some(30.0), ..Default::default() };
        assert_comes_back(law, &[], data, curves, taper, 0.8);
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_flat_bar_with_hills_surface() {
    let hill = [202.0, 1.0, 1.05, 1.2, 1.1, 1.0, 1.0];
    let deck = bar_deck(
        &[&ELASTIC[..], &SHEET, &hill, &ALONG_Y].concat(),
        &[6.0, 1.5],
        20.0,
        0.01,
        [7, 20, 2],
        0.42,
    );
    let curves = CurveOptions {
        width: Some(12.0),
        thickness: Some(3.0),
        gauge_length: Some(40.0),
        ..Default::default()
    };
    assert_comes_back(&SHEET, &hill, pulled(&deck, 0.42, 1.0 / 9.0, 0.2), curves, 0.01, 0.7);
}
