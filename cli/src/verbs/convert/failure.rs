//! Abaqus's `*DAMAGE INITIATION` and `*DAMAGE EVOLUTION`.

use anyhow::Result;

use super::curves::{self, Law, union};
use super::obstacles::leave;
use logplast_lab::deck::{Deck, Keyword};
use logplast_lab::tag;

pub fn criterion(deck: &Deck, keyword: &Keyword, notes: &mut Vec<String>) -> Result<Law> {
    if keyword
        .field("ACCUMULATIONPOWER")
        .map(|field| deck.number(field))
        .transpose()?
        .is_some_and(|power| power != 1.0)
    {
        leave!("logplast sums its criteria linearly, as with ACCUMULATION POWER=1");
    }
    match keyword.word("CRITERION").as_deref() {
        Some("HC") => {
            let given = curves::constants(deck, keyword, 6)?;
            if given.0.iter().any(|point| point.1[4] != 0.0) {
                leave!(
                    "its Hosford-Coulomb criterion depends on the rate, which only Johnson-Cook's follows"
                );
            }
            notes.push(
                "Hosford-Coulomb's constants are assumed to be a, b, c and n, in that order".to_owned(),
            );
            Ok((tag::HOSFORD_COULOMB, given.mapped(|values| values[..4].to_vec())))
        }
        Some("DUCTILE") => {
            let records = curves::records(deck, keyword, 3)?;
            if records.iter().any(|record| record.1[2] != records[0].1[2]) {
                leave!(
                    "its failure strain is tabulated over the rate, which only Johnson-Cook's criterion follows"
                );
            }
            let strains = curves::family(records, "triaxialities")?;
            Ok((tag::FAILURE_TABLE, strains.on_points(&union(strains.inner_abscissae()))))
        }
        Some("FLD") => {
            let limits = curves::family(curves::records(deck, keyword, 2)?, "minor strains")?;
            if limits.0.iter().any(|curve| curve.1.abscissae().ne(limits.0[0].1.abscissae())) {
                leave!("its forming limit curves have other minor strains at each temperature");
            }
            notes.push(
                "the forming limit curve is assumed to go on beyond its ends with their slopes".to_owned(),
            );
            Ok((tag::FORMING_LIMIT, limits.on_points(&union(limits.inner_abscissae()))))
        }
        Some("JOHNSONCOOK") => {
            let mut d = curves::single(deck, keyword, 8)?;
            if d[2] < 0.0 {
                notes.push("d3 is negative, as in Johnson and Cook's paper; Abaqus and logplast have the opposite sign, so the failure strain rises with triaxiality".to_owned());
            }
            if d[4] != 0.0 && d[5] <= d[6] {
                notes.push(
                    "d5 is left out, since the melting temperature is not above the transition".to_owned(),
                );
                d[4] = 0.0;
            }
            Ok(curves::constant(tag::JOHNSON_COOK_FAILURE, &d[..8]))
        }
        other => leave!("*DAMAGE INITIATION, CRITERION={} has no equivalent", other.unwrap_or_default()),
    }
}

pub fn softening(deck: &Deck, keyword: &Keyword, notes: &mut Vec<String>) -> Result<Law> {
    if let Some(other) = keyword.word("SOFTENING").filter(|shape| shape != "LINEAR") {
        leave!("*DAMAGE EVOLUTION, SOFTENING={other} has no equivalent");
    }
    let tag = match keyword.word("TYPE").as_deref() {
        Some("DISPLACEMENT") => tag::SOFTENING_BY_DISPLACEMENT,
        Some("ENERGY") => tag::SOFTENING_BY_ENERGY,
        other => leave!("*DAMAGE EVOLUTION, TYPE={} has no equivalent", other.unwrap_or_default()),
    };
    let keeps_elements = deck.all("SECTIONCONTROLS").any(|controls| {
        controls.word("ELEMENTDELETION").as_deref() == Some("NO") || controls.has("MAXDEGRADATION")
    });
    if keeps_elements {
        leave!("ELEMENT DELETION=NO and MAX DEGRADATION of *SECTION CONTROLS do not reach a user material");
    }
    notes.push("elements are deleted through *DEPVAR, which old versions of Abaqus/Standard do not do; SDEG and the criterion are now state variables".to_owned());
    Ok((tag, curves::constants(deck, keyword, 1)?))
}
