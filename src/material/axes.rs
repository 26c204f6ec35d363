//! The material axes, as columns in the host's basis.

use super::block::blocks;
use crate::tensor::Mat3;

blocks! {
    701 axes "material axes" [a1 a2 a3 b1 b2 b3: ANY]
        "axis 1 along a and axis 2 in the plane of a and b, relative to the host's orientation"
    role: Axes, nature: |_| PLAIN,
    install: |material, v, _| {
        set(&mut material.axes, Mat3::frame(v.part(0), v.part(3)).ok_or("a and b must be neither parallel nor zero")?)
    };
}
