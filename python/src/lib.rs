//! `logplast._native`: the library, its fits and the command, for the Python package. Shapes, types and names
//! are dealt with in Python.

mod batch;
mod fit;
mod keywords;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Context;
use logplast::props::Role;
use logplast_lab::definition::Definition;
use logplast_lab::point::experiment::{self, Columns, Conditions};
use logplast_lab::{cards, forming_limit, interrupt, material_file, messages};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A result, with what the command would have told its user on the way.
type Said<T> = PyResult<(T, Vec<String>)>;

fn refusal(error: anyhow::Error) -> PyErr {
    PyValueError::new_err(format!("{error:#}"))
}

/// Other threads run meanwhile, and Ctrl-C ends it.
fn with_messages<T: Send>(py: Python<'_>, work: impl FnOnce() -> anyhow::Result<T> + Send) -> Said<T> {
    let check = || Python::attach(|py| py.check_signals());
    let (result, messages) = py.detach(|| interrupt::watch(|| messages::keeping_messages(work), check))?;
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
    fn new(props: Vec<f64>, name: &str, source: String) -> PyResult<Self> {
        Definition::from_props(name, &props)
            .and_then(|it| Self::of(Definition { source, ..it }))
            .map_err(refusal)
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

    fn flows(&self) -> bool {
        self.definition.has_hardening() || self.creeps()
    }

    fn creeps(&self) -> bool {
        self.definition.has_role(Role::Creep)
    }

    fn has_symmetric_tangent(&self) -> bool {
        self.prepared.has_symmetric_tangent()
    }

    /// The largest elastic constant, as a scale of strains.
    fn stiffness(&self) -> f64 {
        let elasticity = self.definition.blocks.iter().filter(|it| it.0.role == Role::Elasticity);
        elasticity.flat_map(|it| it.1.iter().copied()).fold(0.0, f64::max)
    }

    /// Each name with its place in PROPS.
    fn constants(&self) -> Vec<(String, usize)> {
        let start =
            |block: usize| self.definition.blocks[..block].iter().map(|it| 1 + it.1.len()).sum::<usize>();
        self.definition
            .constant_names()
            .into_iter()
            .map(|(name, (block, at))| (name, start(block) + 1 + at))
            .collect()
    }

    fn needs_plane_stress(&self) -> bool {
        self.definition.needs_plane_stress()
    }

    fn state_names(&self, plane_stress: bool) -> Vec<String> {
        self.prepared.state_names(plane_stress)
    }

    fn card(&self, py: Python<'_>, host: &str, plane_stress: bool) -> Said<String> {
        let target =
            keywords::choice(host).with_context(|| format!("host is \"{host}\"")).map_err(refusal)?;
        with_messages(py, || cards::text(self.definition.clone(), target, plane_stress))
    }

    fn run(
        &self,
        py: Python<'_>,
        history: Columns,
        length: Option<f64>,
        steps: Option<usize>,
        angle: f64,
        state: Option<Vec<f64>>,
    ) -> Said<(Columns, Vec<Vec<f64>>)> {
        let definition =
            if angle == 0.0 { self.definition.clone() } else { self.definition.clone().at_angle(angle) };
        let conditions = Conditions {
            temperature: None,
            length,
            controls_error: steps.is_none(),
            state: state.as_deref(),
        };
        with_messages(py, || experiment::follow(&definition, history, steps, conditions))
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
