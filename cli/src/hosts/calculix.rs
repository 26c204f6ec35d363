//! The traps of CalculiX. The one that `scripts/calculix` builds has only those of `lasting_traps`.

use logplast::props::Role;

use super::abaqus::coupled_step;
use logplast_lab::deck::{Deck, DeckMaterial, ElementType, Keyword, Step};
use logplast_lab::definition::Definition;
use logplast_lab::tag;

pub const OTHER_BUILDS: &str = "in a CalculiX not built by scripts/calculix";

#[derive(Clone, Copy, PartialEq)]
pub enum Trap {
    ContactDefault,
    NoPeeq,
    NlgeomLost,
    NlgeomHidden,
    NlgeomHiddenInSomeSteps,
    ExpansionTurns,
    InitialState,
    Heat,
    LinearProcedure,
    AfterLinearStep,
    Restart,
    CreepInStatic,
    NoCreepControl,
    NoLength,
    HeatIsLost,
    NoDeletion,
    NoDamageInitiation,
}

impl Trap {
    pub fn text(self) -> &'static str {
        match self {
            Self::ContactDefault => {
                "this default is taken from the first material's first constant, which is a tag and not E; give the stiffness"
            }
            Self::NoPeeq => "PEEQ is not printed; ask for SDV, whose first is the same",
            Self::NlgeomLost => {
                "*USER MATERIAL turns off the NLGEOM of an earlier material; add NLGEOM to this step"
            }
            Self::NlgeomHidden => "this hides from the material that NLGEOM is off; add block 802",
            Self::NlgeomHiddenInSomeSteps => {
                "this hides from the material that some steps have no NLGEOM; give it to all"
            }
            Self::ExpansionTurns => {
                "*EXPANSION makes stress in a rigid turn before 2.23, and in 2.23 if it is anisotropic; use block 120"
            }
            Self::InitialState => "only the first point gets its state; use the parameter USER",
            Self::Heat => "the supplied heat source takes state variables 2 to 7 for the plastic strain",
            Self::LinearProcedure => "this procedure crashes with any user material",
            Self::AfterLinearStep => {
                "after a linear step CalculiX forgets plasticity and NLGEOM, and solves this one as linear; add NLGEOM"
            }
            Self::Restart => "2.20 leaves the state out of the restart file",
            Self::CreepInStatic => "the material creeps in this step too, where *CREEP would not",
            Self::NoCreepControl => "CETOL does not see this creep; give a largest time increment",
            Self::NoLength => "a user material gets no element length, so blocks 661 and 662 stop the job",
            Self::HeatIsLost => "the heat of block 521 does not reach this step",
            Self::NoDeletion => "DELETE is not read, and failed elements stay",
            Self::NoDamageInitiation => "*DAMAGE INITIATION stops the job with any user material",
        }
    }
}

/// The traps that a logplast material meets in this deck, each at its first place.
pub fn traps<'a>(
    deck: &'a Deck,
    material: &DeckMaterial<'a>,
    definition: &Definition,
) -> Vec<(Trap, &'a Keyword)> {
    let steps = deck.steps();
    let is_first =
        deck.all("MATERIAL").next().is_some_and(|first| std::ptr::eq(first, &material.keywords[0]));
    let nlgeom = nlgeom_of_general_steps(deck, &steps);
    let (some_with, some_without) = (nlgeom.contains(&true), nlgeom.contains(&false));
    let hiding = hidden_strain(deck, material).filter(|_| some_without && !definition.has(tag::SMALL_STRAIN));
    let creeps = definition.has_role(Role::Creep);
    let coupled = coupled_step(deck);
    let found = [
        (Trap::ContactDefault, contact_default(deck).filter(|_| is_first)),
        (Trap::NoPeeq, peeq_request(deck)),
        (Trap::NlgeomLost, step_that_loses_nlgeom(deck, material, &steps)),
        (if some_with { Trap::NlgeomHiddenInSomeSteps } else { Trap::NlgeomHidden }, hiding),
        (Trap::ExpansionTurns, material.option("EXPANSION").filter(|_| some_with)),
        (Trap::InitialState, deck.initial_conditions("SOLUTION").find(|keyword| !keyword.has("USER"))),
        (
            Trap::Heat,
            deck.all("DFLUX").find(|keyword| has_word(deck, keyword, |word| word.starts_with("BFNU"))),
        ),
        (Trap::LinearProcedure, steps.iter().find_map(crashing_procedure)),
        (Trap::AfterLinearStep, step_taken_for_linear(&steps)),
        (Trap::Restart, deck.all("RESTART").find(|keyword| keyword.has("WRITE"))),
        (Trap::CreepInStatic, deck.all("STATIC").next().filter(|_| creeps)),
        (Trap::NoCreepControl, deck.all("VISCO").next().filter(|_| creeps)),
        (Trap::NoLength, Some(&material.keywords[0]).filter(|_| definition.has_role(Role::Damage))),
        (Trap::HeatIsLost, coupled.filter(|_| definition.get(tag::HEATING).is_some_and(|it| it[1] == 0.0))),
        (Trap::NoDeletion, material.option("DEPVAR").filter(|keyword| keyword.has("DELETE"))),
        (Trap::NoDamageInitiation, material.option("DAMAGEINITIATION")),
    ];
    found.into_iter().filter_map(|(trap, keyword)| Some((trap, keyword?))).collect()
}

/// What goes wrong in any build, with its place.
pub fn lasting_traps<'a>(
    deck: &'a Deck,
    material: &DeckMaterial<'a>,
    definition: &Definition,
) -> Vec<(&'a Keyword, &'static str)> {
    let section = |wanted: fn(&ElementType) -> bool| {
        material.uses.iter().find(|it| it.has_element(wanted)).map(|it| it.keyword)
    };
    let is_explicit = deck.all("DYNAMIC").any(|keyword| keyword.has("EXPLICIT"));
    let found = [
        (
            section(ElementType::has_thermal_hourglass_modes).filter(|_| coupled_step(deck).is_some()),
            "with reduced integration these elements scatter the temperatures of any heat source; use full integration",
        ),
        (
            section(|it| it.0 == "CPS8R" || it.is_truss())
                .filter(|_| deck.named(|name| name.ends_with("TEMPERATURE-DISPLACEMENT")).count() > 1),
            "with these elements a second coupled step may not converge, whatever the material",
        ),
        (
            section(|it| it.0.starts_with("B3") || it.is_truss() || it.0 == "M3D6"),
            "a support holds only the mean of the nodes that these elements are expanded to, so the strain beside it is uneven",
        ),
        (
            Some(&material.keywords[0]).filter(|_| definition.has_role(Role::Damage) && !is_explicit),
            "softening starts in the increment after a criterion is met, which adds that increment's work; let it take 100 increments for 1 %",
        ),
    ];
    found.into_iter().filter_map(|(keyword, text)| Some((keyword?, text))).collect()
}

/// A section of elements that read E and ν themselves, in every build.
pub fn user_element_section<'a>(material: &DeckMaterial<'a>) -> Option<&'a Keyword> {
    let is_user = |element: &ElementType| element.0.starts_with('U');
    let mut uses = material.uses.iter();
    uses.find(|it| it.keyword.name == "USERSECTION" || it.has_element(is_user)).map(|it| it.keyword)
}

fn has_word(deck: &Deck, keyword: &Keyword, wanted: impl Fn(&str) -> bool) -> bool {
    deck.data(keyword).any(|line| line.fields.iter().any(|field| wanted(&field.text.to_uppercase())))
}

/// The laws that turn NLGEOM on by themselves.
fn implies_nlgeom(name: &str) -> bool {
    ["HYPERELASTIC", "HYPERFOAM", "DEFORMATIONPLASTICITY"].contains(&name)
}

fn is_linear(step: &Step<'_>) -> bool {
    const LINEAR: [&str; 7] = [
        "FREQUENCY",
        "BUCKLE",
        "GREEN",
        "COMPLEXFREQUENCY",
        "MODALDYNAMIC",
        "STEADYSTATEDYNAMICS",
        "SUBSTRUCTUREGENERATE",
    ];
    step.head().has("PERTURBATION") || step.find(&LINEAR).is_some()
}

/// NLGEOM lasts from step to step. A nonlinear `*MPC` turns it on too.
fn nlgeom_of_general_steps(deck: &Deck, steps: &[Step<'_>]) -> Vec<bool> {
    let mut on = deck.named(|name| implies_nlgeom(name) || name == "MPC").next().is_some();
    let lasting = steps.iter().map(|step| {
        on = step.nlgeom().unwrap_or(on);
        (step, on)
    });
    lasting.filter(|(step, _)| !is_linear(step)).map(|(_, on)| on).collect()
}

/// What CalculiX takes from the strain without changing F.
fn hidden_strain<'a>(deck: &'a Deck, material: &DeckMaterial<'a>) -> Option<&'a Keyword> {
    material
        .option("EXPANSION")
        .or_else(|| deck.initial_conditions("PLASTICSTRAIN").next())
        .or_else(|| deck.all("INITIALSTRAININCREASE").next())
        .or_else(|| deck.all("MODELCHANGE").find(|keyword| keyword.has("ADD")))
}

/// A contact card that leaves out a number whose default is a multiple of E.
fn contact_default(deck: &Deck) -> Option<&Keyword> {
    let lacks = |keyword: &Keyword, index: usize| {
        let numbers = deck.data(keyword).next().and_then(|line| deck.numbers(&line).ok());
        numbers.is_none_or(|numbers| numbers.get(index).is_none_or(|&value| value <= 0.0))
    };
    let has_nodes = deck.all("CONTACTPAIR").any(|pair| pair.word("TYPE").as_deref() == Some("NODETOSURFACE"));
    deck.named(|name| ["SURFACEBEHAVIOR", "FRICTION"].contains(&name)).find(|keyword| {
        match (&*keyword.name, keyword.word("PRESSURE-OVERCLOSURE").as_deref()) {
            ("SURFACEBEHAVIOR", Some("HARD" | "LINEAR" | "TIED")) => {
                lacks(keyword, 0) || (has_nodes && lacks(keyword, 1))
            }
            ("FRICTION", _) => lacks(keyword, 1),
            _ => false,
        }
    })
}

fn peeq_request(deck: &Deck) -> Option<&Keyword> {
    let mut requests = deck.named(|name| ["ELPRINT", "ELFILE", "ELEMENTOUTPUT"].contains(&name));
    requests.find(|keyword| has_word(deck, keyword, |word| ["PEEQ", "CEEQ", "PE", "CE"].contains(&word)))
}

fn step_that_loses_nlgeom<'a>(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    steps: &[Step<'a>],
) -> Option<&'a Keyword> {
    let is_lost = deck.index(deck.named(implies_nlgeom).next_back()?) < deck.index(&material.keywords[0]);
    let step = steps.first().filter(|step| step.nlgeom().is_none() && !step.head().has("PERTURBATION"))?;
    is_lost.then(|| step.head())
}

fn crashing_procedure<'a>(step: &Step<'a>) -> Option<&'a Keyword> {
    let always =
        ["COMPLEXFREQUENCY", "MODALDYNAMIC", "STEADYSTATEDYNAMICS", "SUBSTRUCTUREGENERATE", "SENSITIVITY"];
    step.find(&always).or_else(|| step.find(&["STATIC"]).filter(|_| step.head().has("PERTURBATION")))
}

fn step_taken_for_linear<'a>(steps: &[Step<'a>]) -> Option<&'a Keyword> {
    let is_trapped = |step: &Step<'_>| {
        !is_linear(step) && step.nlgeom() != Some(true) && step.find(&["STATIC", "VISCO"]).is_some()
    };
    steps.windows(2).find(|pair| is_linear(&pair[0]) && is_trapped(&pair[1])).map(|pair| pair[1].head())
}
