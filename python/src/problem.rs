//! A problem, from arguments or from a file, and the plans that are given for it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use gapfit::model::{Assessment, Assignment, Choice, Instance, Kind, Names, Objective, count};
use gapfit::read::{Hints, Reader, Source, Strictness, Value, encoding_named};
use gapfit::write::{self, Destination, PlanFile};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::to_python;
use crate::stored;
use crate::values::argument;

#[pyclass(frozen, module = "gapfit._native")]
pub struct Problem {
    pub instance: Arc<Instance>,
    pub sources: Vec<Source>,
    /// The position in its file, from 1.
    pub position: usize,
}

/// A file, or a list of each job's indices or of rows.
#[derive(FromPyObject)]
pub enum Plan<'py> {
    File(PathBuf),
    Value(Bound<'py, PyAny>),
}

#[pymethods]
impl Problem {
    /// From the keys of a JSON file, and the labels of the agents, the jobs and the resources. It
    /// keeps the files of its `origin` safe.
    #[new]
    fn new(
        keys: &Bound<PyDict>,
        labels: [Option<Vec<Bound<PyAny>>>; 3],
        origin: Option<&Self>,
    ) -> PyResult<Self> {
        let entry = |(key, value): (Bound<PyAny>, _)| {
            let key: String = key.extract()?;
            argument(&key, &value).map(|value| (key, value))
        };
        let stated = Value::Object(keys.iter().map(entry).collect::<PyResult<_>>()?);
        let mut instance = stated.to_problem().map_err(to_python)?;
        let Instance { agents, jobs, resource_names, .. } = &mut instance;
        for (names, labels) in [agents, jobs, resource_names].into_iter().zip(labels) {
            let Some(labels) = labels else { continue };
            let texts =
                labels.iter().map(|it| it.str()?.extract()).collect::<PyResult<Vec<_>>>()?;
            *names = named(names.kind(), &texts, names.len()).map_err(to_python)?;
        }
        instance.check().map_err(to_python)?;
        let (sources, position) =
            origin.map_or((Vec::new(), 1), |it| (it.sources.clone(), it.position));
        Ok(Self { instance: instance.into(), sources, position })
    }

    /// The problem in a file, and the warnings about it.
    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        position: Option<usize>,
        sheets: Vec<String>,
        hints: [Option<String>; 3],
        roles: Vec<(String, String)>,
        agents: Option<usize>,
    ) -> PyResult<(Self, Vec<String>)> {
        let [objective, encoding, decimal] = hints;
        let read = || {
            let encoding = encoding.as_deref().map(encoding_named).transpose()?;
            let decimal = decimal.map(|mark| Choice::named(&mark)).transpose()?;
            let objective = objective.as_deref().map(Objective::parse).transpose()?;
            let mut reader = Reader {
                hints: Hints { encoding, decimal },
                sheets,
                objective,
                roles,
                agents,
                ..Reader::default()
            };
            let mut instances = reader.problems_at(&path)?;
            let held = count(instances.len(), "instance");
            let position = position.or((instances.len() == 1).then_some(1));
            let position = position.filter(|it| (1..=instances.len()).contains(it));
            let position = position.with_context(|| {
                format!("the file has {held}: choose one with instance=, from 1")
            })?;
            let instance = instances.swap_remove(position - 1);
            instance.check()?;
            let warnings =
                reader.warnings.iter().map(|it| format!("{}: {it}", path.display())).collect();
            anyhow::Ok((
                Self { instance: instance.into(), sources: reader.sources, position },
                warnings,
            ))
        };
        py.detach(read).with_context(|| path.display().to_string()).map_err(to_python)
    }

    /// A copy that starts from a plan, and the warnings about the plan.
    fn with_current_plan(&self, plan: Plan) -> PyResult<(Self, Vec<String>)> {
        let (plan, warnings) = self.plan(plan, "current_plan", Strictness::EarlierProblem)?;
        let instance = Instance { current_plan: (&plan).into(), ..Instance::clone(&self.instance) };
        instance.check().map_err(to_python)?;
        Ok((Self { instance: instance.into(), sources: self.sources.clone(), ..*self }, warnings))
    }

    /// The arguments that would state this problem: the JSON of its rules, and its tables.
    fn arguments<'py>(&self, py: Python<'py>) -> PyResult<(String, Bound<'py, PyDict>)> {
        Ok((stored::rules_json(&self.instance), stored::tables(py, &self.instance)?))
    }

    /// The verdict on a plan, as the command's JSON and as its summary.
    fn check(&self, plan: Plan) -> PyResult<(String, String)> {
        self.check_moves()?;
        let (plan, warnings) = self.plan(plan, "plan", Strictness::SameProblem)?;
        let plan = Assessment::new(&self.instance, plan);
        Ok((
            write::check_json(&self.instance, &plan, &warnings),
            write::check_summary(&self.instance, &plan),
        ))
    }

    /// Refuses files that cannot be written, before a search runs in vain.
    fn check_files(&self, output: Option<PathBuf>, report: Option<PathBuf>) -> PyResult<()> {
        let plan = Vec::from_iter(output.as_deref());
        if let Some(path) = &output {
            self.plan_file(path).context("output").map_err(to_python)?;
        }
        if let Some(path) = &report {
            self.report_file(path, &plan).context("report").map_err(to_python)?;
        }
        Ok(())
    }

    /// How many agents, jobs, resources or zones (0 to 3) there are, and any names of theirs.
    fn names(&self, which: usize) -> (usize, Option<Vec<String>>) {
        let Instance { agents, jobs, resource_names, zone_names, .. } = &*self.instance;
        let names = [agents, jobs, resource_names, zone_names][which.min(3)];
        (names.len(), names.are_given().then(|| names.iter().map(String::from).collect()))
    }

    fn objective(&self) -> String {
        self.instance.objective.to_string()
    }

    fn overview(&self) -> String {
        write::overview(&self.instance)
    }

    fn to_json(&self) -> String {
        let write = if self.instance.is_named() { write::named_json } else { write::matrix_json };
        write(&self.instance)
    }
}

impl Problem {
    pub fn plan_file(&self, path: &Path) -> Result<PlanFile> {
        let file = PlanFile::new(path, &[])?;
        file.destination.check_spares(&self.sources).map(|()| file)
    }

    /// `keep` are other files that it must not replace.
    pub fn report_file(&self, path: &Path, keep: &[&Path]) -> Result<Destination> {
        let file = Destination::new(path, keep)?;
        file.check_spares(&self.sources).map(|()| file)
    }

    /// Refuses whatever counts moves, if there is no plan to count them from.
    pub fn check_moves(&self) -> PyResult<()> {
        if !self.instance.has_current_plan() && !self.instance.move_cost.is_zero() {
            return Err(to_python(anyhow!("move_cost needs a `current_plan` to count moves from")));
        }
        self.instance.check_moves().map_err(to_python)
    }

    /// The plan in the argument of this name, and the warnings about it.
    fn plan(
        &self,
        plan: Plan,
        name: &str,
        strictness: Strictness,
    ) -> PyResult<(Assignment, Vec<String>)> {
        let (instance, mut reader) = (&*self.instance, Reader::default());
        let plan = match plan {
            Plan::File(path) => reader
                .plan_at(&path, instance, strictness)
                .with_context(|| path.display().to_string()),
            Plan::Value(value) => {
                argument(name, &value)?.into_plan(name, instance, strictness, &mut reader.warnings)
            }
        };
        Ok((plan.map_err(to_python)?, reader.warnings))
    }
}

fn named(kind: Kind, given: &[String], needed: usize) -> Result<Names> {
    ensure!(
        given.len() == needed,
        "{kind}s: there are {} for {}",
        count(given.len(), "name"),
        count(needed, kind)
    );
    let mut names = Names::new(kind);
    for (index, name) in given.iter().enumerate() {
        names.add(name).with_context(|| format!("{kind}s[{index}]"))?;
    }
    Ok(names)
}
