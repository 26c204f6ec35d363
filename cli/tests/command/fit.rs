use logplast_support::assert_close;

use crate::{Folder, column, constants};

/// Nearly normal, with a standard deviation of 1.
fn noise(rng: &mut fastrand::Rng) -> f64 {
    (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0
}

/// An engineering curve with 0.5 MPa of noise, which necks after its peak.
fn tension_curve(k: impl Fn(f64) -> f64) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let elastic = (0..60).map(|step| (0.0, k(0.0) * f64::from(step) / 60.0));
    let plastic =
        (0..1500).map(|step| 0.5 * (f64::from(step) / 1500.0).powi(2)).map(|gamma| (gamma, k(gamma)));
    let (mut csv, mut peak, mut peak_strain) = ("Eng. strain,Eng. stress (MPa)\n".to_owned(), 0.0, 0.0);
    for (gamma, stress) in elastic.chain(plastic) {
        let strain: f64 = gamma + stress / 2e5;
        let force = stress * (-strain).exp();
        (peak, peak_strain) = if force > peak { (force, strain) } else { (peak, peak_strain) };
        csv += &format!(
            "{},{}\n",
            strain.exp_m1(),
            force - 1000.0 * (strain - peak_strain) + 0.5 * noise(&mut rng)
        );
    }
    csv
}

#[track_caller]
fn assert_constants(toml: &str, expected: &[(&str, f64)], tolerance: f64) {
    assert!(!toml.contains("cannot fix"), "{toml}");
    expected.iter().for_each(|&(name, value)| {
        assert_close!(constants(toml, name)[..1].to_vec(), [value], tolerance, "{name} in {toml}")
    });
}

#[test]
fn hockett_sherbys_law_comes_back_from_a_noisy_curve() {
    let curve = tension_curve(|gamma| 429.92 - 255.61 * (-4.6764 * gamma.powf(0.7396)).exp());
    let toml = Folder::new().write("t.csv", curve).run("fit tension t.csv --law hockett-sherby").out;
    assert_constants(&toml, &[("k0", 174.31), ("ks", 429.92), ("b", 4.6764), ("n", 0.7396)], 0.03);
}

#[test]
fn each_hardening_law_comes_back_from_a_noisy_curve() {
    let folder = Folder::new();
    let fit = |law: &str, curve: String| {
        let messages =
            folder.write("t.csv", curve).run(&format!("fit tension t.csv --law {law} -o m.toml")).messages;
        assert!(messages.contains("cut at the peak load"), "{messages}");
        let residuals = column(&folder.read("m-residuals.csv"), "residual");
        assert!(
            residuals.iter().all(|residual| residual.abs() < 3.0)
                && folder.read("m-fit.svg").contains("t.csv")
        );
        folder.run("check m.toml");
        folder.read("m.toml")
    };
    let voce = fit("voce", tension_curve(|g| 450.0 + 265.0 * (1.0 - (-30.0 * g).exp()) + 600.0 * g));
    assert_constants(&voce, &[("E", 2e5), ("k0", 450.0), ("Q", 265.0), ("b", 30.0), ("H", 600.0)], 0.02);
    let swift = fit("swift", tension_curve(|g| 646.0 * (0.025 + g).powf(0.227)));
    assert_constants(&swift, &[("K", 646.0), ("eps0", 0.025), ("n", 0.227)], 0.01);
    let ludwik = fit("ludwik", tension_curve(|g| 300.0 + 500.0 * g.powf(0.4)));
    assert_constants(&ludwik, &[("k0", 300.0), ("K", 500.0), ("n", 0.4)], 0.01);
    assert_constants(
        &fit("linear", tension_curve(|g| 300.0 + 400.0 * g)),
        &[("k0", 300.0), ("H", 400.0)],
        0.01,
    );
}

#[test]
fn true_and_plastic_measures_and_held_constants() {
    let folder = Folder::new();
    let rows = |strain: fn(f64) -> f64| {
        (0..20).map(|n| 0.01 * f64::from(n)).map(move |g| format!("{},{}\n", strain(g), 300.0 + 900.0 * g))
    };
    folder.write(
        "total.csv",
        format!(
            "strain,stress\n0,0\n0.001,200\n{}",
            rows(|g| g + (300.0 + 900.0 * g) / 2e5).collect::<String>()
        ),
    );
    folder.write("plastic.csv", format!("plastic strain,stress\n{}", rows(|g| g).collect::<String>()));
    for arguments in [
        "total.csv --measure true",
        "plastic.csv --young 2e5",
        "total.csv plastic.csv --measure true --young 2e5 --fix k0=300",
    ] {
        assert_constants(
            &folder.run(&format!("fit tension {arguments} --law linear")).out,
            &[("E", 2e5), ("k0", 300.0), ("H", 900.0)],
            1e-6,
        );
    }
    folder.assert_fails("fit tension total.csv", "add --measure engineering or --measure true");
    folder.assert_fails("fit tension plastic.csv", "needs true measures, and Young's modulus");
    folder.assert_fails("fit tension tension.csv --fix ko=1", "did you mean \"k0\"?");
}

#[test]
fn it_says_when_the_data_cannot_fix_a_constant() {
    let folder = Folder::new();
    let straight =
        folder.write("t.csv", tension_curve(|g| 300.0 + 400.0 * g)).run("fit tension t.csv --law voce");
    assert!(
        straight.messages.contains("the data cannot fix")
            && straight.out.starts_with("# The data cannot fix")
    );
    assert!(!straight.out.lines().next().unwrap().contains("E"), "{}", straight.out);

    folder.write("six.csv", folder.read("aa2090-directions.csv").replace("biaxial,1.0350,0.67\n", ""));
    assert!(
        folder
            .run("fit yield six.csv --surface yld2000 --young 7e4")
            .messages
            .contains("the data cannot fix alpha")
    );
}

#[test]
fn yld2000_of_aa2090_is_the_published_one() {
    let toml = Folder::new().run("fit yield aa2090-directions.csv --surface yld2000 --base aa2090.toml").out;
    let published = [0.4865, 1.3783, 0.7536, 1.0246, 1.0363, 0.9036, 1.2321, 1.4858];
    published
        .into_iter()
        .zip(1..)
        .for_each(|(value, n)| assert_constants(&toml, &[(&format!("alpha{n}"), value)], 5e-3));
    assert!(toml.contains("[swift]") && !toml.contains("yld2004"));
}

#[test]
fn hill_from_r_values_or_from_stresses_is_the_closed_form() {
    let folder = Folder::new();
    let expected = logplast::calibration::hill_from_r_values(1.8, 1.3, 2.2).unwrap();
    let toml = folder
        .write("r.csv", "angle,r-value\n0,1.8\n45,1.3\n90,2.2\n")
        .run("fit yield r.csv --base steel.toml")
        .out;
    assert_constants(
        &toml,
        &["R11", "R22", "R33", "R12"].into_iter().zip(expected).collect::<Vec<_>>(),
        1e-6,
    );

    folder.write("s.csv", "Angle;Yield stress (MPa)\n0;200\n45;200\n90;190\nBiaxial;220\n");
    let toml = folder.run("fit yield s.csv --young 7e4").out;
    assert_constants(
        &toml,
        &[("R22", 0.95), ("R33", 1.1), ("R12", (3.0 / (4.0 - 1.0 / 1.21f64)).sqrt()), ("k0", 200.0)],
        1e-6,
    );
}

/// Each branch of Chaboche's model in closed form: X = ±C/b + (X₀ ∓ C/b) exp(−b Δγ).
#[test]
fn backstresses_come_back_from_noisy_loops() {
    let (laws, mut rng) = ([(60_000.0, 600.0), (6000.0, 50.0)], fastrand::Rng::with_seed(2));
    let k = |gamma: f64| 200.0 + 80.0 * (1.0 - (-12.0 * gamma).exp());
    let (mut back, mut plastic, mut gamma, mut stress) = ([0.0; 2], 0.0, 0.0, 0.0);
    let mut csv = "true strain,true stress\n".to_owned();
    for (sign, travel) in [(1.0, 0.01), (-1.0, 0.02), (1.0, 0.03), (-1.0, 0.04), (1.0, 0.05), (-1.0, 0.06)] {
        let (from, to) = (stress, back[0] + back[1] + sign * k(gamma));
        for step in 1..=120 {
            if step > 20 {
                let flow = travel * f64::from(2 * (step - 20) - 1) / 1e4;
                back = [0, 1].map(|n| {
                    sign * laws[n].0 / laws[n].1
                        + (back[n] - sign * laws[n].0 / laws[n].1) * (-laws[n].1 * flow).exp()
                });
                (plastic, gamma) = (plastic + sign * flow, gamma + flow);
            }
            stress = if step > 20 {
                back[0] + back[1] + sign * k(gamma)
            } else {
                from + (to - from) * f64::from(step) / 20.0
            };
            csv += &format!("{},{}\n", plastic + stress / 2e5, stress + 0.5 * noise(&mut rng));
        }
    }
    let toml = Folder::new().write("loops.csv", csv).run("fit cyclic loops.csv").out;
    assert_constants(&toml, &[("E", 2e5), ("k0", 200.0), ("Q", 80.0)], 0.01);
    let fitted = [constants(&toml, "C"), constants(&toml, "b")].concat();
    fitted
        .into_iter()
        .zip([60_000.0, 6000.0, 12.0, 600.0, 50.0])
        .for_each(|(fitted, known)| assert_close!([fitted], [known], 0.02, "{toml}"));
}

#[test]
fn yld2004_fits_a_sheets_tests_and_says_what_it_assumed() {
    let folder = Folder::new();
    folder.run("fit yield aa2090-directions.csv --surface yld2004 --base aa2090.toml -o m.toml");
    let csv = folder.read("m-residuals.csv");
    assert_close!(column(&csv, "fitted"), column(&csv, "measured"), 3e-3);
    assert!(
        ["c1_44", "c1_55", "c2_44", "c2_55"]
            .iter()
            .all(|name| constants(&folder.read("m.toml"), name) == [1.0])
    );
    folder.run("card m.toml --host calculix");

    folder.write("r.csv", "angle,stress,r\n0,200,1.8\n45,210,1.3\n90,204,2.25\n");
    let messages = folder.run("fit yield r.csv --surface yld2004 --young 2e5").messages;
    assert!(
        messages.contains("taken to be 202.0000") && messages.contains("taken to be 0.8000"),
        "{messages}"
    );
}

/// A plateau, then round loops: alone, those would pull k0 far down.
#[test]
fn a_cyclic_fit_keeps_the_first_loadings_modulus_and_yield_stress() {
    let first = (0..=40).map(|n| 5e-4 * f64::from(n) / 2.0).map(|strain| (strain, (2e5 * strain).min(350.0)));
    let branch = |half: i32| {
        let sign = f64::from(1 - 2 * (half % 2));
        (1..=40)
            .map(move |n| 5e-4 * f64::from(n))
            .map(move |e| (sign * (0.01 - e), sign * (350.0 - 700.0 * (1.0 - (-e / 0.0035).exp()))))
    };
    let rows: String =
        first.chain((0..8).flat_map(branch)).map(|(strain, stress)| format!("{strain},{stress}\n")).collect();
    let toml = Folder::new().write("t.csv", format!("e_true,Sigma_true\n{rows}")).run("fit cyclic t.csv").out;
    assert_close!(constants(&toml, "E"), [2e5], 0.035);
    assert_close!(constants(&toml, "k0"), [350.0], 0.11);
}
