//! A built-in option's numbers, which hosts interpolate linearly and hold constant beyond their ends.

use anyhow::{Result, ensure};

use logplast_lab::deck::{Deck, Keyword};

/// Values against temperature, or against plastic strain.
#[derive(Clone)]
pub struct Curve<T>(pub Vec<(f64, T)>);

impl<T> Curve<T> {
    pub fn mapped(&self, values: impl Fn(&T) -> Vec<f64>) -> Curve<Vec<f64>> {
        Curve(self.0.iter().map(|point| (point.0, values(&point.1))).collect())
    }

    pub fn abscissae(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|point| point.0)
    }

    /// The numbers that `values` makes of the two neighbours of `x`, interpolated.
    pub fn at(&self, x: f64, values: impl Fn(&T) -> Vec<f64>) -> Vec<f64> {
        let next = self.0.partition_point(|point| point.0 <= x);
        let (before, after) = (&self.0[next.saturating_sub(1)], &self.0[next.min(self.0.len() - 1)]);
        let share = if after.0 > before.0 { (x - before.0) / (after.0 - before.0) } else { 0.0 };
        values(&before.1)
            .into_iter()
            .zip(values(&after.1))
            .map(|(low, high)| low + share * (high - low))
            .collect()
    }
}

impl Curve<Curve<f64>> {
    /// A table block's values on these points, at each temperature.
    pub fn on_points(&self, points: &[f64]) -> Curve<Vec<f64>> {
        self.mapped(|curve| {
            let pairs = points.iter().flat_map(|&point| [curve.at(point, |&value| vec![value])[0], point]);
            [points.len() as f64].into_iter().chain(pairs).collect()
        })
    }

    pub fn inner_abscissae(&self) -> impl Iterator<Item = f64> {
        self.0.iter().flat_map(|curve| curve.1.abscissae())
    }
}

/// A block, with its values at each temperature.
pub type Law = (u16, Curve<Vec<f64>>);

/// The same at all temperatures.
pub fn constant(tag: u16, values: &[f64]) -> Law {
    (tag, Curve(vec![(0.0, values.to_vec())]))
}

/// Sorted, and each once.
pub fn union(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// Records of `len` numbers and a temperature, which take 8 numbers to a line. Each has its place.
pub fn records(deck: &Deck, keyword: &Keyword, len: usize) -> Result<Vec<(String, Vec<f64>)>> {
    let mut records = Vec::<(String, Vec<f64>)>::new();
    for line in deck.data(keyword) {
        let (place, mut numbers) = (deck.place(&line.span), deck.numbers(&line)?);
        let done = records.last().map_or(0, |record| record.1.len() % (len + 1));
        let room = (len + 1 - done).min(8);
        ensure!(
            numbers.iter().skip(room).all(|&extra| extra == 0.0),
            "{place}: the line has {} numbers, but *{} takes {room} here",
            numbers.len(),
            keyword.name
        );
        numbers.resize(room, 0.0);
        match records.last_mut().filter(|_| done > 0) {
            Some(record) => record.1.extend(numbers),
            None => records.push((place, numbers)),
        }
    }
    let complete = records.last().is_some_and(|record| record.1.len() >= len);
    ensure!(complete, "{}: *{} needs {len} numbers", deck.place(&keyword.span), keyword.name);
    records.iter_mut().for_each(|record| record.1.resize(len + 1, 0.0));
    Ok(records)
}

/// `len` constants at each temperature.
pub fn constants(deck: &Deck, keyword: &Keyword, len: usize) -> Result<Curve<Vec<f64>>> {
    let mut curve = Vec::<(f64, Vec<f64>)>::new();
    for (place, numbers) in records(deck, keyword, len)? {
        ensure!(curve.last().is_none_or(|last| last.0 < numbers[len]), "{place}: the temperatures must rise");
        curve.push((numbers[len], numbers[..len].to_vec()));
    }
    Ok(Curve(curve))
}

/// The one record of an option that does not vary with temperature.
pub fn single(deck: &Deck, keyword: &Keyword, len: usize) -> Result<Vec<f64>> {
    let mut all = records(deck, keyword, len)?;
    ensure!(
        all.len() == 1,
        "{}: *{} takes one line of {len} numbers",
        deck.place(&keyword.span),
        keyword.name
    );
    Ok(all.remove(0).1)
}

/// Stress against plastic strain, at each temperature.
pub fn hardening(deck: &Deck, keyword: &Keyword) -> Result<Curve<Curve<f64>>> {
    family(records(deck, keyword, 2)?, "plastic strains")
}

/// Each record's first number against its second, at the temperature that is its last.
pub fn family(records: Vec<(String, Vec<f64>)>, abscissae: &str) -> Result<Curve<Curve<f64>>> {
    let mut curves = Vec::<(f64, Curve<f64>)>::new();
    for (place, numbers) in records {
        let (y, x, temperature) = (numbers[0], numbers[1], numbers[numbers.len() - 1]);
        ensure!(
            curves.last().is_none_or(|last| last.0 <= temperature),
            "{place}: the temperatures must rise"
        );
        match curves.last_mut().filter(|last| last.0 == temperature) {
            Some((_, Curve(points))) => {
                ensure!(points.last().is_some_and(|last| last.0 < x), "{place}: the {abscissae} must rise");
                points.push((x, y));
            }
            None => curves.push((temperature, Curve(vec![(x, y)]))),
        }
    }
    Ok(Curve(curves))
}
