//! Any constant may follow the temperature, and the return's slopes in temperature follow it too.

use fastrand::Rng;
use logplast::Material;
use logplast::props::read;
use logplast_support::abi::Umat;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

use crate::combinations::{combination, is_potential, samples};

/// The slopes are those of the last iterate, which lies within 1e-8 of the root.
const TOLERANCE: f64 = 2e-7;

/// Tables from 0 to 400 that have these constants at 200, where all change at their own rates.
fn tabulated(rng: &mut Rng, props: &[f64]) -> Vec<f64> {
    let mut ends = [vec![901.0, 0.0], vec![901.0, 400.0]];
    for (block, values) in read(props).unwrap() {
        ends.iter_mut().for_each(|end| end.push(f64::from(block.tag)));
        for (at, &value) in values.iter().enumerate() {
            // A count and the points of a table stay, and so does what lies at the end of its range.
            let is_point = block.is_table() && (at + block.constants.len()) % 2 == 1;
            let change =
                if is_point || block.role.is_fixed() { 0.0 } else { 0.1 * (rng.f64() - 0.5) * value };
            let fits = |value| block.constants.get(at).is_none_or(|constant| constant.range.contains(value));
            let change = if fits(value - change) && fits(value + change) { change } else { 0.0 };
            ends[0].push(value - change);
            ends[1].push(value + change);
        }
    }
    ends.concat()
}

/// DDSDDT and DRPLDT against differences of fourth order, relative to the stress and the heat over the table's width.
fn miss(props: &[f64], path: &[Tensor], plane: bool) -> f64 {
    let props = [&[702.0, 0.0], props].concat();
    let virgin = if plane { Umat::plane_stress(&props) } else { Umat::new(&props) };
    let ([past @ .., f], is_small) = (path, props.contains(&802.0)) else { panic!("a path has an end") };
    let before = follow(Umat { temp: 190.0, ..virgin }, past);
    let at = |change: f64| Umat { dtemp: 10.0 + change, ..before.clone() }.after(f);
    let volume = |point: &Umat| if plane && !is_small { point.thickness_strain().exp() } else { 1.0 };
    let (middle, around) = (at(0.0), [-0.2, -0.1, 0.1, 0.2].map(at));
    let slope = |of: &dyn Fn(&Umat) -> f64| {
        around.iter().zip([1.0, -8.0, 8.0, -1.0]).map(|(point, weight)| weight * of(point)).sum::<f64>() / 1.2
    };
    let size = middle.stress.iter().fold(1.0, |most: f64, it| most.max(it.abs()));
    let stress = (0..if plane { 3 } else { 6 })
        .map(|a| (middle.ddsddt[a] - slope(&|it| it.stress[a] * volume(it)) / volume(&middle)).abs() / size);
    let heat = (middle.heat[1] - slope(&|it| it.heat[0])).abs() / (middle.heat[0].abs() + 1e-3);
    400.0 * stress.fold(heat, |most, it| if it < most { most } else { it })
}

#[test]
fn the_slopes_in_temperature_take_in_every_constant_of_every_law() {
    let (samples, mut rng, mut seen) = (samples(), Rng::with_seed(901), vec![]);
    for case in 0..1500 {
        let (plain, plane) = (combination(&mut rng, &samples), case % 3 == 0);
        // A potential cannot relieve a pressure that the surface feels.
        if plain.contains(&901.0) || (plain.contains(&203.0) && plain.iter().copied().any(is_potential)) {
            continue;
        }
        let props = tabulated(&mut rng, &plain);
        let path = history(case, &Specimen { name: "", props: vec![], step: 0.004 }, 3, plane);
        let suits = |material: Material| {
            let increment = logplast::Increment::to(rows(&path[0])).temperature(200.0).length(1.0).time(1.0);
            material.update(&increment.plane_stress(plane), &mut [0.0; 40]).is_ok()
        };
        if Material::new(&props).is_ok_and(suits) {
            let miss = miss(&props, &path, plane);
            assert!(miss < TOLERANCE, "{miss:e}: {props:?}, {plane}");
            seen.extend(read(&props).unwrap().iter().map(|it| it.0.tag));
        }
    }
    let missing: Vec<_> = samples.iter().map(|it| it[0] as u16).filter(|tag| !seen.contains(tag)).collect();
    assert!(missing.iter().all(|tag| [223, 409].contains(tag)), "never drawn, here or below: {missing:?}");
}

/// Eigenvectors have no slopes there, but the surfaces do.
#[test]
fn they_do_at_equal_principal_stresses() {
    let mut rng = Rng::with_seed(2);
    let isotropic: [&[f64]; 4] = [
        &[204.0, 7.0],
        &[&[205.0, 8.0], &[1.0; 18][..]].concat(),
        &[&[206.0, 8.0], &[1.0; 8][..]].concat(),
        &[207.0, 4.0, 0.3, 1.0, 0.2, 0.2, 1.0, 0.2, 1.0, 0.8, 0.8, 0.8],
    ];
    for (surface, stretches) in
        isotropic.iter().flat_map(|it| [[1.01, 0.995, 0.995], [1.01, 1.01, 0.98]].map(|f| (it, f)))
    {
        let props = [STEEL_ELASTIC, VOCE, &tabulated(&mut rng, surface)].concat();
        let plane = surface[0] == 206.0;
        let f = if plane { in_plane(&diagonal(stretches)) } else { diagonal(stretches) };
        let miss = miss(&props, &[f], plane);
        assert!(miss < TOLERANCE, "{miss:e}: {props:?}, {stretches:?}");
    }
}

#[test]
fn and_where_backstresses_follow_their_modulus_or_voids_coalesce() {
    let path = history(1, &Specimen { name: "", props: vec![], step: 0.005 }, 3, false);
    for laws in [[&[409.0], CHABOCHE].concat(), vec![221.0, 1.5, 1.0, 1.5, 0.17, 223.0, 0.25, 0.15]] {
        let props = tabulated(&mut Rng::with_seed(409), &[ORTHOTROPIC, HILL, VOCE, &laws].concat());
        let miss = miss(&props, &path, false);
        assert!(miss < TOLERANCE, "{miss:e}: {props:?}");
    }
}
