//! A fit's keywords, as the typed options of the command. Each takes a Python value, or the command's spelling.

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use logplast_lab::input::{parse_number, suggestion};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub struct Keywords<'py> {
    given: Bound<'py, PyDict>,
    asked: Vec<&'static str>,
}

pub fn number(text: &str) -> Result<f64> {
    parse_number(text.trim()).context("give a finite number")
}

impl<'py> Keywords<'py> {
    pub fn new(given: Bound<'py, PyDict>) -> Self {
        Self { given, asked: vec![] }
    }

    /// None stands for an option that is not given.
    pub fn value(&mut self, name: &'static str) -> Result<Option<Bound<'py, PyAny>>> {
        self.asked.push(name);
        Ok(self.given.get_item(name)?.filter(|value| !value.is_none()))
    }

    /// Of a sequence, a mapping's items, or a text with commas. A single value is a list of one.
    pub fn list<T>(&mut self, name: &'static str, parse: fn(&str) -> Result<T>) -> Result<Vec<T>> {
        let texts: Vec<String> = match self.value(name)? {
            None => vec![],
            Some(value) => match (value.cast::<PyDict>(), value.extract::<Vec<Bound<'_, PyAny>>>()) {
                (Ok(items), _) => items.iter().map(|(key, entry)| format!("{key}={entry}")).collect(),
                (_, Ok(entries)) => entries.iter().map(ToString::to_string).collect(),
                _ => value.to_string().split(',').map(str::to_owned).collect(),
            },
        };
        texts.iter().map(|text| parse(text).with_context(|| format!("{name} is {text}"))).collect()
    }

    pub fn parsed<T>(&mut self, name: &'static str, parse: fn(&str) -> Result<T>) -> Result<Option<T>> {
        let text = self.value(name)?.map(|value| value.to_string());
        text.map(|text| parse(&text).with_context(|| format!("{name} is {text}"))).transpose()
    }

    pub fn number(&mut self, name: &'static str) -> Result<Option<f64>> {
        self.parsed(name, number)
    }

    pub fn text<T: From<String>>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.parsed(name, |text| Ok(text.to_owned().into()))
    }

    pub fn flag(&mut self, name: &'static str) -> Result<Option<bool>> {
        self.parsed(name, |text| text.to_lowercase().parse().context("give True or False"))
    }

    pub fn choice<T: ValueEnum>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.parsed(name, choice)
    }

    /// Refuses a keyword that nothing has asked for.
    pub fn finish(self) -> Result<()> {
        let as_option = |name: &str| format!("--{}", name.replace('_', "-"));
        for name in self.given.keys().iter().map(|key| key.to_string()) {
            if !self.asked.contains(&&*name) {
                let options: Vec<_> = self.asked.iter().map(|name| as_option(name)).collect();
                let hint = suggestion(&as_option(&name), options.iter().map(|option| &**option));
                bail!("the keyword {name} is no option of this fit; {hint}");
            }
        }
        Ok(())
    }
}

pub fn choice<T: ValueEnum>(text: &str) -> Result<T> {
    let names =
        || T::value_variants().iter().filter_map(|it| Some(it.to_possible_value()?.get_name().to_owned()));
    T::from_str(text, true)
        .map_err(|_| anyhow!("it must be one of {}", names().collect::<Vec<_>>().join(", ")))
}
