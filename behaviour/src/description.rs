//! The symbols from which a host learns what the behaviour is. Those that depend on the material are set on loading.

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI32, AtomicPtr, AtomicU16};

use logplast::adapter::{MOST_NAMES, guarded, print_once};

use crate::material::{BEHAVIOUR, Behaviour};

type Text = AtomicPtr<c_char>;

const fn text(text: &'static CStr) -> Text {
    Text::new(text.as_ptr().cast_mut())
}

const fn room<const N: usize>() -> [Text; N] {
    [const { Text::new(null_mut()) }; N]
}

const fn number(value: u16) -> AtomicU16 {
    AtomicU16::new(value)
}

/// The interface's codes for a variable's type.
const SCALAR: c_int = 0;
const SYMMETRIC: c_int = 1;
const GENERAL: c_int = 3;

macro_rules! symbols {
    ($($name:ident: $type:ty = $value:expr;)*) => {$(
        #[allow(non_upper_case_globals)]
        #[unsafe(export_name = concat!("logplast_", stringify!($name)))]
        static $name: $type = $value;
    )*};
}

symbols! {
    mfront_interface: Text = text(c"Generic");
    mfront_mkt: u16 = 1;
    api_version: u16 = 1;
    BehaviourType: AtomicU16 = number(2);
    BehaviourKinematic: AtomicU16 = number(3);
    SymmetryType: AtomicU16 = number(0);
    ElasticSymmetryType: AtomicU16 = number(0);
    TemperatureRemovedFromExternalStateVariables: u16 = 1;
    requiresStiffnessTensor: u16 = 0;
    requiresThermalExpansionCoefficientTensor: u16 = 0;
    ComputesInternalEnergy: u16 = 1;
    ComputesDissipatedEnergy: u16 = 1;
    nInitializeFunctions: u16 = 0;
    nPostProcessings: u16 = 0;

    nModellingHypotheses: AtomicU16 = number(0);
    ModellingHypotheses: [Text; 4] = room();
    nGradients: u16 = 1;
    Gradients: [Text; 1] = [text(c"DeformationGradient")];
    GradientsTypes: AtomicI32 = AtomicI32::new(GENERAL);
    nThermodynamicForces: u16 = 1;
    ThermodynamicForces: [Text; 1] = [text(c"Stress")];
    ThermodynamicForcesTypes: c_int = SYMMETRIC;
    nTangentOperatorBlocks: u16 = 2;
    TangentOperatorBlocks: [Text; 2] = [text(c"Stress"), text(c"DeformationGradient")];

    // code_aster takes no behaviour with fewer than two.
    nMaterialProperties: u16 = 2;
    MaterialProperties: [Text; 2] = [text(c"Unused1"), text(c"Unused2")];
    nParameters: u16 = 0;
    Parameters: [Text; 1] = room();
    ParametersTypes: c_int = SCALAR;
    nExternalStateVariables: AtomicU16 = number(0);
    ExternalStateVariables: [Text; 2] = room();
    ExternalStateVariablesTypes: [c_int; 2] = [SCALAR; 2];

    // In plane stress the same list may go on for one name.
    nInternalStateVariables: AtomicU16 = number(0);
    PlaneStress_nInternalStateVariables: AtomicU16 = number(0);
    InternalStateVariables: [Text; MOST_NAMES] = room();
    InternalStateVariablesTypes: [c_int; MOST_NAMES] = [SCALAR; MOST_NAMES];
}

fn fill(list: &[Text], count: &AtomicU16, names: impl IntoIterator<Item = impl Into<Vec<u8>>>) {
    for (place, name) in list.iter().zip(names) {
        place.store(CString::new(name).unwrap_or_default().into_raw(), Relaxed);
        count.fetch_add(1, Relaxed);
    }
}

fn describe(behaviour: &Behaviour) {
    let Behaviour { material, needs, .. } = behaviour;
    let solids = ["Tridimensional", "PlaneStrain", "Axisymmetrical"].into_iter().filter(|_| needs.solid);
    fill(
        &ModellingHypotheses,
        &nModellingHypotheses,
        solids.chain(needs.plane_stress.then_some("PlaneStress")),
    );
    fill(&ExternalStateVariables, &nExternalStateVariables, behaviour.external_variables());
    fill(&InternalStateVariables, &PlaneStress_nInternalStateVariables, material.state_names(true));
    nInternalStateVariables.store(material.state_len(false) as u16, Relaxed);
    // Orthotropic, so that the host applies its own axes.
    for symmetry in [&SymmetryType, &ElasticSymmetryType] {
        symmetry.store(needs.axes.into(), Relaxed);
    }
    if needs.small_strain {
        BehaviourType.store(1, Relaxed);
        BehaviourKinematic.store(1, Relaxed);
        GradientsTypes.store(SYMMETRIC, Relaxed);
        for name in [&Gradients[0], &TangentOperatorBlocks[1]] {
            name.store(c"Strain".as_ptr().cast_mut(), Relaxed);
        }
    }
}

/// The loader calls it before any host can look a symbol up.
#[used]
#[cfg_attr(target_os = "linux", unsafe(link_section = ".init_array"))]
#[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
static ON_LOADING: extern "C" fn() = {
    extern "C" fn on_loading() {
        let _ = guarded(|| BEHAVIOUR.as_ref().map(describe).map_err(Clone::clone)).inspect_err(print_once);
    }
    on_loading
};
