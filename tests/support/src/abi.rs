//! Callers of the C symbols, declared here as a host would declare them.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::{null, null_mut};

use logplast::Material;

use crate::tensors::{Tensor, components, green, symmetric};

/// Declares a function of so many untyped pointers, with a way to call it from an array of them.
macro_rules! by_pointers {
    ($symbol:ident, $type:ident, $call:ident, $result:ty, $count:literal, $($argument:ident)*) => {
        pub type $type = unsafe extern "C" fn($($argument: Pointer),*) -> $result;
        unsafe extern "C" {
            pub fn $symbol($($argument: Pointer),*) -> $result;
        }
        /// # Safety
        ///
        /// The pointers are what the function takes.
        #[inline(always)]
        pub unsafe fn $call(function: $type, [$($argument),*]: [Pointer; $count]) -> $result {
            // SAFETY: the caller's promise.
            unsafe { function($($argument),*) }
        }
    };
}

pub type Pointer = *mut std::ffi::c_void;

by_pointers!(logplast_umat, UmatFunction, call_umat, c_int, 37,
    stress statev ddsdde sse spd scd rpl ddsddt drplde drpldt stran dstran time dtime temp dtemp predef dpred cmname
    ndi nshr ntens nstatv props nprops coords drot pnewdt celent dfgrd0 dfgrd1 noel npt layer kspt jstep kinc);
by_pointers!(CCX, CcxFunction, call_ccx, (), 30,
    amat iel iint kode elconloc emec emec0 beta xokl voj xkl vj ithermal t1l dtime time ttime icmd ielas mi nstate
    xstateini xstate stre stiff iorien pgauss orab pnewdt ipkon);

pub type BatchFunction = unsafe extern "C" fn(
    *const f64,
    c_int,
    c_int,
    usize,
    c_int,
    f64,
    *const f64,
    *const f64,
    *const f64,
    *mut f64,
    *mut f64,
    *mut f64,
    *mut f64,
    *mut c_int,
) -> c_int;

unsafe extern "C" {
    fn logplast_last_error() -> *const c_char;
    pub fn logplast_nstatv(props: *const f64, nprops: c_int, plane_stress: c_int) -> c_int;
    pub fn logplast_batch(
        props: *const f64,
        nprops: c_int,
        options: c_int,
        n: usize,
        nstatv: c_int,
        dtime: f64,
        gradient: *const f64,
        temperature: *const f64,
        old_state: *const f64,
        new_state: *mut f64,
        stress: *mut f64,
        tangent: *mut f64,
        energy: *mut f64,
        status: *mut c_int,
    ) -> c_int;
}

/// `[Pointer; _]` of places.
#[macro_export]
macro_rules! pointers {
    ($($place:expr),* $(,)?) => { [$((&raw mut $place).cast::<std::ffi::c_void>()),*] };
}

pub fn last_error() -> String {
    // SAFETY: the library returns a C string that lasts until this thread's next call.
    unsafe { CStr::from_ptr(logplast_last_error()) }.to_string_lossy().into_owned()
}

/// Room for the state of every test material.
pub const STATE_LEN: usize = 40;

/// Of a state variable.
#[track_caller]
pub fn place_of(props: &[f64], variable: &str) -> usize {
    let names = Material::new(props).expect("valid constants").state_names(true);
    names.iter().position(|name| name == variable).expect("a variable of this material")
}

fn padded(name: &str) -> [u8; 80] {
    format!("{name:80}").into_bytes().try_into().expect("a short name")
}

/// A material point that either symbol can drive.
pub trait Point {
    /// Does an increment to `f` that must succeed, and returns the Cauchy stress.
    fn step(&mut self, f: &Tensor, duration: f64) -> [f64; 6];
    fn state(&self) -> &[f64];
}

/// The arguments of a UMAT.
#[derive(Clone, Debug)]
pub struct Umat {
    pub props: Vec<f64>,
    pub nprops: c_int,
    /// NDI, NSHR and NTENS.
    pub shape: [c_int; 3],
    pub stress: [f64; 6],
    pub statev: [f64; STATE_LEN],
    pub nstatv: c_int,
    pub ddsdde: [f64; 36],
    pub ddsddt: [f64; 6],
    pub sse: f64,
    pub spd: f64,
    pub stran: [f64; 6],
    pub dstran: [f64; 6],
    pub dtime: f64,
    pub temp: f64,
    pub dtemp: f64,
    pub drot: Tensor,
    pub pnewdt: f64,
    pub dfgrd0: Tensor,
    pub dfgrd1: Tensor,
    pub name: [u8; 80],
    /// NOEL and NPT.
    pub place: [c_int; 2],
    /// Of the step and of the job, at the start.
    pub time: [f64; 2],
    pub celent: f64,
    /// RPL and DRPLDT.
    pub heat: [f64; 2],
    pub drplde: [f64; 6],
}

impl Umat {
    pub fn new(props: &[f64]) -> Self {
        Self {
            // One more, so that even no constants have an address.
            props: [props, &[0.0]].concat(),
            nprops: props.len() as c_int,
            shape: [3, 3, 6],
            stress: [0.0; 6],
            statev: [0.0; STATE_LEN],
            nstatv: STATE_LEN as c_int,
            ddsdde: [f64::NAN; 36],
            ddsddt: [f64::NAN; 6],
            sse: 0.0,
            spd: 0.0,
            stran: [0.0; 6],
            dstran: [0.0; 6],
            dtime: 1.0,
            temp: 20.0,
            dtemp: 0.0,
            drot: Tensor::identity(),
            pnewdt: 1e36,
            dfgrd0: Tensor::identity(),
            dfgrd1: Tensor::identity(),
            name: padded("STEEL"),
            place: [7, 3],
            time: [0.0; 2],
            celent: 1.0,
            heat: [f64::NAN; 2],
            drplde: [f64::NAN; 6],
        }
    }

    pub fn plane_stress(props: &[f64]) -> Self {
        Self { shape: [2, 1, 3], ..Self::new(props) }
    }

    /// The 37 arguments, with null for those that may be.
    pub fn arguments(&mut self) -> [Pointer; 37] {
        let mut all = [null_mut(); 37];
        let places = [
            0, 1, 2, 3, 4, 7, 10, 11, 13, 14, 15, 18, 19, 20, 21, 22, 23, 24, 26, 27, 29, 30, 31, 32, 12, 28,
            6, 9, 8,
        ];
        let pointers = pointers![
            self.stress,
            self.statev,
            self.ddsdde,
            self.sse,
            self.spd,
            self.ddsddt,
            self.stran,
            self.dstran,
            self.dtime,
            self.temp,
            self.dtemp,
            self.name,
            self.shape[0],
            self.shape[1],
            self.shape[2],
            self.nstatv,
            *self.props.as_mut_ptr(),
            self.nprops,
            self.drot,
            self.pnewdt,
            self.dfgrd0,
            self.dfgrd1,
            self.place[0],
            self.place[1],
            self.time,
            self.celent,
            self.heat[0],
            self.heat[1],
            self.drplde,
        ];
        places.into_iter().zip(pointers).for_each(|(place, pointer)| all[place] = pointer);
        all
    }

    pub fn call(&mut self) -> c_int {
        // SAFETY: every array is as long as the largest element needs.
        unsafe { call_umat(logplast_umat, self.arguments()) }
    }

    /// ln F₃₃ in plane stress.
    pub fn thickness_strain(&self) -> f64 {
        self.named("THICKNESS_STRAIN")
    }

    #[track_caller]
    pub fn named(&self, variable: &str) -> f64 {
        self.statev[place_of(&self.props, variable)]
    }

    /// The point after an increment to `f`, which must succeed.
    #[track_caller]
    pub fn after(&self, f: &Tensor) -> Self {
        let mut next = self.clone();
        next.step(f, self.dtime);
        next
    }

    /// An increment without NLGEOM, by engineering strains.
    #[track_caller]
    pub fn strain_by(&mut self, increment: [f64; 6]) {
        self.dstran = increment;
        assert_eq!(self.call(), 0, "{}", last_error());
        self.stran = std::array::from_fn(|a| self.stran[a] + increment[a]);
        self.dstran = [0.0; 6];
    }
}

impl Point for Umat {
    #[track_caller]
    fn step(&mut self, f: &Tensor, duration: f64) -> [f64; 6] {
        (self.dfgrd1, self.dtime) = (*f, duration);
        assert_eq!(self.call(), 0, "{} {self:?}", last_error());
        (self.dfgrd0, self.temp, self.dtemp) = (*f, self.temp + self.dtemp, 0.0);
        self.time = self.time.map(|time| time + duration);
        self.stress
    }

    fn state(&self) -> &[f64] {
        &self.statev
    }
}

/// The arguments of CalculiX's user material, for a model of one point.
#[derive(Clone, Debug)]
pub struct Ccx {
    pub props: Vec<f64>,
    pub kode: c_int,
    pub emec: [f64; 6],
    pub beta: [f64; 6],
    pub xkl: Tensor,
    pub ithermal: c_int,
    pub t1l: f64,
    pub dtime: f64,
    pub icmd: c_int,
    pub ielas: c_int,
    pub nstate: c_int,
    pub xstateini: [f64; STATE_LEN],
    pub xstate: [f64; STATE_LEN],
    pub stre: [f64; 6],
    pub stiff: [f64; 21],
    pub iorien: c_int,
    pub pgauss: [f64; 3],
    pub orab: [f64; 7],
    pub pnewdt: f64,
    pub name: [u8; 80],
    /// iel, iint and mi(1).
    pub one: c_int,
}

impl Ccx {
    pub fn new(props: &[f64]) -> Self {
        Self {
            props: props.to_vec(),
            kode: -100 - props.len() as c_int,
            emec: [0.0; 6],
            beta: [0.0; 6],
            xkl: Tensor::identity(),
            ithermal: 0,
            t1l: 0.0,
            dtime: 1.0,
            icmd: 0,
            ielas: 0,
            nstate: STATE_LEN as c_int,
            xstateini: [0.0; STATE_LEN],
            xstate: [0.0; STATE_LEN],
            stre: [0.0; 6],
            stiff: [f64::NAN; 21],
            iorien: 0,
            pgauss: [0.0; 3],
            orab: [0.0; 7],
            pnewdt: -1.0,
            name: padded("@LOGPLAST_CCX@STEEL"),
            one: 1,
        }
    }

    /// The 30 arguments, with null for those that are never read.
    pub fn arguments(&mut self) -> [Pointer; 30] {
        let [amat, one, kode, props, emec, beta, xkl, ithermal, t1l, dtime, icmd, ielas, nstate] = pointers![
            self.name,
            self.one,
            self.kode,
            *self.props.as_mut_ptr(),
            self.emec,
            self.beta,
            self.xkl,
            self.ithermal,
            self.t1l,
            self.dtime,
            self.icmd,
            self.ielas,
            self.nstate,
        ];
        let [old, new, stre, stiff, iorien, pgauss, orab, pnewdt] = pointers![
            self.xstateini,
            self.xstate,
            self.stre,
            self.stiff,
            self.iorien,
            self.pgauss,
            self.orab,
            self.pnewdt
        ];
        let no = null::<u8>() as Pointer;
        [
            amat, one, one, kode, props, emec, no, beta, no, no, xkl, no, ithermal, t1l, dtime, no, no, icmd,
            ielas, one, nstate, old, new, stre, stiff, iorien, pgauss, orab, pnewdt, no,
        ]
    }

    pub fn call(&mut self) {
        // SAFETY: every array has the size that CalculiX gives it.
        unsafe { call_ccx(CCX, self.arguments()) }
    }

    pub fn deform(&mut self, f: &Tensor) {
        (self.xkl, self.emec) = (*f, components(&green(f)));
    }

    /// `stiff` as a matrix.
    pub fn tangent(&self) -> [f64; 36] {
        std::array::from_fn(|at| {
            let (low, high) = ((at / 6).min(at % 6), (at / 6).max(at % 6));
            self.stiff[high * (high + 1) / 2 + low]
        })
    }
}

impl Point for Ccx {
    #[track_caller]
    fn step(&mut self, f: &Tensor, duration: f64) -> [f64; 6] {
        self.deform(f);
        self.dtime = duration;
        self.call();
        assert_eq!(self.pnewdt, -1.0, "a cutback was asked for");
        self.xstateini = self.xstate;
        components(&(f * symmetric(self.stre) * f.transpose() / f.determinant()))
    }

    fn state(&self) -> &[f64] {
        &self.xstate
    }
}

/// A virgin point behind each of the two symbols.
pub fn both_symbols(props: &[f64]) -> [(&'static str, Box<dyn Point>); 2] {
    [("logplast_umat", Box::new(Umat::new(props))), ("CCX", Box::new(Ccx::new(props)))]
}
