//! What Abaqus does for a built-in material and not for a user's. All of it is read from its manuals.

use logplast::props::Role;
use logplast_lab::deck::{Deck, DeckMaterial, ElementType, Host, Keyword, Use};
use logplast_lab::definition::Definition;
use logplast_lab::tag;

pub struct Trap<'a> {
    pub keyword: &'a Keyword,
    /// The job would stop or be wrong. Otherwise it may differ.
    pub is_fault: bool,
    pub text: &'static str,
}

/// What a section lacks, which Abaqus would have taken from `*ELASTIC`.
#[derive(Clone, Copy, PartialEq)]
pub enum Lack {
    TransverseShear,
    Hourglass,
    ThicknessModulus,
}

impl Lack {
    pub fn text(self) -> &'static str {
        match self {
            Self::TransverseShear => "a shell of a user material needs *TRANSVERSE SHEAR STIFFNESS",
            Self::Hourglass => {
                "with a UMAT these elements need *HOURGLASS STIFFNESS, or enhanced hourglass control"
            }
            Self::ThicknessModulus => "a continuum shell of a user material needs THICKNESS MODULUS=",
        }
    }
}

pub const UNKNOWN_ELEMENTS: &str = "the deck does not show what kind of elements this section has, on which the card and hourglass control depend";

pub fn has_unknown_elements(section: &Use<'_>) -> bool {
    let is_section = section.is_solid() || section.is_plane_stress();
    is_section
        && (section.elements.is_none()
            || section.is_solid() && section.has_element(|it| !it.is_known_solid()))
}

pub fn lacks(deck: &Deck, material: &DeckMaterial<'_>, section: &Use<'_>, host: Host) -> Vec<Lack> {
    let controls = section.keyword.label("CONTROLS");
    let is_enhanced = deck.all("SECTIONCONTROLS").any(|keyword| {
        keyword.label("NAME") == controls
            && keyword.word("HOURGLASS").is_some_and(|kind| kind.starts_with("ENH"))
    });
    // Newer versions also take the transverse shear moduli among the material's options.
    let of_material = material.keywords.iter().take_while(|keyword| !keyword.name.ends_with("SECTION"));
    let has_shear = section.has_option("TRANSVERSESHEARSTIFFNESS")
        || of_material.into_iter().any(|keyword| keyword.name == "TRANSVERSESHEARSTIFFNESS");
    let has_hourglass = host == Host::Explicit || is_enhanced || section.has_option("HOURGLASSSTIFFNESS");
    let found = [
        (Lack::TransverseShear, section.is_shell() && !has_shear),
        (Lack::Hourglass, section.has_element(ElementType::has_hourglass_modes) && !has_hourglass),
        (
            Lack::ThicknessModulus,
            section.has_element(ElementType::is_continuum_shell) && !section.keyword.has("THICKNESSMODULUS"),
        ),
    ];
    found.into_iter().filter(|found| found.1).map(|found| found.0).collect()
}

/// The traps that no card can mend.
pub fn traps<'a>(deck: &'a Deck, material: &DeckMaterial<'a>, host: Host) -> Vec<Trap<'a>> {
    let section =
        |wanted: &dyn Fn(&Use<'_>) -> bool| material.uses.iter().find(|it| wanted(it)).map(|it| it.keyword);
    let is_explicit = host == Host::Explicit;
    let beta = material.option("DAMPING").filter(|keyword| {
        keyword.field("BETA").is_some_and(|beta| deck.number(beta).ok().is_none_or(|beta| beta != 0.0))
    });
    let is_dynamic = deck.named(|name| name.contains("DYNAMIC")).next().is_some();
    let without_nlgeom = deck.steps().into_iter().find(|step| step.nlgeom() == Some(false));
    let has_sheets = material.uses.iter().any(Use::is_plane_stress);
    let faults = [
        (
            section(&|it| it.is_slender()),
            "logplast does not take beams, trusses, rebars or cohesive elements",
        ),
        (
            section(&|it| it.has_element(ElementType::has_two_components)),
            "axisymmetric shells and membranes pass no shear, and logplast does not take such points; use CAX solids",
        ),
        (section(&|it| it.keyword.name == "SHELLGENERALSECTION"), "a general section calls no user material"),
        (
            section(&|it| it.keyword.word("POISSON").as_deref() == Some("ELASTIC")),
            "POISSON=ELASTIC needs *ELASTIC; give the ratio",
        ),
        (
            section(&|it| is_explicit && has_sheets && it.has_element(ElementType::has_four_components)),
            "VUMAT cannot tell these elements from the material's shells; give each kind a material of its own",
        ),
        (
            beta.filter(|_| is_dynamic && !is_explicit),
            "Abaqus/Standard applies no stiffness proportional damping to a user material",
        ),
        (
            without_nlgeom.filter(|_| is_explicit).map(|step| step.head()),
            "the VUMAT works from the stretch, which Abaqus/Explicit may not update with NLGEOM=NO",
        ),
        (
            deck.all("ADAPTIVEMESH").chain(deck.all("EULERIANSECTION")).next(),
            "where material moves through the mesh, the deformation gradient is not the material's",
        ),
        (
            deck.initial_conditions("HARDENING").chain(deck.initial_conditions("PLASTICSTRAIN")).next(),
            "these initial conditions do not reach a user material; use TYPE=SOLUTION",
        ),
    ];
    let warnings = [
        (
            beta.filter(|_| is_explicit),
            "stiffness proportional damping may not be applied to a user material",
        ),
        (
            section(&|it| it.has_element(ElementType::is_hybrid)),
            "in hybrid elements Abaqus replaces the pressure with one that it integrates from the tangent; use small increments",
        ),
        (
            deck.all("MODELCHANGE").find(|keyword| keyword.has("ADD")),
            "an element that is added strain free is right only if Abaqus resets its deformation gradient",
        ),
        (
            deck.all("CONTOURINTEGRAL").next(),
            "a contour integral takes the material's energies as SSE and SPD, and has no elastic constants for K",
        ),
    ];
    let trap = |is_fault| {
        move |(keyword, text): (Option<&'a Keyword>, _)| Some(Trap { keyword: keyword?, is_fault, text })
    };
    faults.into_iter().filter_map(trap(true)).chain(warnings.into_iter().filter_map(trap(false))).collect()
}

/// The first step that conducts heat.
pub fn coupled_step(deck: &Deck) -> Option<&Keyword> {
    deck.named(|name| name.ends_with("TEMPERATURE-DISPLACEMENT")).next()
}

/// Where creep, heating and temperature meet the job.
pub fn traps_of_laws<'a>(
    deck: &'a Deck,
    material: &DeckMaterial<'a>,
    definition: &Definition,
    host: Host,
) -> Vec<Trap<'a>> {
    let (creeps, card) = (definition.has_role(Role::Creep), &material.keywords[0]);
    let capacity = definition.get(tag::HEATING).map(|values| values[1]);
    let has_steps = !deck.steps().is_empty();
    let has_temperatures =
        deck.initial_conditions("TEMPERATURE").chain(deck.all("TEMPERATURE")).next().is_some();
    let (fraction, coupled) = (material.option("INELASTICHEATFRACTION"), coupled_step(deck));
    let found = [
        (
            deck.all("STATIC").next().filter(|_| creeps),
            false,
            "a UMAT creeps in this step too, where *CREEP would not; keep its time short",
        ),
        (
            deck.all("VISCO").next().filter(|_| creeps),
            false,
            "CETOL does not see a UMAT's creep; give a largest time increment",
        ),
        (
            fraction.filter(|_| capacity.is_some_and(|it| it > 0.0)),
            true,
            "with block 521 too, the plastic work would heat the material twice; keep one",
        ),
        (
            coupled.filter(|_| capacity.is_some_and(|it| it > 0.0)),
            false,
            "block 521 keeps the heat at its point, so this step conducts none of it; set rho_c to 0",
        ),
        (
            coupled.filter(|_| capacity == Some(0.0) && host == Host::Explicit && fraction.is_none()),
            true,
            "a VUMAT hands over heat only through *INELASTIC HEAT FRACTION; add that to the material",
        ),
        (
            Some(card).filter(|_| capacity == Some(0.0) && has_steps && coupled.is_none()),
            false,
            "with rho_c = 0 the heat goes to the host, and no step takes it",
        ),
        (
            Some(card).filter(|_| definition.coldest().is_some() && has_steps && !has_temperatures),
            false,
            "the material depends on temperature and the deck gives none, so it starts at 0",
        ),
    ];
    found
        .into_iter()
        .filter_map(|(keyword, is_fault, text)| Some(Trap { keyword: keyword?, is_fault, text }))
        .collect()
}
