//! From the sections of PROPS, one for each temperature, to one material.

use std::sync::Arc;

use super::read::read;
use crate::material::block::{Role, Slot};
use crate::material::build::Entry;
use crate::material::nature::PLAIN;
use crate::material::range::shown;
use crate::material::table::Table;
use crate::material::temperature::{Change, Segment, Temperatures};
use crate::{Error, Material};

impl Material {
    /// Checks and prepares the material that `props` describes; see [`props`](crate::props).
    ///
    /// # Errors
    ///
    /// With a message that names the block, the constant, its value and what is allowed.
    pub fn new(props: &[f64]) -> Result<Self, Error> {
        Ok(build(&read(props)?)?.0)
    }
}

/// The material at one of its temperatures.
struct Node<'a> {
    temperature: f64,
    /// By rising tag.
    entries: Vec<Entry<'a>>,
    slots: Vec<Slot>,
    material: Material,
}

/// Also gives the slot of each block, unless there are tables over temperature.
pub fn build(entries: &[Entry<'_>]) -> Result<(Material, Vec<Slot>), Error> {
    if !entries.iter().any(is_mark) {
        return Material::from_blocks(entries);
    }
    let mut nodes = nodes(entries)?;
    Ok((if nodes.len() == 1 { nodes.remove(0).material } else { join(nodes)? }, vec![]))
}

fn is_mark(entry: &Entry<'_>) -> bool {
    entry.0.role == Role::Temperature
}

fn join(mut nodes: Vec<Node<'_>>) -> Result<Material, Error> {
    // What holds for the whole must hold at each temperature.
    let all = |holds: fn(&Material) -> bool| nodes.iter().all(|node| holds(&node.material));
    let nature = nodes.iter().fold(PLAIN, |all, node| all | node.material.nature);
    let only_creeps = all(|it| it.plasticity.as_ref().is_some_and(|it| it.only_creeps));
    let (mirrors, feels_pressure) = (all(Material::mirrors_about_plane), !all(|it| !it.feels_pressure()));
    if !all(|it| it.warming() == 0.0) && !all(|it| it.heating.is_some_and(|law| law.is_adiabatic)) {
        return Err(Error::invalid(
            "block 521 (plastic heating): ρc must be 0 at all temperatures, or at none",
        ));
    }
    for Node { material, .. } in &mut nodes {
        material.nature = nature;
        if let Some(laws) = &mut material.plasticity {
            laws.only_creeps = only_creeps;
        }
    }

    let segments = nodes.windows(2).map(|pair| segment(&pair[0], &pair[1])).collect();
    let mut whole = nodes[0].material.clone();
    whole.temperatures = Some(Arc::new(Temperatures::new(segments, mirrors, feels_pressure)));
    whole.derive();
    for pair in nodes.windows(2) {
        let (cold, hot) = (pair[0].temperature, pair[1].temperature);
        if let Some(between) =
            (1..8).map(|n| cold + (hot - cold) * f64::from(n) / 8.0).find(|&at| whole.at(at).is_none())
        {
            return Err(Error::invalid(format!(
                "block 901 (temperature): interpolated at {}, the constants are no material; add a temperature in between",
                shown(between)
            )));
        }
    }
    Ok(whole)
}

fn nodes<'a>(entries: &[Entry<'a>]) -> Result<Vec<Node<'a>>, Error> {
    let mut sections = entries.split(is_mark);
    let mut common = sections.next().unwrap_or_default().to_vec();
    for &(block, values) in entries.iter().filter(|entry| entry.0.role.is_fixed()) {
        match common.iter().find(|entry| entry.0 == block) {
            None => common.push((block, values)),
            Some(entry) if entry.1 == values => {}
            Some(_) => return Err(Error::invalid(format!("{block} cannot vary with temperature"))),
        }
    }

    let mut nodes = Vec::<Node<'_>>::new();
    for (mark, own) in entries.iter().filter(|entry| is_mark(entry)).zip(sections) {
        let (temperature, mut entries) = (mark.1[0], common.clone());
        let at = |reason: &dyn std::fmt::Display| {
            Error::invalid(format!("{reason}, at the temperature {}", shown(temperature)))
        };
        entries.extend(own.iter().filter(|entry| !entry.0.role.is_fixed()));
        if entries.len() == common.len() {
            return Err(at(
                &"block 901 (temperature): the blocks that hold there must follow it, and none does",
            ));
        }
        entries.sort_by_key(|entry| entry.0.tag);
        if let Some(before) = nodes.last() {
            let tags = |entries: &[Entry<'_>]| entries.iter().map(|entry| entry.0.tag).collect::<Vec<_>>();
            if temperature <= before.temperature {
                return Err(at(&format_args!(
                    "block 901 (temperature): each must rise above the {} before it",
                    shown(before.temperature)
                )));
            }
            if tags(&entries) != tags(&before.entries) {
                let (own, wanted) = (tags(&entries), tags(&before.entries));
                return Err(at(&format_args!(
                    "block 901 (temperature): each needs the same blocks, {wanted:?}, but there are {own:?}"
                )));
            }
        }
        if let Some((block, _)) = nodes.last().and_then(|before| with_other_points(&before.entries, &entries))
        {
            return Err(at(&format_args!(
                "{block} needs the same points at each temperature, and has others"
            )));
        }
        entries.push(*mark);
        let (material, slots) = Material::from_blocks(&entries).map_err(|error| at(&error))?;
        entries.pop();
        nodes.push(Node { temperature, entries, slots, material });
    }
    Ok(nodes)
}

fn segment(cold: &Node<'_>, hot: &Node<'_>) -> Segment {
    let mut material = cold.material.clone();
    let cold_laws = material.plasticity.as_ref().map_or(0, |laws| laws.hardening.len());
    if let (Some(laws), Some(hot_laws)) = (&mut material.plasticity, &hot.material.plasticity) {
        laws.hardening.extend_from_slice(&hot_laws.hardening);
        laws.classify();
    }
    let mut changes = vec![];
    for (at, (&(block, first), &(_, second))) in cold.entries.iter().zip(&hot.entries).enumerate() {
        if first != second && block.role != Role::Hardening {
            let values = if block.is_table() {
                on_common_points([first, second], block.constants.len() - 1)
            } else {
                [first, second].map(<[f64]>::to_vec)
            };
            changes.push(Change { block, slot: cold.slots[at], values });
        }
    }
    Segment { ends: [cold.temperature, hot.temperature], material, cold_laws, changes }
}

/// A table that is not constant beyond its points and linear between them cannot be put on other points.
fn with_other_points<'a>(before: &[Entry<'a>], entries: &[Entry<'a>]) -> Option<Entry<'a>> {
    let places = |values: &'a [f64]| values.iter().step_by(2);
    let mut pairs = before.iter().zip(entries).filter(|pair| [504, 655].contains(&pair.0.0.tag));
    pairs.find(|(cold, hot)| places(cold.1).ne(places(hot.1))).map(|pair| *pair.1)
}

/// Two tables on the points of both, which leaves each curve as it is. So many values lie `ahead` of each count.
fn on_common_points(tables: [&[f64]; 2], ahead: usize) -> [Vec<f64>; 2] {
    let mut places: Vec<_> =
        tables.iter().flat_map(|values| values[ahead + 2..].iter().step_by(2).copied()).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    tables.map(|values| {
        let table = Table::new(&values[ahead..]);
        let points = places.iter().flat_map(|&place| [table.held(place), place]);
        values[..ahead].iter().copied().chain([places.len() as f64]).chain(points).collect()
    })
}
