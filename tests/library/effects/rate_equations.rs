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

pub fn voce(gamma: f64) -> f64 {
    450.0 + 265.0 * (1.0 - (-16.93 * gamma).exp()) + 129.24 * gamma
}

pub fn hill(s: &Tensor) -> f64 {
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

pub fn gradient(time: f64) -> Tensor {
    let first = Tensor::new(0.06, 0.08, 0.0, -0.02, -0.04, 0.03, 0.02, 0.0, -0.019);
    (Tensor::new(0.0, 0.0, 0.07, 0.06, 0.03, 0.0, 0.0, -0.04, -0.03) * time * time).exp()
        * (first * time).exp()
}

pub fn elastic(strain: &Tensor) -> Tensor {
    strain * (206_900.0 / 1.29) + Tensor::identity() * (206_900.0 * 0.29 / (1.29 * 0.42) * strain.trace())
}

/// By differences.
pub fn normal(surface: impl Fn(&Tensor) -> f64, at: &Tensor) -> Tensor {
    symmetric(std::array::from_fn(|a| {
        (surface(&(at + unit_strain(a) * 1e-3)) - surface(&(at - unit_strain(a) * 1e-3))) / 2e-3
    }))
}

/// Fe, with its logarithmic strain and the eigensystem of Ce.
pub struct Kinematics {
    fe: Tensor,
    pub strain: Tensor,
    eigen: nalgebra::SymmetricEigen<f64, nalgebra::U3>,
}

impl Kinematics {
    pub fn new(fe: Tensor) -> Self {
        let eigen = (fe.transpose() * fe).symmetric_eigen();
        let logarithms = Tensor::from_diagonal(&eigen.eigenvalues.map(|square| 0.5 * square.ln()));
        Self { fe, strain: eigen.eigenvectors * logarithms * eigen.eigenvectors.transpose(), eigen }
    }

    /// Each component in the eigenbasis, times a function of ln[x, y] and of x + y.
    fn weighted(&self, tensor: &Tensor, factor: impl Fn(f64, f64) -> f64) -> Tensor {
        let (squares, axes) = (self.eigen.eigenvalues, self.eigen.eigenvectors);
        let weight = |x: f64, y: f64| {
            factor(if (x - y).abs() < 1e-9 { 2.0 / (x + y) } else { (x / y).ln() / (x - y) }, x + y)
        };
        axes * (axes.transpose() * tensor * axes)
            .map_with_location(|i, j, it| it * weight(squares[i], squares[j]))
            * axes.transpose()
    }

    pub fn cauchy(&self, stress: &Tensor) -> [f64; 6] {
        components(
            &(self.fe * self.weighted(stress, |slope, _| slope) * self.fe.transpose()
                / self.fe.determinant()),
        )
    }

    /// The factor on Fp⁻¹ that takes `flow` from the strain, without plastic spin.
    pub fn relaxation(&self, flow: &Tensor) -> Tensor {
        (-self.weighted(flow, |slope, sum| 2.0 / (sum * slope))).exp()
    }
}

/// The largest Δγ, up to `high`, after which the point still yields.
pub fn bisect(mut high: f64, yields: impl Fn(f64) -> bool) -> f64 {
    let mut low = 0.0;
    for _ in 0..30 {
        let middle = 0.5 * (low + high);
        *(if yields(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

/// The Cauchy stress at each quarter of the time.
fn integrate(laws: &Laws, steps: u32) -> Vec<f64> {
    let (dt, [c, b]) = (f64::from(steps).recip(), laws.backstress);
    let (mut inverse_plastic, mut back) = (Tensor::identity(), Tensor::zeros());
    let (mut gamma, mut rise, mut omega, mut damage, mut stresses) = (0.0, 0.0, 0.0, 0.0, vec![]);
    for step in 1..=steps {
        let time = f64::from(step) * dt;
        let (at, temperature) =
            (Kinematics::new(gradient(time) * inverse_plastic), 20.0 + 300.0 * time + rise);
        let strain = at.strain;
        let normal = normal(laws.surface, &(elastic(&strain) * (laws.stiffness)(gamma, temperature) - back));
        let stress =
            |flow: f64| elastic(&(strain - normal * flow)) * (laws.stiffness)(gamma + flow, temperature);
        let moved = |flow: f64| back + (normal * (2.0 / 3.0 * c) - back * b) * flow;
        // φ is homogeneous, so that it is n:ξ near this stress.
        let yields = |flow: f64| {
            normal.dot(&(stress(flow) - moved(flow)))
                > (laws.flow_stress)(gamma + flow, flow / dt, temperature, time)
        };
        let flow = bisect(dt, yields);

        let (stress, moved) = (stress(flow), moved(flow));
        damage += if omega >= 1.0 { flow / laws.displacement } else { 0.0 };
        omega += flow * (laws.growth)(&stress);
        (gamma, back, rise) =
            (gamma + flow, moved, rise + laws.warming * (1.0 - damage) * stress.dot(&normal) * flow);
        inverse_plastic *= at.relaxation(&(normal * flow));
        if (4 * step) % steps == 0 {
            stresses.extend(at.cauchy(&(stress * (1.0 - damage))));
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

#[track_caller]
pub fn assert_first_order(
    props: &[f64],
    gradient: impl Fn(f64) -> Tensor,
    integrate: impl Fn(u32) -> Vec<f64>,
) {
    // Extrapolated, since these steps too are of first order.
    let [rough, close] = [20_000, 40_000].map(integrate);
    let expected: Vec<_> = close.iter().zip(rough).map(|(close, rough)| 2.0 * close - rough).collect();
    let error = |steps: u32| {
        let (mut point, dt) = (Umat::new(&[props, &[702.0, 0.0]].concat()), f64::from(steps).recip());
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
    let [coarse, fine] = [2, 16].map(|factor| (20..30).map(|n| error(4 * n * factor)).sum::<f64>() / 10.0);
    assert!(fine < 1e-3 && (5.0..13.0).contains(&(coarse / fine)), "{props:?}: {coarse:.2e}, {fine:.2e}");
}

#[test]
fn each_law_converges_at_first_order() {
    for (props, laws) in cases() {
        assert_first_order(&props, gradient, |steps| integrate(&laws, steps));
    }
}
