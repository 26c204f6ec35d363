//! A measured failure strain γD over the triaxiality η.

use super::{Criterion, Loading, invariants};
use crate::material::block::blocks;
use crate::material::table::Table;
use crate::tensor::Real;

blocks! {
    651 failure_table "failure strain table" [count: COUNT]
        "then that many pairs (failure strain, triaxiality); linear between them, constant beyond"
    role: Failure, nature: |_| PLAIN, state: &["OMEGA_TABLE"],
    install: |material, v, slot| Criterion::Table(Table::new(&v)).put(material, slot);
}

#[inline(always)]
pub fn after<R: Real>(strains: &Table, omega: R, loading: &Loading<R>) -> R {
    omega + loading.share_of(strains.held(invariants(&loading.stress).1))
}
