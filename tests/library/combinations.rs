//! Any laws together: each route and each entry point gives what the general return gives.

use fastrand::Rng;
use logplast::props::{BLOCKS, Block, Role, read};
use logplast::{Batch, Increment, Material, Status};
use logplast_support::abi::{Ccx, Point, Umat};
use logplast_support::assert_close;
use logplast_support::driver::history;
use logplast_support::materials::*;
use logplast_support::tensors::*;

const POINTS: usize = 11;
const STATE: usize = 64;

/// Each surface is a flow potential too, with a tag 50 higher.
pub fn is_potential(tag: f64) -> bool {
    BLOCKS.iter().any(|block| block.role == Role::Surface && f64::from(block.tag + 50) == tag)
}

/// Values for each block in the list.
pub fn samples() -> Vec<Vec<f64>> {
    #[rustfmt::skip]
    let own = [
        104.0, 80e3, 75e3, 70e3, 76e3, 80e3, 72e3, 170e3, 110.0, 1000.0, 301.0, 124.0, 0.0, 201.0, 210.0, 60.0, 30.0, 40.0, 10.0, 0.0, 0.0, 0.8,
        223.0, 0.25, 0.15, 409.0, 501.0, 40.0, 5.0, 503.0, 1e-15, 5.0, -0.3, 504.0, 2.0, 1.0, 1e-3, 1.2, 1.0, 601.0, 1.0,
        655.0, 2.0, 0.03, -0.01, 0.02, 0.0, 701.0, 2.0, 1.0, 0.0, -1.0, 2.0, 0.0, 801.0, 802.0,
    ];
    let all = [own.to_vec()]
        .into_iter()
        .chain(every_sheet().into_iter().chain(every_effect()).filter(|it| it.step < 0.1).map(|it| it.props));
    let blocks = |props: Vec<f64>| -> Vec<_> {
        read(&props)
            .unwrap()
            .into_iter()
            .map(|(block, values)| [&[f64::from(block.tag)], values].concat())
            .collect()
    };
    let known: Vec<_> = all.flat_map(blocks).collect();
    let sample = |tag: u16| {
        let like = if is_potential(f64::from(tag)) { tag - 50 } else { tag };
        let values = known
            .iter()
            .find(|it| it[0] == f64::from(like))
            .unwrap_or_else(|| panic!("block {tag} needs a sample"));
        [&[f64::from(tag)], &values[1..]].concat()
    };
    BLOCKS
        .iter()
        .filter(|block| ![Role::Host, Role::Temperature].contains(&block.role))
        .map(|block| sample(block.tag))
        .collect()
}

/// Blocks that make a material together. One in five has its hardening at two temperatures.
pub fn combination(rng: &mut Rng, samples: &[Vec<f64>]) -> Vec<f64> {
    let mut of = |first: f64, last: f64| {
        rng.choice(samples.iter().filter(|it| (first..=last).contains(&it[0])).collect::<Vec<_>>())
            .unwrap()
            .clone()
    };
    let (mut props, mut hardening) = (of(101.0, 104.0), of(301.0, 306.0));
    if rng.u8(..5) == 0 {
        let at = |temperature: f64, scale: f64| {
            [&[901.0, temperature], &hardening[..], &[401.0, 5000.0 * scale, 20.0]].concat()
        };
        hardening = [at(0.0, 1.0), at(400.0, 0.4)].concat();
    }
    for _ in 0..rng.usize(1..12) {
        // A block that needs another, as coalescence needs voids, follows it in the list.
        let first = rng.usize(..samples.len());
        for sample in samples[first..].iter().take(if rng.u8(..4) == 0 { 3 } else { 1 }) {
            let more = [&props[..], sample].concat();
            if Material::new(&[&more[..], &hardening].concat()).is_ok_and(|it| it.state_len(true) <= 34) {
                props = more;
            }
        }
    }
    [props, hardening].concat()
}

fn temperature(point: usize) -> f64 {
    if point + 1 == POINTS { 1600.0 } else { 150.0 + 20.0 * (point / 3) as f64 }
}

struct Answers {
    states: Vec<f64>,
    stresses: Vec<f64>,
    tangents: Vec<f64>,
    statuses: Vec<Status>,
}

fn batch(
    material: &Material,
    gradients: &[Tensor],
    old: &[f64],
    time: f64,
    plane_stress: bool,
) -> Option<Answers> {
    let mut new = Answers {
        states: old.to_vec(),
        stresses: vec![0.0; 6 * POINTS],
        tangents: vec![0.0; 36 * POINTS],
        statuses: vec![Status::Success; POINTS],
    };
    let (flat, temperatures): (Vec<_>, Vec<_>) =
        (gradients.iter().flatten().copied().collect(), (0..POINTS).map(temperature).collect());
    let batch = Batch::new(&flat, &mut new.states, &mut new.stresses, &mut new.statuses)
        .tangents(&mut new.tangents)
        .old_states(old);
    material
        .update_batch(
            batch.temperatures(&temperatures).lengths(&[1.0; POINTS]).time(time).plane_stress(plane_stress),
        )
        .ok()?;
    Some(new)
}

/// With `IDLE_BACKSTRESS`. The laws that refuse it, or whose state follows its own, take the general return anyway,
/// except for the forming limit.
fn general(props: &[f64], gradients: &[Tensor], old: &[f64], time: f64, plane_stress: bool) -> Answers {
    let (own, has) =
        (Material::new(props).unwrap(), |tag| read(props).unwrap().iter().any(|it| it.0.tag == tag));
    let is_general = |block: &Block| match block.role {
        Role::Backstress => block.tag != 401,
        role => role == Role::FlowRule || [409, 509].contains(&block.tag),
    };
    if read(props).unwrap().iter().any(|it| is_general(it.0)) {
        return batch(&own, gradients, old, time, plane_stress).unwrap();
    }
    let (place, mut old) = (own.state_len(true) - usize::from(has(655)), old.to_vec());
    old.chunks_mut(STATE).for_each(|state| state[place..].rotate_right(6));
    let mut new = batch(
        &Material::new(&[IDLE_BACKSTRESS, props].concat()).unwrap(),
        gradients,
        &old,
        time,
        plane_stress,
    )
    .unwrap();
    new.states.chunks_mut(STATE).for_each(|state| state[place..].rotate_left(6));
    new
}

/// The stress, the state and the status from each entry point for one point.
fn alone(
    props: &[f64],
    f: &Tensor,
    old: &[f64],
    (time, temp): (f64, f64),
    plane_stress: bool,
) -> Vec<([f64; 6], [f64; 40], bool)> {
    let statev: [f64; 40] = old[..40].try_into().unwrap();
    let (mut state, increment) =
        (statev, Increment::to(rows(f)).temperature(temp).length(1.0).time(time).plane_stress(plane_stress));
    let response = Material::new(props).unwrap().update(&increment, &mut state);
    let mut all = vec![(response.as_ref().map_or([0.0; 6], |it| it.stress), state, response.is_ok())];

    let with_host = [&[702.0, 0.0], props].concat();
    let virgin = if plane_stress { Umat::plane_stress(&with_host) } else { Umat::new(&with_host) };
    let mut umat = Umat { statev, temp, dfgrd1: *f, time: [time - 1.0; 2], ..virgin };
    let (is_done, [a, b, c, ..]) = (umat.call() == 0, umat.stress);
    all.push((if plane_stress { [a, b, 0.0, c, 0.0, 0.0] } else { umat.stress }, umat.statev, is_done));

    // CalculiX's own interface has no length and, in these tests, no total time.
    if is_done
        && !plane_stress
        && read(props).unwrap().iter().all(|it| ![503, 661, 662, 802].contains(&it.0.tag))
    {
        let mut ccx = Ccx { xstate: statev, xstateini: statev, ithermal: 1, t1l: temp, ..Ccx::new(props) };
        all.push((ccx.step(f, 1.0), ccx.xstate, true));
    }
    all
}

#[test]
fn each_route_and_entry_point_equals_the_general_return() {
    let (samples, mut rng, mut seen) = (samples(), Rng::with_seed(20), vec![]);
    for case in 0..std::env::var("LOGPLAST_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(500) {
        let (props, plane_stress) = (combination(&mut rng, &samples), case % 3 == 0);
        let own = Material::new(&props).unwrap();
        let specimen =
            |point| Specimen { name: "", props: vec![], step: 0.02 * 0.6f64.powi(point as i32 % 8) };
        let paths: Vec<_> =
            (0..POINTS).map(|point| history(rng.u64(..), &specimen(point), 3, plane_stress)).collect();
        let mut old = vec![0.0; STATE * POINTS];
        for step in 0..3 {
            let (mut gradients, time) =
                (paths.iter().map(|path| path[step]).collect::<Vec<_>>(), step as f64 + 1.0);
            // An inverted point fails, in every route.
            gradients[2][0] *= if step == 1 && !props.contains(&802.0) { -1.0 } else { 1.0 };
            let Some(found) = batch(&own, &gradients, &old, time, plane_stress) else { break };
            let wanted = general(&props, &gradients, &old, time, plane_stress);
            assert_eq!(found.statuses, wanted.statuses, "{props:?}");
            for point in 0..POINTS {
                let (part, is_done) = (
                    |all: &[f64], len: usize| all[point * len..][..len].to_vec(),
                    wanted.statuses[point] == Status::Success,
                );
                let context = format!("{props:?}, point {point}, step {step}, {plane_stress}");
                // A potential cannot relieve a pressure that the surface feels.
                let may_fail = props.contains(&203.0) && props.iter().copied().any(is_potential);
                assert!(is_done || point == 2 || may_fail, "{context}");
                assert_close!(part(&found.tangents, 36), part(&wanted.tangents, 36), 1e-6, "{context}");
                let mut answers = alone(
                    &props,
                    &gradients[point],
                    &part(&old, STATE),
                    (time, temperature(point)),
                    plane_stress,
                );
                answers.push((
                    part(&found.stresses, 6).try_into().unwrap(),
                    part(&found.states, STATE)[..40].try_into().unwrap(),
                    is_done,
                ));
                for (stress, state, status) in answers {
                    assert_eq!(status, is_done, "{context}");
                    assert_close!(stress, part(&wanted.stresses, 6), 1e-9, "{context}");
                    // A trace of flow is measured against the strain at yield.
                    let [own, general] =
                        [&state[..], &part(&wanted.states, STATE)[..40]].map(|it| [it, &[1e-3]].concat());
                    assert_close!(own, general, 1e-9, "{context}");
                }
            }
            old = wanted.states;
            seen.extend(read(&props).unwrap().iter().map(|it| it.0.tag));
        }
    }
    let missing: Vec<_> = samples.iter().map(|it| it[0] as u16).filter(|tag| !seen.contains(tag)).collect();
    assert!(missing.is_empty(), "never drawn: {missing:?}");
}

#[test]
fn a_material_at_one_temperature_softens_once() {
    let whole =
        Material::new(&[101.0, 2e5, 0.3, 301.0, 400.0, 0.0, 511.0, 1.0, 1000.0, 0.0, 654.0, 1e3, 802.0])
            .unwrap();
    let (there, f) = (whole.at_temperature(500.0).unwrap(), shear(0.02));
    let (mut stress, mut state, mut status) = ([0.0; 6], [0.0; 12], [Status::Success]);
    there
        .update_batch(Batch::new(f.as_slice(), &mut state, &mut stress, &mut status).temperatures(&[500.0]))
        .unwrap();
    let with_tangent =
        there.update(&Increment::to(rows(&f)).temperature(500.0), &mut [0.0; 12]).unwrap().stress;
    assert_close!([stress[3], with_tangent[3]], [200.0 / 3f64.sqrt(); 2], 1e-12);
}

#[test]
fn constants_are_refused_whatever_came_before_them() {
    let status = |k: f64| {
        let props = [101.0, 2e5, 0.3, 301.0, k, 100.0, 503.0, 1e-15, 5.0, 0.0, 601.0, 1.0, 702.0, 0.0];
        Umat { dfgrd1: shear(0.01), ..Umat::new(&props) }.call()
    };
    assert!((0..40).all(|n| status(300.0 + f64::from(n)) == 0) && status(0.0) == 2);
}
