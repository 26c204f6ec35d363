//! What a material's laws say without an increment: for plots, checks and fits.

use crate::material::Material;
use crate::material::surface::gauge;
use crate::tensor::{Mat3, Sym};

/// A point of the initial yield surface. Tensor components 11 22 33 12 13 23, in the host's basis.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct YieldPoint {
    /// The factor that puts the given stress on the surface.
    pub factor: f64,
    /// The flow direction n there.
    pub flow: [f64; 6],
}

impl Material {
    /// The flow stress k(γ) at rest, unless the material is hyperelastic.
    pub fn flow_stress(&self, gamma: f64) -> Option<f64> {
        self.plasticity.as_ref().map(|plasticity| plasticity.static_flow_stress(gamma.max(0.0)).0)
    }

    /// Where the ray through a stress T first yields, if it ever does.
    pub fn yield_point(&self, stress: [f64; 6]) -> Option<YieldPoint> {
        let (surface, k) = (&self.plasticity.as_ref()?.surface, self.flow_stress(0.0)?);
        let axes = self.axes.unwrap_or(Mat3::identity());
        let stress = Sym::from_components(stress).transformed(&axes.transpose());
        let potential = surface.potential(&stress);
        let (linear, beta) =
            surface.linear_term().map_or((Sym::zero(), 0.0), |term| (term.tensor, term.beta));
        let ratio = gauge((potential.equivalent / k).powi(2), linear.dot(&stress) / (k * k));
        let flow = (potential.gradient * ratio.recip()).plus(beta, &linear) * k.recip();
        let yields = ratio * k > 1e-12 * stress.dot(&stress).sqrt();
        yields.then(|| YieldPoint { factor: ratio.recip(), flow: flow.transformed(&axes).components() })
    }
}
