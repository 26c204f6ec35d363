//! `explained.txt`: the decks that differ for a known reason. An entry is a line of decks, each with what it is
//! allowed, and a line with the reason.

#[derive(Clone, Copy, PartialEq)]
pub enum Allowance {
    /// A difference of so many percent.
    Percent(f64),
    /// Any difference in the quantities that contain this word.
    Quantity(&'static str),
    Stop,
    /// More iterations or cutbacks.
    Effort,
    /// The two solvers differ by more than rounding.
    Solver,
}

pub fn allowances(name: &str) -> Vec<(Allowance, &'static str)> {
    let mut found = vec![];
    for (decks, reason) in
        include_str!("explained.txt").split("\n\n").filter_map(|entry| entry.split_once('\n'))
    {
        for word in decks.split(", ").filter_map(|deck| deck.strip_prefix(name)?.strip_prefix(' ')) {
            let allowance = match word {
                "stops" => Allowance::Stop,
                "solver" => Allowance::Solver,
                "effort" => Allowance::Effort,
                _ => word
                    .strip_suffix('%')
                    .map_or(Allowance::Quantity(word), |size| Allowance::Percent(size.parse().unwrap())),
            };
            found.push((allowance, reason.trim()));
        }
    }
    found
}

pub fn allows(name: &str, wanted: Allowance) -> Option<&'static str> {
    allowances(name).into_iter().find(|entry| entry.0 == wanted).map(|entry| entry.1)
}
