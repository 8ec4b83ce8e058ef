//! A problem, from arguments or from a file, and the plans that are given for it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use gapfit::model::{
    Assessment, Assignment, Choice, Instance, Kind, Names, Number, Objective, count, whole_count,
};
use gapfit::read::{Format, Hints, Reader, Source, Strictness, encoding_named};
use gapfit::write::{self, Destination, PlanFile};
use pyo3::prelude::*;

use crate::encode::encode;
use crate::errors::{in_arguments, to_python};

#[pyclass(frozen, module = "gapfit._native")]
pub struct Problem {
    pub instance: Arc<Instance>,
    pub sources: Vec<Source>,
    /// The position in its file, from 1.
    pub position: usize,
    #[pyo3(get)]
    pub warnings: Vec<String>,
}

/// A file, or what a JSON plan holds.
#[derive(FromPyObject)]
pub enum Plan<'py> {
    File(PathBuf),
    Value(Bound<'py, PyAny>),
}

#[pymethods]
impl Problem {
    /// From the keys of a JSON file, and the names of the agents, the jobs and the resources.
    #[new]
    fn new(
        keys: &Bound<PyAny>,
        names: [Option<Vec<String>>; 3],
        simplify: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let json = encode(keys, simplify)?;
        let read = || {
            let mut instance = Reader::default().problems(&json, Some(Format::Json))?.remove(0);
            let Instance { agents, jobs, resource_names, .. } = &mut instance;
            let slots =
                [(Kind::Agent, agents), (Kind::Job, jobs), (Kind::Resource, resource_names)];
            for ((kind, slot), names) in slots.into_iter().zip(names) {
                *slot = names.map_or(Ok(slot.clone()), |names| named(kind, &names, slot.len()))?;
            }
            instance.check().map(|()| instance)
        };
        let instance = keys.py().detach(read).map_err(|error| in_arguments(error, &json))?.into();
        Ok(Self { instance, sources: Vec::new(), position: 1, warnings: Vec::new() })
    }

    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        position: Option<usize>,
        sheets: Vec<String>,
        hints: [Option<String>; 3],
        roles: Vec<(String, String)>,
        agents: Option<usize>,
    ) -> PyResult<Self> {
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
            anyhow::Ok(Self {
                instance: instance.into(),
                sources: reader.sources,
                position,
                warnings,
            })
        };
        py.detach(read).with_context(|| path.display().to_string()).map_err(to_python)
    }

    /// A copy with what the flags of `solve` can replace. Its warnings are those about the plan.
    fn changed(
        &self,
        flags: [Option<String>; 3],
        current_plan: Option<Plan>,
        simplify: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let (mut instance, mut reader) = (Instance::clone(&self.instance), Reader::default());
        if let Some(plan) = current_plan {
            let plan =
                self.plan(plan, "current_plan", Strictness::EarlierProblem, &mut reader, simplify)?;
            instance.current_plan = (&plan).into();
        }
        let [objective, move_cost, max_moves] = flags;
        let change = || {
            if let Some(name) = objective {
                instance.set_objective(Objective::parse(&name)?);
            }
            if let Some(cost) = move_cost {
                instance.move_cost = cost.parse::<Number>().context("move_cost")?.into();
                let has_plan = instance.has_current_plan();
                ensure!(
                    has_plan || instance.move_cost.is_zero(),
                    "move_cost needs a `current_plan` to count moves from"
                );
            }
            if let Some(most) = max_moves {
                instance.max_moves = most
                    .parse()
                    .and_then(|it| whole_count("limit on moves", Some(it)))
                    .context("max_moves")?;
            }
            instance.check().map(|()| instance)
        };
        let instance = change().map_err(to_python)?.into();
        Ok(Self {
            instance,
            sources: self.sources.clone(),
            position: self.position,
            warnings: reader.warnings,
        })
    }

    /// The verdict on a plan, as the command's JSON and as its summary.
    fn check(&self, plan: Plan, simplify: &Bound<PyAny>) -> PyResult<(String, String)> {
        let mut reader = Reader::default();
        let plan = self.plan(plan, "plan", Strictness::SameProblem, &mut reader, simplify)?;
        let plan = Assessment::new(&self.instance, plan);
        Ok((
            write::check_json(&self.instance, &plan, &reader.warnings),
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

    /// The names of the agents, the jobs or the resources (0, 1 or 2), or how many there are.
    fn names(&self, which: usize) -> (usize, Option<Vec<String>>) {
        let Instance { agents, jobs, resource_names, .. } = &*self.instance;
        let names = [agents, jobs, resource_names][which.min(2)];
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

    fn plan(
        &self,
        plan: Plan,
        argument: &str,
        strictness: Strictness,
        reader: &mut Reader,
        simplify: &Bound<PyAny>,
    ) -> PyResult<Assignment> {
        match plan {
            Plan::File(path) => {
                let plan = reader.plan_at(&path, &self.instance, strictness);
                plan.with_context(|| path.display().to_string()).map_err(to_python)
            }
            Plan::Value(value) => {
                let py = value.py();
                let mut read = || {
                    let json = encode(&value, simplify)?;
                    reader
                        .plan(&json, &self.instance, strictness)
                        .map_err(|it| in_arguments(it, &json))
                };
                // The path starts with the key in the JSON plan, where the caller knows an argument.
                let rename = |error: PyErr| {
                    let message = error.value(py).to_string();
                    match message.strip_prefix("assignment").or(message.strip_prefix("plan")) {
                        Some(rest) => {
                            PyErr::from_type(error.get_type(py), format!("{argument}{rest}"))
                        }
                        None => error,
                    }
                };
                read().map_err(rename)
            }
        }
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
