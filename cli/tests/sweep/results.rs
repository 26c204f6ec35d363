//! A job's printed numbers, from its `.dat` and `.frd` files, and how far two jobs are apart.

use std::collections::BTreeMap;

/// One quantity at one time or in one mode.
#[derive(Default)]
pub struct Field {
    pub values: Vec<f64>,
    /// Its sign is arbitrary.
    is_mode: bool,
}

/// By quantity, then by time or mode, and then by repetition.
pub type Fields = BTreeMap<String, BTreeMap<(String, usize), Field>>;

/// Another model's state; sums over modes, which depend on their signs; estimates, which divide by the stress; and contact's own lists,
/// whose length changes with the last digit. They count only in a job that prints nothing else.
const IGNORED: [&str; 7] = ["SDV", "PARTICIPATION", "EFFECTIVE", "FRACTION", "ERROR", "CONTACT", "TURNING"];

fn start(fields: &mut Fields, quantity: String, when: String, is_mode: bool) -> &mut Field {
    let instances = fields.entry(quantity).or_default();
    let repetition = instances.keys().filter(|key| key.0 == when).count();
    instances.entry((when, repetition)).or_insert(Field { values: vec![], is_mode })
}

/// Fortran drops the E before an exponent of three digits. Labels have no point.
fn value(word: &str) -> Option<f64> {
    if word == "NaN" {
        return Some(f64::NAN);
    }
    let (mantissa, exponent) = word.rsplit_once('-').unwrap_or_default();
    word.parse().or_else(|_| format!("{mantissa}e-{exponent}").parse()).ok().filter(|_| word.contains('.'))
}

pub fn read(dat: &str, frd: &str) -> Fields {
    let mut fields = Fields::new();
    read_dat(dat, &mut fields);
    read_frd(frd, &mut fields);
    // Over a cycle, the worst principal stress has both signs.
    let worst = fields
        .iter_mut()
        .filter(|entry| entry.0.starts_with("MSTRESS"))
        .flat_map(|entry| entry.1.values_mut());
    worst.flat_map(|field| &mut field.values).for_each(|value| *value = value.abs());
    let counts = |quantity: &String| !IGNORED.iter().any(|word| quantity.to_uppercase().contains(word));
    if fields.keys().any(counts) {
        fields.retain(|quantity, _| counts(quantity));
    }
    fields
}

fn read_dat(dat: &str, fields: &mut Fields) {
    let (mut mode, mut unused) = (None, Field::default());
    let mut field = &mut unused;
    for line in dat.lines() {
        let packed = line.replace(' ', "");
        let is_spaced_title =
            line.trim().len() > 8 && line.trim().as_bytes()[1..8].iter().step_by(2).all(|&b| b == b' ');
        if packed.starts_with("STEP") {
            mode = None;
        } else if let Some(number) = packed.strip_prefix("EIGENVALUENUMBER") {
            mode = Some(format!("mode {number}"));
        } else if let Some((title, time)) = line.split_once(" and time") {
            let quantity =
                title.split(['(', ' ']).filter(|word| !word.is_empty()).take(2).collect::<Vec<_>>();
            let set = title.rsplit(' ').next().unwrap_or_default();
            let when = format!("{set} {}", mode.as_deref().unwrap_or(time.trim()));
            field = start(fields, kind(&quantity.join(" "), mode.is_some()), when, mode.is_some());
        } else if is_spaced_title && packed.starts_with(|letter: char| letter.is_ascii_uppercase()) {
            let title = packed.trim_end_matches(|letter: char| !letter.is_ascii_uppercase());
            field = start(fields, title.to_owned(), String::new(), false);
        } else {
            field.values.extend(line.split_whitespace().filter_map(value));
        }
    }
}

fn read_frd(frd: &str, fields: &mut Fields) {
    let (mut when, mut is_mode, mut unused) = (String::new(), false, Field::default());
    let mut field = &mut unused;
    for line in frd.lines() {
        if line.starts_with("  100CL") {
            is_mode = line.contains("MODAL") || line.get(56..58) == Some(" 4");
            when = if is_mode { "mode".to_owned() } else { line[12..24].to_owned() };
        } else if let Some(name) = line.strip_prefix(" -4  ").and_then(|rest| rest.split(' ').next()) {
            field = start(fields, kind(name, is_mode), when.clone(), is_mode);
        } else if line.starts_with(" -1") || line.starts_with(" -2") {
            let columns = line.as_bytes().get(13..).unwrap_or_default().chunks_exact(12);
            field.values.extend(columns.filter_map(|column| value(str::from_utf8(column).ok()?.trim())));
        }
    }
}

/// Modes have a scale of their own.
fn kind(quantity: &str, is_mode: bool) -> String {
    format!("{quantity}{}", if is_mode { " of modes" } else { "" })
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}

/// The largest difference over the largest value of its quantity, with that quantity; None if `expected` is empty.
/// The two jobs may take different increments, so only the times that both print count.
pub fn difference(actual: &Fields, expected: &Fields) -> Option<(f64, String)> {
    let of_quantity = |(quantity, expected): (&String, &BTreeMap<_, Field>)| {
        let size = largest(expected.values().flat_map(|field| field.values.iter().copied()));
        let pairs =
            expected.iter().filter_map(|(when, field)| Some((actual.get(quantity)?.get(when)?, field)));
        let errors: Vec<_> = pairs.map(|(actual, expected)| actual.distance(expected)).collect();
        let error = if errors.is_empty() { f64::INFINITY } else { largest(errors.into_iter()) };
        (size != 0.0).then(|| (error / size, quantity.clone()))
    };
    expected.iter().filter_map(of_quantity).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
}

impl Field {
    fn distance(&self, other: &Self) -> f64 {
        if self.values.len() != other.values.len() {
            return f64::INFINITY;
        }
        let with_sign = |sign: f64| largest(self.values.iter().zip(&other.values).map(|(a, b)| a - sign * b));
        if self.is_mode { with_sign(1.0).min(with_sign(-1.0)) } else { with_sign(1.0) }
    }
}
