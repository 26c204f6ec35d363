//! Random metals, as closed forms that share nothing with the library.

use fastrand::Rng;

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub fn log_between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    between(rng, low.ln(), high.ln()).exp()
}

/// Nearly normal, with a standard deviation of 1.
pub fn normal(rng: &mut Rng) -> f64 {
    (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0
}

/// Where a rising function passes zero.
pub fn root(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..44 {
        let middle = 0.5 * (low + high);
        *(if function(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}

fn voce(size: f64, rate: f64, gamma: f64) -> f64 {
    size * (1.0 - (-rate * gamma).exp())
}

pub struct Metal {
    pub kind: &'static str,
    pub young: f64,
    pub k: Box<dyn Fn(f64) -> f64>,
}

fn young_and_yield(rng: &mut Rng) -> (f64, f64) {
    let young = [70e3, 115e3, 200e3][rng.usize(..3)] * between(rng, 0.95, 1.05);
    (young, young * log_between(rng, 0.001, 0.007))
}

impl Metal {
    pub fn random(rng: &mut Rng) -> Self {
        let (young, k0) = young_and_yield(rng);
        let [q, b, h, n] =
            [(0.3, 1.0), (6.0, 25.0), (0.0, 0.5), (0.08, 0.3)].map(|(low, high)| between(rng, low, high));
        let [knee, sharpness, plateau] =
            [(0.15, 0.5), (300.0, 1500.0), (0.008, 0.03)].map(|(low, high)| between(rng, low, high));
        let (kind, shape): (_, Box<dyn Fn(f64) -> f64>) = match rng.usize(..7) {
            0 => ("sharp knee", Box::new(move |g| 1.0 + voce(q, b, g) + h * g)),
            1 => ("power law", Box::new(move |g| (1.0 + g / (0.5 * plateau)).powf(n))),
            2 => (
                "round knee",
                Box::new(move |g| 1.0 + voce(knee, sharpness, g) + voce(0.5 * q, b, g) + h * g),
            ),
            3 => (
                "plateau",
                Box::new(move |g| 1.0 + voce(q, b, (g - plateau).max(0.0)) + h * (g - plateau).max(0.0)),
            ),
            4 => (
                "strong hardening",
                Box::new(move |g| {
                    1.0 + voce(knee, sharpness, g) + voce(4.0 + 4.0 * q, 0.1 * b, g) + 3.0 * h * g
                }),
            ),
            5 => ("saturation", Box::new(move |g| 1.0 + voce(0.5 * q, 3.0 * b, g))),
            _ => ("steep start", Box::new(move |g: f64| 1.0 + 2.0 * q * g.powf(0.2 + n))),
        };
        let k0 = if kind == "strong hardening" { k0.min(0.0015 * young) } else { k0 };
        Self { kind, young, k: Box::new(move |gamma| k0 * shape(gamma)) }
    }

    /// The plastic strain at which tension has its largest load, after any plateau.
    pub fn neck(&self) -> f64 {
        let load = |gamma: &f64| (self.k)(*gamma) * (-gamma - (self.k)(*gamma) / self.young).exp();
        (1..=2000).map(|step| 5e-4 * f64::from(step)).max_by(|a, b| load(a).total_cmp(&load(b))).unwrap()
    }
}

/// Chaboche's law.
pub struct Cyclic {
    pub young: f64,
    pub k0: f64,
    pub voce: [f64; 2],
    /// Each one's size at saturation, and its rate.
    pub backstresses: [[f64; 2]; 2],
}

impl Cyclic {
    pub fn random(rng: &mut Rng) -> Self {
        let (young, k0) = young_and_yield(rng);
        let k0 = k0.min(0.004 * young);
        let fast = [k0 * between(rng, 0.2, 0.7), log_between(rng, 150.0, 900.0)];
        let slow = [k0 * between(rng, -0.2, 0.6).max(0.0), log_between(rng, 15.0, 80.0)];
        let voce = [k0 * between(rng, -0.2, 0.5), log_between(rng, 1.0, 20.0)];
        Self { young, k0, voce, backstresses: [fast, slow] }
    }

    pub fn yield_strain(&self) -> f64 {
        self.k0 / self.young
    }

    pub fn stresses(&self, strains: &[f64]) -> Vec<f64> {
        let (mut plastic, mut gamma, mut back) = (0.0, 0.0, [0.0; 2]);
        let stress = |&strain: &f64| {
            let sign = f64::signum(self.young * (strain - plastic) - back[0] - back[1]);
            let moved = |flow: f64| {
                [0, 1].map(|n| {
                    back[n] + voce(sign * self.backstresses[n][0] - back[n], self.backstresses[n][1], flow)
                })
            };
            let flow = root(0.0, 0.1, |flow| {
                let k = self.k0 + voce(self.voce[0], self.voce[1], gamma + flow);
                k - sign * (self.young * (strain - plastic - sign * flow) - moved(flow).iter().sum::<f64>())
            });
            (back, plastic, gamma) = (moved(flow), plastic + sign * flow, gamma + flow);
            self.young * (strain - plastic)
        };
        strains.iter().map(stress).collect()
    }
}
