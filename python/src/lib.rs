//! `logplast._native`: the library, its fits and the command, for the Python package. Shapes, types and names
//! are dealt with in Python.

mod batch;
mod fit;
mod keywords;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Context;
use logplast_lab::definition::Definition;
use logplast_lab::point::experiment::{self, Columns};
use logplast_lab::{cards, forming_limit, material_file, messages};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A result, with what the command would have told its user on the way.
type Said<T> = PyResult<(T, Vec<String>)>;

fn refusal(error: anyhow::Error) -> PyErr {
    PyValueError::new_err(format!("{error:#}"))
}

fn with_messages<T: Send>(py: Python<'_>, work: impl FnOnce() -> anyhow::Result<T> + Send) -> Said<T> {
    let (result, messages) = py.detach(|| messages::keeping_messages(work));
    Ok((result.map_err(refusal)?, messages))
}

#[pyclass(frozen, module = "logplast._native")]
struct Material {
    definition: Definition,
    prepared: logplast::Material,
}

impl Material {
    fn of(definition: Definition) -> anyhow::Result<Self> {
        Ok(Self { prepared: definition.material()?, definition })
    }
}

#[pymethods]
impl Material {
    #[new]
    fn new(py: Python<'_>, props: Vec<f64>, name: &str, source: String) -> PyResult<Self> {
        Ok(with_messages(py, || Self::of(Definition { source, ..Definition::from_props(name, &props)? }))?.0)
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, name: Option<&str>) -> Said<Self> {
        with_messages(py, || Self::of(Definition::load(&path, name)?))
    }

    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> Said<Self> {
        with_messages(py, || Self::of(material_file::parse(text, "laws".as_ref())?))
    }

    /// The arguments that make it again.
    fn parts(&self) -> (Vec<f64>, &str, &str) {
        (self.definition.props(), &self.definition.name, &self.definition.source)
    }

    /// Each block's name, with the names of its constants and its values.
    fn blocks(&self) -> Vec<(&str, Vec<&str>, Vec<f64>)> {
        let blocks = self.definition.blocks.iter();
        blocks
            .map(|(block, values)| {
                (block.name, block.constants.iter().map(|it| it.name).collect(), values.clone())
            })
            .collect()
    }

    fn is_rate_dependent(&self) -> bool {
        self.definition.is_rate_dependent()
    }

    fn state_names(&self, plane_stress: bool) -> Vec<String> {
        self.prepared.state_names(plane_stress)
    }

    fn card(&self, py: Python<'_>, host: &str, plane_stress: bool) -> Said<String> {
        let target =
            keywords::choice(host).with_context(|| format!("host is \"{host}\"")).map_err(refusal)?;
        with_messages(py, || cards::text(self.definition.clone(), target, plane_stress))
    }

    fn run(&self, py: Python<'_>, history: Columns, length: Option<f64>) -> Said<Columns> {
        with_messages(py, || experiment::follow(&self.definition, history, length))
    }

    /// The minor strain, the major strain and the angle of each limit.
    fn forming_limits(&self, py: Python<'_>, options: [Option<f64>; 4]) -> Said<Vec<[f64; 3]>> {
        let [imperfection, plane_strain_limit, rate, temperature] = options;
        let options = forming_limit::Options { imperfection, plane_strain_limit, rate, temperature };
        let limits = || forming_limit::curve(&self.definition, &options);
        with_messages(py, || Ok(limits()?.iter().map(|it| [it.minor, it.major, it.angle]).collect()))
    }

    /// Returns the number of points that failed.
    fn update(
        &self,
        py: Python<'_>,
        mut arrays: batch::Arrays<'_>,
        options: batch::Options,
    ) -> PyResult<usize> {
        let points = arrays.points()?;
        py.detach(|| points.update(&self.prepared, &options))
            .map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>, files: PathBuf) -> u8 {
    py.detach(|| logplast_cli::command(arguments, Some(&files)))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Material>()?;
    module.add_function(wrap_pyfunction!(fit::run, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
