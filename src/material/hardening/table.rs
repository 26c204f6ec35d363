//! A measured curve: linear between its points, and constant after the last.

use super::Hardening;
use crate::material::block::blocks;
use crate::material::table::Table;
use crate::tensor::Real;

blocks! {
    305 hardening_table "hardening table" [count: COUNT]
        "then that many pairs (stress, γ) from γ = 0; linear between them, constant after the last"
    role: Hardening, nature: |_| PLAIN,
    install: |material, v, slot| match material.plastic().hardening.get_mut(slot.nth) {
        // Constants may change at every call, so the table's memory is kept.
        Some((_, Hardening::Table(table))) => {
            table.set(&v);
            Ok(())
        }
        _ => Hardening::Table(Table::new(&v)).put(material, slot),
    };
}

#[inline(always)]
pub fn flow_stress<R: Real>(table: &Table, gamma: R) -> R {
    table.evaluate(gamma)
}
