//! Counts the arithmetic of one point of a batch, by running the update on a number type that records it.
//! Like a compiler, it leaves out constant and unused results. `scripts/bench` prints the counts.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::points::{Points, Run};
use crate::tensor::Real;
use crate::tensor::simd::Task;
use crate::update::{Form, Settings};
use crate::{Material, Status};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// With or without an addition.
    Multiplication,
    Addition,
    /// Or a square root.
    Division,
    Other,
}

struct Operation {
    kind: Kind,
    operands: Vec<usize>,
    used: bool,
}

thread_local! {
    static TAPE: RefCell<Vec<Operation>> = const { RefCell::new(Vec::new()) };
}

/// A number, and its place on the tape unless it is a constant. Its two lanes hold the same point.
#[derive(Clone, Copy)]
struct Counted(f64, Option<usize>);

fn record(kind: Kind, value: f64, operands: &[Counted]) -> Counted {
    let inputs: Vec<_> = operands.iter().filter_map(|operand| operand.1).collect();
    let is_constant = inputs.is_empty() && !operands.is_empty();
    let times_one =
        operands.len() == 2 && operands.iter().any(|operand| operand.0 == 1.0 && operand.1.is_none());
    let kind = if kind == Kind::Multiplication && times_one { Kind::Other } else { kind };
    TAPE.with_borrow_mut(|tape| {
        tape.extend((!is_constant).then_some(Operation { kind, operands: inputs, used: false }));
        Counted(value, (!is_constant).then(|| tape.len() - 1))
    })
}

macro_rules! operators {
    ($($trait:ident $method:ident $kind:ident),*) => {$(
        impl $trait for Counted {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                record(Kind::$kind, self.0.$method(other.0), &[self, other])
            }
        }
        impl $trait<f64> for Counted {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.$method(Self(other, None))
            }
        }
    )*};
}
operators!(Add add Addition, Sub sub Addition, Mul mul Multiplication, Div div Division);

impl Neg for Counted {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, self.1)
    }
}

impl Real for Counted {
    type Mask = bool;
    type Single = f64;
    const LANES: usize = 2;

    fn splat(value: f64) -> Self {
        Self(value, None)
    }
    fn lane(self, _: usize) -> f64 {
        self.1.inspect(|&place| TAPE.with_borrow_mut(|tape| tape[place].used = true));
        self.0
    }
    fn set_lane(&mut self, _: usize, value: f64) {
        *self = record(Kind::Other, value, &[]);
    }
    fn fma(self, a: Self, b: Self) -> Self {
        record(Kind::Multiplication, self.0.mul_add(a.0, b.0), &[self, a, b])
    }
    fn sqrt(self) -> Self {
        record(Kind::Division, self.0.sqrt(), &[self])
    }
    fn abs(self) -> Self {
        Self(self.0.abs(), self.1)
    }
    fn copysign(self, sign: Self) -> Self {
        record(Kind::Other, self.0.copysign(sign.0), &[self, sign])
    }
    fn less(self, other: Self) -> bool {
        self.lane(0) < other.lane(0)
    }
    fn at_most(self, other: Self) -> bool {
        self.lane(0) <= other.lane(0)
    }
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        record(Kind::Other, if mask { yes.0 } else { no.0 }, &[yes, no])
    }
    fn shift_into_exponent(self) -> Self {
        Self(self.0.shift_into_exponent(), self.1)
    }
    fn split(self) -> (Self, Self) {
        (Self(self.0.split().0, self.1), Self(self.0.split().1, self.1))
    }
    fn load<const N: usize>(records: &[f64], _: usize) -> [Self; N] {
        std::array::from_fn(|at| record(Kind::Other, records[at], &[]))
    }
    fn store<const N: usize>(values: &[Self; N], records: &mut [f64], _: usize, mask: bool) {
        f64::store(&values.map(|value| value.lane(0)), records, 0, mask);
    }
    fn compiled<T>(body: impl FnOnce() -> T) -> T {
        body()
    }
}

/// The stress of a plastic increment of the benchmark's Hill material, on the number type `R`.
fn hill_increment<R: Real>(with_tangent: bool) -> [f64; 6] {
    let elastic =
        [102.0, 210e3, 190e3, 200e3, 0.28, 0.3, 0.32, 76e3, 80e3, 72e3, 701.0, 2.0, 1.0, 0.5, -1.0, 2.0, 0.3];
    let plastic = [202.0, 1.0, 0.9, 1.1, 0.8, 1.2, 0.95, 302.0, 450.0, 265.0, 16.93, 129.24];
    let material = Material::new(&[&elastic[..], &plastic].concat()).unwrap();
    let (mut stress, mut tangent) = ([0.0; 12], [0.0; 72]);
    let points = &mut Points {
        deformation: &[1.006, -0.001, 0.003, 0.005, 0.997, -0.002, -0.002, 0.004, 0.997].repeat(2),
        state: &mut [0.0; 20],
        state_stride: 10,
        stress: &mut stress,
        tangent: with_tangent.then_some(&mut tangent),
        status: &mut [Status::Success; 2],
        ..Points::default()
    };
    Run { material: &material, settings: &Settings::new(&material, Form::Cauchy, 1.0), points }.run::<R>();
    std::array::from_fn(|a| stress[a])
}

#[test]
fn a_batch_without_tangents_does_not_compute_them() {
    let [with_tangent, stress_only] = [true, false].map(|with_tangent| {
        let (counted, plain) = (hill_increment::<Counted>(with_tangent), hill_increment::<f64>(with_tangent));
        assert!((0..6).all(|a| (counted[a] / plain[a] - 1.0).abs() < 1e-10));
        let mut tape = TAPE.take();
        for place in (0..tape.len()).rev() {
            let (earlier, [operation, ..]) = tape.split_at_mut(place) else { unreachable!() };
            operation.operands.iter().for_each(|&operand| earlier[operand].used |= operation.used);
        }
        let counts = [Kind::Multiplication, Kind::Addition, Kind::Division]
            .map(|kind| tape.iter().filter(|operation| operation.used && operation.kind == kind).count());
        println!("\noperations {} {} {}", counts[0], counts[1], counts[2]);
        counts[0]
    });
    assert!(stress_only > 0 && 3 * stress_only < 2 * with_tangent);
}
