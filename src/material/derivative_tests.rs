//! One check against central differences, for each law that gives its own slope.

use super::creep::Norton;
use super::creep::strain_hardening::StrainHardening;
use super::hardening::{Hardening, HockettSherby, Linear, Ludwik, Swift, Voce};
use super::kinematic::{ArmstrongFrederick, BackstressSum};
use super::rate::{Clock, CowperSymonds, JohnsonCook};
use super::surface::{Cpb06, Hosford, Quadratic, Surface, Yld2000, Yld2004, hill};
use super::table::Table;
use super::thermal::softening::{Homologous, ThermalSoftening};
use crate::tensor::{Mat3, Sym};

/// `law` maps a number to values and their slopes; `size` is the size of the slopes.
#[track_caller]
fn check(name: &str, at: f64, size: f64, law: impl Fn(f64) -> (Vec<f64>, Vec<f64>)) {
    const STEP: f64 = 1e-6;
    let (above, below) = (law(at + STEP).0, law(at - STEP).0);
    for (n, slope) in law(at).1.into_iter().enumerate() {
        let difference = (above[n] - below[n]) / (2.0 * STEP);
        assert!((difference - slope).abs() <= 1e-7 * size, "{name}, entry {n}: {slope} is not {difference}");
    }
}

#[track_caller]
fn check_scalar(name: &str, law: impl Fn(f64) -> (f64, f64)) {
    for at in [0.02, 0.3] {
        check(name, at, law(0.02).1.abs(), |x| (vec![law(x).0], vec![law(x).1]));
    }
}

#[test]
fn hardening_rate_and_softening() {
    for law in [
        Hardening::Linear(Linear { k0: 300.0, h: 400.0 }),
        Hardening::Voce(Voce { k0: 450.0, q: 265.0, b: 16.93, h: 129.24 }),
        Hardening::Swift(Swift { k: 646.0, eps0: 0.025, n: 0.227 }),
        Hardening::Ludwik(Ludwik { k0: 200.0, k: 500.0, n: 0.2 }),
        Hardening::HockettSherby(HockettSherby { k0: 174.0, ks: 430.0, b: 4.7, n: 0.74 }),
        Hardening::Table(Table::new(&[3.0, 200.0, 0.0, 260.0, 0.01, 300.0, 0.1])),
    ] {
        check_scalar(&format!("{law:?}"), |gamma| law.evaluate(gamma));
    }
    check_scalar("Cowper-Symonds", |x| CowperSymonds { d: 40.0, p: 5.0 }.factor(x, 0.01));
    check_scalar("Johnson-Cook rate", |x| JohnsonCook { c: 0.02, reference: 1.0 }.factor(x, 0.01));
    check_scalar("Norton", |x| {
        Norton { a: 1e-15, n: 5.0, m: -0.5 }.overstress(x, &Clock { total: 3.0, ..Clock::lasting(0.1) })
    });
    check_scalar("strain hardening", |x| StrainHardening { a: 1e-15, n: 5.0, m: -0.5 }.stress(0.01, x, 0.1));
    check_scalar("softening", |x| {
        ThermalSoftening { m: 1.1, scale: Homologous { melting: 1.0, transition: 0.0 } }.factor(x)
    });
}

#[test]
fn backstress() {
    check("Armstrong-Frederick", 0.02, 1e4, |x| {
        let mut sum = BackstressSum::empty();
        sum.add(&ArmstrongFrederick { c: 4000.0, b: 30.0 }, &Sym([50.0, -20.0, -30.0, 10.0, 5.0, 40.0]), x);
        (
            [&sum.recalled.0[..], &[sum.modulus]].concat(),
            [&sum.recalled_slope.0[..], &[sum.modulus_slope]].concat(),
        )
    });
}

#[test]
fn yield_surfaces_also_at_equal_principal_stresses() {
    let sheet = [
        [-0.07, 0.94, 0.08, 1.0, 0.52, 1.36, 0.95, 1.07, 1.02],
        [0.98, 0.48, 0.58, 0.87, 1.15, -0.08, 1.4, 1.15, 1.05],
    ];
    let tensor = hill([1.0, 0.9, 1.1], [0.8, 1.2, 0.95]).unwrap();
    let mut surfaces = vec![Surface::Quadratic(Box::new(Quadratic::new(tensor, None).unwrap()))];
    for a in [2.0, 4.5, 8.0, 100.0] {
        surfaces.push(Surface::Hosford(Hosford::new(a)));
        // At a = 2 the Hessian jumps where a principal value is zero.
        let cpb06 = Cpb06::new(a, 0.35, [1.0, 0.48, 0.26, 0.95, 0.21, 0.47, 0.9, 1.1, 1.2]).unwrap();
        surfaces.extend((a > 2.0).then(|| Surface::Cpb06(Box::new(cpb06))));
        for maps in [sheet, [[1.0; 9]; 2]] {
            surfaces.push(Surface::Yld2004(Box::new(Yld2004::new(a, maps).unwrap())));
        }
        for alpha in [[0.49, 1.38, 0.75, 1.02, 1.04, 0.9, 1.23, 1.49], [1.0; 8]] {
            surfaces.push(Surface::Yld2000(Box::new(Yld2000::new(a, alpha).unwrap())));
        }
    }
    let turned = Mat3::frame([2.0, 1.0, 0.5], [-1.0, 2.0, 0.3]).unwrap();
    let mut stresses = vec![Sym([0.9, -0.5, 0.2, 0.7, -0.3, 0.4])];
    for gap in [0.0, 1e-12, 1e-7, 1e-5, 1e-3] {
        for principal in [[1.0, gap, 0.0], [1.0, 1.0 + gap, 0.0]] {
            stresses.extend([Sym::diagonal(principal), Sym::diagonal(principal).transformed(&turned)]);
        }
    }
    for (surface, stress) in
        surfaces.iter().flat_map(|surface| stresses.iter().map(move |stress| (surface, stress)))
    {
        let size = surface.potential(stress).hessian.largest_entry();
        for b in 0..6 {
            check(&format!("{surface:?} at {stress:?}"), stress[b], size, |component| {
                let mut moved = *stress;
                moved.0[b] = component;
                let at = surface.potential(&moved);
                let values = [&at.gradient.0[..], &[0.5 * at.equivalent.powi(2)]].concat();
                (values, [&at.hessian.column(b)[..], &[at.gradient[b]]].concat())
            });
        }
    }
}

#[test]
fn each_higher_term_of_a_hardening_law_is_the_slope_of_the_one_before() {
    for law in [
        Hardening::Voce(Voce { k0: 450.0, q: 265.0, b: 16.93, h: 129.24 }),
        Hardening::Swift(Swift { k: 646.0, eps0: 0.025, n: 0.227 }),
    ] {
        let terms = |gamma: f64| {
            let slope = law.evaluate(gamma).1;
            [&[slope][..], &law.higher_terms(gamma, slope)].concat()
        };
        for n in 1..5 {
            check_scalar(&format!("{law:?}, term {n}"), |x| (terms(x)[n - 1], terms(x)[n] * (n + 1) as f64));
        }
    }
}
