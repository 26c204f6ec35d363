//! Axes that differ from point to point. Each point is updated in its own basis Q, with Qᵀ F Q.

use super::points::Points;
use crate::tensor::simd::{Each, Lanewise, dispatch};
use crate::tensor::{Map, Mask, Mat3, Real, array};
use crate::update::{Form, Settings};
use crate::{Error, Material, Status};

/// So many points are turned at a time, which keeps them in the cache.
const CHUNK: usize = 32;

impl Points<'_> {
    /// For a form that has F. Nothing is written unless each Q is a basis.
    pub fn update_in_axes(
        &mut self,
        axes: &[f64],
        material: &Material,
        settings: &Settings,
    ) -> Result<(), Error> {
        let count = self.status.len();
        dispatch(Each(count, Check { axes, plane_stress: settings.plane_stress })).map_err(|_| {
            let in_plane =
                if settings.plane_stress { ", and the third must be normal to the plane" } else { "" };
            Error::invalid(format!("the columns of axes must be orthonormal, to 1e-6{in_plane}"))
        })?;
        let (mut bases, mut turned) = ([0.0; 9 * CHUNK], [0.0; 9 * CHUNK]);
        for first in (0..count).step_by(CHUNK) {
            let len = CHUNK.min(count - first);
            let part = self.part(first, len, settings);
            let into = TurnInto {
                axes: &axes[9 * first..],
                gradients: part.deformation,
                bases: &mut bases,
                turned: &mut turned,
            };
            let _ = dispatch(Each(len, into));
            let mut points = Points { deformation: &turned, ..part };
            points.update(material, settings);
            let _ = dispatch(Each(len, TurnBack { bases: &bases, points, form: settings.form }));
        }
        Ok(())
    }
}

#[inline(always)]
fn matrix<R: Real>(all: &[f64], at: usize) -> Mat3<R> {
    Mat3::from_columns(R::load(&all[9 * at..], 9))
}

struct Check<'a> {
    axes: &'a [f64],
    plane_stress: bool,
}

impl Lanewise for Check<'_> {
    #[inline(always)]
    fn lanes<R: Real>(&mut self, at: usize) -> Result<(), usize> {
        let q = matrix::<R>(self.axes, at);
        let (miss, tilt) =
            ((q.transpose() * q).shifted(-1.0).components(), q[0][2].abs().no_less_than(q[1][2].abs()));
        let mut is_basis = tilt.below(1e-12) | Mask::splat(!self.plane_stress);
        let _ = array![a < 6 => is_basis = is_basis & miss[a].abs().below(1e-6)];
        if is_basis.all() { Ok(()) } else { Err(at) }
    }
}

struct TurnInto<'a> {
    axes: &'a [f64],
    gradients: &'a [f64],
    bases: &'a mut [f64],
    turned: &'a mut [f64],
}

impl Lanewise for TurnInto<'_> {
    #[inline(always)]
    fn lanes<R: Real>(&mut self, at: usize) -> Result<(), usize> {
        // Q is made orthonormal to the last digit, since its error would be a strain.
        let given = matrix::<R>(self.axes, at);
        let miss = (given.transpose() * given).mirrored().shifted(-1.0);
        let q = given + given * (miss * miss.scaled(R::splat(0.375)).shifted(-0.5)).mirrored();
        let turned = (q.transpose() * matrix::<R>(self.gradients, at).shifted(-1.0) * q).shifted(1.0);
        R::store(&q.columns(), &mut self.bases[9 * at..], 9, Mask::splat(true));
        R::store(&turned.columns(), &mut self.turned[9 * at..], 9, Mask::splat(true));
        Ok(())
    }
}

struct TurnBack<'a> {
    bases: &'a [f64],
    points: Points<'a>,
    form: Form,
}

impl Lanewise for TurnBack<'_> {
    #[inline(always)]
    fn lanes<R: Real>(&mut self, at: usize) -> Result<(), usize> {
        let (q, all, points) = (matrix::<R>(self.bases, at), R::Mask::splat(true), &mut self.points);
        // A point that has failed keeps its stress.
        let mut good = all;
        (0..R::LANES)
            .filter(|lane| points.status[at + lane] != Status::Success)
            .for_each(|lane| good.set_lane(lane, false));
        if self.form != Form::FirstPiola {
            let stress = Mat3::from_components(R::load(&points.stress[6 * at..], 6)).transformed(&q);
            R::store(&stress.components(), &mut points.stress[6 * at..], 6, good);
            if let Some(tangents) = &mut points.tangent {
                let entries = R::load::<36>(&tangents[36 * at..], 36);
                let transposed = Map(array![b < 6 => array![a < 6 => entries[a + 6 * b]]]);
                R::store(
                    &transposed.carried(&q, false).transpose().columns(),
                    &mut tangents[36 * at..],
                    36,
                    all,
                );
            }
            return Ok(());
        }
        R::store(
            &turned(&q, matrix::<R>(points.stress, at).columns()),
            &mut points.stress[9 * at..],
            9,
            good,
        );
        if let Some(tangents) = &mut points.tangent {
            let mut entries = R::load::<81>(&tangents[81 * at..], 81);
            for column in entries.as_chunks_mut().0 {
                *column = turned(&q, *column);
            }
            for row in 0..9 {
                let new = turned(&q, array![n < 9 => entries[row + 9 * n]]);
                let _ = array![n < 9 => entries[row + 9 * n] = new[n]];
            }
            R::store(&entries, &mut tangents[81 * at..], 81, all);
        }
        Ok(())
    }
}

/// Q A Qᵀ, column by column.
#[inline(always)]
fn turned<R: Real>(q: &Mat3<R>, entries: [R; 9]) -> [R; 9] {
    (*q * Mat3::from_columns(entries) * q.transpose()).columns()
}
