//! What calls do to the heap, counted for each thread by the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use logplast::{Batch, Material, Status};
use logplast_support::abi::{Ccx, Point, Umat};
use logplast_support::driver::history;
use logplast_support::materials::*;
use logplast_support::tensors::shear;

thread_local! {
    /// The number of allocations, and the bytes in use.
    static HEAP: Cell<(usize, isize)> = const { Cell::new((0, 0)) };
}

struct Counting;

// SAFETY: passes everything on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HEAP.set((HEAP.get().0 + 1, HEAP.get().1 + layout.size() as isize));
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HEAP.set((HEAP.get().0, HEAP.get().1 - layout.size() as isize));
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_call_with_a_known_material_allocates_nothing() {
    for specimen in every_law().into_iter().map(|specimen| specimen.with(&[702.0, 1.0])) {
        let (path, material) = (history(1, &specimen, 3, true), Material::new(&specimen.props).unwrap());
        let (props, other) = (&specimen.props, steel());
        let mut points: [Box<dyn Point>; 4] = [
            Box::new(Umat::new(props)),
            Box::new(Ccx::new(&other)),
            Box::new(Umat::plane_stress(props)),
            Box::new(Ccx::new(props)),
        ];
        let (gradients, mut states) = (path[0].as_slice().repeat(19), [0.0; 40 * 19]);
        let (mut stresses, mut statuses) = ([0.0; 6 * 19], [Status::Success; 19]);
        points.iter_mut().for_each(|point| _ = point.step(&path[0], 1.0));

        let before = HEAP.get().0;
        points.iter_mut().for_each(|point| path.iter().for_each(|f| _ = point.step(f, 1.0)));
        material.update_batch(Batch::new(&gradients, &mut states, &mut stresses, &mut statuses)).unwrap();
        assert!(before > 0 && HEAP.get().0 == before, "{}", specimen.name);
    }
}

fn assert_flat_over(calls: usize) {
    let mut point = Umat {
        dfgrd1: shear(1e-3),
        ..Umat::new(&[STEEL_ELASTIC, &[301.0, 300.0, 0.0, 702.0, 0.0]].concat())
    };
    let mut early = 0;
    for call in 0..calls {
        (point.props[1], point.stress) = (2e5 + 1e-3 * call as f64, [0.0; 6]);
        assert_eq!(point.call(), 0);
        early = if call == 1000 { HEAP.get().1 } else { early };
    }
    assert_eq!(HEAP.get().1, early);
}

#[test]
fn memory_stays_flat_when_the_constants_change_at_every_call() {
    assert_flat_over(20_000);
}

#[test]
#[ignore = "SKIPPED: takes half a minute; scripts/test runs it"]
fn over_ten_million_calls_too() {
    assert_flat_over(10_000_000);
}
