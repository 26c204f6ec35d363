//! What a material requires of a call. Nothing that a law reads is ever made up.

use super::Material;
use super::nature::*;
use super::rate::Clock;
use crate::Error;

impl Material {
    /// The state variables that it needs, if points with so many `available` can use it.
    #[inline(always)]
    pub(crate) fn checked_state_len(&self, plane_stress: bool, available: usize) -> Result<usize, Error> {
        let needed = self.state_len(plane_stress);
        let suits = if plane_stress { self.mirrors_about_plane() } else { self.sheet_only.is_none() };
        if suits && available >= needed { Ok(needed) } else { Err(self.refusal(plane_stress, available)) }
    }

    #[cold]
    fn refusal(&self, plane_stress: bool, available: usize) -> Error {
        Error::invalid(if let Some(block) = self.sheet_only.filter(|_| !plane_stress) {
            let other = if block.tag == 206 { "; block 205 works in 3D" } else { "" };
            format!(
                "{block} is for plane stress only, and this point is not in plane stress (none is in CalculiX){other}"
            )
        } else if plane_stress && !self.mirrors_about_plane() {
            "plane stress needs axis 3 to be normal to a plane of symmetry of the material (with block 206, \
             along material axis 3), and it is not: check blocks 103, 203, 210 and 701"
                .to_owned()
        } else {
            let needed = self.state_len(plane_stress);
            format!(
                "NSTATV (*DEPVAR) is {available}, but this material needs at least {needed} state variables"
            )
        })
    }

    #[inline(always)]
    pub(crate) fn check_clock(&self, clock: &Clock) -> Result<(), Error> {
        if self.derived.is_rate_dependent || self.derived.records { self.check_times(clock) } else { Ok(()) }
    }

    fn check_times(&self, &Clock { duration, total, .. }: &Clock) -> Result<(), Error> {
        let is_read = self.derived.is_rate_dependent || self.is(READS_DURATION);
        if is_read && !(0.0..f64::INFINITY).contains(&duration) {
            return Err(Error::invalid(format!(
                "the time increment is {duration}, but a rate law needs a finite one, at least 0"
            )));
        }
        if self.is(READS_TOTAL_TIME) && duration > 0.0 && !(total > 0.0 && total < f64::INFINITY) {
            let given =
                if total.is_nan() { "this call has none".to_owned() } else { format!("it is {total}") };
            return Err(Error::invalid(format!(
                "block 503 with m ≠ 0 needs a total time above 0, and {given}"
            )));
        }
        Ok(())
    }

    /// Whether a law other than thermal expansion reads the temperature.
    #[inline(always)]
    pub(crate) fn needs_temperature(&self) -> bool {
        self.temperatures.is_some() || self.is(READS_TEMPERATURE) || (self.derived.records && self.softens())
    }

    #[inline(always)]
    pub(crate) fn check_temperature(&self, is_given: bool) -> Result<(), Error> {
        if is_given || !self.needs_temperature() {
            return Ok(());
        }
        Err(Error::invalid(
            "blocks 508, 511 and 901, and 652 with d5, need the temperature, and this call has none",
        ))
    }

    #[inline(always)]
    pub(crate) fn check_lengths(&self, lengths: Option<&[f64]>) -> Result<(), Error> {
        if self.is(READS_LENGTH) { check_lengths(lengths) } else { Ok(()) }
    }
}

#[inline(never)]
fn check_lengths(lengths: Option<&[f64]>) -> Result<(), Error> {
    let given = match lengths.map(|all| all.iter().find(|&&length| !(length > 0.0 && length < 1e50))) {
        Some(None) => return Ok(()),
        Some(Some(length)) => format!("it is {length}"),
        None => {
            "this call has none. Use logplast_update, the present shims, or the CalculiX of scripts/calculix"
                .to_owned()
        }
    };
    Err(Error::invalid(format!("blocks 661 and 662 need the element's length, above 0, and {given}")))
}
