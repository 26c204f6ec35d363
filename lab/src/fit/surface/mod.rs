//! A sheet's yield surface from yield stresses and r-values.

mod directions;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use logplast::Material;

use super::Columns;
use super::known::Known;
use super::least_squares::{Parameter, solve, values};
use crate::definition::{block, is_potential};
use crate::fit::Fit;
use crate::input::shortest;
use crate::plot::{Chart, Series};
use crate::sheet::{SheetTest, directionality};
use crate::tag;
use directions::add_biaxial_defaults;
pub use directions::{Directions, Measurement};
use logplast::props::{Block, Role};

#[derive(clap::Args, Default)]
pub struct Options {
    /// The yield surface [default: hill]
    #[arg(long, value_enum)]
    pub surface: Option<Surface>,
    /// The exponent of Barlat's surfaces: 6 for bcc and 8 for fcc metals [default: 8]
    #[arg(long)]
    pub exponent: Option<f64>,
    /// The weight of an error in r/(1 + r), against a relative error in stress [default: 0.5]
    #[arg(long)]
    pub r_weight: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Surface {
    Hill,
    /// Hill's surface for the stresses, and another as the flow potential for the r-values
    HillPotential,
    /// Barlat and Lian's, for plane stress only; it is written as Yld2000-2d
    Yld89,
    /// For plane stress only
    Yld2000,
    /// For solids too, and so for CalculiX
    Yld2004,
}

impl Surface {
    fn tag(self) -> u16 {
        match self {
            Self::Hill | Self::HillPotential => tag::HILL,
            Self::Yld89 | Self::Yld2000 => tag::YLD2000,
            Self::Yld2004 => tag::YLD2004,
        }
    }

    /// The constants that are not named are isotropic.
    fn blocks(
        self,
        exponent: f64,
        names: &[&str],
        c: &[f64],
    ) -> Result<Vec<(u16, Vec<f64>)>, logplast::Error> {
        if self == Self::Yld89 {
            return Ok(vec![(
                self.tag(),
                logplast::calibration::yld89_from_r_values(exponent, c[0], c[1], c[2])?.to_vec(),
            )]);
        }
        let value = |name| {
            names
                .iter()
                .position(|&own| own == name)
                .map_or(if name == "a" { exponent } else { 1.0 }, |at| c[at])
        };
        let surface =
            (self.tag(), block(self.tag()).constants.iter().map(|constant| value(constant.name)).collect());
        let potential = (tag::HILL_POTENTIAL, ["P11", "P22", "P33", "P12", "P13", "P23"].map(value).to_vec());
        Ok([surface].into_iter().chain((self == Self::HillPotential).then_some(potential)).collect())
    }

    /// Of the constants that are fitted. Those of a shear across the sheet need its test.
    fn names(self, has_shear: impl Fn(usize) -> bool) -> Vec<&'static str> {
        if self == Self::Yld89 {
            return vec!["r0", "r45", "r90"];
        }
        let is_fitted = |name: &&str| match *name {
            "a" => false,
            "R13" => has_shear(13),
            "R23" => has_shear(23),
            _ => !(name.ends_with("44") || name.ends_with("55")) || has_shear(13) || has_shear(23),
        };
        let of_potential = ["P22", "P33", "P12"].into_iter().filter(|_| self == Self::HillPotential);
        block(self.tag())
            .constants
            .iter()
            .map(|constant| constant.name)
            .filter(is_fitted)
            .chain(of_potential)
            .collect()
    }
}

/// Misses of a yield stress: one that is reported, and one at which no material is written.
const NOTICED: f64 = 0.05;
const MISSED: f64 = 0.3;

/// Yld2004-18p has more constants than a sheet's tests, so this weight draws each toward isotropy.
const TOWARD_ISOTROPY: f64 = 0.003;

pub(super) fn fit(directions: &Directions, options: &Options, known: &Known) -> Result<Fit> {
    let (mut data, place) = directions.read()?;
    let (kind, exponent) = (options.surface.unwrap_or(Surface::Hill), options.exponent.unwrap_or(8.0));
    let r_weight = options.r_weight.unwrap_or(0.5);
    let young = known
        .young
        .context("a material needs elasticity too: give --base with a material file, or --young")?;
    ensure!((0.0..1e6).contains(&r_weight), "--r-weight must not be negative");
    let at_zero = data
        .iter()
        .find(|datum| datum.is_stress && datum.test == SheetTest::Tension(0.0))
        .map(|datum| datum.value);
    ensure!(
        at_zero.is_some() || data.iter().all(|datum| !datum.is_stress),
        "{place}: the stress at 0° is needed as the reference"
    );
    let has_hardening = known.base.has_hardening();
    ensure!(
        at_zero.is_some() || has_hardening,
        "r-values alone give no yield stress: add the stress at 0°, or --base"
    );
    let reference = at_zero.unwrap_or(1.0);
    data.extend(at_zero.is_none().then_some(Measurement {
        test: SheetTest::Tension(0.0),
        is_stress: true,
        value: reference,
    }));

    let has_shear = |plane| data.iter().any(|datum| datum.test == SheetTest::Shear(plane));
    let (own_tag, names) = (kind.tag(), kind.names(has_shear));
    let unmeasured: Vec<_> = [13, 23]
        .into_iter()
        .filter(|&plane| !has_shear(plane))
        .map(|plane| format!("shear{plane}"))
        .collect();
    ensure!(
        own_tag != tag::YLD2000 || unmeasured.len() == 2,
        "{place}: a surface for plane stress has no shear across the sheet"
    );
    let surface = |constants: &[f64]| kind.blocks(exponent, &names, constants);
    let is_yld2004 = kind == Surface::Yld2004;
    let mut notes = if is_yld2004 { add_biaxial_defaults(&mut data) } else { vec![] };
    let material = |constants: &[f64]| {
        let matrix = [
            f64::from(tag::ISOTROPIC_ELASTICITY),
            1.0,
            0.3,
            f64::from(tag::LINEAR_HARDENING),
            reference,
            0.0,
        ];
        let own =
            surface(constants)?.into_iter().flat_map(|(tag, values)| [vec![f64::from(tag)], values].concat());
        Material::new(&matrix.into_iter().chain(own).collect::<Vec<_>>())
    };
    material(&vec![1.0; names.len()])?;
    let residuals = |constants: &[f64]| {
        let material = material(constants).ok()?;
        // r/(1 + r) is the width's share of the strain, which stays finite where r does not.
        let share = |r: f64| r_weight * r / (1.0 + r);
        let residual = |datum: &Measurement| {
            datum.predict(&material).map(|it| {
                if datum.is_stress { it / datum.value - 1.0 } else { share(it) - share(datum.value) }
            })
        };
        let drawn =
            constants.iter().filter(|_| is_yld2004).map(|constant| Some(TOWARD_ISOTROPY * (constant - 1.0)));
        data.iter().map(residual).chain(drawn).collect()
    };
    // Isotropy first, then to either side of it.
    let start = |tilt: f64| {
        names
            .iter()
            .zip([1.0, -1.0].iter().cycle())
            .map(|(name, sign)| Parameter::signed(name, 1.0 + tilt * sign, 1.0))
            .collect()
    };
    let mut parameters = solve([0.0, 0.1, -0.1].map(start).into(), &known.fixed, &residuals)?;

    let constants = values(&parameters);
    let (fitted, mut blocks) = (material(&constants)?, surface(&constants)?);
    blocks.extend((!has_hardening).then(|| (tag::LINEAR_HARDENING, vec![reference, 0.0])));
    let is_replaced =
        |block: &Block| matches!(block.role, Role::Surface | Role::LinearTerm) || is_potential(block);
    let definition = known.material(young, is_replaced, &blocks);

    let (mut residuals, mut summary) =
        (Columns::new(&["test", "quantity"], &["measured", "fitted", "residual"]), vec![]);
    for datum in &data {
        let test = datum.test.to_string();
        let (quantity, value) =
            (if datum.is_stress { "stress" } else { "r" }, datum.predict(&fitted).unwrap_or(f64::NAN));
        summary
            .push(format!("{quantity:>8} at {test}: measured {}, fitted {value:.4}", shortest(datum.value)));
        residuals.push(&[&test, quantity], &[datum.value, value, value - datum.value]);
    }
    if own_tag != tag::YLD2000 && !unmeasured.is_empty() {
        notes.push(format!(
            "note: there is no test in {}, which is taken as isotropic",
            unmeasured.join(" or ")
        ));
    }
    if is_yld2004 {
        notes.push("note: the constants are the nearest to isotropy that fit".to_owned());
        // Many sets give the same surface, so no one constant has an error.
        parameters.clear();
    }
    let miss = |datum: &Measurement| {
        datum.predict(&fitted).map_or(f64::INFINITY, |it| (it / datum.value - 1.0).abs())
    };
    let worst = data.iter().filter(|datum| datum.is_stress).max_by(|a, b| miss(a).total_cmp(&miss(b)));
    let words = |it: &Measurement| {
        format!(
            "the surface misses the stress at {} by {:.0} %; check that test, or take a surface with more constants",
            it.test,
            100.0 * miss(it)
        )
    };
    let failure = worst.filter(|it| miss(it) > MISSED).map(words);
    notes.extend(
        worst
            .filter(|it| miss(it) > NOTICED && failure.is_none())
            .map(|it| format!("warning: {}", words(it))),
    );
    summary.extend(notes);
    let chart = |(curve, (is_stress, label)): (Vec<(f64, f64)>, (bool, &str))| {
        let point = |datum: &Measurement| {
            if let SheetTest::Tension(angle) = datum.test { Some((angle, datum.value)) } else { None }
        };
        let measured = data.iter().filter(|datum| datum.is_stress == is_stress).filter_map(point);
        Chart::new(
            label,
            "angle (degrees)",
            label,
            vec![Series::dots("data", measured), Series::line("fit", curve)],
        )
    };
    let charts = directionality(&fitted)
        .into_iter()
        .zip([(true, "yield stress"), (false, "r-value")])
        .map(chart)
        .collect();
    Ok(Fit { definition, parameters, summary, residuals, charts, failure })
}
