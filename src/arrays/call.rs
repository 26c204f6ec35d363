//! The one call that every host makes.

use super::Points;
use crate::update::Settings;
use crate::{Error, Material, Status};

impl Points<'_> {
    /// Gives the worst status. Nothing is written unless the arrays fit together, and hold all that the material needs.
    #[inline(always)]
    pub fn update(&mut self, material: &Material, settings: &Settings) -> Result<Status, Error> {
        let (count, stride, [deformation, stress, tangent]) =
            (self.status.len(), self.stride(), self.lens(settings));
        check_len("gradients", Some(self.deformation), count, deformation)?;
        check_len("states", Some(self.state), count, stride)?;
        check_len("old states", self.old_state, count, stride)?;
        check_len("stresses", Some(self.stress), count, stress)?;
        check_len("tangents", self.tangent.as_deref(), count, tangent)?;
        check_len("energies", self.energy.as_deref(), count, 2)?;
        check_len("temperatures", self.temperature, count, 1)?;
        check_len("axes", self.axes, count, 9)?;
        check_len("lengths", self.length, count, 1)?;
        material.checked_state_len(settings.plane_stress, if count > 0 { stride } else { usize::MAX })?;
        material.check_temperature(self.temperature.is_some() || settings.may_lack_temperature)?;
        if !settings.elastic {
            material.check_clock(&settings.clock)?;
            material.check_lengths(self.length)?;
        }
        match self.axes {
            Some(axes) => self.run_in_axes(axes, material, settings)?,
            None => self.run(material, settings),
        }
        let worst = self.status.iter().fold(0, |worst, &status| worst.max(status as i32));
        Ok([Status::Success, Status::Cutback, Status::Invalid][worst as usize])
    }

    /// The same for one point, whose failure is the error.
    #[inline(always)]
    pub fn update_one(self, material: &Material, settings: &Settings) -> Result<(), Error> {
        Points { status: &mut [Status::Success], ..self }.update(material, settings)?.into_result()
    }
}

#[inline(always)]
fn check_len(name: &str, array: Option<&[f64]>, count: usize, each: usize) -> Result<(), Error> {
    match array.map(<[f64]>::len) {
        Some(len) if len != count * each => {
            Err(Error::invalid(format!("the {name} hold {len} numbers, but {count} points need {each} each")))
        }
        _ => Ok(()),
    }
}
