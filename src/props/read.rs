//! Splits PROPS into blocks, and checks each on its own.

use crate::Error;
use crate::material::block::{Block, Role};
use crate::material::list::{BLOCKS, Tags};
use crate::material::range::{Range, as_whole, shown};

/// The most constants that a material may have.
pub const MAX_PROPS: usize = 65_536;

/// The blocks of `props`, each with its values.
///
/// # Errors
///
/// For an unknown tag, a short or repeated block, or a value outside its range.
/// [`Material::new`](crate::Material::new) also checks that the blocks fit together.
pub fn read(props: &[f64]) -> Result<Vec<(&'static Block, &[f64])>, Error> {
    if props.len() > MAX_PROPS {
        return Err(Error::invalid(format!("NPROPS is {}, but must be at most {MAX_PROPS}", props.len())));
    }
    let end = props.iter().rposition(|&value| value != 0.0).map_or(0, |last| last + 1);
    let (mut blocks, mut at) = (Vec::<(&Block, &[f64])>::with_capacity(8), 0);
    while at < end {
        let block = block_at(props, at, blocks.last().map(|previous| previous.0))?;
        // The blocks for all temperatures, and those for this one.
        let mut sections = blocks.split(|entry| entry.0.role == Role::Temperature);
        let (own, common) = (sections.next_back().unwrap_or_default(), sections.next().unwrap_or_default());
        if !block.may_repeat() && own.iter().chain(common).any(|earlier| earlier.0.tag == block.tag) {
            return Err(Error::invalid(format!(
                "{block} is given twice; only blocks {} may repeat",
                Tags::matching(Block::may_repeat)
            )));
        }
        let mut values = take(block, props, at, block.constants.len())?;
        for (constant, &value) in block.constants.iter().zip(values) {
            check(block, &constant.name, value, &constant.range)?;
        }
        if block.is_table() {
            let head = values.len();
            values = take(block, props, at, head + 2 * values[head - 1].round() as usize)?;
            check_table(block, values[head..].as_chunks().0)?;
        }
        blocks.push((block, values));
        at += 1 + values.len();
    }
    Ok(blocks)
}

fn block_at(props: &[f64], at: usize, previous: Option<&Block>) -> Result<&'static Block, Error> {
    as_whole(props[at]).and_then(|tag| Block::with_tag(tag as u16)).ok_or_else(|| {
        let place =
            previous.map_or("at the start".to_owned(), |block| format!("after the values of {block}"));
        let tags: Vec<_> = BLOCKS.iter().map(|block| block.tag.to_string()).collect();
        Error::invalid(format!(
            "PROPS({}) is {}, an unknown tag, {place}; the tags are {}",
            at + 1,
            shown(props[at]),
            tags.join(", ")
        ))
    })
}

/// The `len` values after the tag at `at`.
fn take<'a>(block: &Block, props: &'a [f64], at: usize, len: usize) -> Result<&'a [f64], Error> {
    props.get(at + 1..at + 1 + len).ok_or_else(|| {
        let names: Vec<_> = block.constants.iter().map(|constant| constant.name).collect();
        let pairs = if block.is_table() { " and its pairs" } else { "" };
        Error::invalid(format!(
            "{block} is short: it needs {len} values ({}{pairs}), so NPROPS must be at least {}, but is {}",
            names.join(", "),
            at + 1 + len,
            props.len()
        ))
    })
}

fn check(block: &Block, name: &dyn std::fmt::Display, value: f64, range: &Range) -> Result<(), Error> {
    if range.contains(value) {
        return Ok(());
    }
    Err(Error::invalid(format!("{block}: {name} is {}, but must be {}", shown(value), range.demand(value))))
}

/// Whether a block's values, with its pairs, pass every check of `read`.
pub(super) fn are_in_range(block: &Block, values: &[f64]) -> bool {
    match block.is_table() {
        true => block.role == Role::Hardening && is_table(values[1..].as_chunks().0),
        false => block.constants.iter().zip(values).all(|(constant, &value)| constant.range.contains(value)),
    }
}

/// Without a branch for each point.
fn is_table(points: &[[f64; 2]]) -> bool {
    let rises = points.windows(2).fold(true, |all, pair| all & (pair[0][1] < pair[1][1]));
    rises
        && points[0][1] == 0.0
        && points.as_flattened().iter().fold(true, |all, &it| all & (it.abs() <= Range::LARGEST))
}

fn check_table(block: &Block, points: &[[f64; 2]]) -> Result<(), Error> {
    let (names, ranges) = match block.tag {
        504 => (["ratio", "rate"], [Range::POSITIVE, Range::NOT_NEGATIVE]),
        651 => (["failure strain", "triaxiality"], [Range::POSITIVE, Range::ANY]),
        655 => (["major strain", "minor strain"], [Range::POSITIVE, Range::ANY]),
        _ if is_table(points) => return Ok(()),
        _ => (["stress", "strain"], [Range::ANY; 2]),
    };
    for (index, pair) in points.iter().enumerate() {
        let point = index + 1;
        for column in 0..2 {
            check(
                block,
                &format_args!("the {} of point {point}", names[column]),
                pair[column],
                &ranges[column],
            )?;
        }
        let demand = match points[..index].last() {
            None if names[1] == "strain" && pair[1] != 0.0 => "must be 0".to_owned(),
            Some(&[_, before]) if pair[1] <= before => {
                format!("must rise above the {} before it", shown(before))
            }
            _ => continue,
        };
        let ([y, x], value) = (names, shown(pair[1]));
        return Err(Error::invalid(format!(
            "{block}: the {x} of point {point} is {value}, but {demand}; each pair is ({y}, {x})"
        )));
    }
    Ok(())
}
