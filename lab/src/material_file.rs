//! Material files: TOML with one table for each block, named as in the library's table of blocks. Those inside a
//! `[[temperature]]` hold at its `theta`.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use logplast::props::{self, BLOCKS, Block, Constant, Role};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use crate::definition::{Definition, block, table_columns};
use crate::input::{MEGABYTE, read_text, shortest, suggestion};
use crate::tag;

const LIMIT: u64 = 10 * MEGABYTE;
/// Another way to write block 206.
const YLD89: &str = "yld89";

/// A block with its values, and where it starts in the file.
type Entry = (usize, &'static Block, Vec<f64>);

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
    let (mut blocks, mut sections) = (vec![], vec![]);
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
        if name == block(tag::TEMPERATURE).name {
            for table in tables(value) {
                sections.extend(file.section(table)?);
            }
        } else {
            blocks.extend(file.laws(key, value)?);
        }
    }
    blocks.sort_by_key(|entry| entry.0);
    blocks.extend(sections);
    definition.blocks = blocks.iter().map(|(_, block, values)| (*block, values.clone())).collect();

    definition.material().map_err(|error| {
        // The message starts with the block that it is about.
        let culprit = blocks.iter().find(|entry| error.to_string().starts_with(&entry.1.to_string()));
        error.context(culprit.map_or(path.display().to_string(), |entry| file.place(entry.0)))
    })?;
    Ok(definition)
}

/// One table, or each of an array.
fn tables<'a, 'i>(value: &'a Spanned<DeValue<'i>>) -> &'a [Spanned<DeValue<'i>>] {
    value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| &array[..])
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

    /// A temperature's mark, then the laws that hold there.
    fn section(&self, table: &Spanned<DeValue<'_>>) -> Result<Vec<Entry>> {
        let (start, mark) = (table.span().start, block(tag::TEMPERATURE));
        let (entries, theta) = (table.get_ref().as_table(), mark.constants[0].name);
        let Some((entries, temperature)) = entries.and_then(|all| Some((all, all.get(theta)?))) else {
            bail!(
                "{}: write [[temperature]], then {theta} = and a number, then [temperature.voce] or another law",
                self.place(start)
            )
        };
        let mut section = vec![(start, mark, vec![self.number(theta, temperature)?])];
        for (key, value) in entries.iter().filter(|entry| *entry.0.get_ref() != theta) {
            ensure!(
                *key.get_ref() != mark.name,
                "{}: temperatures do not nest",
                self.place(key.span().start)
            );
            section.extend(self.laws(key, value)?);
        }
        section.sort_by_key(|entry| entry.0);
        Ok(section)
    }

    fn laws(&self, key: &Spanned<DeString<'_>>, value: &Spanned<DeValue<'_>>) -> Result<Vec<Entry>> {
        let name = &**key.get_ref();
        let law = |table: &Spanned<DeValue<'_>>| {
            if name == YLD89 {
                return Ok((table.span().start, block(tag::YLD2000), self.yld89(table)?));
            }
            let known = BLOCKS.iter().map(|block| block.name).chain([YLD89, "name", "source"]);
            let block = BLOCKS.iter().find(|block| block.name == name).with_context(|| {
                format!(
                    "{}: there is no law \"{name}\"; {}",
                    self.place(key.span().start),
                    suggestion(name, known)
                )
            })?;
            Ok((table.span().start, block, self.values(block, table)?))
        };
        tables(value).iter().map(law).collect()
    }

    fn yld89(&self, table: &Spanned<DeValue<'_>>) -> Result<Vec<f64>> {
        let names = ["a", "r0", "r45", "r90"];
        let given = names.iter().zip(self.constants(YLD89, &names, table)?);
        let v = given.map(|(name, value)| self.number(name, value)).collect::<Result<Vec<_>>>()?;
        let values = logplast::calibration::yld89_from_r_values(v[0], v[1], v[2], v[3]);
        Ok(values.with_context(|| self.place(table.span().start))?.to_vec())
    }

    /// A law's constants in the order of `names`, if it has those and no others.
    fn constants<'a, 'i>(
        &self,
        law: &str,
        names: &[&str],
        table: &'a Spanned<DeValue<'i>>,
    ) -> Result<Vec<&'a Spanned<DeValue<'i>>>> {
        let place = || self.place(table.span().start);
        let entries = table
            .get_ref()
            .as_table()
            .with_context(|| format!("{}: {law} must be a table: write [{law}]", place()))?;
        if let Some(key) = entries.keys().find(|key| !names.contains(&&**key.get_ref())) {
            let (place, key) = (self.place(key.span().start), key.get_ref());
            bail!("{place}: {law} has no constant \"{key}\"; {}", suggestion(key, names.iter().copied()));
        }
        names
            .iter()
            .map(|name| entries.get(*name).with_context(|| format!("{}: {law} needs {name}", place())))
            .collect()
    }

    fn values(&self, block: &Block, table: &Spanned<DeValue<'_>>) -> Result<Vec<f64>> {
        let names: Vec<_> = block
            .constants
            .iter()
            .map(|constant| if constant.name == "count" { "points" } else { constant.name })
            .collect();
        let mut values = vec![];
        for (constant, value) in block.constants.iter().zip(self.constants(block.name, &names, table)?) {
            let name = constant.name;
            if name == "count" {
                values.extend(self.points(block, value)?);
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
        props::read(&[&[f64::from(block.tag)], &values[..]].concat())
            .with_context(|| self.place(table.span().start))?;
        Ok(values)
    }

    /// The count, then the pairs.
    fn points(&self, block: &Block, points: &Spanned<DeValue<'_>>) -> Result<Vec<f64>> {
        let columns = table_columns(block).map(|name| format!("a {name}"));
        let shape = |value: &Spanned<DeValue<'_>>| {
            anyhow!(
                "{}: points must be pairs of {}, as in [[1.5, 0], [2, 0.1]]",
                self.place(value.span().start),
                columns.join(" and ")
            )
        };
        let pairs = points.get_ref().as_array().ok_or_else(|| shape(points))?;
        let mut values = vec![pairs.len() as f64];
        for pair in pairs.iter() {
            let Some([first, second]) = pair.get_ref().as_array().map(|pair| &pair[..]) else {
                return Err(shape(pair));
            };
            values.extend([self.number(&columns[0], first)?, self.number(&columns[1], second)?]);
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
    for part in definition.blocks.chunk_by(|_, next| next.0.role != Role::Temperature) {
        for (block, values) in part {
            let is_mark = block.role == Role::Temperature;
            let is_inside = part[0].0.role == Role::Temperature && !is_mark;
            let name = format!("{}{}", if is_inside { "temperature." } else { "" }, block.name);
            let repeated = is_mark || part.iter().filter(|entry| entry.0 == *block).count() > 1;
            text += &if repeated { format!("\n[[{name}]]\n") } else { format!("\n[{name}]\n") };
            text += &constants_text(block, values);
        }
    }
    text
}

fn constants_text(block: &Block, values: &[f64]) -> String {
    let line = |(constant, &value): (&Constant, &f64)| {
        let point = |pair: &[f64]| format!("  [{}, {}],\n", shortest(pair[0]), shortest(pair[1]));
        match constant.name {
            "count" => format!(
                "points = [\n{}]\n",
                values[block.constants.len()..].chunks(2).map(point).collect::<String>()
            ),
            name => format!("{name} = {}\n", shortest(value)),
        }
    };
    block.constants.iter().zip(values).map(line).collect()
}
