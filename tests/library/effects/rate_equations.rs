//! Convergence to the rate equations, which are integrated here by forward Euler steps with no return mapping.

use logplast_support::abi::Point;
use logplast_support::abi::Umat;
use logplast_support::difference;
use logplast_support::materials::*;
use logplast_support::tensors::*;

/// The laws as functions. The host's temperature rises from 20 to 320 in the unit of time.
#[derive(Clone, Copy)]
struct Laws {
    /// Of γ, its rate, the temperature and the time.
    flow_stress: fn(f64, f64, f64, f64) -> f64,
    surface: fn(&Tensor) -> f64,
    /// The factor on ℂ, of γ and the temperature.
    stiffness: fn(f64, f64) -> f64,
    backstress: [f64; 2],
    warming: f64,
    /// 1/γD, of the stress; and uf.
    growth: fn(&Tensor) -> f64,
    displacement: f64,
}

fn voce(gamma: f64) -> f64 {
    450.0 + 265.0 * (1.0 - (-16.93 * gamma).exp()) + 129.24 * gamma
}

fn hill(s: &Tensor) -> f64 {
    let ([a, b, c, d, e, f], [x, y, z, xy, xz, yz]) =
        ([1.0, 0.9, 1.1, 0.8, 1.2, 0.95].map(|r: f64| r.powi(-2)), components(s));
    let normal =
        (b + c - a) * (y - z).powi(2) + (c + a - b) * (z - x).powi(2) + (a + b - c) * (x - y).powi(2);
    (0.5 * normal + 3.0 * (d * xy * xy + e * xz * xz + f * yz * yz)).sqrt()
}

fn cpb06(s: &Tensor) -> f64 {
    let size = |s: &Tensor| {
        let (s, c) =
            (deviator(s), Tensor::new(1.0, 0.4802, 0.2592, 0.4802, 0.9517, 0.2071, 0.2592, 0.2071, 0.4654));
        let normal = c * s.diagonal();
        let mapped =
            symmetric([normal[0], normal[1], normal[2], 0.6 * s[(0, 1)], 0.5 * s[(0, 2)], 0.55 * s[(1, 2)]]);
        mapped.symmetric_eigenvalues().map(|value| value.abs() - 0.3539 * value).norm()
    };
    size(s) / size(&diagonal([1.0, 0.0, 0.0]))
}

fn triaxiality(s: &Tensor) -> f64 {
    s.trace() / (3.0 * 1.5f64.sqrt() * deviator(s).norm())
}

fn gradient(time: f64) -> Tensor {
    let first = Tensor::new(0.06, 0.08, 0.0, -0.02, -0.04, 0.03, 0.02, 0.0, -0.019);
    (Tensor::new(0.0, 0.0, 0.07, 0.06, 0.03, 0.0, 0.0, -0.04, -0.03) * time * time).exp()
        * (first * time).exp()
}

/// The Cauchy stress at each quarter of the time.
fn integrate(laws: &Laws, steps: u32) -> Vec<f64> {
    let (dt, [c, b]) = (f64::from(steps).recip(), laws.backstress);
    let elastic = |e: &Tensor| {
        e * (206_900.0 / 1.29) + Tensor::identity() * (206_900.0 * 0.29 / (1.29 * 0.42) * e.trace())
    };
    let (mut inverse_plastic, mut back) = (Tensor::identity(), Tensor::zeros());
    let (mut gamma, mut rise, mut omega, mut damage, mut stresses) = (0.0, 0.0, 0.0, 0.0, vec![]);
    for step in 1..=steps {
        let time = f64::from(step) * dt;
        let (fe, temperature) = (gradient(time) * inverse_plastic, 20.0 + 300.0 * time + rise);
        let eigen = (fe.transpose() * fe).symmetric_eigen();
        let (squares, axes) = (eigen.eigenvalues, eigen.eigenvectors);
        let strain =
            axes * Tensor::from_diagonal(&squares.map(|square| 0.5 * square.ln())) * axes.transpose();
        let in_eigenbasis = |tensor: &Tensor, factor: &dyn Fn(f64, f64) -> f64| {
            axes * (axes.transpose() * tensor * axes)
                .map_with_location(|i, j, it| it * factor(squares[i], squares[j]))
                * axes.transpose()
        };
        let difference =
            |x: f64, y: f64| if (x - y).abs() < 1e-9 { 2.0 / (x + y) } else { (x / y).ln() / (x - y) };

        let relative = elastic(&strain) * (laws.stiffness)(gamma, temperature) - back;
        let slope = |a: usize| {
            ((laws.surface)(&(relative + unit_strain(a) * 1e-3))
                - (laws.surface)(&(relative - unit_strain(a) * 1e-3)))
                / 2e-3
        };
        let normal = symmetric(std::array::from_fn(slope));
        let stress =
            |flow: f64| elastic(&(strain - normal * flow)) * (laws.stiffness)(gamma + flow, temperature);
        let moved = |flow: f64| back + (normal * (2.0 / 3.0 * c) - back * b) * flow;
        // φ is homogeneous, so that it is n:ξ near this stress.
        let yields = |flow: f64| {
            normal.dot(&(stress(flow) - moved(flow)))
                > (laws.flow_stress)(gamma + flow, flow / dt, temperature, time)
        };
        let (mut flow, mut high) = (0.0, dt);
        for _ in 0..30 {
            let middle = 0.5 * (flow + high);
            *(if yields(middle) { &mut flow } else { &mut high }) = middle;
        }

        let (stress, moved) = (stress(flow), moved(flow));
        damage += if omega >= 1.0 { flow / laws.displacement } else { 0.0 };
        omega += flow * (laws.growth)(&stress);
        (gamma, back, rise) =
            (gamma + flow, moved, rise + laws.warming * (1.0 - damage) * stress.dot(&normal) * flow);
        inverse_plastic *= (in_eigenbasis(&normal, &|x, y| 2.0 / ((x + y) * difference(x, y))) * -flow).exp();
        if (4 * step) % steps == 0 {
            stresses.extend(components(
                &(fe * in_eigenbasis(&stress, &difference) * fe.transpose() * (1.0 - damage)
                    / fe.determinant()),
            ));
        }
    }
    stresses
}

fn cases() -> Vec<(Vec<f64>, Laws)> {
    let plain = Laws {
        flow_stress: |gamma, _, _, _| voce(gamma),
        surface: hill,
        stiffness: |_, _| 1.0,
        backstress: [0.0; 2],
        warming: 0.0,
        growth: |_| 0.0,
        displacement: 0.15,
    };
    let failing = |criterion: &[f64], growth| {
        ([&hill_steel(), criterion, &[661.0, 0.15]].concat(), Laws { growth, ..plain })
    };
    #[rustfmt::skip]
    let tables = [
        HILL, &[901.0, 0.0, 101.0, 206_900.0, 0.29], VOCE, &[901.0, 400.0, 101.0, 103_450.0, 0.29, 302.0, 200.0, 0.0, 0.0, 0.0],
    ].concat();
    vec![
        (
            [&hill_steel(), FALLING].concat(),
            Laws { stiffness: |gamma, _| 1.0 - 54.0 / 206.0 * (1.0 - (-30.8 * gamma).exp()), ..plain },
        ),
        (
            [STEEL_ELASTIC, CPB06, HOCKETT_SHERBY].concat(),
            Laws {
                surface: cpb06,
                flow_stress: |gamma, _, _, _| 429.92 - 255.61 * (-4.6764 * gamma.powf(0.7396)).exp(),
                ..plain
            },
        ),
        (
            [&hill_steel(), &[502.0, 0.1, 0.01, 511.0, 1.1, 900.0, 20.0, 521.0, 0.9, 0.2][..]].concat(),
            Laws {
                flow_stress: |gamma, rate, theta, _| {
                    voce(gamma)
                        * (1.0 + 0.1 * (rate / 0.01).max(1.0).ln())
                        * (1.0 - ((theta - 20.0) / 880.0).powf(1.1))
                },
                warming: 4.5,
                ..plain
            },
        ),
        (
            [STEEL_ELASTIC, HILL, &[503.0, 1e-14, 5.0, -0.5, 401.0, 4000.0, 30.0]].concat(),
            Laws {
                flow_stress: |_, rate, _, time| (rate * time.sqrt() / 1e-14).powf(0.2),
                backstress: [4000.0, 30.0],
                ..plain
            },
        ),
        (
            tables,
            Laws {
                flow_stress: |gamma, _, theta, _| voce(gamma) + (200.0 - voce(gamma)) * theta / 400.0,
                stiffness: |_, theta| 1.0 - theta / 800.0,
                ..plain
            },
        ),
        failing(&[651.0, 2.0, 0.06, -1.0, 0.02, 1.0], |s| (0.04 - 0.02 * triaxiality(s)).recip()),
        failing(&[652.0, 0.01, 0.03, 1.5, 0.0, 0.0, 0.0, 0.0, 0.0], |s| {
            (0.01 + 0.03 * (-1.5 * triaxiality(s)).exp()).recip()
        }),
        failing(&[653.0, 1.5, 0.05, 0.1, 0.3], |s| {
            let p = s.symmetric_eigenvalues();
            let hosford =
                (0.5 * (0..3).map(|i| (p[i] - p[(i + 1) % 3]).abs().powf(1.5)).sum::<f64>()).powf(1.0 / 1.5);
            ((hosford + 0.1 * (p.max() + p.min())) / (1.1 * 1.5f64.sqrt() * deviator(s).norm()))
                .powf(1.0 / 0.3)
                / 0.05
        }),
        failing(&[654.0, 15.0], |s| s.symmetric_eigenvalues().max().max(0.0) / 15.0),
    ]
}

#[test]
fn each_law_converges_at_first_order() {
    for (props, laws) in cases() {
        // Extrapolated, since these steps too are of first order.
        let [rough, close] = [20_000, 40_000].map(|steps| integrate(&laws, steps));
        let expected: Vec<_> = close.iter().zip(rough).map(|(close, rough)| 2.0 * close - rough).collect();
        let error = |steps: u32| {
            let (mut point, dt) =
                (Umat::new(&[&props, &[702.0, 0.0][..]].concat()), f64::from(steps).recip());
            let stresses = (1..=steps).map(|step| {
                point.dtemp = 300.0 * dt;
                (step, point.step(&gradient(f64::from(step) * dt), dt))
            });
            difference(
                &stresses.filter(|it| (4 * it.0) % steps == 0).flat_map(|it| it.1).collect::<Vec<_>>(),
                &expected,
            )
        };
        // Failure starts somewhere within an increment, so each error is the mean of several.
        let [coarse, fine] = [1, 8].map(|factor| (20..30).map(|n| error(4 * n * factor)).sum::<f64>() / 10.0);
        assert!(fine < 1e-3 && (5.0..13.0).contains(&(coarse / fine)), "{props:?}: {coarse:.2e}, {fine:.2e}");
    }
}
