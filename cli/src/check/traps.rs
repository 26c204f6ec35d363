//! The ways in which a sound material goes wrong in its host.

use logplast::Material;

use super::Report;
use crate::card::state_len;
use crate::deck::{CALCULIX_PREFIX, Deck, DeckMaterial, Host, Use, UserMaterial};
use crate::definition::Definition;
use crate::hosts::calculix::{self, MANY_CONSTANTS, OTHER_BUILDS, Trap};

pub fn check(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    found: &UserMaterial,
    definition: &Definition,
    prepared: &Material,
    host: Host,
    report: &mut Report,
) {
    let place = &found.place;
    let in_plane_stress = |it: &Use<'_>| host != Host::Calculix && it.is_plane_stress();
    // With no section to tell, take the kind of point that the material is for.
    let plane_stress = material.uses.iter().any(in_plane_stress)
        || (host != Host::Calculix && definition.needs_plane_stress());
    let depvar = material.option("DEPVAR");
    let given = depvar
        .and_then(|keyword| deck.numbers(&deck.data(keyword).next()?).ok()?.first().copied())
        .unwrap_or(0.0);
    match state_len(prepared, plane_stress) {
        Ok(needed) if given < needed as f64 => {
            let place = depvar.map_or(place.clone(), |keyword| deck.place(&keyword.span));
            report.fault(&format!(
                "{place}: *DEPVAR gives {given} state variables, but the material needs {needed}"
            ));
        }
        Ok(_) => {}
        Err(error) => report.fault(&format!("{place}: {error}")),
    }
    if definition.has(120) && material.option("EXPANSION").is_some() {
        report.fault(&format!("{place}: block 120 and *EXPANSION would both expand the material; keep one"));
    }
    if host == Host::Calculix {
        calculix_card(found, definition, prepared, report);
        calculix_job(deck, material, definition, report);
    } else {
        abaqus(deck, material, place, definition, prepared, host, report);
    }
}

fn calculix_card(found: &UserMaterial, definition: &Definition, prepared: &Material, report: &mut Report) {
    let (place, name) = (&found.place, found.name.to_uppercase());
    if name.trim_start_matches('@').starts_with("ABAQUS") {
        report.fault(&format!("{place}: CalculiX's Abaqus bridge gives wrong stresses once an element turns; name the material {CALCULIX_PREFIX}…"));
    } else if !name.starts_with(CALCULIX_PREFIX)
        && name != CALCULIX_PREFIX.trim_end_matches('@')
        && !name.starts_with("USER")
    {
        report.fault(&format!(
            "{place}: CalculiX finds logplast only by a name that starts with {CALCULIX_PREFIX}"
        ));
    }
    let tags = |props: &[f64]| {
        logplast::props::read(props)
            .ok()
            .map(|blocks| blocks.iter().map(|entry| (entry.0.tag, entry.1.len())).collect::<Vec<_>>())
    };
    if found.tables.windows(2).any(|pair| pair[0].0 >= pair[1].0 || tags(&pair[0].1) != tags(&pair[1].1)) {
        report.fault(&format!("{place}: CalculiX interpolates each constant, so the temperatures must rise and all have the same blocks"));
    }
    if definition.props().len() > 21 {
        report.warn(MANY_CONSTANTS);
    }
    if !prepared.has_symmetric_tangent() {
        report.warn("CalculiX takes the tangent's symmetric part, and may need more iterations");
    }
}

fn calculix_job(deck: &Deck, material: &DeckMaterial<'_>, definition: &Definition, report: &mut Report) {
    if let Some(section) = calculix::user_element_section(material) {
        report
            .fault(&format!("{}: CalculiX's user elements call no user material", deck.place(&section.span)));
    }
    let has_built_in_plasticity = deck.all("PLASTIC").next().is_some();
    for (trap, keyword) in calculix::traps(deck, material, definition) {
        if trap != Trap::NoPeeq || !has_built_in_plasticity {
            report.warn(&format!("{}: {OTHER_BUILDS}, {}", deck.place(&keyword.span), trap.text()));
        }
    }
    if let Some(step) = deck.steps().iter().find(|step| step.nlgeom() == Some(true) && definition.has(802)) {
        report.warn(&format!(
            "{}: block 802 is for small strains, and this step has NLGEOM",
            deck.place(&step.head().span)
        ));
    }
}

fn abaqus(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    place: &str,
    definition: &Definition,
    prepared: &Material,
    host: Host,
    report: &mut Report,
) {
    let unsymmetric = material.option("USERMATERIAL").is_some_and(|keyword| keyword.has("UNSYMM"));
    if host == Host::Abaqus && !prepared.has_symmetric_tangent() && !unsymmetric {
        report.fault(&format!("{place}: the tangent is not symmetric; add UNSYMM to *USER MATERIAL"));
    }
    if let Some(keyword) = material.option("EXPANSION").filter(|_| !definition.has(120)) {
        report.fault(&format!(
            "{}: Abaqus may leave the strain of *EXPANSION in DFGRD; use block 120 in its place",
            deck.place(&keyword.span)
        ));
    }
    if host == Host::Explicit && material.option("DENSITY").is_none() {
        report.fault(&format!("{place}: Abaqus/Explicit needs the material's *DENSITY"));
    }
    for it in &material.uses {
        let is_solid = it.keyword.name == "SOLIDSECTION";
        let in_four_components = it
            .element
            .as_ref()
            .is_some_and(|element| element.starts_with("CPE") || element.starts_with("CAX"));
        let faults = [
            (
                host == Host::Abaqus && is_solid && it.oriented && definition.get(702) != Some(&[1.0]),
                "under *ORIENTATION the basis of DFGRD turns; add \"702, 1\" to the constants",
            ),
            (
                host == Host::Explicit && it.is_plane_stress() && definition.get(703) != Some(&[1.0]),
                "VUMAT would take these elements for plane strain; add \"703, 1\" to the constants",
            ),
            (
                host == Host::Explicit && in_four_components && definition.get(703) == Some(&[1.0]),
                "with \"703, 1\" VUMAT would take these elements for shells",
            ),
            (
                it.is_shell() && it.next.is_none_or(|next| next.name != "TRANSVERSESHEARSTIFFNESS"),
                "a shell of a user material needs *TRANSVERSE SHEAR STIFFNESS",
            ),
            (it.is_slender(), "logplast does not take beams, trusses, rebars or cohesive elements"),
            (
                definition.needs_plane_stress() && it.element.is_some() && !it.is_plane_stress(),
                "block 206 is for plane stress only",
            ),
        ];
        for (_, fault) in faults.into_iter().filter(|fault| fault.0) {
            report.fault(&format!("{}: {fault}", deck.place(&it.keyword.span)));
        }
    }
}
