//! What every fit starts from.

use std::path::PathBuf;

use anyhow::{Context, Result};
use logplast::props::{Block, Role};

use crate::definition::Definition;
use crate::input::parse_number;
use crate::messages::say;
use crate::tag;

#[derive(clap::Args, Default)]
pub struct Given {
    /// A material file whose other laws are kept
    #[arg(long = "base", value_name = "FILE", global = true)]
    pub base_file: Option<PathBuf>,
    /// The same, without a file.
    #[arg(skip)]
    pub base: Option<Definition>,
    /// Young's modulus [default: that of --base, or else from the data]
    #[arg(long, value_name = "E", global = true)]
    pub young: Option<f64>,
    /// Poisson's ratio, which these tests do not measure [default: that of --base, or else 0.3]
    #[arg(long, value_name = "NU", global = true, allow_negative_numbers = true)]
    pub poisson: Option<f64>,
    /// Hold a constant at a value, as in --fix H=0
    #[arg(long, value_name = "NAME=VALUE", global = true, value_parser = name_and_value)]
    pub fix: Vec<(String, f64)>,
}

pub fn name_and_value(text: &str) -> Result<(String, f64)> {
    let pair = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), parse_number(value.trim())?)));
    pair.context("write a name, = and a number, as in H=0")
}

/// What is known before the fit.
pub struct Known {
    pub base: Definition,
    /// Along x.
    pub young: Option<f64>,
    pub poisson: f64,
    pub fixed: Vec<(String, f64)>,
}

impl Known {
    pub fn new(given: &Given) -> Result<Self> {
        let from_file = given.base_file.as_ref().map(|path| Definition::load(path, None)).transpose()?;
        let base = from_file.or(given.base.clone());
        let (has_base, mut base) = (base.is_some(), base.unwrap_or_default());
        anyhow::ensure!(
            !base.has(tag::TEMPERATURE),
            "--base has constants at several temperatures, and a fit is for one; give it a file of that one"
        );
        let base_young = has_base.then(|| young_along_x(&base)).transpose()?;
        let poisson =
            given.poisson.or(base.get(tag::ISOTROPIC_ELASTICITY).map(|values| values[1])).unwrap_or(0.3);
        if given.young.is_some() || given.poisson.is_some() {
            base.remove(|block| block.role == Role::Elasticity);
        }
        let young = given.young.or(base_young);
        logplast::Material::new(&[f64::from(tag::ISOTROPIC_ELASTICITY), young.unwrap_or(1.0), poisson])
            .context("--young or --poisson")?;
        Ok(Self { base, young, poisson, fixed: given.fix.clone() })
    }

    /// The base with the fitted blocks in place of those that `replaced` names.
    pub fn material(
        &self,
        young: f64,
        replaced: impl Fn(&Block) -> bool,
        fitted: &[(u16, Vec<f64>)],
    ) -> Definition {
        let mut definition = self.base.clone();
        definition.remove(replaced);
        if !definition.has_role(Role::Elasticity) {
            definition.push(tag::ISOTROPIC_ELASTICITY, &[young, self.poisson]);
        }
        fitted.iter().for_each(|(tag, values)| definition.push(*tag, values));
        definition.blocks.sort_by_key(|entry| entry.0.tag);
        definition
    }

    /// Says which of the base's laws would change a test, but take no part in the fit.
    pub fn warn_of_base(&self, replaced: impl Fn(&Block) -> bool) {
        let is_idle = |block: &Block| {
            matches!(block.role, Role::Expansion | Role::Spin | Role::Host | Role::Failure)
                || block.tag == tag::SMALL_STRAIN
        };
        for (block, _) in
            self.base.blocks.iter().filter(|it| !is_in_a_slow_test(it.0) && !is_idle(it.0) && !replaced(it.0))
        {
            say!("note: the fit leaves out the base's {block}; compare `logplast run` with the data");
        }
    }
}

/// The laws that a fit to a curve honours.
pub fn is_in_a_slow_test(block: &Block) -> bool {
    use Role::{Axes, Elasticity, Hardening, LinearTerm, Surface};
    matches!(block.role, Elasticity | Surface | LinearTerm | Hardening | Axes) || block.tag == tag::BACKSTRESS
}

fn young_along_x(definition: &Definition) -> Result<f64> {
    let mut elastic = definition.clone();
    elastic.remove(|block| !matches!(block.role, Role::Elasticity | Role::Axes));
    let stiffness = crate::point::driver::elastic_moduli(&elastic.material()?)?;
    Ok(stiffness.try_inverse().context("the stiffness is singular")?[(0, 0)].recip())
}
