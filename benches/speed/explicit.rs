//! The VUMAT through its shim, as Abaqus/Explicit calls it for shells, beside a batch of the same points.

use std::ffi::c_int;

use logplast_support::abi::{Point, Pointer, Umat};
use logplast_support::tensors::{components, in_plane, stretch};
use logplast_support::{pointers, repository};

use crate::workloads::{Batch, Library, Records, Workload, history};

const BLOCK: usize = 136;
const STATE_LEN: usize = 11;

pub fn workloads<'a>(library: &'a Library, props: &[f64]) -> [Workload<'a>; 2] {
    let props = [props, &[703.0, 1.0]].concat();
    let prepare = |index| {
        let (mut point, [past @ .., last]) =
            (Umat::plane_stress(&props), history(index, 1e-5).map(|f| stretch(&in_plane(&f))));
        past.iter().for_each(|u| _ = point.step(u, 1.0));
        Umat { dfgrd1: last, ..point }
    };
    let flows = |point: &Umat| point.after(&point.dfgrd1).statev[0] > point.statev[0];
    let points: Vec<_> = (0..).map(prepare).filter(flows).take(BLOCK).collect();
    let records = Records {
        gradients: points.iter().flat_map(|point| point.dfgrd1.as_slice()).copied().collect(),
        states: points.iter().flat_map(|point| &point.statev[..STATE_LEN]).copied().collect(),
    };
    [vumat(&props, &points), library.batch_of(&props, records, Batch::Shell)]
}

fn vumat(props: &[f64], points: &[Umat]) -> Workload<'static> {
    type P = Pointer;
    #[rustfmt::skip]
    type Vumat = unsafe extern "C" fn(P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, usize);
    // SAFETY: the shim runs no code when it is loaded, and this is its type, with the hidden length of the name.
    let function = unsafe {
        let shim =
            libloading::Library::new(repository("target/bench/libvumat.so")).expect("run scripts/bench");
        *Box::leak(Box::new(shim)).get::<Vumat>("vumat_").expect("the symbol")
    };
    let columns = |len: usize, entry: &dyn Fn(&Umat, usize) -> f64| -> &'static mut [f64] {
        (0..len * BLOCK).map(|at| entry(&points[at % BLOCK], at / BLOCK)).collect::<Vec<_>>().leak()
    };
    let (start, end) =
        (columns(4, &|it, a| components(&it.dfgrd0)[a]), columns(4, &|it, a| components(&it.dfgrd1)[a]));
    let [old, new] = [(); 2].map(|()| columns(STATE_LEN, &|it, entry| it.statev[entry]));
    let [ones, zeros, strain, stress, internal, inelastic] =
        [1.0, 0.0, 0.0, 0.0, 0.0, 0.0].map(|value| columns(9, &|_, _| value));
    let [block, three, one, len, zero, count] =
        [BLOCK, 3, 1, STATE_LEN, 0, props.len()].map(|value| Box::leak(Box::new(value as c_int)));
    let props = props.to_vec().leak();
    let mut checked = false;
    let run = move || {
        let [block, three, one, len, zero, count] = pointers![*block, *three, *one, *len, *zero, *count];
        let [props, start, end, before, after] = pointers![props[0], start[0], end[0], old[0], new[0]];
        let [ones, zeros, strain, stress, internal, inelastic] =
            pointers![ones[0], zeros[0], strain[0], stress[0], internal[0], inelastic[0]];
        // SAFETY: these are the arguments of a VUMAT, each as long as it needs to be.
        #[rustfmt::skip]
        let () = unsafe {
            function(
                block, three, one, len, zero, count, zero, ones, ones, ones, zeros, zeros, ones, props, ones, strain, zeros,
                zeros, start, zeros, zeros, zeros, before, zeros, zeros, zeros, end, zeros, zeros, stress, after, internal,
                inelastic, 80,
            )
        };
        assert!(
            checked || (0..BLOCK).all(|point| new[point] > old[point]),
            "the points did not load as intended"
        );
        checked = true;
    };
    Workload { points: BLOCK, run: Box::new(run) }
}
