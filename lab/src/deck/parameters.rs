//! Abaqus's `*PARAMETER`, whose lines are Python. Only a plain number is taken from them.

use std::collections::HashMap;

use super::Deck;
use crate::input::{decode, parse_number};

impl Deck {
    /// The last assignment to a name holds for the whole deck.
    pub(super) fn read_parameters(&self) -> HashMap<String, f64> {
        let mut values = HashMap::new();
        for line in self.all("PARAMETER").flat_map(|keyword| self.data(keyword)) {
            let text = decode(self.bytes(&line.span));
            for statement in text.split('#').next().unwrap_or_default().split(';') {
                let Some((target, value)) = statement.rsplit_once('=') else { continue };
                let names: Vec<_> =
                    target.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
                names.iter().for_each(|name| _ = values.remove(*name));
                // Fortran's 1.5-3 is a difference here.
                let plain = value.trim().parse::<f64>().ok().and(parse_number(value.trim()));
                if let Some(value) = plain.filter(|_| names.contains(&target.trim())) {
                    values.insert(target.trim().to_owned(), value);
                }
            }
        }
        values
    }
}
