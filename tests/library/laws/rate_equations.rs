//! Convergence to the rate equations, in forward Euler steps, along a path that turns, with Hill's surface.

use logplast_support::materials::*;
use logplast_support::tensors::*;

use crate::effects::rate_equations::{
    Kinematics, assert_first_order, bisect, elastic, gradient, hill, normal, voce,
};

#[derive(Clone, Copy, Default)]
struct State {
    gamma: f64,
    /// Backstresses, and the centre of stagnation.
    alpha: Tensor,
    beta: Tensor,
    centre: Tensor,
    /// What the law makes of them.
    numbers: [f64; 2],
}

/// T, n, Δγ and Δt.
type Step<'a> = (&'a Tensor, &'a Tensor, f64, f64);

#[derive(Clone, Copy)]
struct Law {
    /// Positive outside the surface, at this rate of γ and this temperature.
    excess: fn(&Tensor, &State, f64, f64) -> f64,
    direction: fn(&Tensor, &State) -> Tensor,
    /// Changes the state, and gives any creep that is apart.
    evolve: fn(&mut State, Step<'_>) -> Tensor,
    /// The rate of swelling that is added to the path.
    swelling: f64,
}

fn mises(tensor: &Tensor) -> f64 {
    1.5f64.sqrt() * deviator(tensor).norm()
}

fn path(law: &Law, time: f64) -> Tensor {
    gradient(time) * (law.swelling * time).exp()
}

fn integrate(law: &Law, steps: u32) -> Vec<f64> {
    let (dt, mut state, mut inverse_plastic, mut stresses) =
        (f64::from(steps).recip(), State::default(), Tensor::identity(), vec![]);
    for step in 1..=steps {
        let time = f64::from(step) * dt;
        let at = Kinematics::new(path(law, time) * inverse_plastic);
        let (trial, old) = (elastic(&at.strain), state);
        let direction = (law.direction)(&trial, &old);
        let after = |flow: f64| {
            let mut new = State { gamma: old.gamma + flow, ..old };
            let strain = direction * flow + (law.evolve)(&mut new, (&trial, &direction, flow, dt));
            (trial - elastic(&strain), new, strain)
        };
        let yields = |flow: f64| {
            let (stress, new, _) = after(flow);
            (law.excess)(&stress, &new, flow / dt, 20.0 + 300.0 * time) > 0.0
        };
        let (stress, new, strain) = after(if yields(0.0) { bisect(dt, yields) } else { 0.0 });
        (state, inverse_plastic) = (new, inverse_plastic * at.relaxation(&strain));
        if (4 * step) % steps == 0 {
            stresses.extend(at.cauchy(&stress));
        }
    }
    stresses
}

const PLAIN: Law = Law {
    excess: |stress, state, _, _| hill(&(stress - state.alpha)) - voce(state.gamma),
    direction: |stress, state| normal(hill, &(stress - state.alpha - state.beta)),
    evolve: |_, _| Tensor::zeros(),
    swelling: 0.0,
};

#[track_caller]
fn check(blocks: &[&[f64]], law: Law) {
    let props = [&[STEEL_ELASTIC, HILL].concat(), &blocks.concat()[..]].concat();
    assert_first_order(&props, |time| path(&law, time), |steps| integrate(&law, steps));
}

#[test]
fn gurson() {
    fn yield_function(stress: &Tensor, state: &State) -> f64 {
        let (k, f) = (voce(state.gamma), 0.02 + state.numbers[0]);
        let f = if f > 0.03 { 0.03 + (0.5 - 0.03) * (f - 0.03) / (0.3 - 0.03) } else { f };
        (hill(stress) / k).powi(2) + 3.0 * f * (0.5 * 1.1 * stress.trace() / k).cosh() - 1.0 - 2.0 * f * f
    }
    let law = Law {
        excess: |stress, state, _, _| yield_function(stress, state),
        direction: |stress, state| {
            let normal = normal(|it| yield_function(it, state), stress);
            normal * ((0.98 - state.numbers[0]) * voce(state.gamma) / stress.dot(&normal))
        },
        evolve: |state, (_, n, flow, _)| {
            let bell =
                (-0.5 * ((state.gamma - 0.05) / 0.03).powi(2)).exp() / (0.03 * std::f64::consts::TAU.sqrt());
            state.numbers[0] += ((0.98 - state.numbers[0]) * n.trace() + 0.04 * bell) * flow;
            Tensor::zeros()
        },
        swelling: 0.006,
    };
    check(&[VOCE, &[221.0, 1.5, 1.1, 2.0, 0.02, 222.0, 0.05, 0.03, 0.04, 223.0, 0.3, 0.03]], law);
}

#[test]
fn drucker_prager() {
    let law = Law {
        excess: |stress, state, _, _| hill(stress) + 0.1 * stress.trace() - voce(state.gamma),
        direction: |stress, _| normal(hill, stress) + Tensor::identity() * 0.02,
        ..PLAIN
    };
    check(&[VOCE, &[211.0, 0.3, 0.06]], law);
}

#[test]
fn a_flow_potential() {
    let direction = |stress: &Tensor, _: &State| normal(mises, stress) * (hill(stress) / mises(stress));
    check(&[VOCE, &[251.0]], Law { direction, ..PLAIN });
}

#[test]
fn zieglers_rule_and_recovery() {
    let ziegler = |state: &mut State, (stress, _, flow, _): Step<'_>| {
        let relative = stress - state.alpha;
        state.alpha += (deviator(&relative) * (8000.0 / hill(&relative)) - state.alpha * 30.0) * flow;
        Tensor::zeros()
    };
    check(&[VOCE, &[402.0, 8000.0, 30.0]], Law { evolve: ziegler, ..PLAIN });
    let recovery = |state: &mut State, (_, n, flow, dt): Step<'_>| {
        state.alpha += (n * (16_000.0 / 3.0) - state.alpha * 30.0) * flow
            - state.alpha * (1e-4 * mises(&state.alpha).powi(2) * dt);
        Tensor::zeros()
    };
    check(&[VOCE, &[403.0, 8000.0, 30.0, 1e-4, 3.0]], Law { evolve: recovery, ..PLAIN });
}

#[test]
fn yoshida_uemori() {
    let evolve = |state: &mut State, (stress, _, flow, _): Step<'_>| {
        let (relative, [radius, growth]) = (stress - state.alpha - state.beta, state.numbers);
        let (z, a) = (deviator(&relative) / hill(&relative), 400.0 + growth - 300.0);
        state.alpha += (z * a - state.alpha * (a / (hill(&state.alpha) + 1e-30)).sqrt()) * (60.0 * flow);
        state.beta += (z * 80.0 - state.beta) * (20.0 * flow);
        let (offset, beyond) = (state.beta - state.centre, mises(&(state.beta - state.centre)) - radius);
        if beyond > 0.0 {
            state.centre += offset * (0.6 * beyond / mises(&offset));
            state.numbers = [radius + 0.4 * beyond, growth + 20.0 * (150.0 - growth) * flow];
        }
        Tensor::zeros()
    };
    let law = Law {
        excess: |stress, state, _, _| hill(&(stress - state.alpha - state.beta)) - 300.0,
        evolve,
        ..PLAIN
    };
    check(&[&[301.0, 300.0, 0.0, 411.0, 400.0, 60.0, 60.0, 150.0, 80.0, 20.0, 0.4]], law);
}

#[test]
fn rate_tables() {
    let tables = Law {
        excess: |stress, state, rate, _| {
            let (slow, fast) = (300.0 + 1000.0 * state.gamma, 400.0 + 500.0 * state.gamma);
            hill(stress) - slow - (fast - slow) * ((rate / 0.01).ln() / 100f64.ln()).clamp(0.0, 1.0)
        },
        ..PLAIN
    };
    check(
        &[&[307.0, 0.01, 2.0, 300.0, 0.0, 1300.0, 1.0, 307.0, 1.0, 2.0, 400.0, 0.0, 900.0, 1.0, 505.0]],
        tables,
    );
    let ratios = Law {
        excess: |stress, state, rate, _| hill(stress) - voce(state.gamma) * (1.0 + rate.min(0.12)),
        ..PLAIN
    };
    check(&[VOCE, &[504.0, 2.0, 1.0, 0.0, 1.12, 0.12]], ratios);
}

#[test]
fn creep() {
    let hardening = Law {
        excess: |stress, state, rate, _| {
            (1e-14 * hill(stress).powi(5) / (0.5 * state.gamma).sqrt()).powi(2) - rate
        },
        ..PLAIN
    };
    check(&[&[506.0, 1e-14, 5.0, -0.5]], hardening);
    let sinh = Law {
        excess: |stress, _, rate, theta| {
            50.0 * (0.005 * hill(stress)).sinh().powi(3) * (-3000.0 / (theta + 273.0)).exp() - rate
        },
        ..PLAIN
    };
    check(&[&[507.0, 50.0, 0.005, 3.0, 508.0, 3000.0, -273.0]], sinh);
    let evolve = |_: &mut State, (stress, _, _, dt): Step<'_>| {
        normal(hill, stress) * (1e-15 * hill(stress).powi(5) * dt)
    };
    check(&[VOCE, &[503.0, 1e-15, 5.0, 0.0, 509.0]], Law { evolve, ..PLAIN });
}
