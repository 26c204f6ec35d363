//! The units that testing machines write, and the words of a name.

/// With its size in mm, mm², N or as a fraction. A stress keeps its unit, whose size is in MPa.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Length(f64),
    Area(f64),
    Force(f64),
    Stress(&'static str, f64),
    Ratio(f64),
    /// A time, a speed, an angle or a temperature.
    Other,
}

const INCH: f64 = 25.4;
const POUND: f64 = 4.448_221_615_260_5;

impl Unit {
    /// Of a word as `words` leaves it.
    pub fn named(word: &str) -> Option<Self> {
        Some(match &*word.replace('²', "2").replace('^', "") {
            "mm" | "millimeters" | "millimetres" => Self::Length(1.0),
            "um" | "micron" | "microns" => Self::Length(1e-3),
            "cm" => Self::Length(10.0),
            "m" => Self::Length(1e3),
            "in" | "inch" | "inches" => Self::Length(INCH),
            "mm2" => Self::Area(1.0),
            "cm2" => Self::Area(100.0),
            "m2" => Self::Area(1e6),
            "in2" => Self::Area(INCH * INCH),
            "n" | "newton" | "newtons" => Self::Force(1.0),
            "dan" => Self::Force(10.0),
            "kn" => Self::Force(1e3),
            "kgf" => Self::Force(9.806_65),
            "lbf" | "lb" | "lbs" => Self::Force(POUND),
            "kip" | "kips" => Self::Force(1e3 * POUND),
            "mpa" | "n/mm2" => Self::Stress("MPa", 1.0),
            "gpa" | "kn/mm2" => Self::Stress("GPa", 1e3),
            "kpa" => Self::Stress("kPa", 1e-3),
            "pa" | "n/m2" => Self::Stress("Pa", 1e-6),
            "ksi" => Self::Stress("ksi", 1e3 * POUND / (INCH * INCH)),
            "psi" | "lbf/in2" => Self::Stress("psi", POUND / (INCH * INCH)),
            "mm/mm" | "m/m" | "in/in" => Self::Ratio(1.0),
            "percent" | "pct" => Self::Ratio(1e-2),
            "mm/m" => Self::Ratio(1e-3),
            "microstrain" | "uε" | "um/m" => Self::Ratio(1e-6),
            "s" | "sec" | "secs" | "ms" | "min" | "deg" | "degrees" | "degc" | "c" | "k" | "v" | "hz" => {
                Self::Other
            }
            rate if rate.ends_with("/s") || rate.ends_with("/min") => Self::Other,
            _ => return None,
        })
    }

    /// The unit in a name, which is its last one. It may follow a slash, as in F/kN.
    pub fn among(words: &[String]) -> Option<Self> {
        let of_word = |word: &String| Self::named(word).or_else(|| Self::named(word.split_once('/')?.1));
        // A first word of one letter is a symbol.
        let is_symbol = words.first().is_some_and(|first| first.len() == 1);
        words.iter().skip(usize::from(is_symbol)).rev().find_map(of_word)
    }
}

/// A name's words, in lower case and without accents. This also splits TrueStress.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        let lower_run = spaced.chars().rev().take_while(char::is_ascii_lowercase).count();
        spaced.extend((letter.is_uppercase() && lower_run >= 2).then_some(' '));
        spaced.push(letter);
    }
    let plain = |letter| match letter {
        'ä' | 'à' | 'â' => 'a',
        'é' | 'è' | 'ê' => 'e',
        'ö' | 'ô' => 'o',
        'ü' | 'µ' | 'μ' => 'u',
        other => other,
    };
    let spaced: String =
        spaced.to_lowercase().replace('%', " percent ").replace('ß', "ss").chars().map(plain).collect();
    let parts = spaced.split(|letter: char| !letter.is_alphanumeric() && !"/^".contains(letter));
    parts.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
