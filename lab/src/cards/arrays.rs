//! A material as arrays in C and in Fortran.

use super::identifier;
use crate::definition::Definition;
use crate::input::shortest;

/// Each block's numbers, four to a line, with its legend.
fn source_lines(definition: &Definition, literal: fn(f64) -> String) -> Vec<(String, String)> {
    let mut lines = vec![];
    for (block, values) in &definition.blocks {
        let numbers: Vec<_> =
            [f64::from(block.tag)].iter().chain(values).map(|&value| literal(value)).collect();
        let legends = [block.title.to_owned()].into_iter().chain(std::iter::repeat(String::new()));
        lines.extend(numbers.chunks(4).map(|line| line.join(", ")).zip(legends));
    }
    lines
}

pub fn c_arrays(definition: &Definition, state_len: usize) -> String {
    let line = |(numbers, title): (String, String)| {
        if title.is_empty() {
            format!("    {numbers},\n")
        } else {
            format!("    /* {title} */\n    {numbers},\n")
        }
    };
    let (name, lines) =
        (identifier(&definition.name), source_lines(definition, shortest).into_iter().map(line));
    format!(
        "enum {{ {name}_nprops = {}, {name}_nstatv = {state_len} }};\nstatic const double {name}_props[{name}_nprops] = {{\n{}}};\n",
        definition.props().len(),
        lines.collect::<String>()
    )
}

/// DATA statements, since a long table has more lines than one statement may.
pub fn fortran_arrays(definition: &Definition, state_len: usize) -> String {
    let (name, count) = (identifier(&definition.name), definition.props().len());
    let mut text = format!(
        "integer, parameter :: {name}_nprops = {count}\ninteger, parameter :: {name}_nstatv = {state_len}\n"
    );
    text += &format!("double precision :: {name}_props({count})\n");
    let mut first = 1;
    for (numbers, title) in source_lines(definition, |value| format!("{value:e}").replace('e', "d")) {
        let last = first + numbers.matches(',').count();
        text.extend((!title.is_empty()).then(|| format!("! {title}\n")));
        text += &format!("data {name}_props({first}:{last}) / &\n  {numbers} /\n");
        first = last + 1;
    }
    text
}
