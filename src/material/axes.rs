//! The material axes, as columns in the host's basis.

use super::block::{Law, block, part};
use crate::tensor::Mat3;

pub const LAW: Law<Mat3<f64>> = Law {
    block: block! {
        701 axes "material axes" [a1 a2 a3 b1 b2 b3: ANY]
            "axis 1 along a and axis 2 in the plane of a and b, relative to the host's orientation"
        role: Axes, has_direction: never, is_symmetric: always, state: [],
    },
    build: |v| {
        Mat3::frame(part(v, 0), part(v, 3))
            .ok_or_else(|| "a and b must be neither parallel nor zero".to_owned())
    },
};
