//! Chaboche's law in a uniaxial test, where each branch has a closed form: X = ±C/b + (X₀ ∓ C/b) exp(−b Δγ).

use crate::fit::uniaxial::Uniaxial;

pub const MOST_BACKSTRESSES: usize = 8;

/// In terms of the test's own stress and plastic strain.
pub struct Chaboche {
    young: f64,
    k0: f64,
    /// Q and b.
    voce: [f64; 2],
    /// Each one's C and b.
    backstresses: Vec<[f64; 2]>,
}

/// The integral of exp(−rate s) up to `strain`, and that exponential there.
fn fading(rate: f64, strain: f64) -> (f64, f64) {
    let fall = (-rate * strain).exp_m1();
    (if rate > 0.0 { -fall / rate } else { strain }, 1.0 + fall)
}

impl Chaboche {
    /// From E, k0, Q, b, then each backstress's C and b. None if k would not stay above 0.
    pub fn new(constants: &[f64], uniaxial: &Uniaxial) -> Option<Self> {
        let factor = uniaxial.factor;
        let scaled = |pair: &[f64]| [pair[0] * factor * factor * uniaxial.weight, pair[1] * factor];
        let (k0, voce) = (constants[1] * factor, [constants[2] * factor, constants[3] * factor]);
        let backstresses = constants[4..].chunks(2).map(scaled).collect();
        (k0 + voce[0].min(0.0) > 0.0).then_some(Self { young: constants[0], k0, voce, backstresses })
    }

    /// The stress of the first loading, and its slope, at a plastic strain.
    fn first_loading(&self, plastic: f64) -> (f64, f64) {
        let terms = self.backstresses.iter().copied().chain([[self.voce[0] * self.voce[1], self.voce[1]]]);
        terms.fold((self.k0, 0.0), |sum, [modulus, rate]| {
            let (integral, left) = fading(rate, plastic);
            (sum.0 + modulus * integral, sum.1 + modulus * left)
        })
    }

    /// The least slope of the first loading, over E. Later branches fall less.
    pub fn least_slope(&self) -> f64 {
        let slopes = (0..60).map(|step| self.first_loading(1e-7 * 1.3f64.powi(step)).1);
        slopes.fold(f64::INFINITY, f64::min) / self.young
    }

    /// At each strain of a history.
    pub fn stresses(&self, strains: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        let count = self.backstresses.len();
        let (mut plastic, mut k, mut back) = (0.0, self.k0, [0.0; MOST_BACKSTRESSES]);
        strains.map(move |strain| {
            let relative = self.young * (strain - plastic) - back.iter().sum::<f64>();
            let (sign, excess) = (relative.signum(), relative.abs() - k);
            // Each term grows by its present slope times a fading integral. The last is k.
            let mut terms = [[0.0; 2]; MOST_BACKSTRESSES + 1];
            (0..count).for_each(|n| {
                terms[n] = [
                    self.backstresses[n][0] - self.backstresses[n][1] * sign * back[n],
                    self.backstresses[n][1],
                ]
            });
            terms[count] = [self.voce[1] * (self.k0 + self.voce[0] - k), self.voce[1]];
            let (mut flow, mut grown) = (0.0, [0.0; MOST_BACKSTRESSES + 1]);
            for _ in (0..50).take_while(|_| excess > 0.0) {
                let (mut left, mut slope) = (excess - self.young * flow, self.young);
                for (growth, [modulus, rate]) in grown.iter_mut().zip(&terms[..=count]) {
                    let (integral, fade) = if flow > 0.0 { fading(*rate, flow) } else { (0.0, 1.0) };
                    *growth = modulus * integral;
                    (left, slope) = (left - *growth, slope + modulus * fade);
                }
                if left.abs() < 1e-10 * self.k0 {
                    break;
                }
                flow = (flow + left / slope.max(0.1 * self.young)).max(0.1 * flow);
            }
            (0..count).for_each(|n| back[n] += sign * grown[n]);
            (plastic, k) = (plastic + sign * flow, k + grown[count]);
            self.young * (strain - plastic)
        })
    }
}
