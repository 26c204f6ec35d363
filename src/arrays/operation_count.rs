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

/// Inlined into every operation of the kernel, this would take minutes to compile.
#[inline(never)]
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
            #[inline(never)]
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
    crate::tensor::without_slopes!();

    fn splat(value: f64) -> Self {
        Self(value, None)
    }
    #[inline(never)]
    fn lane(self, _: usize) -> f64 {
        self.1.inspect(|&place| TAPE.with_borrow_mut(|tape| tape[place].used = true));
        self.0
    }
    fn set_lane(&mut self, _: usize, value: f64) {
        *self = record(Kind::Other, value, &[]);
    }
    #[inline(never)]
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
    #[inline(never)]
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

const STEEL: &[f64] = &[101.0, 206_900.0, 0.29, 302.0, 450.0, 265.0, 16.93, 129.24];
#[rustfmt::skip]
const HILL: &[f64] = &[
    102.0, 210e3, 190e3, 200e3, 0.28, 0.3, 0.32, 76e3, 80e3, 72e3, 202.0, 1.0, 0.9, 1.1, 0.8, 1.2, 0.95,
    302.0, 450.0, 265.0, 16.93, 129.24,
];
const TURNED: &[f64] = &[701.0, 2.0, 1.0, 0.5, -1.0, 2.0, 0.3];
const CHABOCHE: &[f64] = &[401.0, 60e3, 600.0, 401.0, 4e3, 30.0];
const ALUMINIUM: &[f64] = &[101.0, 70e3, 0.33, 303.0, 646.0, 0.025, 0.227];
const YLD2000: &[f64] = &[206.0, 8.0, 0.4865, 1.3783, 0.7536, 1.0246, 1.0363, 0.9036, 1.2321, 1.4858];
#[rustfmt::skip]
const YLD2004: &[f64] = &[
    205.0, 8.0, -0.07, 0.94, 0.08, 1.0, 0.52, 1.36, 0.95, 1.07, 1.02, 0.98, 0.48, 0.58, 0.87, 1.15, -0.08, 1.4, 1.15, 1.05,
];

/// The stress of a plastic increment of 0.7 %, after five in another direction, on the number type `R`.
fn increment<R: Real>(props: &[f64], plane_stress: bool, with_tangent: bool) -> [f64; 6] {
    let material = Material::new(props).unwrap();
    let settings = &Settings { plane_stress, ..Settings::new(&material, Form::Cauchy, 1.0) };
    let (mut state, mut stress, mut tangent) = ([0.0; 48], [0.0; 12], [0.0; 72]);
    let change = [0.006, -0.001, 0.003, 0.005, -0.003, -0.002, -0.002, 0.004, -0.003];
    for step in 1..=6 {
        let mut f: [f64; 9] = std::array::from_fn(|at| f64::from(at % 4 == 0) + change[at] * f64::from(step));
        f[3] += if step == 6 { 0.002 } else { 0.0 };
        let points = &mut Points {
            deformation: &f.repeat(2),
            state: &mut state,
            state_stride: 24,
            stress: &mut stress,
            tangent: with_tangent.then_some(&mut tangent),
            status: &mut [Status::Success; 2],
            ..Points::default()
        };
        let run = Run { material: &material, settings, points };
        if step < 6 { run.run::<f64>() } else { run.run::<R>() }
    }
    std::array::from_fn(|a| stress[a])
}

/// Multiplications, additions, divisions, and the cycles of the longest chain in which each needs the one before.
fn count(props: &[f64], plane_stress: bool, with_tangent: bool) -> [usize; 4] {
    let counted = increment::<Counted>(props, plane_stress, with_tangent);
    let plain = increment::<f64>(props, plane_stress, with_tangent);
    assert!((0..6).all(|a| (counted[a] - plain[a]).abs() < 1e-10 * plain[0].abs()));
    let mut tape = TAPE.take();
    for place in (0..tape.len()).rev() {
        let (earlier, [operation, ..]) = tape.split_at_mut(place) else { unreachable!() };
        operation.operands.iter().for_each(|&operand| earlier[operand].used |= operation.used);
    }
    let mut ready = Vec::<usize>::new();
    for Operation { kind, operands, used } in &tape {
        let latency = [4, 3, 15, 0][*kind as usize];
        ready.push(if *used { latency + operands.iter().map(|&at| ready[at]).max().unwrap_or(0) } else { 0 });
    }
    let of = |kind| tape.iter().filter(|operation| operation.used && operation.kind == kind).count();
    [of(Kind::Multiplication), of(Kind::Addition), of(Kind::Division), ready.into_iter().max().unwrap_or(0)]
}

#[test]
fn a_batch_without_tangents_does_not_compute_them() {
    let rows = [
        ("orthotropic Hill", [HILL, TURNED].concat(), false, true),
        ("the same, stress only", [HILL, TURNED].concat(), false, false),
        ("von Mises", STEEL.to_vec(), false, true),
        ("von Mises, two backstresses", [STEEL, CHABOCHE].concat(), false, true),
        ("Hill, plane stress", HILL.to_vec(), true, true),
        ("Yld2000-2d", [ALUMINIUM, YLD2000].concat(), true, true),
        ("Yld2004-18p, stress only", [ALUMINIUM, YLD2004].concat(), false, false),
    ];
    let multiplications = rows.map(|(name, props, plane_stress, with_tangent)| {
        let counts = count(&props, plane_stress, with_tangent);
        println!("\noperations {name} | {}", counts.map(|count| count.to_string()).join(" | "));
        counts[0]
    });
    assert!(multiplications[1] > 0 && 3 * multiplications[1] < 2 * multiplications[0]);
}
