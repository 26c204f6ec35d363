//! A sheet's forming limit curve, after Marciniak and Kuczynski.
//!
//! A sheet is stretched with F = diag(exp ε, exp ρε). A groove in it is thinner by the imperfection, has the gradient
//! F + c ⊗ N for its normal N in the reference, and carries the same force. The limit is where it flows ten times faster.

use anyhow::{Context, Result, bail, ensure};
use logplast::props::Role;
use logplast::{Batch, Material, Status, StressMeasure};
use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};

use crate::definition::Definition;
use crate::input::{rounded, shortest};
use crate::messages::say;
use crate::{parallel, tag};

#[derive(clap::Args, Default)]
pub struct Options {
    /// The share by which the groove is thinner [default: 0.01]
    #[arg(long, value_name = "SHARE", conflicts_with = "plane_strain_limit")]
    pub imperfection: Option<f64>,
    /// A measured major strain at the limit in plane strain, which sets the imperfection
    #[arg(long, value_name = "STRAIN")]
    pub plane_strain_limit: Option<f64>,
    /// The groove's strain rate, for laws that read it [default: 0.001]
    #[arg(long)]
    pub rate: Option<f64>,
    /// For laws that read it [default: the lowest that they know]
    #[arg(long, value_name = "THETA", allow_negative_numbers = true)]
    pub temperature: Option<f64>,
}

/// Logarithmic strains along y and x, and the angle of the groove's normal to x in degrees.
#[derive(Clone, Copy)]
pub struct Limit {
    pub minor: f64,
    pub major: f64,
    pub angle: f64,
}

const RATIOS: [f64; 13] =
    [-0.5, -0.375, -0.25, -0.125, 0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0];
/// Of the groove's stretch.
const STEP: f64 = 5e-4;
const LARGEST_STRAIN: f64 = 2.0;

/// From uniaxial to equal biaxial stretching. A path on which the sheet never necks is left out.
pub fn curve(definition: &Definition, options: &Options) -> Result<Vec<Limit>> {
    let mut sheet = Sheet::new(definition, options)?;
    if let Some(wanted) = options.plane_strain_limit {
        sheet.calibrate(wanted)?;
    }
    if options.imperfection.is_none() {
        let hint = options.plane_strain_limit.map_or("; --plane-strain-limit sets it from a test", |_| "");
        say!("the imperfection is {}{hint}", shortest(rounded(1.0 - sheet.thickness, 4)));
    }
    let limits: Vec<_> =
        parallel::map(&RATIOS, |&ratio| sheet.limit(ratio)).into_iter().collect::<Result<_>>()?;
    for (ratio, _) in RATIOS.iter().zip(&limits).filter(|it| it.1.is_none()) {
        say!(
            "note: with the strain ratio {ratio} the sheet does not neck up to a strain of {LARGEST_STRAIN}"
        );
    }
    ensure!(limits.iter().any(Option::is_some), "the sheet never necks");
    Ok(limits.into_iter().flatten().collect())
}

/// The material with this curve as its criterion, in place of any that it had.
pub fn with_criterion(mut definition: Definition, limits: &[Limit]) -> Definition {
    let mut points = Vec::<[f64; 2]>::new();
    for limit in limits {
        // A criterion has one major strain for each minor one.
        if points.last().is_none_or(|last| last[1] < rounded(limit.minor, 4)) {
            points.push([limit.major, limit.minor].map(|strain| rounded(strain, 4)));
        }
    }
    definition.remove(|block| block.tag == tag::FORMING_LIMIT);
    let values = [&[points.len() as f64], points.as_flattened()].concat();
    definition.blocks.insert(0, (crate::definition::block(tag::FORMING_LIMIT), values));
    definition
}

struct Sheet {
    material: Material,
    /// The groove's, over the sheet's.
    thickness: f64,
    temperature: f64,
    /// Of one step.
    duration: f64,
}

/// The sheet and its groove.
#[derive(Clone)]
struct Pair {
    /// ε and c.
    unknowns: Vector3<f64>,
    states: Vec<f64>,
}

impl Sheet {
    fn new(definition: &Definition, options: &Options) -> Result<Self> {
        let (imperfection, rate) = (options.imperfection.unwrap_or(0.01), options.rate.unwrap_or(1e-3));
        ensure!(imperfection > 0.0 && imperfection < 0.5, "--imperfection must lie between 0 and 0.5");
        ensure!(rate > 0.0 && rate.is_finite(), "--rate must be above 0");
        ensure!(
            definition.has_hardening() || definition.has_role(Role::Creep),
            "the material never flows, so it has no forming limit"
        );
        let temperature = options.temperature.or(definition.coldest()).unwrap_or(0.0);
        if definition.is_rate_dependent() && options.rate.is_none() {
            say!("note: no rate is given, so the groove is stretched at the rate {rate}");
        }
        if definition.coldest().is_some() && options.temperature.is_none() {
            say!(
                "note: no temperature is given, so the sheet is at the temperature {}",
                shortest(temperature)
            );
        }
        // The criterion is what is sought, and the small strain variant has no thinning.
        let mut own = definition.clone().unstrained_at(temperature);
        own.remove(|block| {
            matches!(block.role, Role::Failure | Role::Damage | Role::Output)
                || block.tag == tag::SMALL_STRAIN
        });
        Ok(Self {
            material: own.material()?,
            thickness: 1.0 - imperfection,
            temperature,
            duration: STEP / rate,
        })
    }

    /// Bisects the imperfection's logarithm.
    fn calibrate(&mut self, wanted: f64) -> Result<()> {
        let mut ends = [1e-7, 0.3];
        let mut limit_with = |imperfection: f64| {
            self.thickness = 1.0 - imperfection;
            Ok::<_, anyhow::Error>(self.limit(0.0)?.map_or(LARGEST_STRAIN, |limit| limit.major))
        };
        let [highest, lowest] = [limit_with(ends[0])?, limit_with(ends[1])?];
        if !(lowest < wanted && wanted < highest) {
            bail!(
                "no imperfection gives the limit {wanted}: this material has from {lowest:.3} to {highest:.3} in plane strain"
            );
        }
        for _ in 0..14 {
            let middle = f64::sqrt(ends[0] * ends[1]);
            ends[usize::from(limit_with(middle)? < wanted)] = middle;
        }
        Ok(())
    }

    /// The least over the groove's angle: in steps of 6°, and then of 1° about the best.
    fn limit(&self, ratio: f64) -> Result<Option<Limit>> {
        let mut best = Limit { minor: 0.0, major: LARGEST_STRAIN, angle: 0.0 };
        let attempt = |best: &mut Limit, angle: f64| {
            if let Some(major) =
                self.neck(ratio, angle, best.major)?.filter(|&major| major < best.major - 1e-6)
            {
                *best = Limit { minor: ratio * major, major, angle };
            }
            Ok::<_, anyhow::Error>(())
        };
        (0..=15).chain(-14..0).try_for_each(|step| attempt(&mut best, 6.0 * f64::from(step)))?;
        let coarse = best.angle;
        (-5..=5)
            .filter(|&step| step != 0)
            .try_for_each(|step| attempt(&mut best, coarse + f64::from(step)))?;
        Ok((best.major < LARGEST_STRAIN).then_some(best))
    }

    /// The sheet's ε when this groove takes over, unless that is beyond `last`.
    fn neck(&self, ratio: f64, angle: f64, last: f64) -> Result<Option<f64>> {
        let (len, normal) =
            (self.material.state_len(true), Vector2::new(angle.to_radians().cos(), angle.to_radians().sin()));
        let mut pair = Pair { unknowns: Vector3::zeros(), states: vec![0.0; 2 * len] };
        let (mut trend, mut both_have_flowed) = (Vector3::zeros(), false);
        for step in 1..=(20.0 * LARGEST_STRAIN / STEP) as u32 {
            let Some(next) = self.advance(&pair, pair.unknowns + trend, (ratio, normal), step)? else {
                // Past its largest force, the groove finds no sheet to match it.
                ensure!(both_have_flowed || step > 1, "the material cannot do the first increment");
                return Ok(Some(pair.unknowns[0]));
            };
            let [sheet, groove] = [0, len].map(|at| next.states[at] - pair.states[at]);
            // The groove yields first, which is no neck unless the sheet never follows.
            let is_local = groove > 10.0 * sheet;
            if is_local && (both_have_flowed || next.states[len] > 0.5) {
                return Ok(Some(next.unknowns[0]));
            }
            if next.unknowns[0] > last {
                break;
            }
            both_have_flowed |= !is_local && sheet > 0.0;
            (trend, pair) = (next.unknowns - pair.unknowns, next);
        }
        Ok(None)
    }

    /// Newton's method on the balance of force, at the groove's next stretch.
    fn advance(
        &self,
        old: &Pair,
        mut unknowns: Vector3<f64>,
        (ratio, normal): (f64, Vector2<f64>),
        step: u32,
    ) -> Result<Option<Pair>> {
        // A groove along x shows in the stretch along y.
        let control = Matrix2::new(1.0, 0.0, 0.0, ratio.max(0.0)) / (1.0 + ratio.max(0.0));
        let mut states = old.states.clone();
        for _ in 0..20 {
            let sheet = Matrix2::new(unknowns[0].exp(), 0.0, 0.0, (ratio * unknowns[0]).exp());
            let groove = sheet + Vector2::new(unknowns[1], unknowns[2]) * normal.transpose();
            let gradients = [sheet, groove].map(|f| [f[0], f[1], 0.0, f[2], f[3], 0.0, 0.0, 0.0, 1.0]);
            let (mut stresses, mut tangents, mut statuses) = ([0.0; 18], [0.0; 162], [Status::Success; 2]);
            let temperatures = [self.temperature; 2];
            let batch = Batch::new(gradients.as_flattened(), &mut states, &mut stresses, &mut statuses)
                .old_states(&old.states)
                .tangents(&mut tangents)
                .temperatures(&temperatures)
                .measure(StressMeasure::FirstPiola);
            let batch =
                batch.plane_stress(true).duration(self.duration).time(self.duration * f64::from(step));
            if self.material.update_batch(batch).context("a forming limit needs a sheet")? != Status::Success
            {
                break;
            }
            let force = |p: &[f64]| Matrix2::new(p[0], p[3], p[1], p[4]) * normal;
            let change = |point: usize, by: &Matrix2<f64>| -> Vector2<f64> {
                [0, 1, 3, 4]
                    .iter()
                    .zip(by)
                    .map(|(at, size)| force(&tangents[81 * point + 9 * at..]) * *size)
                    .sum()
            };
            let by_strain = sheet * Matrix2::new(1.0, 0.0, 0.0, ratio);
            let columns = [by_strain, Vector2::x() * normal.transpose(), Vector2::y() * normal.transpose()]
                .map(|by| (change(1, &by) * self.thickness).push(control.dot(&by)));
            let mut slopes = Matrix3::from_columns(&columns);
            slopes.set_column(0, &(columns[0] - change(0, &by_strain).push(0.0)));
            let imbalance = force(&stresses[9..]) * self.thickness - force(&stresses);
            let miss = imbalance.push(control.dot(&groove) - 1.0 - STEP * f64::from(step));
            let Some(correction) = slopes.lu().solve(&miss) else { break };
            if correction.norm() < 1e-4 * STEP {
                return Ok(Some(Pair { unknowns, states }));
            }
            unknowns -= correction * (2.0 * STEP / correction.norm()).min(1.0);
        }
        Ok(None)
    }
}
