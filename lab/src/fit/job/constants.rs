//! The constants that a fit may change, each between its bounds.

use anyhow::{Context, Result, bail, ensure};
use logplast::props::Role;

use crate::definition::Definition;
use crate::fit::Parameter;
use crate::fit::costly::{Minimum, Vector};
use crate::input::{rounded, shortest, suggestion};

/// An unknown runs from 0 at the lower bound to this at the upper one.
pub const SPAN: f64 = 3.0;

#[derive(Clone)]
pub struct Constant {
    pub name: String,
    pub role: Role,
    /// The block's place in the material, and the value's in the block.
    place: (usize, usize),
    bounds: [f64; 2],
}

fn flatten<'a>(start: &str, table: &'a toml::Table, entries: &mut Vec<(String, &'a toml::Value)>) {
    for (key, value) in table {
        match value.as_table() {
            Some(inner) => flatten(&format!("{start}{key}."), inner, entries),
            None => entries.push((format!("{start}{key}"), value)),
        }
    }
}

pub fn read(table: &toml::Table, material: &Definition) -> Result<Vec<Constant>> {
    let (known, mut entries) = (material.constant_names(), vec![]);
    flatten("", table, &mut entries);
    let constant = |(name, value): (String, &toml::Value)| {
        let Some(&(_, place)) = known.iter().find(|it| it.0 == name) else {
            bail!(
                "the material has no constant {name}; {}",
                suggestion(&name, known.iter().map(|it| &*it.0))
            );
        };
        let bounds = value
            .clone()
            .try_into::<[f64; 2]>()
            .ok()
            .filter(|[low, high]| low < high && (high - low).is_finite());
        let bounds =
            bounds.with_context(|| format!("{name} needs a lower and an upper bound, as in [100, 400]"))?;
        let (block, values) = &material.blocks[place.0];
        let start = values[place.1];
        ensure!(
            (bounds[0]..=bounds[1]).contains(&start),
            "{name} starts at {}, outside its bounds",
            shortest(start)
        );
        Ok(Constant { name, role: block.role, place, bounds })
    };
    let mut constants = entries.into_iter().map(constant).collect::<Result<Vec<_>>>()?;
    constants.sort_by_key(|constant| constant.place);
    Ok(constants)
}

impl Constant {
    /// Bounds that lie decades apart are spanned by the logarithm.
    fn is_logarithmic(&self) -> bool {
        self.bounds[0] > 0.0 && self.bounds[1] > 20.0 * self.bounds[0]
    }

    fn value(&self, unknown: f64) -> f64 {
        let ([low, high], share) = (self.bounds, unknown / SPAN);
        if self.is_logarithmic() { low * (high / low).powf(share) } else { low + share * (high - low) }
    }

    pub fn unknown(&self, material: &Definition) -> f64 {
        let ([low, high], value) = (self.bounds, material.blocks[self.place.0].1[self.place.1]);
        SPAN * if self.is_logarithmic() {
            (value / low).log(high / low)
        } else {
            (value - low) / (high - low)
        }
    }
}

pub fn applied(constants: &[Constant], unknowns: &Vector, material: &Definition) -> Definition {
    let mut changed = material.clone();
    for (constant, &unknown) in constants.iter().zip(unknowns) {
        changed.blocks[constant.place.0].1[constant.place.1] = rounded(constant.value(unknown), 7);
    }
    changed
}

/// With a warning for each that has ended on a bound. `least_scatter` is that of residuals which can be met exactly.
pub fn fitted(
    constants: &[Constant],
    minimum: &Minimum,
    least_scatter: f64,
    summary: &mut Vec<String>,
) -> Vec<Parameter> {
    let freedom = minimum.residuals.len().saturating_sub(constants.len()).max(1) as f64;
    let (scatter, covariance) =
        ((minimum.residuals.norm() / freedom.sqrt()).max(least_scatter), minimum.covariance());
    summary.extend(
        (!minimum.has_converged)
            .then(|| "warning: the fit has not settled; start it again from these constants".to_owned()),
    );
    let parameter = |(index, constant): (usize, &Constant)| {
        let unknown = minimum.unknowns[index];
        let slope = (constant.value(unknown + 1e-6) - constant.value(unknown)) / 1e-6;
        let is_held = !(1e-6..SPAN - 1e-6).contains(&unknown);
        summary.extend(is_held.then(|| format!("warning: {} has ended on a bound", constant.name)));
        let error = slope * scatter * covariance[(index, index)].sqrt();
        Parameter::measured(&constant.name, rounded(constant.value(unknown), 7), Some(error))
    };
    constants.iter().enumerate().map(parameter).collect()
}
