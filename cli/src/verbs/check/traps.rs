//! The ways in which a sound material goes wrong in its host.

use logplast::Material;
use logplast::props::Role;

use super::Report;
use crate::hosts::abaqus;
use crate::hosts::calculix::{self, OTHER_BUILDS, Trap};
use logplast_lab::cards::MANY_CONSTANTS;
use logplast_lab::deck::{CALCULIX_PREFIX, Deck, DeckMaterial, ElementType, Host, Use, UserMaterial};
use logplast_lab::definition::{Definition, state_len, status_index};
use logplast_lab::tag;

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
    match state_len(definition, plane_stress) {
        Ok(needed) if given < needed as f64 => {
            let place = depvar.map_or(place.clone(), |keyword| deck.place(&keyword.span));
            report.fault(&format!(
                "{place}: *DEPVAR gives {given} state variables, but the material needs {needed}"
            ));
        }
        Ok(_) => {}
        Err(error) => report.fault(&format!("{place}: {error}")),
    }
    if definition.has(tag::THERMAL_EXPANSION) && material.option("EXPANSION").is_some() {
        report.fault(&format!("{place}: block 120 and *EXPANSION would both expand the material; keep one"));
    }
    if host == Host::Calculix {
        calculix_card(found, definition, prepared, report);
        deletion(material, place, prepared, report);
        calculix_job(deck, material, definition, report);
    } else {
        abaqus_card(deck, material, place, definition, prepared, host, report);
        abaqus_job(deck, material, definition, host, report);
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
    let creep = |props: &[f64]| {
        Some(
            logplast::props::read(props).ok()?.iter().find(|entry| entry.0.role == Role::Creep)?.1[1..]
                .to_vec(),
        )
    };
    if found.tables.windows(2).any(|pair| creep(&pair[0].1) != creep(&pair[1].1)) {
        report.fault(&format!("{place}: CalculiX interpolates A, n and m of creep one by one, which gives rates far beyond both neighbours'; `logplast card` rewrites the card with block 901"));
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
    for (keyword, text) in calculix::lasting_traps(deck, material, definition) {
        report.warn(&format!("{}: in any CalculiX, {text}", deck.place(&keyword.span)));
    }
    if let Some(step) =
        deck.steps().iter().find(|step| step.nlgeom() == Some(true) && definition.has(tag::SMALL_STRAIN))
    {
        report.warn(&format!(
            "{}: block 802 is for small strains, and this step has NLGEOM",
            deck.place(&step.head().span)
        ));
    }
}

fn abaqus_card(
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
    if let Some(keyword) = material.option("EXPANSION").filter(|_| !definition.has(tag::THERMAL_EXPANSION)) {
        report.fault(&format!(
            "{}: Abaqus may leave the strain of *EXPANSION in DFGRD; use block 120 in its place",
            deck.place(&keyword.span)
        ));
    }
    if host == Host::Explicit && material.option("DENSITY").is_none() {
        report.fault(&format!("{place}: Abaqus/Explicit needs the material's *DENSITY"));
    }
    deletion(material, place, prepared, report);
    let hybrid = material.option("USERMATERIAL").and_then(|keyword| keyword.word("HYBRIDFORMULATION"));
    if hybrid.is_some_and(|kind| kind != "INCREMENTAL") {
        report.fault(&format!("{place}: logplast answers only the incremental HYBRID FORMULATION"));
    }
    let restarts_f = deck.all("IMPORT").chain(deck.all("MAPSOLUTION")).next();
    if let Some(keyword) = restarts_f.filter(|_| definition.get(tag::ABAQUS_BASIS) != Some(&[1.0])) {
        report.fault(&format!(
            "{}: to go on from this state, add \"702, 1\" to the constants",
            deck.place(&keyword.span)
        ));
    }
}

/// A host deletes a point whose variable DELETE is zero.
fn deletion(material: &DeckMaterial<'_>, place: &str, prepared: &Material, report: &mut Report) {
    let status = status_index(prepared).map(|index| (index + 1).to_string());
    match (material.option("DEPVAR").and_then(|keyword| keyword.word("DELETE")), status) {
        (Some(given), Some(status)) if given != status => {
            report.fault(&format!("{place}: *DEPVAR has DELETE={given}, but the status is variable {status}"))
        }
        (Some(_), None) => report.fault(&format!(
            "{place}: *DEPVAR has DELETE, but only blocks 221, 661 and 662 write a status; the host would stop, or delete every element"
        )),
        (None, Some(status)) => {
            report.warn(&format!("{place}: failed elements stay in the mesh; add DELETE={status} to *DEPVAR"))
        }
        _ => {}
    }
}

fn abaqus_job(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    definition: &Definition,
    host: Host,
    report: &mut Report,
) {
    for trap in abaqus::traps(deck, material, host)
        .into_iter()
        .chain(abaqus::traps_of_laws(deck, material, definition, host))
    {
        let text = format!("{}: {}", deck.place(&trap.keyword.span), trap.text);
        if trap.is_fault { report.fault(&text) } else { report.warn(&text) }
    }
    let says_shell = definition.get(tag::EXPLICIT_ELEMENT) == Some(&[1.0]);
    for it in &material.uses {
        let faults = [
            (
                host == Host::Abaqus
                    && it.is_solid()
                    && it.oriented
                    && definition.get(tag::ABAQUS_BASIS) != Some(&[1.0]),
                "under *ORIENTATION the basis of DFGRD turns; add \"702, 1\" to the constants",
            ),
            (
                host == Host::Explicit && it.is_plane_stress() && !says_shell,
                "VUMAT would take these elements for plane strain; add \"703, 1\" to the constants",
            ),
            (
                host == Host::Explicit && it.has_element(ElementType::has_four_components) && says_shell,
                "with \"703, 1\" VUMAT would take these elements for shells",
            ),
            (
                definition.needs_plane_stress() && it.elements.is_some() && !it.is_plane_stress(),
                "blocks 206, 256 and 655 are for plane stress only",
            ),
        ];
        let place = deck.place(&it.keyword.span);
        let lacks = abaqus::lacks(deck, material, it, host).into_iter().map(abaqus::Lack::text);
        for fault in faults.into_iter().filter(|fault| fault.0).map(|fault| fault.1).chain(lacks) {
            report.fault(&format!("{place}: {fault}"));
        }
        if abaqus::has_unknown_elements(it) {
            report.warn(&format!("{place}: {}", abaqus::UNKNOWN_ELEMENTS));
        }
    }
}
