//! `logplast_umat` as Elmer calls it. `tests/mfront` runs the real code_aster and Kratos.

use logplast_support::abi::{Point, Umat, last_error};
use logplast_support::assert_close;
use logplast_support::materials::*;
use logplast_support::tensors::*;

/// With a global F, Green's strain, and no reading of PNEWDT. `order` has the places of its components.
fn elmer_call(point: &Umat, f: &Tensor, order: &[usize]) -> (Umat, i32) {
    let listed = |f: &Tensor| {
        let strain = components(&green(f));
        std::array::from_fn(|at| order.get(at).map_or(0.0, |&a| strain[a] * if a < 3 { 1.0 } else { 2.0 }))
    };
    let (stran, end): ([f64; 6], [f64; 6]) = (listed(&point.dfgrd0), listed(f));
    let shape = [3, order.len() as i32 - 3, order.len() as i32];
    let dstran = std::array::from_fn(|at| end[at] - stran[at]);
    let mut next = Umat { shape, stran, dstran, dfgrd1: *f, ..point.clone() };
    let status = next.call();
    (Umat { dfgrd0: *f, ..next }, status)
}

const SOLID: &[usize] = &[0, 1, 2, 3, 4, 5];
const PLANE: &[usize] = &[0, 1, 2, 3];
const RING: &[usize] = &[0, 1, 2, 4];

#[test]
fn elmer_gets_the_stress_in_its_order_and_the_slope_in_greens_strain() {
    let about_axis_2 = [701.0, 2.0, 0.0, 1.0, 0.0, 1.0, 0.0];
    for (order, axes, end) in [
        (SOLID, TURNED, Tensor::new(1.1, 0.3, 0.1, -0.1, 0.9, 0.05, 0.0, 0.2, 1.02)),
        (
            PLANE,
            &[701.0, 2.0, 1.0, 0.0, 0.0, 1.0, 0.0],
            Tensor::new(1.1, 0.3, 0.0, 0.1, 0.93, 0.0, 0.0, 0.0, 1.0),
        ),
        (RING, &about_axis_2, Tensor::new(1.1, 0.0, 0.3, 0.0, 0.95, 0.0, -0.1, 0.0, 0.93)),
        // A tube that is held at both ends, whose F is also that of a plane.
        (RING, &about_axis_2, diagonal([0.9, 1.11, 1.0])),
    ] {
        let props = [&hill_steel(), axes].concat();
        let start = (end + Tensor::identity()) / 2.0;
        let (point, _) = elmer_call(&Umat::new(&[&props[..], &[704.0]].concat()), &start, order);
        let (next, status) = elmer_call(&point, &end, order);
        assert_eq!(status, 0, "{}", last_error());

        let reference = Umat::new(&[&props[..], &[702.0, 0.0]].concat()).after(&start);
        let stress = |f: &Tensor| {
            let all = reference.clone().step(f, 1.0);
            order.iter().map(|&a| all[a]).collect::<Vec<_>>()
        };
        assert!(stress(&end)[3].abs() > 1.0);
        assert_close!(next.stress[..order.len()].to_vec(), stress(&end), 1e-13);
        for (column, &b) in next.ddsdde.chunks(order.len()).zip(order) {
            // The change of F that has this dE and no spin.
            let change = inverse(&end).transpose() * unit_strain(b) * 1e-6;
            let (above, below) = (stress(&(end + change)), stress(&(end - change)));
            let slope: Vec<_> =
                above.iter().zip(below).map(|(above, below)| (above - below) / 2e-6).collect();
            assert_close!(column.to_vec(), slope, 1e-6);
        }
    }
}

#[test]
fn elmer_is_stopped_where_it_would_go_on_with_a_wrong_stress() {
    let refusal = |blocks: &[f64], f: Tensor, order| {
        assert_eq!(elmer_call(&Umat::new(&[&steel(), blocks].concat()), &f, order).1, 2);
        last_error()
    };
    assert!(refusal(&[704.0], diagonal([1.0, 1.0, -1.0]), SOLID).contains("Take smaller time steps"));
    assert!(refusal(&[702.0, 1.0], shear(0.01), SOLID).contains("card --host elmer"));
    let across = Tensor::new(1.0, 0.0, 0.01, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);
    assert!(refusal(&[702.0, 0.0], across, RING).contains("card --host elmer"));
    assert!(refusal(&[704.0], across * shear(0.01), RING).contains("shears across that plane"));
    assert!(refusal(&[704.0, 654.0, 100.0, 661.0, 0.1], shear(0.01), SOLID).contains("the element's length"));
}
