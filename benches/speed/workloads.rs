//! The work that is timed: one more increment for points with different non-coaxial histories, through
//! the shared libraries as a host calls them.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use logplast::Material;
use logplast_support::abi::{
    BatchFunction, Ccx, CcxFunction, Point, Pointer, Umat, UmatFunction, call_ccx, call_umat,
};
use logplast_support::handle::{Increment, NewFunction, UpdateFunction};
use logplast_support::stated::StatedFunction;
use logplast_support::tensors::{Tensor, components, deviator, green, in_plane, random};
use logplast_support::{necking, pointers, repository};

pub const STEP: f64 = 0.005;

pub struct Workload<'a> {
    pub points: usize,
    pub run: Box<dyn FnMut() + 'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Batch {
    Tangent,
    StressOnly,
    FirstPiola,
    Shell,
}

pub struct Records {
    pub gradients: Vec<f64>,
    pub states: Vec<f64>,
}

pub struct Library {
    logplast: libloading::Library,
    calculix: libloading::Library,
}

/// Ten gradients of a history, then the timed one. Each increment has an equivalent strain of 0.5 % and
/// turns by as much; their directions wander, and the timed one has the size `last`.
pub fn history(point: usize, last: f64) -> [Tensor; 11] {
    let mut rng = fastrand::Rng::with_seed(point as u64);
    let (trend, mut f, mut velocity) = (random(&mut rng, 1.0), Tensor::identity(), Tensor::zeros());
    std::array::from_fn(|step| {
        let size = if step < 10 { STEP } else { last };
        if size == STEP {
            velocity = deviator(&(trend + random(&mut rng, 0.3)));
        }
        f = (velocity * (size * 1.5f64.sqrt() / velocity.symmetric_part().norm())).exp() * f;
        f
    })
}

fn calculix_points(props: impl Fn(usize) -> Vec<f64>, count: usize, loading: bool) -> Vec<Ccx> {
    let prepare = |index| {
        let (mut point, [past @ .., last]) =
            (Ccx::new(&props(index)), history(index, if loading { STEP } else { -0.1 * STEP }));
        // Only a material with tables is told its temperature, which differs from point to point.
        (point.ithermal, point.t1l) = (point.props.contains(&901.0).into(), 20.0 + index as f64);
        (point.iorien, point.orab) = (1, [2.0, 1.0, 0.5, -1.0, 2.0, 0.3, 1.0]);
        past.iter().for_each(|f| _ = point.step(f, 1.0));
        point.deform(&last);
        point
    };
    (0..count).map(prepare).collect()
}

/// Calls each point with arguments that are gathered beforehand, after checking what the call does.
fn each_point<'a, P: 'a, const N: usize>(
    mut points: Vec<P>,
    arguments: impl Fn(&mut P) -> [Pointer; N],
    call: impl Fn([Pointer; N]) + 'a,
    as_intended: impl Fn(&P) -> bool,
) -> Workload<'a> {
    let calls: Vec<_> = points.iter_mut().map(arguments).collect();
    calls.iter().for_each(|&arguments| call(arguments));
    assert!(points.iter().all(as_intended), "a point did not load or unload as intended");
    let count = points.len();
    let run = move || {
        let _keep_alive = &points;
        calls.iter().for_each(|&arguments| call(arguments));
    };
    Workload { points: count, run: Box::new(run) }
}

impl Library {
    pub fn load(path: &str) -> Self {
        // SAFETY: neither library runs code when it is loaded.
        let open = |path| unsafe { libloading::Library::new(repository(path)) }.expect("run scripts/bench");
        Self { logplast: open(path), calculix: open("target/calculix/src/libincplas.so") }
    }

    /// As a CalculiX that does not know logplast calls it.
    pub fn ccx(&self, props: &[f64], count: usize, loading: bool) -> Workload<'_> {
        self.ccx_with(|_| props.to_vec(), count, loading)
    }

    /// The same with each point's own constants.
    pub fn ccx_with(&self, props: impl Fn(usize) -> Vec<f64>, count: usize, loading: bool) -> Workload<'_> {
        // SAFETY: this is the symbol's type.
        let function = *unsafe { self.logplast.get::<CcxFunction>("CCX") }.expect("the symbol");
        // SAFETY: `Ccx` holds CalculiX's arguments.
        let call = move |arguments| unsafe { call_ccx(function, arguments) };
        let as_intended =
            |point: &Ccx| (point.xstate[0] > point.xstateini[0]) == loading && point.pnewdt < 0.0;
        each_point(calculix_points(props, count, loading), Ccx::arguments, call, as_intended)
    }

    /// As our CalculiX calls it.
    pub fn stated(&self, props: &[f64]) -> Workload<'_> {
        // SAFETY: this is the symbol's type.
        let function =
            *unsafe { self.logplast.get::<StatedFunction>("logplast_calculix") }.expect("the symbol");
        let arguments = |point: &mut Ccx| [Box::into_raw(Box::new(point.stated())).cast()];
        // SAFETY: the struct points into its `Ccx`.
        let call = move |[point]: [Pointer; 1]| _ = unsafe { function(point.cast()) };
        let as_intended = |point: &Ccx| point.xstate[0] > point.xstateini[0];
        each_point(calculix_points(|_| props.to_vec(), crate::POINTS, true), arguments, call, as_intended)
    }

    /// A UMAT overwrites its state, so the time includes putting the old one back, as a host must.
    pub fn umat(&self, props: &[f64], plane_stress: bool) -> Workload<'_> {
        // SAFETY: this is the symbol's type.
        let function = *unsafe { self.logplast.get::<UmatFunction>("logplast_umat") }.expect("the symbol");
        let len = Material::new(props).expect("valid constants").state_len(true);
        let prepare = |index| {
            let props = [props, &[702.0, 0.0]].concat();
            let mut point = if plane_stress { Umat::plane_stress(&props) } else { Umat::new(&props) };
            let [past @ .., last] = history(index, STEP).map(|f| if plane_stress { in_plane(&f) } else { f });
            past.iter().for_each(|f| _ = point.step(f, 1.0));
            point.dfgrd1 = last;
            point
        };
        // The old state waits in the place of PREDEF, which is never read.
        let arguments = |point: &mut Umat| {
            let mut arguments = point.arguments();
            arguments[16] = Box::into_raw(Box::new(point.statev)).cast();
            arguments
        };
        // SAFETY: `Umat` holds Abaqus's arguments, and both states have this length.
        let call = move |arguments: [Pointer; 37]| unsafe {
            arguments[1].cast::<f64>().copy_from_nonoverlapping(arguments[16].cast(), len);
            call_umat(function, arguments);
        };
        let mut points: Vec<_> = (0..crate::POINTS).map(prepare).collect();
        // A sheet that happens to unload is left out.
        points.retain(|point| point.after(&point.dfgrd1).statev[0] > point.statev[0]);
        each_point(points, arguments, call, |point| point.pnewdt >= 1.0)
    }

    pub fn batch(&self, props: &[f64], count: usize, kind: Batch) -> Workload<'_> {
        let is_shell = kind == Batch::Shell;
        let len = Material::new(props).expect("valid constants").state_len(is_shell);
        let prepare = |index| {
            let mut point = if is_shell { Umat::plane_stress(props) } else { Umat::new(props) };
            let [past @ .., last] = history(index, STEP).map(|f| if is_shell { in_plane(&f) } else { f });
            point.drot.fill(0.0);
            past.iter().for_each(|f| _ = point.step(f, 1.0));
            (last.as_slice().to_vec(), point.statev[..len].to_vec())
        };
        let (gradients, states): (Vec<_>, Vec<_>) = (0..count.min(1000)).map(prepare).unzip();
        let repeated =
            |records: Vec<Vec<f64>>| records.iter().cycle().take(count).flatten().copied().collect();
        self.batch_of(props, Records { gradients: repeated(gradients), states: repeated(states) }, kind)
    }

    pub fn batch_of(
        &self,
        props: &[f64],
        Records { gradients, states: old }: Records,
        kind: Batch,
    ) -> Workload<'_> {
        // SAFETY: this is the symbol's type.
        let function = *unsafe { self.logplast.get::<BatchFunction>("logplast_batch") }.expect("the symbol");
        let options = c_int::from(kind == Batch::FirstPiola) + 2 * c_int::from(kind == Batch::Shell);
        let (props, count) = (props.to_vec(), gradients.len() / 9);
        let len = old.len() / count;
        let (mut new, mut stress, mut status) = (old.clone(), vec![0.0; 9 * count], vec![0; count]);
        let mut tangent = vec![0.0; if kind == Batch::FirstPiola { 81 } else { 36 } * count];
        let wanted = matches!(kind, Batch::Tangent | Batch::FirstPiola);
        let mut checked = false;
        let run = move || {
            // SAFETY: the arrays have the sizes for `count` points.
            let worst = unsafe {
                function(
                    props.as_ptr(),
                    props.len() as c_int,
                    options,
                    count,
                    len as c_int,
                    1.0,
                    gradients.as_ptr(),
                    null(),
                    old.as_ptr(),
                    new.as_mut_ptr(),
                    stress.as_mut_ptr(),
                    if wanted { tangent.as_mut_ptr() } else { null_mut() },
                    null_mut(),
                    status.as_mut_ptr(),
                )
            };
            let flowing = || (0..count).filter(|point| new[point * len] > old[point * len]).count();
            assert!(
                worst == 0 && (checked || flowing() > count * 98 / 100),
                "the points did not load as intended"
            );
            checked = true;
        };
        Workload { points: count, run: Box::new(run) }
    }

    /// A batch through a prepared material, at a strain rate of 1000, and each point at its own temperature.
    pub fn impact(&self, props: &[f64], with_tangent: bool) -> Workload<'_> {
        const N: usize = crate::POINTS;
        // SAFETY: these are the symbols' types, and the constants have this length.
        let (material, function) = unsafe {
            let new = self.logplast.get::<NewFunction>("logplast_material_new").expect("the symbol");
            (
                new(props.as_ptr(), props.len() as c_int),
                *self.logplast.get::<UpdateFunction>("logplast_update").expect("the symbol"),
            )
        };
        let (len, dtime) = (Material::new(props).expect("valid constants").state_len(false), STEP / 1000.0);
        let temperatures: Vec<_> = (0..N).map(|index| 20.0 + 0.5 * index as f64).collect();
        let prepare = |index: usize| {
            let mut point = Umat { drot: Tensor::zeros(), temp: temperatures[index], ..Umat::new(props) };
            let [past @ .., last] = history(index, STEP);
            past.iter().for_each(|f| _ = point.step(f, dtime));
            (last, point.statev[..len].to_vec())
        };
        let (gradients, old): (Vec<_>, Vec<_>) = (0..N).map(prepare).unzip();
        let (old, mut new, mut stress, mut status) =
            (old.concat(), vec![0.0; len * N], vec![0.0; 6 * N], vec![0; N]);
        let mut tangent = vec![0.0; 36 * N];
        let run = move || {
            let tangent = if with_tangent { tangent.as_mut_ptr() } else { null_mut() };
            let increment = Increment {
                size: size_of::<Increment>(),
                n: N,
                nstatv: len as c_int,
                options: 0,
                dtime,
                time: 1.0,
                inputs: [
                    gradients.as_ptr().cast(),
                    temperatures.as_ptr(),
                    const { &[1.0; N] }.as_ptr(),
                    old.as_ptr(),
                ],
                outputs: [new.as_mut_ptr(), stress.as_mut_ptr(), tangent, null_mut()],
                status: status.as_mut_ptr(),
            };
            // SAFETY: the arrays hold N points.
            let worst = unsafe { function(material, &increment) };
            assert!(worst == 0 && new[0] > old[0], "the points did not load as intended");
        };
        Workload { points: N, run: Box::new(run) }
    }

    /// CalculiX's `incplas`, with Voce's law as a table of 20 points.
    pub fn built_in(&self, count: usize) -> Workload<'_> {
        type P = Pointer;
        #[rustfmt::skip]
        type Incplas = unsafe extern "C" fn(P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, usize);
        // SAFETY: this is the routine's type, with the hidden length of the name.
        let function = *unsafe { self.calculix.get::<Incplas>("incplas_") }.expect("the symbol");
        #[rustfmt::skip]
        let call = move |[elastic, table, new, old, moduli, strain, zero, beta, stress, real, kode, name, dtime, one, len]: [P; 15]| {
            // SAFETY: `BuiltIn` holds the routine's arguments.
            unsafe {
                function(
                    elastic, table, new, old, moduli, strain, zero, zero, beta, stress, real, kode, zero, name, real, dtime,
                    dtime, dtime, one, one, len, one, strain, beta, one, real, real, 80,
                );
            }
        };
        let table = Box::leak(Box::new([0.0; 802]));
        let pairs = necking::voce_table(20).into_iter().flat_map(|[stress, strain]| [strain, stress]);
        table.iter_mut().zip(pairs).for_each(|(entry, value)| *entry = value);
        (table[800], table[801]) = (20.5, 0.5);
        let table = table.as_mut_ptr();

        let prepare = |index| {
            let mut point = BuiltIn {
                elastic: [206_900.0, 0.29],
                dtime: 1.0,
                integers: [0, 1, 13, -51],
                ..BuiltIn::default()
            };
            for f in history(index, STEP) {
                (point.old, point.strain) = (point.new, components(&green(&f)));
                call(point.arguments(table));
            }
            point
        };
        each_point(
            (0..count).map(prepare).collect(),
            |point| point.arguments(table),
            call,
            |point| point.new[0] > point.old[0],
        )
    }
}

#[derive(Default)]
struct BuiltIn {
    elastic: [f64; 2],
    old: [f64; 13],
    new: [f64; 13],
    moduli: [f64; 21],
    strain: [f64; 6],
    beta: [f64; 6],
    stress: [f64; 6],
    scratch: f64,
    dtime: f64,
    name: [u64; 10],
    /// 0, 1, the number of state variables, and the material's code.
    integers: [c_int; 4],
}

impl BuiltIn {
    fn arguments(&mut self, table: *mut f64) -> [Pointer; 15] {
        let [zero, one, len, kode] = &mut self.integers;
        pointers![
            self.elastic,
            *table,
            self.new,
            self.old,
            self.moduli,
            self.strain,
            *zero,
            self.beta,
            self.stress,
            self.scratch,
            *kode,
            self.name,
            self.dtime,
            *one,
            *len,
        ]
    }
}
