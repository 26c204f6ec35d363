//! The tags that the command names. The compiler looks each up in the library's list.

const fn of(name: &str) -> u16 {
    let mut blocks = logplast::props::BLOCKS;
    while let [block, rest @ ..] = blocks {
        if block.name.as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
            return block.tag;
        }
        blocks = rest;
    }
    panic!("no block has this name")
}

macro_rules! tags {
    ($($name:ident)*) => { $(pub const $name: u16 = of(stringify!($name));)* };
}

tags! {
    ISOTROPIC_ELASTICITY ORTHOTROPIC_ELASTICITY ANISOTROPIC_ELASTICITY THERMAL_EXPANSION
    VON_MISES HILL HOSFORD YLD2004 YLD2000 LINEAR_HARDENING VOCE SWIFT LUDWIK HARDENING_TABLE
    BACKSTRESS COWPER_SYMONDS AXES ABAQUS_BASIS EXPLICIT_ELEMENT SMALL_STRAIN
    HOCKETT_SHERBY JOHNSON_COOK_RATE NORTON_CREEP JOHNSON_COOK_SOFTENING HEATING TEMPERATURE
    FAILURE_TABLE HOSFORD_COULOMB JOHNSON_COOK_FAILURE SOFTENING_BY_DISPLACEMENT SOFTENING_BY_ENERGY
}
