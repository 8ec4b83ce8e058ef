//! A finished problem as arguments again, so that some of them can be replaced.

use std::sync::Arc;

use gapfit::model::{Instance, Number, Pairs, Resource, Table};
use gapfit::read::Array;
use gapfit::write::matrix_json;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// One of a problem's large tables, which passes through Python unopened.
#[derive(Clone)]
#[pyclass(frozen, module = "gapfit._native")]
pub struct Stored {
    table: Arc<Table>,
    shape: Vec<usize>,
}

impl Array for Stored {
    fn shape(&self) -> &[usize] {
        &self.shape
    }

    fn number(&self, index: usize) -> Option<Number> {
        self.table.get(index)
    }
}

fn line(table: Table) -> Stored {
    Stored { shape: vec![table.len()], table: table.into() }
}

/// The matrix JSON of all but the costs and the demands, in whose place it has zeros.
pub fn rules_json(instance: &Instance) -> String {
    let zeros = || Table::from(vec![0; instance.jobs.len()]);
    let mut rules = Instance { pairs: Pairs::PerJob, cost: zeros(), ..instance.clone() };
    for resource in &mut rules.resources {
        (resource.demand, resource.is_per_job) = (zeros(), true);
    }
    // With names, the zeros would be written out for every agent.
    for names in [&mut rules.agents, &mut rules.jobs] {
        *names = gapfit::model::Names::numbered(names.kind(), names.len());
    }
    matrix_json(&rules)
}

/// The keys of matrix JSON that hold the costs and the demands.
pub fn tables<'py>(py: Python<'py>, instance: &Instance) -> PyResult<Bound<'py, PyDict>> {
    let (keys, jobs) = (PyDict::new(py), instance.jobs.len());
    let grid =
        |table: Table| Stored { shape: vec![instance.agents.len(), jobs], table: table.into() };
    let demand = |it: &Resource| match it.is_per_job {
        true => line(it.demand.iter().map(|entry| Some(entry.unwrap_or_default())).collect()),
        false => {
            // A forbidden pair stays without a demand, as new costs may allow it.
            let zero = |at: usize| instance.cost(Some(at / jobs), at % jobs).map(|_| Number::ZERO);
            grid((0..it.demand.len()).map(|at| it.demand.get(at).or_else(|| zero(at))).collect())
        }
    };
    match &instance.pairs {
        Pairs::Dense => keys.set_item("cost", grid(instance.cost.clone()))?,
        Pairs::PerJob => keys.set_item("cost", line(instance.cost.clone()))?,
        Pairs::Listed(list) => {
            let pairs = Vec::from_iter(
                (0..jobs).flat_map(|job| list.of_job(job).map(move |at| (list.agents()[at], job))),
            );
            let column = |entry: &dyn Fn(usize, usize) -> Number| {
                line(pairs.iter().map(|&(agent, job)| Some(entry(agent.into(), job))).collect())
            };
            let columns = PyDict::new(py);
            columns.set_item("agent", column(&|agent, _| (agent as i64).into()))?;
            columns.set_item("job", column(&|_, job| (job as i64).into()))?;
            columns.set_item("cost", line(instance.cost.clone()))?;
            keys.set_item("pairs", &columns)?;
            if instance.resources.iter().any(|resource| !resource.is_per_job) {
                let of = |resource| column(&|agent, job| instance.demand(resource, agent, job));
                columns
                    .set_item("demand", Vec::from_iter((0..instance.resources.len()).map(of)))?;
                return Ok(keys);
            }
        }
    }
    keys.set_item("demand", Vec::from_iter(instance.resources.iter().map(demand)))?;
    Ok(keys)
}
