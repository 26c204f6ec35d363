//! What the fuzz targets do with their bytes. The tests feed the same functions from a seed.

use std::ptr::null_mut;

use logplast::props::{BLOCKS, Role};

use crate::abi::{Ccx, STATE_LEN, Umat, logplast_batch, logplast_nstatv};
use crate::materials::{every_effect, every_sheet};
use crate::tensors::Tensor;

struct Bytes<'a>(std::slice::Iter<'a, u8>);

impl Bytes<'_> {
    fn byte(&mut self) -> u8 {
        self.0.next().copied().unwrap_or(0)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.byte()) % choices.len()]
    }

    /// Mostly `usual`, or near it, so that most calls get past the checks; now and then any bits at all.
    fn near(&mut self, usual: f64, spread: f64) -> f64 {
        let signed = |byte: u8| f64::from(byte as i8) / 128.0;
        match self.byte() {
            0..140 => usual,
            140..250 => usual + spread * signed(self.byte()),
            250..253 => (usual + spread) * signed(self.byte()) * 1e20f64.powf(signed(self.byte())),
            253 => self.pick(&[0.0, -0.0, -1.0, 1e-320, 1e-160, 1e50, 1e300, f64::INFINITY, f64::NAN]),
            _ => f64::from_bits(u64::from_le_bytes([(); 8].map(|()| self.byte()))),
        }
    }
}

/// Blocks with arbitrary values, and one increment if they are accepted. Returns whether they were.
pub fn constants(data: &[u8]) -> bool {
    let mut bytes = Bytes(data.iter());
    let mut props = vec![];
    let roles = [Some(Role::Elasticity), Some(Role::Hardening)].into_iter().chain([None; 6]);
    for role in roles.take(bytes.pick(&[1, 2, 3, 3, 4, 4, 5, 8])) {
        let block = bytes.pick(
            &BLOCKS.iter().filter(|block| role.is_none_or(|role| block.role == role)).collect::<Vec<_>>(),
        );
        props.push(bytes.near(block.tag.into(), 0.0));
        for constant in block.constants {
            let usual =
                [0.2, 1.0, 8.0].into_iter().find(|&value| constant.range.contains(value)).unwrap_or(0.0);
            props.push(bytes.near(usual, usual));
        }
        props.extend([1.0, 0.0].iter().filter(|_| block.is_table()).map(|&usual| bytes.near(usual, 0.0)));
    }
    props.truncate(props.len() - bytes.pick(&[0, 0, 0, 0, 0, 0, 0, 1]));
    // SAFETY: `props` has this length.
    let accepted = unsafe { logplast_nstatv(props.as_ptr(), props.len() as i32, 1) } > 0;
    increment(&props, 0.3, &mut bytes);
    accepted
}

/// A known material, slightly changed, with an arbitrary state and increment. Returns the status.
pub fn update(data: &[u8]) -> i32 {
    let mut bytes = Bytes(data.iter());
    let mut specimens = every_sheet();
    specimens.extend(every_effect());
    let mut specimen = specimens.swap_remove(usize::from(bytes.byte()) % specimens.len());
    let place = usize::from(bytes.byte()) % specimen.props.len();
    specimen.props[place] = bytes.near(specimen.props[place], 0.0);
    specimen.props.extend(bytes.pick(&[&[702.0, 0.0], &[702.0, 1.0]]));
    increment(&specimen.props, specimen.step, &mut bytes)
}

fn increment(props: &[f64], step: f64, bytes: &mut Bytes<'_>) -> i32 {
    let mut point = Umat { shape: bytes.pick(&[[3, 3, 6], [3, 1, 4], [2, 1, 3]]), ..Umat::new(props) };
    let parts = bytes.byte();
    let mut vary = |part: u8, values: &mut [f64], spread: f64| {
        values
            .iter_mut()
            .filter(|_| parts >> part & 1 == 1)
            .for_each(|value| *value = bytes.near(*value, spread));
    };
    vary(0, point.dfgrd1.as_mut_slice(), 4.0 * step);
    vary(1, point.dfgrd0.as_mut_slice(), step);
    vary(2, &mut point.statev[1..30], step);
    vary(3, &mut point.stress, 1.0 / step);
    vary(4, &mut point.dstran, step);
    vary(5, &mut point.statev[..1], 1e-300);
    for scalar in [
        &mut point.dtime,
        &mut point.temp,
        &mut point.dtemp,
        &mut point.spd,
        &mut point.celent,
        &mut point.time[1],
    ] {
        vary(6, std::slice::from_mut(scalar), 1.0);
    }

    let (before, n) = (point.clone(), point.shape[2] as usize);
    let (status, finite) = (point.call(), |values: &[f64]| values.iter().all(|value| value.is_finite()));
    assert!(finite(&point.ddsdde[..n * n]), "{before:?}");
    assert!(!crate::abi::last_error().contains("panicked"), "{before:?}");
    if status != 0 {
        let bits = |point: &Umat| (point.stress.map(f64::to_bits), point.statev.map(f64::to_bits));
        assert!(bits(&point) == bits(&before) && point.pnewdt < 1.0, "{before:?}");
    } else {
        // SAFETY: `props` has this length.
        let len = unsafe { logplast_nstatv(props.as_ptr(), props.len() as i32, (n == 3).into()) } as usize;
        let outputs = [
            &point.stress[..n],
            &point.statev[..len],
            &point.ddsddt[..n],
            &[point.sse, point.spd],
            &point.heat,
            &point.drplde[..n],
        ];
        assert!(finite(&outputs.concat()), "{before:?}");
    }
    other_symbols(props, &before);
    status
}

/// The same question through the batch, and through `CCX` where that would not end the process.
fn other_symbols(props: &[f64], point: &Umat) {
    const N: usize = 9;
    let gradients = [point.dfgrd1, Tensor::identity(), point.dfgrd0].repeat(N / 3);
    let (mut states, mut stresses, mut tangents, mut statuses) =
        (point.statev.repeat(N), [0.0; 9 * N], [0.0; 81 * N], [0; N]);
    let (len, state, options) =
        (props.len() as i32, states.as_mut_ptr(), 1 + 2 * i32::from(point.shape[2] == 3));
    // SAFETY: the arrays hold N points.
    unsafe {
        logplast_batch(
            props.as_ptr(),
            len,
            options,
            N,
            STATE_LEN as i32,
            point.dtime,
            gradients.as_ptr().cast(),
            [point.temp; N].as_ptr(),
            state,
            state,
            stresses.as_mut_ptr(),
            tangents.as_mut_ptr(),
            null_mut(),
            statuses.as_mut_ptr(),
        );
    }
    assert!(stresses.iter().chain(&tangents).all(|value| value.is_finite()), "{point:?}");

    if statuses[0] != 2 && point.shape[2] != 3 {
        let mut ccx = Ccx {
            xstateini: point.statev,
            dtime: point.dtime,
            ithermal: 1,
            t1l: point.temp,
            ..Ccx::new(props)
        };
        ccx.deform(&point.dfgrd1);
        ccx.call();
        assert!(
            ccx.stre.iter().chain(&ccx.stiff).chain(&ccx.xstate).all(|value| value.is_finite()),
            "{point:?}"
        );
    }
}
