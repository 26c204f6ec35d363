//! A material's keywords in a deck.

use anyhow::Result;
use logplast::props::{Block, Role};

use crate::deck::{CALCULIX_PREFIX, Host, NUMBER_WIDTH};
use crate::definition::{Definition, state_len, status_index, table_columns};
use crate::input::shortest;
use crate::tag;

/// Short enough for any host's line, which counts bytes.
pub fn comment(text: &str) -> String {
    let mut lines = Vec::<String>::new();
    for letter in text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }) {
        match lines.last_mut().filter(|last| last.len() + letter.len_utf8() <= 110) {
            Some(last) => last.push(letter),
            None => lines.push(letter.into()),
        }
    }
    lines.iter().map(|line| format!("** {line}\n")).collect()
}

/// A name that every host and language takes: a letter, then letters, digits and underscores.
pub fn identifier(name: &str) -> String {
    let name: String = name
        .chars()
        .map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' })
        .take(48)
        .collect();
    if name.starts_with(|letter: char| letter.is_ascii_alphabetic()) { name } else { format!("M{name}") }
}

pub fn host_name(name: &str, host: Host) -> String {
    format!(
        "{}{}",
        if host == Host::Calculix { CALCULIX_PREFIX } else { "" },
        identifier(name).to_uppercase()
    )
}

/// The blocks that tell logplast of a host's habits, and of the kind of point if that is known.
pub fn add_host_blocks(definition: &mut Definition, host: Host, plane_stress: Option<bool>) {
    definition.remove(|block| [tag::ELMER, tag::KRATOS].contains(&block.tag));
    // An import takes the constants along, so Abaqus/Explicit's card serves Abaqus/Standard too.
    if host != Host::Calculix && !definition.has(tag::ABAQUS_BASIS) {
        definition.push(tag::ABAQUS_BASIS, &[1.0]);
    }
    if let Some(plane_stress) = plane_stress.filter(|_| host == Host::Explicit) {
        definition.remove(|block| block.tag == tag::EXPLICIT_ELEMENT);
        definition.push(tag::EXPLICIT_ELEMENT, &[f64::from(plane_stress)]);
    }
}

/// `*USER MATERIAL` and `*DEPVAR`, for the material at one temperature or, in CalculiX, at several.
pub fn constants_and_state(tables: &[(f64, Definition)], host: Host, plane_stress: bool) -> Result<String> {
    let materials = tables.iter().map(|table| table.1.material()).collect::<Result<Vec<_>>>()?;
    let (definition, material) = (&tables[0].1, &materials[0]);
    // CalculiX expands plane elements and shells to solids.
    let plane_stress = host != Host::Calculix
        && (plane_stress
            || (host == Host::Explicit && definition.get(tag::EXPLICIT_ELEMENT) == Some(&[1.0])));
    let len = state_len(definition, plane_stress)?;

    // The first temperature stands for all.
    let mut marks = 0;
    let explained = definition.blocks.iter().filter(|(block, _)| {
        marks += usize::from(block.role == Role::Temperature);
        marks < 2 || block.role.is_fixed()
    });
    let mut card: String = explained.map(|(block, _)| comment(&legend(block))).collect();
    let unsymmetric = host == Host::Abaqus && !material.has_symmetric_tangent();
    card += &format!(
        "*USER MATERIAL,CONSTANTS={}{}\n",
        definition.props().len(),
        if unsymmetric { ",UNSYMM" } else { "" }
    );
    for (temperature, definition) in tables {
        let mut numbers = definition.props();
        numbers.extend((host == Host::Calculix).then_some(temperature));
        card.extend(
            numbers
                .chunks(8)
                .map(|line| line.iter().map(|&value| narrow(value)).collect::<Vec<_>>().join(",") + "\n"),
        );
    }

    let delete = status_index(material).map_or(String::new(), |index| format!(",DELETE={}", index + 1));
    let depvar = format!("*DEPVAR{delete}\n{len}\n");
    let names = material.state_names(plane_stress).into_iter().zip(1..);
    if host == Host::Calculix {
        let names: Vec<_> = names.map(|(name, number)| format!("{number} {name}")).collect();
        card.extend(names.chunks(5).map(|line| comment(&format!("SDV {}", line.join(", ")))));
        card += &depvar;
    } else {
        card += &depvar;
        card.extend(names.map(|(name, number)| format!("{number},{name},{name}\n")));
    }
    Ok(card)
}

fn legend(block: &Block) -> String {
    let names = match block.constants {
        [] => String::new(),
        _ if block.is_table() => {
            let ahead: Vec<_> = block.constants.iter().map(|constant| constant.name).collect();
            format!(": {}, then pairs ({})", ahead.join(", "), table_columns(block).join(", "))
        }
        [first, .., last] if block.constants.len() > 9 => format!(": {} to {}", first.name, last.name),
        all => format!(": {}", all.iter().map(|constant| constant.name).collect::<Vec<_>>().join(", ")),
    };
    format!("{} {}{names}", block.tag, block.title)
}

/// The number in the characters that hosts read: exactly if it fits, and else to at least 13 digits.
fn narrow(value: f64) -> String {
    let forms = [shortest(value), format!("{value:e}")]
        .into_iter()
        .chain((0..16).rev().map(|digits| format!("{value:.digits$e}")));
    forms.into_iter().find(|text| text.len() <= NUMBER_WIDTH).unwrap_or_default()
}
