//! Fits of creep, of rate tables, of Yoshida and Uemori's law and of a flow potential; and forming limits.

use logplast_support::assert_close;

use crate::{Folder, column, constants, last, material_file};

#[track_caller]
fn assert_constants(toml: &str, wanted: &[(&str, f64)], tolerance: f64) {
    for &(name, value) in wanted {
        assert_close!(constants(toml, name), vec![value], tolerance, "{name} in {toml}");
    }
}

fn table(header: &str, end: f64, value: impl Fn(f64) -> f64) -> String {
    let rows = (0..=40).map(|row| end * f64::from(row) / 40.0).map(|x| format!("{x},{}\n", value(x)));
    format!("{header}\n{}", rows.collect::<String>())
}

/// Under a held stress, γ = A exp(−Q/θ) σⁿ t^(m + 1)/(m + 1).
#[test]
fn creep_curves_give_their_law_back() {
    let folder = Folder::new();
    for (name, stress, theta) in [("a", 80.0f64, 550.0f64), ("b", 120.0, 550.0), ("c", 80.0, 600.0)] {
        let rate = 2e-3 * (-20_000.0 / (theta + 273.15)).exp() * stress.powf(4.5);
        folder
            .write(&format!("{name}.csv"), table("time,creep strain", 1000.0, |t| rate * t.powf(0.6) / 0.6));
    }
    let fit = "fit creep a.csv b.csv c.csv --young 2e5 --temperatures 550,550,600";
    let toml = folder.run(&format!("{fit} --stresses 80,120,80 --law time-hardening")).out;
    assert_constants(&toml, &[("n", 4.5), ("m", -0.4), ("Q", 20_000.0), ("A", 2e-3)], 1e-3);
    folder.assert_fails(fit, "give --stresses");
}

/// Under a held strain, σ^(1 − n) grows by (n − 1) E A t.
#[test]
fn relaxation_gives_its_law_back() {
    let folder = Folder::new();
    for (name, first) in [("a.csv", 150.0f64), ("b.csv", 250.0)] {
        folder.write(
            name,
            table("time,stress", 500.0, |t| (first.powi(-4) + 4.0 * 2e5 * 1e-16 * t).powf(-0.25)),
        );
    }
    let toml = folder.run("fit creep a.csv b.csv --young 2e5 --law norton").out;
    assert_constants(&toml, &[("n", 5.0)], 1e-3);
    assert_constants(&toml, &[("A", 1e-16)], 0.03);
}

/// The stress of this metal is linear in the logarithm of the rate, so tables at two rates predict a third.
#[test]
fn curves_at_two_rates_become_tables() {
    let (folder, flow) = (Folder::new(), |rate: f64, gamma: f64| {
        550.0 * (0.005 + gamma).powf(0.22) * (1.0 + 0.02 * rate.ln())
    });
    for (name, rate) in [("slow.csv", 1e-3), ("fast.csv", 1e3)] {
        let elastic = (0..20).map(|row| (flow(rate, 0.0) * f64::from(row) / 20.0, 0.0));
        let points = elastic.chain(
            (0..300)
                .map(|row| 0.2 * (f64::from(row) / 300.0).powi(2))
                .map(|gamma| (flow(rate, gamma), gamma)),
        );
        folder.write(
            name,
            "true strain,true stress\n".to_owned()
                + &points.map(|(k, gamma)| format!("{},{k}\n", gamma + k / 2e5)).collect::<String>(),
        );
    }
    folder.run("fit rates slow.csv fast.csv --rates 1e-3,1e3 --interrupted -o rates.toml");
    let csv = folder.run("run rates.toml --rate 1 --no-plot").out;
    assert_close!([last(&csv, "s11")], [flow(1.0, last(&csv, "gamma"))], 3e-3);
    folder.assert_fails("fit rates slow.csv fast.csv --rates 1,1 --interrupted", "two rates or more");
}

#[test]
fn a_reversal_gives_yoshida_and_uemoris_constants_back() {
    let folder = Folder::new();
    folder.write(
        "m.toml",
        material_file(&[
            101.0, 206e3, 0.3, 301.0, 124.0, 0.0, 411.0, 168.0, 500.0, 500.0, 190.0, 9.0, 12.0, 0.5,
        ]),
    );
    let csv = folder.run("run m.toml --test cyclic --strain 0.05 --cycles 1 --no-plot").out;
    let rows = column(&csv, "e11")
        .into_iter()
        .zip(column(&csv, "s11"))
        .map(|(strain, stress)| format!("{strain},{stress}\n"));
    folder.write("loop.csv", "true strain,true stress\n".to_owned() + &rows.collect::<String>());
    let toml = folder.run("fit cyclic loop.csv --law yoshida-uemori").out;
    assert_constants(
        &toml,
        &[("k0", 124.0), ("B", 168.0), ("Rsat", 190.0), ("m", 12.0), ("h", 0.5), ("C2", 500.0)],
        0.06,
    );
}

/// AA2090-T3, after Banabic and others (2005).
#[test]
fn a_potential_meets_the_r_values_and_the_surface_the_stresses() {
    let folder = Folder::new();
    folder.write("d.csv", "angle,stress,r\n0,280,0.21\n45,227.08,1.58\n90,254.8,0.69\nbiaxial,289.8,\n");
    let toml = folder.run("fit yield d.csv --surface hill-potential --young 70500").out;
    for (name, both) in [("R22", [0.91, 1.5338]), ("R33", [1.035, 0.96315]), ("R12", [0.7634, 0.8179])] {
        assert_close!(constants(&toml, name), both.to_vec(), 1e-3, "{name}");
    }
}

/// The expected limits are those of a rigid-plastic sheet.
#[test]
fn forming_limits_are_marciniak_and_kuczynskis() {
    let folder = Folder::new();
    folder.write("m.toml", material_file(&[101.0, 2e5, 0.3, 303.0, 550.0, 0.005, 0.22]));
    let csv = folder.run("flc m.toml --imperfection 0.01").out;
    let (major, angle) = (column(&csv, "major"), column(&csv, "angle"));
    for (row, limit) in [(0, 0.292), (2, 0.203), (4, 0.155), (8, 0.301), (12, 0.504)] {
        assert!((major[row] - limit).abs() < 0.003, "{csv}");
    }
    assert_eq!([angle[0], angle[2], angle[4]], [23.0, 19.0, 0.0]);
    assert!(folder.read("m-flc.svg").contains("major strain"));

    folder.run("flc m.toml --plane-strain-limit 0.18 --criterion limited.toml");
    let csv = folder.run("run limited.toml --test plane-strain --strain 0.09 --no-plot").out;
    assert_close!([last(&csv, "omega_forming_limit")], [0.5], 2e-3);
    folder.assert_fails("flc m.toml --plane-strain-limit 0.4", "");
}
