//! Which laws go together. A combination that means nothing is refused, with the reason.

use super::block::Role;
use super::list::{Tags, tags};
use crate::Error;

enum Rule {
    /// At most one of them, which is a material's…
    OneOf(Tags, &'static str),
    /// Each of the first needs one of the second.
    Needs(Tags, Tags, &'static str),
    Excludes(Tags, Tags, &'static str),
}
use Rule::*;

const ELASTICITY: Tags = tags![role: Elasticity];
pub const HARDENING: Tags = tags![role: Hardening].and(tags![307]);
const CREEP: Tags = tags![role: Creep];
const BACKSTRESSES: Tags = tags![role: Backstress];
/// Those that can be added up.
const PARTS: Tags = tags![block => matches!(block.role, Role::Backstress) && block.tag != 411];
/// The laws in which the pressure drives the flow.
const DILATANT: Tags = tags![211, 221];

const RULES: &[Rule] = &[
    OneOf(ELASTICITY, "elasticity"),
    OneOf(tags![role: Surface], "yield surface"),
    OneOf(tags![role: FlowRule], "flow rule"),
    OneOf(tags![role: Rate], "rate law"),
    OneOf(CREEP, "creep law"),
    OneOf(tags![role: Damage], "softening after failure"),
    OneOf(tags![702, 704, 705], "host"),
    OneOf(tags![role: Measure], "strain measure"),
    Needs(
        tags![111, 201..=662, 711],
        HARDENING.and(CREEP),
        "a yield stress, which a hyperelastic material lacks",
    ),
    Needs(tags![222, 223], tags![221], "a porous metal"),
    Needs(tags![411], tags![301], "the size of its yield surface"),
    Needs(tags![505], tags![307, 504], "a table over the rate"),
    Needs(tags![508, 509], CREEP, "a creep law"),
    Needs(tags![509], HARDENING, "a yield stress"),
    Needs(tags![409], PARTS, "a backstress"),
    Needs(tags![409], tags![901], "constants at several temperatures, which a host must not interpolate"),
    Needs(tags![661, 662], tags![role: Failure], "a criterion that starts it"),
    Excludes(
        tags![511],
        tags![110],
        "the first melts a metal, and the second is for soft solids, whose melt has no such energy",
    ),
    Excludes(DILATANT, BACKSTRESSES, "a backstress is a deviator, and the pressure would have none"),
    Excludes(DILATANT, CREEP, "the creep laws are for a dense metal, whose flow keeps its volume"),
    Excludes(DILATANT, tags![801], "the Green strain's flow does not tell how the volume changes"),
    Excludes(
        tags![role: FlowRule].and(tags![402, 411, 509]),
        tags![210],
        "it needs a surface that is a multiple of the stress",
    ),
    Excludes(tags![411], PARTS.and(tags![302..=399]), "Yoshida and Uemori's law has all of the hardening"),
    Excludes(tags![601], tags![802], "small strain has no axes that could spin"),
    Excludes(tags![704, 705], tags![661, 662], "this host does not pass the element's length"),
    Excludes(tags![705], tags![120, 508, 511, 901], "Kratos does not pass the temperature"),
];

pub fn check(given: Tags) -> Result<(), Error> {
    if given.among(ELASTICITY).next().is_none() {
        return Err(Error::invalid(format!(
            "PROPS has no elasticity: one of the blocks {ELASTICITY} is required"
        )));
    }
    RULES.iter().find_map(|rule| rule.breach(given)).map_or(Ok(()), |breach| Err(Error::invalid(breach)))
}

impl Rule {
    fn breach(&self, given: Tags) -> Option<String> {
        let first = |tags: Tags| given.among(tags).next();
        match *self {
            OneOf(tags, what) => {
                let (second, first) = (given.among(tags).nth(1)?, first(tags)?);
                Some(format!("{first} and {second} are both given, but a material has one {what}"))
            }
            Needs(tags, needed, what) => first(tags).filter(|_| first(needed).is_none()).map(|block| {
                let which = if needed.among(needed).count() > 1 { "one of the blocks" } else { "block" };
                format!("{block} needs {what}: add {which} {needed}, or leave it out")
            }),
            Excludes(these, those, reason) => {
                let (this, that) = first(these).zip(first(those))?;
                Some(format!("{this} does not go with {that}: {reason}"))
            }
        }
    }
}
