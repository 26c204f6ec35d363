//! The fuzz targets, on seeded bytes.

use logplast_support::fuzzing::{constants, update};

fn inputs() -> impl Iterator<Item = [u8; 256]> {
    let mut rng = fastrand::Rng::with_seed(7);
    (0..40_000).map(move |_| [(); 256].map(|()| rng.u8(..)))
}

#[test]
fn arbitrary_constants_never_give_a_bad_success() {
    let accepted = inputs().filter(|input| constants(input)).count();
    assert!((4000..36_000).contains(&accepted), "{accepted} accepted: the inputs no longer reach both sides");
}

#[test]
fn arbitrary_increments_never_give_a_bad_success() {
    let mut counts = [0; 3];
    inputs().for_each(|input| counts[update(&input) as usize] += 1);
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}: the inputs no longer reach every status");
}
