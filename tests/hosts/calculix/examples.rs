//! The decks of `examples/`.

use logplast_support::assert_close;
use logplast_support::calculix::{Build, Job, example};
use logplast_support::necking::{
    built_in_deck, deck, flange_radii, history, oval_outline, peak_force, radius_at,
};

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_necking_bar_matches_its_reference_on_one_thread_and_two() {
    let (results, built_in) = (Job::new(&deck()).run(), Job::new(&built_in_deck()).run());
    let curve = history(&results);
    assert_close!([peak_force(&curve)], [77.24], 1e-3);
    for (displacement, radius) in [(1.0, 6.174), (2.0, 6.045), (3.0, 5.818), (4.0, 5.244), (5.0, 4.442)] {
        assert_close!([radius_at(&curve, displacement)], [radius], 2e-3);
    }
    assert!(results.cutbacks() == 0 && (100..=built_in.iterations()).contains(&results.iterations()));

    let mut job = Job::new(&deck());
    job.command.env("OMP_NUM_THREADS", "2");
    let threaded = job.run();
    assert!(
        threaded.log.contains("Using up to 2 cpu(s) for the stress calculation"),
        "the test needs two processors"
    );
    let forces = |curve: &[logplast_support::necking::Sample]| {
        curve.iter().map(|sample| sample.force).collect::<Vec<_>>()
    };
    assert_close!(forces(&history(&threaded)), forces(&curve), 1e-6);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn hills_neck_turns_oval_where_an_isotropic_one_stays_round() {
    let ratio = |deck: &str| {
        let outline = oval_outline(&Job::new(deck).run());
        outline[0].0 / outline[outline.len() - 1].1
    };
    assert!(ratio(&example("oval.inp")) < 0.8);
    assert_close!([ratio(&example("oval.inp").replace("202,0.92,1.08", "202,1,1"))], [1.0], 1e-5);
}

/// The rim at angle θ is compressed at θ + 90°, and lags most where that direction's r-value is highest.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_yld2004_flange_grows_its_ear_near_45_degrees() {
    let radii = flange_radii(&Job::new(&example("flange.inp")).run());
    let highest = radii.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    assert!((40.0..55.0).contains(&highest.0) && highest.1 > radii[0].1 + 2.0, "{radii:?}");
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_taylor_bar_is_oval_and_hot_at_its_foot() {
    let [results, old] = [Build::OURS, Build::OURS_2_20].map(|build| build.job(&example("taylor.inp")).run());
    let foot = oval_outline(&results);
    assert_close!([oval_outline(&old)[0].0], [foot[0].0], 1e-3);
    assert!(foot[0].0 > 1.1 * foot[foot.len() - 1].1, "{foot:?}");

    // Each element has eight points. The mesh starts at the foot, whose layer has eight elements.
    let rises: Vec<_> =
        results.last("state variables").values(1).chunks(8).map(|it| it.iter().sum::<f64>() / 8.0).collect();
    assert!(
        rises[..8].iter().all(|&rise| rise > 50.0) && rises[72..].iter().all(|&rise| rise < 5.0),
        "{rises:?}"
    );

    // 90 % of the kinetic energy has become heat, but for what the time integration damps and the foot never had.
    let volumes = results.last("volume").values(1);
    let mean = rises.iter().zip(&volumes).map(|(rise, volume)| rise * volume).sum::<f64>()
        / volumes.iter().sum::<f64>();
    assert_close!([3.43 * mean], [0.9 * 0.5 * 8.96e-9 * 190e3f64.powi(2)], 0.05);
}
