//! The numbers of `docs/abaqus.md` for the decks of `examples/abaqus`, from their own cards and displacements.

use logplast_support::calculix::example;
use logplast_support::meshes::ramp;
use logplast_support::tensors::*;

use crate::umat::{HOST, RECORD_LEN, input, start};
use crate::vumat::{self, Call, DOUBLE};

fn props(deck: &str) -> Vec<f64> {
    let lines = deck.lines().skip_while(|line| !line.starts_with("*USER")).skip(1);
    let numbers = lines.take_while(|line| !line.starts_with('*')).flat_map(|line| line.split(','));
    numbers.map(|number| number.parse().unwrap()).collect()
}

/// In 100 increments, for an element of this length.
fn path(deck: &str, length: f64) -> Vec<Tensor> {
    let moved = |node: &str| {
        deck.lines().rev().find_map(|line| line.strip_prefix(node)?.parse::<f64>().ok()).unwrap()
    };
    let end = shear(moved("4,1,1,")) + diagonal([moved("2,1,1,") / length, 0.0, 0.0]);
    ramp(&Tensor::identity(), &end, 100)
}

#[track_caller]
fn assert_listed(name: &str, stresses: [f64; 3], gamma: f64) {
    let row = include_str!("../../docs/abaqus.md")
        .lines()
        .find(|line| line.starts_with(&format!("| `{name}.inp`")));
    let stresses =
        stresses.map(|stress| format!("{:.1}", (stress * 10.0).round() / 10.0 + 0.0).replace('-', "−"));
    let numbers = format!("| {} | {gamma:.4} |", stresses.join(" | "));
    assert!(row.is_some_and(|row| row.ends_with(&numbers)), "{name} {numbers}");
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_manual_lists_what_the_test_hosts_print() {
    let [solid, small, shell, forming, springback] =
        ["shear", "small_strain", "shell", "forming", "springback"]
            .map(|name| example(&format!("abaqus/{name}.inp")));
    let virgin = start(&Tensor::identity());
    let out = HOST.numbers(&input("A 3 3 T", &props(&solid), &virgin, &path(&solid, 1.0))).0;
    assert_listed("shear", [out[18], out[19], out[21]], out[24]);
    let variant = [props(&small), vec![802.0]].concat();
    let out = HOST.numbers(&input("A 3 3 F", &variant, &virgin, &path(&small, 1.0))).0;
    assert_listed("small_strain", [out[18], out[19], out[21]], out[24]);
    let out = HOST.numbers(&input("A 2 1 T", &props(&shell), &virgin, &path(&shell, 1.0))).0;
    assert_listed("shell", [out[18], out[19], out[20]], out[24]);

    let calls: Vec<_> = path(&forming, 1.0).iter().map(|&f| Call::single(1.0, Tensor::zeros(), f)).collect();
    let out = DOUBLE.numbers(&vumat::input(&props(&forming), 4, &Tensor::zeros(), &calls)).0;
    let (s, state) = out[out.len() - 47..].split_at(4);
    assert_listed("forming", [s[0], s[1], s[3]], state[0]);
    let mut imported = virgin;
    imported[18..RECORD_LEN - 1]
        .copy_from_slice(&[&[s[0], s[1], s[3], 0.0, 0.0, 0.0], &state[..40]].concat());
    let out = HOST.numbers(&input("A 2 1 T", &props(&forming), &imported, &path(&springback, 1.2))).0;
    assert_listed("springback", [out[18], out[19], out[20]], out[24]);
}
