//! The one call that every host makes.

use super::points::{Points, Run};
use crate::update::Settings;
use crate::{Error, Material, Status};

impl<'a> Points<'a> {
    /// Gives the worst status. Nothing is written unless the arrays fit together, and hold all that the material needs.
    pub fn update(self, material: &'a Material, settings: &'a Settings) -> Result<Status, Error> {
        let mut run = self.checked(material, settings)?;
        run.update_in_any_axes()?;
        let worst = run.points.status.iter().fold(0, |worst, &status| worst.max(status as i32));
        Ok([Status::Success, Status::Cutback, Status::Invalid][worst as usize])
    }

    /// The same for one point, whose failure is the error.
    #[inline(always)]
    pub fn update_one(self, material: &Material, settings: &Settings) -> Result<(), Error> {
        let mut status = [Status::Success];
        Points { status: &mut status, ..self }.checked(material, settings)?.update_in_any_axes()?;
        status[0].into_result()
    }

    #[inline(always)]
    fn checked(self, material: &'a Material, settings: &'a Settings) -> Result<Run<'a>, Error> {
        let (count, [deformation, stress, tangent]) = (self.status.len(), self.lens(settings));
        let stride = self.state.len().checked_div(count).unwrap_or(material.state_len(settings.plane_stress));
        check_len("gradients", Some(self.deformation), count, deformation)?;
        check_len("states", Some(self.state), count, stride)?;
        check_len("old states", self.old_state, count, stride)?;
        check_len("stresses", Some(self.stress), count, stress)?;
        check_len("tangents", self.tangent.as_deref(), count, tangent)?;
        check_len("energies", self.energy.as_deref(), count, 2)?;
        check_len("temperatures", self.temperature, count, 1)?;
        check_len("axes", self.axes, count, 9)?;
        check_len("lengths", self.length, count, 1)?;
        material.checked_state_len(settings.plane_stress, stride)?;
        material.check_temperature(self.temperature.is_some() || settings.may_lack_temperature)?;
        if !settings.elastic {
            material.check_clock(&settings.clock)?;
            material.check_lengths(self.length)?;
        }
        Ok(Run { material, settings, stride, points: self })
    }
}

#[inline(always)]
fn check_len(name: &str, array: Option<&[f64]>, count: usize, each: usize) -> Result<(), Error> {
    match array {
        Some(array) if array.len() != count * each => Err(wrong_len(name, array.len(), count, each)),
        _ => Ok(()),
    }
}

#[cold]
fn wrong_len(name: &str, len: usize, count: usize, each: usize) -> Error {
    Error::invalid(format!("the {name} hold {len} numbers, but {count} points need {each} each"))
}
