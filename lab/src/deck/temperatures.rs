//! The initial temperatures of the nodes of a section's elements.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::mesh::Mesh;
use super::{Deck, Keyword};

pub struct InitialTemperatures<'a> {
    deck: &'a Deck,
    mesh: Mesh<'a>,
    /// By scope and node. None unless the deck shows them all.
    given: OnceCell<Option<HashMap<(usize, u64), f64>>>,
}

impl<'a> InitialTemperatures<'a> {
    pub fn new(deck: &'a Deck) -> Self {
        Self { deck, mesh: Mesh::new(deck), given: OnceCell::new() }
    }

    fn read(&self) -> Option<HashMap<(usize, u64), f64>> {
        let mut given = HashMap::new();
        for keyword in self.deck.initial_conditions("TEMPERATURE") {
            (keyword.parameters.len() == 1).then_some(())?;
            for line in self.deck.data(keyword).filter(|line| !line.fields.is_empty()) {
                let values = line.fields[1..]
                    .iter()
                    .map(|field| self.deck.number(field).ok())
                    .collect::<Option<Vec<_>>>()?;
                let first = values.first().copied().unwrap_or(0.0);
                // A shell may have a gradient, or a temperature for each of its points.
                let temperature =
                    if values.iter().all(|&it| it == first || it == 0.0) { first } else { f64::NAN };
                given.extend(
                    self.mesh.nodes(&line.fields[0].label())?.into_iter().map(|node| (node, temperature)),
                );
            }
        }
        Some(given)
    }

    /// The one that all nodes of these sections share. A node that is given none starts at 0.
    pub fn common(&self, sections: &[&Keyword]) -> Result<f64, &'static str> {
        if self.deck.initial_conditions("TEMPERATURE").next().is_none() {
            return Ok(0.0);
        }
        let unknown = "the deck does not show the initial temperature of the material's nodes";
        let (given, mut found) = (self.given.get_or_init(|| self.read()).as_ref().ok_or(unknown)?, None);
        for section in sections {
            for node in self.mesh.nodes_of_section(section).ok_or(unknown)? {
                let temperature = given.get(&node).copied().unwrap_or(0.0);
                if *found.get_or_insert(temperature) != temperature {
                    return Err("the material's nodes do not start at one temperature");
                }
            }
        }
        found.ok_or(unknown)
    }
}
