//! `logplast._native`: the library and the command's own code, for the Python package. Shapes, types and names
//! are dealt with in Python.

mod batch;

use std::ffi::OsString;
use std::path::PathBuf;

use logplast_cli::embedded::{self, Columns, Definition};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A result, with what the command would have told its user on the way.
type Said<T> = PyResult<(T, Vec<String>)>;

fn with_messages<T: Send>(py: Python<'_>, work: impl FnOnce() -> anyhow::Result<T> + Send) -> Said<T> {
    let (result, messages) = py.detach(|| embedded::keeping_messages(work));
    Ok((result.map_err(|error| PyValueError::new_err(format!("{error:#}")))?, messages))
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
        with_messages(py, || Self::of(embedded::parse(text)?))
    }

    #[staticmethod]
    fn fit(py: Python<'_>, arguments: Vec<OsString>) -> Said<Self> {
        with_messages(py, || Self::of(embedded::fit(arguments)?))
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
        with_messages(py, || embedded::card(self.definition.clone(), host, plane_stress))
    }

    fn run(&self, py: Python<'_>, history: Columns, length: Option<f64>) -> Said<Columns> {
        with_messages(py, || embedded::run(self.definition.clone(), history, length))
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
    module.add_function(wrap_pyfunction!(command, module)?)
}
