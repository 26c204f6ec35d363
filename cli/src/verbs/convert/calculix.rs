//! What a converted CalculiX deck needs beyond its cards.

use std::collections::HashSet;

use super::Edits;
use super::translate::Translation;
use crate::hosts::calculix::{OTHER_BUILDS, Trap, traps};
use logplast_lab::cards;
use logplast_lab::cards::MANY_CONSTANTS;
use logplast_lab::deck::{Deck, DeckMaterial, Host};
use logplast_lab::definition::Definition;
use logplast_lab::input::shortest;
use logplast_lab::tag;

/// The name of an unused material that gives other builds what they take from a built-in one.
pub const STAND_IN: &str = "LOGPLAST_STAND_IN";

/// The mends that a whole deck gets once.
#[derive(Default)]
pub struct Mends {
    names: HashSet<String>,
    stand_in: bool,
    nlgeom: bool,
}

impl Mends {
    pub fn new(materials: &[DeckMaterial<'_>]) -> Self {
        let names: HashSet<_> = materials.iter().map(|material| material.name.to_uppercase()).collect();
        Self { stand_in: names.contains(STAND_IN), names, nlgeom: false }
    }

    /// CalculiX finds the library by the material's name.
    pub fn rename(&mut self, material: &DeckMaterial<'_>, edits: &mut Edits, notes: &mut Vec<String>) {
        let plain = cards::host_name(&material.name, Host::Calculix);
        let numbered = (2..).map(|number| format!("{plain}_{number}"));
        let name = [plain.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| self.names.insert(name.clone()))
            .expect("numbers never run out");
        let spans = material.uses.iter().map(|place| &place.name_span).chain([&material.name_span]);
        edits.extend(spans.map(|span| (span.clone(), name.clone().into_bytes())));
        notes.push(match material.uses.is_empty() {
            true => format!(
                "no section here uses it; a deck that includes this file must now say MATERIAL={name}"
            ),
            false => format!("its name is now {name}"),
        });
    }

    /// Writes out what other builds would get wrong, and notes what no deck can mend.
    pub fn disarm(
        &mut self,
        deck: &Deck,
        material: &DeckMaterial<'_>,
        Translation { tables, notes, .. }: &mut Translation<'_>,
        edits: &mut Edits,
    ) {
        let found = traps(deck, material, &tables[0].1);
        let prints_peeq = found.iter().any(|(trap, _)| *trap == Trap::NoPeeq);
        for (trap, keyword) in found {
            let place = deck.place(&keyword.span);
            match trap {
                Trap::ContactDefault | Trap::NoPeeq if !std::mem::replace(&mut self.stand_in, true) => {
                    edits
                        .push(deck.lines_before(&material.keywords[0], &stand_in(&tables[0].1, prints_peeq)));
                    notes
                        .push(format!("the unused material {STAND_IN} is added, for {place} {OTHER_BUILDS}"));
                }
                Trap::NlgeomLost if !std::mem::replace(&mut self.nlgeom, true) => {
                    edits.push(deck.with_parameter(keyword, "NLGEOM"));
                    notes.push(format!(
                        "NLGEOM, which an earlier material implied, is written out at {place}"
                    ));
                }
                Trap::NlgeomHidden => {
                    tables.iter_mut().for_each(|table| table.1.push(tag::SMALL_STRAIN, &[]));
                    notes.push(format!(
                        "block 802 says that no step has NLGEOM, which {place} would hide {OTHER_BUILDS}; remove it if you add NLGEOM"
                    ));
                }
                Trap::ContactDefault | Trap::NoPeeq | Trap::NlgeomLost => {}
                _ => notes.push(format!("{place}: {OTHER_BUILDS}, {}", trap.text())),
            }
        }
        notes.extend((tables[0].1.props().len() > 21).then(|| MANY_CONSTANTS.to_owned()));
    }
}

fn stand_in(definition: &Definition, plastic: bool) -> String {
    format!(
        "** Unused. CalculiX takes contact's defaults from the first material, and prints PEEQ only if one is plastic.\n\
         *MATERIAL,NAME={STAND_IN}\n*ELASTIC\n{},0\n{}",
        shortest(logplast_lab::input::rounded(first_modulus(definition), 14)),
        if plastic { "*PLASTIC\n1,0\n" } else { "" }
    )
}

/// What `*ELASTIC` stores first: E if it is isotropic, and else C1111.
fn first_modulus(definition: &Definition) -> f64 {
    match definition.get(tag::ORTHOTROPIC_ELASTICITY) {
        Some(&[e1, e2, e3, nu12, nu13, nu23, ..]) => {
            let (nu21, nu31, nu32) = (nu12 * e2 / e1, nu13 * e3 / e1, nu23 * e3 / e2);
            e1 * (1.0 - nu23 * nu32)
                / (1.0 - nu12 * nu21 - nu23 * nu32 - nu31 * nu13 - 2.0 * nu21 * nu32 * nu13)
        }
        _ => definition.blocks[0].1[0],
    }
}
