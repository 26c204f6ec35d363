//! A call through MFront's generic interface, as its hosts make it.

use std::ffi::c_int;
use std::process::Command;
use std::ptr::null_mut;

use logplast_support::abi::{Point, Pointer, Umat};
use logplast_support::calculix::card;
use logplast_support::{repository, run};

use crate::workloads::{STEP, Workload, history};

#[repr(C)]
struct Data {
    message: Pointer,
    duration: f64,
    /// K, the step factor and the wave speed, and then the eight pointers of each side.
    pointers: [*mut f64; 19],
}

/// `measure` is 0 for σ and dσ/dF, 1 for S and dS/dE, and 2 for P and dP/dF.
pub fn workload(props: &[f64], measure: f64) -> Workload<'static> {
    let folder = repository("target/bench");
    let (deck, file) = (folder.join("steel.inp"), folder.join(format!("lib{}-{measure}.so", props.len())));
    std::fs::write(&deck, format!("*MATERIAL,NAME=@LOGPLAST_CCX@A\n{}", card(props))).expect("a file");
    run(Command::new(repository("target/release/logplast")).arg("behaviour").arg(deck).arg("-o").arg(&file));
    // SAFETY: the library only describes itself when it is loaded, and this is the symbol's type.
    let function = *unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(file).expect("the library")));
        library
            .get::<unsafe extern "C" fn(*mut Data) -> c_int>("logplast_Tridimensional")
            .expect("the symbol")
    };
    let kept = |values: &[f64]| values.to_vec().leak().as_mut_ptr();
    let (k, stress, zero) = (kept(&[0.0; 81]), kept(&[0.0; 9]), kept(&[0.0; 2]));
    let prepare = |index| {
        let (mut point, [past @ .., last]) =
            (Umat::new(&[props, &[702.0, 0.0]].concat()), history(index, STEP));
        past.iter().for_each(|f| _ = point.step(f, 1.0));
        let mut pointers = [null_mut(); 19];
        pointers[0] = k;
        for (side, f) in pointers[3..].chunks_mut(8).zip([point.dfgrd0, last]) {
            let gradient = kept(&[0, 4, 8, 3, 1, 6, 2, 7, 5].map(|at| f[at]));
            side.copy_from_slice(&[
                gradient,
                stress,
                zero,
                zero,
                kept(&point.statev),
                kept(&[0.0]),
                kept(&[0.0]),
                zero,
            ]);
        }
        Data { message: null_mut(), duration: 1.0, pointers }
    };
    let mut calls: Vec<_> = (0..crate::POINTS).map(prepare).collect();
    let run = move || {
        for call in &mut calls {
            // SAFETY: each array is as long as the interface says.
            unsafe {
                k.cast::<[f64; 3]>().write([4.0, measure, measure]);
                assert_eq!(function(call), 1);
            }
        }
    };
    Workload { points: crate::POINTS, run: Box::new(run) }
}
