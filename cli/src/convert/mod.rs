//! `logplast convert`: a deck's built-in plasticity as logplast cards.

mod calculix;
mod curves;
mod translate;

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::deck::{Deck, DeckMaterial, Host, Span, Use};
use crate::{card, output};
use translate::{NoEquivalent, translate};

type Edits = Vec<(Span, Vec<u8>)>;

/// Replace a deck's built-in plastic materials with logplast cards
///
/// All else stays byte for byte. An included file with changes is written into the output in place of its
/// *INCLUDE. A material with no equivalent stays as it is, and is reported.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  logplast convert old.inp --host calculix -o new.inp")]
pub struct Arguments {
    /// The deck, which is never changed
    deck: PathBuf,
    /// The program that the deck is written for
    #[arg(long, value_enum)]
    host: Host,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn main(arguments: &Arguments) -> Result<()> {
    let (deck, host) = (Deck::read(&arguments.deck)?, arguments.host);
    output::check_targets(&[arguments.output.as_deref()], deck.sources.iter().map(|source| &*source.path))?;
    let mut materials = deck.materials();
    let mut mends = calculix::Mends::new(&materials);
    materials.retain(|material| material.name != calculix::STAND_IN);
    let (mut edits, mut converted) = (vec![], 0);
    for material in &materials {
        let heading = format!("{}: material {}", deck.place(&material.keywords[0].span), material.name);
        match convert(&deck, material, host, &mut mends, &mut edits) {
            Ok(notes) => {
                converted += 1;
                eprintln!("{heading}: converted");
                notes.iter().for_each(|note| eprintln!("  note: {note}"));
            }
            Err(error) if error.is::<NoEquivalent>() => eprintln!("{heading}: left as it is: {error}"),
            Err(error) => bail!(error),
        }
    }
    eprintln!("{converted} of {} materials converted", materials.len());
    if converted > 0 && host != Host::Calculix {
        eprintln!("note: the equivalent plastic strain is now the first state variable (output SDV)");
    }
    for name in arguments.output.iter().flat_map(|output| deck.includes_missing_from(output)) {
        eprintln!(
            "note: the included file {} does not lie beside the output, where the job looks for it",
            name.display()
        );
    }
    output::emit(arguments.output.as_deref(), &deck.edited(edits))
}

/// Adds one material's edits, and returns what the user should know.
fn convert(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    host: Host,
    mends: &mut calculix::Mends,
    edits: &mut Edits,
) -> Result<Vec<String>> {
    let mut translation = translate(deck, material, host)?;
    let plane_stress = material.uses.iter().any(Use::is_plane_stress);
    translation.tables.iter_mut().for_each(|table| card::add_host_blocks(&mut table.1, host, plane_stress));
    // One more state variable is harmless, and serves plane stress elements that the deck does not show.
    let may_be_plane = plane_stress
        || (host == Host::Abaqus
            && deck.all("ELEMENT").any(|it| it.word("TYPE").is_some_and(|kind| kind.starts_with("CPS"))));
    let card = |translation: &translate::Translation<'_>| {
        card::constants_and_state(&translation.tables, host, may_be_plane)
            .map_err(|error| NoEquivalent(format!("{error:#}")))
    };
    // No edit is made for a material that is refused.
    card(&translation)?;

    if host == Host::Calculix {
        mends.rename(material, edits, &mut translation.notes);
        mends.disarm(deck, material, &mut translation, edits);
    } else if material.uses.iter().any(Use::is_shell) {
        translation.notes.push("its shell sections now need *TRANSVERSE SHEAR STIFFNESS".to_owned());
    }

    // The card takes the first option's line. Comments among the options stay.
    let mut card =
        card(&translation)?.replace('\n', deck.line_ending(&translation.replaced[0].span)).into_bytes();
    for keyword in translation.replaced {
        edits.push((keyword.span.clone(), std::mem::take(&mut card)));
        edits.extend(deck.data(keyword).map(|line| (line.span, vec![])));
    }
    Ok(translation.notes)
}
