//! What `scripts/demo` shows: CalculiX jobs with logplast as their material.

mod body;
#[path = "../../lab/src/plot.rs"]
#[allow(dead_code, reason = "the command uses the rest")]
mod plot;

use std::fs;

use indicatif::{ProgressBar, ProgressStyle};
use logplast_support::calculix::{Job, Results, Table, card, example};
use logplast_support::materials::YOSHIDA_UEMORI;
use logplast_support::necking::{self, Sample, flange_radii, history, oval_outline, peak_force, radius_at};
use logplast_support::repository;
use plot::{Chart, Series, svg};

/// Runs a deck, and keeps it with its results for a viewer such as cgx or PrePoMax.
fn run(title: &'static str, name: &str, deck: &str) -> Results {
    eprintln!("\n{title}");
    let bar = ProgressBar::new(100)
        .with_style(ProgressStyle::with_template("{bar:50} {pos} %").expect("a valid template"));
    let (mut job, mut shown) = (Job::new(deck), 0);
    let duration = match name {
        "taylor" => 8e-5,
        "draw-bend" => 2.0,
        _ => 1.0,
    };
    let results = job.watch(|time| {
        bar.set_position((100.0 * time / duration) as u64);
        if bar.is_hidden() && bar.position() >= shown + 25 {
            shown = bar.position();
            eprintln!("  {shown} %");
        }
    });
    bar.finish_and_clear();
    for ending in ["inp", "frd", "log"] {
        let _ =
            fs::copy(job.file(&format!("job.{ending}")), repository(&format!("target/demo/{name}.{ending}")));
    }
    results.expect_success()
}

fn save(name: &str, charts: &[Chart]) {
    let path = format!("target/demo/{name}.svg");
    fs::write(repository(&path), svg(charts)).expect("the plot is written");
    println!("Plot: {path}");
}

fn necking_bar() {
    let results = [
        run("A steel bar is pulled until it necks, with logplast", "necking", &necking::deck()),
        run("The same with CalculiX's own plasticity", "necking-built-in", &necking::built_in_deck()),
    ];
    let curves = results.each_ref().map(history);
    let row = |name: &str, digits: usize, values: [f64; 2]| {
        println!("{name:<34}{:>10.digits$}{:>10.digits$}", values[0], values[1])
    };
    println!("\n{:<34}{:>10}{:>10}", "", "logplast", "built-in");
    row("Peak force (kN)", 2, curves.each_ref().map(|curve| peak_force(curve)));
    for end in 1..=6 {
        row(
            &format!("Neck radius at {:>2} mm longer (mm)", 2 * end),
            3,
            curves.each_ref().map(|curve| radius_at(curve, end.into())),
        );
    }
    row("Iterations", 0, results.each_ref().map(|it| it.iterations() as f64));
    row("Cutbacks", 0, results.each_ref().map(|it| it.cutbacks() as f64));
    row("Seconds", 1, results.each_ref().map(|it| it.elapsed.as_secs_f64()));

    // The model is half of the bar.
    let chart = |title, label, value: fn(&Sample) -> f64| {
        let points =
            |which: usize| curves[which].iter().map(move |sample| (2.0 * sample.displacement, value(sample)));
        Chart::new(
            title,
            "elongation (mm)",
            label,
            vec![Series::line("logplast", points(0)), Series::dots("built-in", points(1))],
        )
    };
    save(
        "necking",
        &[chart("Force", "kN", |sample| sample.force), chart("Neck radius", "mm", |sample| sample.radius)],
    );
}

/// A closed outline from its first quarter.
fn mirrored(quarter: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let half: Vec<_> = quarter.iter().copied().chain(quarter.iter().rev().map(|&(x, y)| (-x, y))).collect();
    half.iter().copied().chain(half.iter().rev().map(|&(x, y)| (x, -y))).collect()
}

fn circle(label: &str, radius: f64) -> Series {
    Series::line(
        label,
        (0..=120)
            .map(|step| f64::from(3 * step).to_radians())
            .map(|angle| (radius * angle.cos(), radius * angle.sin())),
    )
}

fn oval_bar() {
    let outline = oval_outline(&run(
        "The bar in 3D with Hill's anisotropy, which CalculiX lacks",
        "oval",
        &example("oval.inp"),
    ));
    println!(
        "The neck ends oval, {:.2} mm by {:.2} mm.",
        2.0 * outline[0].0,
        2.0 * outline[outline.len() - 1].1
    );
    let series = vec![Series::line("after", mirrored(&outline)), circle("before", necking::NECK_RADIUS)];
    save("oval", &[Chart::new("The neck of a bar with Hill's anisotropy", "x (mm)", "y (mm)", series)]);
}

fn flange() {
    let radii = flange_radii(&run(
        "The flange of an aluminium cup is drawn, with Yld2004-18p",
        "flange",
        &example("flange.inp"),
    ));
    let ear = radii.iter().max_by(|a, b| a.1.total_cmp(&b.1)).expect("the rim has nodes");
    println!("Its rim reaches {:.1} mm at {:.0}° to rolling, and {:.1} mm at 0°.", ear.1, ear.0, radii[0].1);
    let quarter: Vec<_> = radii
        .iter()
        .map(|(angle, radius)| (radius * angle.to_radians().cos(), radius * angle.to_radians().sin()))
        .collect();
    let outlines = vec![Series::line("rim", mirrored(&quarter)), circle("blank", 80.0), circle("die", 40.0)];
    let profile = Chart::new(
        "Its ears",
        "angle to rolling (degrees)",
        "radius of the rim (mm)",
        vec![Series::line("", radii)],
    );
    save(
        "flange",
        &[Chart::new("A drawn flange of AA2090-T3", "rolling direction (mm)", "mm", outlines), profile],
    );
}

fn taylor_bar() {
    let deck = example("taylor.inp");
    let foot = oval_outline(&run(
        "A copper bar with Hill's anisotropy hits a wall, and heats itself",
        "taylor",
        &deck,
    ));
    println!("Its foot ends oval, {:.1} mm by {:.1} mm.", 2.0 * foot[0].0, 2.0 * foot[foot.len() - 1].1);
    let frd = fs::read_to_string(repository("target/demo/taylor.frd")).expect("the job wrote its fields");
    let picture =
        body::Body::read(&deck, &frd).svg("A copper bar after Taylor's test", "rise of temperature (K)");
    fs::write(repository("target/demo/taylor.svg"), picture).expect("the plot is written");
    println!("Plot: target/demo/taylor.svg");
}

fn notched_bar() {
    let results = run("A notched bar is pulled until it has broken", "notched", &example("notched.inp"));
    // The model is 2° of half of the bar.
    let curve = results.all("total force").map(|it| (1.2 * it.time, 0.18 * it.rows[0][1]));
    println!("{} elements have failed, and are deleted.", results.log.matches("is deleted").count());
    let series = vec![Series::line("", [(0.0, 0.0)].into_iter().chain(curve))];
    save("notched", &[Chart::new("A notched bar breaks", "elongation (mm)", "force (kN)", series)]);
}

fn draw_bend() {
    let isotropic = example("draw-bend.inp");
    let (start, end) =
        (isotropic.find("*USER").expect("a card"), isotropic.find("*SOLID").expect("a section"));
    let steel = [&[101.0, 206_000.0, 0.3], YOSHIDA_UEMORI].concat();
    let reversing = format!("{}{}{}", &isotropic[..start], card(&steel), &isotropic[end..]);
    let [first, second] = std::thread::scope(|scope| {
        let other = scope.spawn(|| Job::new(&reversing).run());
        let title =
            "A strip is drawn into a U and released, with isotropic hardening and with Yoshida-Uemori";
        [run(title, "draw-bend", &isotropic), other.join().expect("the job ends")]
    });
    // The nodes of the set lie on y = 0.
    let x_of = |node: f64| {
        let line = isotropic.lines().find_map(|line| line.strip_prefix(&format!("{node},")));
        line.and_then(|rest| rest.split(',').next()?.parse::<f64>().ok()).expect("a node")
    };
    let shape =
        |table: &Table| table.rows.iter().map(|row| (x_of(row[0]) + row[1], row[2])).collect::<Vec<_>>();
    let formed = first.all("set LINE").find(|table| table.time == 1.0).expect("the end of forming");
    let shapes = [formed, first.last("set LINE"), second.last("set LINE")].map(shape);
    let [_, low, lower] = shapes.each_ref().map(|it| -it[it.len() - 1].1);
    println!(
        "Its end drops by {low:.0} mm with isotropic hardening, and by {lower:.0} mm with Yoshida-Uemori."
    );
    let labels = ["in the tools", "isotropic hardening", "Yoshida-Uemori"];
    let lines = labels.into_iter().zip(shapes).map(|(label, points)| Series::line(label, points));
    // One point, which is not drawn, gives both axes the same scale.
    let series = lines.chain([Series::line("", [(0.0, 46.0)])]).collect();
    save("draw-bend", &[Chart::new("Half of a drawn strip, after springback", "x (mm)", "y (mm)", series)]);
}

fn main() {
    fs::create_dir_all(repository("target/demo")).expect("the folder is created");
    necking_bar();
    oval_bar();
    flange();
    taylor_bar();
    notched_bar();
    draw_bend();
}
