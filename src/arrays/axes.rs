//! Axes that differ from point to point. Each point is updated in its own basis Q, with Qᵀ F Q.

use super::points::{Points, Run};
use crate::tensor::simd::on_lanes;
use crate::tensor::{Map, Mask, Mat3, Real, array};
use crate::update::Form;
use crate::{Error, Status};

/// So many points are turned at a time, which keeps them in the cache.
const CHUNK: usize = 32;

impl Run<'_> {
    #[inline(always)]
    pub fn update_in_any_axes(&mut self) -> Result<(), Error> {
        if let Some(axes) = self.points.axes {
            return self.update_in_axes(axes);
        }
        self.update_all();
        Ok(())
    }

    /// Nothing is written unless each Q is a basis.
    fn update_in_axes(&mut self, axes: &[f64]) -> Result<(), Error> {
        let (count, plane_stress, mut are_bases) =
            (self.points.status.len(), self.settings.plane_stress, true);
        on_lanes!(at < count, R => are_bases &= is_basis(&matrix::<R>(axes, at), plane_stress).all());
        if !are_bases {
            let in_plane = if plane_stress { ", and the third must be normal to the plane" } else { "" };
            return Err(Error::invalid(format!(
                "the columns of axes must be orthonormal, to 1e-6{in_plane}"
            )));
        }
        let (mut bases, mut turned) = ([0.0; 9 * CHUNK], [0.0; 9 * CHUNK]);
        for first in (0..count).step_by(CHUNK) {
            let len = CHUNK.min(count - first);
            let mut part = self.part(first, len);
            on_lanes!(at < len, R => {
                let q = orthonormal(matrix::<R>(axes, first + at));
                let f = (q.transpose() * matrix(part.points.deformation, at).shifted(-1.0) * q).shifted(1.0);
                R::store(&q.columns(), &mut bases[9 * at..], 9, Mask::splat(true));
                R::store(&f.columns(), &mut turned[9 * at..], 9, Mask::splat(true));
            });
            part.points.deformation = &turned;
            part.update_all();
            on_lanes!(at < len, R => part.points.turn_back(at, &matrix::<R>(&bases, at), part.settings.form));
        }
        Ok(())
    }
}

impl Points<'_> {
    #[inline(always)]
    fn turn_back<R: Real>(&mut self, at: usize, q: &Mat3<R>, form: Form) {
        // A point that has failed keeps its stress.
        let (all, mut good) = (R::Mask::splat(true), R::Mask::splat(true));
        for lane in (0..R::LANES).filter(|lane| self.status[at + lane] != Status::Success) {
            good.set_lane(lane, false);
        }
        if form != Form::FirstPiola {
            let stress = Mat3::from_components(R::load(&self.stress[6 * at..], 6)).transformed(q);
            R::store(&stress.components(), &mut self.stress[6 * at..], 6, good);
            let Some(tangents) = &mut self.tangent else { return };
            let entries = R::load::<36>(&tangents[36 * at..], 36);
            let transposed = Map(array![b < 6 => array![a < 6 => entries[a + 6 * b]]]).carried(q, false);
            return R::store(&transposed.transpose().columns(), &mut tangents[36 * at..], 36, all);
        }
        R::store(&turned(q, R::load(&self.stress[9 * at..], 9)), &mut self.stress[9 * at..], 9, good);
        let Some(tangents) = &mut self.tangent else { return };
        let mut entries = R::load::<81>(&tangents[81 * at..], 81);
        for column in entries.as_chunks_mut().0 {
            *column = turned(q, *column);
        }
        for row in 0..9 {
            let new = turned(q, array![n < 9 => entries[row + 9 * n]]);
            let _ = array![n < 9 => entries[row + 9 * n] = new[n]];
        }
        R::store(&entries, &mut tangents[81 * at..], 81, all);
    }
}

#[inline(always)]
fn matrix<R: Real>(all: &[f64], at: usize) -> Mat3<R> {
    Mat3::from_columns(R::load(&all[9 * at..], 9))
}

#[inline(always)]
fn is_basis<R: Real>(q: &Mat3<R>, plane_stress: bool) -> R::Mask {
    let miss = (q.transpose() * *q).shifted(-1.0).components();
    let mut is_basis = q[0][2].abs().no_less_than(q[1][2].abs()).below(1e-12) | Mask::splat(!plane_stress);
    let _ = array![a < 6 => is_basis = is_basis & miss[a].abs().below(1e-6)];
    is_basis
}

/// To the last digit, since its error would be a strain.
#[inline(always)]
fn orthonormal<R: Real>(q: Mat3<R>) -> Mat3<R> {
    let miss = (q.transpose() * q).mirrored().shifted(-1.0);
    q + q * (miss * miss.scaled(R::splat(0.375)).shifted(-0.5)).mirrored()
}

/// Q A Qᵀ, column by column.
#[inline(always)]
fn turned<R: Real>(q: &Mat3<R>, entries: [R; 9]) -> [R; 9] {
    (*q * Mat3::from_columns(entries) * q.transpose()).columns()
}
