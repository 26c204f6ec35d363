//! `logplast convert`: a deck's built-in plasticity as logplast cards.

mod abaqus;
mod calculix;
mod curves;
mod failure;
mod hardening;
mod laminate;
mod obstacles;
mod options;
mod pressure;
mod rates;
mod surface;
mod thermal;
mod translate;

use std::path::PathBuf;

use anyhow::Result;

use crate::hosts;
use logplast_lab::deck::{Deck, DeckMaterial, Host, InitialTemperatures, Span, Use};
use logplast_lab::messages::say;
use logplast_lab::{cards, output};
use obstacles::Obstacles;
use translate::{Translation, translate};

type Edits = Vec<(Span, Vec<u8>)>;

/// Replace a deck's built-in plastic materials with logplast cards
///
/// It adds what the host then needs, and says so. All else stays byte for byte. An included file with changes is written into the output in place of its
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
    let deck = Deck::read(&arguments.deck)?;
    output::check_targets(&[arguments.output.as_deref()], [&*arguments.deck])?;
    let host = deck.abaqus_program().filter(|_| arguments.host != Host::Calculix).unwrap_or(arguments.host);
    if host != arguments.host {
        say!("note: the steps are for {}, and so are the cards", host.program());
    }
    let mut materials = deck.materials();
    let mends = calculix::Mends::new(&materials);
    materials.retain(|material| material.name != calculix::STAND_IN);
    let (mut conversion, mut converted) = (
        Conversion {
            deck: &deck,
            materials: &materials,
            host,
            mends,
            temperatures: InitialTemperatures::new(&deck),
            edits: vec![],
        },
        0,
    );
    let mut host_still_heats = false;
    for material in &materials {
        let heading = format!("{}: material {}", deck.place(&material.keywords[0].span), material.name);
        match conversion.convert(material)? {
            Ok(notes) => {
                converted += 1;
                say!("{heading}: converted");
                notes.iter().for_each(|note| say!("  note: {note}"));
            }
            Err(Obstacles(all)) => {
                host_still_heats |= material.option("INELASTICHEATFRACTION").is_some();
                say!("{heading}: left as it is: {}", all.join("\n  and "));
            }
        }
    }
    say!("{converted} of {} materials converted", materials.len());
    let mut edits = conversion.edits;
    if converted > 0 && host != Host::Calculix {
        edits.extend(abaqus::request_state(&deck));
        let adiabatic =
            deck.named(|name| ["STATIC", "DYNAMIC"].contains(&name)).filter(|_| !host_still_heats);
        for (keyword, edit) in adiabatic.filter_map(|it| Some((it, deck.without_parameter(it, "ADIABATIC")?)))
        {
            edits.push(edit);
            say!(
                "note: {}: ADIABATIC is removed, since no material is left that the host heats",
                deck.place(&keyword.span)
            );
        }
        say!(
            "note: the equivalent plastic strain is now the first state variable; requests for it, or for creep and damage, also get SDV"
        );
    }
    for name in arguments.output.iter().flat_map(|output| deck.includes_missing_from(output)) {
        say!(
            "note: the included file {} does not lie beside the output, where the job looks for it",
            name.display()
        );
    }
    output::emit(arguments.output.as_deref(), &deck.edited(edits))
}

struct Conversion<'a> {
    deck: &'a Deck,
    materials: &'a [DeckMaterial<'a>],
    host: Host,
    mends: calculix::Mends,
    temperatures: InitialTemperatures<'a>,
    edits: Edits,
}

impl Conversion<'_> {
    /// Adds one material's edits and returns what the user should know, or else adds none.
    fn convert(&mut self, material: &DeckMaterial<'_>) -> Result<Result<Vec<String>, Obstacles>> {
        let Self { deck, host, .. } = *self;
        let mut obstacles = Obstacles::default();
        if ["PLASTIC", "CREEP", "DRUCKERPRAGER"].iter().all(|name| material.option(name).is_none()) {
            obstacles.sort_options(deck, material, host);
            obstacles.0.insert(0, "it has no *PLASTIC".to_owned());
            return Ok(Err(obstacles));
        }
        let mut translation = translate(deck, material, host, &self.temperatures, &mut obstacles)?;
        obstacles.add_those_of_the_job(deck, material, host);
        let mut edits = vec![];
        if host != Host::Calculix {
            self.prepare_for_abaqus(material, &mut translation, &mut edits, &mut obstacles)?;
        }
        // One more state variable is harmless, and serves the sheets of a deck that includes this one.
        let may_be_plane = material.uses.iter().any(Use::is_plane_stress)
            || (host == Host::Abaqus && material.uses.is_empty());
        let card = |translation: &Translation<'_>| {
            cards::constants_and_state(&translation.tables, host, may_be_plane)
        };
        if obstacles.0.is_empty() {
            obstacles.0.extend(card(&translation).err().map(|error| format!("{error:#}")));
        }
        if !obstacles.0.is_empty() {
            return Ok(Err(obstacles));
        }

        if host == Host::Calculix {
            self.mends.rename(material, &mut edits, &mut translation.notes);
            self.mends.disarm(deck, material, &mut translation, &mut edits);
        }
        // The card takes the first option's line. Comments among the options stay.
        let mut card =
            card(&translation)?.replace('\n', deck.line_ending(&translation.replaced[0].span)).into_bytes();
        for keyword in translation.replaced {
            edits.push((keyword.span.clone(), std::mem::take(&mut card)));
            edits.extend(deck.data(keyword).map(|line| (line.span, vec![])));
        }
        self.edits.extend(edits);
        Ok(Ok(translation.notes))
    }

    fn prepare_for_abaqus(
        &self,
        material: &DeckMaterial<'_>,
        Translation { tables, notes, replaced }: &mut Translation<'_>,
        edits: &mut Edits,
        obstacles: &mut Obstacles,
    ) -> Result<()> {
        let Self { deck, host, .. } = *self;
        let plane_stress = material.uses.iter().any(Use::is_plane_stress);
        // With no section to tell, the VUMAT's own warnings are left on.
        if host == Host::Abaqus || !material.uses.is_empty() {
            tables
                .iter_mut()
                .for_each(|table| cards::add_host_blocks(&mut table.1, host, Some(plane_stress)));
        }
        for section in
            material.uses.chunk_by(|a, b| std::ptr::eq(a.keyword, b.keyword)).map(|layers| &layers[0])
        {
            let mend = abaqus::mend_section(deck, self.materials, material, section, host);
            let (own, said) = obstacles.note(mend)?.unwrap_or_default();
            edits.extend(own);
            notes.extend(said);
        }
        let mut traps = hosts::abaqus::traps(deck, material, host);
        traps.extend(hosts::abaqus::traps_of_laws(deck, material, &tables[0].1, host));
        // The card that would heat twice is one of those replaced.
        traps.retain(|trap| !replaced.iter().any(|keyword| std::ptr::eq(*keyword, trap.keyword)));
        notes.extend(traps.iter().map(|trap| format!("{}: {}", deck.place(&trap.keyword.span), trap.text)));
        if material.uses.is_empty() {
            notes.push(
                "no section here uses it; run `logplast check` on the deck that includes this file"
                    .to_owned(),
            );
        }
        Ok(())
    }
}
