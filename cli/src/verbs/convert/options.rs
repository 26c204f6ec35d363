//! Each option that is translated, and each of its parameters: understood, or left for a reason.

use logplast_lab::deck::Host;

pub struct BuiltIn {
    pub name: &'static str,
    pub understood: &'static [&'static str],
    /// Parameters, and why they cannot be translated.
    pub left: &'static [(&'static str, &'static str)],
    /// CalculiX does not know it, or handles it beside a user material.
    only_in_abaqus: bool,
}

/// Any option may have it, and with 0 it says nothing.
pub const DEPENDENCIES: (&str, &str) =
    ("DEPENDENCIES", "makes it depend on field variables, which logplast does not read");
const SUBROUTINE: &str = "belongs to a subroutine of your own";
const COHESIVE: &str = "is for cohesive elements, composites or cracks";
const WITH_RATE: &str = "gives a table for each rate, which is translated only for isotropic *PLASTIC";
const SHEET_LIMIT: &str = "belongs to a criterion that logplast does not have";

const ALL: [BuiltIn; 15] = [
    BuiltIn {
        name: "ELASTIC",
        understood: &["TYPE", "MODULI"],
        left: &[("COMPRESSIONFACTOR", COHESIVE)],
        only_in_abaqus: false,
    },
    BuiltIn {
        name: "PLASTIC",
        understood: &["HARDENING", "DATATYPE", "NUMBERBACKSTRESSES", "EXTRAPOLATION", "SCALESTRESS", "RATE"],
        left: &[
            ("STATICRECOVERY", "has a form that is not known for sure; block 403 is logplast's own"),
            ("PROPERTIES", SUBROUTINE),
        ],
        only_in_abaqus: false,
    },
    BuiltIn {
        name: "CYCLICHARDENING",
        understood: &["PARAMETERS"],
        left: &[("RATE", WITH_RATE), ("USER", SUBROUTINE), ("PROPERTIES", SUBROUTINE)],
        only_in_abaqus: false,
    },
    BuiltIn { name: "POTENTIAL", understood: &["TYPE", "POWER"], left: &[], only_in_abaqus: false },
    BuiltIn { name: "RATEDEPENDENT", understood: &["TYPE"], left: &[], only_in_abaqus: false },
    BuiltIn { name: "CREEP", understood: &["LAW", "TIME"], left: &[], only_in_abaqus: false },
    BuiltIn {
        name: "POROUSMETALPLASTICITY",
        understood: &["RELATIVEDENSITY"],
        left: &[],
        only_in_abaqus: true,
    },
    BuiltIn { name: "VOIDNUCLEATION", understood: &[], left: &[], only_in_abaqus: true },
    BuiltIn { name: "POROUSFAILURECRITERIA", understood: &[], left: &[], only_in_abaqus: true },
    BuiltIn {
        name: "DRUCKERPRAGER",
        understood: &["SHEARCRITERION"],
        left: &[
            ("ECCENTRICITY", "rounds the flow potential, and logplast's is a cone"),
            ("TESTDATA", "belongs to a surface that is no cone"),
        ],
        only_in_abaqus: true,
    },
    BuiltIn {
        name: "DRUCKERPRAGERHARDENING",
        understood: &["TYPE"],
        left: &[("RATE", WITH_RATE)],
        only_in_abaqus: true,
    },
    BuiltIn { name: "INELASTICHEATFRACTION", understood: &[], left: &[], only_in_abaqus: true },
    BuiltIn {
        name: "DAMAGEINITIATION",
        understood: &["CRITERION", "ACCUMULATIONPOWER"],
        left: &[
            (
                "LODEDEPENDENT",
                "tabulates the failure strain over the Lode angle, which only Hosford-Coulomb's criterion follows",
            ),
            ("KS", SHEET_LIMIT),
            ("DEFINITION", SHEET_LIMIT),
            ("FEQ", SHEET_LIMIT),
            ("FNN", SHEET_LIMIT),
            ("FNT", SHEET_LIMIT),
            ("FREQUENCY", SHEET_LIMIT),
            ("NUMBERIMPERFECTIONS", SHEET_LIMIT),
            ("OMEGA", SHEET_LIMIT),
            ("PEINC", SHEET_LIMIT),
            ("ALPHA", COHESIVE),
            ("NORMALDIRECTION", COHESIVE),
            ("POSITION", COHESIVE),
            ("TOLERANCE", COHESIVE),
            ("FAILUREMECHANISMS", SUBROUTINE),
            ("PROPERTIES", SUBROUTINE),
        ],
        only_in_abaqus: true,
    },
    BuiltIn {
        name: "DAMAGEEVOLUTION",
        understood: &["TYPE", "SOFTENING", "DEGRADATION"],
        left: &[
            ("MIXEDMODEBEHAVIOR", COHESIVE),
            ("MODEMIXRATIO", COHESIVE),
            ("POWER", COHESIVE),
            ("FAILUREINDEX", SUBROUTINE),
        ],
        only_in_abaqus: true,
    },
    BuiltIn {
        name: "EXPANSION",
        understood: &["TYPE", "ZERO"],
        left: &[
            ("USER", SUBROUTINE),
            ("PROPERTIES", SUBROUTINE),
            ("FIELD", DEPENDENCIES.1),
            ("POREFLUID", "is the expansion of a pore fluid"),
        ],
        only_in_abaqus: true,
    },
];

pub fn translated(host: Host) -> impl Iterator<Item = &'static BuiltIn> {
    ALL.iter().filter(move |option| host != Host::Calculix || !option.only_in_abaqus)
}
