//! A deck's materials.

use anyhow::{Context, Result, ensure};
use logplast::props::Block;

use super::keyword::normalised;
use super::{Deck, Host, Keyword, NUMBER_WIDTH, Span, Use};

const ENDS_A_MATERIAL: [&str; 5] =
    ["MATERIAL", "STEP", "SURFACEINTERACTION", "CONNECTORBEHAVIOR", "GASKETBEHAVIOR"];

pub struct DeckMaterial<'a> {
    pub name: String,
    /// As sections name it.
    pub label: String,
    /// Where its name stands.
    pub name_span: Span,
    /// `*MATERIAL` and all that follows, up to the next material, interaction or step. CalculiX counts all options
    /// among these as the material's.
    pub keywords: &'a [Keyword],
    pub uses: Vec<Use<'a>>,
}

impl<'a> DeckMaterial<'a> {
    pub fn option(&self, name: &str) -> Option<&'a Keyword> {
        self.keywords.iter().find(|keyword| keyword.name == name)
    }
}

impl Deck {
    pub fn materials(&self) -> Vec<DeckMaterial<'_>> {
        let uses = self.uses();
        let material = |(start, keyword): (usize, &Keyword)| {
            let name = keyword.field("NAME").filter(|_| keyword.name == "MATERIAL")?;
            let rest = &self.keywords[start..];
            let len = rest[1..]
                .iter()
                .position(|next| ENDS_A_MATERIAL.contains(&&*next.name))
                .map_or(rest.len(), |at| at + 1);
            let uses = uses.get(&name.label()).cloned().unwrap_or_default();
            Some(DeckMaterial {
                name: name.text.clone(),
                label: name.label(),
                name_span: name.span.clone(),
                keywords: &rest[..len],
                uses,
            })
        };
        self.keywords.iter().enumerate().filter_map(material).collect()
    }

    /// The program that a material's name and the deck's steps point to.
    pub fn likely_host(&self, material: &DeckMaterial<'_>) -> Host {
        let name = normalised(&material.name);
        if name.starts_with('@') || name.starts_with("USER") || name.starts_with("ABAQUS") {
            Host::Calculix
        } else {
            self.abaqus_program().unwrap_or(Host::Abaqus)
        }
    }

    /// Which of Abaqus's two programs the steps are for, if they say.
    pub fn abaqus_program(&self) -> Option<Host> {
        let is_explicit =
            self.named(|name| name.starts_with("DYNAMIC")).any(|keyword| keyword.has("EXPLICIT"));
        let implicit = ["STATIC", "DYNAMIC", "VISCO", "FREQUENCY", "COUPLEDTEMPERATURE-DISPLACEMENT"];
        is_explicit
            .then_some(Host::Explicit)
            .or(self.named(|name| implicit.contains(&name)).next().map(|_| Host::Abaqus))
    }
}

/// A `*USER MATERIAL` that is meant for logplast.
pub struct UserMaterial {
    pub name: String,
    pub place: String,
    /// Temperatures, with their constants.
    pub tables: Vec<(f64, Vec<f64>)>,
}

impl UserMaterial {
    pub fn read(deck: &Deck, material: &DeckMaterial<'_>) -> Result<Option<Self>> {
        Self::read_for(deck, material, deck.likely_host(material))
    }

    /// None unless the name says logplast, or the constants start with one of its tags.
    pub fn read_for(deck: &Deck, material: &DeckMaterial<'_>, host: Host) -> Result<Option<Self>> {
        let mechanical = |keyword: &&Keyword| {
            keyword.name == "USERMATERIAL" && keyword.word("TYPE").as_deref() != Some("THERMAL")
        };
        let Some(keyword) = material.keywords.iter().find(mechanical) else { return Ok(None) };
        let first =
            deck.data(keyword).next().and_then(|line| crate::input::parse_number(&line.fields.first()?.text));
        let tagged = first.is_some_and(|tag| tag.fract() == 0.0 && Block::with_tag(tag as u16).is_some());
        if !tagged && !normalised(&material.name).contains("LOGPLAST") {
            return Ok(None);
        }

        let place = deck.place(&keyword.span);
        let count =
            keyword.word("CONSTANTS").and_then(|count| count.parse::<u32>().ok()).filter(|&count| count > 0);
        let count = count
            .with_context(|| format!("{place}: *USER MATERIAL needs CONSTANTS= and their number"))?
            as usize;
        // CalculiX reads a temperature after the constants.
        let per_table = count + usize::from(host == Host::Calculix);
        let (mut tables, mut numbers) = (vec![], vec![]);
        for line in deck.data(keyword) {
            let (place, mut values) = (deck.place(&line.span), deck.numbers(&line)?);
            if let Some(long) = line.fields.iter().find(|field| field.text.len() > NUMBER_WIDTH) {
                anyhow::bail!(
                    "{place}: {} has more than the {NUMBER_WIDTH} characters that the host reads",
                    long.text
                );
            }
            let room = (per_table - numbers.len()).min(8);
            ensure!(
                host == Host::Calculix || tables.is_empty(),
                "{place}: there are more numbers than CONSTANTS={count}"
            );
            let needed = room.min(count - numbers.len());
            ensure!(
                (needed..=room).contains(&values.len())
                    || (values.len() <= 8
                        && values.get(room..).is_some_and(|rest| rest.iter().all(|&it| it == 0.0))),
                "{place}: the line has {} numbers, but with CONSTANTS={count} and 8 to a line it needs {needed}",
                values.len()
            );
            values.resize(room, 0.0);
            numbers.extend(values);
            if numbers.len() == per_table {
                tables.push((numbers.get(count).copied().unwrap_or(0.0), numbers[..count].to_vec()));
                numbers.clear();
            }
        }
        ensure!(
            numbers.len() != count,
            "{place}: CalculiX reads a temperature after the constants, so {count} of them need one more line"
        );
        ensure!(
            numbers.is_empty() && !tables.is_empty(),
            "{place}: CONSTANTS={count}, but only {} numbers follow",
            numbers.len()
        );
        Ok(Some(Self { name: material.name.clone(), place, tables }))
    }

    /// The user's own part of the name.
    pub fn label(&self) -> &str {
        self.name.rsplit('@').next().unwrap_or_default()
    }
}
