//! Material files: TOML with one table for each block, named as in the library's table of blocks.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use logplast::props::{self, BLOCKS, Block};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::definition::Definition;
use crate::input::{MEGABYTE, read_text, shortest, suggestion};

const LIMIT: u64 = 10 * MEGABYTE;
pub fn read(path: &Path) -> Result<Definition> {
    parse(&read_text(path, LIMIT)?, path)
}

pub fn parse(text: &str, path: &Path) -> Result<Definition> {
    let file = File { text, path };
    let document = DeTable::parse(text).map_err(|error| {
        let (start, cause) = (error.span().map_or(0, |span| span.start), error.message().trim());
        let line = text.lines().nth(file.line(start) - 1).unwrap_or_default().trim();
        let hint =
            if line.contains(',') && !line.contains('[') { "; numbers take a decimal point" } else { "" };
        anyhow!("{}: {cause} in `{}`{hint}", file.place(start), line.chars().take(60).collect::<String>())
    })?;

    let mut definition = Definition {
        name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        ..Definition::default()
    };
    let mut blocks = vec![];
    for (key, value) in document.get_ref() {
        let (name, place) = (&**key.get_ref(), file.place(key.span().start));
        if let Some(text) = [("name", &mut definition.name), ("source", &mut definition.source)]
            .into_iter()
            .find(|entry| entry.0 == name)
        {
            *text.1 = value
                .get_ref()
                .as_str()
                .with_context(|| format!("{place}: {name} must be text in quotes"))?
                .to_owned();
            continue;
        }
        let known = BLOCKS.iter().map(|block| block.name).chain(["name", "source"]);
        let block = BLOCKS.iter().find(|block| block.name == name);
        let block = block
            .with_context(|| format!("{place}: there is no law \"{name}\"; {}", suggestion(name, known)))?;
        let tables = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| &array[..]);
        for table in tables {
            blocks.push((table.span().start, block, file.values(block, table)?));
        }
    }
    blocks.sort_by_key(|entry| entry.0);
    definition.blocks = blocks.iter().map(|(_, block, values)| (*block, values.clone())).collect();

    definition.material().map_err(|error| {
        // The message starts with the block that it is about.
        let culprit = blocks.iter().find(|entry| error.to_string().starts_with(&entry.1.to_string()));
        error.context(culprit.map_or(path.display().to_string(), |entry| file.place(entry.0)))
    })?;
    Ok(definition)
}

struct File<'a> {
    text: &'a str,
    path: &'a Path,
}

impl File<'_> {
    fn line(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.path.display(), self.line(offset))
    }

    fn values(&self, block: &Block, table: &Spanned<DeValue<'_>>) -> Result<Vec<f64>> {
        let place = || self.place(table.span().start);
        let entries = table
            .get_ref()
            .as_table()
            .with_context(|| format!("{}: {1} must be a table: write [{1}]", place(), block.name))?;
        let names: Vec<_> = block
            .constants
            .iter()
            .map(|constant| if block.is_table() { "points" } else { constant.name })
            .collect();
        if let Some(key) = entries.keys().find(|key| !names.contains(&&**key.get_ref())) {
            let (place, key) = (self.place(key.span().start), key.get_ref());
            bail!("{place}: {} has no constant \"{key}\"; {}", block.name, suggestion(key, names));
        }

        let mut values = vec![];
        for (name, constant) in names.iter().zip(block.constants) {
            let value =
                entries.get(*name).with_context(|| format!("{}: {} needs {name}", place(), block.name))?;
            if block.is_table() {
                values = self.points(value)?;
            } else {
                let number = self.number(name, value)?;
                ensure!(
                    constant.range.contains(number),
                    "{}: {name} is {}, but must be {}",
                    self.place(value.span().start),
                    shortest(number),
                    constant.range
                );
                values.push(number);
            }
        }
        props::read(&[&[f64::from(block.tag)], &values[..]].concat()).with_context(place)?;
        Ok(values)
    }

    /// The count, then the pairs.
    fn points(&self, points: &Spanned<DeValue<'_>>) -> Result<Vec<f64>> {
        let shape = |value: &Spanned<DeValue<'_>>| {
            anyhow!("{}: points must be pairs, as in [[300, 0], [400, 0.1]]", self.place(value.span().start))
        };
        let pairs = points.get_ref().as_array().ok_or_else(|| shape(points))?;
        let mut values = vec![pairs.len() as f64];
        for pair in pairs.iter() {
            let Some([stress, strain]) = pair.get_ref().as_array().map(|pair| &pair[..]) else {
                return Err(shape(pair));
            };
            values.extend([self.number("a stress", stress)?, self.number("a plastic strain", strain)?]);
        }
        Ok(values)
    }

    fn number(&self, name: &str, value: &Spanned<DeValue<'_>>) -> Result<f64> {
        let number = match value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(integer) => {
                i128::from_str_radix(integer.as_str(), integer.radix()).ok().map(|whole| whole as f64)
            }
            _ => None,
        };
        let number = number.filter(|number: &f64| number.is_finite());
        number.with_context(|| {
            format!(
                "{}: {name} must be a finite number, without quotes or a unit",
                self.place(value.span().start)
            )
        })
    }
}

pub fn write(definition: &Definition) -> String {
    let mut text = String::new();
    for (key, value) in [("name", &definition.name), ("source", &definition.source)]
        .into_iter()
        .filter(|entry| !entry.1.is_empty())
    {
        text += &format!("{key} = {}\n", toml::Value::from(value.as_str()));
    }
    for (block, values) in &definition.blocks {
        let repeated = definition.blocks.iter().filter(|entry| entry.0.tag == block.tag).count() > 1;
        text += &if repeated { format!("\n[[{}]]\n", block.name) } else { format!("\n[{}]\n", block.name) };
        if block.is_table() {
            let points = values[1..]
                .chunks(2)
                .map(|pair| format!("  [{}, {}],\n", shortest(pair[0]), shortest(pair[1])));
            text += &format!("points = [\n{}]\n", points.collect::<String>());
        } else {
            text.extend(
                block
                    .constants
                    .iter()
                    .zip(values)
                    .map(|(constant, &value)| format!("{} = {}\n", constant.name, shortest(value))),
            );
        }
    }
    text
}
