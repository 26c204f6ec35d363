//! A million single-step returns for each surface, from up to 100 times yield, and a map of the
//! iterations over the deviatoric plane. `scripts/bench robustness` runs it.

use logplast::Material;
use logplast_support::repository;
use logplast_support::robustness::{
    HardLaw, LARGEST_TRIAL, finite_materials, materials, sample, sample_hard_law, sample_on_lanes,
    single_step,
};
use logplast_support::tensors::diagonal;
use plotters::prelude::*;

/// The most iterations of each class, and its colour.
const CLASSES: [(u32, RGBColor); 7] = [
    (3, RGBColor(253, 231, 37)),
    (5, RGBColor(144, 215, 67)),
    (8, RGBColor(53, 183, 121)),
    (12, RGBColor(33, 145, 140)),
    (20, RGBColor(49, 104, 142)),
    (40, RGBColor(68, 57, 131)),
    (u32::MAX, RGBColor(40, 1, 54)),
];
const RADIUS: i32 = 110;

/// The class at a pixel. The radius is the logarithm of the trial stress, from yield on an inner circle.
fn class(material: &Material, x: i32, y: i32) -> Option<usize> {
    let (x, y) = (f64::from(x) / f64::from(RADIUS), f64::from(y) / f64::from(RADIUS));
    let outward = Some((x.hypot(y) - 0.2) / 0.8).filter(|&outward| outward > 0.0 && outward <= 1.0)?;
    let direction = diagonal([0.0, 120.0, 240.0].map(|axis: f64| ((-y).atan2(x) - axis.to_radians()).cos()));
    let (iterations, _) =
        single_step(material, &direction, LARGEST_TRIAL.powf(outward)).expect("no return fails");
    CLASSES.iter().position(|class| iterations <= class.0)
}

fn draw_maps() -> Result<(), Box<dyn std::error::Error>> {
    let path = repository("target/robustness.svg");
    let page = SVGBackend::new(&path, (980, 310)).into_drawing_area();
    page.fill(&WHITE)?;
    for ((name, material), middle) in materials().iter().zip((0..).map(|index| 130 + 240 * index)) {
        page.draw(&Text::new(*name, (middle - 40, 8), ("sans-serif", 20)))?;
        for y in (-RADIUS..=RADIUS).step_by(2) {
            let row: Vec<_> = (-RADIUS..=RADIUS).step_by(2).map(|x| (x, class(material, x, y))).collect();
            for run in row.chunk_by(|a, b| a.1 == b.1) {
                let corners = [(middle + run[0].0, 145 + y), (middle + run[run.len() - 1].0 + 2, 147 + y)];
                run[0]
                    .1
                    .map(|class| page.draw(&Rectangle::new(corners, CLASSES[class].1.filled())))
                    .transpose()?;
            }
        }
    }
    page.draw(&Text::new("iterations", (110, 280), ("sans-serif", 18)))?;
    for ((most, colour), left) in CLASSES.into_iter().zip((0..).map(|index| 200 + 95 * index)) {
        page.draw(&Rectangle::new([(left, 276), (left + 20, 296)], colour.filled()))?;
        let label = if most == u32::MAX { "more".to_owned() } else { format!("≤ {most}") };
        page.draw(&Text::new(label, (left + 26, 280), ("sans-serif", 18)))?;
    }
    Ok(page.present()?)
}

fn main() {
    println!(
        "| Surface | Failures | Farthest from the surface | Mean iterations | Most iterations |\n|---|---|---|---|---|"
    );
    for (name, material) in materials() {
        let it = sample(&material, 1_000_000);
        println!(
            "| {name} | {} | {:.0e} | {:.1} | {} |",
            it.failures, it.largest_miss, it.mean_iterations, it.most_iterations
        );
    }
    println!("\n| In a batch | Failures | Farthest from the surface |\n|---|---|---|");
    for (name, material) in finite_materials() {
        for plane_stress in [false, true].into_iter().filter(|&plane| plane || name != "Yld2000") {
            let (failures, miss) = sample_on_lanes(&material, plane_stress, 1_000_000);
            println!(
                "| {name}, {} | {failures} | {miss:.0e} |",
                if plane_stress { "plane stress" } else { "3D" }
            );
        }
    }
    println!("\n| Law | Failures | Farthest from the flow stress |\n|---|---|---|");
    for law in HardLaw::ALL {
        let (failures, miss) = sample_hard_law(law, 1_000_000);
        println!("| {law:?} | {failures} | {miss:.0e} |");
    }
    draw_maps().expect("the map is written");
    println!("\nMap: target/robustness.svg");
}
